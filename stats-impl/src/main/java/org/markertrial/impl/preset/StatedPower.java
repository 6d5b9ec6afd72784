package org.markertrial.impl.preset;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.trial.ClaimProbabilities;

/**
 * The chances that a size vouches for, in a trial whose patients are enrolled as they come.
 *
 * @param patients that trial's patients, in words
 */
public record StatedPower(TrialSize trial, String patients, List<ToDoubleFunction<ClaimProbabilities>> figures) {
    public static List<StatedPower> of(TrialSize trial, Target target) {
        return List.of(new StatedPower(
                trial,
                Words.count(Objects.requireNonNull(trial.n()), "patient")
                        + (trial.events() == null ? "" : " and " + Words.count(trial.events(), "event")),
                List.of(target.power(), target::reported)));
    }

    /** The chance of each of a design's claims, and of each selection that it can make. */
    public static List<ToDoubleFunction<ClaimProbabilities>> everyChance(Pipeline pipeline) {
        List<ToDoubleFunction<ClaimProbabilities>> figures = new ArrayList<>();
        pipeline.claims().forEach(claim -> figures.add(chances -> chances.of(claim)));
        if (pipeline.staging() != null) {
            Stream.of(Selection.values()).forEach(selection -> figures.add(chances -> chances.of(selection)));
        }
        return figures;
    }

    /** The number that was solved for. */
    public int size() {
        return trial.events() != null ? trial.events() : Objects.requireNonNull(trial.n());
    }
}

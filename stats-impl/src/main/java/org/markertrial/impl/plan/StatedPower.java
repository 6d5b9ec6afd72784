package org.markertrial.impl.plan;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.TrialPlan;

/**
 * The powers to verify by simulation, in a trial whose patients are enrolled as they come.
 *
 * @param patients that trial's patients, in words
 */
public record StatedPower(TrialSize trial, String patients, List<Figure> figures) {
    /** One chance. {@code subject} is the claim or selection, in words; null for the power of the test that is sized. */
    public record Figure(@Nullable String subject, ToDoubleFunction<OperatingCharacteristics> chance) {
        public static Figure ofClaim(String claim, ToDoubleFunction<OperatingCharacteristics> chance) {
            return new Figure("the claim `" + claim + "`", chance);
        }
    }

    public static List<StatedPower> of(TrialSize trial, List<Figure> figures) {
        return List.of(new StatedPower(
                trial,
                Words.count(Objects.requireNonNull(trial.n()), "patient")
                        + (trial.events() == null ? "" : " and " + Words.count(trial.events(), "event")),
                figures));
    }

    /** The chance of each of a design's claims, and of each selection that it can make. */
    public static List<Figure> everyChance(TrialPlan plan) {
        return Stream.concat(
                        plan.claims().stream()
                                .map(claim -> Figure.ofClaim(claim.id(), chances -> chances.of(claim.made()))),
                        Stream.of(Selection.values())
                                .filter(any -> plan.staging() != null)
                                .map(selection -> new Figure(
                                        "the selection \"" + Words.label(selection) + "\"",
                                        chances -> chances.of(selection))))
                .toList();
    }

    /** The number that was solved for. */
    public int size() {
        return trial.events() != null ? trial.events() : Objects.requireNonNull(trial.n());
    }
}

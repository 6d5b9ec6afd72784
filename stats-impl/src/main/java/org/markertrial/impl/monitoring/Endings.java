package org.markertrial.impl.monitoring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Claims;

/**
 * The chance of each way in which a monitored trial can stand after each look.
 *
 * @param byLook for each look, the trials that reach it
 */
public record Endings(StoppingRule rule, List<Map<Progress, Double>> byLook) {
    /** For a rule with one normal test. */
    static Endings of(StoppingRule rule, List<Trajectory.Exit> exits) {
        Claim test = rule.lead().claim();
        List<Map<Progress, Double>> byLook = new ArrayList<>();
        double running = 1;
        for (Trajectory.Exit exit : exits) {
            running = Math.max(0, running - exit.above() - exit.below() - exit.stopped());
            Map<Progress, Double> chances = new LinkedHashMap<>();
            chances.put(Progress.START.crossing(test), exit.above() + exit.below());
            chances.put(Progress.START.stopping(test), exit.stopped());
            chances.put(Progress.START, running);
            byLook.add(chances);
        }
        return new Endings(rule, byLook);
    }

    /** The chance that a trial ends at a look, and then stands like this. */
    public double endingAt(int look, Predicate<Progress> like) {
        return byLook.get(look).entrySet().stream()
                .filter(state -> (look == byLook.size() - 1 || rule.over(state.getKey())) && like.test(state.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .sum();
    }

    public double probability(Claim claim) {
        double sum = IntStream.range(0, byLook.size())
                .mapToDouble(look -> endingAt(look, state -> Claims.holds(rule.claims(state::crossed), claim)))
                .sum();
        return Math.max(0, Math.min(1, sum));
    }

    /** The expected total of something that is counted up to each look in the patients who are still in the trial. */
    public double expected(List<AsymptoticModel> stages, ToDoubleBiFunction<AsymptoticModel, Cells> count) {
        double total = count.applyAsDouble(stages.get(0), Cells.ALL);
        for (int look = 1; look < stages.size(); look++) {
            for (Map.Entry<Progress, Double> state : byLook.get(look - 1).entrySet()) {
                Cells open = Cells.ALL.without(rule.closed(state.getKey()));
                total += state.getValue()
                        * (count.applyAsDouble(stages.get(look), open)
                                - count.applyAsDouble(stages.get(look - 1), open));
            }
        }
        return total;
    }
}

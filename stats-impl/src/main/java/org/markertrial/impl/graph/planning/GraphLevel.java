package org.markertrial.impl.graph.planning;

import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphWords;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.planning.SimulatedLevel;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.LevelApproximation;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/** Warns if a hypothesis names the classical test, and expects counts with which that may not hold its level. */
final class GraphLevel {
    private GraphLevel() {}

    static void check(PlannedTrial trial, Narrative narrative) {
        Family family = trial.family();
        int doubtful = Sets.of(family.hypotheses()
                .filter(hypothesis -> !family.test(hypothesis).used() && doubtful(trial, hypothesis)));
        if (doubtful != 0) {
            narrative.warn(
                    Notice.Code.LEVEL_INFLATED,
                    "With " + Words.count((long) trial.last().n(), "patient") + " the classical test of "
                            + new GraphWords(family).names(doubtful)
                            + " may not hold its level, as its counts are few or uneven. " + LevelApproximation.REMEDY);
        }
    }

    private static boolean doubtful(PlannedTrial trial, int hypothesis) {
        Family family = trial.family();
        EndpointModel endpoint = trial.endpoint(family.endpoint(hypothesis));
        AsymptoticModel model = trial.model(family.endpoint(hypothesis), Sets.last(family.planned(hypothesis)));
        LevelApproximation guide = LevelApproximation.of(model, Arms.within(Cells.of(family.bandsOf(hypothesis))));
        return !SimulatedLevel.passes(
                guide.excess(Level.oneSided(family.design().alpha()), Margin.sign(endpoint.benefit())), guide.fewest());
    }
}

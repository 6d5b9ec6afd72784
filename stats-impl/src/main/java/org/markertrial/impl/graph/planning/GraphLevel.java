package org.markertrial.impl.graph.planning;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.OwnBoundary;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.planning.SimulatedLevel;
import org.markertrial.impl.preset.LevelApproximation;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/**
 * Warns if a hypothesis's own test does not hold its level, on which the family-wise level rests. The one whose counts
 * are the most doubtful is simulated with no effect anywhere, and with all the weight.
 */
final class GraphLevel {
    /** A look that may spend less than this share of a level cannot move it much. */
    private static final double MATTERS = 0.1;

    private GraphLevel() {}

    private record Doubt(int hypothesis, double excess, double fewest) {}

    static void check(GraphPreset given, TrialSize planned, Narrative narrative, Execution execution) {
        GraphPreset preset = given;
        for (int endpoint : given.family().tested().toArray()) {
            preset = preset.withoutEffect(endpoint, -1);
        }
        TrialSize size = SimulatedLevel.reachable(preset.solver(false), planned);
        PlannedTrial trial;
        try {
            trial = preset.trial(size, false);
        } catch (InvalidInputException nothingToTest) {
            return;
        }
        Doubt worst = preset.family()
                .hypotheses()
                .mapToObj(hypothesis -> doubt(trial, hypothesis))
                .filter(doubt -> !SimulatedLevel.passes(doubt.excess, doubt.fewest))
                .max(Comparator.comparingDouble(Doubt::excess).thenComparingDouble(doubt -> -doubt.fewest))
                .orElse(null);
        if (worst != null) {
            List<Double> weights = preset.family()
                    .hypotheses()
                    .mapToObj(each -> each == worst.hypothesis ? 1.0 : 0.0)
                    .toList();
            GraphDesign alone = preset.design()
                    .withGraph(weights, GraphDesign.Shortcut.HOLM.transitions(Collections.nCopies(weights.size(), 1.0)))
                    .withTest(GraphDesign.Test.BONFERRONI);
            new SimulatedLevel(
                            preset.with(alone),
                            Claim.ANY,
                            "the test of " + preset.words().name(worst.hypothesis),
                            LevelApproximation.MORE_PATIENTS,
                            narrative)
                    .run(trial.last(), size, worst.excess, execution);
        }
    }

    private static Doubt doubt(PlannedTrial trial, int hypothesis) {
        Family family = trial.family();
        double alpha = family.design().alpha();
        OwnBoundary boundary = trial.bounds().bonferroni(hypothesis, 1);
        int analysis = Sets.members(trial.information().analyses(hypothesis))
                .filter(each -> boundary.spent(each) >= MATTERS * alpha)
                .findFirst()
                .orElseThrow();
        BandEndpoint endpoint = trial.endpoint(family.endpoint(hypothesis));
        AsymptoticModel model = trial.model(family.endpoint(hypothesis), analysis);
        Cells cells = Cells.of(family.bandsOf(hypothesis));
        LevelApproximation guide = new LevelApproximation(
                endpoint.kind(),
                model.patients(cells.treated()),
                model.patients(cells.control()),
                model.patients(cells) * model.mean(cells));
        return new Doubt(
                hypothesis, guide.excess(Level.oneSided(alpha), Margin.sign(endpoint.benefit())), guide.fewest());
    }
}

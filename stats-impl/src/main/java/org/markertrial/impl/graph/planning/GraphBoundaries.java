package org.markertrial.impl.graph.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphBounds;
import org.markertrial.impl.graph.GraphWords;
import org.markertrial.impl.graph.Information;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.trial.Narrative;

/** Tabulates a graph's boundaries at every weight that a hypothesis can come to hold. */
final class GraphBoundaries {
    private final Family family;
    private final Information information;
    private final @Nullable PlannedTrial trial;
    private final GraphBounds bounds;

    private GraphBoundaries(Family family, Information information, @Nullable PlannedTrial trial) {
        this.family = family;
        this.information = information;
        this.trial = trial;
        bounds = new GraphBounds(family, information, family.design().alpha());
    }

    /** At the fractions of the plan. The parametric test's need the bands' shares, so these are Bonferroni's. */
    static Boundaries asPlanned(GraphDesign design) {
        Family family = Family.of(design);
        Narrative narrative = new GraphWords(family).narrative();
        if (design.test() == GraphDesign.Test.PARAMETRIC) {
            narrative.say(
                    "These are the weighted Bonferroni boundaries. The parametric test's are lower, and depend on the bands' shares: give a scenario and a size for them.");
        }
        Information information = Information.asPlanned(family, (first, second, analysis) -> Double.NaN);
        return result(design, narrative, new GraphBoundaries(family, information, null).byWeight());
    }

    static Boundaries expected(GraphPreset preset, TrialSize size) {
        PlannedTrial trial = preset.trial(size, false);
        Narrative narrative = preset.words().narrative();
        new PlanWords(preset, trial).advise(size, narrative);
        narrative.say(
                "Each hypothesis's boundaries are at the share of its own information that it is expected to have at each analysis.");
        GraphBoundaries table = new GraphBoundaries(preset.family(), trial.information(), trial);
        boolean parametric = preset.design().test() == GraphDesign.Test.PARAMETRIC;
        if (parametric) {
            narrative.say(
                    "An intersection is rejected when any of its hypotheses crosses its boundary there, and a hypothesis when every intersection that holds it is.");
        }
        return result(preset.design(), narrative, parametric ? table.byIntersection() : table.byWeight());
    }

    private static Boundaries result(GraphDesign design, Narrative narrative, List<Boundaries.Row> rows) {
        narrative.say("The boundaries' p-values are one-sided.");
        return new Boundaries(design, narrative.account(), rows);
    }

    private List<Boundaries.Row> byWeight() {
        List<Integer> reachable = family.graph().reachable();
        List<Boundaries.Row> rows = new ArrayList<>();
        family.hypotheses()
                .forEach(hypothesis -> reachable.stream()
                        .mapToDouble(remaining -> family.graph().weight(remaining, hypothesis))
                        .filter(weight -> weight > 0)
                        .distinct()
                        .sorted()
                        .forEach(weight -> add(
                                hypothesis,
                                new Boundaries.Holding(weight, null),
                                bounds.bonferroni(hypothesis, weight)::critical,
                                rows)));
        return rows;
    }

    private List<Boundaries.Row> byIntersection() {
        List<Boundaries.Row> rows = new ArrayList<>();
        for (int intersection : family.intersections()) {
            Sets.members(intersection)
                    .filter(member -> family.graph().weight(intersection, member) > 0)
                    .forEach(member -> add(
                            member,
                            new Boundaries.Holding(
                                    family.graph().weight(intersection, member), family.label(intersection)),
                            analysis -> bounds.critical(intersection, member, analysis),
                            rows));
        }
        return rows;
    }

    private void add(
            int hypothesis, Boundaries.Holding holding, IntToDoubleFunction critical, List<Boundaries.Row> rows) {
        Parallel.checkpoint();
        for (Information.Look look : information.looks().get(hypothesis)) {
            double z = critical.applyAsDouble(look.analysis());
            rows.add(new Boundaries.Row(
                    Claim.NAMED,
                    look.analysis() + 1,
                    look.spendingTime(),
                    z,
                    Normal.above(z),
                    bounds.bonferroni(hypothesis, holding.weight()).spent(look.analysis()),
                    trial == null || Double.isInfinite(z)
                            ? null
                            : BandEffects.atBoundary(trial, hypothesis, look.analysis(), z),
                    null,
                    null,
                    family.name(hypothesis),
                    holding));
        }
    }
}

package org.markertrial.impl.designs.graph.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.designs.graph.GraphBounds;
import org.markertrial.impl.designs.graph.GraphRule;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;

/** The least levels at which a real trial's results would be significant (docs/methods-graph.md, "Adjusted p-values"). */
final class AdjustedP {
    /** The largest level that is searched. */
    private static final double MOST = 0.999;

    private static final double TOLERANCE = 1e-9;

    private final ResultHistory history;
    private final Family family;
    private final GraphBounds bounds;
    private final Map<List<Integer>, Double> repeated = new HashMap<>();
    private final Map<Crossing, Double> parametric = new HashMap<>();

    private record Crossing(List<GraphBounds.Holding> group, int hypothesis, int analysis) {}

    AdjustedP(ResultHistory history, GraphBounds bounds) {
        this.history = history;
        this.bounds = bounds;
        family = history.evidence().family();
    }

    /** The least level at which a hypothesis would cross its own boundary at a look; 1 if there is none. */
    double repeated(int hypothesis, int analysis) {
        return repeated.computeIfAbsent(List.of(hypothesis, analysis), key -> {
            List<Information.Look> looks = history.information().looks(hypothesis).stream()
                    .filter(look -> look.analysis() <= analysis)
                    .toList();
            double p = history.p(hypothesis, analysis);
            double z = GraphEvidence.z(p);
            return looks.size() == 1 && looks.get(0).spendingTime() >= 1
                    ? p
                    : least(
                            level -> z
                                    - Math.min(
                                            40,
                                            new Boundary(Boundary.Terms.of(
                                                            family.plan()
                                                                    .hypotheses()
                                                                    .get(hypothesis),
                                                            level,
                                                            looks))
                                                    .at(analysis)),
                            p,
                            MOST,
                            1);
        });
    }

    /** The level at which a function that grows with it reaches 0; {@code otherwise} if it never does. */
    private static double least(DoubleUnaryOperator room, double from, double to, double otherwise) {
        double lowest = Math.max(from, 1e-200);
        if (lowest >= to || room.applyAsDouble(to) < 0) {
            return otherwise;
        }
        return room.applyAsDouble(lowest) >= 0
                ? lowest
                : Math.exp(Solve.root(
                        log -> log <= Math.log(lowest)
                                ? room.applyAsDouble(lowest)
                                : room.applyAsDouble(log >= Math.log(to) ? to : Math.exp(log)),
                        Math.log(lowest),
                        Math.log(to),
                        TOLERANCE));
    }

    /** The parametric test is solved only where Bonferroni's, and the p-value itself, leave the answer open. */
    private boolean crosses(double alpha, int intersection, int hypothesis, int analysis) {
        List<GraphBounds.Holding> group = bounds.group(intersection, hypothesis);
        if (group.isEmpty()) {
            return false;
        }
        double bonferroni = repeated(hypothesis, analysis) / family.graph().weight(intersection, hypothesis);
        double unadjusted = history.p(hypothesis, analysis)
                / group.stream().mapToDouble(GraphBounds.Holding::weight).sum();
        if (alpha >= bonferroni || group.size() == 1 || alpha < unadjusted) {
            return alpha >= bonferroni;
        }
        return alpha
                >= parametric.computeIfAbsent(
                        new Crossing(group, hypothesis, analysis),
                        key -> least(
                                level -> new GraphBounds(family, history.information(), level)
                                        .parametric(group)
                                        .room(hypothesis, analysis, Math.max(1e-300, history.p(hypothesis, analysis))),
                                unadjusted,
                                Math.min(MOST, bonferroni),
                                bonferroni));
    }

    /** The least {@code alpha} at which the whole procedure rejects a hypothesis by now, on the side of the design's that its decision is. */
    double adjusted(int hypothesis, GraphRule rule, ScoreTable statistics, boolean rejected) {
        DoublePredicate rejects = alpha -> Sets.holds(
                rule.run(
                        history.now(),
                        statistics,
                        (intersection, member, analysis) -> crosses(alpha, intersection, member, analysis),
                        history::stoppedBy),
                hypothesis);
        double alpha = family.design().alpha();
        if (rejected) {
            return rejects.test(alpha) ? Solve.first(rejects, 0, alpha) : alpha;
        }
        return rejects.test(MOST) ? Solve.first(rejects, Math.nextUp(alpha), MOST) : 1;
    }
}

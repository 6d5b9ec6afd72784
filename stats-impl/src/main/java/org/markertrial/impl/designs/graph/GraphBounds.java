package org.markertrial.impl.designs.graph;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.History;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.SeenInformation;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.StoppingBounds;

/** The boundaries of every intersection at one family-wise level. Each is computed when it is first needed; threads may share them. */
public final class GraphBounds {
    /** So that a p-value which equals its level is significant, whatever the rounding. */
    private static final double TIE = 1e-10;

    /** Once so many boundaries are known, a graph has too many levels for each to be worth finding. */
    private static final int MANY = 512;

    private final Family family;
    private final Information information;
    private final double alpha;
    private final Map<Holding, Boundary> own = new ConcurrentHashMap<>();
    private final Map<List<Holding>, ParametricTest> groups = new ConcurrentHashMap<>();

    /** The hypotheses' boundaries, by intersection and then by analysis; NaN until one is found. A simulation reads them millions of times. */
    private final BySet<double[]> critical;

    /** A hypothesis with a weight. */
    public record Holding(int hypothesis, double weight) {}

    public GraphBounds(Family family, Information information, double alpha) {
        this.family = family;
        this.information = information;
        this.alpha = alpha;
        critical = new BySet<>(set -> DoubleStream.generate(() -> Double.NaN)
                .limit((long) family.size() * family.analyses())
                .toArray());
    }

    /** Only the design's own level must be able to afford a truncation. */
    public Boundary bonferroni(int hypothesis, double weight) {
        return own.computeIfAbsent(
                new Holding(hypothesis, weight),
                key -> alpha == family.design().alpha()
                        ? new StoppingBounds(family.plan(), information).efficacy(hypothesis, weight * alpha)
                        : new Boundary(Boundary.Terms.of(
                                family.plan().hypotheses().get(hypothesis),
                                weight * alpha,
                                information.looks(hypothesis))));
    }

    /** The hypotheses of an intersection whose correlation with this one is used, and itself; none if it has no weight. */
    public List<Holding> group(int intersection, int hypothesis) {
        boolean parametric = family.design().test() == GraphDesign.Test.PARAMETRIC;
        return family.graph().weight(intersection, hypothesis) == 0
                ? List.of()
                : Sets.members(intersection
                                & (parametric ? family.onEndpointOf(family.comparison(hypothesis)) : 1 << hypothesis))
                        .mapToObj(member -> new Holding(member, family.graph().weight(intersection, member)))
                        .filter(member -> member.weight > 0)
                        .toList();
    }

    public ParametricTest parametric(List<Holding> group) {
        return groups.computeIfAbsent(group, key -> {
            Map<Integer, Boundary> members = new TreeMap<>();
            key.forEach(member -> members.put(member.hypothesis, bonferroni(member.hypothesis, member.weight)));
            return new ParametricTest(family, information, members);
        });
    }

    /** The z that a hypothesis must reach at an analysis to reject an intersection; infinite if none would. */
    public double critical(int intersection, int hypothesis, int analysis) {
        double[] known = critical.get(intersection);
        int place = analysis * family.size() + hypothesis;
        if (Double.isNaN(known[place])) {
            known[place] = solve(intersection, hypothesis, analysis);
        }
        return known[place];
    }

    private double solve(int intersection, int hypothesis, int analysis) {
        List<Holding> group = group(intersection, hypothesis);
        return group.size() > 1
                ? parametric(group).critical(hypothesis, analysis)
                : bonferroni(hypothesis, family.graph().weight(intersection, hypothesis))
                        .at(analysis);
    }

    /** The test of these statistics against the boundaries. */
    public GraphRule.LocalTest against(History statistics) {
        SeenInformation seen = statistics.seen();
        boolean alone = family.design().test() == GraphDesign.Test.BONFERRONI;
        return (intersection, hypothesis, analysis) -> {
            double z = statistics.z(hypothesis, analysis) + TIE;
            if (seen != null && (alone || group(intersection, hypothesis).size() == 1)) {
                return seen.crosses(
                        hypothesis,
                        alpha * family.graph().weight(intersection, hypothesis),
                        analysis,
                        boundary -> z >= boundary);
            }
            if (alone && own.size() > MANY) {
                Boundary.Terms terms = Boundary.Terms.of(
                        family.plan().hypotheses().get(hypothesis),
                        alpha * family.graph().weight(intersection, hypothesis),
                        information.looks(hypothesis));
                return terms.crossed(analysis, boundary -> z >= boundary, () -> new Boundary(terms));
            }
            return z >= critical(intersection, hypothesis, analysis);
        };
    }
}

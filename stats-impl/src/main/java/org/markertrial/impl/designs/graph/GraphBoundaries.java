package org.markertrial.impl.designs.graph;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Boundaries;
import org.markertrial.impl.plan.BoundaryTable;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.text.GraphFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Tabulates a graph's boundaries at every weight that a hypothesis can come to hold. */
final class GraphBoundaries {
    private final Family family;
    private final BoundaryTable table;
    private final GraphBounds bounds;

    GraphBoundaries(Family family, BoundaryTable table) {
        this.family = family;
        this.table = table;
        bounds = new GraphBounds(
                family, table.bounds().information(), family.design().alpha());
    }

    /** The parametric test's need the bands' shares, so without a planned trial they are Bonferroni's. */
    List<Boundaries.Row> explained(Narrative narrative) {
        boolean parametric = family.design().test() == GraphDesign.Test.PARAMETRIC;
        boolean sized = table.trial() != null;
        if (sized) {
            narrative.say(Remark.HYPOTHESES_AT_EXPECTED_INFORMATION);
        }
        if (parametric) {
            narrative.say(new GraphFinding.ParametricBoundaries(sized));
        }
        narrative.say(Remark.BOUNDARIES_ONE_SIDED);
        return (parametric && sized
                        ? family.intersections().stream()
                                .flatMap(set -> Sets.members(set)
                                        .filter(member -> family.graph().weight(set, member) > 0)
                                        .boxed()
                                        .flatMap(member -> within(set, member, family.label(set))))
                        : family.hypotheses()
                                .boxed()
                                .flatMap(each -> family.graph().weightsOf(each).stream()
                                        .flatMap(weight -> holding(each, weight))))
                .toList();
    }

    /** Before any hypothesis is rejected. */
    List<Boundaries.Row> atStart() {
        return family.hypotheses()
                .boxed()
                .flatMap(each -> within(family.all(), each, null))
                .toList();
    }

    private Stream<Boundaries.Row> holding(int hypothesis, double weight) {
        Boundary own = bounds.bonferroni(hypothesis, weight);
        return table.rows(hypothesis, own::at, own, new Boundaries.Holding(weight, null)).stream();
    }

    private Stream<Boundaries.Row> within(int intersection, int member, @Nullable String label) {
        double weight = family.graph().weight(intersection, member);
        return table
                .rows(
                        member,
                        analysis -> bounds.critical(intersection, member, analysis),
                        bounds.bonferroni(member, weight),
                        new Boundaries.Holding(weight, label))
                .stream();
    }
}

package org.markertrial.impl.designs.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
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
record GraphBoundaries(Family family, BoundaryTable table, GraphBounds bounds) {
    GraphBoundaries(Family family, BoundaryTable table) {
        this(
                family,
                table,
                new GraphBounds(
                        family, table.bounds().information(), family.design().alpha()));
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
        List<Boundaries.Row> rows = new ArrayList<>();
        if (parametric && sized) {
            for (int set : family.intersections()) {
                IntStream holding =
                        Sets.members(set).filter(member -> family.graph().weight(set, member) > 0);
                rows.addAll(within(set, holding, family.label(set)));
            }
            return rows;
        }
        for (int hypothesis = 0; hypothesis < family.size(); hypothesis++) {
            for (double weight : family.graph().weightsOf(hypothesis)) {
                Boundary own = bounds.bonferroni(hypothesis, weight);
                rows.addAll(table.rows(hypothesis, own::at, own, new Boundaries.Holding(weight, null)));
            }
        }
        return rows;
    }

    /** Those of some members of an intersection. */
    List<Boundaries.Row> within(int intersection, IntStream members, @Nullable String label) {
        List<Boundaries.Row> rows = new ArrayList<>();
        members.forEach(member -> {
            double weight = family.graph().weight(intersection, member);
            IntToDoubleFunction critical = analysis -> bounds.critical(intersection, member, analysis);
            Boundary spending = bounds.bonferroni(member, weight);
            rows.addAll(table.rows(member, critical, spending, new Boundaries.Holding(weight, label)));
        });
        return rows;
    }
}

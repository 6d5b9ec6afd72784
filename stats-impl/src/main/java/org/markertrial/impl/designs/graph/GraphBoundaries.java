package org.markertrial.impl.designs.graph;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Boundaries;
import org.markertrial.impl.plan.BoundaryTable;
import org.markertrial.impl.plan.BoundsTable;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.text.GraphFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Tabulates a graph's boundaries at every weight that a hypothesis can come to hold. */
record GraphBoundaries(Family family, BoundaryTable table, GraphBounds bounds) {
    /** The most levels of one hypothesis in a table of bounds. */
    private static final int MOST_LEVELS = 64;

    /** The most hypotheses whose every intersection is quickly solved. */
    private static final int MOST_PARAMETRIC = 5;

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
        return levels(Long.MAX_VALUE, false, narrative).stream()
                .flatMap(level -> level.rows().stream())
                .toList();
    }

    /** Each hypothesis at each of its levels, unless it has more than {@code most}. */
    private List<BoundsTable.Level> levels(long most, boolean parametric, Narrative narrative) {
        Graph.Weights weights = family.graph().weights(most);
        if (!weights.whole()) {
            narrative.say(Remark.SOME_LEVELS_LISTED);
        }
        List<BoundsTable.Level> levels = new ArrayList<>();
        family.hypotheses()
                .forEach(hypothesis -> weights.each()
                        .get(hypothesis)
                        .forEach(weight -> levels.add(level(hypothesis, weight, parametric))));
        return levels;
    }

    /** The parametric test's boundary depends on the whole intersection, so a level has the strictest of those that give it. */
    private double strictest(int hypothesis, double weight, int analysis) {
        return family.intersections().stream()
                .filter(set -> family.graph().weight(set, hypothesis) == weight)
                .mapToDouble(set -> bounds.critical(set, hypothesis, analysis))
                .max()
                .orElseThrow();
    }

    private BoundsTable.Level level(int hypothesis, double weight, boolean parametric) {
        Boundary own = bounds.bonferroni(hypothesis, weight);
        IntToDoubleFunction critical = parametric ? analysis -> strictest(hypothesis, weight, analysis) : own::at;
        // Rounded, so that a level reads as it was given.
        double alpha = new BigDecimal(weight * family.design().alpha())
                .round(new MathContext(10))
                .doubleValue();
        return new BoundsTable.Level(
                hypothesis, alpha, table.rows(hypothesis, critical, own, new Boundaries.Holding(weight, null)));
    }

    /** For the table of bounds. */
    List<BoundsTable.Level> levels(Narrative narrative) {
        boolean parametric = family.design().test() == GraphDesign.Test.PARAMETRIC;
        if (parametric) {
            narrative.say(
                    family.size() <= MOST_PARAMETRIC ? Remark.BOUNDS_ARE_STRICTEST : Remark.BOUNDS_ARE_BONFERRONI);
        }
        return levels(MOST_LEVELS, parametric && family.size() <= MOST_PARAMETRIC, narrative);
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

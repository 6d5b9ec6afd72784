package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** A graph's hypotheses, with their alphas, their transitions and what was rejected: a few in a ring, and more in columns. */
final class GraphDiagram {
    private static final int MOST_IN_A_RING = 6;
    private static final int COLUMNS = 4;
    private static final int MOST_ROWS = 6;

    /** The most arrows for each hypothesis, on average, that can be followed between columns. */
    private static final int MOST_ARROWS = 4;

    private GraphDiagram() {}

    static void draw(Subject subject, Chart chart) {
        chart.title("Hypotheses, alphas and transitions");
        chart.note("Each hypothesis starts with the one-sided alpha shown, of "
                + subject.design().text("alpha")
                + " in all. Once it is rejected, its arrows pass on shares of what it holds.");
        List<Row> hypotheses = subject.design().table("hypotheses");
        int count = hypotheses.size();
        List<Arrow> arrows = arrows(subject, chart, count);
        List<List<Row>> comparisons =
                List.copyOf(Row.grouped(hypotheses, Subject::comparison).values());
        boolean headed = count > MOST_IN_A_RING
                && comparisons.size() <= COLUMNS
                && comparisons.stream().allMatch(own -> own.size() <= MOST_ROWS);
        List<HypothesisBox> boxes = hypotheses.stream()
                .map(each -> HypothesisBox.of(subject, chart, each, headed))
                .toList();
        if (count <= MOST_IN_A_RING) {
            GraphRing.draw(chart, boxes, arrows);
            return;
        }
        int rows = (count + COLUMNS - 1) / COLUMNS;
        List<GraphColumns.Column> columns = headed
                ? comparisons.stream()
                        .map(own -> new GraphColumns.Column(
                                Subject.comparison(own.get(0)),
                                own.stream().map(hypotheses::indexOf).toList()))
                        .toList()
                : IntStream.iterate(0, first -> first < count, first -> first + rows)
                        .mapToObj(first -> new GraphColumns.Column(
                                "",
                                IntStream.range(first, Math.min(count, first + rows))
                                        .boxed()
                                        .toList()))
                        .toList();
        GraphColumns.draw(chart, boxes, columns, arrows);
    }

    /** Those that are drawn. What would only crowd the diagram is said under it. */
    private static List<Arrow> arrows(Subject subject, Chart chart, int count) {
        List<Arrow> arrows = new ArrayList<>();
        for (int from = 0; from < count; from++) {
            List<Double> shares = Fields.toNumbers(
                    "transitions",
                    Trees.list(subject.design().values().get("transitions")).get(from));
            for (int to = 0; to < count; to++) {
                double share = shares.get(to);
                if (share > 0) {
                    arrows.add(new Arrow(from, to, Words.number(share, share > 0.999 ? 8 : 3)));
                }
            }
        }
        boolean alike = arrows.size() > MOST_IN_A_RING
                && arrows.stream().map(Arrow::label).distinct().count() == 1;
        if (count > MOST_IN_A_RING && arrows.size() > MOST_ARROWS * count) {
            chart.note(
                    alike && arrows.size() == count * (count - 1)
                            ? "The arrows are not drawn: each hypothesis passes "
                                    + arrows.get(0).label() + " to every other."
                            : "The " + arrows.size() + " arrows are too many to draw: see the design's transitions.");
            return List.of();
        }
        if (alike) {
            chart.note("Every arrow passes " + arrows.get(0).label() + ".");
            arrows.replaceAll(arrow -> new Arrow(arrow.source(), arrow.target(), ""));
        }
        return arrows;
    }
}

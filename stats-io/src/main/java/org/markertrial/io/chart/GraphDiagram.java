package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** A graph's hypotheses in a ring, with their weights, their transitions and what was rejected. Lengths are in ems. */
final class GraphDiagram {
    private static final double WIDEST_LINE = 12.5;
    private static final double ARROW_ROOM = 5;
    private static final int CURVE_STEPS = 200;

    private final Subject subject;
    private final List<Row> hypotheses;
    private final List<List<String>> texts = new ArrayList<>();
    private final double halfWidth;
    private final double halfHeight;
    private final List<Point> centres;

    private GraphDiagram(Subject subject) {
        this.subject = subject;
        hypotheses = subject.design().table("hypotheses");
        for (int i = 0; i < hypotheses.size(); i++) {
            texts.add(
                    text(hypotheses.get(i), subject.design().numbers("weights").get(i)));
        }
        halfWidth =
                0.5 + 0.55 * texts.stream().mapToDouble(Lettering::widest).max().orElse(0);
        halfHeight =
                0.3 + Lettering.LINE * texts.stream().mapToInt(List::size).max().orElse(0) / 2;
        int count = hypotheses.size();
        double spread = count == 1 ? 0 : (count > 4 ? 0.58 : 0.5) / Math.sin(Math.PI / count);
        centres = IntStream.range(0, count)
                .mapToDouble(i -> 2 * Math.PI * (i - 0.5) / count)
                .mapToObj(angle -> new Point(
                        spread * (2 * halfWidth + ARROW_ROOM) * Math.sin(angle),
                        spread * (2 * halfHeight + ARROW_ROOM) * Math.cos(angle)))
                .toList();
    }

    static void draw(Subject subject, Chart chart) {
        new GraphDiagram(subject).draw(chart);
    }

    private Optional<Row> decision(Row hypothesis) {
        return subject.kind().equals("analysis")
                ? Row.find(subject.rows(), "claim", hypothesis.text("name"))
                : Optional.empty();
    }

    private List<String> text(Row hypothesis, double weight) {
        return Stream.of(
                        hypothesis.text("name"),
                        hypothesis.text("endpoint") + ": "
                                + (hypothesis.has("bands")
                                        ? String.join(", ", hypothesis.texts("bands"))
                                        : "all patients"),
                        "weight " + Words.number(weight, 3)
                                + (hypothesis.has("guard") ? ", guard " + hypothesis.text("guard") : ""),
                        decision(hypothesis)
                                .map(row -> row.flag("rejected")
                                        ? "rejected at analysis " + row.text("rejected_at")
                                        : row.text("basis").equals("guarded") ? "held by its guard" : "")
                                .orElse(""))
                .flatMap(line -> Lettering.wrap(line, WIDEST_LINE).stream())
                .toList();
    }

    private void draw(Chart chart) {
        chart.title("Hypotheses, weights and transitions");
        chart.note("A weight is a hypothesis's first share of the one-sided level, "
                + subject.design().text("alpha")
                + ". Once it is rejected, its arrows pass on these shares of what it holds.");
        DoubleSummaryStatistics xs = centres.stream().mapToDouble(Point::x).summaryStatistics();
        DoubleSummaryStatistics ys = centres.stream().mapToDouble(Point::y).summaryStatistics();
        Axis x = Axis.hidden(xs.getMin() - halfWidth - 1, xs.getMax() + halfWidth + 1);
        Axis y = Axis.hidden(ys.getMin() - halfHeight - 0.5, ys.getMax() + halfHeight + 0.5);
        Panel panel = chart.panel("", x, y, new Panel.Room(x.to() - x.from(), y.to() - y.from(), 0, 0, 0, 1.4));
        for (int i = 0; i < hypotheses.size(); i++) {
            node(chart, panel, i);
        }
        List<List<Double>> shares = Trees.list(subject.design().values().get("transitions")).stream()
                .map(row -> Fields.toNumbers("transitions", row))
                .toList();
        List<Double> passed =
                shares.stream().flatMap(List::stream).filter(share -> share > 0).toList();
        boolean alike = passed.size() > 6 && Set.copyOf(passed).size() == 1;
        if (alike) {
            chart.note("Every arrow passes " + Words.number(passed.get(0), 3) + ".");
        }
        for (int from = 0; from < shares.size(); from++) {
            for (int to = 0; to < shares.size(); to++) {
                double share = shares.get(from).get(to);
                if (share > 0) {
                    arrow(
                            panel,
                            centres.get(from),
                            centres.get(to),
                            shares.get(to).get(from) > 0,
                            alike ? "" : Words.number(share, share > 0.999 ? 8 : 3));
                }
            }
        }
    }

    private void node(Chart chart, Panel panel, int index) {
        Point centre = centres.get(index);
        Style style = decision(hypotheses.get(index))
                .map(row -> row.flag("rejected")
                        ? Style.area("Rejected", chart.colour(0), 0.3)
                        : Style.area("Not rejected", Style.GREY, 0.08))
                .orElse(Style.area("", chart.colour(0), 0.1));
        panel.draw(
                style,
                Point.rectangle(
                        centre.x() - halfWidth,
                        centre.x() + halfWidth,
                        centre.y() - halfHeight,
                        centre.y() + halfHeight));

        int named =
                Lettering.wrap(hypotheses.get(index).text("name"), WIDEST_LINE).size();
        panel.write(centre, 0, texts.get(index), (label, line) -> label.bold(line < named));
    }

    private boolean covered(Point point) {
        return centres.stream()
                .anyMatch(centre -> Math.abs(point.x() - centre.x()) < halfWidth + 0.1
                        && Math.abs(point.y() - centre.y()) < halfHeight + 0.1);
    }

    /** It runs from edge to edge, passes behind any other hypothesis, and keeps to its left if another comes back. */
    private void arrow(Panel panel, Point from, Point to, boolean paired, String label) {
        double length = Math.hypot(to.x() - from.x(), to.y() - from.y());
        Point along = new Point((to.x() - from.x()) / length, (to.y() - from.y()) / length);
        double aside = paired ? 0.5 : 0;
        List<Point> steps = IntStream.rangeClosed(0, CURVE_STEPS)
                .mapToObj(step ->
                        from.towards(to, (double) step / CURVE_STEPS).plus(-aside * along.y(), aside * along.x()))
                .toList();
        int start = 0;
        for (int step = 1; step < steps.size(); step++) {
            if (covered(steps.get(step - 1))) {
                start = step;
            } else if (covered(steps.get(step))) {
                panel.draw(Style.RULE, steps.get(start), steps.get(step - 1));
            }
        }
        List<Point> open = steps.stream().filter(point -> !covered(point)).toList();
        Point tip = open.get(open.size() - 1);
        Point base = tip.plus(-0.7 * along.x(), -0.7 * along.y());
        panel.draw(
                Style.area("", Style.GREY, 1),
                tip,
                base.plus(-0.25 * along.y(), 0.25 * along.x()),
                base.plus(0.25 * along.y(), -0.25 * along.x()));
        Point at = open.get(open.size() * 3 / 10);
        panel.write(Panel.Label.of(at.x(), at.y(), label)
                .moved(-along.y() * (0.4 + Lettering.width(label) / 2), 0.75 * along.x()));
    }
}

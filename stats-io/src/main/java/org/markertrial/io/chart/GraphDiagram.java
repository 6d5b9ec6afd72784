package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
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

    /** A hypothesis's box. The first {@code named} lines are its name. */
    private record Node(List<String> lines, int named, Style style) {}

    private final double halfWidth;
    private final double halfHeight;
    private final List<Point> centres = new ArrayList<>();
    private final Panel panel;

    private GraphDiagram(Chart chart, List<Node> nodes) {
        List<String> texts = nodes.stream().flatMap(node -> node.lines.stream()).toList();
        halfWidth = 0.5 + 0.55 * Lettering.widest(texts);
        int lines = nodes.stream().mapToInt(node -> node.lines.size()).max().orElse(0);
        halfHeight = 0.3 + Lettering.LINE * lines / 2;
        int count = nodes.size();
        double spread = count == 1 ? 0 : (count > 4 ? 0.58 : 0.5) / Math.sin(Math.PI / count);
        for (int i = 0; i < count; i++) {
            double angle = 2 * Math.PI * (i - 0.5) / count;
            centres.add(new Point(
                    spread * (2 * halfWidth + ARROW_ROOM) * Math.sin(angle),
                    spread * (2 * halfHeight + ARROW_ROOM) * Math.cos(angle)));
        }
        DoubleSummaryStatistics xs = centres.stream().mapToDouble(Point::x).summaryStatistics();
        DoubleSummaryStatistics ys = centres.stream().mapToDouble(Point::y).summaryStatistics();
        Axis x = Axis.hidden(xs.getMin() - halfWidth - 1, xs.getMax() + halfWidth + 1);
        Axis y = Axis.hidden(ys.getMin() - halfHeight - 0.5, ys.getMax() + halfHeight + 0.5);
        panel = chart.panel("", x, y, new Panel.Room(x.to() - x.from(), y.to() - y.from(), 0, 0, 0, 1.4));
        for (int i = 0; i < count; i++) {
            Node node = nodes.get(i);
            Point at = centres.get(i);
            panel.draw(
                    node.style,
                    Point.rectangle(at.x() - halfWidth, at.x() + halfWidth, at.y() - halfHeight, at.y() + halfHeight));
            panel.write(at, 0, 0.5, node.lines, line -> line < node.named);
        }
    }

    static void draw(Subject subject, Chart chart) {
        Row design = subject.design();
        chart.title("Hypotheses, weights and transitions");
        chart.note("A weight is a hypothesis's first share of the one-sided level, " + design.text("alpha")
                + ". Once it is rejected, its arrows pass on these shares of what it holds.");
        List<Node> nodes = new ArrayList<>();
        for (Row hypothesis : design.table("hypotheses")) {
            nodes.add(node(subject, chart, hypothesis, design.numbers("weights").get(nodes.size())));
        }
        GraphDiagram diagram = new GraphDiagram(chart, nodes);
        List<List<Double>> shares = Trees.list(design.values().get("transitions")).stream()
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
                    String label = alike ? "" : Words.number(share, share > 0.999 ? 8 : 3);
                    diagram.arrow(from, to, shares.get(to).get(from) > 0, label);
                }
            }
        }
    }

    private static Node node(Subject subject, Chart chart, Row hypothesis, double weight) {
        String name = hypothesis.text("name");
        String population = hypothesis.has("bands") ? String.join(", ", hypothesis.texts("bands")) : "all patients";
        String share = "weight " + Words.number(weight, 3)
                + (hypothesis.has("guard") ? ", guard " + hypothesis.text("guard") : "");
        Row decision = Row.find(subject.rows(), "claim", name).orElse(null);
        String fate = "";
        Style style = Style.area("", chart.colour(0), 0.1);
        if (decision != null && decision.flag("rejected")) {
            fate = "rejected at analysis " + decision.text("rejected_at");
            style = Style.area("Rejected", chart.colour(0), 0.3);
        } else if (decision != null && subject.kind().equals("analysis")) {
            fate = decision.text("basis").equals("guarded") ? "held by its guard" : "";
            style = Style.area("Not rejected", Style.GREY, 0.08);
        }
        List<String> lines = Stream.of(name, hypothesis.text("endpoint") + ": " + population, share, fate)
                .flatMap(line -> Lettering.wrap(line, WIDEST_LINE).stream())
                .toList();
        return new Node(lines, Lettering.wrap(name, WIDEST_LINE).size(), style);
    }

    private boolean covered(Point point) {
        return centres.stream()
                .anyMatch(centre -> Math.abs(point.x() - centre.x()) < halfWidth + 0.1
                        && Math.abs(point.y() - centre.y()) < halfHeight + 0.1);
    }

    /** It runs from edge to edge, passes behind any other hypothesis, and keeps to its left if another comes back. */
    private void arrow(int source, int target, boolean paired, String label) {
        Point from = centres.get(source);
        Point to = centres.get(target);
        double length = Math.hypot(to.x() - from.x(), to.y() - from.y());
        double dx = (to.x() - from.x()) / length;
        double dy = (to.y() - from.y()) / length;
        double aside = paired ? 0.5 : 0;
        List<Point> steps = IntStream.rangeClosed(0, CURVE_STEPS)
                .mapToObj(step -> from.towards(to, (double) step / CURVE_STEPS).plus(-aside * dy, aside * dx))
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
        Point base = tip.plus(-0.7 * dx, -0.7 * dy);
        Style solid = Style.area("", Style.GREY, 1);
        panel.draw(solid, tip, base.plus(-0.25 * dy, 0.25 * dx), base.plus(0.25 * dy, -0.25 * dx));
        double right = -dy * (0.4 + Lettering.width(label) / 2);
        panel.write(new Panel.Label(open.get(open.size() * 3 / 10), right, 0.75 * dx, label, 0.5, false, Style.INK));
    }
}

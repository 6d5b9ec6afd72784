package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** A few hypotheses in a ring, joined by straight arrows. Lengths are in ems. */
final class GraphRing {
    private static final double ARROW_ROOM = 5;
    private static final int CURVE_STEPS = 200;

    private final double halfWidth;
    private final double halfHeight;
    private final List<Point> centres = new ArrayList<>();
    private final Panel panel;

    private GraphRing(Chart chart, List<HypothesisBox> boxes) {
        halfWidth = boxes.stream().mapToDouble(HypothesisBox::width).max().orElseThrow() / 2;
        halfHeight = boxes.stream().mapToDouble(HypothesisBox::height).max().orElseThrow() / 2;
        int count = boxes.size();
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
            boxes.get(i).draw(panel, centres.get(i), 2 * halfWidth, 2 * halfHeight);
        }
    }

    static void draw(Chart chart, List<HypothesisBox> boxes, List<Arrow> arrows) {
        GraphRing ring = new GraphRing(chart, boxes);
        arrows.forEach(arrow -> ring.arrow(
                arrow,
                arrows.stream().anyMatch(back -> back.source() == arrow.target() && back.target() == arrow.source())));
    }

    private boolean covered(Point point) {
        return centres.stream()
                .anyMatch(centre -> Math.abs(point.x() - centre.x()) < halfWidth + 0.1
                        && Math.abs(point.y() - centre.y()) < halfHeight + 0.1);
    }

    /** It runs from edge to edge, passes behind any other hypothesis, and keeps to its left if another comes back. */
    private void arrow(Arrow arrow, boolean paired) {
        String label = arrow.label();
        Point from = centres.get(arrow.source());
        Point to = centres.get(arrow.target());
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
        Arrow.head(panel, open.get(open.size() - 1), dx, dy);
        double right = -dy * (0.4 + Lettering.width(label) / 2);
        panel.write(new Panel.Label(open.get(open.size() * 3 / 10), right, 0.75 * dx, label, 0.5, false, Style.INK));
    }
}

package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.markertrial.io.tree.Row;

/** Draws a table as one line for each group of its rows. */
final class Lines {
    private Lines() {}

    /** A line with no name is left out of the legend. */
    static void draw(Chart chart, Panel panel, Map<String, List<Row>> groups, String x, String y) {
        List<List<Point>> drawn = new ArrayList<>();
        groups.forEach((name, rows) -> {
            List<Point> points = points(rows, x, y);
            panel.draw(chart.series(name), points);
            if (drawn.stream().anyMatch(other -> coincide(panel, other, points))) {
                chart.note("Some lines lie on top of others.");
            }
            drawn.add(points);
        });
    }

    private static boolean coincide(Panel panel, List<Point> first, List<Point> second) {
        return first.size() == second.size()
                && IntStream.range(0, first.size())
                        .allMatch(i -> Math.abs(panel.y().share(first.get(i).y())
                                        - panel.y().share(second.get(i).y()))
                                < 0.005);
    }

    static List<Point> points(List<Row> rows, String x, String y) {
        return rows.stream()
                .map(row -> Point.of(row, x, y))
                .sorted(Comparator.comparingDouble(Point::x))
                .toList();
    }

    /** The corners of steps that keep each height up to the next point or, if {@code riseFirst}, from the one before. */
    static List<Point> steps(List<Point> points, boolean riseFirst) {
        List<Point> corners = new ArrayList<>();
        for (Point point : points) {
            if (!corners.isEmpty()) {
                Point before = corners.get(corners.size() - 1);
                corners.add(riseFirst ? new Point(before.x(), point.y()) : new Point(point.x(), before.y()));
            }
            corners.add(point);
        }
        return corners;
    }
}

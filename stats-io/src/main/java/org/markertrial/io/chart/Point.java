package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.markertrial.io.tree.Row;

/** A place in a panel, or on a page. */
public record Point(double x, double y) {
    /** From two columns of a row. */
    static Point of(Row row, String x, String y) {
        return new Point(row.number(x), row.number(y));
    }

    /** From two columns of a table, from left to right. */
    static List<Point> along(List<Row> rows, String x, String y) {
        return rows.stream()
                .map(row -> of(row, x, y))
                .sorted(Comparator.comparingDouble(Point::x))
                .toList();
    }

    /** The corners of steps that keep each height up to the next point or, if {@code riseFirst}, from the one before. */
    static List<Point> steps(List<Point> points, boolean riseFirst) {
        List<Point> corners = new ArrayList<>();
        for (Point point : points) {
            if (!corners.isEmpty()) {
                Point before = corners.get(corners.size() - 1);
                corners.add(riseFirst ? new Point(before.x, point.y) : new Point(point.x, before.y));
            }
            corners.add(point);
        }
        return corners;
    }

    Point plus(double right, double up) {
        return new Point(x + right, y + up);
    }

    /** The place at a share of the way to another. */
    Point towards(Point other, double share) {
        return new Point(x + share * (other.x - x), y + share * (other.y - y));
    }

    static List<Point> rectangle(double left, double right, double bottom, double top) {
        return List.of(new Point(left, bottom), new Point(right, bottom), new Point(right, top), new Point(left, top));
    }
}

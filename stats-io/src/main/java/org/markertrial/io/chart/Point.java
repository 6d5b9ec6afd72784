package org.markertrial.io.chart;

import java.util.List;
import org.markertrial.io.tree.Row;

/** A place in a panel, or on a page. */
public record Point(double x, double y) {
    /** From two columns of a row. */
    static Point of(Row row, String x, String y) {
        return new Point(row.number(x), row.number(y));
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

package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Cuts lines and areas to the unit square, one side at a time (Sutherland and Hodgman 1974). */
final class Clipping {
    /** How far inside each side a point lies. */
    private static final List<ToDoubleFunction<Point>> SIDES =
            List.of(Point::x, Point::y, point -> 1 - point.x(), point -> 1 - point.y());

    private Clipping() {}

    /** What is left: of an area, one piece or none; of a line, a piece for each time that it comes inside. */
    static List<List<Point>> inside(List<Point> points, boolean closed) {
        List<List<Point>> pieces = List.of(points);
        for (ToDoubleFunction<Point> side : SIDES) {
            pieces = pieces.stream()
                    .flatMap(piece -> cut(piece, closed, side).stream())
                    .toList();
        }
        return pieces;
    }

    private static List<List<Point>> cut(List<Point> points, boolean closed, ToDoubleFunction<Point> depth) {
        List<List<Point>> pieces = new ArrayList<>();
        List<Point> piece = new ArrayList<>();
        Point before = points.get(closed ? points.size() - 1 : 0);
        for (Point point : points) {
            double was = depth.applyAsDouble(before);
            double is = depth.applyAsDouble(point);
            if ((was < 0) != (is < 0)) {
                piece.add(before.towards(point, was / (was - is)));
            }
            if (is >= 0) {
                piece.add(point);
            } else if (!closed) {
                pieces.add(piece);
                piece = new ArrayList<>();
            }
            before = point;
        }
        pieces.add(piece);
        return pieces.stream().filter(each -> each.size() > 1).toList();
    }
}

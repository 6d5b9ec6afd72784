package org.markertrial.io.chart;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;

/** A pair of axes and what is drawn on them, in the data's own units. Whatever lies beyond the axes is cut away. */
public record Panel(String title, Axis x, Axis y, Room room, List<Mark> marks, List<Label> labels) {
    /** In the order of drawing. */
    public enum Kind {
        AREA,
        LINE,
        POINTS
    }

    /** One area, one line, or some points. */
    public record Mark(Kind kind, Style style, List<Point> points) {}

    /**
     * One line of text, which is moved from its place by some ems and may so leave the panel.
     *
     * @param align the share of its width that lies to the left
     */
    public record Label(Point at, double right, double up, String text, double align, boolean bold, String colour) {}

    /**
     * The ems that a panel needs. On a smaller page its text shrinks.
     *
     * @param left with {@code right} and {@code below}, the room for text outside it
     * @param stretch how many times its least height it may take
     */
    public record Room(double width, double height, double left, double right, double below, double stretch) {
        static final Room USUAL = new Room(15, 9, 0, 0, 0, 10);
    }

    /** In the order of drawing. */
    @Override
    public List<Mark> marks() {
        return marks.stream().sorted(Comparator.comparing(Mark::kind)).toList();
    }

    Point share(Point point) {
        return new Point(x.share(point.x()), y.share(point.y()));
    }

    private Point at(Point share) {
        return new Point(x.at(share.x()), y.at(share.y()));
    }

    private boolean holds(Point point) {
        return x.holds(point.x()) && y.holds(point.y());
    }

    /** Draws whatever the style has: an area, or a line and its symbols. Points with no finite place are passed over. */
    void draw(Style style, List<Point> given) {
        List<Point> points = given.stream()
                .filter(point -> Double.isFinite(x.share(point.x()) + y.share(point.y())))
                .toList();
        List<Point> inside = points.stream().filter(this::holds).toList();
        Kind kind = style.fill() == null ? Kind.LINE : Kind.AREA;
        if (points.size() > 1 && (kind == Kind.AREA || style.dash() != Style.Dash.BLANK)) {
            if (inside.size() == points.size()) {
                marks.add(new Mark(kind, style, points));
            } else {
                List<Point> shares = points.stream().map(this::share).toList();
                for (List<Point> piece : Clipping.inside(shares, kind == Kind.AREA)) {
                    marks.add(new Mark(kind, style, piece.stream().map(this::at).toList()));
                }
            }
        }
        if (style.symbol() != Style.Symbol.NONE && !inside.isEmpty()) {
            marks.add(new Mark(Kind.POINTS, style, inside));
        }
    }

    void draw(Style style, Point... points) {
        draw(style, List.of(points));
    }

    void horizontal(Style style, double at) {
        draw(style, new Point(x.from(), at), new Point(x.to(), at));
    }

    void vertical(Style style, double at) {
        draw(style, new Point(at, y.from()), new Point(at, y.to()));
    }

    /** Writes lines that are centred, from top to bottom, on a place, and then moved to the right. */
    void write(Point at, double right, double align, List<String> lines, IntPredicate bold) {
        for (int line = 0; line < lines.size(); line++) {
            double up = Lettering.LINE * ((lines.size() - 1) / 2.0 - line);
            write(new Label(at, right, up, lines.get(line), align, bold.test(line), Style.INK));
        }
    }

    void write(Label label) {
        if (holds(label.at()) && !label.text().isEmpty()) {
            labels.add(label);
        }
    }
}

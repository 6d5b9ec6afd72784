package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;

/** A pair of axes and what is drawn on them, in the data's own units. Whatever lies beyond the axes is cut away. */
public final class Panel {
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
    public record Label(Point at, double right, double up, String text, double align, boolean bold, String colour) {
        static Label of(double x, double y, String text) {
            return new Label(new Point(x, y), 0, 0, text, 0.5, false, Style.INK);
        }

        Label moved(double toRight, double upwards) {
            return new Label(at, toRight, upwards, text, align, bold, colour);
        }

        Label aligned(double share) {
            return new Label(at, right, up, text, share, bold, colour);
        }

        Label bold(boolean heavy) {
            return new Label(at, right, up, text, align, heavy, colour);
        }

        Label in(String other) {
            return new Label(at, right, up, text, align, bold, other);
        }
    }

    /**
     * The ems that a panel needs. On a smaller page its text shrinks.
     *
     * @param left with {@code right} and {@code below}, the room for text outside it
     * @param stretch how many times its least height it may take
     */
    public record Room(double width, double height, double left, double right, double below, double stretch) {
        static final Room USUAL = new Room(15, 9, 0, 0, 0, 10);
    }

    private final String title;
    private final Axis x;
    private final Axis y;
    private final Room room;
    private final List<Mark> marks = new ArrayList<>();
    private final List<Label> labels = new ArrayList<>();

    Panel(String title, Axis x, Axis y, Room room) {
        this.title = title;
        this.x = x;
        this.y = y;
        this.room = room;
    }

    public String title() {
        return title;
    }

    public Axis x() {
        return x;
    }

    public Axis y() {
        return y;
    }

    Room room() {
        return room;
    }

    public List<Mark> marks() {
        return marks.stream().sorted(Comparator.comparing(Mark::kind)).toList();
    }

    public List<Label> labels() {
        return List.copyOf(labels);
    }

    Point share(Point point) {
        return new Point(x.share(point.x()), y.share(point.y()));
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
                Clipping.inside(points.stream().map(this::share).toList(), kind == Kind.AREA)
                        .forEach(piece -> marks.add(new Mark(
                                kind,
                                style,
                                piece.stream()
                                        .map(point -> new Point(x.at(point.x()), y.at(point.y())))
                                        .toList())));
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

    /** Writes lines that are centred, from top to bottom, on a place. {@code look} gives each its alignment and weight. */
    void write(Point at, double right, List<String> lines, BiFunction<Label, Integer, Label> look) {
        for (int line = 0; line < lines.size(); line++) {
            write(look.apply(
                    Label.of(at.x(), at.y(), lines.get(line))
                            .moved(right, Lettering.LINE * ((lines.size() - 1) / 2.0 - line)),
                    line));
        }
    }

    void write(Label label) {
        if (holds(label.at()) && !label.text().isEmpty()) {
            labels.add(label);
        }
    }
}

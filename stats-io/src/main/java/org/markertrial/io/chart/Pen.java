package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns marks into a page's paths and text. */
final class Pen {
    private static final double SYMBOL_RADIUS = 0.3;

    private final List<Drawing.Path> paths = new ArrayList<>();
    private final List<Drawing.Text> texts = new ArrayList<>();

    Drawing drawing(double width, double height, List<Drawing.Frame> frames) {
        return new Drawing(width, height, paths, texts, frames);
    }

    void write(Drawing.Text text) {
        texts.add(text);
    }

    /** Lines of text, downwards from {@code top}. Returns where they end. */
    double write(List<String> lines, double x, double top, double align, double size, boolean bold) {
        for (int i = 0; i < lines.size(); i++) {
            write(new Drawing.Text(
                    x, top + (i + 0.5) * size * Lettering.LINE, lines.get(i), align, size, bold, Style.INK, false));
        }
        return top + lines.size() * size * Lettering.LINE;
    }

    void line(Style style, Point... points) {
        draw(Panel.Kind.LINE, style, List.of(points));
    }

    void draw(Panel.Kind kind, Style style, List<Point> points) {
        if (kind == Panel.Kind.POINTS) {
            boolean open = Set.of(Style.Symbol.RING, Style.Symbol.BOX, Style.Symbol.TICK)
                    .contains(style.symbol());
            points.forEach(point -> add(
                    style.colour(),
                    open ? null : style.colour(),
                    Style.Dash.SOLID,
                    0.8,
                    symbol(style.symbol(), point)));
        } else {
            add(
                    style.colour(),
                    style.fill(),
                    kind == Panel.Kind.AREA ? Style.Dash.SOLID : style.dash(),
                    style.width(),
                    points);
        }
    }

    /** A piece that looks like the one before joins its path, which keeps a file small. */
    private void add(String colour, @Nullable String fill, Style.Dash dash, double width, List<Point> piece) {
        Drawing.Path last = paths.isEmpty() ? null : paths.get(paths.size() - 1);
        if (last == null
                || !last.colour().equals(colour)
                || !Objects.equals(last.fill(), fill)
                || last.dash() != dash
                || last.width() != width) {
            last = new Drawing.Path(colour, fill, dash, width, new ArrayList<>());
            paths.add(last);
        }
        last.pieces().add(piece);
    }

    private static List<Point> symbol(Style.Symbol symbol, Point centre) {
        return switch (symbol) {
            case TICK -> List.of(centre.plus(0, -SYMBOL_RADIUS), centre.plus(0, SYMBOL_RADIUS));
            case TRIANGLE -> polygon(centre, 3, 0, 1.25);
            case SQUARE, BOX -> polygon(centre, 4, 0.5, 1.3);
            case DIAMOND -> polygon(centre, 4, 0, 1.25);
            default -> polygon(centre, 16, 0, 0.9);
        };
    }

    private static List<Point> polygon(Point centre, int corners, double turn, double size) {
        return IntStream.rangeClosed(0, corners)
                .mapToDouble(corner -> 2 * Math.PI * (corner + turn) / corners)
                .mapToObj(angle ->
                        centre.plus(size * SYMBOL_RADIUS * Math.sin(angle), -size * SYMBOL_RADIUS * Math.cos(angle)))
                .toList();
    }

    /** A style's sample in a legend, two ems wide. */
    void key(Style style, Point start) {
        if (style.fill() != null) {
            draw(
                    Panel.Kind.AREA,
                    style,
                    Point.rectangle(start.x() + 0.6, start.x() + 2, start.y() - 0.4, start.y() + 0.4));
        } else if (style.dash() != Style.Dash.BLANK) {
            line(style, start, start.plus(2, 0));
        }
        if (style.symbol() != Style.Symbol.NONE) {
            draw(Panel.Kind.POINTS, style, List.of(start.plus(1, 0)));
        }
    }
}

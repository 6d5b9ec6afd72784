package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.chart.Style.Dash;
import org.markertrial.io.chart.Style.Symbol;

/** Turns marks into a page's paths and text. */
final class Pen {
    private static final double SYMBOL_RADIUS = 0.3;
    private static final Set<Symbol> OPEN = Set.of(Symbol.RING, Symbol.BOX, Symbol.TICK);

    private final List<Drawing.Path> paths = new ArrayList<>();
    private final List<Drawing.Text> texts = new ArrayList<>();
    private @Nullable Style lastLook;

    /** How text is set. Its size is in ems. */
    record Font(double size, boolean bold) {
        List<String> wrap(String text, double width) {
            return Lettering.wrap(text, width / size / (bold ? Lettering.BOLD : 1));
        }
    }

    Drawing drawing(double width, double height, Drawing.Frame frame) {
        return new Drawing(width, height, paths, texts, frame);
    }

    void write(Point at, String text, double align, Font font, String colour, boolean upright) {
        texts.add(new Drawing.Text(at.x(), at.y(), text, align, font.size, font.bold, colour, upright));
    }

    /** Lines of text, downwards from {@code top}. Returns where they end. */
    double write(List<String> lines, double x, double top, double align, Font font) {
        for (int i = 0; i < lines.size(); i++) {
            Point middle = new Point(x, top + (i + 0.5) * font.size * Lettering.LINE);
            write(middle, lines.get(i), align, font, Style.INK, false);
        }
        return top + lines.size() * font.size * Lettering.LINE;
    }

    void line(Style style, Point... points) {
        draw(Panel.Kind.LINE, style, List.of(points));
    }

    void draw(Panel.Kind kind, Style style, List<Point> points) {
        if (kind == Panel.Kind.POINTS) {
            String fill = OPEN.contains(style.symbol()) ? null : style.colour();
            Style look = new Style("", style.colour(), fill, Dash.SOLID, Symbol.NONE, 0.8);
            points.forEach(point -> add(look, symbol(style.symbol(), point)));
        } else {
            Dash dash = kind == Panel.Kind.AREA ? Dash.SOLID : style.dash();
            add(new Style("", style.colour(), style.fill(), dash, Symbol.NONE, style.width()), points);
        }
    }

    /** A piece that looks like the one before joins its path, which keeps a file small. */
    private void add(Style look, List<Point> piece) {
        if (!look.equals(lastLook)) {
            paths.add(new Drawing.Path(
                    look.colour(), look.fill(), look.dash(), look.width(), new ArrayList<>(), new ArrayList<>()));
            lastLook = look;
        }
        Drawing.Path path = paths.get(paths.size() - 1);
        for (Point point : piece) {
            path.x().add(point.x());
            path.y().add(point.y());
        }
        path.x().add(Double.NaN);
        path.y().add(Double.NaN);
    }

    private static List<Point> symbol(Symbol symbol, Point centre) {
        return switch (symbol) {
            case TICK -> List.of(centre.plus(0, -SYMBOL_RADIUS), centre.plus(0, SYMBOL_RADIUS));
            case TRIANGLE -> polygon(centre, 3, 0, 1.25 * SYMBOL_RADIUS);
            case SQUARE, BOX -> polygon(centre, 4, 0.5, 1.3 * SYMBOL_RADIUS);
            case DIAMOND -> polygon(centre, 4, 0, 1.25 * SYMBOL_RADIUS);
            default -> polygon(centre, 16, 0, 0.9 * SYMBOL_RADIUS);
        };
    }

    private static List<Point> polygon(Point centre, int corners, double turn, double radius) {
        return IntStream.rangeClosed(0, corners)
                .mapToDouble(corner -> 2 * Math.PI * (corner + turn) / corners)
                .mapToObj(angle -> centre.plus(radius * Math.sin(angle), -radius * Math.cos(angle)))
                .toList();
    }

    /** A style's sample in a legend, two ems wide. */
    void key(Style style, double x, double y) {
        if (style.fill() != null) {
            draw(Panel.Kind.AREA, style, Point.rectangle(x + 0.6, x + 2, y - 0.4, y + 0.4));
        } else if (style.dash() != Dash.BLANK) {
            line(style, new Point(x, y), new Point(x + 2, y));
        }
        if (style.symbol() != Symbol.NONE) {
            draw(Panel.Kind.POINTS, style, List.of(new Point(x + 1, y)));
        }
    }
}

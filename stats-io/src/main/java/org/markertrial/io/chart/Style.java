package org.markertrial.io.chart;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How a mark is drawn. Colours are written as {@code #RRGGBB}.
 *
 * @param label its entry in the legend; empty if it has none
 * @param width that of its lines, in points
 */
public record Style(String label, String colour, @Nullable String fill, Dash dash, Symbol symbol, double width) {
    static final String INK = "#222222";
    static final String GREY = "#666666";
    static final Style GUIDE = line("", GREY).with(Dash.DASHED).thin();
    static final Style RULE = line("", GREY).thin();

    /** The names are R's. */
    public enum Dash {
        BLANK,
        SOLID,
        DASHED,
        DOTTED
    }

    /** Series differ in their symbols too, so that they can be told apart without colour. */
    public enum Symbol {
        CIRCLE,
        TRIANGLE,
        SQUARE,
        DIAMOND,
        RING,
        BOX,
        TICK,
        NONE
    }

    static Style line(String label, String colour) {
        return new Style(label, colour, null, Dash.SOLID, Symbol.NONE, 1.3);
    }

    static Style points(String label, String colour, Symbol symbol) {
        return line(label, colour).with(Dash.BLANK).with(symbol);
    }

    /** An outline with a fill that is this strong a mixture of its colour and white. */
    static Style area(String label, String colour, double strength) {
        StringBuilder fill = new StringBuilder("#");
        for (int at = 1; at < colour.length(); at += 2) {
            int level = Integer.parseInt(colour.substring(at, at + 2), 16);
            fill.append(String.format(Locale.ROOT, "%02X", Math.round(255 - strength * (255 - level))));
        }
        return new Style(label, colour, fill.toString(), Dash.BLANK, Symbol.NONE, 0.7);
    }

    Style with(Symbol other) {
        return new Style(label, colour, fill, dash, other, width);
    }

    Style with(Dash other) {
        return new Style(label, colour, fill, other, symbol, width);
    }

    Style thin() {
        return new Style(label, colour, fill, dash, symbol, 0.7);
    }
}

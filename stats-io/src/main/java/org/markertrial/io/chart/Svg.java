package org.markertrial.io.chart;

import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.markertrial.io.tree.Markup;

/** Draws a chart as SVG, for a page of HTML. */
public final class Svg {
    /** The units in an em. A unit is a point when the text is 10 points high. */
    private static final int EM = 10;

    private Svg() {}

    public static String of(Chart chart) {
        Drawing drawing = PageLayout.of(chart);
        StringBuilder svg = new StringBuilder(String.format(
                Locale.ROOT,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %s %s\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\"><title>%s</title>\n",
                length(drawing.width()),
                length(drawing.height()),
                Markup.escape(chart.title())));
        svg.append("<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n");
        drawing.paths().forEach(path -> svg.append(path(path)));
        drawing.texts().forEach(text -> svg.append(text(text)));
        return svg.append("</svg>\n").toString();
    }

    private static String length(double ems) {
        return Double.toString(Math.round(10 * EM * ems) / 10.0);
    }

    private static String path(Drawing.Path path) {
        String steps = path.pieces().stream()
                .map(piece -> piece.stream()
                        .map(point -> length(point.x()) + " " + length(point.y()))
                        .collect(Collectors.joining(" ", "M", path.fill() == null ? "" : "Z")))
                .collect(Collectors.joining());
        String dashes =
                switch (path.dash()) {
                    case DASHED -> " stroke-dasharray=\"5 3\"";
                    case DOTTED -> " stroke-dasharray=\"1.3 2.5\"";
                    default -> "";
                };
        return "<path d=\"" + steps + "\" stroke=\"" + path.colour() + "\" stroke-width=\"" + path.width()
                + "\" fill=\"" + Objects.requireNonNullElse(path.fill(), "none") + "\"" + dashes + "/>\n";
    }

    private static String text(Drawing.Text text) {
        return "<text transform=\"translate(" + length(text.x()) + " " + length(text.y()) + ")"
                + (text.upright() ? " rotate(-90)" : "")
                + "\" dy=\"0.35em\" font-size=\"" + length(text.size()) + "\" text-anchor=\""
                + (text.align() == 0 ? "start" : text.align() == 1 ? "end" : "middle") + "\" fill=\"" + text.colour()
                + "\""
                + (text.bold() ? " font-weight=\"bold\">" : ">") + Markup.escape(text.text()) + "</text>\n";
    }
}

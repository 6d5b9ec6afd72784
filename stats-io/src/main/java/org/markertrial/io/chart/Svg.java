package org.markertrial.io.chart;

import java.util.Objects;
import org.markertrial.io.tree.Markup;

/** Draws a chart as SVG, for a page of HTML. */
public final class Svg {
    /** The units in an em. A unit is a point when the text is 10 points high. */
    private static final int EM = 10;

    private Svg() {}

    public static String of(Chart chart) {
        Drawing drawing = PageLayout.of(chart);
        StringBuilder svg = new StringBuilder("<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 ")
                .append(length(drawing.width()) + " " + length(drawing.height()))
                .append("\" role=\"img\" font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">")
                .append("<title>" + Markup.escape(chart.title()) + "</title>\n")
                .append("<rect width=\"100%\" height=\"100%\" fill=\"#FFFFFF\"/>\n");
        drawing.paths().forEach(path -> svg.append(path(path)));
        drawing.texts().forEach(text -> svg.append(text(text)));
        return svg.append("</svg>\n").toString();
    }

    private static String length(double ems) {
        return Double.toString(Math.round(10 * EM * ems) / 10.0);
    }

    private static String path(Drawing.Path path) {
        StringBuilder steps = new StringBuilder();
        for (int i = 0; i < path.x().size(); i++) {
            if (path.x().get(i).isNaN()) {
                steps.append(path.fill() == null ? "" : "Z");
            } else {
                steps.append(i == 0 || path.x().get(i - 1).isNaN() ? "M" : " ");
                steps.append(length(path.x().get(i)) + " " + length(path.y().get(i)));
            }
        }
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
                + (text.upright() ? " rotate(-90)" : "") + "\" dy=\"0.35em\" font-size=\"" + length(text.size())
                + "\" text-anchor=\"" + (text.align() == 0 ? "start" : text.align() == 1 ? "end" : "middle")
                + "\" fill=\"" + text.colour() + "\"" + (text.bold() ? " font-weight=\"bold\">" : ">")
                + Markup.escape(text.text()) + "</text>\n";
    }
}

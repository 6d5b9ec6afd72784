package org.markertrial.io.chart;

import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.chart.Style.Dash;
import org.markertrial.io.tree.Row;

/** The worst-case chance of a false claim, the regions behind it, and the validation's recomputed cells. */
final class ErrorCharts {
    private static final List<String> CLAIMS = List.of("No claim", "Positives only", "Negatives only", "Both groups");

    private ErrorCharts() {}

    static void worstCase(Subject subject, Chart chart) {
        chart.title("A false claim in marker-negative patients");
        List<Row> rows = subject.rows();
        double alpha = subject.design().number("alpha");
        Axis x = Axis.linear("Level for marker-positive patients (alpha_positive)", Row.column(rows, "alpha_positive"));
        Panel panel = chart.panel("", x, Axis.linear("Worst-case chance", Row.column(rows, "error_rate"), alpha));
        panel.draw(chart.series(""), Point.along(rows, "alpha_positive", "error_rate"));
        panel.horizontal(PowerCharts.alpha(subject), alpha);
    }

    static void regions(Subject subject, Chart chart) {
        DoubleStream prevalences =
                subject.request().numbers("prevalence").stream().mapToDouble(end -> end);
        chart.title("Claims at a prevalence of "
                + Words.number(prevalences.average().orElse(0.5)));
        List<Row> corners = subject.table("regions");
        Axis x = Axis.linear("z in marker-positive patients", Row.column(corners, "z_positive"));
        Axis y = Axis.linear("z in marker-negative patients", Row.column(corners, "z_negative"));
        Panel panel = chart.panel("", x, y);
        List<String> colours = List.of("#E4E4E4", chart.colour(5), chart.colour(3), chart.colour(1));
        for (List<Row> region : Row.grouped(corners, "region").values()) {
            int kind = (region.get(0).flag("positive") ? 1 : 0) + (region.get(0).flag("negative") ? 2 : 0);
            Stream<Point> outline = region.stream().map(corner -> Point.of(corner, "z_positive", "z_negative"));
            panel.draw(Style.area(CLAIMS.get(kind), colours.get(kind), 1), outline.toList());
        }
    }

    static void validation(Subject subject, Chart chart) {
        chart.title("Published table cells, recomputed");
        List<Row> cells = subject.table("rows", row -> !row.text("table").endsWith("-text"));
        Function<Row, Point> place = row -> new Point(row.numbers("printed").get(0), row.number("recomputed"));
        Row.grouped(cells, "paper").forEach((paper, rows) -> {
            DoubleStream values = rows.stream().map(place).flatMapToDouble(at -> DoubleStream.of(at.x(), at.y()));
            Axis axis = Axis.linear("Printed", values, 0);
            Panel panel = chart.panel(paper, axis, axis.labelled("Recomputed"));
            panel.draw(Style.RULE, new Point(axis.from(), axis.from()), new Point(axis.to(), axis.to()));
            Row.grouped(rows, "verdict").forEach((verdict, own) -> {
                Style points = chart.series(verdict).with(Dash.BLANK);
                panel.draw(points, own.stream().map(place).toList());
            });
        });
    }
}

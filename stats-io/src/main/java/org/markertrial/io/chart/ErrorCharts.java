package org.markertrial.io.chart;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;

/** The worst-case chance of a false claim, the regions behind it, and the validation's recomputed cells. */
final class ErrorCharts {
    private static final List<String> CLAIMS = List.of("No claim", "Positives only", "Negatives only", "Both groups");

    private ErrorCharts() {}

    static void worstCase(Subject subject, Chart chart) {
        chart.title("A false claim in marker-negative patients");
        double alpha = subject.design().number("alpha");
        Panel panel = chart.panel(
                "",
                Axis.linear(
                        "Level for marker-positive patients (alpha_positive)",
                        Row.column(subject.rows(), "alpha_positive")),
                Axis.linear(
                        "Worst-case chance",
                        DoubleStream.concat(DoubleStream.of(alpha), Row.column(subject.rows(), "error_rate"))));
        panel.draw(chart.series(""), Lines.points(subject.rows(), "alpha_positive", "error_rate"));
        panel.horizontal(PowerCharts.alpha(subject), alpha);
    }

    static void regions(Subject subject, Chart chart) {
        chart.title("Claims at a prevalence of "
                + Words.number(subject.request().numbers("prevalence").stream()
                        .mapToDouble(end -> end)
                        .average()
                        .orElse(0.5)));
        List<Row> corners = subject.result().table("regions");
        Panel panel = chart.panel(
                "",
                Axis.linear("z in marker-positive patients", Row.column(corners, "z_positive")),
                Axis.linear("z in marker-negative patients", Row.column(corners, "z_negative")));
        for (List<Row> region : Row.grouped(corners, "region").values()) {
            int kind = (region.get(0).flag("positive") ? 1 : 0) + (region.get(0).flag("negative") ? 2 : 0);
            panel.draw(
                    Style.area(
                            CLAIMS.get(kind),
                            kind == 0
                                    ? "#E4E4E4"
                                    : chart.colour(List.of(0, 5, 3, 1).get(kind)),
                            1),
                    region.stream()
                            .map(corner -> Point.of(corner, "z_positive", "z_negative"))
                            .toList());
        }
    }

    static void validation(Subject subject, Chart chart) {
        chart.title("Published table cells, recomputed");
        Row.grouped(
                        subject.rows().stream()
                                .filter(row -> !row.text("table").endsWith("-text"))
                                .toList(),
                        "paper")
                .forEach((paper, rows) -> {
                    List<Point> points = rows.stream()
                            .map(row -> new Point(
                                    Fields.toNumber("printed", row.values().get("printed")), row.number("recomputed")))
                            .toList();
                    Axis axis = Axis.linear(
                            "Printed",
                            points.stream().flatMapToDouble(point -> DoubleStream.of(0, point.x(), point.y())));
                    Panel panel = chart.panel(paper, axis, axis.labelled("Recomputed"));
                    panel.draw(Style.RULE, new Point(axis.from(), axis.from()), new Point(axis.to(), axis.to()));
                    Row.grouped(rows, "verdict").keySet().forEach(verdict -> {
                        Style series = chart.series(verdict);
                        panel.draw(
                                Style.points(verdict, series.colour(), series.symbol()),
                                IntStream.range(0, rows.size())
                                        .filter(i -> rows.get(i).text("verdict").equals(verdict))
                                        .mapToObj(points::get)
                                        .toList());
                    });
                });
    }
}

package org.markertrial.io.chart;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.markertrial.io.tree.CutoffProfile;
import org.markertrial.io.tree.Row;

/** The figures of a threshold analysis, each with a panel for each marker. */
final class CutoffCharts {
    private CutoffCharts() {}

    static void profile(Subject subject, Chart chart) {
        chart.title("The treatment's effect in each candidate subset");
        List<String> markers = subject.request().part("columns").texts("marker");
        boolean coarse = subject.result().has("coarse_profile");
        if (coarse) {
            chart.note(
                    "Each step is the largest statistic between two round values, so that no patient's own value is shown.");
        }
        for (int i = 0; i < markers.size(); i++) {
            List<Point> curve = coarse ? intervals(subject, markers.get(i)) : statistics(subject, i);
            Panel panel = chart.panel(
                    "",
                    Axis.unsqueezed(
                            "Cut-off of " + markers.get(i), curve.stream().mapToDouble(Point::x)),
                    Axis.linear(
                            "Likelihood-ratio chi-square",
                            DoubleStream.concat(
                                    DoubleStream.of(0), curve.stream().mapToDouble(Point::y))));
            panel.draw(
                    chart.series("").with(coarse || curve.size() > 30 ? Style.Symbol.NONE : Style.Symbol.CIRCLE),
                    curve);
            Row.find(subject.result().table("cutoff"), "marker", markers.get(i))
                    .ifPresent(cutoff -> estimate(chart, panel, cutoff));
        }
        chart.note("The cut-off is estimated by a model of all the patients, so it need not lie at the peak.");
        if (markers.size() > 1) {
            chart.note("Each curve is the largest statistic over the other markers' cut-offs.");
        }
    }

    private static List<Point> statistics(Subject subject, int marker) {
        return CutoffProfile.largest(subject.result(), marker, "statistic", DoubleUnaryOperator.identity())
                .entrySet()
                .stream()
                .map(entry -> new Point(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static List<Point> intervals(Subject subject, String marker) {
        return subject.result().table("coarse_profile").stream()
                .filter(row -> row.text("marker").equals(marker))
                .flatMap(row -> Stream.of(Point.of(row, "from", "statistic"), Point.of(row, "to", "statistic")))
                .toList();
    }

    private static void estimate(Chart chart, Panel panel, Row cutoff) {
        panel.vertical(Style.line("Estimated cut-off", chart.colour(1), Style.Dash.DASHED), cutoff.number("estimate"));
    }

    static void benefit(Subject subject, Chart chart) {
        List<Row> warnings = subject.result().part("account").table("warnings");
        chart.title(Row.find(warnings, "code", "harm").isPresent() ? "The estimated subset" : "Probability of benefit");
        if (Row.find(warnings, "code", "cutoff_unsupported").isPresent()) {
            chart.note("The test shows no effect, so the cut-off should not be interpreted.");
        }
        boolean coarse = subject.result().has("coarse_benefit");
        if (coarse) {
            chart.note("The curve is joined between round values, so that no patient's own value is shown.");
        }
        for (Row cutoff : subject.result().table("cutoff")) {
            List<Row> curve = Row.grouped(subject.result().table(coarse ? "coarse_benefit" : "benefit"), "marker")
                    .getOrDefault(cutoff.text("marker"), List.of());
            Panel panel = chart.panel(
                    "",
                    Axis.unsqueezed(cutoff.text("marker"), Row.column(curve, "value")),
                    Axis.chance("Chance of lying beyond the cut-off"));
            // A value just beyond one cut-off shares its chance with the next, so the steps rise first.
            Function<String, List<Point>> steps = column -> coarse
                    ? Lines.points(curve, "value", column)
                    : Lines.steps(
                            Lines.points(curve, "value", column),
                            cutoff.text("side").equals(">"));
            panel.draw(Style.line("", chart.colour(0), Style.Dash.SOLID), steps.apply("probability"));
            Stream.of("conf_low", "conf_high")
                    .forEach(end -> panel.draw(
                            Style.line("Bootstrap band", chart.colour(0), Style.Dash.DOTTED), steps.apply(end)));
            estimate(chart, panel, cutoff);
        }
    }
}

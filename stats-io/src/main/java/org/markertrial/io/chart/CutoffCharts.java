package org.markertrial.io.chart;

import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.markertrial.io.tree.Row;

/** The figures of a threshold analysis, each with a panel for each marker. */
final class CutoffCharts {
    private static final List<String> CUTOFFS = List.of("cutoff", "cutoff2", "cutoff3");

    private CutoffCharts() {}

    static void profile(Subject subject, Chart chart) {
        chart.title("The treatment's effect in each candidate subset");
        List<String> markers = subject.request().part("columns").texts("marker");
        for (int i = 0; i < markers.size(); i++) {
            TreeMap<Double, Double> best = new TreeMap<>();
            for (Row subset : subject.result().table("profile")) {
                best.merge(subset.number(CUTOFFS.get(i)), subset.number("statistic"), Math::max);
            }
            best.keySet().removeIf(cutoff -> !Double.isFinite(cutoff));
            Panel panel = chart.panel(
                    "",
                    Axis.unsqueezed(
                            "Cut-off of " + markers.get(i),
                            best.keySet().stream().mapToDouble(cutoff -> cutoff)),
                    Axis.linear(
                            "Likelihood-ratio chi-square",
                            DoubleStream.concat(
                                    DoubleStream.of(0), best.values().stream().mapToDouble(value -> value))));
            panel.draw(
                    chart.series("").with(best.size() > 30 ? Style.Symbol.NONE : Style.Symbol.CIRCLE),
                    best.entrySet().stream()
                            .map(entry -> new Point(entry.getKey(), entry.getValue()))
                            .toList());
            Row.find(subject.result().table("cutoff"), "marker", markers.get(i))
                    .ifPresent(cutoff -> estimate(chart, panel, cutoff));
        }
        chart.note("The cut-off is estimated by a model of all the patients, so it need not lie at the peak.");
        if (markers.size() > 1) {
            chart.note("Each curve is the largest statistic over the other markers' cut-offs.");
        }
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
        for (Row cutoff : subject.result().table("cutoff")) {
            List<Row> curve = Row.grouped(subject.result().table("benefit"), "marker")
                    .getOrDefault(cutoff.text("marker"), List.of());
            Panel panel = chart.panel(
                    "",
                    Axis.unsqueezed(cutoff.text("marker"), Row.column(curve, "value")),
                    Axis.chance("Chance of lying beyond the cut-off"));
            // A value just beyond one cut-off shares its chance with the next, so the steps rise first.
            Function<String, List<Point>> steps = column -> Lines.steps(
                    Lines.points(curve, "value", column), cutoff.text("side").equals(">"));
            panel.draw(Style.line("", chart.colour(0), Style.Dash.SOLID), steps.apply("probability"));
            Stream.of("conf_low", "conf_high")
                    .forEach(end -> panel.draw(
                            Style.line("Bootstrap band", chart.colour(0), Style.Dash.DOTTED), steps.apply(end)));
            estimate(chart, panel, cutoff);
        }
    }
}

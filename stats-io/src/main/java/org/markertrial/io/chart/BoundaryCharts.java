package org.markertrial.io.chart;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Row;

/** Stopping boundaries, with a panel for each test: as planned, or beside the statistics that a trial has seen. */
final class BoundaryCharts {
    private static final String INFORMATION = "Information fraction";

    private BoundaryCharts() {}

    private static Style efficacy(Chart chart) {
        return Style.line("Efficacy boundary", chart.colour(0), Style.Dash.SOLID)
                .with(Style.Symbol.TRIANGLE);
    }

    private static Style inefficacy(Chart chart) {
        return Style.line("Inefficacy boundary", chart.colour(1), Style.Dash.DASHED)
                .with(Style.Symbol.SQUARE);
    }

    private static Style observed(Chart chart) {
        return Style.line("Observed", chart.colour(6), Style.Dash.SOLID).with(Style.Symbol.CIRCLE);
    }

    private static Panel panel(Chart chart, String title, Axis x, DoubleStream z) {
        Panel panel = chart.panel(title, x, Axis.linear("z", DoubleStream.concat(DoubleStream.of(0), z)));
        panel.horizontal(Style.GUIDE, 0);
        return panel;
    }

    /** One test's panel. The rows have {@code efficacy} at {@code along}, and perhaps {@code inefficacy_z}. */
    private static Panel test(
            Chart chart, String title, List<Row> rows, String along, String efficacy, DoubleStream others) {
        Panel panel = panel(
                chart,
                title,
                Axis.linear(INFORMATION, DoubleStream.concat(DoubleStream.of(0, 1), Row.column(rows, along))),
                DoubleStream.concat(others, Row.column(rows, efficacy, "inefficacy_z")));
        panel.draw(efficacy(chart), Lines.points(rows, along, efficacy));
        panel.draw(inefficacy(chart), Lines.points(rows, along, "inefficacy_z"));
        return panel;
    }

    static void planned(Subject subject, Chart chart) {
        chart.title("Monitoring boundaries");
        Row.grouped(subject.rows(), "group")
                .forEach((group, rows) ->
                        test(chart, subject.group(group), rows, "information", "z", DoubleStream.empty()));
    }

    /** Those of a size or a power: of the test that is sized, or of each hypothesis at its first weight. */
    static void ofLooks(Subject subject, Chart chart) {
        chart.title("Monitoring boundaries");
        chart.note(
                subject.isGraph()
                        ? "Each is at its hypothesis's first weight; one that starts with none has no boundary yet."
                        : "These are of the test for which the trial is sized.");
        Row.grouped(monitoredLooks(subject), "claim")
                .forEach((claim, rows) ->
                        test(chart, subject.group(claim), rows, "fraction", "efficacy_z", DoubleStream.empty()));
    }

    static List<Row> monitoredLooks(Subject subject) {
        List<Row> looks = subject.result().table("looks").stream()
                .filter(look -> look.number("size") == 1 && look.has("efficacy_z"))
                .toList();
        return Row.varies(looks, "look") ? looks : List.of();
    }

    static void observed(Subject subject, Chart chart) {
        chart.title("The trial so far, against its boundaries");
        Map<String, List<Row>> tests = Row.grouped(subject.result().table("observed_path"), "claim");
        tests.forEach((claim, rows) -> {
            List<Point> mirror = rows.stream()
                    .filter(row -> row.flag("mirrored"))
                    .map(row -> new Point(row.number("information"), -row.number("efficacy_z")))
                    .toList();
            Panel panel = test(
                    chart,
                    subject.group(claim),
                    rows,
                    "information",
                    "efficacy_z",
                    DoubleStream.concat(Row.column(rows, "z"), mirror.stream().mapToDouble(Point::y)));
            panel.draw(efficacy(chart), mirror);
            panel.draw(observed(chart), Lines.points(rows, "information", "z"));
        });
        if (subject.result().has("interim")) {
            chart.note("Later boundaries assume that the looks come as planned.");
        }
        if (tests.size() > 1) {
            chart.note("Crossing a boundary makes a claim only if the design's order of tests has reached it.");
        }
    }

    /** A hypothesis can have dozens of boundaries, so only its highest and its lowest are drawn. */
    static void ofGraph(Subject subject, Chart chart) {
        chart.title("Each hypothesis's highest and lowest boundaries");
        Row.grouped(
                        subject.rows().stream()
                                .filter(row -> Double.isFinite(row.number("z")))
                                .toList(),
                        "claim")
                .forEach((claim, rows) -> {
                    List<List<Row>> sorted =
                            Row.grouped(rows, row -> row.number("weight") + row.text("intersection")).values().stream()
                                    .sorted(Comparator.comparingDouble(boundary ->
                                            Row.column(boundary, "z").min().orElseThrow()))
                                    .toList();
                    List<List<Row>> ends = Stream.of(sorted.get(0), sorted.get(sorted.size() - 1))
                            .distinct()
                            .toList();
                    Panel panel = panel(
                            chart,
                            claim,
                            Axis.chance(INFORMATION),
                            ends.stream().flatMapToDouble(boundary -> Row.column(boundary, "z", "inefficacy_z")));
                    ends.forEach(boundary -> panel.draw(
                            chart.series(
                                    "Weight " + Words.number(boundary.get(0).number("weight"), 3)),
                            Lines.points(boundary, "information", "z")));
                    panel.draw(inefficacy(chart), Lines.points(ends.get(0), "information", "inefficacy_z"));
                });
    }

    /** The tests that a graph has made, each as it was last made on an analysis's data. */
    static void observedInGraph(Subject subject, Chart chart) {
        chart.title("Each test so far, against its boundary");
        List<Row> path = graphTests(subject);
        double last = Row.column(path, "data_look").max().orElse(1);
        Row.grouped(path, "claim").forEach((claim, steps) -> {
            List<Row> rows = Row.grouped(steps, "data_look").values().stream()
                    .map(same -> same.get(same.size() - 1))
                    .toList();
            List<Row> looks = subject.result().table("looks").stream()
                    .filter(look -> look.text("claim").equals(claim))
                    .toList();
            Panel panel = panel(
                    chart,
                    claim,
                    Axis.linear("Analysis", DoubleStream.of(0.7, last + 0.3)).inUnitsOf(1),
                    DoubleStream.concat(
                            Row.column(rows, "statistic", "critical_value"), Row.column(looks, "inefficacy_z")));
            panel.draw(inefficacy(chart), Lines.points(looks, "look", "inefficacy_z"));
            panel.draw(efficacy(chart), Lines.points(rows, "data_look", "critical_value"));
            panel.draw(observed(chart), Lines.points(rows, "data_look", "statistic"));
        });
        chart.note(
                "Each boundary is at the weight that the hypothesis then held. A guard can still hold a claim back.");
    }

    static List<Row> graphTests(Subject subject) {
        return subject.result().table("path").stream()
                .filter(step -> step.has("critical_value"))
                .toList();
    }
}

package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.markertrial.io.chart.Style.Dash;
import org.markertrial.io.chart.Style.Symbol;
import org.markertrial.io.tree.Row;

/** Stopping boundaries, with a panel for each test: as planned, or beside the statistics that a trial has seen. */
final class BoundaryCharts {
    private static final String INFORMATION = "Information fraction";

    private BoundaryCharts() {}

    private static Style efficacy(Chart chart) {
        return Style.line("Efficacy boundary", chart.colour(0)).with(Symbol.TRIANGLE);
    }

    private static Style inefficacy(Chart chart) {
        return Style.line("Inefficacy boundary", chart.colour(1))
                .with(Dash.DASHED)
                .with(Symbol.SQUARE);
    }

    private static Style observed(Chart chart) {
        return Style.line("Observed", chart.colour(6)).with(Symbol.CIRCLE);
    }

    private static Panel panel(Chart chart, String title, Axis x, DoubleStream z, double... also) {
        Panel panel = chart.panel(title, x, Axis.linear("z", DoubleStream.concat(z, DoubleStream.of(also)), 0));
        panel.horizontal(Style.GUIDE, 0);
        return panel;
    }

    /** One test's panel. The rows have {@code z} at {@code x}, and perhaps {@code inefficacy_z}. */
    private static Panel test(Chart chart, String title, List<Row> rows, String x, String z, double... also) {
        Axis information = Axis.linear(INFORMATION, Row.column(rows, x), 0, 1);
        Panel panel = panel(chart, title, information, Row.column(rows, z, "inefficacy_z"), also);
        panel.draw(efficacy(chart), Point.along(rows, x, z));
        panel.draw(inefficacy(chart), Point.along(rows, x, "inefficacy_z"));
        return panel;
    }

    static void planned(Subject subject, Chart chart) {
        chart.title("Monitoring boundaries");
        Row.grouped(subject.rows(), "group")
                .forEach((group, rows) -> test(chart, subject.group(group), rows, "information", "z"));
    }

    /** Those of a size or a power: of the test that is sized, or of each hypothesis at its first alpha. */
    static void ofLooks(Subject subject, Chart chart) {
        chart.title("Monitoring boundaries");
        chart.note(
                subject.isGraph()
                        ? "Each is at its hypothesis's first alpha; one that starts with none has no boundary yet."
                        : "These are of the test for which the trial is sized.");
        Row.grouped(plannedLooks(subject), "claim")
                .forEach((claim, rows) -> test(
                        chart,
                        subject.isGraph() ? claim + ", alpha " + subject.firstAlpha(claim) : subject.group(claim),
                        rows,
                        "fraction",
                        "efficacy_z"));
    }

    /** The looks that have either boundary, of the tests that have one for efficacy at some look. */
    static List<Row> plannedLooks(Subject subject) {
        List<Row> looks = subject.table(
                "looks", look -> look.number("size") == 1 && (look.has("efficacy_z") || look.has("inefficacy_z")));
        return claiming(looks, "efficacy_z").values().stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The rows of each test whose boundary {@code z} can be crossed at some look. */
    private static Map<String, List<Row>> claiming(List<Row> rows, String z) {
        Map<String, List<Row>> tests = Row.grouped(rows, "claim");
        tests.values().removeIf(own -> Row.column(own, z).noneMatch(Double::isFinite));
        return tests;
    }

    static void observed(Subject subject, Chart chart) {
        chart.title("The trial so far, against its boundaries");
        Map<String, List<Row>> tests = Row.grouped(subject.table("observed_path"), "claim");
        tests.forEach((claim, rows) -> {
            List<Point> mirror = rows.stream()
                    .filter(row -> row.flag("mirrored"))
                    .map(row -> new Point(row.number("information"), -row.number("efficacy_z")))
                    .toList();
            DoubleStream others =
                    DoubleStream.concat(Row.column(rows, "z"), mirror.stream().mapToDouble(Point::y));
            Panel panel = test(chart, subject.group(claim), rows, "information", "efficacy_z", others.toArray());
            panel.draw(efficacy(chart), mirror);
            panel.draw(observed(chart), Point.along(rows, "information", "z"));
        });
        if (subject.has("interim")) {
            chart.note("Later boundaries assume that the looks come as planned.");
        }
        if (tests.size() > 1) {
            chart.note("Crossing a boundary makes a claim only if the design's order of tests has reached it.");
        }
    }

    /** A hypothesis can have dozens of boundaries, so only its highest and its lowest are drawn. */
    static void ofGraph(Subject subject, Chart chart) {
        chart.title("Each hypothesis's highest and lowest boundaries");
        chart.note(
                "A heading gives the alpha that the hypothesis holds at its highest boundary, and then at its lowest.");
        claiming(subject.rows(), "z").forEach((claim, rows) -> {
            List<List<Row>> all =
                    new ArrayList<>(Row.grouped(rows, row -> row.number("weight") + row.text("intersection"))
                            .values());
            all.sort(Comparator.comparingDouble(
                    each -> Row.column(each, "z").min().orElseThrow()));
            List<Row> lowest = all.get(0);
            List<Row> highest = all.get(all.size() - 1);
            String alphas = Stream.of(highest, lowest)
                    .map(boundary -> subject.alpha(boundary.get(0).number("weight")))
                    .distinct()
                    .collect(Collectors.joining(" to "));
            Panel panel = test(
                    chart,
                    claim + ", alpha " + alphas,
                    lowest,
                    "information",
                    "z",
                    Row.column(highest, "z").toArray());
            if (all.size() > 1) {
                Style strictest = Style.line("Highest efficacy boundary", chart.colour(2))
                        .with(Dash.DOTTED)
                        .with(Symbol.CIRCLE);
                panel.draw(strictest, Point.along(highest, "information", "z"));
            }
        });
    }

    /** The tests that a graph has made, each as it was last made on an analysis's data. */
    static void observedInGraph(Subject subject, Chart chart) {
        chart.title("Each test so far, against its boundary");
        List<Row> path = graphTests(subject);
        double last = Row.column(path, "data_look").max().orElse(1);
        Axis analyses =
                Axis.linear("Analysis", DoubleStream.of(0.7, last + 0.3)).inUnitsOf(1);
        Row.grouped(path, "claim").forEach((claim, steps) -> {
            List<Row> rows = Row.grouped(steps, "data_look").values().stream()
                    .map(same -> same.get(same.size() - 1))
                    .toList();
            List<Row> looks = subject.table("looks", "claim", claim);
            double[] futile = Row.column(looks, "inefficacy_z").toArray();
            Panel panel = panel(chart, claim, analyses, Row.column(rows, "statistic", "critical_value"), futile);
            panel.draw(inefficacy(chart), Point.along(looks, "look", "inefficacy_z"));
            panel.draw(efficacy(chart), Point.along(rows, "data_look", "critical_value"));
            panel.draw(observed(chart), Point.along(rows, "data_look", "statistic"));
        });
        chart.note("Each boundary is at the alpha that the hypothesis then held. A guard can still hold a claim back.");
    }

    /** A look that may not claim has a statistic, but a level of 0 and no critical value. */
    static List<Row> graphTests(Subject subject) {
        return subject.table(
                "path", step -> step.has("critical_value") || (step.has("statistic") && step.number("level") == 0));
    }
}

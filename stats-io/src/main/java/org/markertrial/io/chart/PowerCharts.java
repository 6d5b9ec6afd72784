package org.markertrial.io.chart;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.markertrial.io.chart.Style.Dash;
import org.markertrial.io.tree.Row;

/** Sizes, and the chances of claims, of covering each band and of each selection: as curves, or at one size as bars. */
final class PowerCharts {
    private static final List<Map.Entry<String, String>> SIZES = List.of(
            Map.entry("n", "Patients"),
            Map.entry("n_positive", "Marker-positive patients"),
            Map.entry("events", "Events"),
            Map.entry("events_positive", "Events in marker-positive patients"));
    private static final Map<String, String> OPTIONS = Map.of(
            "positive",
            "Marker-positive patients only",
            "overall",
            "All patients together",
            "both",
            "Both hypotheses",
            "none",
            "Stop the trial",
            "claimed",
            "Stop with a claim");

    /** More lines than this are too many for one panel, so a graph's get a panel for each endpoint and arm. */
    private static final int MOST_LINES = 8;

    private PowerCharts() {}

    static void size(Subject subject, Chart chart) {
        chart.title("Trial size");
        List<Row> rows = subject.rows();
        Axis x = Axis.linear("Power", Row.column(rows, "target_power"));
        Panel panel = chart.panel("", x, Axis.linear("Patients", Row.column(rows, "n")));
        Function<Row, String> name = row -> Row.varies(rows, "claim") ? subject.group(row.text("claim")) : "";
        chart.lines(panel, Row.grouped(rows, name), "target_power", "n");
    }

    static void power(Subject subject, Chart chart) {
        chances(
                subject,
                chart,
                "Power",
                "Chance of the claim",
                subject.rows(),
                row -> subject.group(row.text("claim")));
    }

    static void conditionalPower(Subject subject, Chart chart) {
        Function<Row, String> name =
                row -> (row.has("population") ? option(row) + ": " : "") + subject.group(row.text("claim"));
        chances(subject, chart, "Conditional power", "Chance of the claim", subject.rows(), name);
    }

    static void selection(Subject subject, Chart chart) {
        List<Row> rows = subject.table("selection");
        chances(subject, chart, "Selection at the interim look", "Chance of being selected", rows, PowerCharts::option);
    }

    private static String option(Row row) {
        return OPTIONS.getOrDefault(row.text("population"), "");
    }

    private static void chances(
            Subject subject, Chart chart, String title, String label, List<Row> rows, Function<Row, String> name) {
        Map<String, List<Row>> groups = Row.grouped(rows, name);
        for (Map.Entry<String, String> size : SIZES) {
            if (groups.values().stream().anyMatch(own -> Row.varies(own, size.getKey()))) {
                chart.title(title);
                if (subject.has("sizes")) {
                    chart.note("These are the planned sizes, which the rule may raise.");
                }
                Axis x = Axis.linear(
                        size.getValue() + (subject.has("sizes") ? ", as planned" : ""),
                        Row.column(rows, size.getKey()));
                Row.grouped(
                                rows,
                                row -> subject.isGraph() && groups.size() > MOST_LINES ? comparison(subject, row) : "")
                        .forEach((heading, own) -> chart.lines(
                                chart.panel(heading, x, Axis.chance(label)),
                                Row.grouped(own, name),
                                size.getKey(),
                                "probability"));
                return;
            }
        }
        chart.title(title + (rows.get(0).has("n") ? ", with " + rows.get(0).text("n") + " patients" : ""));
        RowPanel bars = new RowPanel("Chance");
        rows.forEach(row -> bar(bars, name.apply(row), Style.area("", chart.colour(0), 1), row));
        bars.draw(chart, "", Axis.upTo(label, 1), Map.of());
    }

    /** The endpoint and arm of a band's row, or of a claim's. */
    private static String comparison(Subject subject, Row row) {
        return row.has("band")
                ? Subject.comparison(row)
                : subject.hypothesis(row.text("claim")).map(Subject::comparison).orElse("Several hypotheses");
    }

    private static void bar(RowPanel bars, String name, Style style, Row row) {
        bars.addBar(name, List.of(RowPanel.percent(row.number("probability"))), style, row.number("probability"));
    }

    static void bands(Subject subject, Chart chart) {
        List<Row> rows = subject.table("bands");
        boolean several = Row.varies(rows, "endpoint") || Row.varies(rows, "arm");
        Function<Row, String> name = row -> row.text("band") + (several ? " (" + Subject.comparison(row) + ")" : "");
        String label = "Chance that a claim covers the band";
        boolean compared = subject.kind().equals("comparison");
        if (Row.varies(rows, "n") && !compared) {
            chances(subject, chart, "Whom the claims cover", label, rows, name);
            return;
        }
        chart.title(subject.kind().equals("graph_worst_case") ? "Each band's worst case" : "Whom the claims cover");
        Style benefits = Style.area("The band benefits", chart.colour(0), 1);
        Style noBenefit = Style.area("No benefit", chart.colour(1), 0.45);
        Function<Row, String> design = row -> compared ? row.text("design") + ", " + row.text("n") + " patients" : "";
        RowPanel bars = new RowPanel("Chance");
        Row.grouped(rows, design).forEach((heading, own) -> {
            if (compared) {
                bars.heading(heading);
            }
            own.forEach(row -> bar(bars, name.apply(row), row.flag("benefits") ? benefits : noBenefit, row));
        });
        // A guide at NaN is not drawn. A comparison has no level, and a margin's does not hold at no benefit.
        double alpha =
                subject.design().has("margin") ? Double.NaN : subject.design().number("alpha");
        bars.draw(chart, "", Axis.upTo(label, 1), Map.of(alpha(subject), alpha));
    }

    static Style alpha(Subject subject) {
        return Style.line("alpha = " + subject.design().text("alpha"), Style.INK)
                .with(Dash.DASHED)
                .thin();
    }
}

package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Row;

/** Treatment effects with their intervals. A graph has a panel for each endpoint, with its bands under its populations. */
final class ForestChart {
    private final Subject subject;
    private final Chart chart;
    private final String measure;
    private final boolean ratio;
    private final RowPanel rows;
    private final List<Row> shown = new ArrayList<>();

    private ForestChart(Subject subject, Chart chart, String measure) {
        this.subject = subject;
        this.chart = chart;
        this.measure = measure;
        ratio = measure.endsWith("_ratio");
        String level = subject.result().has("conf_level")
                ? Words.percent(subject.result().number("conf_level")) + " "
                : "";
        rows = new RowPanel(
                "Patients",
                measure.equals("hazard_ratio") ? "Events" : "Responders",
                "Estimate (" + level + "CI)",
                "Claim");
    }

    static void draw(Subject subject, Chart chart) {
        chart.title("Treatment effects");
        if (subject.isGraph()) {
            subject.result()
                    .table("measures")
                    .forEach(scale ->
                            new ForestChart(subject, chart, scale.text("measure")).endpoint(scale.text("endpoint")));
            chart.note("Intervals do not allow for the looks, or for there being several hypotheses.");
        } else {
            new ForestChart(subject, chart, subject.result().text("measure")).groups();
        }
        if (subject.result().has("selected")) {
            chart.note("These estimates do not allow for the selection of a population.");
        } else if (subject.design().has("monitoring") && !subject.isGraph()) {
            chart.note("These estimates do not allow for the interim looks.");
        }
    }

    private void groups() {
        for (Row effect : subject.result().table("effects")) {
            add(
                    subject.group(effect.text("group")),
                    effect,
                    effect,
                    Row.find(subject.rows(), "claim", effect.text("group"))
                            .map(this::claim)
                            .orElse(""),
                    0);
        }
        for (Row row : subject.rows()) {
            if (row.has("estimate") && Set.of("interaction", "strategy").contains(row.text("claim"))) {
                add(
                        row.text("claim").equals("strategy")
                                ? "Guided against unguided arm"
                                : "Interaction: positives " + (ratio ? "over" : "minus") + " negatives",
                        row,
                        row.text("claim").equals("strategy") ? subject.result() : row,
                        claim(row),
                        1);
            }
        }
        finish("", subject.request().text("benefit"));
    }

    private String claim(Row row) {
        return !row.flag("rejected") ? "no" : row.text("basis").equals("overall_test") ? "yes*" : "yes";
    }

    private void endpoint(String endpoint) {
        Predicate<Row> own = row -> row.text("endpoint").equals(endpoint) && row.has("estimate");
        List<Row> claims = subject.rows().stream().filter(own).toList();
        List<Row> bands = subject.result().table("bands").stream().filter(own).toList();
        if (!claims.isEmpty()) {
            rows.heading("Populations tested");
        }
        for (Row row : claims) {
            String name = row.text("claim");
            List<String> members = Row.find(subject.design().table("hypotheses"), "name", name)
                    .orElseThrow()
                    .texts("bands");
            add(
                    members.isEmpty() || members.equals(List.of(name))
                            ? name
                            : name + " (" + String.join(", ", members) + ")",
                    row,
                    Row.find(subject.result().table("effects"), "group", name).orElse(row),
                    claim(row),
                    0);
        }
        if (!bands.isEmpty()) {
            rows.heading("Each band on its own");
        }
        for (Row band : bands) {
            add(
                    band.text("band") + (band.flag("approximate") ? " (approximate)" : ""),
                    band,
                    band,
                    band.flag("covered") ? "covered" : "no",
                    1);
        }
        if (!shown.isEmpty()) {
            Row benefits = subject.request().part("benefit");
            finish(
                    subject.endpoints().size() > 1 ? endpoint : "",
                    benefits.has(endpoint)
                            ? benefits.text(endpoint)
                            : subject.request().text("benefit"));
        }
    }

    private void add(String name, Row row, Row counts, String claim, int colour) {
        shown.add(row);
        if (claim.endsWith("*")) {
            chart.note("* By the test of all patients.");
        }
        rows.add(
                name,
                List.of(
                        RowPanel.whole(counts.number("patients")),
                        RowPanel.whole(counts.number("events")),
                        estimate(row),
                        claim),
                (panel, y) -> interval(panel, y, row, chart.colour(colour)));
    }

    /** To two decimals, or more where that would hide the width of the interval or the side on which an end lies. */
    private String estimate(Row row) {
        double[] values =
                Row.column(List.of(row), "estimate", "conf_low", "conf_high").toArray();
        double width = values[2] - values[1];
        int usual = Double.isFinite(width) && width > 0
                ? Math.max(ratio ? 2 : 0, (ratio ? 1 : 2) - (int) Math.floor(Math.log10(width)))
                : 2;
        double none = ratio ? 1 : 0;
        List<String> parts = Arrays.stream(values)
                .mapToObj(value -> {
                    int decimals = usual;
                    while (decimals < usual + 3
                            && value != none
                            && Math.abs(value - none) < 0.5 * Math.pow(10, -decimals)) {
                        decimals++;
                    }
                    return !Double.isFinite(value) || decimals > 6 || Math.abs(value) > 1e6
                            ? Words.number(value, 3).replace("NaN", "NA")
                            : String.format(Locale.ROOT, "%." + decimals + "f", value);
                })
                .toList();
        return parts.get(0)
                + (Double.isNaN(values[1]) && Double.isNaN(values[2])
                        ? ""
                        : " (" + parts.get(1) + " to " + parts.get(2) + ")");
    }

    /** An interval that runs off the axis ends in an arrowhead. */
    private static void interval(Panel panel, double y, Row row, String colour) {
        Axis x = panel.x();
        Style line = Style.line("", colour, Style.Dash.SOLID);
        double low = Math.max(row.number("conf_low"), x.from());
        double high = Math.min(row.number("conf_high"), x.to());
        if (low <= high) {
            panel.draw(line, new Point(low, y), new Point(high, y));
        }
        if (row.number("conf_low") < x.from()) {
            panel.draw(line, new Point(x.at(0.025), y + 0.2), new Point(x.from(), y), new Point(x.at(0.025), y - 0.2));
        }
        if (row.number("conf_high") > x.to()) {
            panel.draw(line, new Point(x.at(0.975), y + 0.2), new Point(x.to(), y), new Point(x.at(0.975), y - 0.2));
        }
        panel.draw(Style.points("", colour, Style.Symbol.SQUARE), new Point(row.number("estimate"), y));
    }

    private void finish(String title, String benefit) {
        boolean higher = !benefit.equals("lower");
        double none = ratio ? 1 : 0;
        Map<Style, Double> guides = new LinkedHashMap<>(Map.of(Style.GUIDE, none));
        if (subject.design().has("margin")) {
            guides.put(
                    Style.line("Non-inferiority margin", chart.colour(2), Style.Dash.DOTTED),
                    subject.design().number("margin") * (!ratio && higher ? -1 : 1));
        }
        String label = Lettering.heading(measure) + " ("
                + (higher == measure.equals("hazard_ratio") ? "below " : "above ") + (int) none + " favours "
                + (shown.stream().allMatch(row -> row.text("claim").equals("strategy"))
                        ? "the guided arm)"
                        : "treatment)");
        DoubleStream values = DoubleStream.concat(
                Row.column(shown, "estimate", "conf_low", "conf_high"),
                guides.values().stream().mapToDouble(at -> at));
        rows.draw(chart, title, ratio ? Axis.log(label, values) : Axis.linear(label, values), guides);
    }
}

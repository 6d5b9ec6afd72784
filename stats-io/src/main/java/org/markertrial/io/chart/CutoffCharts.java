package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.List;
import org.markertrial.io.chart.Style.Dash;
import org.markertrial.io.chart.Style.Symbol;
import org.markertrial.io.tree.CutoffProfile;
import org.markertrial.io.tree.Row;

/** The figures of a threshold analysis, each with a panel for each marker. */
final class CutoffCharts {
    private CutoffCharts() {}

    static void profile(Subject subject, Chart chart) {
        chart.title("The treatment's effect in each candidate subset");
        List<String> markers = subject.request().part("columns").texts("marker");
        boolean coarse = subject.has("coarse_profile");
        if (coarse) {
            chart.note(
                    "Each step is the largest statistic between two round values, so that no patient's own value is shown.");
        }
        for (int i = 0; i < markers.size(); i++) {
            String marker = markers.get(i);
            List<Point> curve = new ArrayList<>();
            for (Row step : subject.table("coarse_profile", "marker", marker)) {
                curve.addAll(List.of(Point.of(step, "from", "statistic"), Point.of(step, "to", "statistic")));
            }
            // A result has either the coarse table or the whole one.
            CutoffProfile.largest(subject.result(), i, "statistic", cutoff -> cutoff)
                    .forEach((cutoff, statistic) -> curve.add(new Point(cutoff, statistic)));
            Axis x = Axis.unsqueezed("Cut-off of " + marker, curve.stream().mapToDouble(Point::x));
            Axis y = Axis.linear("Likelihood-ratio chi-square", curve.stream().mapToDouble(Point::y), 0);
            Panel panel = chart.panel("", x, y);
            panel.draw(chart.series("").with(coarse || curve.size() > 30 ? Symbol.NONE : Symbol.CIRCLE), curve);
            Row.find(subject.table("cutoff"), "marker", marker).ifPresent(cutoff -> estimate(chart, panel, cutoff));
        }
        chart.note("The cut-off is estimated by a model of all the patients, so it need not lie at the peak.");
        if (markers.size() > 1) {
            chart.note("Each curve is the largest statistic over the other markers' cut-offs.");
        }
    }

    private static void estimate(Chart chart, Panel panel, Row cutoff) {
        panel.vertical(Style.line("Estimated cut-off", chart.colour(1)).with(Dash.DASHED), cutoff.number("estimate"));
    }

    static void benefit(Subject subject, Chart chart) {
        List<Row> warnings = subject.result().part("account").table("warnings");
        chart.title(Row.find(warnings, "code", "harm").isPresent() ? "The estimated subset" : "Probability of benefit");
        if (Row.find(warnings, "code", "cutoff_unsupported").isPresent()) {
            chart.note("The test shows no effect, so the cut-off should not be interpreted.");
        }
        boolean coarse = subject.has("coarse_benefit");
        if (coarse) {
            chart.note("The curve is joined between round values, so that no patient's own value is shown.");
        }
        Style band = Style.line("Bootstrap band", chart.colour(0)).with(Dash.DOTTED);
        for (Row cutoff : subject.table("cutoff")) {
            List<Row> curve = subject.table(coarse ? "coarse_benefit" : "benefit", "marker", cutoff.text("marker"));
            Axis x = Axis.unsqueezed(cutoff.text("marker"), Row.column(curve, "value"));
            Panel panel = chart.panel("", x, Axis.chance("Chance of lying beyond the cut-off"));
            // A value just beyond one cut-off shares its chance with the next, so the steps rise first.
            boolean riseFirst = cutoff.text("side").equals(">");
            for (String column : List.of("probability", "conf_low", "conf_high")) {
                List<Point> points = Point.along(curve, "value", column);
                Style style = column.equals("probability") ? Style.line("", chart.colour(0)) : band;
                panel.draw(style, coarse ? points : Point.steps(points, riseFirst));
            }
            estimate(chart, panel, cutoff);
        }
    }
}

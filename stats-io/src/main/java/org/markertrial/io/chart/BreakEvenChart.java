package org.markertrial.io.chart;

import java.util.Comparator;
import java.util.List;
import org.markertrial.io.tree.Row;

/** Each design's chance of just the right claims, against the chance of what a prior leaves in doubt. */
final class BreakEvenChart {
    private static final int MOST_NAMED = 5;
    private static final String FAINT = "#BBBBBB";

    private BreakEvenChart() {}

    static void draw(Subject subject, Chart chart) {
        chart.title("The best design, as the prior changes");
        Panel panel = chart.panel(
                "",
                Axis.upTo("Chance that " + subject.result().text("in_doubt").replace("`", ""), 1),
                Axis.chance("Chance of just the right claims"));
        List<Row> ranges = subject.table("break_even");
        List<Row> designs = subject.table("right_claims");
        List<String> best = ranges.stream().map(range -> range.text("design")).toList();
        // Beyond a few lines, only those that are ever the best are named.
        boolean crowded = designs.size() > Math.max(MOST_NAMED, best.size() + 1);
        for (Row design : designs.stream()
                .sorted(Comparator.comparing(each -> best.contains(each.text("design"))))
                .toList()) {
            String name = design.text("design");
            Style style = crowded && !best.contains(name)
                    ? Style.line("Other designs", FAINT).thin()
                    : chart.series(name);
            panel.draw(style, new Point(0, design.number("if_not")), new Point(1, design.number("if_so")));
        }
        panel.vertical(
                Style.line("The prior", Style.INK).with(Style.Dash.DASHED).thin(),
                subject.result().number("prior_chance"));
        for (Row range : ranges.subList(1, ranges.size())) {
            Row design = Row.find(designs, "design", range.text("design")).orElseThrow();
            double from = range.number("from");
            Point crossing = new Point(
                    from, design.number("if_not") + from * (design.number("if_so") - design.number("if_not")));
            panel.draw(Style.points("The best design changes", Style.INK, Style.Symbol.RING), crossing);
            panel.write(new Panel.Label(crossing, 0, 1, Math.round(100 * from) + "%", 0.5, true, Style.INK));
        }
        chart.note("The right claims cover every band that benefits, and no other. Each design keeps its size.");
    }
}

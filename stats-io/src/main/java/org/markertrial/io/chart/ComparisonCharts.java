package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.io.request.Compared;
import org.markertrial.io.tree.Row;

/** Designs side by side, and grids of scenarios. Designs that test different hypotheses never share a panel or a heading. */
final class ComparisonCharts {
    /** Values that differ by more than this factor are put on a log scale, so that one does not flatten the rest. */
    private static final double WIDEST_LINEAR = 20;

    private static final Pattern TIME =
            Pattern.compile("(expected_duration|duration|median_survival|control_median|accrual_time|follow_up).*");

    private ComparisonCharts() {}

    /** A grid repeats its designs at every point, so each name is found once. */
    private static Function<Row, String> names(Compared comparison) {
        Map<List<String>, String> names = new HashMap<>();
        return row -> names.computeIfAbsent(
                List.of(row.text("design"), row.text("test"), row.text("hypothesis")),
                key -> row.text("design") + comparison.qualifier(row));
    }

    private static String hypothesis(Row row) {
        return row.text("hypothesis").isEmpty() ? "" : "Null: " + row.text("hypothesis");
    }

    private static Axis axis(Subject subject, List<Row> rows, String column) {
        String unit = TIME.matcher(column).matches() ? subject.unit() : "";
        String label = column.equals("n") ? "Patients" : Lettering.heading(column) + unit;
        if (column.equals("power") || column.equals("probability")) {
            return Axis.chance(label);
        }
        DoubleSummaryStatistics range =
                Row.column(rows, column).filter(Double::isFinite).summaryStatistics();
        return range.getMin() > 0 && range.getMax() > WIDEST_LINEAR * range.getMin()
                ? Axis.log(label + " (log scale)", Row.column(rows, column))
                : Axis.linear(label, Row.column(rows, column));
    }

    static void comparison(Subject subject, Chart chart) {
        chart.title("Designs compared");
        chart.note("Rank designs only under one null hypothesis.");
        Compared comparison = new Compared(subject.request(), subject.rows());
        Function<Row, String> name = names(comparison);
        boolean bySize = comparison.bySize();
        List<Row> rows = bySize && !comparison.ranked().isEmpty() ? comparison.ranked() : subject.rows();
        String column = bySize ? "n" : "power";
        if (comparison.atSeveral()) {
            panels(subject, chart, rows, bySize ? "target_power" : "n", column, name);
            return;
        }
        Axis axis = axis(subject, rows, column);
        boolean log = axis.scale() == Axis.Scale.LOG;
        boolean screens = rows.stream().anyMatch(row -> row.has("n") && row.number("screened") != row.number("n"));
        RowPanel bars = new RowPanel(bySize ? "Patients" : "Power", "Screened");
        Row.grouped(rows, ComparisonCharts::hypothesis).forEach((hypothesis, own) -> {
            bars.heading(hypothesis);
            for (Row row : own) {
                boolean warned = row.has(column) && comparison.noted(row);
                if (warned) {
                    chart.note("* The result has a warning about this design.");
                }
                double value = row.number(column);
                String label = name.apply(row) + (warned ? " *" : "");
                String figure = bySize ? RowPanel.whole(value) : RowPanel.percent(value);
                List<String> cells = List.of(
                        row.has(column) ? figure : "cannot work",
                        screens ? RowPanel.whole(row.number("screened")) : "");
                if (log || !row.has(column)) {
                    bars.add(label, cells, (panel, y) -> {
                        panel.draw(Style.RULE, new Point(panel.x().from(), y), new Point(value, y));
                        panel.draw(Style.points("", chart.colour(0), Style.Symbol.CIRCLE), new Point(value, y));
                    });
                } else {
                    bars.addBar(label, cells, Style.area("", chart.colour(0), 1), value);
                }
            }
        });
        double longest = Row.column(rows, "n").filter(Double::isFinite).max().orElse(1);
        Axis linear = bySize ? Axis.upTo("Patients randomised", 1.03 * longest) : Axis.upTo("Power", 1);
        bars.draw(chart, "", log ? axis : linear, Map.of());
    }

    private static void panels(
            Subject subject, Chart chart, List<Row> all, String x, String y, Function<Row, String> name) {
        List<Row> rows = all.stream().filter(row -> row.has(y)).toList();
        Row.grouped(rows.isEmpty() ? all : rows, ComparisonCharts::hypothesis).forEach((hypothesis, own) -> {
            Panel panel = chart.panel(hypothesis, axis(subject, rows, x), axis(subject, rows, y));
            chart.lines(panel, Row.grouped(own, name), x, y);
        });
    }

    /** The columns of a grid that can be drawn, the most telling first. */
    static List<String> gridColumns(Subject subject) {
        List<Row> rows = subject.rows();
        String of = subject.result().text("of");
        boolean sized =
                of.equals("size") || (of.equals("comparison") && new Compared(subject.request(), rows).bySize());
        Set<String> columns = new LinkedHashSet<>(List.of(sized ? "n" : "", "probability", "power"));
        List<String> varied = subject.result().texts("varied");
        rows.get(0).values().keySet().stream()
                .filter(column -> !varied.contains(column))
                .forEach(columns::add);
        columns.removeIf(column -> Row.column(rows, column).allMatch(Double::isNaN));
        return List.copyOf(columns);
    }

    static void grid(Subject subject, Chart chart, String column) {
        chart.title("Sensitivity to the scenario");
        Compared comparison = new Compared(subject.request(), subject.rows());
        boolean compared = subject.result().text("of").equals("comparison");
        boolean sized = column.equals("n");
        List<Row> rows = (compared && sized ? comparison.ranked() : subject.rows())
                .stream().filter(row -> row.has(column)).toList();

        // A line is named by each part that tells some lines apart.
        List<String> varied = subject.result().texts("varied");
        boolean together = subject.request().part("scenario").flag("vary_together");
        List<String> others = new ArrayList<>(together ? List.of() : varied.subList(1, varied.size()));
        others.add("target_power");
        Stream.of("n", "events", "events_positive", "n_positive")
                .filter(size -> subject.request().numbers(size).size() > 1)
                .forEach(others::add);
        List<Function<Row, String>> parts = new ArrayList<>();
        parts.add(compared ? names(comparison) : row -> sized ? "" : subject.group(row.text("claim")));
        others.forEach(other -> parts.add(row -> other.replace('_', ' ') + " " + row.text(other)));
        parts.removeIf(part -> rows.stream().map(part).distinct().count() < 2);
        Function<Row, String> name =
                row -> parts.stream().map(part -> part.apply(row)).collect(Collectors.joining(", "));
        panels(subject, chart, rows, varied.get(0), column, name);
        if (subject.rows().stream().anyMatch(row -> !row.has(column))) {
            chart.note("Where a design cannot work, it has no point.");
        }
    }
}

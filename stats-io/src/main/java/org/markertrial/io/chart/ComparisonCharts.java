package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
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

    private static Compared compared(Subject subject) {
        return new Compared(subject.request(), subject.rows());
    }

    /** A grid repeats its designs at every point, so each name is found once. */
    private static Function<Row, String> names(Compared comparison) {
        Map<List<String>, String> names = new HashMap<>();
        return row -> names.computeIfAbsent(
                List.of(row.text("design"), row.text("test"), row.text("hypothesis")),
                key -> row.text("design") + comparison.qualifier(row));
    }

    private static String hypothesis(String words) {
        return words.isEmpty() ? "" : "Null: " + words;
    }

    private static boolean wide(List<Row> rows, String column) {
        DoubleSummaryStatistics range =
                Row.column(rows, column).filter(Double::isFinite).summaryStatistics();
        return range.getMin() > 0 && range.getMax() > WIDEST_LINEAR * range.getMin();
    }

    private static Axis axis(Subject subject, List<Row> rows, String column) {
        String label = column.equals("n")
                ? "Patients"
                : Lettering.heading(column) + (TIME.matcher(column).matches() ? subject.unit() : "");
        return column.equals("power") || column.equals("probability")
                ? Axis.chance(label)
                : wide(rows, column)
                        ? Axis.log(label + " (log scale)", Row.column(rows, column))
                        : Axis.linear(label, Row.column(rows, column));
    }

    static void comparison(Subject subject, Chart chart) {
        chart.title("Designs compared");
        chart.note("Rank designs only under one null hypothesis.");
        Compared comparison = compared(subject);
        Function<Row, String> name = names(comparison);
        boolean bySize = comparison.bySize();
        List<Row> sized = comparison.ranked();
        List<Row> rows = bySize && !sized.isEmpty() ? sized : subject.rows();
        String column = bySize ? "n" : "power";
        if (comparison.atSeveral()) {
            panels(subject, chart, rows, bySize ? "target_power" : "n", column, name);
            return;
        }
        boolean log = bySize && wide(rows, "n");
        boolean screens = rows.stream().anyMatch(row -> row.has("n") && row.number("screened") != row.number("n"));
        Predicate<Row> warned = row -> row.has(column) && comparison.noted(row);
        RowPanel bars = new RowPanel(bySize ? "Patients" : "Power", "Screened");
        Row.grouped(rows, "hypothesis").forEach((hypothesis, own) -> {
            bars.heading(hypothesis(hypothesis));

            for (Row row : own) {
                double value = row.number(column);
                String label = name.apply(row) + (warned.test(row) ? " *" : "");
                List<String> cells = List.of(
                        !row.has(column) ? "cannot work" : bySize ? RowPanel.whole(value) : RowPanel.percent(value),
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
        if (rows.stream().anyMatch(warned)) {
            chart.note("* The result has a warning about this design.");
        }
        double longest = Row.column(rows, "n").filter(Double::isFinite).max().orElse(1);
        bars.draw(
                chart,
                "",
                !bySize
                        ? RowPanel.chance("Power")
                        : log
                                ? axis(subject, rows, "n")
                                : Axis.chance("Patients randomised").between(0, 1.03 * longest),
                Map.of());
    }

    private static void panels(
            Subject subject, Chart chart, List<Row> all, String x, String y, Function<Row, String> name) {
        List<Row> rows = all.stream().filter(row -> row.has(y)).toList();
        Row.grouped(rows.isEmpty() ? all : rows, "hypothesis")
                .forEach((hypothesis, own) -> Lines.draw(
                        chart,
                        chart.panel(hypothesis(hypothesis), axis(subject, rows, x), axis(subject, rows, y)),
                        Row.grouped(own, name),
                        x,
                        y));
    }

    /** The columns of a grid that can be drawn, the most telling first. */
    static List<String> gridColumns(Subject subject) {
        String of = subject.result().text("of");
        List<String> numeric = subject.rows().get(0).values().keySet().stream()
                .filter(column -> Row.column(subject.rows(), column).anyMatch(value -> !Double.isNaN(value)))
                .toList();
        return Stream.concat(
                        Stream.of(
                                of.equals("size")
                                                || (of.equals("comparison")
                                                        && compared(subject).bySize())
                                        ? "n"
                                        : "",
                                "probability",
                                "power"),
                        numeric.stream()
                                .filter(column ->
                                        !subject.result().texts("varied").contains(column)))
                .filter(numeric::contains)
                .distinct()
                .toList();
    }

    static void grid(Subject subject, Chart chart, String column) {
        chart.title("Sensitivity to the scenario");
        List<String> varied = subject.result().texts("varied");
        boolean compared = subject.result().text("of").equals("comparison");
        List<Row> rows = (compared && column.equals("n") ? compared(subject).ranked() : subject.rows())
                .stream().filter(row -> row.has(column)).toList();
        List<Function<Row, String>> parts = new ArrayList<>(List.of(
                compared
                        ? names(compared(subject))
                        : row -> column.equals("n") ? "" : subject.group(row.text("claim"))));
        Stream.of(
                        varied.stream()
                                .skip(subject.request().part("scenario").flag("vary_together") ? varied.size() : 1),
                        Stream.of("target_power"),
                        Stream.of("n", "events", "events_positive", "n_positive")
                                .filter(size -> subject.request().numbers(size).size() > 1))
                .flatMap(Function.identity())
                .forEach(other -> parts.add(row -> other.replace('_', ' ') + " " + row.text(other)));
        parts.removeIf(part -> rows.stream().map(part).distinct().count() < 2);
        panels(
                subject,
                chart,
                rows,
                varied.get(0),
                column,
                row -> parts.stream().map(part -> part.apply(row)).collect(Collectors.joining(", ")));
        if (subject.rows().stream().anyMatch(row -> !row.has(column))) {
            chart.note("Where a design cannot work, it has no point.");
        }
    }
}

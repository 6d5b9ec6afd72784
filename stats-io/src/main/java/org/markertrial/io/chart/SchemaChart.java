package org.markertrial.io.chart;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.io.tree.Row;

/** A tree from all the patients down to the cells, with the number expected in each box. */
final class SchemaChart {
    private static final double WIDEST_NAME = 11;
    private static final double BRANCH = 2;

    private final Subject subject;
    private final Chart chart;
    private final List<String> splits;
    private final double boxWidth;
    private final double rowHeight;
    private final Panel panel;
    private int leaves;

    private SchemaChart(Subject subject, Chart chart, List<Row> cells) {
        this.subject = subject;
        this.chart = chart;
        splits = Stream.of("arm", "marker", "treatment")
                .filter(split -> cells.stream()
                        .anyMatch(cell -> cell.has(split) && !cell.text(split).equals("unknown")))
                .toList();
        List<List<String>> names = splits.stream()
                .flatMap(split ->
                        cells.stream().map(cell -> Lettering.wrap(name(split, cell.text(split)), WIDEST_NAME)))
                .toList();
        boxWidth = 1
                + Math.max(
                        Lettering.width("Randomised"),
                        names.stream().mapToDouble(Lettering::widest).max().orElse(0));
        rowHeight = 0.9
                + Lettering.LINE
                        * (1 + names.stream().mapToInt(List::size).max().orElse(1));
        double width = (splits.size() + 1) * (boxWidth + BRANCH) - BRANCH;
        double height = cells.size() * rowHeight;
        panel = chart.panel(
                "",
                Axis.hidden(-0.1, width + 0.1),
                Axis.hidden(-height, 0),
                new Panel.Room(width, height, 0, 0, 0, 1.3));
    }

    static void draw(Subject subject, Chart chart) {
        boolean timed = subject.rows().stream().anyMatch(row -> row.has("events"));
        chart.title("Expected patients" + (Row.varies(subject.rows(), "n") ? " at the first size" : "")
                + (timed ? ", if accrual is completed" : ""));
        if (timed || subject.design().has("monitoring")) {
            chart.note("A trial that ends early has fewer.");
        }
        chart.note("Numbers are rounded so that each box is the sum of those that branch from it.");
        if (subject.result().has("selection")) {
            chart.note("They are averages over what the interim look may select.");
        }
        List<Row> cells = subject.result().table("cells");
        new SchemaChart(subject, chart, cells)
                .box(
                        cells,
                        0,
                        "Randomised",
                        Math.round(Row.column(cells, "patients").sum()));
    }

    private String name(String split, String value) {
        return split.equals("marker")
                ? subject.group(value)
                : Lettering.heading(value) + (split.equals("arm") ? " arm" : "");
    }

    /** Whole numbers with a given total: each is rounded down, and the largest remainders gain one (Hamilton's method). */
    static long[] apportion(double[] exact, long total) {
        long[] counts = Arrays.stream(exact)
                .mapToLong(value -> (long) Math.floor(value))
                .toArray();
        IntStream.range(0, exact.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> Math.floor(exact[i]) - exact[i]))
                .limit(Math.max(0, total - Arrays.stream(counts).sum()))
                .forEach(i -> counts[i]++);
        return counts;
    }

    /** Draws a box and all that branches from it. Returns its height. */
    private double box(List<Row> cells, int depth, String name, long patients) {
        double left = depth * (boxWidth + BRANCH);
        double y;
        if (depth == splits.size()) {
            y = -rowHeight * (leaves++ + 0.5);
        } else {
            String split = splits.get(depth);
            List<List<Row>> parts = List.copyOf(Row.grouped(cells, split).values());
            long[] counts = apportion(
                    parts.stream()
                            .mapToDouble(part -> Row.column(part, "patients").sum())
                            .toArray(),
                    patients);
            double[] heights = new double[parts.size()];
            for (int i = 0; i < heights.length; i++) {
                heights[i] = box(
                        parts.get(i), depth + 1, name(split, parts.get(i).get(0).text(split)), counts[i]);
            }
            y = (heights[0] + heights[heights.length - 1]) / 2;
            double fork = left + boxWidth + BRANCH / 2;
            for (double height : heights) {
                panel.draw(
                        Style.RULE,
                        new Point(left + boxWidth, y),
                        new Point(fork, y),
                        new Point(fork, height),
                        new Point(left + boxWidth + BRANCH, height));
            }
        }
        Style style = depth < splits.size()
                ? Style.area("", Style.GREY, 0.07)
                : Style.area("", chart.colour(name.equals("Treated") ? 0 : 1), 0.18);
        panel.draw(style, Point.rectangle(left, left + boxWidth, y - rowHeight / 2 + 0.25, y + rowHeight / 2 - 0.25));
        List<String> lines = Stream.concat(
                        Lettering.wrap(name, WIDEST_NAME).stream(), Stream.of(Long.toString(patients)))
                .toList();
        panel.write(new Point(left + boxWidth / 2, y), 0, lines, (label, line) -> label.bold(line == lines.size() - 1));
        return y;
    }
}

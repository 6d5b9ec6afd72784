package org.markertrial.io.chart;

import java.util.ArrayList;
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
        double widest = Lettering.width("Randomised");
        int lines = 1;
        for (String split : splits) {
            for (Row cell : cells) {
                List<String> name = Lettering.wrap(name(split, cell), WIDEST_NAME);
                widest = Math.max(widest, Lettering.widest(name));
                lines = Math.max(lines, name.size());
            }
        }
        boxWidth = 1 + widest;
        rowHeight = 0.9 + Lettering.LINE * (1 + lines);
        double width = (splits.size() + 1) * (boxWidth + BRANCH) - BRANCH;
        double height = cells.size() * rowHeight;
        Panel.Room room = new Panel.Room(width, height, 0, 0, 0, 1.3);
        panel = chart.panel("", Axis.hidden(-0.1, width + 0.1), Axis.hidden(-height, 0), room);
    }

    static void draw(Subject subject, Chart chart) {
        boolean timed = subject.rows().stream().anyMatch(row -> row.has("events"));
        chart.title("Expected patients" + (Row.varies(subject.rows(), "n") ? " at the first size" : "")
                + (timed ? ", if accrual is completed" : ""));
        if (timed || subject.design().has("monitoring")) {
            chart.note("A trial that ends early has fewer.");
        }
        chart.note("Numbers are rounded so that each box is the sum of those that branch from it.");
        if (subject.has("selection")) {
            chart.note("They are averages over what the interim look may select.");
        }
        List<Row> cells = subject.table("cells");
        new SchemaChart(subject, chart, cells).box(cells, 0, "Randomised", Math.round(patients(cells)));
    }

    private static double patients(List<Row> cells) {
        return Row.column(cells, "patients").sum();
    }

    private String name(String split, Row cell) {
        String value = cell.text(split);
        return switch (split) {
            case "marker" -> subject.group(value);
            case "treatment" -> subject.arm(value);
            default -> Lettering.heading(value) + " arm";
        };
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
            long[] counts =
                    apportion(parts.stream().mapToDouble(SchemaChart::patients).toArray(), patients);
            double[] heights = new double[parts.size()];
            for (int i = 0; i < heights.length; i++) {
                List<Row> part = parts.get(i);
                heights[i] = box(part, depth + 1, name(split, part.get(0)), counts[i]);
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
                : Style.area("", chart.colour(subject.place(cells.get(0).text("treatment"))), 0.18);
        panel.draw(style, Point.rectangle(left, left + boxWidth, y - rowHeight / 2 + 0.25, y + rowHeight / 2 - 0.25));
        List<String> lines = new ArrayList<>(Lettering.wrap(name, WIDEST_NAME));
        lines.add(Long.toString(patients));
        panel.write(new Point(left + boxWidth / 2, y), 0, 0.5, lines, line -> line == lines.size() - 1);
        return y;
    }
}

package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.chart.Style.Symbol;
import org.markertrial.io.tree.Row;

/** The power at each allocation, or each timing of a look, with the given and the best one marked. */
final class OptimumChart {
    private OptimumChart() {}

    private static Axis axis(String column) {
        return Axis.chance(
                switch (column) {
                    case "p_unguided" -> "Share in the unguided arm";
                    case "p_treated" -> "Share treated";
                    case "interim" -> "Stage 1's share of the patients";
                    default -> "Power";
                });
    }

    static void draw(Subject subject, Chart chart) {
        List<Row> rows = subject.rows();
        chart.title("Power with " + rows.get(rows.size() - 1).text("n") + " patients");
        List<Row> surface = subject.table("surface");
        List<String> free = Stream.of("p_unguided", "p_treated", "interim")
                .filter(surface.get(0)::has)
                .toList();
        String x = free.get(0);
        String y = free.size() == 1 ? "power" : free.get(1);
        DoubleStream nearPowers = DoubleStream.concat(Row.column(surface, y), Row.column(rows, y))
                .flatMap(power -> DoubleStream.of(power - 0.01, power + 0.01));
        Panel panel = chart.panel("", axis(x), x.equals("interim") ? Axis.linear("Power", nearPowers) : axis(y));
        if (free.size() == 1) {
            panel.draw(Style.line("", chart.colour(0)), Point.along(surface, x, y));
        } else {
            contours(chart, panel, surface, x, y);
        }
        for (int i = 0; i < rows.size(); i++) {
            Row row = rows.get(i);
            String name = Lettering.heading(row.text("allocation"))
                    + (row.has("power") ? ": power " + RowPanel.percent(row.number("power")) : "");
            Style given = Style.points(name, Style.INK, Symbol.BOX);
            panel.draw(i == 0 ? given : Style.points(name, chart.colour(1), Symbol.DIAMOND), Point.of(row, x, y));
        }
    }

    private static void contours(Chart chart, Panel panel, List<Row> surface, String x, String y) {
        chart.note("Each line joins the allocations that have the same power.");
        Style style = Style.line("", chart.colour(0)).thin();
        List<List<Row>> triangles = triangles(surface, x);
        List<Point> labelled = new ArrayList<>();
        for (double level : Axis.linear("", Row.column(surface, "power")).ticks()) {
            List<Point> crossed = new ArrayList<>();
            for (List<Row> triangle : triangles) {
                List<Point> ends = crossings(triangle, level, x, y);
                panel.draw(style, ends);
                crossed.addAll(ends);
            }
            labelled.forEach(other ->
                    crossed.removeIf(at -> Math.hypot(at.x() - other.x(), at.y() - other.y()) <= 0.1));
            if (!crossed.isEmpty()) {
                Point at = Collections.min(crossed, Comparator.comparingDouble(point -> Math.abs(point.y() - 0.6)));
                labelled.add(at);
                double align = at.x() > 0.85 ? 1 : 0;
                panel.write(new Panel.Label(at, 0, 0.6, Words.percent(level), align, false, style.colour()));
            }
        }
    }

    /** Each cell of the grid is two triangles, across which the power is taken as linear. */
    private static List<List<Row>> triangles(List<Row> surface, String x) {
        List<List<Row>> grid = List.copyOf(
                Row.grouped(surface, row -> Double.toString(row.number(x))).values());
        List<List<Row>> triangles = new ArrayList<>();
        for (int i = 1; i < grid.size(); i++) {
            List<Row> left = grid.get(i - 1);
            List<Row> right = grid.get(i);
            for (int j = 1; j < right.size(); j++) {
                triangles.add(List.of(left.get(j - 1), right.get(j), left.get(j)));
                triangles.add(List.of(left.get(j - 1), right.get(j), right.get(j - 1)));
            }
        }
        return triangles;
    }

    private static List<Point> crossings(List<Row> corners, double level, String x, String y) {
        List<Point> points = new ArrayList<>();
        for (int k = 0; k < corners.size(); k++) {
            Row from = corners.get(k);
            Row to = corners.get((k + 1) % corners.size());
            double before = from.number("power") - level;
            double after = to.number("power") - level;
            if ((before < 0) != (after < 0)) {
                points.add(Point.of(from, x, y).towards(Point.of(to, x, y), before / (before - after)));
            }
        }
        return points;
    }
}

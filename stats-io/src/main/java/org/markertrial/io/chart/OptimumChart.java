package org.markertrial.io.chart;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Row;

/** The power at each allocation, or each timing of a look, with the given and the best one marked. */
final class OptimumChart {
    private static final Map<String, String> SETTINGS = new TreeMap<>(Map.of(
                    "p_unguided",
                    "Share in the unguided arm",
                    "p_treated",
                    "Share treated",
                    "interim",
                    "Stage 1's share of the patients"))
            .descendingMap();

    private OptimumChart() {}

    static void draw(Subject subject, Chart chart) {
        chart.title(
                "Power with " + subject.rows().get(subject.rows().size() - 1).text("n") + " patients");
        List<Row> surface = subject.result().table("surface");
        List<String> free =
                SETTINGS.keySet().stream().filter(surface.get(0)::has).toList();
        String x = free.get(0);
        String y = free.size() == 1 ? "power" : free.get(1);
        Axis up = free.size() > 1
                ? Axis.chance(SETTINGS.getOrDefault(y, ""))
                : !x.equals("interim")
                        ? Axis.chance("Power")
                        : Axis.linear(
                                "Power",
                                DoubleStream.concat(Row.column(surface, y), Row.column(subject.rows(), y))
                                        .flatMap(power -> DoubleStream.of(power - 0.01, power + 0.01)));
        Panel panel = chart.panel("", Axis.chance(SETTINGS.getOrDefault(x, "")), up);
        if (free.size() == 1) {
            panel.draw(Style.line("", chart.colour(0), Style.Dash.SOLID), Lines.points(surface, x, y));
        } else {
            contours(chart, panel, surface, x, y);
        }
        for (int i = 0; i < subject.rows().size(); i++) {
            Row row = subject.rows().get(i);
            String name = Lettering.heading(row.text("allocation"))
                    + (row.has("power") ? ": power " + RowPanel.percent(row.number("power")) : "");
            panel.draw(
                    i == 0
                            ? Style.points(name, Style.INK, Style.Symbol.BOX)
                            : Style.points(name, chart.colour(1), Style.Symbol.DIAMOND),
                    Point.of(row, x, y));
        }
    }

    /** Each cell of the grid is two triangles, across which the power is taken as linear. */
    private static void contours(Chart chart, Panel panel, List<Row> surface, String x, String y) {
        chart.note("Each line joins the allocations that have the same power.");
        List<List<Row>> grid = List.copyOf(
                Row.grouped(surface, row -> Double.toString(row.number(x))).values());
        Style style = Style.line("", chart.colour(0), Style.Dash.SOLID).thin();
        List<Point> labelled = new ArrayList<>();
        for (double level : Axis.linear("", Row.column(surface, "power")).ticks()) {
            List<Point> crossed = new ArrayList<>();
            for (int i = 1; i < grid.size(); i++) {
                for (int j = 1; j < grid.get(i).size(); j++) {
                    for (Row third : List.of(grid.get(i - 1).get(j), grid.get(i).get(j - 1))) {
                        List<Point> ends = crossings(
                                List.of(grid.get(i - 1).get(j - 1), grid.get(i).get(j), third), level, x, y);
                        panel.draw(style, ends);
                        crossed.addAll(ends);
                    }
                }
            }
            crossed.stream()
                    .filter(point -> labelled.stream()
                            .allMatch(other -> Math.hypot(point.x() - other.x(), point.y() - other.y()) > 0.1))
                    .min(Comparator.comparingDouble(point -> Math.abs(point.y() - 0.6)))
                    .ifPresent(point -> {
                        labelled.add(point);
                        panel.write(Panel.Label.of(point.x(), point.y(), Words.percent(level))
                                .moved(0, 0.6)
                                .aligned(point.x() > 0.85 ? 1 : 0)
                                .in(style.colour()));
                    });
        }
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

package org.markertrial.io.chart;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.markertrial.io.tree.Row;

/** Kaplan-Meier curves: a panel for each marker group, with censoring marks and the numbers at risk. */
final class SurvivalChart {
    private static final Set<String> FIRST_ARMS = Set.of("treated", "guided");
    private static final int PERHAPS_THINNED = 500;
    private static final Map<String, Double> YEAR = Map.of("month", 12.0, "week", 52.0);
    private static final double LEAST_WIDTH = 16;

    /** The ems that the axis takes, above the numbers at risk. */
    private static final double AXIS = 3.2;

    private SurvivalChart() {}

    static void draw(Subject subject, Chart chart) {
        chart.title("Kaplan-Meier curves");
        // Marker groups are of little use where they are not what is compared, and may have one treatment each.
        boolean coarse = subject.result().has("coarse_curves");
        List<Row> points = subject.result()
                .table(
                        coarse
                                ? "coarse_curves"
                                : subject.result().has("strategy_curves") ? "strategy_curves" : "curves");
        Map<String, List<Row>> groups = Row.grouped(points, "marker");
        groups.forEach((marker, own) -> {
            String endpoint = subject.endpoints().stream()
                    .filter(name -> subject.endpoints().size() > 1 && marker.startsWith(name + ": "))
                    .findFirst()
                    .orElse("");
            List<Row> alike = points.stream()
                    .filter(point -> endpoint.isEmpty() || point.text("marker").startsWith(endpoint + ": "))
                    .toList();
            Axis time = Axis.linear(
                            timeLabel(subject), DoubleStream.concat(DoubleStream.of(0), Row.column(alike, "time")))
                    .inUnitsOf(YEAR.getOrDefault(subject.result().text("time_unit"), 0.0));
            Map<String, List<Row>> arms = Row.grouped(own, "treatment");
            List<Row> followed = coarse
                    ? arms.values().stream().map(curve -> curve.get(0)).toList()
                    : subject.result().table("follow_up").stream()
                            .filter(row -> row.text("marker").equals(marker))
                            .toList();
            int lines = followed.stream()
                    .mapToInt(row -> 1 + atRiskHeading(subject, row).size())
                    .sum();
            Panel panel = chart.panel(
                    groups.size() == 1 && marker.equals("unknown") && !subject.isGraph() ? "" : subject.group(marker),
                    time,
                    Axis.chance("Share without the event"),
                    new Panel.Room(LEAST_WIDTH, 9, 0, 0, lines == 0 ? 0 : lines * Lettering.LINE + 0.6, 2.6));
            arms.forEach((arm, curve) -> {
                if (coarse) {
                    joined(subject, chart, panel, arm, curve);
                } else {
                    curve(subject, chart, panel, arm, curve, Row.find(followed, "treatment", arm));
                }
            });
            atRisk(
                    subject,
                    chart,
                    panel,
                    followed,
                    row -> coarse
                            ? labelled(arms.getOrDefault(row.text("treatment"), List.of()))
                            : atTicks(panel, row));
        });
    }

    private static int index(String arm) {
        return FIRST_ARMS.contains(arm) ? 0 : 1;
    }

    private static String timeLabel(Subject subject) {
        String column = subject.request().part("columns").text("time");
        return "Time"
                + (!subject.unit().isEmpty() || column.isEmpty() || column.equalsIgnoreCase("time")
                        ? subject.unit()
                        : " (" + column + ")");
    }

    private static Style line(Subject subject, Chart chart, String arm) {
        return Style.line(
                subject.arm(arm), chart.colour(index(arm)), index(arm) == 0 ? Style.Dash.SOLID : Style.Dash.DASHED);
    }

    private static void joined(Subject subject, Chart chart, Panel panel, String arm, List<Row> rows) {
        panel.draw(
                line(subject, chart, arm).with(index(arm) == 0 ? Style.Symbol.CIRCLE : Style.Symbol.TRIANGLE),
                Lines.points(rows, "time", "survival"));
        chart.note(
                "So that no patient's own time is shown, each curve is joined between its heights just before round times, and may end before its follow-up does. A report that stores the rows has every step.");
    }

    private static void curve(
            Subject subject, Chart chart, Panel panel, String arm, List<Row> rows, Optional<Row> followed) {
        int index = index(arm);
        List<Point> curve = Stream.concat(
                        Stream.of(new Point(0, 1)), rows.stream().map(row -> Point.of(row, "time", "survival")))
                .toList();
        panel.draw(line(subject, chart, arm), Lines.steps(curve, false));
        TreeMap<Double, Double> heights = new TreeMap<>();
        curve.forEach(point -> heights.put(point.x(), point.y()));
        List<Double> censored = followed.map(row -> row.numbers("censored")).orElse(List.of());
        panel.draw(
                Style.points("", chart.colour(index), Style.Symbol.TICK),
                censored.stream()
                        .map(time -> new Point(time, heights.floorEntry(time).getValue()))
                        .toList());
        if (!censored.isEmpty()) {
            chart.note("Ticks mark the times at which patients were censored.");
        }
        if (Math.max(rows.size(), censored.size()) > PERHAPS_THINNED) {
            chart.note("A curve with over 1,000 steps or ticks shows only some of them.");
        }
    }

    private static List<String> atRiskHeading(Subject subject, Row followed) {
        return Lettering.wrap("At risk: " + subject.arm(followed.text("treatment")), LEAST_WIDTH);
    }

    private static List<Point> labelled(List<Row> curve) {
        return Lines.points(
                curve.stream().filter(point -> point.flag("labelled")).toList(), "time", "at_risk");
    }

    /** The number at each tick at which the result gives one. Nobody is at risk after the last round time. */
    private static List<Point> atTicks(Panel panel, Row followed) {
        List<Double> times = followed.numbers("times");
        List<Double> counts = followed.numbers("at_risk");
        double past =
                times.size() > 1 ? times.get(times.size() - 1) + times.get(1) * (1 - 1e-9) : Double.POSITIVE_INFINITY;
        return panel.x().ticks().stream()
                .filter(tick -> times.contains(tick) || tick >= past)
                .map(tick -> new Point(tick, tick >= past ? 0 : counts.get(times.indexOf(tick))))
                .toList();
    }

    private static void atRisk(
            Subject subject, Chart chart, Panel panel, List<Row> followed, Function<Row, List<Point>> numbers) {
        double down = AXIS;
        for (Row row : followed) {
            String colour = chart.colour(index(row.text("treatment")));
            for (String line : atRiskHeading(subject, row)) {
                down += Lettering.LINE;
                panel.write(Panel.Label.of(panel.x().from(), panel.y().from(), line)
                        .moved(0, 0.5 - down)
                        .aligned(0)
                        .in(colour));
            }
            down += Lettering.LINE;
            for (Point number : numbers.apply(row)) {
                panel.write(Panel.Label.of(number.x(), panel.y().from(), RowPanel.whole(number.y()))
                        .moved(0, 0.5 - down));
            }
        }
    }
}

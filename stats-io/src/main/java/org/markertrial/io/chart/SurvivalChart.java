package org.markertrial.io.chart;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
        List<Row> points =
                subject.result().table(subject.result().has("strategy_curves") ? "strategy_curves" : "curves");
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
            List<Row> followed = subject.result().table("follow_up").stream()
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
            Row.grouped(own, "treatment")
                    .forEach((arm, curve) ->
                            curve(subject, chart, panel, arm, curve, Row.find(followed, "treatment", arm)));
            atRisk(subject, chart, panel, followed);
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

    private static void curve(
            Subject subject, Chart chart, Panel panel, String arm, List<Row> rows, Optional<Row> followed) {
        int index = index(arm);
        List<Point> curve = Stream.concat(
                        Stream.of(new Point(0, 1)), rows.stream().map(row -> Point.of(row, "time", "survival")))
                .toList();
        panel.draw(
                Style.line(subject.arm(arm), chart.colour(index), index == 0 ? Style.Dash.SOLID : Style.Dash.DASHED),
                Lines.steps(curve, false));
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

    /** A number stands under each tick at which the result gives one. Nobody is at risk after the last round time. */
    private static void atRisk(Subject subject, Chart chart, Panel panel, List<Row> followed) {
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
            List<Double> times = row.numbers("times");
            List<Double> counts = row.numbers("at_risk");
            double last = times.get(times.size() - 1);
            for (double tick : panel.x().ticks()) {
                int index = times.indexOf(tick);
                boolean past = times.size() > 1 && tick >= last + times.get(1) * (1 - 1e-9);
                panel.write(Panel.Label.of(
                                tick,
                                panel.y().from(),
                                index >= 0 ? RowPanel.whole(counts.get(index)) : past ? "0" : "")
                        .moved(0, 0.5 - down));
            }
        }
    }
}

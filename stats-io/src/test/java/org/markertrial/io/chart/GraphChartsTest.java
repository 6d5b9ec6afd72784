package org.markertrial.io.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Requests;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.tree.Yaml;

/** The figures of graphs with many hypotheses, several arms, margins, and looks that lack a boundary. */
class GraphChartsTest {
    private static final String DESIGN = """
        {type: graph, arms: {chemo: 1, mono: 1, combo: 2}, alphas: [0.02, 0.005], transitions: holm,
         hypotheses: {top: {endpoint: os, bands: [high], arm: mono}, ni: {endpoint: os, arm: combo, margin: 1.2}}""";

    private static Charts run(String plan) {
        return new Charts(new Requests(Engine.load()).run(Yaml.read(plan, "The plan"), null, Execution.standard()));
    }

    private static Charts power() {
        return run("{operation: power, method: moments, n: 400, design: " + DESIGN + """
            , monitoring: {looks: [{time: 12}, {time: 30}], efficacy_at: 2, inefficacy: -0.5}},
             scenario: {type: bands, share: {low: 0.25, high: 0.75}, accrual_rate: 40,
                        endpoints: {os: {type: survival, hazard_ratio: 0.7, control_median: 10}}}}""");
    }

    private static List<String> texts(Panel panel) {
        return panel.labels().stream().map(Panel.Label::text).toList();
    }

    private static List<Point> points(Panel panel, String series, Panel.Kind kind) {
        return panel.marks().stream()
                .filter(mark -> mark.kind() == kind && mark.style().label().equals(series))
                .flatMap(mark -> mark.points().stream())
                .toList();
    }

    /** Hypotheses "h0", "h1" and so on, on four endpoints in turn. */
    private static Chart diagram(List<List<Double>> transitions) {
        int count = transitions.size();
        Map<String, Object> design = Trees.pairs(
                "alpha",
                0.025,
                "hypotheses",
                IntStream.range(0, count)
                        .mapToObj(i -> Trees.pairs("name", "h" + i, "endpoint", "e" + i % (count % 2 + 4)))
                        .toList(),
                "weights",
                Collections.nCopies(count, 1.0 / count),
                "transitions",
                transitions);
        return new Charts(new Document(Map.of(), Trees.pairs("design", design), Map.of())).draw("graph", Map.of());
    }

    private static boolean inside(Point point, List<Point> box, double margin) {
        return point.x() > box.get(0).x() - margin
                && point.x() < box.get(2).x() + margin
                && point.y() > box.get(0).y() - margin
                && point.y() < box.get(2).y() + margin;
    }

    @ParameterizedTest
    @ValueSource(ints = {7, 14, 23, 24})
    void eachArrowOfALargeGraphJoinsItsOwnBoxesWithItsShareAndCrossesNone(int count) {
        Random random = new Random(count);
        List<List<Double>> transitions = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int from = 0; from < count; from++) {
            List<Double> row = new ArrayList<>(Collections.nCopies(count, 0.0));
            row.set((from + 4) % count, 0.75);
            row.set((from + 1 + random.nextInt(count - 1)) % count, 0.25);
            transitions.add(row);
            for (int to = 0; to < count; to++) {
                if (row.get(to) > 0) {
                    expected.add("h" + from + " " + row.get(to) + " h" + to);
                }
            }
        }
        Chart chart = diagram(transitions);
        Panel panel = chart.panels().get(0);
        List<List<Point>> boxes = panel.marks().stream()
                .filter(mark -> mark.kind() == Panel.Kind.AREA && mark.points().size() == 4)
                .map(Panel.Mark::points)
                .toList();
        Function<Predicate<Point>, String> written = where -> panel.labels().stream()
                .filter(label -> where.test(label.at()))
                .findFirst()
                .orElseThrow()
                .text();
        Function<Point, String> touched = end ->
                written.apply(at -> boxes.stream().anyMatch(box -> inside(end, box, 1e-9) && inside(at, box, -0.1)));
        List<String> drawn = new ArrayList<>();
        for (Panel.Mark mark : panel.marks()) {
            if (mark.kind() == Panel.Kind.LINE) {
                List<Point> line = mark.points();
                Point tip = line.get(line.size() - 1);
                drawn.add(touched.apply(line.get(0)) + " " + written.apply(tip::equals) + " " + touched.apply(tip));
                assertThat(IntStream.range(0, 50 * (line.size() - 1))
                                .mapToObj(i -> line.get(i / 50).towards(line.get(i / 50 + 1), i % 50 / 50.0)))
                        .noneMatch(point -> boxes.stream().anyMatch(box -> inside(point, box, -1e-9)));
            }
        }
        assertThat(drawn).containsExactlyInAnyOrderElementsOf(expected);
        // Even with arrows at random, its text is 4 points high in a column of 3.5 by 5 inches.
        assertThat(72 * 3.5 / PageLayout.of(chart, 25, 25 * 5 / 3.5).width()).isGreaterThan(4);
    }

    @Test
    void arrowsBetweenEveryPairOfManyHypothesesAreSaidInWords() {
        Chart chart = diagram(IntStream.range(0, 11)
                .mapToObj(from -> IntStream.range(0, 11)
                        .mapToObj(to -> to == from ? 0 : 0.1)
                        .toList())
                .toList());
        assertThat(chart.caption()).contains("each hypothesis passes 0.1 to every other");
        assertThat(chart.panels().get(0).marks()).hasSize(11);
    }

    @Test
    void aPlansFiguresNameItsArmsItsMarginsAndItsAlphas() {
        Charts charts = power();
        Function<String, List<String>> texts =
                type -> texts(charts.draw(type, Map.of()).panels().get(0));
        assertThat(texts.apply("graph"))
                .containsSequence("top", "os for mono: high", "alpha 0.02")
                .containsSequence("margin 1.2", "alpha 0.005");
        assertThat(texts.apply("schema")).containsSequence("mono", "75", "combo", "150", "chemo", "75", "high", "300");
        assertThat(texts.apply("bands")).contains("high (os for mono)", "high (os for combo)");
    }

    @Test
    void aTableOfBoundariesIsDrawnAtTheLeastAndTheGreatestAlpha() {
        Panel panel = run("{operation: boundaries, design: " + DESIGN
                        + ", timed_by: top, monitoring: {looks: 0.5, efficacy_at: 2, inefficacy: -0.5}}}")
                .draw("boundaries", Map.of())
                .panels()
                .get(0);
        assertThat(panel.title()).isEqualTo("top, alpha 0.02 to 0.025");
        assertThat(points(panel, "Inefficacy boundary", Panel.Kind.POINTS)).containsExactly(new Point(0.5, -0.5));
        assertThat(points(panel, "Highest efficacy boundary", Panel.Kind.POINTS)
                        .get(0)
                        .y())
                .isCloseTo(2.053749, within(1e-4));
        assertThat(points(panel, "Efficacy boundary", Panel.Kind.POINTS).get(0).y())
                .isCloseTo(1.959964, within(1e-4));
    }

    @Test
    void aLookThatMayNotClaimKeepsItsInefficacyBoundary() {
        List<Panel> panels = power().draw("boundaries", Map.of()).panels();
        assertThat(panels).extracting(Panel::title).containsExactly("top, alpha 0.02", "ni, alpha 0.005");
        assertThat(points(panels.get(0), "Inefficacy boundary", Panel.Kind.POINTS))
                .extracting(Point::y)
                .containsExactly(-0.5);
        // One look that may claim spends all of 0.02, and qnorm(0.98) is 2.053749.
        assertThat(points(panels.get(0), "Efficacy boundary", Panel.Kind.POINTS))
                .singleElement()
                .satisfies(point -> assertThat(point.y()).isCloseTo(2.053749, within(1e-4)));
    }
}

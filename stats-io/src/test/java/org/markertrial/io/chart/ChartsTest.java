package org.markertrial.io.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.StringReader;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Requests;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.tree.Yaml;
import org.xml.sax.InputSource;

/** The data behind the figures, from the committed records. The R package's tests hold them against survival and rpact. */
class ChartsTest {
    private static final Path RECORDS = Path.of("..", "examples", "records");

    private static Document record(String name) {
        return Document.of(AuditRecord.read(RECORDS.resolve(name)).tree());
    }

    private static Document run(String plan) {
        return new Requests(Engine.load()).run(Yaml.read(plan, "The plan"), null, Execution.standard());
    }

    private static List<String> texts(Panel panel) {
        return panel.labels().stream().map(Panel.Label::text).toList();
    }

    private static List<List<Point>> marks(Panel panel, Panel.Kind kind) {
        return panel.marks().stream()
                .filter(mark -> mark.kind() == kind)
                .map(Panel.Mark::points)
                .toList();
    }

    private static List<Double> barLengths(Panel panel) {
        return marks(panel, Panel.Kind.AREA).stream()
                .map(bar -> bar.stream().mapToDouble(Point::x).max().orElseThrow())
                .toList();
    }

    private static List<Double> column(Document document, String table, String name) {
        return Trees.rows(document.result().get(table)).stream()
                .map(row -> Fields.toNumber(name, row.get(name)))
                .toList();
    }

    /** Those of every release. */
    @ParameterizedTest
    @MethodSource("org.markertrial.io.AuditTest#records")
    void everyFigureOfEveryRecordIsWellFormedAndStaysOnItsPage(String name) throws Exception {
        Charts charts = new Charts(record(name));
        assertThat(charts.types().isEmpty()).isEqualTo(name.contains("generate") || name.contains("next-allocation"));
        for (String type : charts.types()) {
            Chart chart = charts.draw(type, Map.of());
            assertThat(chart.panels())
                    .isNotEmpty()
                    .allMatch(panel -> !panel.marks().isEmpty());
            String svg = Svg.of(chart);
            assertThat(svg).doesNotContain("NaN", "Infinity");
            DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new InputSource(new StringReader(svg)));
            for (double width : new double[] {12, 45}) {
                Drawing page = PageLayout.of(chart, width, 0.7 * width);
                assertThat(page.height() / page.width()).isCloseTo(0.7, within(1e-9));
                assertThat(page.texts()).as(type).allSatisfy(text -> {
                    double length = text.upright() ? 0 : text.size() * Lettering.width(text.text());
                    assertThat(text.x() - text.align() * length).isGreaterThan(-0.3);
                    assertThat(text.x() + (1 - text.align()) * length).isLessThan(page.width() + 0.3);
                    assertThat(text.y()).isBetween(0.0, page.height());
                });
            }
        }
    }

    /** 201 patients are 116.58 positives, of whom 58.29 are in each arm, and 84.42 negatives. */
    @Test
    void aSchemasCountsAddUp() {
        Document power = run(
                "{operation: power, method: formula, n: 201, design: stratified, scenario: {type: binary, prevalence: 0.58, control: 0.3, treated: {positive: 0.6, negative: 0.3}}}");
        assertThat(texts(new Charts(power).draw("schema", Map.of()).panels().get(0)))
                .containsExactly(
                        "Treated",
                        "59",
                        "Control",
                        "58",
                        "Marker-positive",
                        "117",
                        "Treated",
                        "42",
                        "Control",
                        "42",
                        "Marker-negative",
                        "84",
                        "Randomised",
                        "201");
        Random random = new Random(1);
        for (int trial = 0; trial < 1000; trial++) {
            double[] exact = random.doubles(1 + random.nextInt(6), 0, 3).toArray();
            double sum = Arrays.stream(exact).sum();
            long total = (long) (random.nextBoolean() ? Math.floor(sum) : Math.ceil(sum));
            long[] counts = SchemaChart.apportion(exact, total);
            assertThat(Arrays.stream(counts).sum()).isEqualTo(total);
            assertThat(IntStream.range(0, exact.length)).allMatch(i -> Math.abs(counts[i] - exact[i]) < 1);
        }
    }

    @Test
    void noBarOfAComparisonIsCutShort() {
        Document comparison = run("""
            {operation: compare, method: formula, trials: 0, designs: [stratified, strategy, {type: strategy, p_unguided: 0.05}],
             scenario: {type: binary, prevalence: 0.4, control: 0.3, treated: {positive: 0.6, negative: 0.3}}}""");
        List<Double> sizes = column(comparison, "rows", "n");
        assertThat(sizes.get(2)).isGreaterThan(5 * sizes.get(1));
        Panel panel = new Charts(comparison).draw(null, Map.of()).panels().get(0);
        assertThat(barLengths(panel)).isEqualTo(sizes);
        assertThat(panel.x().to()).isGreaterThan(sizes.get(2));
    }

    @Test
    void aGridKeepsHypothesesApart() {
        Document grid = run("""
            {operation: compare, method: formula, trials: 0, designs: [stratified, strategy, enrichment, mast],
             scenario: {type: normal, prevalence: 0.4, effect: {positive: 0.5, negative: 0}, vary: {prevalence: [0.25, 0.5]}}}""");
        List<Panel> panels = new Charts(grid).draw("n", Map.of()).panels();
        assertThat(panels)
                .extracting(panel -> panel.marks().stream()
                        .map(mark -> mark.style().label())
                        .distinct()
                        .toList())
                .containsExactly(List.of("stratified", "randomized"), List.of("enrichment", "mast"));
        // 4 (1.96 + 0.8416)² / 0.5² is 125.6, whatever the prevalence.
        assertThat(marks(panels.get(1), Panel.Kind.LINE).get(0))
                .containsExactly(new Point(0.25, 126), new Point(0.5, 126));
    }

    @Test
    void barsAndCurvesAreTheResultsOwnFigures() {
        Document adaptive = record("adaptive-simulate.json");
        assertThat(barLengths(new Charts(adaptive)
                        .draw("selection", Map.of())
                        .panels()
                        .get(0)))
                .isEqualTo(column(adaptive, "selection", "probability"));
        Document graph = record("graph-power.json");
        assertThat(barLengths(new Charts(graph).draw("bands", Map.of()).panels().get(0)))
                .isEqualTo(column(graph, "bands", "probability"));
        Document threshold = record("threshold-b-analyze.json");
        assertThat(
                        marks(
                                        new Charts(threshold)
                                                .draw("benefit", Map.of())
                                                .panels()
                                                .get(0),
                                        Panel.Kind.LINE)
                                .get(0)
                                .stream()
                                .map(Point::y)
                                .distinct())
                .containsExactlyInAnyOrderElementsOf(Set.copyOf(column(threshold, "benefit", "probability")));
        assertThat(
                        marks(
                                        new Charts(threshold)
                                                .draw("profile", Map.of())
                                                .panels()
                                                .get(0),
                                        Panel.Kind.LINE)
                                .get(0)
                                .stream()
                                .map(Point::y))
                .isSubsetOf(column(threshold, "profile", "statistic"));
    }

    @Test
    void aContourJoinsAllocationsOfOnePower() {
        List<Map<String, Object>> plane = IntStream.range(0, 25)
                .mapToObj(i -> Trees.pairs(
                        "p_unguided",
                        Math.floor(i / 5.0) / 4,
                        "p_treated",
                        i % 5 / 4.0,
                        "power",
                        0.013 + 0.1 * Math.floor(i / 5.0) + 0.05 * (i % 5)))
                .toList();
        Document optimum = new Document(
                Map.of(),
                Trees.pairs("kind", "optimum", "surface", plane, "rows", List.of(Trees.pairs("n", 100L))),
                Map.of());
        Panel panel = new Charts(optimum).draw(null, Map.of()).panels().get(0);
        ToDoubleFunction<Point> power = point -> 0.013 + 0.4 * point.x() + 0.2 * point.y();
        assertThat(marks(panel, Panel.Kind.LINE).stream().flatMap(List::stream))
                .isNotEmpty()
                .allMatch(point -> Math.abs(Math.IEEEremainder(power.applyAsDouble(point), 0.1)) < 1e-9);
        assertThat(panel.labels())
                .isNotEmpty()
                .allMatch(label -> label.text().equals(Math.round(100 * power.applyAsDouble(label.at())) + "%"));
    }

    @Test
    void aGraphShowsItsAlphasItsArrowsAndWhatFell() {
        Document analysis = run("""
            {operation: analyze_summary, results: [{hypothesis: a, p_value: 0.001}, {hypothesis: b, p_value: 0.3}, {hypothesis: c, p_value: 0.4}],
             design: {type: graph, hypotheses: {a: {endpoint: os, bands: [high]}, b: {endpoint: os}, c: {endpoint: pfs}},
                      weights: [0.8, 0, 0.2], transitions: [[0, 0.75, 0.25], [0, 0, 1], [0, 0, 0]]}}""");
        Panel panel = new Charts(analysis).draw("graph", Map.of()).panels().get(0);
        assertThat(texts(panel))
                .containsExactly(
                        "a",
                        "os: high",
                        "alpha 0.02",
                        "rejected at analysis 1",
                        "b",
                        "os: all patients",
                        "alpha 0",
                        "c",
                        "pfs: all patients",
                        "alpha 0.005",
                        "0.75",
                        "0.25",
                        "1");
        assertThat(panel.marks().stream().map(mark -> mark.style().label()).filter(label -> !label.isEmpty()))
                .containsExactly("Rejected", "Not rejected", "Not rejected");
        List<Point> nodes =
                Stream.of(0, 4, 7).map(index -> panel.labels().get(index).at()).toList();
        Function<Point, Integer> nearest = point -> IntStream.range(0, 3)
                .boxed()
                .min(Comparator.comparingDouble(i ->
                        Math.hypot(nodes.get(i).x() - point.x(), nodes.get(i).y() - point.y())))
                .orElseThrow();
        assertThat(marks(panel, Panel.Kind.AREA).stream()
                        .filter(area -> area.size() == 3)
                        .map(head -> nearest.apply(head.get(0))))
                .containsExactly(1, 2, 2);
    }

    @Test
    void aLongTailDoesNotSqueezeAMarkersAxis() {
        double[] values = IntStream.rangeClosed(0, 100)
                .mapToDouble(i -> Math.expm1(0.08 * i))
                .toArray();
        Axis axis = Axis.unsqueezed("pgr", Arrays.stream(values));
        assertThat(axis.share(values[50])).isBetween(0.3, 0.7);
        assertThat(axis.ticks()).containsExactly(0.0, 10.0, 100.0, 1000.0);
        assertThat(Axis.unsqueezed("age", DoubleStream.of(30, 50, 60, 90)).scale())
                .isEqualTo(Axis.Scale.LINEAR);
        assertThat(Axis.linear("", DoubleStream.of(0, 60)).inUnitsOf(12).ticks())
                .containsExactly(0.0, 12.0, 24.0, 36.0, 48.0, 60.0);
    }

    @Test
    void limitsCutLinesAndAreasAtTheAxes() {
        Panel panel = new Chart(Map.of("xlim", List.of(0.0, 4.0), "ylim", List.of(0.0, 1.0)))
                .panel("", Axis.chance(""), Axis.chance(""));
        panel.draw(Style.RULE, new Point(0, 0), new Point(2, 2), new Point(4, 0));
        panel.draw(Style.area("", Style.GREY, 1), Point.rectangle(2, 6, 0.5, 1.5));
        assertThat(marks(panel, Panel.Kind.LINE))
                .containsExactly(List.of(new Point(0, 0), new Point(1, 1)), List.of(new Point(3, 1), new Point(4, 0)));
        assertThat(marks(panel, Panel.Kind.AREA).get(0))
                .containsExactlyInAnyOrderElementsOf(Point.rectangle(2, 4, 0.5, 1));
    }

    @Test
    void optionsAreHonouredOrRefused() {
        Charts charts = new Charts(record("mast-analyze.json"));
        Chart chart = charts.draw(
                "forest", Map.of("main", "Mine", "xlab", "Ratio", "col", "#123456", "ylim", List.of(0.0, 1.0)));
        assertThat(Svg.of(chart)).contains(">Mine<", ">Ratio<", "#123456").doesNotContain("#0072B2");
        assertThat(chart.unused()).containsExactly("ylim");
        assertThatThrownBy(() -> charts.draw("forest", Map.of("xlim", List.of(0.0, 2.0))))
                .hasMessageContaining("log scale");
        assertThatThrownBy(() -> charts.draw("forest", Map.of("xlim", List.of(2.0, 1.0))))
                .hasMessageContaining("the lower first");
        assertThatThrownBy(() -> charts.draw("forest", Map.of("col", "\"><script>")))
                .hasMessageContaining("must look like");
        assertThatThrownBy(() -> charts.draw("pie", Map.of())).hasMessageContaining("`type` must be \"forest\"");
    }
}

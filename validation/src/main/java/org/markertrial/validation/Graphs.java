package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;

/** The worked examples of graphs with interim looks, recomputed as analyses of their published results. */
final class Graphs {
    private static final String MAURER = "maurer2013-text";
    private static final String ANDERSON = "anderson2022-text";

    private Graphs() {}

    /** {@code planned} gives each hypothesis's final events, by its place. */
    private static Analysis analyze(
            Bench bench, GraphDesign design, IntToDoubleFunction planned, GraphSummary results) {
        Map<String, Double> last = IntStream.range(0, design.hypotheses().size())
                .boxed()
                .collect(Collectors.toMap(each -> "H" + (each + 1), planned::applyAsDouble));
        return bench.engine()
                .analyze(
                        design, results, AnalysisOptions.defaults().withLook(InterimLook.AS_PLANNED.withPlanned(last)));
    }

    /** Each hypothesis's events and p-values at two looks. */
    private static List<GraphSummary.Result> results(double[][] events, double[][] p) {
        return IntStream.range(0, p.length)
                .boxed()
                .flatMap(each -> Stream.of(0, 1)
                        .map(look ->
                                GraphSummary.Result.of("H" + (each + 1), look + 1, events[each][look], p[each][look])))
                .toList();
    }

    /** Maurer and Bretz (2013), section 4: two doses and two endpoints, stopped at the second of three looks. */
    static List<Figure> maurer(Bench bench) {
        GraphDesign design = GraphDesign.of(
                        Stream.of("H1", "H2", "H3", "H4")
                                .map(name -> GraphDesign.Hypothesis.of(name, name))
                                .toList(),
                        List.of(0.5, 0.5, 0.0, 0.0),
                        List.of(
                                List.of(0.0, 0.5, 0.5, 0.0),
                                List.of(0.5, 0.0, 0.0, 0.5),
                                List.of(0.0, 1.0, 0.0, 0.0),
                                List.of(1.0, 0.0, 0.0, 0.0)))
                .withMonitoring(Monitoring.at(1 / 3.0, 2 / 3.0));
        double[] thirds = {1, 2};
        Analysis analysis = analyze(
                bench,
                design,
                each -> 3,
                GraphSummary.of(results(
                        new double[][] {thirds, thirds, thirds, thirds},
                        new double[][] {{0.0062, 0.0002}, {0.017, 0.0035}, {0.009, 0.002}, {0.13, 0.06}})));
        List<Figure> figures = new ArrayList<>();
        String[][] path = {
            {"H1", "1", "0.50", "0.00002"},
            {"H2", "1", "0.50", "0.00002"},
            {"H1", "2", "0.50", "0.0022"},
            {"H2", "2", "0.75", "0.004"},
            {"H3", "2", "0.50", "0.0022"},
            {"H4", "2", "1.00", "0.006"}
        };
        for (String[] printed : path) {
            Analysis.Step step = analysis.path().stream()
                    .filter(each -> printed[0].equals(each.test())
                            && Objects.requireNonNull(each.graph()).look() == Integer.parseInt(printed[1]))
                    .findFirst()
                    .orElseThrow();
            String name = printed[0] + "_look_" + printed[1];
            figures.add(Figure.text(
                    MAURER,
                    "weight_" + name,
                    "the weight held when tested",
                    printed[2],
                    Objects.requireNonNull(step.graph()).weight()));
            figures.add(
                    Figure.text(MAURER, "level_" + name, "the nominal level at that weight", printed[3], step.level()));
        }
        String[][] repeated = {{"0.1141", "0.0024"}, {"0.1683", "0.0172"}, {"0.1316", "0.0117"}, {"0.382", "0.1285"}};
        for (GraphAnalysis.Look look : analysis.details(GraphAnalysis.class).looks()) {
            figures.add(Figure.text(
                    MAURER,
                    "repeated_p_" + look.claim() + "_look_" + look.look(),
                    "the repeated p-value",
                    repeated[
                            design.hypotheses().stream()
                                    .map(GraphDesign.Hypothesis::name)
                                    .toList()
                                    .indexOf(look.claim())][
                            look.look() - 1],
                    Objects.requireNonNull(look.repeatedP())));
        }
        figures.add(Figure.text(MAURER, "rejected", "the hypotheses rejected at the second look", "3.0", (double)
                analysis.rows().stream().filter(Analysis.Row::rejected).count()));
        return figures;
    }

    /** Anderson, Guo, Zhao and Sun (2022), tables A3, A4, A6 and A7. */
    static List<Figure> anderson(Bench bench) {
        List<Analysis> examples = List.of(overlapping(bench), commonControl(bench));
        List<Figure> figures = new ArrayList<>();
        for (PrintedTable.Row row : PrintedTable.load("anderson2022-bounds").rows()) {
            GraphAnalysis.Intersection ours = Objects.requireNonNull(
                            examples.get((int) row.get("example") - 1).details(GraphAnalysis.class))
                    .intersections()
                    .stream()
                    .filter(each -> each.intersection().equals(row.text("intersection"))
                            && each.claim().equals(row.text("hypothesis"))
                            && each.look() == row.get("look"))
                    .findFirst()
                    .orElseThrow();
            List<String> columns = List.of("p_bonferroni", "p_parametric", "z_bonferroni", "z_parametric");
            double[] values = {ours.bonferroniP(), ours.pValue(), ours.bonferroniZ(), ours.z()};
            IntStream.range(0, values.length)
                    .forEach(i -> figures.add(new Figure(
                            ANDERSON,
                            row.number(),
                            columns.get(i),
                            row.setting(4),
                            row.text(columns.get(i)),
                            Figure.Value.exact(values[i]))));
        }
        return figures;
    }

    /** The boundaries do not depend on the p-values, which are those of Zhao and others (2025). */
    private static Analysis parametric(
            Bench bench, GraphDesign design, double[][] events, List<GraphSummary.Shared> shared) {
        return analyze(
                bench,
                design.withTest(GraphDesign.Test.PARAMETRIC),
                each -> events[each][1],
                GraphSummary.of(results(events, new double[][] {{0.02, 0.015}, {0.01, 0.012}, {0.012, 0.010}}))
                        .withShared(shared));
    }

    /** Two markers' populations that overlap, within all patients. */
    private static Analysis overlapping(Bench bench) {
        List<Double> weights = List.of(0.3, 0.3, 0.4);
        GraphDesign design = GraphDesign.of(
                        List.of(
                                GraphDesign.Hypothesis.of("H1", "os", "A", "both"),
                                GraphDesign.Hypothesis.of("H2", "os", "B", "both"),
                                GraphDesign.Hypothesis.of("H3", "os")),
                        weights,
                        GraphDesign.Shortcut.HOLM.transitions(weights))
                .withMonitoring(Monitoring.at(0.5).withSpending(Monitoring.Spending.HSD, -4.0));
        return parametric(
                bench,
                design,
                new double[][] {{100, 200}, {110, 220}, {225, 450}},
                List.of(new GraphSummary.Shared("H1", "H2", 1, 80), new GraphSummary.Shared("H1", "H2", 2, 160)));
    }

    /** Three arms against one control, whose events are correlated as those of populations with one band in common. */
    private static Analysis commonControl(Bench bench) {
        double[][] events = {{155, 305}, {160, 320}, {165, 335}};
        GraphDesign design = GraphDesign.of(
                GraphDesign.Shortcut.HOLM,
                IntStream.range(0, 3)
                        .mapToObj(arm -> GraphDesign.Hypothesis.of("H" + (arm + 1), "os", "control", "arm " + arm)
                                .withMonitoring(Monitoring.at(events[arm][0] / events[arm][1])))
                        .toArray(GraphDesign.Hypothesis[]::new));
        return parametric(
                bench,
                design,
                events,
                Stream.of(List.of("H1", "H2"), List.of("H1", "H3"), List.of("H2", "H3"))
                        .flatMap(pair -> Stream.of(1, 2)
                                .map(look -> new GraphSummary.Shared(pair.get(0), pair.get(1), look, 85.0 * look)))
                        .toList());
    }
}

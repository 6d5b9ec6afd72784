package org.markertrial.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.Bounds;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.WorstCase;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Freidlin, Korn and Gray (2014): exact powers, a survival simulation, and the figures in the text. */
final class Freidlin {
    private static final String TEXT = "freidlin2014-text";
    /** Exact powers depend on the mean z alone. In so large a trial, moments check them and nothing need be simulated. */
    private static final int N = 1_000_000;

    /** The mean z that gives 0, 30, 60 and 90% power: none, then z(0.975) + z(power). */
    private static final double[] MEANS = {0, 1.435563471832013, 2.213311087675854, 3.241515550084654};

    /** A column of the tables: a claim of a design. Two groups tested alone at 0.025 are a parallel design at 0.05. */
    private record Source(String column, int design, String claim) {}

    private static final List<SubgroupDesign> DESIGNS = List.of(
            SubgroupDesign.of(SubgroupDesign.Procedure.PARALLEL).withAlpha(0.05).withAlphaPositive(0.025),
            SubgroupDesign.of(SubgroupDesign.Procedure.OVERALL),
            SubgroupDesign.of(SubgroupDesign.Procedure.SEQUENTIAL),
            SubgroupDesign.mast());

    private static final List<Source> COLUMNS = List.of(
            new Source("alone_pos", 0, Claims.POSITIVE),
            new Source("alone_neg", 0, Claims.NEGATIVE),
            new Source("overall", 1, Claims.OVERALL),
            new Source("sequential_pos", 2, Claims.POSITIVE),
            new Source("sequential_neg", 2, Claims.NEGATIVE),
            new Source("mast_pos", 3, Claims.POSITIVE),
            new Source("mast_neg", 3, Claims.NEGATIVE));

    private Freidlin() {}

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = new ArrayList<>(bench.eachRow("freidlin2014-table1", Freidlin::exact));
        figures.addAll(bench.eachRow(
                "freidlin2014-table2",
                (step, row) -> simulated(step, row, row.groups("hr")).toList()));
        figures.addAll(text(bench));
        return figures;
    }

    /** The unrounded effect behind a printed one, whose unit gives 90% power in half the patients. */
    private static double effect(double printed, double prevalence) {
        double mean = printed * MEANS[3] * Math.sqrt(2 * prevalence);
        double nearest = Arrays.stream(MEANS)
                .filter(exact -> Math.abs(exact - mean) < 0.01)
                .findFirst()
                .orElseThrow();
        return nearest / Math.sqrt(prevalence * N / 4);
    }

    private static List<Figure> exact(Bench bench, PrintedTable.Row row) {
        double prevalence = row.get("prevalence");
        Scenario scenario = NormalScenario.of(
                prevalence,
                new ByMarker(effect(row.get("effect_pos"), prevalence), effect(row.get("effect_neg"), prevalence)));
        return COLUMNS.stream()
                .map(source -> Figure.cell(
                        row,
                        3,
                        source.column,
                        Figure.Value.exact(bench.power(DESIGNS.get(source.design), scenario, TrialSize.of(N))
                                .probability(source.claim))))
                .toList();
    }

    /** The paper's overall test is the ordinary log-rank test, not stratified by marker. Each design is simulated when its figures are reached. */
    static Stream<Figure> simulated(Bench bench, PrintedTable.Row row, ByMarker hazardRatio) {
        Scenario scenario =
                SurvivalScenario.ofMedian(0.3, hazardRatio, ByMarker.both(10)).withTimeline(Timeline.atRate(20));
        return IntStream.range(0, DESIGNS.size()).boxed().flatMap(design -> {
            Simulation run = bench.step(design, DESIGNS.size())
                    .simulate(
                            DESIGNS.get(design).withOverallTest(SubgroupDesign.OverallTest.POOLED),
                            scenario,
                            TrialSize.of(833).withEventsPositive(164),
                            100_000,
                            row,
                            design);
            return COLUMNS.stream()
                    .filter(source -> source.design == design)
                    .map(source -> Figure.cell(row, 2, source.column, Figure.Value.of(run, source.claim, 100_000)));
        });
    }

    static List<Figure> text(Bench bench) {
        Engine engine = bench.engine();
        Execution quiet = bench.execution().step(99, 100);
        ToDoubleBiFunction<SubgroupDesign, WorstCaseOptions> worst =
                (design, options) -> ((WorstCase) engine.worstCase(design, options, quiet))
                        .rows()
                        .get(0)
                        .errorRate();
        SubgroupDesign mast = SubgroupDesign.mast();
        SubgroupDesign sequential = SubgroupDesign.of(SubgroupDesign.Procedure.SEQUENTIAL);
        Scenario scenario = SurvivalScenario.ofMedian(0.3, new ByMarker(0.6, 1), ByMarker.both(10));
        ToDoubleBiFunction<Design, Double> events = (design, power) ->
                0.3 * bench.step(99, 100).size(design, scenario, power).nExact();
        DoubleUnaryOperator more =
                power -> 100 * (events.applyAsDouble(mast, power) / events.applyAsDouble(sequential, power) - 1);
        WorstCaseOptions anywhere = WorstCaseOptions.defaults();
        return List.of(
                Figure.text(
                        TEXT,
                        "error_0.025",
                        "worst false claim in negatives, alpha 0.025 and 0.022",
                        "<0.025",
                        worst.applyAsDouble(mast, anywhere)),
                Figure.text(
                        TEXT,
                        "error_0.05",
                        "worst false claim in negatives, alpha 0.05 and 0.04",
                        "<0.05",
                        worst.applyAsDouble(mast.withAlpha(0.05), anywhere)),
                Figure.text(
                        TEXT,
                        "error_unavailable",
                        "the same at 0.025, prevalence 0.5, 20% unavailable and included",
                        "0.030",
                        worst.applyAsDouble(
                                mast.withUnavailable(SubgroupDesign.Unavailable.INCLUDE),
                                anywhere.withPrevalence(new Bounds(0.5, 0.5)).withUnavailable(0.2))),
                Figure.text(
                        TEXT,
                        "more_patients_80",
                        "extra patients (%) for testing at 0.022, power 0.8",
                        "<4",
                        more.applyAsDouble(0.8)),
                Figure.text(
                        TEXT,
                        "more_patients_90",
                        "extra patients (%) for testing at 0.022, power 0.9",
                        "<4",
                        more.applyAsDouble(0.9)),
                Figure.text(
                        TEXT,
                        "events",
                        "events in positives: hazard ratio 0.6, power 0.9, level 0.025",
                        "164",
                        events.applyAsDouble(sequential, 0.9)));
    }
}

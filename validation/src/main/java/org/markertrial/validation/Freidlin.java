package org.markertrial.validation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.validation.Figure.Value;

/** Freidlin, Korn and Gray (2014): exact powers, and a survival simulation. */
final class Freidlin {
    private static final int TRIALS = 100_000;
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
        List<Figure> figures = bench.eachRow("freidlin2014-table1", 3, Freidlin::exact);
        figures.addAll(bench.eachRow(
                "freidlin2014-table2",
                2,
                (step, row) -> simulated(step, row, row.groups("hr")).toList()));
        figures.addAll(WorkedExample.recompute("freidlin2014-text", bench));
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

    private static List<Figure> exact(Bench bench, PrintedRow row) {
        double prevalence = row.get("prevalence");
        Scenario scenario = NormalScenario.of(
                prevalence,
                new ByMarker(effect(row.get("effect_pos"), prevalence), effect(row.get("effect_neg"), prevalence)));
        List<Figure> figures = new ArrayList<>();
        for (Source source : COLUMNS) {
            double power = bench.power(DESIGNS.get(source.design), scenario, N, source.claim);
            figures.add(row.figure(source.column, Value.exact(power)));
        }
        return figures;
    }

    /** The paper's overall test is the ordinary log-rank test, not stratified by marker. Each design is simulated when its figures are reached. */
    static Stream<Figure> simulated(Bench bench, PrintedRow row, ByMarker hazardRatio) {
        Scenario scenario =
                SurvivalScenario.ofMedian(0.3, hazardRatio, ByMarker.both(10)).withTimeline(Timeline.atRate(20));
        TrialSize size = TrialSize.of(833).withEventsPositive(164);
        return IntStream.range(0, DESIGNS.size()).boxed().flatMap(design -> {
            Design pooled = DESIGNS.get(design).withOverallTest(SubgroupDesign.OverallTest.POOLED);
            Simulation run = bench.step(design, DESIGNS.size()).simulate(pooled, scenario, size, TRIALS, row, design);
            return COLUMNS.stream()
                    .filter(source -> source.design == design)
                    .map(source -> row.figure(source.column, Value.of(run, source.claim, TRIALS)));
        });
    }
}

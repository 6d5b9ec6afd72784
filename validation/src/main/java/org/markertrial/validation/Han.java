package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Simulation.Measure;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.validation.Figure.Value;

/** Han's thesis: the worked arm rates of Table 1, and the simulations of Tables 2 to 5. */
final class Han {
    private static final long THEIR_TRIALS = 10_000;
    private static final TrialSize SIZE = TrialSize.of(200);

    private Han() {}

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = new ArrayList<>();
        for (int table = 2; table <= 5; table++) {
            boolean survival = table % 2 == 1;
            figures.addAll(
                    bench.step(table - 2, 4).eachRow("han-table" + table, 5, (step, row) -> row(step, row, survival)));
        }
        figures.addAll(WorkedExample.recompute("han-text", bench));
        return figures;
    }

    private static Scenario scenario(PrintedRow row, boolean survival) {
        ByMarker control = row.groups("control");
        ByMarker treated = row.groups("treated");
        if (!survival) {
            return BinaryScenario.of(row.get("prevalence"), control, treated);
        }
        ByMarker ratio = new ByMarker(treated.positive() / control.positive(), treated.negative() / control.negative());
        return SurvivalScenario.ofHazard(row.get("prevalence"), ratio, control)
                .withTimeline(Timeline.COMPLETE.withCensoredShare(0.2));
    }

    private static List<Figure> row(Bench bench, PrintedRow row, boolean survival) {
        Scenario scenario = scenario(row, survival);
        long trials = survival ? 40_000 : 200_000;
        StrategyDesign design = StrategyDesign.defaults()
                .withPrevalence(row.get("prevalence"))
                .withTest(survival ? TestMethod.WEIGHTED_LOGRANK : TestMethod.WALD);
        Simulation between =
                bench.simulate(design.withTest(TestMethod.BETWEEN_STRATEGY), scenario, SIZE, trials, row, 0);
        Figure first = row.figure("between_strategy_pct", Value.percent(between, Claims.STRATEGY, THEIR_TRIALS));
        Simulation strategy = bench.simulate(design, scenario, SIZE, trials, row, 1);
        if (row.cells().containsKey("interaction_pct")) {
            return List.of(first, interaction(row, "", strategy));
        }
        Simulation stratified = bench.simulate(design.withPUnguided(1), scenario, SIZE, trials, row, 2);
        return List.of(
                first,
                interaction(row, "strategy_", strategy),
                outcome(row, "strategy_", strategy, survival),
                interaction(row, "stratified_", stratified),
                outcome(row, "stratified_", stratified, survival));
    }

    private static Figure interaction(PrintedRow row, String prefix, Simulation run) {
        return row.figure(prefix + "interaction_pct", Value.percent(run, Claims.INTERACTION, THEIR_TRIALS));
    }

    private static Figure outcome(PrintedRow row, String prefix, Simulation run, boolean survival) {
        Value average = Value.of(run, survival ? Measure.MEDIAN_SURVIVAL : Measure.RESPONDERS, THEIR_TRIALS);
        return survival
                ? row.figure(prefix + "median_months", average.times(12))
                : row.figure(prefix + "responders", average);
    }
}

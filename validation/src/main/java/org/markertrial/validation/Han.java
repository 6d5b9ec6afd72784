package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Han's thesis: the worked arm rates of Table 1, and the simulations of Tables 2 to 5. */
final class Han {
    private static final int SETTINGS = 5;
    private static final long THEIRS = 10_000;
    private static final TrialSize SIZE = TrialSize.of(200);

    private Han() {}

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = new ArrayList<>(armRates(bench, 1, new ByMarker(0.8, 0.5), "0.48", "0.48"));
        figures.addAll(armRates(bench, 2, ByMarker.both(0.1), "0.34", "0.25"));
        for (int table = 2; table <= 5; table++) {
            boolean survival = table % 2 == 1;
            figures.addAll(
                    bench.step(table - 2, 4).eachRow("han-table" + table, (step, row) -> row(step, row, survival)));
        }
        return figures;
    }

    private static List<Figure> armRates(Bench bench, int row, ByMarker treated, String guided, String unguided) {
        List<ExpectedCell> cells = bench.engine()
                .power(StrategyDesign.defaults(), BinaryScenario.of(0.2, ByMarker.both(0.4), treated), 200)
                .cells();
        Function<String, Figure.Value> rate = arm -> Figure.Value.exact(2
                * cells.stream()
                        .filter(cell -> arm.equals(cell.arm()))
                        .mapToDouble(cell -> cell.share() * cell.mean())
                        .sum());
        String setting = "Table 1: prevalence 0.2, control 0.4, treated_pos " + treated.positive() + ", treated_neg "
                + treated.negative();
        return List.of(
                new Figure("han-text", row, "guided_rate", setting, guided, rate.apply("guided")),
                new Figure("han-text", row, "unguided_rate", setting, unguided, rate.apply("unguided")));
    }

    private static Scenario scenario(PrintedTable.Row row, boolean survival) {
        ByMarker control = row.groups("control");
        ByMarker treated = row.groups("treated");
        if (!survival) {
            return BinaryScenario.of(row.get("prevalence"), control, treated);
        }
        ByMarker ratio = new ByMarker(treated.positive() / control.positive(), treated.negative() / control.negative());
        return SurvivalScenario.ofHazard(row.get("prevalence"), ratio, control)
                .withTimeline(Timeline.COMPLETE.withCensoredShare(0.2));
    }

    private static List<Figure> row(Bench bench, PrintedTable.Row row, boolean survival) {
        Scenario scenario = scenario(row, survival);
        long trials = survival ? 40_000 : 200_000;
        StrategyDesign design = StrategyDesign.defaults()
                .withPrevalence(row.get("prevalence"))
                .withTest(survival ? TestMethod.WEIGHTED_LOGRANK : TestMethod.WALD);
        Simulation between =
                bench.simulate(design.withTest(TestMethod.BETWEEN_STRATEGY), scenario, SIZE, trials, row, 0);
        Simulation strategy = bench.simulate(design, scenario, SIZE, trials, row, 1);
        List<Figure> figures = new ArrayList<>(List.of(Figure.cell(
                row,
                SETTINGS,
                "between_strategy_pct",
                Figure.Value.of(between, Claims.STRATEGY, THEIRS).times(100))));
        if (row.cells().containsKey("interaction_pct")) {
            figures.add(Figure.cell(
                    row,
                    SETTINGS,
                    "interaction_pct",
                    Figure.Value.of(strategy, Claims.INTERACTION, THEIRS).times(100)));
            return figures;
        }
        figures.addAll(outcomes(row, "strategy", strategy, survival));
        figures.addAll(outcomes(
                row, "stratified", bench.simulate(design.withPUnguided(1), scenario, SIZE, trials, row, 2), survival));
        return figures;
    }

    private static List<Figure> outcomes(PrintedTable.Row row, String design, Simulation simulation, boolean survival) {
        return List.of(
                Figure.cell(
                        row,
                        SETTINGS,
                        design + "_interaction_pct",
                        Figure.Value.of(simulation, Claims.INTERACTION, THEIRS).times(100)),
                survival
                        ? Figure.cell(
                                row,
                                SETTINGS,
                                design + "_median_months",
                                Figure.Value.of(simulation, Simulation.Measure.MEDIAN_SURVIVAL, THEIRS)
                                        .times(12))
                        : Figure.cell(
                                row,
                                SETTINGS,
                                design + "_responders",
                                Figure.Value.of(simulation, Simulation.Measure.RESPONDERS, THEIRS)));
    }
}

package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.markertrial.api.Engine;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;

/** Zang, Liu and Yuan (2016): two simulation tables, the optimal ratios in them, and the ERCC1 trial. */
final class Zang {
    private static final String TEXT = "zang2016-text";
    private static final int SETTINGS = 7;

    private Zang() {}

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures =
                new ArrayList<>(bench.step(0, 2).eachRow("zang2016-table1", (step, row) -> row(step, row, false)));
        figures.addAll(bench.step(1, 2).eachRow("zang2016-table2", (step, row) -> row(step, row, true)));
        figures.addAll(ercc1(bench));
        return figures;
    }

    private static List<Figure> row(Bench bench, PrintedTable.Row row, boolean partial) {
        Scenario scenario = BinaryScenario.of(row.get("prevalence"), row.groups("control"), row.groups("treated"));
        StrategyDesign design = StrategyDesign.defaults()
                .withPUnguided(row.get("gamma1"))
                .withPTreated(row.get("gamma2"))
                .withTest(TestMethod.WALD);
        if (partial) {
            design = design.withMarkerMeasured(StrategyDesign.MarkerMeasured.GUIDED)
                    .withPrevalence(row.get("prevalence"));
        }
        List<Figure> figures = new ArrayList<>();
        Simulation wald = bench.simulate(design, scenario, TrialSize.of(500), 200_000, row, 0);
        figures.add(Figure.cell(
                row,
                SETTINGS,
                "wald_pct",
                Figure.Value.of(wald, Claims.INTERACTION, 10_000).times(100)));
        if (!row.text("between_strategy_pct").isEmpty()) {
            Simulation between = bench.simulate(
                    design.withTest(TestMethod.BETWEEN_STRATEGY), scenario, TrialSize.of(500), 200_000, row, 1);
            figures.add(Figure.cell(
                    row,
                    SETTINGS,
                    "between_strategy_pct",
                    Figure.Value.of(between, Claims.STRATEGY, 10_000).times(100)));
        }
        // In each block of 24 rows, the last two pairs of ratios are the optima of its second and third scenarios.
        if (row.number() % 24 == 20 || row.number() % 24 == 0) {
            StrategyDesign best =
                    (StrategyDesign) bench.engine().optimize(design, scenario).design();
            String setting = "optimal ratio in " + row.table() + ", " + row.setting(SETTINGS);
            String name = partial ? "table2_" : "table1_";
            figures.add(new Figure(
                    TEXT,
                    row.number(),
                    name + "gamma1",
                    setting,
                    row.text("gamma1"),
                    Figure.Value.exact(best.pUnguided())));
            figures.add(new Figure(
                    TEXT,
                    row.number(),
                    name + "gamma2",
                    setting,
                    row.text("gamma2"),
                    Figure.Value.exact(best.pTreated())));
        }
        return figures;
    }

    private static List<Figure> ercc1(Bench bench) {
        Engine engine = bench.engine();
        Scenario scenario = BinaryScenario.of(0.58, new ByMarker(0.33, 0.47), new ByMarker(0.53, 0.23));
        StrategyDesign wald = StrategyDesign.defaults().withTest(TestMethod.WALD);
        StrategyDesign best = (StrategyDesign) engine.optimize(wald, scenario).design();
        Function<Design, Figure.Value> power = design -> Figure.Value.of(
                        engine.simulate(
                                design,
                                scenario,
                                SimulationOptions.of(TrialSize.of(346), 100_000, 1),
                                bench.execution().step(99, 100)),
                        Claims.INTERACTION,
                        10_000)
                .times(100);
        TrialData counts = TrialData.binary(
                        new double[] {1, 0, 1, 0, 1, 0},
                        new double[] {1, 1, 0, 0, 0, 0},
                        new double[] {1, 1, 0, 0, Double.NaN, Double.NaN})
                .withGuided(Variable.of("strategy", 1, 1, 1, 1, 0, 0))
                .withWeights(Variable.of("patients", 65, 57, 42, 47, 53, 82));
        Double p = engine.analyze(StrategyDesign.defaults().withUnguided(StrategyDesign.Unguided.STANDARD), counts)
                .row(Claims.STRATEGY)
                .pValue();
        return List.of(
                Figure.text(TEXT, "ercc1_gamma1", "ERCC1 plan: optimal unguided share", "0.95", best.pUnguided()),
                Figure.text(TEXT, "ercc1_gamma2", "ERCC1 plan: optimal treated share", "0.49", best.pTreated()),
                new Figure(
                        TEXT,
                        1,
                        "ercc1_power_optimal",
                        "ERCC1 plan: power (%) at the optimum, 346 assessable patients",
                        "98.8",
                        power.apply(best)),
                new Figure(
                        TEXT,
                        1,
                        "ercc1_power_original",
                        "ERCC1 plan: power (%) at ratios 1/3 and 0.1, 346 patients",
                        "60.9",
                        power.apply(wald.withPUnguided(1.0 / 3).withPTreated(0.1))),
                Figure.text(
                        TEXT, "ercc1_p", "ERCC1 trial: between-strategy p-value", "0.02", Objects.requireNonNull(p)));
    }
}

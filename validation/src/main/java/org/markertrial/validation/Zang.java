package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.validation.Figure.Value;

/** Zang, Liu and Yuan (2016): two simulation tables, the optimal ratios in them, and the ERCC1 trial. */
final class Zang {
    static final int THEIR_TRIALS = 10_000;
    private static final int TRIALS = 200_000;
    private static final TrialSize SIZE = TrialSize.of(500);
    private static final String TEXT = "zang2016-text";

    private Zang() {}

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = bench.step(0, 2).eachRow("zang2016-table1", 7, (step, row) -> row(step, row, false));
        figures.addAll(bench.step(1, 2).eachRow("zang2016-table2", 7, (step, row) -> row(step, row, true)));
        figures.addAll(WorkedExample.recompute(TEXT, bench));
        return figures;
    }

    private static List<Figure> row(Bench bench, PrintedRow row, boolean partial) {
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
        Simulation wald = bench.simulate(design, scenario, SIZE, TRIALS, row, 0);
        figures.add(row.figure("wald_pct", Value.percent(wald, Claims.INTERACTION, THEIR_TRIALS)));
        if (!row.text("between_strategy_pct").isEmpty()) {
            Simulation between =
                    bench.simulate(design.withTest(TestMethod.BETWEEN_STRATEGY), scenario, SIZE, TRIALS, row, 1);
            figures.add(row.figure("between_strategy_pct", Value.percent(between, Claims.STRATEGY, THEIR_TRIALS)));
        }
        // In each block of 24 rows, the last two pairs of ratios are the optima of its second and third scenarios.
        if (row.number() % 24 == 20 || row.number() % 24 == 0) {
            StrategyDesign best =
                    (StrategyDesign) bench.engine().optimize(design, scenario).design();
            String setting = "optimal ratio in " + row.table() + ", " + row.setting();
            String prefix = partial ? "table2_" : "table1_";
            figures.add(row.figure("gamma1", best.pUnguided(), TEXT, prefix + "gamma1", setting));
            figures.add(row.figure("gamma2", best.pTreated(), TEXT, prefix + "gamma2", setting));
        }
        return figures;
    }
}

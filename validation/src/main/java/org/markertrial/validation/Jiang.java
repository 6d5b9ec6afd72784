package org.markertrial.validation;

import java.util.List;
import java.util.Objects;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.ThresholdScenario.Shape;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.validation.Figure.Value;

/** Jiang, Freidlin and Simon (2007): the simulation, the prostate trial, and the two tables of sizes. */
final class Jiang {
    /** The paper states neither its trials nor its permutations. */
    static final int THEIR_TRIALS = 1000;

    private static final String TEXT = "jiang2007-text";
    private static final String TABLE_1 = "jiang2007-table1";
    /** The paper's shortcut. The R scripts take the same cells, so these figures check its arithmetic and no more. */
    private static final String RESCALED = " (rescaled by printed cells of Table 1, not simulated)";

    private static final ThresholdDesign B =
            ThresholdDesign.defaults().withCutoffModel(ThresholdDesign.CutoffModel.JOINT);
    private static final ThresholdDesign A = B.withProcedure(ThresholdDesign.Procedure.A);
    private static final ThresholdDesign BROAD = B.withProcedure(ThresholdDesign.Procedure.BROAD);
    private static final CutoffSearch DECILES =
            CutoffSearch.defaults().withCutoffs(List.of(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9));

    private Jiang() {}

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = bench.eachRow(TABLE_1, 4, Jiang::table1);
        figures.addAll(WorkedExample.recompute(TEXT, bench));
        figures.addAll(bench.step(998, 1000).eachRow("jiang2007-table4", 2, Jiang::table4));
        figures.addAll(bench.step(999, 1000).eachRow("jiang2007-table5", 2, Jiang::table5));
        return figures;
    }

    private static List<Figure> table1(Bench bench, PrintedRow row) {
        return List.of(
                row.figure("overall", simulated(bench, row, 0, BROAD, Claims.OVERALL)),
                row.figure("procedure_a", simulated(bench, row, 1, A, Claims.ANY)),
                row.figure("procedure_b", simulated(bench, row, 2, B, Claims.ANY)));
    }

    private static Value simulated(Bench bench, PrintedRow row, int column, ThresholdDesign procedure, String claim) {
        Scenario scenario = ThresholdScenario.ofHazard(row.get("cutoff"), row.get("hazard_ratio"), 1)
                .withShape(row.text("shape").equals("step") ? Shape.STEP : Shape.LINEAR)
                .withTimeline(Timeline.over(1.5, 2.5));
        Design design = procedure.withSearch(DECILES).withResampling(new Resampling(999, 0, 0));
        Simulation run = bench.step(column, 3).simulate(design, scenario, TrialSize.of(200), 4000, row, column);
        return Value.of(run, claim, THEIR_TRIALS);
    }

    private static List<Figure> table4(Bench bench, PrintedRow row) {
        double broad = 100 * bench.power(BROAD, subset(row), 406, Claims.OVERALL);
        PrintedRow nearest = PrintedRow.load(TABLE_1, 0).get((int) row.get("table1_row") - 1);
        double rescaled = broad * nearest.get("procedure_a") / nearest.get("overall");
        return List.of(
                row.figure("broad", broad, TEXT, "table4_broad", row.setting()),
                row.figure("design_a", rescaled, TEXT, "table4_design_a", row.setting() + RESCALED));
    }

    private static List<Figure> table5(Bench bench, PrintedRow row) {
        return List.of(
                row.figure("broad", events(bench, BROAD, row), TEXT, "table5_broad", row.setting()),
                row.figure("design_b", events(bench, B, row), TEXT, "table5_design_b", row.setting() + RESCALED));
    }

    private static Scenario subset(PrintedRow row) {
        return ThresholdScenario.ofHazard(1 - row.get("share"), row.get("hazard_ratio"), 1);
    }

    private static double events(Bench bench, Design design, PrintedRow row) {
        SizeOptions formula = SizeOptions.of(0.8).withMethod(SizeOptions.Method.FORMULA);
        Size size = bench.engine().size(design, subset(row), formula, bench.execution());
        return Objects.requireNonNull(size.rows().get(0).eventsExact());
    }
}

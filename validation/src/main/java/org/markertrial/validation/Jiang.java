package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Threshold;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.io.table.CsvTable;
import org.markertrial.io.table.Decoder;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Jiang, Freidlin and Simon (2007): the simulation, the prostate trial, and the two tables of sizes. */
final class Jiang {
    private static final String TEXT = "jiang2007-text";

    /** The paper states neither its trials nor its permutations. */
    private static final int THEIRS = 1000;

    /** The paper's shortcut. The R scripts take the same cells, so these figures check its arithmetic and no more. */
    private static final String RESCALED = " (rescaled by printed cells of Table 1, not simulated)";

    private static final ThresholdDesign B =
            ThresholdDesign.defaults().withCutoffModel(ThresholdDesign.CutoffModel.JOINT);
    private static final ThresholdDesign A = B.withProcedure(ThresholdDesign.Procedure.A);
    private static final ThresholdDesign BROAD = B.withProcedure(ThresholdDesign.Procedure.BROAD);

    private Jiang() {}

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = new ArrayList<>(bench.eachRow("jiang2007-table1", Jiang::row));
        figures.addAll(prostate(bench.step(99, 100), 1, "ap", "0.084", "0.019", "0.041", "36", "9", "170"));
        figures.addAll(prostate(bench.step(99, 100), 2, "sg", "0.110", "0.025", "0.050", "11", "10", "13"));
        figures.addAll(sizes(bench));
        return figures;
    }

    private static List<Figure> row(Bench bench, PrintedTable.Row row) {
        Scenario scenario = ThresholdScenario.ofHazard(row.get("cutoff"), row.get("hazard_ratio"), 1)
                .withShape(
                        row.text("shape").equals("step")
                                ? ThresholdScenario.Shape.STEP
                                : ThresholdScenario.Shape.LINEAR)
                .withTimeline(Timeline.over(1.5, 2.5));
        CutoffSearch deciles = CutoffSearch.defaults()
                .withCutoffs(IntStream.range(1, 10).mapToObj(i -> i / 10.0).toList());
        List<ThresholdDesign> designs = List.of(BROAD, A, B);
        List<String> columns = List.of("overall", "procedure_a", "procedure_b");
        return IntStream.range(0, 3)
                .mapToObj(i -> {
                    Design design = designs.get(i).withSearch(deciles).withResampling(new Resampling(999, 0, 0));
                    Simulation simulation =
                            bench.step(i, 3).simulate(design, scenario, TrialSize.of(200), 4000, row, i);
                    return Figure.cell(
                            row,
                            4,
                            columns.get(i),
                            Figure.Value.of(simulation, i == 0 ? Claims.OVERALL : Claims.ANY, THEIRS));
                })
                .toList();
    }

    private static List<Figure> prostate(Bench bench, int row, String marker, String... printed) {
        List<Figure.Value> values = List.of();
        if (bench.data() != null) {
            Map<String, Object> columns =
                    Trees.pairs("time", "months", "event", "dead", "treatment", "des", "marker", marker);
            Table table = CsvTable.read(bench.data(), Set.of("months", "dead", "des", marker));
            TrialData data = Decoder.decode(table, new Fields("columns", columns), B);
            Analysis a = bench.engine()
                    .analyze(
                            A.withResampling(A.resampling().withBootstraps(0)),
                            data,
                            AnalysisOptions.defaults(),
                            bench.execution());
            Analysis b = bench.engine().analyze(B, data, AnalysisOptions.defaults(), bench.execution());
            Threshold.Cutoff cutoff = b.details(Threshold.class).cutoff().get(0);
            int permutations = B.resampling().permutations();
            values = List.of(
                    Figure.Value.exact(
                            Objects.requireNonNull(b.row(Claims.OVERALL).pValue())),
                    Figure.Value.share(
                            Objects.requireNonNull(a.row(Claims.SUBSET).pValue()), permutations, THEIRS),
                    Figure.Value.share(Objects.requireNonNull(b.row(Claims.ANY).pValue()), permutations, THEIRS),
                    Figure.Value.exact(cutoff.estimate()),
                    Figure.Value.exact(Objects.requireNonNull(cutoff.confLow())),
                    Figure.Value.exact(Objects.requireNonNull(cutoff.confHigh())));
        }
        List<String> names =
                List.of("table2_overall_p", "table2_a_p", "table2_b_p", "table3_cutoff", "table3_low", "table3_high");
        List<Figure> figures = new ArrayList<>();
        for (int i = 0; i < printed.length; i++) {
            figures.add(new Figure(
                    TEXT,
                    row,
                    names.get(i),
                    "prostate trial, marker " + marker,
                    printed[i],
                    values.isEmpty() ? null : values.get(i)));
        }
        return figures;
    }

    private static double events(Bench bench, Design design, double share, double hazardRatio) {
        ThresholdScenario scenario = ThresholdScenario.ofHazard(1 - share, hazardRatio, 1);
        return Objects.requireNonNull(
                bench.step(99, 100).size(design, scenario, 0.8).eventsExact());
    }

    private static List<Figure> sizes(Bench bench) {
        List<Figure> figures = new ArrayList<>(List.of(
                Figure.text(
                        TEXT,
                        "events_broad",
                        "events for a hazard ratio of 0.75 in everyone",
                        "380",
                        events(bench, BROAD, 1, 0.75)),
                Figure.text(TEXT, "events_a", "the same at level 0.04", "406", events(bench, A, 1, 0.75))));
        List<PrintedTable.Row> table1 = PrintedTable.load("jiang2007-table1").rows();
        for (PrintedTable.Row row : PrintedTable.load("jiang2007-table4").rows()) {
            Scenario scenario = ThresholdScenario.ofHazard(1 - row.get("share"), row.get("hazard_ratio"), 1);
            double broad = 100 * bench.power(BROAD, scenario, TrialSize.of(406)).probability(Claims.OVERALL);
            PrintedTable.Row nearest = table1.get((int) row.get("table1_row") - 1);
            figures.add(sized(row, "table4_", "broad", "", broad));
            double rescaled = broad * nearest.get("procedure_a") / nearest.get("overall");
            figures.add(sized(row, "table4_", "design_a", RESCALED, rescaled));
        }
        for (PrintedTable.Row row : PrintedTable.load("jiang2007-table5").rows()) {
            figures.add(sized(
                    row, "table5_", "broad", "", events(bench, BROAD, row.get("share"), row.get("hazard_ratio"))));
            figures.add(sized(
                    row, "table5_", "design_b", RESCALED, events(bench, B, row.get("share"), row.get("hazard_ratio"))));
        }
        return figures;
    }

    private static Figure sized(PrintedTable.Row row, String prefix, String column, String note, double value) {
        return new Figure(
                TEXT,
                row.number(),
                prefix + column,
                row.setting(2) + note,
                row.text(column),
                Figure.Value.exact(value));
    }
}

package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.io.table.Table;

/** What a recomputation works with. {@code prostate} is the prostate trial, if the user has it. */
record Bench(Engine engine, boolean quick, @Nullable Table prostate, Execution execution) {
    /** The trials to simulate, of so many in a full run. */
    long trials(long full) {
        return quick ? full / 10 : full;
    }

    /** Every simulation has its own seed, made from the row and column alone. */
    SimulationOptions options(TrialSize size, long trials, PrintedRow row, int column) {
        long seed = 1000L * row.table().hashCode() + 10L * row.number() + column;
        return SimulationOptions.of(size, trials(trials), seed);
    }

    Simulation simulate(Design design, Scenario scenario, TrialSize size, long trials, PrintedRow row, int column) {
        return engine.simulate(design, scenario, options(size, trials, row, column), execution);
    }

    /** A power by the papers' formula, whether or not that passes its check. */
    double power(Design design, Scenario scenario, int n, String claim) {
        PowerOptions options = PowerOptions.of(List.of(TrialSize.of(n))).withMethod(SizeOptions.Method.FORMULA);
        return engine.power(design, scenario, options, execution).probability(claim);
    }

    Bench step(int index, int parts) {
        return new Bench(engine, quick, prostate, execution.step(index, parts));
    }

    /** The figures of each row in turn, of a table whose first {@code settings} columns describe the row. */
    List<Figure> eachRow(String table, int settings, BiFunction<Bench, PrintedRow, List<Figure>> recompute) {
        List<PrintedRow> rows = PrintedRow.load(table, settings);
        List<Figure> figures = new ArrayList<>();
        rows.forEach(row -> figures.addAll(recompute.apply(step(row.number() - 1, rows.size()), row)));
        return figures;
    }
}

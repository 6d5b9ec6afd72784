package org.markertrial.validation;

import java.nio.file.Path;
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
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Scenario;

/** What a recomputation works with. {@code data} is the prostate trial's file, if the user has it. */
record Bench(Engine engine, boolean quick, @Nullable Path data, Execution execution) {
    /** Every simulation has its own seed, made from the row and column alone. */
    Simulation simulate(
            Design design, Scenario scenario, TrialSize size, long trials, PrintedTable.Row row, int column) {
        long seed = 1000L * row.table().hashCode() + 10L * row.number() + column;
        return engine.simulate(
                design, scenario, SimulationOptions.of(size, quick ? trials / 10 : trials, seed), execution);
    }

    /** A size by the papers' formula, whether or not that passes its check. */
    Size.Row size(Design design, Scenario scenario, double power) {
        return engine.size(design, scenario, SizeOptions.of(power).withMethod(SizeOptions.Method.FORMULA), execution)
                .rows()
                .get(0);
    }

    Power power(Design design, Scenario scenario, TrialSize size) {
        return engine.power(
                design, scenario, PowerOptions.of(List.of(size)).withMethod(SizeOptions.Method.FORMULA), execution);
    }

    Bench step(int index, int parts) {
        return new Bench(engine, quick, data, execution.step(index, parts));
    }

    /** The figures of each row of a table in turn. */
    List<Figure> eachRow(String table, BiFunction<Bench, PrintedTable.Row, List<Figure>> figures) {
        List<PrintedTable.Row> rows = PrintedTable.load(table).rows();
        return rows.stream()
                .flatMap(row -> figures.apply(step(row.number() - 1, rows.size()), row).stream())
                .toList();
    }
}

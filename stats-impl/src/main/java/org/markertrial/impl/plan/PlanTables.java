package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Narrative;

/** The tables that sizes and powers share, gathered size by size. */
record PlanTables(
        List<ExpectedCell> cells,
        List<PlannedLook> looks,
        List<ExpectedSize> expected,
        List<BandCoverage> bands,
        List<SelectionChance> selection) {
    PlanTables() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** {@code trial} has whole patients. The cells are those of the first size. */
    void add(
            Plannable plan,
            PlannedTrial trial,
            OperatingCharacteristics chances,
            LookTables tables,
            Narrative narrative) {
        Optional<Selections> choice = Selections.of(trial, chances);
        if (cells.isEmpty()) {
            cells.addAll(choice.map(Selections::cells).orElseGet(() -> cells(trial)));
        }
        looks.addAll(tables.looks());
        expected.addAll(tables.expected());
        bands.addAll(new Coverage(trial, chances).reviewed(plan, narrative));
        choice.ifPresent(found -> selection.addAll(found.rows()));
    }

    /** With the outcome of the endpoint that times the analyses. */
    private static List<ExpectedCell> cells(PlannedTrial trial) {
        AsymptoticModel model = trial.last();
        BandNames names = trial.plan().setting().bands();
        return (trial.plan().allocation().strategyArms() ? Cells.split(Cells.GUIDED, Cells.UNGUIDED) : names.arms())
                .stream()
                        .filter(set -> model.patients(set) > 0)
                        .map(set -> new ExpectedCell(
                                set.arm(),
                                names.rename(set.marker()),
                                set.treatment(),
                                model.population().share(set),
                                model.patients(set),
                                model.mean(set)))
                        .toList();
    }
}

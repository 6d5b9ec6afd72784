package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Narrative;

/** The tables that sizes and powers share, gathered size by size. */
final class PlanTables {
    final List<PlannedLook> looks = new ArrayList<>();
    final List<ExpectedSize> expected = new ArrayList<>();
    final List<BandCoverage> bands = new ArrayList<>();
    final List<SelectionChance> selection = new ArrayList<>();

    private final List<PowerMethods.Powered> sizes = new ArrayList<>();
    private final Plannable plan;
    private final Narrative narrative;

    PlanTables(Plannable plan, Narrative narrative) {
        this.plan = plan;
        this.narrative = narrative;
    }

    void add(PowerMethods.Powered size, TrialCourse.Tables course) {
        sizes.add(size);
        looks.addAll(course.looks());
        expected.addAll(course.expected());
        bands.addAll(new Coverage(size.trial(), size.chances()).reviewed(plan, narrative));
        Selections.of(size.trial(), size.chances()).ifPresent(choice -> selection.addAll(choice.rows()));
    }

    /** The first size's. */
    PlannedTrial trial() {
        return sizes.get(0).trial();
    }

    /** States the first size's assumptions, and checks the level at each from the smallest up. */
    void review(Execution execution) {
        Assumptions.advise(plan, trial().last(), sizes.get(0).size(), narrative);
        LevelCheck check = LevelCheck.of(new Study(plan, trial().scenario()), narrative);
        sizes.stream()
                .sorted(Comparator.comparingDouble(each -> each.trial().last().n()))
                .forEach(each -> check.run(each.size(), Plans.finishing(execution)));
    }

    /** Where the patients of the first size's model go, with the outcome of the endpoint that times the analyses. */
    List<ExpectedCell> cells(AsymptoticModel model) {
        Optional<Selections> choice = Selections.of(trial(), sizes.get(0).chances());
        if (choice.isPresent()) {
            return choice.get().cells();
        }
        BandNames names = plan.setting().bands();
        List<Cells> sets = plan.allocation().strategyArms() ? Cells.split(Cells.GUIDED, Cells.UNGUIDED) : names.arms();
        return sets.stream()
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

    @Nullable
    Double sameTreatment(AsymptoticModel model) {
        Allocation allocation = plan.allocation();
        return allocation.strategyArms()
                ? allocation.sameTreatment(model.population().testPositive())
                : null;
    }
}

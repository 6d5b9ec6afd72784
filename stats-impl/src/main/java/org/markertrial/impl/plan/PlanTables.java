package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Bound;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.SizeChance;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** The tables that sizes and powers share, gathered size by size. */
final class PlanTables {
    final List<PlannedLook> looks = new ArrayList<>();
    final List<ExpectedSize> expected = new ArrayList<>();
    final List<BandCoverage> bands = new ArrayList<>();
    final List<SelectionChance> selection = new ArrayList<>();

    final List<Bound> bounds = new ArrayList<>();
    final List<SizeChance> resized = new ArrayList<>();
    private final List<PowerMethods.Powered> sizes = new ArrayList<>();
    /** The plan at each size, with its rule for the size settled. */
    private final List<Plannable> aimed = new ArrayList<>();

    private final Plannable plan;
    private final Narrative narrative;

    PlanTables(Plannable plan, Narrative narrative) {
        this.plan = plan;
        this.narrative = narrative;
    }

    /** {@code exact} is the trial whose course it is, and {@code study} the one that follows any rule for its size. Gives what writes its protocol. */
    Protocol add(
            PowerMethods.Powered size,
            PlannedTrial exact,
            TrialCourse.Tables unchanged,
            Study study,
            SizeOptions options,
            Execution execution) {
        sizes.add(size);
        study.describe(narrative);
        aimed.add(study.plan());
        Optional<ResizedTrials> trials = ResizedTrials.of(study, size.size(), options, execution);
        trials.ifPresent(own -> {
            resized.addAll(own.rows());
            narrative.replace(Remark.LOOKS_INTEGRATED, Remark.EXPECTED_WITH_RESIZING);
            if (sizes.size() == 1) {
                narrative.say(own.outcome());
            }
        });
        TrialCourse.Tables course = trials.map(own -> unchanged.expecting(own.expected(sizes.size())))
                .orElse(unchanged);
        List<Bound> own = new BoundsTable((Plannable) exact.plan(), exact, study.uncertain(), sizes.size())
                .rows(course.looks(), narrative);
        bounds.addAll(own);
        looks.addAll(course.looks());
        expected.addAll(course.expected());
        bands.addAll(new Coverage(study, size.trial(), size.chances()).reviewed(narrative));
        Selections.of(size.trial(), size.chances()).ifPresent(choice -> selection.addAll(choice.rows()));
        Plannable planned = (Plannable) exact.plan();
        return new Protocol(
                study.with(planned),
                size.trial(),
                size.chances(),
                new ProtocolCourse(planned, exact, course, own),
                trials.map(rule -> List.of(
                                Remark.FIGURES_BEFORE_RESIZING, rule.resizing().words(), rule.outcome()))
                        .orElse(List.of()));
    }

    /** The design, with the information that its cuts are expected to have if there is one size. */
    Design design() {
        return sizes.size() == 1
                ? PlannedAmounts.within(aimed.get(0).design(), trial())
                : PlannedAmounts.within(plan.design(), null);
    }

    /** The first size's. */
    PlannedTrial trial() {
        return sizes.get(0).trial();
    }

    /** States the first size's assumptions, and checks the level at each from the smallest up. */
    void review(Execution execution) {
        Assumptions.advise(
                plan.resizes() ? aimed.get(0) : plan,
                trial().last(),
                sizes.get(0).size(),
                narrative);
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
        List<ExpectedCell> cells = new ArrayList<>();
        List<String> arms = plan.setting().arms();
        for (Cells set : sets) {
            boolean several = !arms.isEmpty() && set.within(Cells.TREATED);
            for (int arm = several ? 1 : 0; arm <= (several ? arms.size() : 0); arm++) {
                AsymptoticModel own = model.compared(arm);
                double share = own.randomised().share(set);
                if (own.patients(set) > 0) {
                    cells.add(new ExpectedCell(
                            set.arm(),
                            names.rename(set.marker()),
                            several ? arms.get(arm - 1) : set.treatment(),
                            share,
                            own.n() * share,
                            own.mean(set)));
                }
            }
        }
        return cells;
    }

    @Nullable
    Double sameTreatment(AsymptoticModel model) {
        Allocation allocation = plan.allocation();
        return allocation.strategyArms()
                ? allocation.sameTreatment(model.population().testPositive())
                : null;
    }
}

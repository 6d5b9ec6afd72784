package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanFinding;
import org.markertrial.impl.text.Remark;

/** Sizes, power and boundaries for any plan. */
public final class Plans {
    private Plans() {}

    public static Size size(Study given, SizeOptions options, Execution execution) {
        // With several powers, each has its own beta, and the design none.
        Study study =
                options.power().size() == 1 ? given.forPower(options.power().get(0)) : given;
        Narrative narrative = study.plan().narrative();
        PowerMethods methods = new PowerMethods(study, options, narrative);
        PlanTables tables = new PlanTables();
        List<Size.Row> rows = new ArrayList<>();
        List<String> protocol = new ArrayList<>();
        for (double power : options.power()) {
            Execution step = execution.step(rows.size(), options.power().size());
            step.progress().accept(0);
            Study planned = study.forPower(power);
            PowerMethods own = planned.equals(study) ? methods : new PowerMethods(planned, options, narrative);
            PowerMethods.Sized sized = own.size(power, step);
            OperatingCharacteristics chances = own.chances(sized, finishing(step));
            PlannedTrial trial = own.planned(own.trial(sized.row()), sized.row().method());
            LookTables looks = own.looks(sized.row(), chances, rows.size() + 1, finishing(step));
            tables.add(planned.plan(), trial, chances, looks, narrative);
            Size.Row row = Selections.of(trial, chances)
                    .map(choice -> choice.longest(sized.row()))
                    .orElse(sized.row());
            rows.add(row);
            protocol.add(new Protocol(planned.plan(), own.target(), row, trial)
                    .paragraph(sized.truePower(), looks, chances));
        }
        Plannable plan = study.plan();
        narrative.conclude(new PlanFinding.Powered(
                methods.target().test(),
                plan.sharesClaim(),
                plan.byHypothesis()
                        && options.claim().isEmpty()
                        && plan.hypotheses().size() > 1));
        TrialSize first = methods.trial(rows.get(0));
        AsymptoticModel model = methods.planned(first, rows.get(0).method()).last();
        Assumptions.advise(plan, model, first, narrative);
        rows.stream()
                .sorted(Comparator.comparingInt(Size.Row::n))
                .forEach(row -> methods.checkLevel(methods.trial(row), finishing(execution)));
        return new Size(
                plan.design(),
                narrative.account(),
                rows,
                tables.cells(),
                sameTreatment(plan, model),
                protocol,
                tables.looks(),
                tables.expected(),
                tables.bands(),
                tables.selection(),
                rows.size() > 1
                        ? null
                        : PlannedAmounts.of(
                                methods.exact(rows.get(0)), rows.get(0).n()));
    }

    /** The execution of what follows the main work, and reports it as done. */
    static Execution finishing(Execution execution) {
        return execution.withProgress(done -> execution.progress().accept(1));
    }

    public static Power power(Study study, PowerOptions options, Execution execution) {
        Plannable plan = study.plan();
        Narrative narrative = plan.narrative();
        PowerMethods methods = new PowerMethods(
                study,
                SizeOptions.defaults()
                        .withMethod(options.method())
                        .withTrials(options.trials())
                        .withSeed(options.seed()),
                narrative);
        List<TrialSize> sizes = options.sizes();
        List<Power.Row> rows = new ArrayList<>();
        PlanTables tables = new PlanTables();
        for (int i = 0; i < sizes.size(); i++) {
            Parallel.checkpoint();
            PowerMethods.Powered powered = methods.power(sizes.get(i), execution.step(i, sizes.size()));
            OperatingCharacteristics chances = powered.chances();
            PlannedTrial trial = methods.planned(sizes.get(i), powered.method());
            tables.add(
                    plan,
                    trial,
                    chances,
                    methods.looks(trial, sizes.get(i), powered, i + 1, finishing(execution.step(i, sizes.size()))),
                    narrative);
            TrialFigures.Extent extent = TrialFigures.extent(trial, chances);
            for (Claim claim : chances.plan().claims()) {
                double chance = chances.of(claim.made());
                rows.add(new Power.Row(
                        (int) trial.last().n(),
                        extent.events(),
                        extent.duration(),
                        claim.id(),
                        chance,
                        powered.method(),
                        chances.stdError(chance),
                        sizes.get(i).nPositive()));
            }
        }
        PlannedTrial first = methods.planned(sizes.get(0), rows.get(0).method());
        Assumptions.advise(plan, first.last(), sizes.get(0), narrative);
        if (sizes.get(0).cut() != null) {
            narrative.say(Remark.CUT_AS_EXPECTED);
        }
        sizes.stream()
                .sorted(Comparator.comparingDouble(
                        size -> study.model(size, false).n()))
                .forEach(size -> methods.checkLevel(size, finishing(execution)));
        return new Power(
                plan.design(),
                narrative.account(),
                rows,
                tables.cells(),
                sameTreatment(plan, first.last()),
                tables.looks(),
                tables.expected(),
                tables.bands(),
                tables.selection(),
                sizes.size() > 1
                        ? null
                        : PlannedAmounts.of(
                                first, (int) Solve.ceiling(first.last().n())));
    }

    public static Optimum optimize(Study given, OptimizeOptions options) {
        Study study = given.forPower(options.power());
        return study.plan().optimize(study.scenario(), options);
    }

    /** At the fractions of the plan. */
    public static Boundaries boundaries(Plannable plan) {
        requireLooks(plan);
        return boundaries(
                plan,
                new BoundaryTable(
                        new StoppingBounds(plan, Information.asPlanned(plan, Information.Overlap.UNKNOWN)), null),
                plan.narrative());
    }

    public static Boundaries boundaries(Study study, TrialSize size) {
        requireLooks(study.plan());
        PlannedTrial trial = study.trial(size, false);
        Narrative narrative = study.plan().narrative();
        if (study.plan().byHypothesis()) {
            Assumptions.advise(study.plan(), trial.last(), size, narrative);
        }
        return boundaries(study.plan(), BoundaryTable.of(trial), narrative);
    }

    private static void requireLooks(Plannable plan) {
        Require.that(
                plan.hypotheses().get(0).monitored(),
                "monitoring",
                "The design has no `monitoring`, so it has no boundaries.");
    }

    private static Boundaries boundaries(Plannable plan, BoundaryTable table, Narrative narrative) {
        List<Boundaries.Row> rows = plan.boundaries(table, narrative);
        return new Boundaries(plan.design(), narrative.account(), rows);
    }

    private static @Nullable Double sameTreatment(Plannable plan, AsymptoticModel model) {
        return plan.allocation().strategyArms()
                ? plan.allocation().sameTreatment(model.population().testPositive())
                : null;
    }
}

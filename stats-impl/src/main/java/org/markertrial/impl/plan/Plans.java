package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanFinding;
import org.markertrial.impl.text.PriorFinding;
import org.markertrial.impl.text.Remark;

/** Sizes, power and boundaries for any plan. */
public final class Plans {
    private Plans() {}

    public static Size size(Study given, SizeOptions options, Execution execution) {
        // With several powers, each has its own beta, and the design none.
        Study serving = given.withRule(rule -> rule.claim() == null
                        && options.claim().size() == 1
                        && given.plan().place(options.claim().get(0)) >= 0
                ? rule.withClaim(options.claim().get(0))
                : rule);
        Study study =
                options.power().size() == 1 ? serving.forPower(options.power().get(0)) : serving;
        Narrative narrative = study.plan().narrative();
        PowerMethods methods = new PowerMethods(study.unchanged(), options, narrative);
        PlanTables tables = new PlanTables(study.plan(), narrative);
        List<Size.Row> rows = new ArrayList<>();
        List<String> protocol = new ArrayList<>();
        List<AsymptoticModel> enrolled = new ArrayList<>();
        PlannedInformation amounts = null;
        for (double power : options.power()) {
            Execution step = execution.step(rows.size(), options.power().size());
            step.progress().accept(0);
            Study planned = study.forPower(power);
            PowerMethods own = planned.unchanged()
                            .plan()
                            .design()
                            .equals(study.unchanged().plan().design())
                    ? methods
                    : new PowerMethods(planned.unchanged(), options, narrative);
            PowerMethods.Sized sized = own.size(power, step);
            PowerMethods.Powered powered = own.tabulated(sized, finishing(step));
            PlannedTrial exact = own.exact(sized.row(), powered);
            TrialCourse.Tables course = own.looks(exact, powered, rows.size() + 1, finishing(step));
            Protocol text = tables.add(
                    powered, exact, course, planned.aimed(powered.size(), power), own.options(), finishing(step));
            enrolled.add(own.enrolled(sized.row(), powered));
            Size.Row row = Selections.of(powered.trial(), powered.chances())
                    .map(choice -> choice.longest(sized.row()))
                    .orElse(sized.row());
            rows.add(row);
            protocol.add(text.of(row, own.target(), sized.truePower()));
            amounts = options.power().size() == 1 ? PlannedAmounts.of(exact, row.n()) : null;
        }
        Plannable plan = study.plan();
        boolean otherClaims = plan.byHypothesis()
                && options.claim().isEmpty()
                && plan.hypotheses().size() > 1;
        narrative.conclude(new PlanFinding.Powered(methods.target().test(), plan.sharesClaim(), otherClaims));
        if (plan.resizes()) {
            narrative.qualify(Remark.SIZE_BEFORE_RESIZING);
        }
        tables.review(execution);
        return new Size(
                tables.design(),
                narrative.account(),
                rows,
                tables.cells(enrolled.get(0)),
                tables.sameTreatment(enrolled.get(0)),
                protocol,
                tables.looks,
                tables.expected,
                tables.bands,
                tables.selection,
                amounts,
                tables.bounds,
                AssumedCurves.of(tables.trial()),
                tables.resized);
    }

    /** The execution of what follows the main work, and reports it as done. */
    static Execution finishing(Execution execution) {
        return execution.withProgress(done -> execution.progress().accept(1));
    }

    public static Power power(Study study, PowerOptions options, Execution execution) {
        Plannable plan = study.plan();
        Narrative narrative = plan.narrative();
        SizeOptions asked = SizeOptions.defaults()
                .withMethod(options.method())
                .withTrials(options.trials())
                .withSeed(options.seed());
        PowerMethods methods = new PowerMethods(study, asked, narrative);
        List<TrialSize> sizes = options.sizes();
        List<Power.Row> rows = new ArrayList<>();
        List<String> protocol = new ArrayList<>();
        PlanTables tables = new PlanTables(plan, narrative);
        for (int i = 0; i < sizes.size(); i++) {
            Parallel.checkpoint();
            Execution step = execution.step(i, sizes.size());
            PowerMethods.Powered powered = methods.power(sizes.get(i), step);
            OperatingCharacteristics chances = powered.chances();
            TrialCourse.Tables course = methods.looks(powered.trial(), powered, i + 1, finishing(step));
            protocol.add(tables.add(
                            powered,
                            powered.trial(),
                            course,
                            study.aimed(sizes.get(i)),
                            methods.options(),
                            finishing(step))
                    .of(sizes.get(i)));
            TrialFigures figures = new TrialFigures(powered.trial(), chances);
            for (Claim claim : chances.plan().claims()) {
                double chance = chances.of(claim.made());
                rows.add(new Power.Row(
                        (int) powered.trial().last().n(),
                        figures.events(),
                        figures.duration(),
                        claim.id(),
                        chance,
                        powered.method(),
                        chances.stdError(chance),
                        sizes.get(i).nPositive()));
            }
        }
        tables.review(execution);
        if (sizes.get(0).cut() != null || plan.atCuts()) {
            narrative.say(Remark.CUT_AS_EXPECTED);
        }

        return new Power(
                tables.design(),
                narrative.account(),
                rows,
                tables.cells(tables.trial().last()),
                tables.sameTreatment(tables.trial().last()),
                tables.looks,
                tables.expected,
                tables.bands,
                tables.selection,
                sizes.size() > 1
                        ? null
                        : PlannedAmounts.of(tables.trial(), tables.trial().n()),
                tables.bounds,
                protocol,
                AssumedCurves.of(tables.trial()),
                tables.resized);
    }

    public static Optimum optimize(Study given, OptimizeOptions options) {
        Study study = given.forPower(options.power());
        Study unchanged = study.unchanged();
        Optimum best = unchanged.plan().optimize(unchanged, options);
        Design design = best.design();
        Account account = study.uncertain()
                ? Narrative.adding(best.account(), new PriorFinding.Described(study.prior()))
                : best.account();
        Optional<ResizeRule> rule = Resizing.of(study.plan()).map(Resizing::rule);
        return new Optimum(
                rule.map(own -> design.withMonitoring(
                                Objects.requireNonNull(design.monitoring()).withResize(own)))
                        .orElse(design),
                rule.isPresent() ? Narrative.adding(account, Remark.OPTIMUM_BEFORE_RESIZING) : account,
                best.rows(),
                best.surface(),
                best.weights(),
                best.bands());
    }

    /** At the fractions of the plan. */
    public static Boundaries boundaries(Plannable plan) {
        requireLooks(plan);
        Require.that(
                plan.hypotheses().stream()
                        .allMatch(each -> each.survivalTest() == null || Integer.bitCount(each.analyses()) == 1),
                "scenario",
                "The looks of a test for a delayed effect are correlated through the variance of its score, which the design alone does not give. Give a `scenario` and `n`.");
        return boundaries(plan, new BoundaryTable(StoppingBounds.asPlanned(plan), null), plan.narrative());
    }

    public static Boundaries boundaries(Study study, TrialSize size) {
        requireLooks(study.plan());
        study.requireFollowed(size);
        PlannedTrial trial = study.trial(size, false);
        Narrative narrative = study.plan().narrative();
        study.describe(narrative);
        if (study.plan().byHypothesis()) {
            Assumptions.advise(study.plan(), trial.last(), size, narrative);
        }
        return boundaries(study.plan(), BoundaryTable.of(trial), narrative);
    }

    private static void requireLooks(Plannable plan) {
        Require.that(
                plan.hypotheses().get(0).monitored() || plan.design().monitoring() != null,
                "monitoring",
                "The design has no `monitoring`, so it has no boundaries.");
    }

    private static Boundaries boundaries(Plannable plan, BoundaryTable table, Narrative narrative) {
        List<Boundaries.Row> rows = plan.boundaries(table, narrative);
        Design design = table.trial() == null ? plan.design() : PlannedAmounts.within(plan.design(), table.trial());
        return new Boundaries(design, narrative.account(), rows);
    }
}

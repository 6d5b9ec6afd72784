package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Size;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.monitoring.MonitoringWords;
import org.markertrial.impl.monitoring.PlannedLooks;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.Assumptions;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.Selections;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.registry.PlannedBeta;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;

/** Sizes, power and boundaries for any design. */
public final class Plans {
    private Plans() {}

    public static Size size(Design design, TrialModel scenario, SizeOptions options, Execution execution) {
        // With several powers, each has its own beta, and the design none.
        Preset preset = Presets.of(
                        options.power().size() == 1
                                ? PlannedBeta.forPower(design, options.power().get(0))
                                : design,
                        scenario)
                .plannedFor(options.claim());
        Narrative narrative = preset.narrative();
        SelectionTables selections = new SelectionTables();
        PowerMethods methods = new PowerMethods(preset, scenario, options, narrative);
        List<Size.Row> rows = new ArrayList<>();
        List<String> protocol = new ArrayList<>();
        List<LookTables> looks = new ArrayList<>();
        for (double power : options.power()) {
            Execution step = execution.step(rows.size(), options.power().size());
            step.progress().accept(0);
            Design planned = PlannedBeta.forPower(preset.design(), power);
            Preset forPower = Presets.of(planned, scenario).plannedFor(options.claim());
            PowerMethods own = planned.equals(preset.design())
                    ? methods
                    : new PowerMethods(forPower, scenario, options, narrative);
            PowerMethods.Sized sized = own.size(power, step);
            LookTables tables = own.looks(sized.row(), finishing(step));
            Optional<Selections> choice = own.selections(sized.row(), finishing(step));
            choice.ifPresent(selections.bySize()::add);
            Size.Row row =
                    choice.map(each -> SizeRows.longest(sized.row(), each)).orElse(sized.row());
            rows.add(row);
            looks.add(tables);
            protocol.add(Protocol.paragraph(forPower, scenario, row, sized.truePower(), tables, choice));
        }
        Target target = methods.target();
        narrative.conclude(
                "The size powers " + target.test() + "."
                        + (target.sharedClaim().isEmpty()
                                ? ""
                                : " `own_test_power` is that test's power; `power` adds the trials in which the overall test gives the claim."));
        TrialSize trial = methods.trial(rows.get(0));
        AsymptoticModel first = methods.solver(rows.get(0).method()).at(trial);
        Assumptions.advise(preset, first, trial, narrative);
        rows.stream()
                .sorted(Comparator.comparingInt(Size.Row::n))
                .forEach(row -> methods.checkLevel(methods.trial(row), finishing(execution)));
        LookTables tables = LookTables.joined(looks);
        return new Size(
                preset.design(),
                narrative.account(),
                rows,
                selections.cells().orElseGet(() -> cells(preset, first)),
                sameTreatment(preset, first),
                protocol,
                tables.looks(),
                selections.expected(tables),
                selections.bands(),
                selections.rows(),
                rows.size() > 1 ? null : methods.planned(rows.get(0)));
    }

    /** The execution of what follows the main work, and reports it as done. */
    private static Execution finishing(Execution execution) {
        return execution.withProgress(done -> execution.progress().accept(1));
    }

    public static Power power(Design design, TrialModel scenario, PowerOptions options, Execution execution) {
        Preset preset = Presets.of(design, scenario);
        Narrative narrative = preset.narrative();
        PowerMethods methods = new PowerMethods(
                preset,
                scenario,
                SizeOptions.defaults()
                        .withMethod(options.method())
                        .withTrials(options.trials())
                        .withSeed(options.seed()),
                narrative);
        List<TrialSize> sizes = options.sizes();
        List<Power.Row> rows = new ArrayList<>();
        SelectionTables selections = new SelectionTables();
        List<LookTables> looks = new ArrayList<>();
        for (int i = 0; i < sizes.size(); i++) {
            Parallel.checkpoint();
            PowerMethods.Powered powered = methods.power(sizes.get(i), execution.step(i, sizes.size()));
            AsymptoticModel model = methods.solver(powered.method()).at(sizes.get(i));
            looks.add(methods.looks(sizes.get(i), powered, finishing(execution.step(i, sizes.size()))));
            Optional<Selections> choice = methods.selections(sizes.get(i), powered);
            choice.ifPresent(selections.bySize()::add);
            for (Claim claim : preset.pipeline().claims()) {
                Double chance = powered.chances().claims().get(claim);
                if (chance != null) {
                    rows.add(new Power.Row(
                            (int) model.n(),
                            choice.isPresent() ? choice.get().most(SelectionChance::events) : model.events(Cells.ALL),
                            choice.isPresent() ? choice.get().most(SelectionChance::duration) : model.duration(),
                            claim,
                            chance,
                            powered.method(),
                            powered.trials() == 0 ? null : MonteCarlo.stdError(chance, powered.trials()),
                            sizes.get(i).nPositive(),
                            null));
                }
            }
        }
        AsymptoticModel first = methods.solver(rows.get(0).method()).at(sizes.get(0));
        Assumptions.advise(preset, first, sizes.get(0), narrative);
        if (sizes.get(0).cut() != null) {
            narrative.say(
                    "`events` and `duration` are those of a trial whose events come just as expected. A simulation gives their averages.");
        }
        sizes.stream()
                .sorted(Comparator.comparingDouble(size ->
                        methods.solver(SizeOptions.Method.FORMULA).at(size).n()))
                .forEach(size -> methods.checkLevel(size, finishing(execution)));
        LookTables tables = LookTables.joined(looks);
        return new Power(
                preset.design(),
                narrative.account(),
                rows,
                selections.cells().orElseGet(() -> cells(preset, first)),
                sameTreatment(preset, first),
                tables.looks(),
                selections.expected(tables),
                selections.bands(),
                selections.rows(),
                sizes.size() > 1 ? null : PlannedAmounts.of(preset, first, (int) Solve.ceiling(first.n())));
    }

    public static Optimum optimize(Design design, TrialModel scenario, OptimizeOptions options) {
        Preset given = Presets.of(PlannedBeta.forPower(design, options.power()), scenario)
                .plannedFor(options.claim());
        new SampleSizeSolver(given.pipeline().population(scenario))
                .requireFreePatients("A design is optimised over the number of patients too");
        return given.optimize(scenario, options, new OptimumReview(scenario));
    }

    public static void requireBothOrNeither(@Nullable TrialModel scenario, @Nullable TrialSize size) {
        Require.that(
                (scenario == null) == (size == null),
                "scenario",
                "The effect scale needs both a scenario and a size (`n` or `events`).");
    }

    public static Boundaries boundaries(Design design, @Nullable TrialModel scenario, @Nullable TrialSize size) {
        requireBothOrNeither(scenario, size);
        Monitoring monitoring = design.monitoring();
        if (monitoring == null) {
            throw new InvalidInputException("monitoring", "The design has no `monitoring`, so it has no boundaries.");
        }
        Preset preset = scenario == null ? Presets.withoutEndpoint(design) : Presets.of(design, scenario);
        Narrative narrative = preset.narrative();
        AsymptoticModel model = null;
        PlannedLooks planned;
        if (scenario == null || size == null) {

            // Without a model the boundaries are z values, which no margin changes.
            planned =
                    new PlannedLooks(preset.stoppingRule(new Margin(Analysis.Measure.HAZARD_RATIO, 1, 0)), monitoring);
        } else {
            model = new SampleSizeSolver(preset.pipeline().population(scenario)).at(size);
            planned = preset.plannedLooks(scenario).orElseThrow();
            planned.requireApart(model);
        }
        narrative.say(MonitoringWords.spending(planned.monitoring()));
        planned.rule().words().ifPresent(narrative::say);
        narrative.say(MonitoringWords.reading(planned.rule().lead()));
        if (model instanceof SurvivalAsymptotics && planned.rule().tests().size() > 1) {
            narrative.say(
                    "Each group's boundaries are at the share of its own events that it is expected to have at each look.");
        }
        List<Boundaries.Row> rows = preset.boundaries(planned, model, narrative);
        return new Boundaries(preset.design(), narrative.account(), rows);
    }

    private static List<ExpectedCell> cells(Preset preset, AsymptoticModel model) {
        List<Cells> sets = preset.pipeline().allocation().strategyArms()
                ? Cells.split(Cells.GUIDED, Cells.UNGUIDED)
                : Cells.split(Cells.ALL);
        return sets.stream()
                .filter(set -> model.patients(set) > 0)
                .map(set -> new ExpectedCell(
                        set.arm(),
                        set.marker(),
                        set.treatment(),
                        model.population().share(set),
                        model.patients(set),
                        model.mean(set)))
                .toList();
    }

    private static @Nullable Double sameTreatment(Preset preset, AsymptoticModel model) {
        return preset.pipeline().allocation().strategyArms()
                ? preset.pipeline()
                        .allocation()
                        .sameTreatment(model.population().testPositive())
                : null;
    }
}

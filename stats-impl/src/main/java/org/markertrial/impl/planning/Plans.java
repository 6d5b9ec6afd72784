package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.preset.Assumptions;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.registry.Presets;
import org.markertrial.impl.simulation.Simulations;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Narrative;

/** Sizes, power and boundaries for any design. */
public final class Plans {
    private Plans() {}

    public static Size size(Design design, Scenario scenario, SizeOptions options, Execution execution) {
        Preset preset = Presets.of(design, scenario);
        Narrative narrative = preset.narrative();
        PowerMethods methods = new PowerMethods(preset, scenario, options, narrative);
        List<Size.Row> rows = new ArrayList<>();
        List<String> protocol = new ArrayList<>();
        for (double power : options.power()) {
            Execution step = execution.step(rows.size(), options.power().size());
            step.progress().accept(0);
            PowerMethods.Sized sized = methods.size(power, step);
            rows.add(sized.row());
            protocol.add(Protocol.paragraph(preset, scenario, sized.row(), sized.truePower()));
        }
        Target target = methods.target();
        narrative.conclude(
                "The size powers " + target.test() + "."
                        + (target.sharedClaim().isEmpty()
                                ? ""
                                : " `own_test_power` is that test's power; `power` adds the trials in which the overall test gives the claim."));
        AsymptoticModel first =
                methods.solver(rows.get(0).method()).at(rows.get(0).n());
        Assumptions.advise(preset, first, null, narrative);
        rows.stream().map(Size.Row::n).sorted().forEach(n -> methods.checkLevel(TrialSize.of(n), finishing(execution)));
        return new Size(
                preset.design(),
                narrative.account(),
                rows,
                cells(preset, first),
                sameTreatment(preset, first),
                protocol);
    }

    /** The execution of what follows the main work, and reports it as done. */
    private static Execution finishing(Execution execution) {
        return execution.withProgress(done -> execution.progress().accept(1));
    }

    public static Power power(Design design, Scenario scenario, PowerOptions options, Execution execution) {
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
        for (int i = 0; i < sizes.size(); i++) {
            Parallel.checkpoint();
            PowerMethods.Powered powered = methods.power(sizes.get(i), execution.step(i, sizes.size()));
            AsymptoticModel model = methods.solver(powered.method()).at(sizes.get(i));
            for (Claim claim : preset.pipeline().claims()) {
                Double chance = powered.chances().claims().get(claim);
                if (chance != null) {
                    rows.add(new Power.Row(
                            (int) model.n(),
                            model.events(Cells.ALL),
                            model.duration(),
                            claim,
                            chance,
                            powered.method(),
                            powered.trials() == 0 ? null : Simulations.stdError(chance, powered.trials()),
                            sizes.get(i).nPositive()));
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
        return new Power(
                preset.design(), narrative.account(), rows, cells(preset, first), sameTreatment(preset, first));
    }

    public static Optimum optimize(Design design, Scenario scenario, OptimizeOptions options) {
        return Presets.of(design, scenario).optimize(scenario, options, (preset, n, narrative) -> {
            Narrative checked = preset.narrative();
            PowerMethods methods = new PowerMethods(
                    preset, scenario, SizeOptions.defaults().withMethod(SizeOptions.Method.FORMULA), checked);
            methods.power(TrialSize.of(n), Execution.standard());
            checked.account().warnings().stream()
                    .filter(warning -> warning.code() == Notice.Code.ROUGH_FORMULA)
                    .forEach(warning -> narrative.warn(
                            warning.code(),
                            "The allocation is chosen by the formula, so size the chosen design afresh. "
                                    + warning.message()));
            new LevelCheck(preset, scenario, narrative).run(TrialSize.of(n), Execution.standard());
        });
    }

    public static Boundaries boundaries(Design design, @Nullable Scenario scenario, @Nullable TrialSize size) {
        Require.that(
                (scenario == null) == (size == null),
                "scenario",
                "The effect scale needs both a scenario and a size (`n` or `events`).");
        Preset preset = scenario == null ? Presets.of(design, Endpoint.SURVIVAL) : Presets.of(design, scenario);
        AsymptoticModel model = scenario == null || size == null
                ? null
                : new SampleSizeSolver(preset.pipeline().population(scenario)).at(size);
        Narrative narrative = preset.narrative();
        narrative.say(
                "Efficacy boundaries spend the level by the Lan-DeMets O'Brien-Fleming function; p-values are one-sided.");
        List<Boundaries.Row> rows = preset.boundaries(model, narrative);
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

package org.markertrial.impl.planning;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.Assumptions;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.Selections;
import org.markertrial.impl.preset.StatedPower;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Narrative;

/**
 * Finds one design's sizes and powers by the method that was asked for, checks them, and says what was done
 * (docs/methods-checks.md).
 */
final class PowerMethods {
    private static final List<SizeOptions.Method> THEORIES =
            List.of(SizeOptions.Method.FORMULA, SizeOptions.Method.MOMENTS);

    private final Preset whole;
    /** The part of the design that the figures are about. */
    private final Preset preset;

    private final TrialModel scenario;
    private final SizeOptions options;
    private final int askedTrials;
    private final Narrative narrative;
    private final Map<TrialSize, PowerCheck> checks = new HashMap<>();
    private final Set<SizeOptions.Method> used = EnumSet.noneOf(SizeOptions.Method.class);

    /** A size, with the true power if that contradicts the method that was asked for. */
    record Sized(Size.Row row, @Nullable Double truePower) {}

    /** The chances at one size; {@code trials} is 0 unless they were simulated. */
    record Powered(ClaimProbabilities chances, SizeOptions.Method method, int trials) {}

    /** Takes the method, trials and seed from {@code options}. */
    PowerMethods(Preset given, TrialModel scenario, SizeOptions options, Narrative narrative) {
        whole = given;
        this.scenario = scenario;
        askedTrials = options.trials();
        this.options = options.method() != SizeOptions.Method.AUTO
                ? options
                : given.power().hasFormula()
                        ? options.withTrials(Math.max(askedTrials, takeoverTrials(scenario)))
                        : options.withMethod(SizeOptions.Method.SIMULATION);
        this.narrative = narrative;
        preset = this.options.method() == SizeOptions.Method.SIMULATION ? given : given.formulaPart();
    }

    /** A simulation that takes over must be more precise than the formula was. Binary trials are cheap, and their power jumps with n. */
    private static int takeoverTrials(TrialModel scenario) {
        return scenario.endpoint() == Endpoint.BINARY && !scenario.marker().continuous() ? 40_000 : 10_000;
    }

    private boolean auto() {
        return options.method() == SizeOptions.Method.AUTO;
    }

    private List<SizeOptions.Method> theories() {
        return THEORIES.stream()
                .filter(method -> auto() || method == options.method())
                .toList();
    }

    SampleSizeSolver solver(SizeOptions.Method method) {
        return SampleSizeSolver.forSize(preset.pipeline().population(scenario), method == SizeOptions.Method.MOMENTS);
    }

    TrialSize trial(Size.Row row) {
        return solver(row.method()).trial(row);
    }

    Target target() {
        return preset.power().target();
    }

    Sized size(double power, Execution execution) {
        String objection = null;
        Double start = null;
        InvalidInputException refusal = null;
        for (SizeOptions.Method method : theories()) {
            SampleSizeSolver solver = solver(method);
            Size.Row row;
            try {
                row = preset.power().size(solver, power);
            } catch (InvalidInputException noSize) {
                // Where effects nearly cancel, one method can find a size that the other cannot.
                refusal = refusal == null ? noSize : refusal;
                objection = objection == null ? "The formula finds no size" : objection;
                continue;
            }
            if (!preset.power().hasFormula()) {
                choose(method, null);
                return new Sized(row, null);
            }
            StatedPower stated = null;
            PowerCheck.Finding finding = null;
            for (StatedPower next : preset.power().statedPowers(solver, row)) {
                if (finding == null || finding.holds()) {
                    stated = next;
                    finding = check(solver, next.trial(), next.figures(), execution);
                }
            }
            String fault = fault(method, Objects.requireNonNull(stated).patients(), Objects.requireNonNull(finding));
            if (accepts(method, finding, fault, objection)) {
                return new Sized(
                        SizeRows.withOwnTest(
                                row,
                                preset.power()
                                        .probabilities(solver.at(solver.trial(row)))
                                        .ownTest()),
                        finding.holds() || finding.vague()
                                ? null
                                : finding.truth().value());
            }
            objection = objection == null ? fault : objection;
            start = (double) preset.power().statedPowers(solver, row).stream()
                    .mapToInt(StatedPower::size)
                    .max()
                    .orElseThrow();
        }
        if (start == null && refusal != null) {
            throw refusal;
        }
        choose(SizeOptions.Method.SIMULATION, objection);
        SimulatedSize search = new SimulatedSize(preset, solver(SizeOptions.Method.FORMULA), options, narrative);
        return new Sized(search.find(power, start, execution), null);
    }

    Powered power(TrialSize size, Execution execution) {
        return power(size, theories(), execution);
    }

    /** The chances at a size that was found here. A method that failed for the size is not tried again. */
    Powered power(Size.Row found, Execution execution) {
        return power(
                trial(found),
                theories().stream()
                        .dropWhile(method -> method != found.method())
                        .toList(),
                execution);
    }

    private Powered power(TrialSize size, List<SizeOptions.Method> theories, Execution execution) {
        String objection = null;
        for (SizeOptions.Method method : theories) {
            SampleSizeSolver solver = solver(method);
            AsymptoticModel model = solver.at(size);
            ClaimProbabilities chances;
            try {
                chances = preset.power().probabilities(model);
            } catch (InvalidInputException noFormula) {
                if (!auto()) {
                    throw noFormula;
                }
                objection = "No formula applies, as a rate that the test compares is 0 or 1";
                continue;
            }
            PowerCheck.Finding finding = check(solver, size, StatedPower.everyChance(preset.pipeline()), execution);
            String fault = fault(method, Words.count((long) model.n(), "patient"), finding);
            if (accepts(method, finding, fault, objection)) {
                return new Powered(chances, method, 0);
            }
            objection = objection == null ? fault : objection;
        }
        choose(SizeOptions.Method.SIMULATION, objection);
        narrative.say("A simulated power comes from " + options.trials() + " trials with seed " + options.seed() + ".");
        SimulatedPower shares = SimulatedPower.simulate(
                preset.forSimulation(narrative), scenario, size, options.trials(), options.seed(), execution);
        shares.warnOfFailures(narrative);
        return new Powered(shares.chances(), SizeOptions.Method.SIMULATION, options.trials());
    }

    private PowerCheck.Finding check(
            SampleSizeSolver solver,
            TrialSize size,
            List<ToDoubleFunction<ClaimProbabilities>> figures,
            Execution execution) {
        return checks.computeIfAbsent(size, key -> new PowerCheck(preset, scenario, key, auto()))
                .check(preset.power().probabilities(solver.at(size)), figures, execution);
    }

    private String fault(SizeOptions.Method method, String patients, PowerCheck.Finding finding) {
        return "With " + patients
                + (method == SizeOptions.Method.FORMULA ? " the formula gives " : " the moments give ")
                + (preset.pipeline().staging() != null
                        ? "one claim or selection a chance of "
                        : preset.pipeline().claims().contains(Claim.NEGATIVE) ? "one claim a chance of " : "")
                + Words.percent(finding.stated())
                + (finding.vague()
                        ? ", which could not be checked, as too few such trials can be simulated"
                        : butInTruth(finding));
    }

    private static String butInTruth(PowerCheck.Finding finding) {
        return ", but the true chance is about "
                + Words.number(100 * finding.truth().value(), 2) + "%";
    }

    /** Whether a method's figure stands. One that was asked for does, and so does one that nothing can improve on. */
    private boolean accepts(
            SizeOptions.Method method, PowerCheck.Finding finding, String fault, @Nullable String objection) {
        if (!finding.holds() && auto() && !(finding.vague() && method == SizeOptions.Method.MOMENTS)) {
            return false;
        }
        choose(method, objection);
        if (!finding.holds()) {
            narrative.warn(
                    Notice.Code.ROUGH_FORMULA,
                    fault + "." + (finding.vague() ? "" : " `method` = \"auto\" finds one that holds."));
        } else if (auto()) {
            narrative.say("Figures by " + (method == SizeOptions.Method.FORMULA ? "the formula" : "moments")
                    + " were checked, and lie within " + Words.number(100 * PowerCheck.TOLERATED)
                    + " points of the true power.");
        }
        return true;
    }

    /** Says what a method covers and why it was chosen, the first time that it is. */
    private void choose(SizeOptions.Method method, @Nullable String objection) {
        if (!used.add(method)) {
            return;
        }
        if (objection != null) {
            narrative.say(objection + ". So `method` = \"" + Words.label(method) + "\" was used instead.");
        }
        if (method == SizeOptions.Method.SIMULATION && options.trials() > askedTrials) {
            narrative.say("`trials` was raised to " + options.trials()
                    + ", to be more precise than the formula. With `method` = \"simulation\" it is used as given.");
        }
        if (method != SizeOptions.Method.SIMULATION
                || preset.power().primary() != whole.power().primary()) {
            whole.power().qualifyFormulas(narrative);
        }
        if (method != SizeOptions.Method.SIMULATION && !auto()) {
            Assumptions.qualifyMethod(whole, scenario, method, narrative);
        }
    }

    /** What the interim looks of a size that was found here mean. Groups that each have a quota are taken to enter side by side. */
    LookTables looks(Size.Row row, Execution execution) {
        if (preset.design().monitoring() == null) {
            return LookTables.NONE;
        }
        return looks(model(row), trial(row), row.method(), row.power(), execution);
    }

    private AsymptoticModel model(Size.Row row) {
        SampleSizeSolver solver = solver(row.method());
        if (row.method() == SizeOptions.Method.SIMULATION || preset.pipeline().staging() != null) {
            return solver.at(trial(row));
        }
        if (preset.power().hasQuotas()) {
            Population quotas = solver.population()
                    .inShares(Objects.requireNonNull(row.nPositive()), Math.max(row.n(), row.nPositive() + 1));
            return new SampleSizeSolver(quotas, solver.byMoments()).at(row.nExact());
        }
        return solver.at(solver.exact(row));
    }

    /** What the real trial's looks need of a size that was found here; null if there are none. */
    @Nullable
    PlannedInformation planned(Size.Row row) {
        return preset.design().monitoring() == null && preset.pipeline().staging() == null
                ? null
                : PlannedAmounts.of(preset, model(row), row.n());
    }

    /** The same at a size whose power was found here. */
    LookTables looks(TrialSize size, Powered powered, Execution execution) {
        return preset.design().monitoring() == null
                ? LookTables.NONE
                : looks(
                        solver(powered.method()).at(size),
                        size,
                        powered.method(),
                        target().reported(powered.chances()),
                        execution);
    }

    private LookTables looks(
            AsymptoticModel model, TrialSize size, SizeOptions.Method method, double power, Execution execution) {
        TrialCourse course = new TrialCourse(preset, model);
        if (method != SizeOptions.Method.SIMULATION || preset.pipeline().permutes()) {
            LookTables integrated = course.integrated(preset.pipeline().permutes() ? power : null);
            if (standsEarly(integrated, size)) {
                narrative.say("The chances at each look, and the expected sizes, come from numerical integration.");
                return integrated;
            }
        }
        narrative.say("The chances at each look, and the expected sizes, come from " + options.trials()
                + " simulated trials.");
        return course.simulated(size, options, execution);
    }

    /** Whether integrated chances of stopping early stand. The final power can be right although they are not. */
    private boolean standsEarly(LookTables integrated, TrialSize size) {
        PowerCheck.Finding finding = Optional.ofNullable(checks.get(size))
                .flatMap(check -> check.contradicted(integrated.looks()))
                .orElse(null);
        if (finding == null) {
            return true;
        }
        String fault = "Integration gives a power of " + Words.percent(finding.stated()) + " by one interim look"
                + butInTruth(finding) + ".";
        if (auto()) {
            narrative.say(fault);
        } else {
            narrative.warn(Notice.Code.ROUGH_FORMULA, fault + " `method` = \"auto\" simulates the looks.");
        }
        return !auto();
    }

    /** What a choice of population means at a size whose chances were found here; empty if the design makes none. */
    Optional<Selections> selections(TrialSize size, Powered powered) {
        Optional<Selections> selections = Selections.of(
                preset.pipeline(), solver(powered.method()).at(size), powered.chances(), powered.trials());
        selections.ifPresent(found -> found.warn(preset.design().alpha(), narrative));
        return selections;
    }

    /** The same at a size that was found here. */
    Optional<Selections> selections(Size.Row row, Execution execution) {
        return preset.pipeline().staging() == null ? Optional.empty() : selections(trial(row), power(row, execution));
    }

    /** Warns if the test does not hold its level at this size. */
    void checkLevel(TrialSize size, Execution execution) {
        LevelCheck.of(whole.formulaPart(), scenario, narrative).run(size, execution);
    }
}

package org.markertrial.impl.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.simulate.SimulatedPower;
import org.markertrial.impl.text.MethodFinding;
import org.markertrial.impl.text.MethodFinding.Objection;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Finds one plan's sizes and powers by the method that was asked for, checks them, and says what was done (docs/methods-checks.md). */
public final class PowerMethods {
    private static final List<SizeOptions.Method> THEORIES =
            List.of(SizeOptions.Method.FORMULA, SizeOptions.Method.MOMENTS);
    /** A plan that is simulated by default is not, if that takes more patients than this at one size. */
    private static final double MOST_PATIENTS = 2e9;

    private final Study whole;
    /** The part of the design that the figures are about. */
    private final Study study;

    private final PowerModel theory;
    private final SizeOptions options;
    private final MethodChoice choice;
    private final Narrative narrative;
    private final Map<TrialSize, PowerCheck> checks = new HashMap<>();

    /** A size, with the true power if that contradicts the method that was asked for, and the chances that gave its row. */
    public record Sized(
            Size.Row row,
            @Nullable Double truePower,
            @Nullable OperatingCharacteristics chances) {}

    /** The chances at one size. */
    public record Powered(OperatingCharacteristics chances, SizeOptions.Method method) {}

    /** Takes the claim, method, trials and seed from {@code asked}. */
    public PowerMethods(Study given, SizeOptions asked, Narrative narrative) {
        whole = given;
        this.narrative = narrative;
        PowerModel own = given.plan().power(asked.claim());
        // A simulation that takes over must be more precise than the formula was. Binary trials are cheap, and their
        // power jumps with n.
        int takeover = given.scenario().endpoint() == Endpoint.BINARY
                        && !given.scenario().marker().continuous()
                ? 40_000
                : 10_000;
        options = asked.method() != SizeOptions.Method.AUTO || own.general()
                ? asked
                : own.hasFormula()
                        ? asked.withTrials(Math.max(asked.trials(), takeover))
                        : asked.withMethod(SizeOptions.Method.SIMULATION);
        study = options.method() == SizeOptions.Method.SIMULATION
                ? given
                : given.with(given.plan().formulaPart());
        theory = study.plan().power(asked.claim());
        choice = new MethodChoice(given, study.plan(), options, asked.trials(), narrative);
    }

    /** The methods to try before simulation, in a trial of about n patients. */
    private List<SizeOptions.Method> theories(DoubleSupplier n) {
        if (!choice.auto() || !theory.general()) {
            return THEORIES.stream()
                    .filter(method -> choice.auto() || method == options.method())
                    .toList();
        }
        if (n.getAsDouble() * options.trials() <= MOST_PATIENTS) {
            return List.of();
        }
        narrative.say(Remark.TOO_LARGE_TO_SIMULATE);
        return List.of(SizeOptions.Method.MOMENTS);
    }

    private SampleSizeSolver solver(SizeOptions.Method method) {
        return study.solver(method == SizeOptions.Method.MOMENTS);
    }

    public TrialSize trial(Size.Row row) {
        return solver(row.method()).trial(row);
    }

    public PlannedTrial planned(TrialSize size, SizeOptions.Method method) {
        return study.trial(size, method == SizeOptions.Method.MOMENTS);
    }

    Target target() {
        return theory.target();
    }

    public Sized size(double power, Execution execution) {
        SimulatedSize search = new SimulatedSize(study, theory, options, power, narrative);
        Objection objection = null;
        Double start = null;
        InvalidInputException refusal = null;
        for (SizeOptions.Method method : theories(search::startingPatients)) {
            SampleSizeSolver solver = solver(method);
            Size.Row row;
            try {
                row = theory.size(solver, power);
            } catch (InvalidInputException noSize) {
                // Where effects nearly cancel, one method can find a size that the other cannot.
                refusal = refusal == null ? noSize : refusal;
                objection = objection == null ? MethodFinding.NoFormula.FOR_SIZE : objection;
                continue;
            }
            if (!theory.hasFormula()) {
                choice.choose(method, null);
                return new Sized(row, null, null);
            }
            StatedPower stated = null;
            PowerCheck.Verdict verdict = null;
            OperatingCharacteristics chances = theory.probabilities(solver.at(solver.trial(row)));
            for (StatedPower next : theory.statedPowers(solver, row)) {
                if (verdict == null || verdict.holds()) {
                    stated = next;
                    verdict = check(
                            next.trial().equals(solver.trial(row))
                                    ? chances
                                    : theory.probabilities(solver.at(next.trial())),
                            next.trial(),
                            next.figures(),
                            execution);
                }
            }
            MethodFinding.Fault fault =
                    choice.fault(method, Objects.requireNonNull(stated).patients(), Objects.requireNonNull(verdict));
            if (choice.accepts(method, verdict, fault, objection)) {
                return new Sized(
                        row.withOwnTestPower(study.plan().sharesClaim() ? chances.ownTest() : null),
                        verdict.holds() || verdict.vague()
                                ? null
                                : verdict.truth().value(),
                        chances);
            }
            objection = objection == null ? fault : objection;
            start = (double) theory.statedPowers(solver, row).stream()
                    .mapToInt(StatedPower::size)
                    .max()
                    .orElseThrow();
        }
        if (start == null && refusal != null) {
            throw refusal;
        }
        choice.choose(SizeOptions.Method.SIMULATION, objection);
        return search.find(start, execution);
    }

    public Powered power(TrialSize size, Execution execution) {
        return power(size, theories(() -> study.model(size, false).n()), execution);
    }

    /** The chances at a size that was found here, every one of them checked. A method that failed for the size is not tried again. */
    Powered power(Sized found, Execution execution) {
        Size.Row row = found.row();
        return found.chances() != null && (theory.general() || study.plan().permutes())
                ? new Powered(found.chances(), row.method())
                : power(
                        trial(row),
                        theories(row::n).stream()
                                .dropWhile(method -> method != row.method())
                                .toList(),
                        execution);
    }

    /** The same for the tables of a size. Its own check is not lengthened for them, but its trials replace a theory that they contradict. */
    OperatingCharacteristics chances(Sized found, Execution execution) {
        if (study.plan().staging() != null) {
            return power(found, execution).chances();
        }
        OperatingCharacteristics stated =
                Objects.requireNonNullElseGet(found.chances(), () -> new OperatingCharacteristics(study.plan(), 1));
        return choice.auto()
                ? Optional.ofNullable(checks.get(trial(found.row())))
                        .flatMap(check -> check.correcting(stated))
                        .orElse(stated)
                : stated;
    }

    private Powered power(TrialSize size, List<SizeOptions.Method> theories, Execution execution) {
        Objection objection = null;
        for (SizeOptions.Method method : theories) {
            AsymptoticModel model = study.model(size, method == SizeOptions.Method.MOMENTS);
            OperatingCharacteristics chances;
            try {
                chances = theory.probabilities(model);
            } catch (InvalidInputException noFormula) {
                if (!choice.auto()) {
                    throw noFormula;
                }
                objection = MethodFinding.NoFormula.FOR_RATES;
                continue;
            }
            PowerCheck.Verdict verdict = check(chances, size, StatedPower.everyChance(study.plan()), execution);
            MethodFinding.Fault fault = choice.fault(method, Words.count((long) model.n(), "patient"), verdict);
            if (choice.accepts(method, verdict, fault, objection)) {
                return new Powered(chances, method);
            }
            objection = objection == null ? fault : objection;
        }
        choice.choose(SizeOptions.Method.SIMULATION, objection);
        narrative.say(new MethodFinding.SimulatedPower(options.trials(), options.seed()));
        SimulatedPower shares = study.with(study.plan().forSimulation(narrative))
                .simulate(size, options.trials(), options.seed(), execution);
        shares.warnOfFailures(narrative);
        return new Powered(shares.chances(), SizeOptions.Method.SIMULATION);
    }

    private PowerCheck.Verdict check(
            OperatingCharacteristics stated, TrialSize size, List<StatedPower.Figure> figures, Execution execution) {
        return checks.computeIfAbsent(size, key -> new PowerCheck(study, key, choice.auto()))
                .check(stated, figures, execution);
    }

    /** A size's trial before it is rounded, where a theory found it. Groups that each have a quota are taken to enter side by side. */
    PlannedTrial exact(Size.Row row) {
        SampleSizeSolver solver = solver(row.method());
        if (row.method() == SizeOptions.Method.SIMULATION || study.plan().staging() != null || theory.general()) {
            return planned(trial(row), row.method());
        }
        return new PlannedTrial(
                study.plan(),
                theory.hasQuotas()
                        ? new SampleSizeSolver(
                                        solver.population()
                                                .inShares(
                                                        Objects.requireNonNull(row.nPositive()),
                                                        Math.max(row.n(), row.nPositive() + 1)),
                                        solver.byMoments())
                                .at(row.nExact())
                        : solver.at(solver.exact(row)));
    }

    /** What the interim looks of a size that was found here mean. {@code number} counts the sizes from 1. */
    LookTables looks(Size.Row row, OperatingCharacteristics chances, int number, Execution execution) {
        return looks(exact(row), trial(row), new Powered(chances, row.method()), row.power(), number, execution);
    }

    /** The same at a size whose power was found here. */
    LookTables looks(PlannedTrial trial, TrialSize size, Powered powered, int number, Execution execution) {
        return looks(trial, size, powered, target().reported().applyAsDouble(powered.chances()), number, execution);
    }

    private LookTables looks(
            PlannedTrial trial, TrialSize size, Powered powered, double power, int number, Execution execution) {
        Plannable plan = study.plan();
        TrialCourse course = new TrialCourse(plan, trial);
        if (plan.byHypothesis()) {
            return course.byHypothesis(powered.chances(), number);
        }
        if (plan.analyses() == 1) {
            return Selections.of(trial, powered.chances())
                    .map(found -> new LookTables(List.of(), List.of(found.expected(number)), List.of()))
                    .orElse(LookTables.NONE);
        }
        if (powered.method() != SizeOptions.Method.SIMULATION || plan.permutes()) {
            LookTables integrated = course.integrated(plan.permutes() ? power : null, number);
            if (choice.standsEarly(
                    Optional.ofNullable(checks.get(size)).flatMap(check -> check.contradicted(integrated.looks())))) {
                narrative.say(Remark.LOOKS_INTEGRATED);
                return integrated;
            }
        }
        narrative.say(new MethodFinding.LooksSimulated(options.trials()));
        return course.simulated(size, options, number, execution);
    }

    /** Warns if the test does not hold its level at this size. */
    public void checkLevel(TrialSize size, Execution execution) {
        LevelCheck.of(whole.with(whole.plan().formulaPart()), narrative).run(size, execution);
    }
}

package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.SizeOptions.Method;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.FollowUpCheck;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.simulate.Counter;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.MethodFinding;
import org.markertrial.impl.text.MethodFinding.Fault;
import org.markertrial.impl.text.MethodFinding.Objection;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;
import org.markertrial.impl.text.Remark;

/** Finds one plan's sizes and powers by the method that was asked for, checks them, and says what was done (docs/methods-checks.md). */
public final class PowerMethods {
    /** A plan that is simulated by default is not, if that takes more patients than this at one size. */
    private static final double MOST_PATIENTS = 2e9;
    /** A simulated size that replaces a theory's must be nearer the target than that was. */
    private static final double TAKEOVER_GAP = 0.008;

    private final Study whole;
    /** The part of the design that the figures are about. */
    private final Study study;

    private final PowerModel theory;
    private final SizeOptions options;
    private final boolean trialsRaised;
    private final Narrative narrative;
    private final Set<Method> used = EnumSet.noneOf(Method.class);
    private final Map<TrialSize, PowerCheck> checks = new HashMap<>();

    /** A size, with the true power if that contradicts the method that was asked for, and the chances that gave its row. */
    public record Sized(Size.Row row, @Nullable Double truePower, OperatingCharacteristics chances) {}

    /** The chances at one size, and the trial as the method that found them expects it. */
    public record Powered(TrialSize size, Method method, PlannedTrial trial, OperatingCharacteristics chances) {}

    /** Takes the claim, method, trials and seed from {@code asked}. */
    public PowerMethods(Study whole, SizeOptions asked, Narrative narrative) {
        this.whole = whole;
        this.narrative = narrative;
        options = resolved(whole, asked);
        trialsRaised = options.trials() > asked.trials();
        study = options.method() == Method.SIMULATION
                ? whole
                : whole.with(whole.plan().formulaPart());
        theory = study.theory(asked.claim());
    }

    /** A simulation that takes over must be more precise than the formula was. Binary trials are cheap, and their power jumps with n. */
    private static SizeOptions resolved(Study study, SizeOptions asked) {
        PowerModel theory = study.theory(asked.claim());
        if (asked.method() != Method.AUTO || theory.general()) {
            return asked;
        }
        TrialModel scenario = study.scenario();
        int takeover =
                scenario.endpoint() == Endpoint.BINARY && !scenario.marker().continuous() ? 40_000 : 10_000;
        return theory.hasFormula()
                ? asked.withTrials(Math.max(asked.trials(), takeover))
                : asked.withMethod(Method.SIMULATION);
    }

    private boolean auto() {
        return options.method() == Method.AUTO;
    }

    /** The methods to try before simulation, in a trial of about n patients. */
    private List<Method> theories(DoubleSupplier n) {
        if (!auto()) {
            return options.method() == Method.SIMULATION ? List.of() : List.of(options.method());
        }
        if (whole.plan().resizes()) {
            return List.of();
        }
        if (!theory.general()) {
            return List.of(Method.FORMULA, Method.MOMENTS);
        }
        if (n.getAsDouble() * options.trials() <= MOST_PATIENTS) {
            return List.of();
        }
        narrative.say(Remark.TOO_LARGE_TO_SIMULATE);
        return List.of(Method.MOMENTS);
    }

    private SampleSizeSolver solver(Method method) {
        return study.solver(method == Method.MOMENTS);
    }

    /** Groups that each have a quota are taken to enter side by side. */
    private SampleSizeSolver solver(Size.Row row) {
        SampleSizeSolver solver = solver(row.method());
        if (!theory.hasQuotas()) {
            return solver;
        }
        int positives = Objects.requireNonNull(row.nPositive());
        return solver.of(solver.population().inShares(positives, Math.max(row.n(), positives + 1)));
    }

    public TrialSize trial(Size.Row row) {
        return solver(row.method()).trial(row);
    }

    private Powered powered(TrialSize size, Method method, OperatingCharacteristics chances) {
        return new Powered(size, method, study.trial(size, method == Method.MOMENTS), chances);
    }

    /** With the trials that a simulation takes. */
    SizeOptions options() {
        return options;
    }

    Target target() {
        return theory.target();
    }

    public Sized size(double power, Execution execution) {
        if (study.plan().testsDelay()) {
            FollowUpCheck.require(
                    new PlannedTrial(study.plan(), study.solver(false).typical()));
        }
        AssuranceCurve curve = study.uncertain() ? new AssuranceCurve(study, target()) : null;
        DoubleSupplier start =
                () -> curve != null ? curve.sizeFor(power) : study.solver(false).exact(roughSize(power));
        Double rough = auto() && theory.general() ? (Double) start.getAsDouble() : null;
        List<Objection> objections = new ArrayList<>();
        List<InvalidInputException> refusals = new ArrayList<>();
        OptionalInt failed = OptionalInt.empty();
        for (Method method : theories(
                () -> study.solver(false).at(Objects.requireNonNull(rough)).n())) {
            SampleSizeSolver solver = solver(method);
            Size.Row row;
            try {
                row = theory.size(solver, power);
            } catch (InvalidInputException noSize) {
                // Where effects nearly cancel, one method can find a size that the other cannot.
                refusals.add(noSize);
                objections.add(MethodFinding.NoFormula.FOR_SIZE);
                continue;
            }
            if (!theory.hasFormula()) {
                choose(method, List.of());
                return new Sized(row, null, OperatingCharacteristics.of(study.plan(), 1 - row.power(), row.power()));
            }
            TrialSize size = solver.trial(row);
            OperatingCharacteristics chances = theory.probabilities(solver, row);
            Function<TrialSize, OperatingCharacteristics> chancesAt =
                    trial -> trial.equals(size) && !theory.hasQuotas() ? chances : theory.probabilities(solver, trial);
            List<StatedPower> stated = theory.statedPowers(solver, row);
            Optional<Fault> fault = stated.stream()
                    .flatMap(each -> check(method, each, chancesAt.apply(each.trial()), execution).stream())
                    .findFirst();
            if (accepts(method, fault, objections)) {
                return sized(row, fault.map(Fault::truth).orElse(null), chances);
            }
            failed = stated.stream().mapToInt(StatedPower::size).max();
        }
        if (failed.isEmpty() && !refusals.isEmpty()) {
            throw refusals.get(0);
        }
        choose(Method.SIMULATION, objections);
        SizeSearch search = new SizeSearch(study.forSimulation(narrative), target(), curve, options, narrative);
        double error = MonteCarlo.stdError(power, options.trials());
        Sized found = failed.isPresent()
                ? search.find(power, failed.getAsInt(), TAKEOVER_GAP, execution)
                : search.find(
                        power,
                        rough != null ? rough : start.getAsDouble(),
                        theory.general() || curve != null ? 4 * error : 6 * error + 0.03,
                        execution);
        return sized(found.row(), null, found.chances());
    }

    /** Looks change a size little, so a design's own formula leaves them out here. */
    private Size.Row roughSize(double power) {
        Plannable quick = theory.general() || study.plan().atCuts()
                ? study.plan().forStart()
                : study.plan().withMonitoring(null);
        return quick.power(options.claim()).size(study.solver(theory.general()), power);
    }

    private Sized sized(Size.Row row, @Nullable Double truePower, OperatingCharacteristics chances) {
        return new Sized(
                study.plan().sharesClaim() ? row.withOwnTestPower(chances.ownTest()) : row, truePower, chances);
    }

    public Powered power(TrialSize size, Execution execution) {
        study.requireFollowed(size);
        return power(size, theories(() -> study.model(size, false).n()), execution);
    }

    /** The chances at a size that was found here, every one of them checked. A method that failed for the size is not tried again. */
    Powered power(Sized found, Execution execution) {
        Size.Row row = found.row();
        if (theory.general() || study.plan().permutes()) {
            return powered(trial(row), row.method(), found.chances());
        }
        List<Method> left = theories(row::n).stream()
                .dropWhile(method -> method != row.method())
                .toList();
        return power(trial(row), left, execution);
    }

    /** The same for the tables of a size. Its own check is not lengthened for them, but its trials replace a theory that they contradict. */
    Powered tabulated(Sized found, Execution execution) {
        TrialSize size = trial(found.row());
        PowerCheck check = checks.get(size);
        OperatingCharacteristics chances = found.chances();
        if (study.plan().staging() != null) {
            chances = power(found, execution).chances();
        } else if (auto() && check != null) {
            chances = check.corrected(chances);
        }
        return powered(size, found.row().method(), chances);
    }

    private Powered power(TrialSize size, List<Method> theories, Execution execution) {
        List<Objection> objections = new ArrayList<>();
        for (Method method : theories) {
            AsymptoticModel model = study.model(size, method == Method.MOMENTS);
            OperatingCharacteristics chances;
            try {
                chances = study.uncertain() ? theory.probabilities(solver(method), size) : theory.probabilities(model);
            } catch (InvalidInputException noFormula) {
                if (!auto()) {
                    throw noFormula;
                }
                objections.add(0, MethodFinding.NoFormula.FOR_RATES);
                continue;
            }
            StatedPower stated = new StatedPower(
                    size, Words.count((long) model.n(), "patient"), StatedPower.everyChance(study.plan()));
            if (accepts(method, check(method, stated, chances, execution), objections)) {
                return powered(size, method, chances);
            }
        }
        choose(Method.SIMULATION, objections);
        narrative.say(new MethodFinding.SimulatedPower(options.trials(), options.seed()));
        Counter trials = study.forSimulation(narrative).simulate(size, options.trials(), options.seed(), execution);
        trials.warnOfFailures(narrative);
        return powered(size, Method.SIMULATION, trials.chances());
    }

    private Optional<Fault> check(
            Method method, StatedPower stated, OperatingCharacteristics chances, Execution execution) {
        return checks.computeIfAbsent(stated.trial(), size -> new PowerCheck(study, size, auto()))
                .fault(method, stated, chances, execution);
    }

    /** A method that was asked for stands, and so does one that nothing can improve on. Any other's fault is an objection. */
    private boolean accepts(Method method, Optional<Fault> fault, List<Objection> objections) {
        if (fault.isPresent() && auto() && (fault.get().truth() != null || method != Method.MOMENTS)) {
            objections.add(fault.get());
            return false;
        }
        choose(method, objections);
        if (fault.isPresent()) {
            narrative.warn(new PlanWarning.RoughPower(fault.get()));
        } else if (auto()) {
            narrative.say(new MethodFinding.Checked(method, PowerCheck.TOLERATED));
        }
        return true;
    }

    /** Says why a method was chosen, what it covers and what it leaves out, the first time that it is. */
    private void choose(Method method, List<Objection> objections) {
        if (!used.add(method)) {
            return;
        }
        boolean simulated = method == Method.SIMULATION;
        if (!objections.isEmpty()) {
            narrative.say(new MethodFinding.Replaced(objections.get(0), method));
        }
        if (simulated && trialsRaised) {
            narrative.say(new MethodFinding.TrialsRaised(options.trials()));
        }
        if (!simulated || study.plan().claims().size() != whole.plan().claims().size()) {
            whole.plan().power().qualifyFormulas(narrative);
        }
        // The theory of a trial with stages allows for its selection.
        if (!simulated && !auto() && whole.plan().adapts() && whole.plan().staging() == null) {
            narrative.warn(Caution.ADAPTATION_IGNORED);
        }
        if (!simulated && whole.plan().resizes()) {
            narrative.warn(Caution.RESIZE_IGNORED);
        }
        TrialModel scenario = whole.scenario();
        if (options.method() == Method.FORMULA
                && scenario.marker().grouped()
                && scenario.timed()
                && !scenario.textbook()
                && !whole.plan().testsDelay()) {
            narrative.warn(Caution.NON_PROPORTIONAL_HAZARDS);
        }
    }

    /** The patients whom a size enrols. */
    AsymptoticModel enrolled(Size.Row row, Powered powered) {
        return theory.hasQuotas() && row.method() != Method.SIMULATION
                ? solver(row).at(row.n())
                : powered.trial().last();
    }

    /** A size's trial before it is rounded, where a theory found it. */
    PlannedTrial exact(Size.Row row, Powered rounded) {
        if (row.method() == Method.SIMULATION || study.plan().staging() != null || theory.general()) {
            return rounded.trial();
        }
        SampleSizeSolver solver = solver(row);
        return new PlannedTrial(study.plan(), solver.at(solver.exact(row)));
    }

    /** What the interim looks of a trial whose power was found here mean. {@code number} counts the sizes from 1. */
    TrialCourse.Tables looks(PlannedTrial trial, Powered powered, int number, Execution execution) {
        Plannable plan = study.plan();
        TrialCourse course = new TrialCourse(plan, trial, number);
        if (plan.byHypothesis() || plan.analyses() == 1) {
            return course.from(powered.chances());
        }
        if (powered.method() != Method.SIMULATION || plan.permutes()) {
            TrialCourse.Tables integrated =
                    course.integrated(study, powered.size(), target().reported().applyAsDouble(powered.chances()));
            // The final power can be right although the chances of stopping early are not.
            Optional<MethodFinding.WrongAtLook> fault = Optional.ofNullable(checks.get(powered.size()))
                    .flatMap(check -> check.contradicted(integrated.looks()));
            if (fault.isEmpty() || !auto()) {
                fault.map(PlanWarning.RoughAtLook::new).ifPresent(narrative::warn);
                narrative.say(Remark.LOOKS_INTEGRATED);
                return integrated;
            }
            narrative.say(fault.get());
        }
        narrative.say(new MethodFinding.LooksSimulated(options.trials()));
        return course.simulated(study, powered.size(), options, execution);
    }

    /** Warns if the test does not hold its level at this size. */
    public void checkLevel(TrialSize size, Execution execution) {
        LevelCheck.of(whole, narrative).run(size, execution);
    }
}

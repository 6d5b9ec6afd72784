package org.markertrial.impl.preset;

import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.trial.Score;
import org.markertrial.impl.trial.Level;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.response.ResponseAsymptotics;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.CutRule;
import org.markertrial.impl.trial.Population;

/** The asymptotic model of one population at any size, and the size at which it meets a target. */
public record SampleSizeSolver(Population population, boolean byMoments) {
    /** An effect below this is taken as none. */
    public static final double NO_EFFECT = 1e-11;

    /** By the papers' formulas. */
    public SampleSizeSolver(Population population) {
        this(population, false);
    }

    public boolean survival() {
        return population.scenario().endpoint() == Endpoint.SURVIVAL;
    }

    public AsymptoticModel at(double n) {
        return survival()
                ? SurvivalAsymptotics.atEnd(population, n, byMoments)
                : new ResponseAsymptotics(population, n, byMoments);
    }

    /** A size at which to ask for what hardly depends on the size. */
    public AsymptoticModel typical() {
        return at(typicalSize());
    }

    public double typicalSize() {
        double n = Math.min(1000, largest());
        while (lagged() && n < largest() && eventless(at(n)) != null) {
            n = Math.min(2 * n, largest());
        }
        return lagged() ? eventful(at(n)).n() : n;
    }

    /** The most patients that the trial can have. */
    public double largest() {
        return survival() ? Math.min(Limits.TRIAL_SIZE, SurvivalAsymptotics.room(population)) : Limits.TRIAL_SIZE;
    }

    /** A hazard that is zero at first can leave a short trial, or one of its marker groups, with nothing to analyse. */
    private boolean lagged() {
        return population.scenario() instanceof SurvivalScenario scenario
                && scenario.hazard(true, false, 0) * scenario.hazard(false, false, 0) == 0;
    }

    /** The cells in which no event can happen; null if there are none. */
    private @Nullable Cells eventless(AsymptoticModel model) {
        return !lagged()
                ? null
                : Stream.of(Cells.ALL, Cells.POSITIVE, Cells.NEGATIVE)
                        .filter(cells ->
                                population.share(cells) > 0 && Objects.requireNonNull(model.events(cells)) == 0)
                        .findFirst()
                        .orElse(null);
    }

    private AsymptoticModel eventful(AsymptoticModel model) {
        Cells cells = eventless(model);
        if (cells != null) {
            throw new InvalidInputException(
                    "follow_up",
                    "No event can happen" + (cells.equals(Cells.ALL) ? "" : " in " + cells.describe())
                            + ": the hazard is 0 until the trial ends. Lengthen `follow_up`.");
        }
        return model;
    }

    public AsymptoticModel at(TrialSize size) {
        if (size.nPositive() != null) {
            Population filled = population.withQuota(size.nPositive(), Objects.requireNonNull(size.n()));
            Require.that(
                    !filled.hasQuotas() || !survival() || Double.isInfinite(SurvivalAsymptotics.room(filled)),
                    "n_positive",
                    "`n_positive` needs screening that goes on until both groups are full, but `accrual_rate` falls to 0 for good.");
            return new SampleSizeSolver(filled, byMoments).at(size.withNPositive(null));
        }
        CutRule rule = CutRule.of(size).orElse(null);
        if (rule == null) {
            return eventful(at(Objects.requireNonNull(size.n())));
        }
        String argument = size.cut() != null ? "cut" : rule.targets().get(0).argument();
        Require.that(survival(), argument, "`" + argument + "` needs a survival scenario; give `n`.");
        Require.that(
                rule.counted().equals(Cells.ALL) || population.scenario() instanceof MarkerScenario,
                "events_positive",
                "A continuous marker has no positive group to count events in; give `events`.");
        double n = size.n() != null
                ? (double) size.n()
                : (double) Solve.ceiling(solve(model -> Objects.requireNonNull(model.events(rule.counted()))
                        - rule.targets().get(0).events()));
        SurvivalAsymptotics model = SurvivalAsymptotics.atCut(population, Math.max(2, n), rule, byMoments);
        Require.that(model.events(Cells.ALL) > 0, "cut", "No event can happen before this `cut`. Make it later.");
        return model;
    }

    /** The size at which a surplus that grows with the size reaches zero. */
    public double solve(ToDoubleFunction<AsymptoticModel> surplus) {
        double largest = largest();
        double n = Solve.firstReach(
                size -> {
                    AsymptoticModel model = at(size);
                    return eventless(model) != null ? -1 : surplus.applyAsDouble(model);
                },
                Math.min(256, largest),
                largest);
        if (Double.isInfinite(n)) {
            eventful(at(largest));
            Require.that(
                    largest == Limits.TRIAL_SIZE,
                    "accrual_rate",
                    "`accrual_rate` falls to 0 for good after " + Words.number(largest)
                            + " patients are randomised, who are too few for the target.");
            throw new InvalidInputException(
                    "scenario",
                    "The trial would need more than " + Limits.TRIAL_SIZE + " patients: the effect is too small.");
        }
        // The first patient after a pause in accrual lengthens the whole trial, so the surplus can leap over zero.
        boolean paused = survival()
                && SurvivalAsymptotics.timeline(population.scenario())
                        .accrualRate()
                        .contains(0.0);
        return paused && Math.abs(surplus.applyAsDouble(at(n))) > 1e-6 ? Math.floor(n + 1e-6) + 1 : n;
    }

    /** The size at which the mean of a statistic gives this power against a critical value. */
    public double solve(ToDoubleFunction<AsymptoticModel> drift, Level level, double power) {
        double needed = level.driftFor(power);
        return solve(model -> Score.checked(drift.applyAsDouble(model)) - needed);
    }

    /** The row of a size, with what follows from it. */
    public Size.Row row(
            Claim claim, double target, double exact, long rounded, ToDoubleFunction<AsymptoticModel> power) {
        int n = (int) Math.max(2, rounded);
        AsymptoticModel atExact = at(exact);
        AsymptoticModel model = at(n);
        boolean grouped = population.scenario() instanceof MarkerScenario
                && population.share(Cells.UNKNOWN.and(Cells.UNGUIDED)) * population.share(Cells.GUIDED) == 0;
        return new Size.Row(
                claim,
                target,
                n,
                exact,
                grouped ? roundUp(atExact.patients(Cells.POSITIVE)) : null,
                roundUp(atExact.events(Cells.ALL)),
                atExact.events(Cells.ALL),
                grouped ? roundUp(atExact.events(Cells.POSITIVE)) : null,
                Solve.ceiling(n / population.enrolled()),
                model.duration(),
                power.applyAsDouble(model),
                null,
                null,
                method(),
                null);
    }

    public SizeOptions.Method method() {
        return byMoments ? SizeOptions.Method.MOMENTS : SizeOptions.Method.FORMULA;
    }

    private static @Nullable Integer roundUp(@Nullable Double value) {
        return value == null ? null : (int) Solve.ceiling(value);
    }
}

package org.markertrial.impl.scheme;

import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.response.ResponseOutlook;
import org.markertrial.impl.survival.SurvivalOutlook;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Outlook;
import org.markertrial.impl.trial.Population;

/** The outlook of one population at any size, and the size at which it meets a target. */
public record Forecast(Population population, boolean byMoments) {
    /** An effect below this is taken as none. */
    public static final double NO_EFFECT = 1e-11;

    /** By the papers' formulas. */
    public Forecast(Population population) {
        this(population, false);
    }

    public boolean survival() {
        return population.scenario().endpoint() == Endpoint.SURVIVAL;
    }

    public Outlook at(double n) {
        return survival()
                ? SurvivalOutlook.atEnd(population, n, byMoments)
                : new ResponseOutlook(population, n, byMoments);
    }

    /** A size at which to ask for what hardly depends on the size. */
    public Outlook typical() {
        return at(1000);
    }

    public Outlook at(TrialSize size) {
        Integer events = size.events() != null ? size.events() : size.eventsPositive();
        if (events == null) {
            return at(Objects.requireNonNull(size.n()));
        }
        String argument = size.events() != null ? "events" : "events_positive";
        Require.that(survival(), argument, "`" + argument + "` needs a survival scenario; give `n`.");
        Require.that(
                size.events() != null || population.scenario() instanceof MarkerScenario,
                argument,
                "A continuous marker has no positive group to count events in; give `events`.");
        int cells = size.events() != null ? Cells.ALL : Cells.POSITIVE;
        double n = size.n() != null
                ? (double) size.n()
                : (double) Solve.ceiling(solve(outlook -> Objects.requireNonNull(outlook.events(cells)) - events));
        return SurvivalOutlook.atEvents(population, Math.max(2, n), events, cells, byMoments);
    }

    /** The size at which a surplus that grows with the size reaches zero. */
    public double solve(ToDoubleFunction<Outlook> surplus) {
        double n = Solve.firstReach(size -> surplus.applyAsDouble(at(size)), 256, Limits.TRIAL_SIZE);
        Require.that(
                Double.isFinite(n),
                "scenario",
                "The trial would need more than " + Limits.TRIAL_SIZE + " patients: the effect is too small.");
        return n;
    }

    /** The size at which the mean of a statistic gives this power against a critical value. */
    public double solve(ToDoubleFunction<Outlook> drift, Level level, double power) {
        double needed = level.driftFor(power);
        return solve(outlook -> checked(drift.applyAsDouble(outlook)) - needed);
    }

    /** The mean of a statistic, which must have a variance. */
    public static double checked(double drift) {
        Require.that(
                Double.isFinite(drift),
                "scenario",
                "Every rate that the test compares is 0 or 1, so the outcome has no variance and no formula applies.");
        return drift;
    }

    /** The row of a size, with what follows from it. */
    public Size.Row row(Claim claim, double target, double exact, long rounded, ToDoubleFunction<Outlook> power) {
        int n = (int) Math.max(2, rounded);
        Outlook atExact = at(exact);
        Outlook outlook = at(n);
        boolean grouped = population.scenario() instanceof MarkerScenario
                && population.share(Cells.UNKNOWN & Cells.UNGUIDED) * population.share(Cells.GUIDED) == 0;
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
                outlook.duration(),
                power.applyAsDouble(outlook),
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

package org.markertrial.impl.endpoint.survival;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Hazard;
import org.markertrial.impl.model.Piecewise;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;

/** How a survival trial of n patients unfolds: when they enter, and the hazards of each kind of them. */
final class SurvivalProcess implements Accrual {
    private static final double ROUNDING = 1e-12;

    final Population population;
    final Timeline timeline;
    final double n;
    final List<Double> hazardBreaks;
    final List<Hazard> hazards;

    /** The time at which accrual ends. */
    final double accrualTime;

    /** Null when everyone enters at once. */
    private final @Nullable Piecewise accrual;

    SurvivalProcess(Population population, double n) {
        this.population = population;
        this.n = n;
        TrialModel scenario = population.scenario();
        timeline = scenario.timeline();
        hazardBreaks = scenario.first().hazardBreaks();
        hazards = population.kinds().stream()
                .map(kind -> scenario.first().hazard(kind.marker(), kind.treated()))
                .toList();
        double fixedTime = Objects.requireNonNullElse(timeline.accrualTime(), 0.0);
        if (timeline.accrualRate().isEmpty()) {
            accrual = fixedTime > 0 ? new Piecewise(List.of(), period -> n / fixedTime) : null;
            accrualTime = fixedTime;
        } else {
            accrual = accrual(timeline, population);
            requireRoom(room(accrual), n);
            // A size that fills a period but for rounding must not wait for the end of a pause.
            double full = accrual.timeOf(n);
            double nearly = accrual.timeOf(n * (1 - ROUNDING));
            double rate = accrual.rate(nearly);
            accrualTime = rate > 0 && full - nearly > 2 * ROUNDING * n / rate ? nearly : full;
        }
    }

    /** The most patients who can enter; infinite unless accrual closes. */
    static double room(Population population) {
        Timeline timeline = population.scenario().timeline();
        return timeline.accrualRate().isEmpty() ? Double.POSITIVE_INFINITY : room(accrual(timeline, population));
    }

    static OptionalDouble fixedPatients(Population population) {
        Timeline timeline = population.scenario().timeline();
        if (timeline.accrualRate().isEmpty() || timeline.accrualTime() == null) {
            return OptionalDouble.empty();
        }
        Piecewise accrual = accrual(timeline, population);
        double patients = Math.min(accrual.total(timeline.accrualTime()), Math.floor(room(accrual)));
        Require.that(
                patients >= 2 && patients <= Limits.TRIAL_SIZE,
                "accrual_time",
                "`accrual_rate` and `accrual_time` give " + Words.number(patients)
                        + " patients, but a trial has from 2 to " + Limits.TRIAL_SIZE + ".");
        return OptionalDouble.of(patients);
    }

    private static double room(Piecewise accrual) {
        return Double.isFinite(accrual.stop())
                ? accrual.total(accrual.stop()) * (1 + ROUNDING / 2)
                : Double.POSITIVE_INFINITY;
    }

    private static void requireRoom(double room, double n) {
        if (n > room) {
            throw new InvalidInputException(
                    "accrual_rate",
                    "`accrual_rate` falls to 0 for good after " + Words.number(room)
                            + " patients are randomised, so the trial can never reach " + Words.number(n) + ".");
        }
    }

    private static Piecewise accrual(Timeline timeline, Population population) {
        return new Piecewise(
                timeline.accrualBreaks(), period -> timeline.accrualRate().get(period) * population.enrolled());
    }

    /** The time since entry by which every patient who will be cured is; 0 if none will be. */
    double lastCure() {
        return hazards.stream()
                .mapToDouble(Hazard::stop)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
    }

    /** The share of the patients who have entered by a calendar time. */
    double entered(double time) {
        return accrual == null || time >= accrualTime ? 1 : accrual.total(time) / n;
    }

    @Override
    public boolean staggered() {
        return accrual != null;
    }

    @Override
    public double entryOf(double patients) {
        return accrual == null ? 0 : accrual.timeOf(patients);
    }
}

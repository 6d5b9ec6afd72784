package org.markertrial.impl.endpoint.survival;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Hazard;
import org.markertrial.impl.model.Piecewise;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Quadrature;

/** How a survival trial of n patients unfolds: when they enter, and the hazards of each kind of them. */
final class SurvivalProcess implements Accrual {
    private static final double ROUNDING = 1e-12;

    /** A cumulative hazard beyond which nobody is left. */
    private static final double EXHAUSTED = 40;

    final Population population;
    final Timeline timeline;
    final double n;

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

        hazards = population.kinds().stream()
                .map(kind -> scenario.first().hazard(kind.marker(), kind.treated()))
                .toList();
        double fixedTime = Objects.requireNonNullElse(timeline.accrualTime(), 0.0);
        if (timeline.accrualRate().isEmpty()) {
            accrual = fixedTime > 0 ? new Piecewise(List.of(), period -> n / fixedTime) : null;
            accrualTime = fixedTime;
        } else {
            accrual = accrual(population);
            double room = room(accrual);
            if (n > room) {
                throw new InvalidInputException(
                        "accrual_rate",
                        "`accrual_rate` falls to 0 for good after " + Words.number(room)
                                + " patients are randomised, so the trial can never reach " + Words.number(n) + ".");
            }
            // A size that fills a period but for rounding must not wait for the end of a pause.
            double full = accrual.timeOf(n);
            double nearly = accrual.timeOf(n * (1 - ROUNDING));
            double rate = accrual.rate(nearly);
            accrualTime = rate > 0 && full - nearly > 2 * ROUNDING * n / rate ? nearly : full;
        }
    }

    /** The most patients who can enter; infinite unless accrual closes. */
    static double room(Piecewise accrual) {
        return Double.isFinite(accrual.stop())
                ? accrual.total(accrual.stop()) * (1 + ROUNDING / 2)
                : Double.POSITIVE_INFINITY;
    }

    /** The rate at which patients are randomised, in a scenario that gives one. */
    static Piecewise accrual(Population population) {
        Timeline timeline = population.scenario().timeline();
        return new Piecewise(
                timeline.accrualBreaks(), period -> timeline.accrualRate().get(period) * population.enrolled());
    }

    /**
     * The rule that integrates over the time since entry, in a trial that is analysed at {@code end}. Its panels end wherever the
     * integrand has a corner, and double in width after each change of hazard.
     */
    Quadrature followUp(double end) {
        DoubleSummaryStatistics effects = population.factors().effects();
        double last = Math.min(end, largest(hazard -> hazard.lastTime(EXHAUSTED, effects.getMin())));
        DoubleStream.Builder edges = DoubleStream.builder().add(0).add(last).add(end - accrualTime);
        if (population.hasQuotas()) {
            ByMarker window = population.window();
            edges.add(end - entryOf(window.positive() * n)).add(end - entryOf(window.negative() * n));
        }
        timeline.accrualBreaks().forEach(change -> edges.add(end - change));
        List<Double> breaks = population.scenario().first().hazardBreaks();
        for (int period = 0; period <= breaks.size(); period++) {
            double start = period == 0 ? 0 : breaks.get(period - 1);
            double stop = period < breaks.size() ? breaks.get(period) : last;
            double fastest = largest(hazard -> hazard.fastest(start) * effects.getMax());
            double firstWidth = 1 / (fastest / (1 - timeline.censoredShare()) + timeline.dropoutHazard());
            edges.add(start);
            for (double width = firstWidth; start + width < stop; width *= 2) {
                edges.add(start + width);
            }
        }
        return new Quadrature(edges.build()
                .filter(edge -> edge >= 0 && edge <= last)
                .sorted()
                .distinct()
                .toArray());
    }

    private double largest(ToDoubleFunction<Hazard> value) {
        return hazards.stream().mapToDouble(value).max().orElseThrow();
    }

    /** The time since entry by which every patient who will be cured is; 0 if none will be. */
    double lastCure() {
        return largest(hazard -> Double.isFinite(hazard.stop()) ? hazard.stop() : 0);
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

package org.markertrial.impl.endpoint.survival;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Hazard;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Quadrature;

/** How a survival trial of n patients unfolds: when they enter, and the hazards of each kind of them. */
final class SurvivalProcess {

    /** A cumulative hazard beyond which nobody is left. */
    private static final double EXHAUSTED = 40;

    final Population population;
    final Timeline timeline;
    final double n;

    final List<Hazard> hazards;

    final Accrual accrual;

    SurvivalProcess(Population population, double n) {
        this.population = population;
        this.n = n;
        TrialModel scenario = population.scenario();
        timeline = scenario.timeline();

        hazards = population.kinds().stream()
                .map(kind -> scenario.first().in(kind.arm()).hazard(kind.marker(), kind.treated()))
                .toList();
        accrual = new Accrual(population, n);
    }

    /**
     * The rule that integrates over the time since entry, in a trial that is analysed at {@code end}. Its panels end wherever the
     * integrand has a corner, and double in width after each change of hazard.
     */
    Quadrature followUp(double end) {
        DoubleSummaryStatistics effects = population.factors().effects();
        double last = Math.min(end, largest(hazard -> hazard.lastTime(EXHAUSTED, effects.getMin())));
        DoubleStream.Builder edges = DoubleStream.builder().add(0).add(last).add(end - accrual.end());
        if (population.hasQuotas()) {
            ByMarker window = population.window();
            edges.add(end - accrual.entryOf(window.positive() * n)).add(end - accrual.entryOf(window.negative() * n));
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
}

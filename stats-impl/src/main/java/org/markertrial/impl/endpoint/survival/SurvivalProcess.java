package org.markertrial.impl.endpoint.survival;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Factors;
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
    private final Map<Population.Kind, Hazard> others = new ConcurrentHashMap<>();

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
     * integrand has a corner, and double in width after each change of hazard. A test may add a {@code corner} of its own.
     */
    Quadrature followUp(double end, double corner) {
        DoubleSummaryStatistics effects = population.factors().effects();
        double last = Math.min(end, Math.max(corner, largest(hazard -> hazard.lastTime(EXHAUSTED, effects.getMin()))));
        DoubleStream.Builder edges =
                DoubleStream.builder().add(0).add(corner).add(last).add(end - accrual.end());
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

    /** Told of some patients of one kind, whose hazard the factors multiply by {@code effect}, who are at risk at a node of a stratum. */
    interface AtRisk {
        void add(int node, Population.Kind kind, double effect, double patients, double hazard);
    }

    /** Goes through every such share of a trial that is analysed at {@code end}. Each stratum has all the nodes in turn. */
    void visit(Quadrature times, double end, AtRisk sum) {
        List<Factors.Stratum> strata = population.factors().distinctStrata();
        for (int s = 0; s < strata.size(); s++) {
            for (Factors.RiskGroup group : strata.get(s).groups()) {
                for (int k = 0; k < hazards.size(); k++) {
                    visit(times, end, s * times.size(), k, strata.get(s).share() * group.share(), group.effect(), sum);
                }
            }
        }
    }

    private void visit(Quadrature times, double end, int first, int k, double share, double effect, AtRisk sum) {
        double dropout = timeline.dropoutHazard();
        Population.Kind kind = population.kinds().get(k);
        Hazard hazard = hazards.get(k);
        for (int i = 0; i < times.size(); i++) {
            double time = times.node(i);
            // A simulation's size and looks can derive from these numbers, so they must not vary by processor.
            double stillIn =
                    StrictMath.exp(-hazard.total(time, effect) / (1 - timeline.censoredShare()) - dropout * time);
            double patients =
                    n * kind.share() * share * stillIn * population.entered(kind, accrual.entered(end - time));
            sum.add(first + i, kind, effect, patients, hazard.rate(time, effect));
        }
    }

    /** The hazard that a kind of patient would have on the other treatment, in a trial of two arms. */
    Hazard otherArm(Population.Kind kind) {
        return others.computeIfAbsent(
                kind, key -> population.scenario().first().hazard(kind.marker(), !kind.treated()));
    }

    private double largest(ToDoubleFunction<Hazard> value) {
        return hazards.stream().mapToDouble(value).max().orElseThrow();
    }

    /** The time since entry by which every patient who will be cured is; 0 if none will be. */
    double lastCure() {
        return largest(hazard -> Double.isFinite(hazard.stop()) ? hazard.stop() : 0);
    }
}

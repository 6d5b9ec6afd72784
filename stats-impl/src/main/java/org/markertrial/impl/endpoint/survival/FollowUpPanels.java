package org.markertrial.impl.endpoint.survival;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Timeline;

/** Cuts the time since entry into the panels over which a planned survival trial is integrated. */
final class FollowUpPanels {
    /** A cumulative hazard beyond which nobody is left. */
    private static final double EXHAUSTED = 40;

    private FollowUpPanels() {}

    /** Panels that end wherever the integrand has a corner, and double in width after each change of hazard. */
    static double[] edges(SurvivalProcess process, double end) {
        Timeline timeline = process.timeline;
        DoubleSummaryStatistics effects = process.population.factors().effects();
        double last = Math.min(
                end,
                process.hazards.stream()
                        .mapToDouble(hazard -> hazard.lastTime(EXHAUSTED, effects.getMin()))
                        .max()
                        .orElseThrow());
        DoubleStream.Builder edges = DoubleStream.builder().add(0).add(last).add(end - process.accrualTime);
        if (process.population.hasQuotas()) {
            ByMarker window = process.population.window();
            edges.add(end - process.entryOf(window.positive() * process.n))
                    .add(end - process.entryOf(window.negative() * process.n));
        }
        timeline.accrualBreaks().forEach(change -> edges.add(end - change));
        for (int period = 0; period <= process.hazardBreaks.size(); period++) {
            double start = period == 0 ? 0 : process.hazardBreaks.get(period - 1);
            double stop = period < process.hazardBreaks.size() ? process.hazardBreaks.get(period) : last;
            double fastest = process.hazards.stream()
                    .mapToDouble(hazard -> hazard.fastest(start) * effects.getMax())
                    .max()
                    .orElseThrow();
            edges.add(start);
            for (double width = 1 / (fastest / (1 - timeline.censoredShare()) + timeline.dropoutHazard());
                    start + width < stop;
                    width *= 2) {
                edges.add(start + width);
            }
        }
        return edges.build()
                .filter(edge -> edge >= 0 && edge <= last)
                .sorted()
                .distinct()
                .toArray();
    }
}

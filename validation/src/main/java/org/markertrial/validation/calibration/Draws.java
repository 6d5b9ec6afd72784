package org.markertrial.validation.calibration;

import java.util.Collections;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Timeline;

/** The random quantities that settings are made of. A seed's settings depend on the order in which they are drawn. */
record Draws(SplittableRandom random) {
    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    double logBetween(double low, double high) {
        return low * StrictMath.pow(high / low, random.nextDouble());
    }

    /** A third of rates lie within 0.05 of 0 or 1. */
    double rate() {
        double extreme = logBetween(0.002, 0.05);
        return chance(1.0 / 3) ? (chance(0.6) ? extreme : 1 - extreme) : between(0.05, 0.95);
    }

    /** A quarter of hazards make events rare. */
    double hazard() {
        return chance(0.25) ? logBetween(0.0005, 0.005) : logBetween(0.01, 0.2);
    }

    Timeline timeline() {
        return chance(0.1)
                ? Timeline.COMPLETE
                : Timeline.over(between(6, 24), between(0, 18)).withDropout(chance(0.3) ? 0.01 : 0);
    }

    PrognosticFactor factor(String name, int levels, Endpoint endpoint) {
        return new PrognosticFactor(
                name,
                IntStream.rangeClosed(1, levels).mapToObj(String::valueOf).toList(),
                Collections.nCopies(levels, 1.0 / levels),
                Stream.generate(() -> endpoint == Endpoint.NORMAL ? between(-1, 1) : logBetween(0.4, 2.5))
                        .limit(levels)
                        .toList());
    }
}

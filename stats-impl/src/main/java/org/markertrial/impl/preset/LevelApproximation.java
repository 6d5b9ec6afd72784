package org.markertrial.impl.preset;

import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.trial.Level;

/**
 * How far a large-sample comparison of two arms exceeds its level, judged from its counts alone
 * (docs/methods-checks.md, "The level"). The leading term is Edgeworth's for the skewness of the score. The log-rank
 * test's further terms were fitted to simulated trials.
 *
 * @param treated with {@code control}, the patients in each arm
 * @param events the events, or the responders, in both arms
 */
public record LevelApproximation(Endpoint endpoint, double treated, double control, double events) {
    public static final String MORE_PATIENTS =
            "More patients, more evenly allocated, bring a test nearer to its level.";

    /** The fewest that an arm expects without an effect: of events, of responders or non-responders, or of patients. */
    public double fewest() {
        double patients = treated + control;
        double informative =
                switch (endpoint) {
                    case SURVIVAL -> events;
                    case BINARY -> Math.min(events, patients - events);
                    case NORMAL -> patients;
                };
        return informative * Math.min(treated, control) / patients;
    }

    /** The score test's size over its level, less 1. {@code sign} is -1 if a lower outcome is benefit. */
    public double excess(Level level, int sign) {
        double z = level.critical();
        if (endpoint == Endpoint.NORMAL || !(fewest() > 0) || Normal.above(z) == 0) {
            return 0;
        }
        double patients = treated + control;
        double rate = events / patients;
        double imbalance = sign * (treated - control) / Math.sqrt(treated * control);
        boolean survival = endpoint == Endpoint.SURVIVAL;
        double skewness = imbalance * (survival ? 1 : (2 * rate - 1) / Math.sqrt(1 - rate)) / Math.sqrt(events);
        double lopsided = level.sides() == 2 ? 2 * skewness * skewness : skewness * (survival ? 1 + 1.6 * rate : 1);
        // Risk sets that run out make the log-rank test liberal even with equal arms.
        double exhausted = survival ? 2.7 * rate * rate * rate / Math.pow(events, 0.75) : 0;
        return (lopsided + exhausted) * Math.max(0, z * z - 1) * Normal.density(z) / (6 * Normal.above(z));
    }
}

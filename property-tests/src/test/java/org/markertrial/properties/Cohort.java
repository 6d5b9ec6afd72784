package org.markertrial.properties;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;

/**
 * Patients who are drawn here, and not by the engine, as a real trial asks for them. One enters in each unit of time. Half
 * are marker-positive, and the marker is prognostic.
 */
final class Cohort {
    private static final double MEAN_SURVIVAL = 60;

    private record Patient(int stage, boolean positive, boolean treated, double entry, double outcome) {}

    private final Endpoint endpoint;
    private final ByMarker effects;
    private final SplittableRandom random;
    private final List<Patient> patients = new ArrayList<>();
    private double now;

    Cohort(Endpoint endpoint, double effect, long seed) {
        this(endpoint, ByMarker.both(effect), seed);
    }

    /** The effects are differences or hazard ratios. */
    Cohort(Endpoint endpoint, ByMarker effects, long seed) {
        this.endpoint = endpoint;
        this.effects = effects;
        this.random = new SplittableRandom(seed);
    }

    /** Enrols patients until there are {@code n} in all. */
    Cohort upTo(int n, int stage, boolean positivesOnly) {
        while (patients.size() < n) {
            boolean positive = positivesOnly || random.nextBoolean();
            boolean treated = random.nextBoolean();
            double effect = effects.in(positive);
            double gain = treated ? effect : 0;
            double outcome =
                    switch (endpoint) {
                        case NORMAL -> random.nextGaussian() + (positive ? 0 : 1) + gain;
                        case BINARY -> random.nextDouble() < (positive ? 0.35 : 0.55) + gain ? 1 : 0;
                        case SURVIVAL ->
                            MEAN_SURVIVAL * random.nextExponential() * (positive ? 1 : 1.5) / (treated ? effect : 1);
                    };
            patients.add(new Patient(stage, positive, treated, now++, outcome));
        }
        return this;
    }

    /** Waits for an event, so that any further patients enter after it. */
    Cohort untilEvent(int number) {
        now = patients.stream()
                .mapToDouble(each -> each.entry + each.outcome)
                .sorted()
                .skip(number - 1L)
                .findFirst()
                .orElseThrow();
        return this;
    }

    /** The data as they stand, with marker-positive patients coded 1 and the others {@code negative}. */
    TrialData data(double negative) {
        double[] treatment = column(each -> each.treated ? 1 : 0);
        double[] marker = column(each -> each.positive ? 1 : negative);
        return switch (endpoint) {
            case NORMAL -> TrialData.normal(column(Patient::outcome), treatment, marker);
            case BINARY -> TrialData.binary(column(Patient::outcome), treatment, marker);
            case SURVIVAL ->
                TrialData.survival(
                        column(each -> Math.min(each.outcome, now - each.entry)),
                        column(each -> each.entry + each.outcome <= now ? 1 : 0),
                        treatment,
                        marker);
        };
    }

    TrialData inStages() {
        return data(0).withStage(Variable.of("stage", column(Patient::stage)));
    }

    private double[] column(ToDoubleFunction<Patient> value) {
        return patients.stream()
                .filter(each -> each.entry < now)
                .mapToDouble(value)
                .toArray();
    }
}

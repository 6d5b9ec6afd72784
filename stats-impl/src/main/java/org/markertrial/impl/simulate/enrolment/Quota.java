package org.markertrial.impl.simulate.enrolment;

import java.util.List;
import java.util.OptionalDouble;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.random.Categorical;
import org.markertrial.impl.numerics.random.Draws;

/** A fixed number of patients of some kinds, who arrive at random in the course of the screening. */
final class Quota {
    private final byte[] band;
    private final byte[] truth;
    private final Categorical kindOf;
    /** The share of the expected screening that they are expected to take; empty if they are spread over just all of it. */
    private final OptionalDouble window;

    /** Where each patient comes in the screening, as a share of its expected length, in order. */
    final double[] places;

    private int taken;

    Quota(List<Population.Kind> kinds, int patients, OptionalDouble window) {
        band = new byte[kinds.size()];
        truth = new byte[band.length];
        for (int kind = 0; kind < band.length; kind++) {
            band[kind] = (byte) kinds.get(kind).band().index();
            truth[kind] = (byte) kinds.get(kind).marker();
        }
        this.window = window;
        double total = kinds.stream().mapToDouble(Population.Kind::share).sum();
        kindOf = new Categorical(
                kinds.stream().mapToDouble(kind -> kind.share() / total).toArray());
        places = new double[patients];
    }

    /** Sums of exponential gaps are a Poisson process. Scaled by one gap more, they are sorted uniform draws. */
    void start(Draws draws) {
        double sum = 0;
        for (int i = 0; i < places.length; i++) {
            sum += draws.exponential();
            places[i] = sum;
        }
        double scale = window.isPresent() ? window.getAsDouble() / places.length : 1 / (sum + draws.exponential());
        for (int i = 0; i < places.length; i++) {
            places[i] *= scale;
        }
        taken = 0;
    }

    /** The place of the next patient; infinite once the quota is full. */
    double next() {
        return taken < places.length ? places[taken] : Double.POSITIVE_INFINITY;
    }

    /** Gives a patient the next place, and a band and true marker. */
    void take(int patient, Patients patients, Draws draws) {
        taken++;
        int kind = kindOf.draw(draws);
        patients.band[patient] = band[kind];
        patients.truth[patient] = truth[kind];
    }
}

package org.markertrial.impl.endpoint;

import java.util.function.IntConsumer;
import org.markertrial.impl.numerics.random.Draws;

/** Says when a look is made, and so what is known at it. */
public interface DataCut {
    /** A calendar time, and whether the cut's conditions are met by then. */
    record Moment(double time, boolean reached) {}

    /**
     * The moment of the look at a fraction of the planned information.
     *
     * @param enrol brings the trial up to so many patients
     */
    Moment reach(double fraction, IntConsumer enrol, Draws draws);

    /** The patients enrolled by a fraction of the way to n. */
    static int enrolledBy(double fraction, int n) {
        return (int) Math.round(fraction * n);
    }

    /** A look is made when its share of {@code n} patients have been enrolled. */
    static DataCut byPatients(int n) {
        Moment known = new Moment(0, true);
        return (fraction, enrol, draws) -> {
            enrol.accept(enrolledBy(fraction, n));
            return known;
        };
    }
}

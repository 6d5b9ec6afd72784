package org.markertrial.impl.endpoint;

import java.util.function.IntConsumer;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;

/** Says when a look is made, and so what is known at it. */
public interface DataCut {
    /** A calendar time, and whether the cut's conditions are met by then. */
    record Moment(double time, boolean reached) {}

    /**
     * The moment of a look, counted from 0, that is planned at a fraction of the planned information. Above 1, the size has been raised by that factor.
     *
     * @param enrol brings the trial up to so many patients
     */
    Moment reach(int look, double fraction, IntConsumer enrol, Draws draws);

    /** Learns that some patients are closed in an experimental arm, or for arm 0 in every arm. */
    default void close(Cells cells, int arm) {}

    /** The patients enrolled by a fraction of the way to n. */
    static int enrolledBy(double fraction, int n) {
        return (int) Math.round(fraction * n);
    }
}

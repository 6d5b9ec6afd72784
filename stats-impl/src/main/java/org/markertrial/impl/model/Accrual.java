package org.markertrial.impl.model;

/** The calendar of a trial's enrolment. */
public interface Accrual {
    /** For a trial that has no calendar, or whose patients all enter at time 0. */
    Accrual AT_ONCE = new Accrual() {
        @Override
        public boolean staggered() {
            return false;
        }

        @Override
        public double entryOf(double patients) {
            return 0;
        }
    };

    boolean staggered();

    /** The time by which this many patients are expected to have entered, if accrual went on past the planned size. */
    double entryOf(double patients);
}

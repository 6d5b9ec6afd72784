package org.markertrial.impl.endpoint;

/** A comparison that takes its estimate from another, and may test or explain it in its own way. */
public interface BorrowingContrast extends Contrast {
    Contrast estimator();

    @Override
    default double information() {
        return estimator().information();
    }

    @Override
    default double value() {
        return estimator().value();
    }

    @Override
    default Estimate estimate(double tail) {
        return estimator().estimate(tail);
    }
}

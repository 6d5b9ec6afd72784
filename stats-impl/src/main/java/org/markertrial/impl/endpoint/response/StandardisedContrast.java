package org.markertrial.impl.endpoint.response;

import org.markertrial.impl.endpoint.BorrowingContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.text.Narrative;

/** The comparison of two standardised rates. A ratio of zero or infinity is tested by the rates' difference. */
record StandardisedContrast(MarginalRates rates, RateScale scale, double nullValue) implements BorrowingContrast {
    @Override
    public WaldContrast estimator() {
        return rates.compared(scale);
    }

    private WaldContrast difference() {
        return rates.compared(RateScale.DIFFERENCE);
    }

    @Override
    public double z() {
        double value = value();
        if (Double.isFinite(value)) {
            return (value - nullValue) / estimator().stdError();
        }
        if (nullValue != 0) {
            throw new NotAnalysable(NotAnalysable.Obstacle.UNIFORM_ARM);
        }
        return difference().z();
    }

    @Override
    public Contrast against(double other) {
        return new StandardisedContrast(rates, scale, other);
    }

    @Override
    public double information() {
        return difference().information();
    }

    @Override
    public void explain(String name, Narrative narrative) {
        double divisor = rates.patients() * (rates.patients() - 1);
        narrative.show(name + ": standardised rates", rates.first(), rates.second());
        narrative.show(
                name + ": variance of the first, covariance, variance of the second",
                rates.squares() / divisor,
                rates.products() / divisor,
                rates.secondSquares() / divisor);
    }
}

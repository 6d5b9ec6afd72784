package org.markertrial.impl.model;

import org.markertrial.api.design.Randomization;

/**
 * The effect that a null hypothesis gives the treatment in some patients.
 *
 * @param arm the experimental arm that has it; 0 for all of them
 * @param value a difference, or a log hazard ratio; 0 for no effect
 */
public record NullEffect(TrialModel model, int arm, Cells patients, double value) {
    int bands() {
        return model.marker().shares().size();
    }

    /** The treated rate. The tests compare rates that are averaged over the factors, so it is those that differ by the value. */
    double rate(double control) {
        Factors factors = new Factors(model, Randomization.SIMPLE);
        return value == 0 ? control : factors.rateFor(factors.averaged(control) + value);
    }
}

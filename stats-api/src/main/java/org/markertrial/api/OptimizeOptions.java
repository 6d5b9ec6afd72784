package org.markertrial.api;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * What an allocation is chosen for.
 *
 * @param n the trial's size; needed for the objective {@code RESPONDERS}
 * @param power the power that must be kept while responders are maximised, and at which sizes are reported
 */
public record OptimizeOptions(
        Objective objective, @Nullable Integer n, double power, Bounds pUnguided, Bounds pTreated) {
    /** The most power, or the most expected responders that keep a stated power. */
    public enum Objective {
        POWER,
        RESPONDERS
    }

    public OptimizeOptions {
        Require.share("power", power);
        pUnguided.check("p_unguided");
        pTreated.check("p_treated");
        if (n != null) {
            Require.between("n", n, 2, Limits.TRIAL_SIZE);
        }
    }

    public static OptimizeOptions defaults() {
        return new OptimizeOptions(Objective.POWER, null, 0.8, Bounds.ALL, Bounds.ALL);
    }

    public OptimizeOptions withObjective(Objective value) {
        return new OptimizeOptions(value, n, power, pUnguided, pTreated);
    }

    public OptimizeOptions withN(@Nullable Integer value) {
        return new OptimizeOptions(objective, value, power, pUnguided, pTreated);
    }

    public OptimizeOptions withPower(double value) {
        return new OptimizeOptions(objective, n, value, pUnguided, pTreated);
    }

    public OptimizeOptions withPUnguided(Bounds value) {
        return new OptimizeOptions(objective, n, power, value, pTreated);
    }

    public OptimizeOptions withPTreated(Bounds value) {
        return new OptimizeOptions(objective, n, power, pUnguided, value);
    }
}

package org.markertrial.impl.rule;

import java.util.Objects;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.numerics.Normal;

/** The part of an error rate that may be spent by an information fraction (docs/methods-monitoring.md, "Boundaries"). */
record SpendingFunction(Monitoring.Spending family, double parameter) {
    static SpendingFunction ofAlpha(Monitoring monitoring) {
        return new SpendingFunction(
                monitoring.spending(), Objects.requireNonNullElse(monitoring.spendingParameter(), 0.0));
    }

    static SpendingFunction ofBeta(Monitoring monitoring) {
        return new SpendingFunction(
                Objects.requireNonNull(monitoring.inefficacySpending()),
                Objects.requireNonNullElse(monitoring.inefficacyParameter(), 0.0));
    }

    double spent(double error, double fraction) {
        double t = Math.min(1, fraction);
        return switch (family) {
            case OBRIEN_FLEMING -> 2 * Normal.above(Normal.critical(error / 2) / Math.sqrt(t));
            case POCOCK -> error * Math.log1p((Math.E - 1) * t);
            case POWER -> error * Math.pow(t, parameter);
            case HSD -> error * (Math.abs(parameter) < 1e-12 ? t : Math.expm1(-parameter * t) / Math.expm1(-parameter));
        };
    }
}

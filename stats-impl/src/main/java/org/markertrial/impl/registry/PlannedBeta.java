package org.markertrial.impl.registry;

import java.math.BigDecimal;
import java.util.Optional;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;

/** Gives a design the {@code beta} that its inefficacy boundaries spend, where its plan leaves that out (docs/methods-monitoring.md, "Inefficacy"). */
public final class PlannedBeta {

    private PlannedBeta() {}

    private static Optional<Monitoring> lacking(Design design) {
        return Optional.ofNullable(design.monitoring())
                .filter(plan -> plan.inefficacySpending() != null && plan.beta() == null);
    }

    /** In a trial that is sized for a power. */
    public static Design forPower(Design design, double power) {
        double beta = Math.max(
                1e-8, BigDecimal.ONE.subtract(BigDecimal.valueOf(power)).doubleValue());
        return lacking(design)
                .map(plan -> design.withMonitoring(plan.withBeta(beta)))
                .orElse(design);
    }
}

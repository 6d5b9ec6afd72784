package org.markertrial.impl.registry;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.monitoring.BetaSpending;
import org.markertrial.impl.monitoring.SequentialPower;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Narrative;

/** Gives a design the {@code beta} that its inefficacy boundaries spend, where its plan leaves that out (docs/methods-monitoring.md, "Inefficacy"). */
public final class PlannedBeta {
    /** A trial whose power lies outside this range was not sized for the scenario at hand. */
    private static final double LEAST = 0.001;

    private static final double MOST = 0.5;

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

    /** In a trial of given sizes: the beta for which a single size would have been found. It warns that beta is assumed. */
    public static Design forSizes(Design design, Scenario scenario, List<TrialSize> sizes, Narrative narrative) {
        Monitoring plan = lacking(design).orElse(null);
        if (plan == null) {
            return design;
        }
        DoubleUnaryOperator surplus = beta -> {
            Preset preset = Presets.of(design.withMonitoring(plan.withBeta(beta)), scenario);
            AsymptoticModel model = new SampleSizeSolver(preset.pipeline().population(scenario)).at(sizes.get(0));
            return new SequentialPower(preset.plannedLooks(scenario).orElseThrow()).power(model) - (1 - beta);
        };
        if (sizes.size() > 1
                || design.alpha() > MOST / 2
                || surplus.applyAsDouble(LEAST) >= 0
                || surplus.applyAsDouble(MOST) <= 0) {
            BetaSpending.warnOfUsual(plan, narrative);
            return design.withMonitoring(plan.withBeta(BetaSpending.USUAL));
        }
        // Rounded, so that no simulated decision depends on the last digits of a root.
        double beta = Math.round(1e8 * Solve.root(surplus, LEAST, MOST)) / 1e8;
        BetaSpending.warnOfAssumed(beta, "one less the power of this size in this scenario", narrative);
        return design.withMonitoring(plan.withBeta(beta));
    }
}

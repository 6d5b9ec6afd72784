package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;

/** Randomises within each marker group. */
@RecordBuilder
public record StratifiedDesign(
        double pTreated,
        TestMethod test,
        double alpha,
        Ties ties,
        Randomization randomization,
        @Nullable Monitoring monitoring)
        implements Design, StratifiedDesignBuilder.With {
    public StratifiedDesign {
        Monitoring.requireFixedSize(monitoring);
        Require.share("p_treated", pTreated);
        Require.level("alpha", alpha);
        Require.that(
                test != TestMethod.BETWEEN_STRATEGY,
                "test",
                "`test` cannot be \"between_strategy\" in a stratified design, which has no strategy arms.");
        Blocks.require(randomization, "p_treated", pTreated);
        if (monitoring != null) {
            test.requireMonitorable(monitoring);
        }
    }

    public static StratifiedDesign defaults() {
        return new StratifiedDesign(0.5, TestMethod.AUTO, 0.05, Ties.EFRON, Randomization.SIMPLE, null);
    }

    @Override
    public StratifiedDesign withPTreated(double value) {
        return StratifiedDesignBuilder.With.super.withPTreated(value);
    }

    @Override
    public StratifiedDesign withMonitoring(@Nullable Monitoring value) {
        return StratifiedDesignBuilder.With.super.withMonitoring(value);
    }
}

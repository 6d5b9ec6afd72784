package org.markertrial.api.design;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;

/** Randomises within each marker group. */
public record StratifiedDesign(
        double pTreated,
        TestMethod test,
        double alpha,
        Ties ties,
        Randomization randomization,
        @Nullable Monitoring monitoring)
        implements Design {
    public StratifiedDesign {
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

    /** With simple randomisation. */
    public StratifiedDesign(double pTreated, TestMethod test, double alpha, Ties ties) {
        this(pTreated, test, alpha, ties, Randomization.SIMPLE, null);
    }

    public static StratifiedDesign defaults() {
        return new StratifiedDesign(0.5, TestMethod.AUTO, 0.05, Ties.EFRON);
    }

    public StratifiedDesign withPTreated(double value) {
        return new StratifiedDesign(value, test, alpha, ties, randomization, monitoring);
    }

    public StratifiedDesign withTest(TestMethod value) {
        return new StratifiedDesign(pTreated, value, alpha, ties, randomization, monitoring);
    }

    public StratifiedDesign withAlpha(double value) {
        return new StratifiedDesign(pTreated, test, value, ties, randomization, monitoring);
    }

    public StratifiedDesign withTies(Ties value) {
        return new StratifiedDesign(pTreated, test, alpha, value, randomization, monitoring);
    }

    public StratifiedDesign withRandomization(Randomization value) {
        return new StratifiedDesign(pTreated, test, alpha, ties, value, monitoring);
    }

    @Override
    public StratifiedDesign withMonitoring(@Nullable Monitoring value) {
        return new StratifiedDesign(pTreated, test, alpha, ties, randomization, value);
    }
}

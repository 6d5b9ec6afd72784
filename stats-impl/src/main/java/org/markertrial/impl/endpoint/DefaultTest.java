package org.markertrial.impl.endpoint;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Normal;

/**
 * The default test of two arms: the classical one wherever a trial's blinded counts show that it holds its level, and
 * elsewhere one that does (docs/methods-tests.md). Simulated and real trials of every design choose through it.
 *
 * @param used false where the design names a test, which is then made as it is
 * @param level that at which the classical test is judged
 * @param even whether the design allocates the two arms equally
 */
public record DefaultTest(boolean used, CriticalValue level, boolean even) {

    /** The share of its level by which the classical test may exceed it. */
    private static final double TOLERATED = 0.1;

    /** With so many events or responders, and even arms, a trial is ordinary. */
    private static final int AMPLE = 100;

    /** The standard deviations by which chance may part the sizes of even arms. */
    private static final int CHANCE = 3;

    /** Gaps between the arms, as shares of their patients: one too small to matter, and the most that chance excuses. */
    private static final double SMALL_GAP = 0.05;

    private static final double CHANCE_GAP = 0.15;

    /**
     * A normal approximation is worse in the far tail, so the level is shared out among the tests that the design can make.
     *
     * @param tests its hypotheses, times their looks
     * @param first the share of patients that the design puts in the first arm
     */
    public static DefaultTest of(boolean used, CriticalValue whole, int tests, double first) {
        return new DefaultTest(
                used,
                new CriticalValue(Normal.critical(whole.alpha() / whole.sides() / tests), whole.sides()),
                first == 0.5);
    }

    public static int looks(@Nullable Monitoring monitoring) {
        return monitoring == null ? 1 : monitoring.count();
    }

    public Contrast compare(AnalysisData data, ArmComparison comparison) {
        return used ? data.byDefault(comparison, this) : comparison.classical();
    }

    /** The same for treated against control in one group, against no effect. */
    public Contrast compare(AnalysisData data, Band group, int direction) {
        return compare(data, ArmComparison.of(data.effect(group), List.of(group.cells()), direction, 0));
    }

    /** Whether the arms differ only by chance. That makes a test liberal as often as it makes it conservative. */
    private boolean evenButForChance(double first, double second) {
        return even && Math.abs(first - second) <= CHANCE * Math.sqrt(first + second);
    }

    /** Whether a t test may pool the variances of two arms. */
    public boolean pools(double first, double second) {
        double gap = Math.abs(first - second) / (first + second);
        return gap <= SMALL_GAP || (gap <= CHANCE_GAP && evenButForChance(first, second));
    }

    public boolean exceeds(double excess) {
        return excess > TOLERATED;
    }

    /** Whether counts leave the classical test in doubt. {@code fitted} is what a model's estimated terms add to its excess. */
    public boolean doubts(LevelApproximation counts, DoubleSupplier skewed, double fitted) {
        boolean ordinary = counts.events() >= AMPLE && evenButForChance(counts.treated(), counts.control());
        return exceeds(fitted + (ordinary ? 0 : skewed.getAsDouble())) || (!ordinary && counts.sparse());
    }

    /** The same for a score test with no covariates. */
    public boolean doubts(LevelApproximation counts, int direction) {
        return used && doubts(counts, () -> counts.excess(level, direction), 0);
    }

    /** What a protocol says of it, in a trial that may compare {@code means}. */
    public static String protocol(boolean means) {
        return "If the arms' sizes and the pooled outcomes show that a classical test could exceed its level, one that holds it"
                + " will be made as well, and the larger p-value used"
                + (means ? "; means in arms of unequal size will be compared by Welch's test." : ".");
    }
}

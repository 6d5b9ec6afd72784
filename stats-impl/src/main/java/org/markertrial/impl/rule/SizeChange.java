package org.markertrial.impl.rule;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Resize;
import org.markertrial.impl.numerics.Solve;

/**
 * A rule's decision, with the new size as a multiple of the planned one.
 *
 * @param before with {@code after}, the conditional power at each size, if the rule rests on that
 */
public record SizeChange(
        Resize.Decision decision,
        double factor,
        @Nullable Double before,
        @Nullable Double after) {
    public static final SizeChange NONE = new SizeChange(Resize.Decision.UNCHANGED, 1, null, null);

    /** Whole patients or events, of which so many were planned. */
    public int of(double planned) {
        return (int) Solve.ceiling(factor * planned);
    }
}

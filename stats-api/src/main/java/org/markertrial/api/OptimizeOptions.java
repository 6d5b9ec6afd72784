package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * What an allocation is chosen for.
 *
 * @param n the trial's size; needed for the objective {@code RESPONDERS}
 * @param power the power that must be kept while responders are maximised, and at which sizes are reported
 * @param claim for a graph, the hypotheses that must all be rejected, or "any" or "every"; empty for those in which every band benefits
 */
@RecordBuilder
public record OptimizeOptions(
        Objective objective, @Nullable Integer n, double power, Bounds pUnguided, Bounds pTreated, List<String> claim)
        implements OptimizeOptionsBuilder.With {
    /** The most power, or the most expected responders that keep a stated power. */
    public enum Objective {
        POWER,
        RESPONDERS
    }

    public OptimizeOptions {
        Require.share("power", power);
        claim = Require.names("claim", claim);
        pUnguided.check("p_unguided");
        pTreated.check("p_treated");
        Require.countIfGiven("n", n, 2);
    }

    public static OptimizeOptions defaults() {
        return new OptimizeOptions(Objective.POWER, null, 0.8, Bounds.ALL, Bounds.ALL, List.of());
    }
}

package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.internal.Require;

/**
 * The sizes at which power is wanted, and how it is found.
 *
 * @param trials simulated trials at each size whose power is found by simulation
 */
@RecordBuilder
public record PowerOptions(List<TrialSize> sizes, SizeOptions.Method method, int trials, long seed)
        implements PowerOptionsBuilder.With {
    public PowerOptions {
        sizes = Require.some("n", sizes, Limits.POINTS);
        Require.between("trials", trials, 100, Limits.RESAMPLES);
    }

    public static PowerOptions of(List<TrialSize> sizes) {
        SizeOptions usual = SizeOptions.defaults();
        return new PowerOptions(sizes, usual.method(), usual.trials(), usual.seed());
    }
}

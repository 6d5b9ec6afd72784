package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;

/**
 * How much resampling a threshold analysis does.
 *
 * @param bootstraps resamples behind the cut-off's interval; 0 for none
 * @param bandBootstraps second-level resamples behind the benefit curve's band; 0 for none
 */
@RecordBuilder
public record Resampling(int permutations, int bootstraps, int bandBootstraps) implements ResamplingBuilder.With {
    public Resampling {
        Require.between("permutations", permutations, 1, Limits.RESAMPLES);
        Require.between("bootstraps", bootstraps, 0, Limits.RESAMPLES / 10);
        Require.between("band_bootstraps", bandBootstraps, 0, Limits.RESAMPLES / Math.max(1, bootstraps));
        Require.that(
                bandBootstraps == 0 || (bootstraps > 0 && bootstraps <= 10_000),
                "band_bootstraps",
                "`band_bootstraps` needs `bootstraps` from 1 to 10000.");
    }

    public static Resampling defaults() {
        return new Resampling(9999, 1000, 0);
    }
}

package org.markertrial.api.data;

import io.soabase.recordbuilder.core.RecordBuilder;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Selection;

/**
 * What the analysis of an adaptive enrichment trial needs to know, beyond its data.
 *
 * @param planned the patients, or for survival the events, of both stages; null if they follow from the design
 * @param selected what the trial went on with, or will; null if the rule is followed
 * @param interim what the interim analysis handed on
 */
@RecordBuilder
public record EnrichmentLook(
        @Nullable Integer planned,
        @Nullable Selection selected,
        @Nullable EnrichmentInterim interim) implements EnrichmentLookBuilder.With {
    public static final EnrichmentLook NONE = new EnrichmentLook(null, null, null);

    public EnrichmentLook {
        if (planned != null) {
            Require.between("planned", planned, 2, Limits.TRIAL_SIZE);
        }
    }
}

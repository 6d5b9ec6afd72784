package org.markertrial.api.data;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;

/**
 * Where a trial with a graph stands. After the first analysis, use the {@code nextLook} of the one before.
 *
 * @param analysis the trial's analysis, counted from 1; null for the latest in published results, or else the final one
 * @param planned the final events, or patients, of the hypotheses that spend their level by the information that they
 *     really reach. The others spend it by the fractions in their plan.
 * @param last whether the trial ends here, so that every hypothesis spends all that it has left
 * @param earlier what the analyses before this one showed
 */
@RecordBuilder
public record GraphLook(@Nullable Integer analysis, Map<String, Double> planned, boolean last, GraphSummary earlier)
        implements GraphLookBuilder.With {
    /** For a trial that has kept to its plan. */
    public static final GraphLook AS_PLANNED = new GraphLook(null, Map.of(), false, GraphSummary.NONE);

    public GraphLook {
        if (analysis != null) {
            Require.between("analysis", analysis, 1, Limits.LOOKS);
        }
        planned = Collections.unmodifiableMap(new TreeMap<>(planned));
        planned.values().forEach(count -> Require.positive("planned", count));
    }

    public static GraphLook at(int analysis) {
        return new GraphLook(analysis, Map.of(), false, GraphSummary.NONE);
    }
}

package org.markertrial.impl.analyze;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.model.Cells;

/**
 * The patients whose effect is estimated, as a table of effects describes them.
 *
 * @param partition see {@link org.markertrial.api.result.Analysis.Effect}
 */
public record EffectGroup(
        String name,
        @Nullable Double patients,
        @Nullable Double events,
        @Nullable String partition) {
    /** For a group whose patients cannot be counted, such as those who are truly positive. */
    public static EffectGroup uncounted(String name) {
        return new EffectGroup(name, null, null, null);
    }

    /** Some cells, with an estimate that rests on them alone. A single band is then independent of the others. */
    public static EffectGroup of(String name, AnalysisData data, Cells cells) {
        String partition = cells.marker().equals("all") ? null : "marker";
        double patients = data.patients(cells);
        OptionalDouble events = data.events(cells);
        // Published estimates have no patients.
        return patients == 0
                ? new EffectGroup(name, null, null, partition)
                : new EffectGroup(name, patients, events.isPresent() ? events.getAsDouble() : null, partition);
    }

    public EffectGroup in(@Nullable String other) {
        return new EffectGroup(name, patients, events, other);
    }
}

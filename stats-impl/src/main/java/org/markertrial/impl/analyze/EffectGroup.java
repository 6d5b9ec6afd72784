package org.markertrial.impl.analyze;

import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Measures;

/**
 * The patients whose effect is estimated, as a table of effects describes them.
 *
 * @param partition see {@link Analysis.Effect}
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

    /** Its row in a table of effects. */
    public Analysis.Effect with(Estimate estimate, Analysis.Measure measure) {
        return new Analysis.Effect(
                name,
                Measures.scaled(measure, estimate.value()),
                Measures.scaled(measure, estimate.low()),
                Measures.scaled(measure, estimate.high()),
                estimate.stdError(),
                measure,
                patients,
                events,
                partition);
    }

    public EffectGroup in(@Nullable String other) {
        return new EffectGroup(name, patients, events, other);
    }
}

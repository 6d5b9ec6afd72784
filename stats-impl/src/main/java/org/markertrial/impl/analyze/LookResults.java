package org.markertrial.impl.analyze;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Interim;

/** What a trial's looks add to its analysis. {@code interim} is null unless it can go on. */
public record LookResults(
        List<Adjusted> adjusted,
        List<Analysis.Prediction> prediction,
        @Nullable Interim interim) {
    public static final LookResults NONE = new LookResults(List.of(), List.of(), null);
}

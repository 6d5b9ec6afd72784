package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a trial's looks add to its analysis.
 *
 * @param adjusted the estimates that allow for the looks, or for the selection of a population
 * @param prediction when the later looks are expected, if the data can say
 * @param observedPath each monitored test that had not ended before this look, with its boundaries at every look
 * @param interim null unless the trial can go on
 * @param resize null unless a rule sets the size at this look
 */
public record LookResults(
        List<Adjusted> adjusted,
        List<Analysis.Prediction> prediction,
        List<PathPoint> observedPath,
        @Nullable Interim interim,
        @Nullable Resize resize) {
    public static final LookResults NONE = new LookResults(List.of(), List.of(), List.of(), null, null);

    public LookResults {
        adjusted = List.copyOf(adjusted);
        prediction = List.copyOf(prediction);
        observedPath = List.copyOf(observedPath);
    }

    public LookResults withObservedPath(List<PathPoint> points) {
        return new LookResults(adjusted, prediction, points, interim, resize);
    }
}

package org.markertrial.api.scenario;

import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.internal.Require;

/** For each marker group, a number for each period or look. A single number holds throughout. */
public record SeriesByMarker(List<Double> positive, List<Double> negative) {
    public SeriesByMarker {
        positive = List.copyOf(positive);
        negative = List.copyOf(negative);
    }

    public static SeriesByMarker of(double positive, double negative) {
        return new SeriesByMarker(List.of(positive), List.of(negative));
    }

    public double at(boolean positiveGroup, int index) {
        List<Double> series = positiveGroup ? positive : negative;
        return series.get(Math.min(index, series.size() - 1));
    }

    /** Checks that each group has one value or {@code length} of them, and that each obeys the rule. */
    public void check(String argument, int length, String step, ObjDoubleConsumer<String> rule) {
        for (List<Double> series : List.of(positive, negative)) {
            Require.that(
                    series.size() == 1 || series.size() == length,
                    argument,
                    "`" + argument + "` has " + series.size()
                            + " values for a marker group, but needs one, or one for each " + step + " (" + length
                            + "). Name the groups `positive` and `negative`.");
            series.forEach(value -> rule.accept(argument, value));
        }
    }
}

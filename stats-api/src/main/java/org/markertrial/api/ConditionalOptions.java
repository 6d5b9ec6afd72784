package org.markertrial.api;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;

/**
 * What a conditional power assumes of the rest of a trial.
 *
 * @param effects on the scale of the estimates: by marker group, or by a graph's hypothesis, or one for them all under
 *     {@link Claims#EVERY}. One that is left out stays as it has been seen.
 * @param predictive whether to average over the uncertainty of the estimates, in place of any {@code effects}
 * @param n with {@code events}, which are for survival, a final size other than the one that the trial has
 */
@RecordBuilder
public record ConditionalOptions(
        Map<String, Double> effects,
        boolean predictive,
        @Nullable Integer n,
        @Nullable Integer events) implements ConditionalOptionsBuilder.With {
    public ConditionalOptions {
        effects = Map.copyOf(effects);
        Require.that(!predictive || effects.isEmpty(), "effect", "A predictive power takes no other `effect`.");
        Require.that(n == null || events == null, "n", "Give `n` or `events`, not both.");
        Require.countIfGiven("n", n, 2);
        Require.countIfGiven("events", events, 1);
    }

    public static ConditionalOptions of(Map<String, Double> effects) {
        return new ConditionalOptions(effects, false, null, null);
    }

    /** The size that is asked for, if it suits the outcome; null if none is. */
    public @Nullable Integer size(boolean survival) {
        Require.that(
                !survival || n == null,
                "n",
                "A survival trial's power rests on its events, so give `events` in place of `n`.");
        Require.that(survival || events == null, "events", "`events` needs a survival endpoint; give `n`.");
        return survival ? events : n;
    }
}

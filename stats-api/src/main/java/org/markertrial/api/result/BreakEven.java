package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which one-sided design most often makes just the right claims under a prior: those that cover every band which
 * benefits, and no other (docs/methods-priors.md, "Comparing designs").
 *
 * @param event what the prior leaves most in doubt, such as "marker-negative patients benefit"; null if nothing divides it in two
 * @param chance that which the prior gives it
 * @param best the design that is best over each range of that chance, from 0 to 1
 */
public record BreakEven(
        List<Row> rows, @Nullable String event, @Nullable Double chance, List<Range> best) {
    /**
     * One design, at its size.
     *
     * @param ifNot with {@code ifSo}, the chance of just the right claims without the event, and with it
     */
    public record Row(
            String design,
            int n,
            long screened,
            double rightClaims,
            double falseClaim,
            @Nullable Double ifNot,
            @Nullable Double ifSo) {}

    /** Where one design is the best. */
    public record Range(String design, double from, double to) {}

    public BreakEven {
        rows = List.copyOf(rows);
        best = List.copyOf(best);
    }
}

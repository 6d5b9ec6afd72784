package org.markertrial.api.data;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Limits;
import org.markertrial.api.data.TrialSummary.Effect;
import org.markertrial.api.internal.Require;

/**
 * What the hypotheses of a graph have shown, look by look.
 *
 * @param shared what the parametric test needs of populations that overlap without nesting
 * @param bands the bands' own p-values, for guards; without them they are recovered from nested populations
 * @param confLevel the two-sided level of the published intervals
 */
@RecordBuilder
public record GraphSummary(List<Result> results, List<Shared> shared, List<BandResult> bands, double confLevel)
        implements TrialEvidence, GraphSummaryBuilder.With {
    public static final GraphSummary NONE = of(List.of());

    /**
     * One hypothesis at one analysis. It needs a p-value or an estimate, unless its test could not be computed.
     *
     * @param look the trial's analysis, counted from 1; null for the one that is being made, or a hypothesis's only one
     * @param events its events so far. Without {@code n}, they are the information of any other outcome too.
     * @param n its patients so far, which are the information of a difference and its weight among populations
     * @param pValue one-sided, and small for benefit
     * @param spendingTime the share of its spending that is due, in place of its share of the information
     * @param benefit the direction of {@code effect} that is good
     */
    @RecordBuilder
    public record Result(
            String hypothesis,
            @Nullable Integer look,
            @Nullable Double events,
            @Nullable Double pValue,
            @Nullable Double spendingTime,
            @Nullable Effect effect,
            TrialSummary.Scale scale,
            AnalysisOptions.Benefit benefit,
            @Nullable Double n)
            implements GraphSummaryResultBuilder.With {
        public Result {
            if (look != null) {
                Require.between("look", look, 1, Limits.LOOKS);
            }
            Require.ifGiven("events", events, Require::notNegative);
            Require.ifGiven("n", n, Require::positive);
            Require.ifGiven("p_value", pValue, Require::probability);
            Require.ifGiven("spending_time", spendingTime, Require::probability);
            if (effect != null) {
                effect.requireOn(scale);
            }
        }

        public static Result of(String hypothesis, int look, @Nullable Double events, @Nullable Double pValue) {
            return new Result(
                    hypothesis,
                    look,
                    events,
                    pValue,
                    null,
                    null,
                    TrialSummary.Scale.HAZARD_RATIO,
                    AnalysisOptions.Benefit.HIGHER,
                    null);
        }

        /** What its information is counted in; null if that is not given. */
        public @Nullable Double count() {
            boolean inPatients = scale == TrialSummary.Scale.DIFFERENCE || (effect == null && events == null);
            return inPatients && n != null ? n : events;
        }

        public Result withEffect(TrialSummary.Scale on, Effect value) {
            return with(result -> result.effect(value).scale(on));
        }
    }

    /** The events, or patients, that two hypotheses have in common at an analysis. For two arms, they are in the control arm. */
    public record Shared(String hypothesis, String other, int look, double events) {
        public Shared {
            Require.between("look", look, 1, Limits.LOOKS);
            Require.value(events >= 0 && Double.isFinite(events), "events", events, "a finite number of 0 or more");
        }
    }

    /**
     * One band's own result at an analysis.
     *
     * @param pValue one-sided; 1 if it has no test
     * @param information its events, or else the variance of its score, from which the parametric test takes correlations
     * @param arm that which is compared with control, if there are several
     */
    public record BandResult(
            String endpoint,
            String band,
            int look,
            double pValue,
            double information,
            @Nullable String arm) {
        public BandResult {
            Require.between("look", look, 1, Limits.LOOKS);
            Require.probability("p_value", pValue);
            Require.value(
                    information >= 0 && Double.isFinite(information),
                    "information",
                    information,
                    "a finite number of 0 or more");
        }
    }

    public GraphSummary {
        results = List.copyOf(results);
        shared = List.copyOf(shared);
        bands = List.copyOf(bands);
        Require.share("conf_level", confLevel);
    }

    /** The latest look that has a result; 0 if there is none. */
    public int looks() {
        return results.stream()
                .mapToInt(result -> Objects.requireNonNullElse(result.look(), 0))
                .max()
                .orElse(0);
    }

    public static GraphSummary of(List<Result> results) {
        return new GraphSummary(results, List.of(), List.of(), 0.95);
    }
}

package org.markertrial.impl.enrichment;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.numerics.NormalTail;
import org.markertrial.impl.numerics.SobolPoints;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Score;

/**
 * What may follow an interim look, by large-sample theory (docs/methods-enrichment.md, "Power and size"). Its scores are
 * positive for benefit.
 *
 * @param atLook stage 1 as the look sees it
 * @param rest what stage 1's patients add after the look
 * @param everyone with {@code enriched}, stage 2 under each kind of enrolment
 */
record Continuation(ClosedTest test, Groups atLook, Groups rest, Groups everyone, Score enriched) {
    /** Standard normal deviates at fixed points: two for the look, two for stage 2, and two for the rest of stage 1. */
    private static final List<double[]> POINTS = SobolPoints.of(6, 1 << 15)
            .map(point -> Arrays.stream(point).map(NormalTail::critical).toArray())
            .toList();

    /** A score for each marker group. */
    record Groups(Score positive, Score negative) {
        Score overall() {
            return positive.plus(negative);
        }

        Groups plus(Groups more) {
            return new Groups(positive.plus(more.positive), negative.plus(more.negative));
        }

        /** The statistics, given the scores' values. */
        StageScores scores(double inPositives, double inAll) {
            double all = positive.nullVariance() + negative.nullVariance();
            return new StageScores(
                    inPositives / Math.sqrt(positive.nullVariance()),
                    inAll / Math.sqrt(all),
                    Math.sqrt(positive.nullVariance() / all));
        }
    }

    /** A look's choice, with the scores that it saw in positives and in all patients. */
    record Look(Selection selection, double positive, double overall) {}

    static double at(Score score, double deviate) {
        return score.mean() + Math.sqrt(score.variance()) * deviate;
    }

    /** The chance of each selection and claim. {@code look} is given the deviates of the positives and of the negatives. */
    ClaimProbabilities chances(Function<double[], Look> look) {
        Groups whole = atLook.plus(rest);
        Map<Selection, int[]> counts = new EnumMap<>(Selection.class);
        // The chances of the claim in positives, of the overall one, and of both together.
        double[] sums = new double[3];
        for (double[] point : POINTS) {
            Look seen = look.apply(point);
            counts.computeIfAbsent(seen.selection, first -> new int[1])[0]++;
            double more = at(rest.positive, point[4]);
            add(
                    seen.selection,
                    whole.scores(seen.positive + more, seen.overall + more + at(rest.negative, point[5])),
                    point,
                    sums);
        }
        Map<Selection, Double> selections = new EnumMap<>(Selection.class);
        counts.forEach((selection, count) -> selections.put(selection, count[0] / (double) POINTS.size()));
        return new ClaimProbabilities(
                Map.of(
                        Claim.POSITIVE,
                        sums[0] / POINTS.size(),
                        Claim.OVERALL,
                        sums[1] / POINTS.size(),
                        Claim.ANY,
                        (sums[0] + sums[1] - sums[2]) / POINTS.size()),
                null,
                selections);
    }

    private void add(Selection selection, StageScores first, double[] point, double[] sums) {
        if (selection == Selection.BOTH) {
            double positives = at(everyone.positive, point[2]);
            int claims = test.claims(
                    first, everyone.scores(positives, positives + at(everyone.negative, point[3])), selection);
            sums[0] += Claims.holds(claims, Claim.POSITIVE) ? 1 : 0;
            sums[1] += Claims.holds(claims, Claim.OVERALL) ? 1 : 0;
            sums[2] += claims == Claims.of(Claim.POSITIVE, Claim.OVERALL) ? 1 : 0;
        } else if (selection != Selection.NONE) {
            // With one hypothesis left, stage 2's statistic serves the intersection too, and has one value to beat.
            boolean positive = selection == Selection.POSITIVE;
            Score second = positive ? enriched : everyone.overall();
            double needed = test.needed(
                    Math.min(positive ? first.positive() : first.overall(), test.intersection(first, Selection.BOTH)));
            sums[positive ? 0 : 1] += NormalTail.above((needed - second.drift()) / second.sd());
        }
    }
}

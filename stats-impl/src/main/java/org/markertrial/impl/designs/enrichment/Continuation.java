package org.markertrial.impl.designs.enrichment;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.SobolPoints;
import org.markertrial.impl.rule.OperatingCharacteristics;

/**
 * What may follow an interim look, by large-sample theory (docs/methods-enrichment.md, "Power and size"). Its scores are
 * positive for benefit.
 *
 * @param atLook stage 1 as the look sees it
 * @param rest what stage 1's patients add after the look
 * @param everyone with {@code enriched}, stage 2 under each kind of enrolment
 */
record Continuation(EnrichmentPlan plan, Groups atLook, Groups rest, Groups everyone, Score enriched) {
    /** Standard normal deviates at fixed points: two for the look, two for stage 2, and two for the rest of stage 1. */
    private static final List<double[]> POINTS = SobolPoints.of(6, 1 << 15)
            .map(point -> Arrays.stream(point).map(Normal::roughCritical).toArray())
            .toList();

    /** A score for each marker group. */
    record Groups(Score positive, Score negative) {
        Score overall() {
            return positive.plus(negative);
        }

        Groups plus(Groups more) {
            return new Groups(positive.plus(more.positive), negative.plus(more.negative));
        }

        /** What has been gained since an earlier time. Scores have independent increments. */
        Groups minus(Groups before) {
            return new Groups(gain(before.positive, positive), gain(before.negative, negative));
        }

        private static Score gain(Score before, Score after) {
            return new Score(
                    after.mean() - before.mean(),
                    after.nullVariance() - before.nullVariance(),
                    Math.max(0, after.variance() - before.variance()));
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
    OperatingCharacteristics chances(Function<double[], Look> look) {
        Groups whole = atLook.plus(rest);
        Map<Selection, int[]> counts = new EnumMap<>(Selection.class);
        // By the set of the hypotheses that are rejected.
        double[] sums = new double[4];
        for (double[] point : POINTS) {
            Look seen = look.apply(point);
            counts.computeIfAbsent(seen.selection, first -> new int[1])[0]++;
            double more = at(rest.positive, point[4]);
            StageScores stage = whole.scores(seen.positive + more, seen.overall + more + at(rest.negative, point[5]));
            add(seen.selection, stage, point, sums);
        }
        Arrays.setAll(sums, set -> sums[set] / POINTS.size());
        OperatingCharacteristics chances = OperatingCharacteristics.of(plan, sums);
        counts.forEach((selection, count) -> chances.select(selection, count[0] / (double) POINTS.size()));
        return chances;
    }

    private void add(Selection selection, StageScores first, double[] point, double[] sums) {
        ClosedTest test = plan.test();
        if (selection == Selection.BOTH) {
            double positives = at(everyone.positive, point[2]);
            StageScores second = everyone.scores(positives, positives + at(everyone.negative, point[3]));
            sums[test.rejections(first, second, selection)]++;
        } else if (selection != Selection.NONE) {
            // With one hypothesis left, stage 2's statistic serves the intersection too, and has one value to beat.
            boolean positive = selection == Selection.POSITIVE;
            Score second = positive ? enriched : everyone.overall();
            double needed = test.needed(
                    Math.min(positive ? first.positive() : first.overall(), test.intersection(first, Selection.BOTH)));
            sums[positive ? 1 : 2] += Normal.above((needed - second.drift()) / second.sd());
        }
    }
}

package org.markertrial.impl.designs.enrichment;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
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

        Groups moved(ByMarker perVariance) {
            return new Groups(moved(positive, perVariance.positive()), moved(negative, perVariance.negative()));
        }

        static Score moved(Score score, double perVariance) {
            return score.plus(new Score(perVariance * score.nullVariance(), 0, 0));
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

    /** The chance of each selection and claim. {@code look} is given the deviates of the positives and of the negatives, and {@code claims} is whether it may still make a claim. */
    OperatingCharacteristics chances(Function<double[], Look> look, boolean claims) {

        Map<Selection, int[]> counts = new EnumMap<>(Selection.class);
        // By the set of the hypotheses that are rejected.
        double[] sums = new double[4];
        for (double[] point : POINTS) {
            Look seen = look.apply(point);
            int early = claims ? plan.test().earlyRejections(atLook.scores(seen.positive, seen.overall)) : 0;
            counts.computeIfAbsent(early == 0 ? seen.selection : Selection.CLAIMED, first -> new int[1])[0]++;
            if (early != 0) {
                sums[early]++;
            } else {
                follow(seen, point, sums);
            }
        }
        OperatingCharacteristics chances = of(sums);
        counts.forEach((selection, count) -> chances.select(selection, count[0] / (double) POINTS.size()));
        return chances;
    }

    /**
     * The chance of each claim after a look, if each group's effect is uncertain.
     *
     * @param perError what one standard error of that effect adds to the mean of a score, for each unit of its null variance
     */
    OperatingCharacteristics predictive(Look seen, ByMarker perError) {
        double[] sums = new double[4];
        for (double[] point : POINTS) {
            // The look is over, so its deviates are free to draw the effects.
            ByMarker shift = new ByMarker(perError.positive() * point[0], perError.negative() * point[1]);
            new Continuation(
                            plan,
                            atLook,
                            rest.moved(shift),
                            everyone.moved(shift),
                            Groups.moved(enriched, shift.positive()))
                    .follow(seen, point, sums);
        }
        return of(sums);
    }

    private OperatingCharacteristics of(double[] sums) {
        return OperatingCharacteristics.of(
                plan, Arrays.stream(sums).map(sum -> sum / POINTS.size()).toArray());
    }

    private void follow(Look seen, double[] point, double[] sums) {
        double more = at(rest.positive, point[4]);
        StageScores stage =
                atLook.plus(rest).scores(seen.positive + more, seen.overall + more + at(rest.negative, point[5]));
        add(seen.selection, stage, point, sums);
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

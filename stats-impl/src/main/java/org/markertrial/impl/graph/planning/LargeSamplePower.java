package org.markertrial.impl.graph.planning;

import org.markertrial.api.internal.Require;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.Statistics;
import org.markertrial.impl.numerics.NormalTail;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.SobolPoints;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.simulation.Rejections;
import org.markertrial.impl.trial.Score;

/**
 * A graph's rejections when each band's score is a Brownian motion with its expected drift, and endpoints are independent
 * (docs/methods-graph.md, "Power and size"). It is an integral over fixed points, so it has no seed.
 */
final class LargeSamplePower {
    static final int POINTS = 1 << 15;

    private final PlannedTrial trial;
    private final Family family;
    private final int[] endpoints;

    /** By place in {@code endpoints}, band and analysis. */
    private final Score[][][] scores;

    LargeSamplePower(PlannedTrial trial) {
        this.trial = trial;
        family = trial.family();
        endpoints = family.tested().toArray();
        scores = new Score[endpoints.length][family.bands().size()][family.analyses()];
        for (int i = 0; i < endpoints.length; i++) {
            for (int band = 0; band < family.bands().size(); band++) {
                for (int analysis = 0; analysis < family.analyses(); analysis++) {
                    scores[i][band][analysis] = trial.score(endpoints[i], band, analysis);
                }
            }
        }
        Require.that(
                dimensions() <= SobolPoints.MOST_DIMENSIONS,
                "design",
                "Endpoints times bands times analyses make " + dimensions() + ", but a plan can have at most "
                        + SobolPoints.MOST_DIMENSIONS + ".");
    }

    private int dimensions() {
        return endpoints.length * family.bands().size() * family.analyses();
    }

    /** {@code procedure} may be of another graph over the same hypotheses and looks. */
    Rejections rejections(GraphProcedure procedure, int points) {
        Parallel.checkpoint();
        Rejections rejections = new Rejections(family.size());
        Statistics statistics = Statistics.none(family);
        TrialRecord record = new TrialRecord();
        double[][] noise = new double[endpoints.length][family.bands().size()];
        double[] score = new double[family.bands().size()];
        SobolPoints.of(dimensions(), points).forEach(point -> {
            boolean over = false;
            for (int analysis = 0, next = 0; !over; analysis++) {
                for (int i = 0; i < endpoints.length; i++) {
                    for (int band = 0; band < score.length; band++) {
                        Score[] own = scores[i][band];
                        double added = own[analysis].variance() - (analysis == 0 ? 0 : own[analysis - 1].variance());
                        noise[i][band] = (analysis == 0 ? 0 : noise[i][band])
                                + Math.sqrt(Math.max(0, added)) * NormalTail.critical(point[next++]);
                        score[band] = own[analysis].mean() + noise[i][band];
                    }
                    standardise(i, analysis, score, statistics);
                }
                over = procedure.judge(analysis, statistics, record);
            }
            rejections.add(record);
        });
        return rejections;
    }

    Rejections rejections() {
        return rejections(new GraphProcedure(trial), POINTS);
    }

    private void standardise(int place, int analysis, double[] score, Statistics statistics) {
        for (int band = 0; band < score.length; band++) {
            statistics.setBand(
                    endpoints[place],
                    band,
                    analysis,
                    score[band] / Math.sqrt(scores[place][band][analysis].nullVariance()));
        }
        for (int hypothesis = 0; hypothesis < family.size(); hypothesis++) {
            if (family.endpoint(hypothesis) == endpoints[place]) {
                double sum = 0;
                double variance = 0;
                for (int rest = family.population(hypothesis); rest != 0; rest &= rest - 1) {
                    int band = Integer.numberOfTrailingZeros(rest);
                    sum += score[band];
                    variance += scores[place][band][analysis].nullVariance();
                }
                statistics.set(hypothesis, analysis, sum / Math.sqrt(variance));
            }
        }
    }
}

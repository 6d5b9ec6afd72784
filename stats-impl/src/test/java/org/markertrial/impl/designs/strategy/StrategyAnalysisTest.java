package org.markertrial.impl.designs.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.LEVEL;
import static org.markertrial.impl.Fixtures.MARKER;
import static org.markertrial.impl.Fixtures.TIME;
import static org.markertrial.impl.Fixtures.TREATED;
import static org.markertrial.impl.Fixtures.analyze;
import static org.markertrial.impl.Fixtures.conclusion;
import static org.markertrial.impl.Fixtures.counts;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;
import static org.markertrial.impl.Fixtures.survival;
import static org.markertrial.impl.Fixtures.withArms;
import static org.markertrial.impl.Fixtures.working;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.impl.numerics.Normal;

class StrategyAnalysisTest {
    private static final TrialData COUNTS = counts(30, 50, 15, 50, 18, 50, 20, 50);
    private static final StrategyDesign PARTIAL = StrategyDesign.defaults()
            .withMarkerMeasured(StrategyDesign.MarkerMeasured.GUIDED)
            .withTest(TestMethod.WALD);

    private static Analysis by(TestMethod test) {
        return ENGINE.analyze(StratifiedDesign.defaults().withTest(test), COUNTS);
    }

    @Test
    void theWaldTestIsAsByHand() {
        Analysis.Row row = by(TestMethod.WALD).row(Claims.INTERACTION);
        double error = Math.sqrt((0.24 + 0.21 + 0.2304 + 0.24) / 50);
        near(row.statistic(), 0.34 / error, 1e-12);
        near(row.confLow(), 0.34 - 1.959963984540054 * error, 1e-12);
        assertThat(conclusion(by(TestMethod.WALD))).contains("more favourable in marker-positive");
        assertThat(by(TestMethod.WALD).account().warns(Notice.Code.WALD_LIBERAL))
                .isTrue();
    }

    /** R's glm with an identity link and no interaction: its Pearson and deviance statistics, and offsets for the interval. */
    @Test
    void theScoreAndLikelihoodRatioTestsMatchGlm() {
        Analysis.Row score = by(TestMethod.AUTO).row(Claims.INTERACTION);
        near(score.statistic(), Math.sqrt(6.070130142), 1e-7);
        near(score.confLow(), 0.06990569898, 1e-7);
        near(score.confHigh(), 0.5978988923, 1e-7);
        near(by(TestMethod.LIKELIHOOD_RATIO).row(Claims.INTERACTION).statistic(), Math.sqrt(6.113387002), 1e-8);
    }

    @Test
    void cellsWithNoOrAllRespondersStillGiveAScoreTest() {
        Analysis.Row row = ENGINE.analyze(StratifiedDesign.defaults(), counts(10, 10, 0, 10, 0, 10, 10, 10))
                .row(Claims.INTERACTION);
        // By symmetry every rate is a half under the null hypothesis.
        double score = 2 / Math.sqrt(4 * 0.25 / 10);
        near(row.pClassical() / Normal.twoSided(score), 1, 1e-7);
        near(row.statistic(), score / Math.sqrt(1 + 1 / 20.0 + 1 / 20.0), 1e-9);
        near(row.confHigh(), 2, 1e-9);
        refused(
                () -> ENGINE.analyze(
                        StratifiedDesign.defaults().withTest(TestMethod.WALD), counts(10, 10, 0, 10, 0, 10, 10, 10)),
                "standard error is zero");
    }

    @Test
    void testsOfTheTreatmentCombineTheGroups() {
        double positive = 0.3 / Math.sqrt(0.45 * 0.55 / 25);
        double negative = -0.04 / Math.sqrt(0.38 * 0.62 / 25);
        near(
                by(TestMethod.JOINT).row(Claims.ANY).pValue(),
                Math.exp(-(positive * positive + negative * negative) / 2),
                1e-10);
        // The groups are of one size, so their Mantel-Haenszel weights are equal.
        near(by(TestMethod.COMMON_EFFECT).row(Claims.OVERALL).estimate(), (0.3 - 0.04) / 2, 1e-10);
        assertThat(by(TestMethod.PER_GROUP).rows())
                .extracting(Analysis.Row::rejected)
                .containsExactly(true, false, true);
    }

    @Test
    void aNormalOutcomeMatchesLm() {
        Analysis analysis = ENGINE.analyze(
                StratifiedDesign.defaults().withTest(TestMethod.SCORE),
                TrialData.normal(TIME.toArray(), TREATED.toArray(), MARKER.toArray()));
        near(analysis.row(Claims.INTERACTION).statistic(), -2.078975801, 1e-8);
        near(analysis.row(Claims.INTERACTION).pValue(), 0.04099377344, 1e-9);
        near(analysis.row(Claims.INTERACTION).confLow(), -13.67903407, 1e-7);
        near(analysis.effects().get(1).confHigh(), 11.11322051, 1e-7);
    }

    @Test
    void thePartlyMeasuredDesignIsAsByHand() {
        TrialData data = withArms(24, 40, 30, 100, 45, 100, 18, 60);
        Analysis known = ENGINE.analyze(PARTIAL.withPrevalence(0.4), data);
        double value = 0.15 / 0.6 + 0 / 0.4;
        double variance = (0.24 / 40 + 0.2475 / 100) / 0.36 + (0.21 / 60 + 0.21 / 100) / 0.16;
        near(known.row(Claims.INTERACTION).statistic(), value / Math.sqrt(variance), 1e-12);
        near(working(known, "from the information matrix").get(0), variance, 1e-12);
        near(known.effects().get(0).estimate(), 0.3, 1e-12);
        near(known.effects().get(1).estimate(), 0.05, 1e-12);
        double extra = Math.pow(0.15 / 0.36, 2) * 0.24 / 100;
        near(
                ENGINE.analyze(PARTIAL, data).row(Claims.INTERACTION).statistic(),
                value / Math.sqrt(variance + extra),
                1e-12);
    }

    /** Zang's EM for one treatment, moving both rates, run until it stops. */
    private static double plainEm(
            double responders, double guided, double mixedResponders, double mixed, double share) {
        double own = 0.5;
        double other = 0.5;
        for (int step = 0; step < 200_000; step++) {
            double rate = share * own + (1 - share) * other;
            double yes = mixedResponders * share * own / rate;
            double no = (mixed - mixedResponders) * share * (1 - own) / (1 - rate);
            own = (responders + yes) / (guided + yes + no);
            other = (mixedResponders - yes) / (mixed - yes - no);
        }
        return own - other;
    }

    @ParameterizedTest
    @CsvSource({"45,30,false", "15,30,true", "45,80,true", "0,100,true"})
    void emReachesTheLimitOfPlainIteration(int treated, int control, boolean outside) {
        Analysis analysis = ENGINE.analyze(
                PARTIAL.withPrevalence(0.4).withEstimator(StrategyDesign.Estimator.EM),
                withArms(24, 40, control, 100, treated, 100, 18, 60));
        near(
                analysis.row(Claims.INTERACTION).estimate(),
                plainEm(24, 40, treated, 100, 0.4) + plainEm(18, 60, control, 100, 0.6),
                1e-8);
        assertThat(analysis.account().warns(Notice.Code.RATE_OUT_OF_RANGE)).isEqualTo(outside);
    }

    @Test
    void engsAdjustmentMovesTheNullValue() {
        StrategyDesign reverse = StrategyDesign.defaults()
                .withUnguided(StrategyDesign.Unguided.REVERSE)
                .withTest(TestMethod.BETWEEN_STRATEGY);
        TrialData data = withArms(30, 50, 15, 50, 18, 50, 20, 50);
        double error = Math.sqrt((0.25 + 0.33 * 0.67) / 100);
        Analysis plain = ENGINE.analyze(reverse, data);
        Analysis adjusted = ENGINE.analyze(reverse.withPrevalence(0.7).withMarginalEffect(0.1), data);
        near(plain.row(Claims.STRATEGY).statistic(), 0.17 / error, 1e-12);
        near(adjusted.row(Claims.STRATEGY).statistic(), (0.17 - 0.04) / error, 1e-12);
        assertThat(plain.account().warns(Notice.Code.STRATEGY_NOT_PREDICTIVE)).isTrue();
        assertThat(adjusted.account().warnings()).isEmpty();
        assertThat(ENGINE.analyze(reverse.withPrevalence(0.5), data).account().warnings())
                .isEmpty();
    }

    /** Half test positive, so the true prevalence is 3/7, PPV 27/35 and NPV 32/35. */
    @Test
    void theAssayCorrectionUndoesTheDilution() {
        Analysis analysis = analyze(
                StratifiedDesign.defaults(),
                COUNTS,
                AnalysisOptions.defaults().withSensitivity(0.9).withSpecificity(0.8));
        near(analysis.row(Claims.INTERACTION).estimate(), 0.34 * 35 / 24, 1e-10);
        near(analysis.effects().get(2).estimate(), (32 * 0.3 + 8 * 0.04) / 24, 1e-10);
        near(analysis.effects().get(3).estimate(), (-27 * 0.04 - 3 * 0.3) / 24, 1e-10);
        refused(
                () -> analyze(
                        StratifiedDesign.defaults(),
                        COUNTS,
                        AnalysisOptions.defaults().withSensitivity(0.45)),
                "must lie between");
        refused(
                () -> analyze(
                        StratifiedDesign.defaults(),
                        survival(MARKER),
                        AnalysisOptions.defaults().withSensitivity(0.9)),
                "survival endpoint");
        refused(
                () -> analyze(
                        PARTIAL,
                        withArms(24, 40, 30, 100, 45, 100, 18, 60),
                        AnalysisOptions.defaults().withSpecificity(0.9)),
                "unknown in one arm");
    }

    @Test
    void dataThatBreakTheDesignAreRefusedByRow() {
        StrategyDesign design = StrategyDesign.defaults();
        refused(
                () -> ENGINE.analyze(design, COUNTS.withGuided(Variable.of("s", 1, 1, 0, 1, 0, 0, 0, 0))),
                "Row 4 is a control marker-positive patient in the guided arm");
        refused(
                () -> ENGINE.analyze(
                        design.withUnguided(StrategyDesign.Unguided.STANDARD), withArms(1, 2, 1, 2, 1, 2, 1, 2)),
                "Row 5 is a treated");
        refused(
                () -> ENGINE.analyze(
                        design.withUnguided(StrategyDesign.Unguided.REVERSE),
                        COUNTS.withGuided(Variable.of("s", 8, i -> 0))),
                "Row 1");
        refused(() -> ENGINE.analyze(design, counts(1, 2, 0, 0, 1, 2, 1, 2)), "no control marker-positive patients");
        refused(() -> ENGINE.analyze(PARTIAL, COUNTS), "needs `strategy`");
        refused(() -> ENGINE.analyze(design, survival(LEVEL)), "is 17 in row 2");
        refused(() -> ENGINE.analyze(design, survival(MARKER, MARKER)), "several markers");
        assertThat(ENGINE.analyze(design, counts(1, 4, 2, 9, 3, 9, 4, 9))
                        .account()
                        .warns(Notice.Code.SMALL_CELL))
                .isTrue();
        assertThat(ENGINE.analyze(design, counts(1, 5, 2, 9, 3, 9, 4, 9))
                        .account()
                        .warnings())
                .isEmpty();
    }

    /** The guided arm has 1, 3, 5, 7 and the other 0, 2, 2, 4: means 4 and 2, variances 20/3 and 8/3. */
    @Test
    void normalArmsAreComparedWithTheirOwnVariancesAndEveryPatient() {
        TrialData data = TrialData.normal(
                        new double[] {1, 3, 5, 7, 0, 2, 2, 4},
                        new double[] {0, 0, 1, 1, 0, 1, 0, 1},
                        new double[] {0, 0, 1, 1, 0, 1, 1, Double.NaN})
                .withGuided(Variable.of("strategy", 1, 1, 1, 1, 0, 0, 0, 0));
        Analysis analysis = ENGINE.analyze(
                StrategyDesign.defaults().withTest(TestMethod.BETWEEN_STRATEGY).withAlpha(0.3), data);
        near(analysis.row(Claims.STRATEGY).statistic(), 2 / Math.sqrt(28 / 12.0), 1e-12);
        assertThat(conclusion(analysis)).isEqualTo("The guided arm did better than the unguided arm.");
        assertThat(analysis.patients().excluded()).isEmpty();
    }
}

package org.markertrial.impl.designs.subgroup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.MARKER;
import static org.markertrial.impl.Fixtures.analyze;
import static org.markertrial.impl.Fixtures.conclusion;
import static org.markertrial.impl.Fixtures.counts;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;
import static org.markertrial.impl.Fixtures.survival;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.Fixtures;

/** What a claim rests on, and what casts doubt on it. */
class ClaimsTest {
    private static final SubgroupDesign MAST = SubgroupDesign.mast();
    private static final SubgroupDesign OVERALL = SubgroupDesign.of(SubgroupDesign.Procedure.OVERALL);
    private static final Design COMMON = StratifiedDesign.defaults().withTest(TestMethod.COMMON_EFFECT);
    private static final TrialData HARMED = counts(240, 400, 120, 400, 20, 100, 36, 100);
    private static final AnalysisOptions LOWER = AnalysisOptions.defaults().withBenefit(AnalysisOptions.Benefit.LOWER);

    private static List<String> bases(Design design, TrialData data) {
        return ENGINE.analyze(design, data).rows().stream()
                .map(row -> Words.label(row.basis()))
                .toList();
    }

    @Test
    void everyOverallTestOfAResponseIsCochranMantelHaenszel() {
        for (Design design : List.of(MAST, OVERALL, SubgroupDesign.of(SubgroupDesign.Procedure.FALLBACK), COMMON)) {
            Analysis.Row row = ENGINE.analyze(design, counts(30, 50, 15, 50, 1, 200, 1, 200))
                    .row(Claims.OVERALL);
            near(row.statistic(), 7.5 / Math.sqrt(25 * 45 * 55 / 9900.0 + 100 * 2 * 398 / (400.0 * 399)), 1e-12);
            near(row.estimate(), 0.06, 1e-12);
            near(row.confLow(), 0.0174, 5e-5);
            near(row.confHigh(), 0.1129, 5e-5);
        }
    }

    @Test
    void aGroupWithAnEmptyArmAddsNothingAndOneWithNoPatientsIsRefused() {
        Analysis analysis = ENGINE.analyze(OVERALL, counts(30, 50, 15, 50, 3, 8, 0, 0));
        near(analysis.row(Claims.OVERALL).statistic(), 7.5 / Math.sqrt(25 * 45 * 55 / 9900.0), 1e-12);
        assertThat(analysis.account().warns(Notice.Code.SMALL_CELL)).isTrue();
        refused(() -> ENGINE.analyze(OVERALL, counts(30, 50, 15, 50, 0, 0, 0, 0)), "no marker-negative patients");
    }

    @Test
    void aTestThatCannotBeComputedLeavesTheOtherClaims() {
        Design perGroup = StratifiedDesign.defaults().withTest(TestMethod.PER_GROUP);
        Design parallel = SubgroupDesign.of(SubgroupDesign.Procedure.PARALLEL);
        TrialData noControlNegatives = counts(30, 50, 15, 50, 3, 8, 0, 0);
        double[] positive = Variable.of("marker", 60, i -> i < 50 ? 1 : 0).toArray();
        TrialData noNegativeEvent = TrialData.survival(
                Variable.of("time", 60, i -> 1 + i + i % 2 * 30).toArray(),
                positive,
                Variable.of("arm", 60, i -> i % 2).toArray(),
                positive);
        for (Design design :
                List.of(MAST, SubgroupDesign.of(SubgroupDesign.Procedure.SEQUENTIAL), parallel, perGroup)) {
            for (TrialData data : List.of(noControlNegatives, noNegativeEvent)) {
                assertThat(bases(design, data)).startsWith("own_test", "not_tested");
                assertThat(ENGINE.analyze(design, data).account().warns(Notice.Code.SMALL_CELL))
                        .isTrue();
            }
        }
        for (Design design : List.of(parallel, perGroup)) {
            assertThat(bases(design, counts(3, 8, 0, 0, 30, 50, 15, 50))).startsWith("not_tested", "own_test");
            refused(() -> ENGINE.analyze(design, counts(3, 8, 0, 0, 0, 0, 15, 50)), "a cell is empty");
        }
    }

    @Test
    void theBasisTellsHowEachClaimWasDecided() {
        assertThat(bases(OVERALL, HARMED)).containsExactly("overall_test", "overall_test", "own_test", "overall_test");
        assertThat(bases(MAST, HARMED)).containsExactly("own_test", "not_significant", "not_tested", "own_test");
        assertThat(bases(MAST, counts(20, 50, 15, 50, 150, 300, 100, 300)))
                .containsExactly("overall_test", "overall_test", "own_test", "overall_test");
        assertThat(bases(MAST, counts(20, 50, 15, 50, 100, 300, 100, 300)))
                .containsExactly("not_significant", "not_tested", "not_significant", "not_significant");
    }

    @Test
    void aClaimThatAGroupContradictsIsQualified() {
        for (Design design :
                List.of(OVERALL, SubgroupDesign.of(SubgroupDesign.Procedure.POSITIVE_THEN_OVERALL), COMMON)) {
            Analysis analysis = ENGINE.analyze(design, HARMED);
            assertThat(analysis.account().warns(Notice.Code.HARM)).isTrue();
            assertThat(conclusion(analysis)).contains("marker-negative patients show harm");
        }
        assertThat(ENGINE.analyze(MAST, HARMED).account().warnings()).isEmpty();
        assertThat(conclusion(ENGINE.analyze(MAST, counts(20, 100, 36, 100, 240, 400, 120, 400))))
                .contains("marker-positive patients show harm");
        assertThat(conclusion(analyze(COMMON, HARMED, LOWER)))
                .contains("harms", "marker-negative patients show benefit");
        TrialSummary published = new TrialSummary(
                TrialSummary.Scale.HAZARD_RATIO,
                TrialSummary.Effect.of(0.5, 0.4, 0.625),
                TrialSummary.Effect.of(1.6, 1.07, 2.4),
                null,
                0.95,
                null);
        assertThat(ENGINE.analyze(OVERALL, published, AnalysisOptions.defaults())
                        .account()
                        .warns(Notice.Code.HARM))
                .isTrue();
    }

    @Test
    void aThresholdClaimForEveryoneIsQualifiedWhereLowValuesAreHarmed() {
        Variable level = Variable.of("level", 400, i -> i / 2);
        Variable treated = Variable.of("trt", 400, i -> i % 2);
        Variable time = Variable.of("time", 400, i -> (1 + i * 37 % 101) * (i % 2 == 0 ? 1 : i < 80 ? 0.4 : 2.5));
        TrialData data = TrialData.survival(
                time.toArray(), Variable.of("e", 400, i -> 1).toArray(), treated.toArray(), level.toArray());
        Analysis analysis = ENGINE.analyze(
                ThresholdDesign.defaults()
                        .withProcedure(ThresholdDesign.Procedure.A)
                        .withResampling(new Resampling(199, 0, 0)),
                data);
        assertThat(conclusion(analysis)).contains("helps all patients", "outside the estimated subset show harm");
    }

    @Test
    void theExactTestIsFishers() {
        TrialData data = counts(1, 6, 0, 30, 10, 50, 10, 50);
        assertThat(ENGINE.analyze(MAST.withTest(TwoArmTest.SCORE), data)
                        .account()
                        .warnings())
                .singleElement()
                .satisfies(warning -> assertThat(warning.message()).contains("may not hold its level", "\"auto\""));
        SubgroupDesign exact = MAST.withTest(TwoArmTest.EXACT);
        near(ENGINE.analyze(exact, data).row(Claims.POSITIVE).pValue(), 6 / 36.0, 1e-12);
        near(analyze(exact, data, LOWER).row(Claims.POSITIVE).pValue(), 1, 1e-12);
        refused(() -> ENGINE.analyze(exact, survival(MARKER)), "needs a binary endpoint");
        refused(() -> ENGINE.analyze(MAST.withTest(TwoArmTest.LIKELIHOOD_RATIO), data), "needs a survival endpoint");
    }

    @Test
    void aLookAssumesThePlannedOnesBeforeItAndMatchesThePrintedBoundary() {
        SubgroupDesign design = MAST.withMonitoring(Monitoring.at(0.5, 0.75));
        Scenario prognostic = SurvivalScenario.ofMedian(0.4, ByMarker.both(0.7), new ByMarker(30, 5))
                .withTimeline(Timeline.over(12, 6));
        List<Boundaries.Row> printed =
                ENGINE.boundaries(design, prognostic, TrialSize.of(600)).rows();
        assertThat(printed.get(0).information()).isLessThan(0.47);
        TrialSummary flat = new TrialSummary(
                TrialSummary.Scale.HAZARD_RATIO,
                TrialSummary.Effect.of(0.8, 0.5, 1.28),
                TrialSummary.Effect.of(1, 0.8, 1.25),
                null,
                0.95,
                null);
        Function<InterimLook, Analysis.Step> applied =
                look -> ENGINE.analyze(design, flat, AnalysisOptions.defaults().withLook(look))
                        .path()
                        .get(0);
        InterimLook look = InterimLook.of(Map.of("positive", 100.0, "negative", 100.0));
        double first = 100 * printed.get(0).information();
        Analysis.Step second = applied.apply(look.withEarlier(Fixtures.earlier(List.of(first), List.of(first)))
                .withReached(Map.of(
                        "positive",
                        100 * printed.get(1).information(),
                        "negative",
                        100 * printed.get(1).information())));
        near(second.criticalValue(), printed.get(1).z(), 1e-9);
        near(second.information(), printed.get(1).information(), 1e-12);

        List<Boundaries.Row> planned = ENGINE.boundaries(design, null, null).rows();
        for (Boundaries.Row row : planned.subList(0, 3)) {
            near(
                    applied.apply(look.withReached(
                                    Map.of("positive", 100 * row.information(), "negative", 100 * row.information())))
                            .criticalValue(),
                    row.z(),
                    1e-9);
        }
        near(
                applied.apply(look.withReached(Map.of("positive", 100.0, "negative", 100.0))
                                .withAnalysis(1))
                        .criticalValue(),
                2.014090812,
                1e-8);
        refused(
                () -> applied.apply(look.withDecided(Fixtures.undated(true, false))
                        .withAnalysis(1)
                        .withReached(look.planned())),
                "no earlier look");
    }
}

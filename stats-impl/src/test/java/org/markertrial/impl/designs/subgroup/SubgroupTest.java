package org.markertrial.impl.designs.subgroup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.K80;
import static org.markertrial.impl.Fixtures.MARKER;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.byFormula;
import static org.markertrial.impl.Fixtures.column;
import static org.markertrial.impl.Fixtures.conclusion;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;
import static org.markertrial.impl.Fixtures.survival;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Bounds;
import org.markertrial.api.Execution;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.WorstCase;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.Fixtures;
import org.markertrial.impl.numerics.Normal;

class SubgroupTest {
    private static final SubgroupDesign MAST = SubgroupDesign.mast();
    private static final Monitoring LOOKS = Monitoring.at(0.5, 0.75);

    private static TrialSummary zs(double positive, double negative) {
        return TrialSummary.of(
                        TrialSummary.Scale.DIFFERENCE,
                        TrialSummary.Effect.of(positive, 1),
                        TrialSummary.Effect.of(negative, 1))
                .withN(ByMarker.both(100));
    }

    private static String claims(Analysis analysis) {
        return analysis.rows().stream()
                .filter(row -> row.rejected() && !row.claim().equals(Claims.ANY))
                .map(row -> row.claim().substring(0, 1).toUpperCase(Locale.ROOT))
                .collect(Collectors.joining());
    }

    /** The critical values are 2.014 at 0.022, 1.960 at 0.025 and 2.748 at 0.003. */
    @ParameterizedTest
    @CsvSource({
        "MAST,2.1,1.97,PN",
        "MAST,5,1.9,P",
        "MAST,2,2,PNO",
        "MAST,2,1.8,''",
        "SEQUENTIAL,2,2,PN",
        "SEQUENTIAL,1.9,5,''",
        "PARALLEL,2,2.8,N",
        "PARALLEL,2.1,2.7,P",
        "FALLBACK,4,0,PNO",
        "FALLBACK,2.1,0,P",
        "POSITIVE_THEN_OVERALL,3,0,PNO",
        "POSITIVE_THEN_OVERALL,1.9,5,''",
        "OVERALL_AND_POSITIVE,3,0,P",
        "OVERALL_AND_POSITIVE,0,4,PNO",
        "OVERALL,2.7,0,''",
        "OVERALL,2.8,0,PNO",
        "ENRICHMENT,2,9,P"
    })
    void eachProcedureClaimsAsItsRuleSays(
            SubgroupDesign.Procedure procedure, double positive, double negative, String expected) {
        assertThat(claims(ENGINE.analyze(
                        SubgroupDesign.of(procedure), zs(positive, negative), AnalysisOptions.defaults())))
                .isEqualTo(expected);
        AnalysisOptions lower = AnalysisOptions.defaults().withBenefit(AnalysisOptions.Benefit.LOWER);
        assertThat(claims(ENGINE.analyze(SubgroupDesign.of(procedure), zs(-positive, -negative), lower)))
                .isEqualTo(expected);
    }

    /** Freidlin, Korn and Gray's Table 1, rows 1 and 2. */
    @ParameterizedTest
    @CsvSource({"0,0.0233,0.0018", "3.2415155,0.8916,0.0237"})
    void exactPowersMatchThePaper(double mean, double positive, double negative) {
        Power power = ENGINE.power(MAST, NormalScenario.of(0.5, new ByMarker(mean / 10, 0)), 800);
        near(power.probability(Claims.POSITIVE), positive, 1e-4);
        near(power.probability(Claims.NEGATIVE), negative, 1e-4);
    }

    @Test
    void defaultLevelsAndWorstCasesMatchTheirIntegrals() {
        near(Levels.defaultFor(0.01), 0.009522, 1e-6);
        near(Levels.defaultFor(0.1), 0.073519, 1e-6);
        WorstCase curve = worstCase(MAST, WorstCaseOptions.defaults().withAlphaPositive(List.of(0.02, 0.022)), ONE);
        near(curve.rows().get(0).errorRate(), 0.025169, 1e-6);
        assertThat(curve.rows()).extracting(WorstCase.Row::controlled).containsExactly(false, true);
        near(curve.smallestAlphaPositive(), 0.022476, 1e-6);
        WorstCaseOptions missing =
                WorstCaseOptions.defaults().withPrevalence(new Bounds(0.5, 0.5)).withUnavailable(0.2);
        near(
                worstCase(MAST.withUnavailable(SubgroupDesign.Unavailable.INCLUDE), missing, ONE)
                        .rows()
                        .get(0)
                        .errorRate(),
                0.0294,
                1e-4);
        assertThat(worstCase(MAST.withUnavailable(SubgroupDesign.Unavailable.CORRECT), missing, ONE)
                        .rows()
                        .get(0)
                        .errorRate())
                .isBetween(0.025, 0.028);
        WorstCase fallback =
                worstCase(SubgroupDesign.of(SubgroupDesign.Procedure.FALLBACK), WorstCaseOptions.defaults(), ONE);
        assertThat(fallback.account().warnings().get(0).message()).contains("100%");
    }

    /** With Hwang-Shih-DeCani spending of 4 even the usual level fails, at 3.2%, so it is no cure for a lower one. */
    @Test
    void theCureForAFalseClaimIsOneThatWorksWithTheLooks() {
        Monitoring late = Monitoring.at(0.5, 0.75);
        SubgroupDesign low = MAST.withAlphaPositive(0.015);
        assertThat(falseClaimWarning(low.withMonitoring(late))).contains("`alpha_positive` of 0.022 controls it");
        assertThat(falseClaimWarning(low.withMonitoring(late.withSpending(Monitoring.Spending.HSD, 4.0))))
                .contains("Spend less early")
                .doesNotContain("controls it");
    }

    private static String falseClaimWarning(Design design) {
        return worstCase(design, WorstCaseOptions.defaults(), ONE)
                .account()
                .warnings()
                .get(0)
                .message();
    }

    @Test
    void sizesPowerThePositives() {
        Scenario scenario = SurvivalScenario.ofMedian(0.3, new ByMarker(0.6, 1), ByMarker.both(10));
        Size.Row row = byFormula(SubgroupDesign.enrichment(), scenario).rows().get(0);
        near(row.eventsExact(), 4 * K80 / Math.pow(Math.log(0.6), 2), 1e-7);
        assertThat(row.screened()).isEqualTo(404);
        near(
                byFormula(MAST, scenario).rows().get(0).nExact(),
                4 * Math.pow((2.014090812 + 0.8416212336) / Math.log(0.6), 2) / 0.3,
                1e-5);
        refused(() -> ENGINE.size(MAST, NormalScenario.of(0.5, new ByMarker(-1, 1)), 0.8), "zero or harmful");
    }

    private static List<Boundaries.Row> boundaries(Monitoring plan) {
        return ENGINE.boundaries(SubgroupDesign.enrichment().withMonitoring(plan), null, null)
                .rows();
    }

    @Test
    void boundariesMatchRpact() {
        assertThat(boundaries(LOOKS).stream().mapToDouble(Boundaries.Row::z).toArray())
                .containsExactly(new double[] {2.962588043, 2.359017707, 2.014083676}, within(1e-6));
        // Next to nothing is spent before 0.9, so that look is a single test at what the spending function allows.
        near(
                boundaries(Monitoring.at(0.01, 0.011, 0.9)).get(2).pValue(),
                2 * Normal.above(2.241402728 / Math.sqrt(0.9)),
                1e-10);
        List<Boundaries.Row> truncated = boundaries(Monitoring.at(0.2, 0.5).withTruncate(0.001));
        near(truncated.get(0).z(), 3.090232306, 1e-8);
        near(truncated.get(2).alphaSpent(), 0.025, 1e-12);
        refused(() -> boundaries(LOOKS.withTruncate(0.02)), "`truncate`");
    }

    @ParameterizedTest
    @CsvSource({
        "2.9,5,false,false,No benefit may be claimed yet. The trial continues.",
        "3.1,2.9,false,false,The trial continues in marker-negative patients.",
        "3.1,3,false,false,each by their own test. The trial stops.",
        "-0.1,3,false,false,advises stopping the trial",
        "1,-0.1,false,false,advises stopping that group. The trial continues.",
        "0,3,true,false,each by their own test. The trial stops.",
        "3.1,5,false,true,positive patients only."
    })
    void anInterimLookFollowsThePapersOrder(
            double positive, double negative, boolean crossed, boolean stopped, String expected) {
        InterimLook look = InterimLook.of(Map.of("positive", 200.0, "negative", 200.0))
                .withReached(Map.of("positive", 100.0, "negative", 100.0))
                .withDecided(Fixtures.undated(crossed, stopped));
        Design design = MAST.withMonitoring(LOOKS.withInefficacy(SeriesByMarker.of(0, 0)));
        assertThat(conclusion(ENGINE.analyze(
                        design,
                        zs(positive, negative),
                        AnalysisOptions.defaults().withLook(look))))
                .contains(expected);
    }

    @Test
    void aLookUsesTheInformationReached() {
        InterimLook look = InterimLook.of(Map.of("positive", 200.0, "negative", 200.0))
                .withEarlier(Fixtures.earlier(List.of(100.0), List.of(100.0)))
                .withReached(Map.of("positive", 150.0, "negative", 150.0));
        Function<InterimLook, Analysis> at = where -> ENGINE.analyze(
                MAST.withMonitoring(Monitoring.at(0.3, 0.6)),
                zs(9, 0),
                AnalysisOptions.defaults().withLook(where));
        near(at.apply(look).path().get(1).criticalValue(), 2.359017707, 1e-6);
        refused(() -> at.apply(look.withReached(Map.of("positive", 90.0, "negative", 90.0))), "out of order");
        refused(() -> at.apply(look.withReached(Map.of("positive", 100.0, "negative", 100.0))), "that look again");
        InterimLook third = look.withEarlier(Fixtures.earlier(List.of(100.0, 150.0), List.of(100.0, 150.0)));
        near(
                at.apply(third.withReached(Map.of("positive", 200.0, "negative", 200.0)))
                        .path()
                        .get(1)
                        .criticalValue(),
                2.014083676,
                1e-6);
        refused(
                () -> at.apply(look.withEarlier(Fixtures.earlier(List.of(200.0), List.of(100.0)))
                        .withReached(Map.of("positive", 210.0, "negative", 210.0))),
                "below `planned`");
        refused(
                () -> at.apply(look.withReached(Map.of("positive", 2001.0, "negative", 2001.0))),
                "a tenth of the information");
        refused(() -> at.apply(look.withReached(Map.of())), "needs `reached`");
        refused(() -> ENGINE.analyze(MAST, zs(1, 1), AnalysisOptions.defaults().withLook(look)), "`monitoring`");
    }

    @Test
    void simulatedStopsMatchTheLevelSpent() {
        Design design = MAST.withMonitoring(Monitoring.at(0.5).withInefficacy(SeriesByMarker.of(0, -9)));
        Simulation simulation = ENGINE.simulate(design, NormalScenario.of(0.5, ByMarker.both(0)), 100, 4000, 1);
        Simulation.Stop futile = simulation.stops().stream()
                .filter(stop -> stop.reason() == Simulation.Reason.POSITIVE_INEFFICACY)
                .findFirst()
                .orElseThrow();
        near(futile.probability(), 0.5, 4 * futile.stdError());
        near(
                simulation.average(Simulation.Measure.PATIENTS).mean(),
                75,
                4 * simulation.average(Simulation.Measure.PATIENTS).stdError());
    }

    @Test
    void publishedIntervalsGiveTheirStandardErrors() {
        TrialSummary summary = TrialSummary.of(
                TrialSummary.Scale.HAZARD_RATIO,
                TrialSummary.Effect.of(0.5, 0.25, 1),
                TrialSummary.Effect.of(1, 0.5, 2));
        Analysis analysis = ENGINE.analyze(MAST, summary, AnalysisOptions.defaults());
        near(analysis.row(Claims.POSITIVE).pValue(), 0.025, 1e-12);
        refused(
                () -> ENGINE.analyze(
                        MAST, summary.withNegative(TrialSummary.Effect.of(1, 0.95, 2)), AnalysisOptions.defaults()),
                "interval");
        near(
                ENGINE.analyze(StratifiedDesign.defaults(), zs(3, 1), AnalysisOptions.defaults())
                        .row(Claims.INTERACTION)
                        .statistic(),
                Math.sqrt(2),
                1e-12);
    }

    @Test
    void patientsWithoutAMarkerAreCountedOrIncluded() {
        TrialData data = survival(column("m", i -> i < 20 ? Double.NaN : MARKER.get(i)));
        assertThat(ENGINE.analyze(MAST, data).patients().excluded())
                .containsExactly(new Exclusion("missing marker", 20));
        Analysis corrected = ENGINE.analyze(MAST.withUnavailable(SubgroupDesign.Unavailable.CORRECT), data);
        assertThat(corrected.patients().excluded()).isEmpty();
        near(
                corrected.path().get(1).criticalValue(),
                2.747781385
                        + Math.sqrt(IntStream.range(20, 80)
                                                .mapToDouble(MARKER::get)
                                                .sum()
                                        / 60)
                                * 3.24151555
                                * (1 / Math.sqrt(0.75) - 1),
                1e-8);
        refused(() -> ENGINE.analyze(MAST, survival(column("m", i -> 0))), "no marker-positive patients");
    }

    @Test
    void negativesMayOverrunTheirPlanOrStandStill() {
        InterimLook look = InterimLook.of(Map.of("positive", 160.0, "negative", 400.0))
                .withEarlier(Fixtures.earlier(List.of(80.0, 120.0), List.of(200.0, 405.0)));
        for (double negatives : new double[] {405, 520}) {
            Analysis analysis = ENGINE.analyze(
                    MAST.withMonitoring(LOOKS),
                    zs(3, 2.2),
                    AnalysisOptions.defaults()
                            .withLook(look.withReached(Map.of("positive", 160.0, "negative", negatives))));
            assertThat(claims(analysis)).isEqualTo("PN");
        }
    }

    @Test
    void inefficacyIsReadAsBenefitAtTheNearestLook() {
        Monitoring plan = Monitoring.at(0.25, 0.75)
                .withInefficacy(new SeriesByMarker(List.of(-1.0, 0.5), List.of(-9.0)))
                .withInefficacyScale(Monitoring.Scale.EFFECT);
        for (AnalysisOptions.Benefit benefit : AnalysisOptions.Benefit.values()) {
            DoubleFunction<String> at = reached -> conclusion(ENGINE.analyze(
                    MAST.withMonitoring(plan),
                    zs(0, 0),
                    AnalysisOptions.defaults()
                            .withBenefit(benefit)
                            .withLook(InterimLook.of(Map.of("positive", 100.0, "negative", 100.0))
                                    .withReached(Map.of("positive", reached, "negative", reached)))));
            assertThat(at.apply(70)).contains("advises stopping the trial");
            assertThat(at.apply(30)).contains("continues");
        }
    }

    @Test
    void aClaimWonAtALookOutlivesEventsThatNeverCome() {
        Scenario scenario = SurvivalScenario.ofMedian(0.3, new ByMarker(0.3, 1), ByMarker.both(10))
                .withTimeline(Timeline.over(12, 12).withDropout(0.02));
        Simulation simulation = ENGINE.simulate(
                MAST.withMonitoring(LOOKS),
                scenario,
                SimulationOptions.of(TrialSize.of(400).withEventsPositive(75), 200, 1),
                ONE);
        double crossed = simulation.stops().stream()
                .filter(stop -> stop.reason() == Simulation.Reason.POSITIVE_EFFICACY)
                .mapToDouble(Simulation.Stop::probability)
                .sum();
        assertThat(simulation.failures()).isNotEmpty();
        assertThat(simulation.row(Claims.POSITIVE).probability()).isGreaterThanOrEqualTo(crossed - 1e-12);
    }

    @Test
    void aGroupThatIsNotReachedNeedNotBeAnalysable() {
        Analysis analysis = ENGINE.analyze(
                SubgroupDesign.of(SubgroupDesign.Procedure.SEQUENTIAL), Fixtures.counts(5, 20, 5, 20, 0, 0, 3, 9));
        assertThat(analysis.row(Claims.NEGATIVE).estimate()).isNull();
        assertThat(analysis.account().statements())
                .anyMatch(statement -> statement.contains("no treated marker-negative patients"));
    }

    private static WorstCase worstCase(Design design, WorstCaseOptions options, Execution execution) {
        return (WorstCase) ENGINE.worstCase(design, options, execution);
    }
}

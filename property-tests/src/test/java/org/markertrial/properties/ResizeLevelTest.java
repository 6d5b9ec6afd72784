package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.ResizedTrial.ALPHA;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;

import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Resize;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.properties.ResizedTrial.Kind;
import org.markertrial.properties.ResizedTrial.Rule;

/** The type I error of trials whose last interim look may raise the size. */
@Tag("simulates")
class ResizeLevelTest {
    /** Each design meets each endpoint under one of the rules, and so does each rule in some design. */
    private static Endpoint endpoint(Kind kind, Rule rule) {
        return Endpoint.values()[(kind.ordinal() + rule.ordinal()) % 3];
    }

    /** The rule must act in some of the trials, and the design must use half of its level, or the check would be idle. */
    @Property
    void theFamilyWiseErrorHolds(@ForAll Kind kind, @ForAll Rule rule) {
        ResizedTrial trial = ResizedTrial.of(kind, rule, endpoint(kind, rule));
        Scenario nothing = trial.truth(0, 0);
        assertThat(trial.raised(nothing)).isGreaterThan(0.05);
        ClaimRate.of(trial.design(), nothing, trial.anyClaim(), trial.n(), 1).isControlledAt(ALPHA, ALPHA / 2);
    }

    /** The tests share one weight, although the look has far more of the negatives' events than of the positives'. */
    @Example
    void soItDoesWhenTheGroupsGainInformationAtDifferentSpeeds() {
        Design design = SubgroupDesign.of(SubgroupDesign.Procedure.PARALLEL)
                .withAlpha(ALPHA)
                .withAlphaPositive(ALPHA / 2)
                .withMonitoring(Monitoring.at(0.6)
                        .withSpending(Monitoring.Spending.POCOCK, null)
                        .withResize(Rule.HOSTILE.resize));
        Scenario nothing = SurvivalScenario.ofMedian(0.5, ByMarker.both(1), new ByMarker(40, 6))
                .withTimeline(Timeline.over(12, 30));
        ClaimRate.of(design, nothing, Claims.ANY, 300, 1).isControlledAt(ALPHA, ALPHA / 2);
    }

    /** The usual analysis, which knows of no look, of a trial of 200 patients whose size the design's rule has set. */
    private static ClaimRate unweighted(Design design, ByMarker effects, String claim) {
        boolean enriched = !((SubgroupDesign) design).procedure().testsOverall();
        double planned = enriched ? 200 : 100;
        AnalysisOptions look = AnalysisOptions.defaults()
                .withLook(InterimLook.of(Map.of(Claims.POSITIVE, planned, Claims.NEGATIVE, planned))
                        .withAnalysis(1));
        return ClaimRate.of(
                seed -> {
                    Cohort cohort = new Cohort(Endpoint.NORMAL, effects, seed).upTo(160, 1, enriched);
                    Resize resize = ENGINE.analyze(design, cohort.data(0), look, ONE_THREAD)
                            .looks()
                            .resize();
                    cohort.upTo((int) Math.ceil(200 * (resize == null ? 1 : resize.factor())), 1, enriched);
                    return ENGINE.analyze(
                                    design.withMonitoring(null), cohort.data(0), AnalysisOptions.defaults(), ONE_THREAD)
                            .row(claim)
                            .rejected();
                },
                2);
    }

    /** No look makes a claim here, so the usual test has one analysis, and exceeds its level by the rule alone. */
    private static Monitoring hostile(ResizeRule rule) {
        return Monitoring.at(0.8).withEfficacyAt(List.of(2)).withResize(rule.withMax(5));
    }

    @Example
    void theHostileRuleInflatesTheUnweightedTest() {
        Design design = SubgroupDesign.enrichment().withAlpha(ALPHA).withMonitoring(hostile(Rule.HOSTILE.resize));
        unweighted(design, ByMarker.both(0), Claims.POSITIVE).isBetween(1.1 * ALPHA, 2 * ALPHA);
    }

    @Property
    void itDoesNotInflateTheWeightedOne(@ForAll("oneOfEachFamily") Kind kind) {
        Endpoint endpoint = Endpoint.values()[ResizedTrial.ONE_OF_EACH_FAMILY.indexOf(kind) % 3];
        ResizedTrial plain = ResizedTrial.of(kind, Rule.HOSTILE, endpoint);
        Design design = plain.design().withMonitoring(hostile(Rule.HOSTILE.resize));
        if (design instanceof AdaptiveEnrichmentDesign adaptive) {
            design = adaptive.withThreshold(
                    AdaptiveEnrichmentDesign.Bars.byGroup(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        }
        ResizedTrial trial = new ResizedTrial(kind, endpoint, design, plain.n());
        Scenario nothing = trial.truth(0, 0);
        String claim = kind.isGraph() ? Claims.ANY : Claims.POSITIVE;
        assertThat(trial.raised(nothing)).isGreaterThan(0.5);
        ClaimRate.of(design, nothing, claim, trial.n(), 2).isControlledAt(ALPHA, ALPHA / 2);
    }

    @Provide
    Arbitrary<Kind> oneOfEachFamily() {
        return Arbitraries.of(ResizedTrial.ONE_OF_EACH_FAMILY);
    }

    /** The positives' effect runs from one that often leads to the overall test, to one that nearly never does. */
    @Property
    void mastProtectsNegativesWhateverTheEffectInPositives(@ForAll Rule rule, @ForAll Endpoint endpoint) {
        ResizedTrial trial = ResizedTrial.of(Kind.MAST, rule, endpoint);
        Scenario truth = trial.truth(0.3 * (1 + (rule.ordinal() + endpoint.ordinal()) % 3), 0);
        assertThat(trial.raised(truth)).isGreaterThan(0.01);
        ClaimRate.of(trial.design(), truth, Claims.NEGATIVE, trial.n(), 3).isControlledAt(ALPHA, ALPHA / 5);
    }

    /** A rule that serves the negatives' own test gives them two chances in the usual analysis. */
    @Example
    void soItDoesWhenTheHostileRuleServesTheNegatives() {
        Design design = SubgroupDesign.mast()
                .withAlpha(ALPHA)
                .withMonitoring(hostile(Rule.HOSTILE.resize.withClaim(Claims.NEGATIVE)));
        ResizedTrial trial = new ResizedTrial(Kind.MAST, Endpoint.NORMAL, design, 200);
        Scenario truth = trial.truth(1.2, 0);
        unweighted(design, new ByMarker(1.2, 0), Claims.NEGATIVE).isBetween(1.1 * ALPHA, 2 * ALPHA);
        ClaimRate.of(design, truth, Claims.NEGATIVE, trial.n(), 4).isCloseTo(ALPHA);
    }

    /**
     * The overall test is most likely to cover negatives when the positives' statistic just misses its boundary. A rule
     * that aims at a power of one half steers it there. This is at MaST's published levels.
     */
    @Property
    void soItDoesWhenTheRuleSteersThePositivesToTheirBoundary(@ForAll @IntRange(min = 2, max = 3) int drift) {
        Design design = SubgroupDesign.mast()
                .withMonitoring(Monitoring.at(0.5).withResize(ResizedTrial.byConditionalPower(0, 0.5, 0.5, 5)));
        Scenario truth = NormalScenario.of(0.5, new ByMarker(drift / Math.sqrt(120 * 0.5 / 4), 0));
        ClaimRate.of(design, truth, Claims.NEGATIVE, 120, 5).isControlledAt(0.025, 0.0125);
    }

    /** The rule serves the arm that works, so the size depends on the controls that the other arm's test shares. */
    @Property
    void aGraphProtectsAnArmThatDoesNotWork(@ForAll Rule rule) {
        ResizedTrial trial = ResizedTrial.of(Kind.ARMS, rule, Endpoint.NORMAL);
        BandsScenario truth = ((BandsScenario) trial.truth(0, 0))
                .withEndpoints(List.of(new BandEndpoint.ByArm(
                        List.of("first", "second"),
                        List.of(BandEndpoint.Normal.of("y", 0.35), BandEndpoint.Normal.of("y", 0.0)))));
        ClaimRate.of(trial.design(), truth, "two", trial.n(), 6).isControlledAt(ALPHA, ALPHA / 2);
    }

    /** The negatives' benefit makes the intersection false, which leaves the positives' own test to hold the level. */
    @Property
    void adaptiveEnrichmentProtectsPositivesWhenOnlyNegativesBenefit(@ForAll Rule rule) {
        ResizedTrial trial = ResizedTrial.of(Kind.ADAPTIVE, rule, Endpoint.NORMAL);
        Design both = ((AdaptiveEnrichmentDesign) trial.design())
                .withThreshold(
                        AdaptiveEnrichmentDesign.Bars.byGroup(Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY));
        ClaimRate.of(both, trial.truth(0, 0.4), Claims.POSITIVE, trial.n(), 7).isControlledAt(ALPHA, ALPHA / 2);
    }
}

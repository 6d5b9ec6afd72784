package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.properties.ResizedTrial.ALPHA;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;

import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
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

    /**
     * The usual analysis, which knows of no look, of the patients of a trial whose size the rule has set. Adaptive
     * enrichment is given the test of positives alone, and is made to select them, so that the size alone is to blame.
     */
    private static ClaimRate unweighted(ResizedTrial trial, Scenario truth, String claim) {
        Design fixed = trial.design().withMonitoring(null);
        Design usual = fixed instanceof AdaptiveEnrichmentDesign
                ? SubgroupDesign.enrichment().withAlpha(ALPHA)
                : fixed;
        return ClaimRate.of(
                seed -> {
                    GeneratedTrial patients = ENGINE.generate(trial.design(), truth, TrialSize.of(trial.n()), seed);
                    TrialEvidence data = patients.bands() != null
                            ? patients.bands()
                            : patients.data().withStage(null);
                    Analysis analysis = ENGINE.analyze(usual, data, AnalysisOptions.defaults(), ONE_THREAD);
                    return claim.equals(Claims.ANY)
                            ? analysis.rows().stream().anyMatch(Analysis.Row::rejected)
                            : analysis.row(claim).rejected();
                },
                2);
    }

    /** No look makes a claim here, so the usual test has one analysis, and exceeds its level by the rule alone. */
    @Property
    void theHostileRuleInflatesTheUnweightedTestAndNotTheWeightedOne(@ForAll("oneOfEachFamily") Kind kind) {
        Endpoint endpoint = Endpoint.values()[ResizedTrial.ONE_OF_EACH_FAMILY.indexOf(kind) % 3];
        ResizedTrial plain = ResizedTrial.of(kind, Rule.HOSTILE, endpoint);
        Design design = plain.design()
                .withMonitoring(
                        Monitoring.at(0.9).withEfficacyAt(List.of(2)).withResize(Rule.HOSTILE.resize.withMax(5)));
        if (design instanceof AdaptiveEnrichmentDesign adaptive) {
            design = adaptive.withThreshold(
                    AdaptiveEnrichmentDesign.Bars.byGroup(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
        }
        ResizedTrial trial = new ResizedTrial(kind, endpoint, design, plain.n());
        Scenario nothing = trial.truth(0, 0);
        String claim = kind.isGraph() ? Claims.ANY : Claims.POSITIVE;
        unweighted(trial, nothing, claim).isBetween(1.1 * ALPHA, 2 * ALPHA);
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
        ResizeRule rule = Rule.HOSTILE.resize.withMax(5).withClaim(Claims.NEGATIVE);
        Design design = SubgroupDesign.mast()
                .withAlpha(ALPHA)
                .withMonitoring(Monitoring.at(0.9).withEfficacyAt(List.of(2)).withResize(rule));
        ResizedTrial trial = new ResizedTrial(Kind.MAST, Endpoint.NORMAL, design, 200);
        Scenario truth = trial.truth(1.2, 0);
        unweighted(trial, truth, Claims.NEGATIVE).isBetween(1.1 * ALPHA, 2 * ALPHA);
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

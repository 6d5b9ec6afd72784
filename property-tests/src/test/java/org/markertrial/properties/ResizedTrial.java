package org.markertrial.properties;

import static org.markertrial.properties.Trials.ENGINE;

import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.Bounds;
import org.markertrial.api.Cut;
import org.markertrial.api.Execution;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.GraphDesign.Arm;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.design.GraphDesign.Shortcut;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.ResizeRule;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.SizeChance;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** A trial whose last interim look may raise its size. The marker is always prognostic. */
record ResizedTrial(Kind kind, Endpoint endpoint, Design design, int n) {
    /** A tenth of so high a level takes far fewer trials to see. */
    static final double ALPHA = 0.1;

    /** For the properties that are too slow to run on every kind. */
    static final List<Kind> ONE_OF_EACH_FAMILY = List.of(Kind.MAST, Kind.ENRICHMENT, Kind.ARMS, Kind.ADAPTIVE);

    private static final List<String> BANDS = List.of("high", "middle", "low");

    enum Kind {
        MAST,
        SEQUENTIAL,
        FALLBACK,
        ENRICHMENT,
        BANDS,
        ARMS,
        PARAMETRIC,
        CUTS,
        ADAPTIVE,
        ADAPTIVE_WITH_CLAIM;

        boolean isGraph() {
            return List.of(BANDS, ARMS, PARAMETRIC, CUTS).contains(this);
        }
    }

    enum Rule {
        BLINDED(0.5, ResizeRule.of(ResizeRule.By.BLINDED)),
        PROMISING(0.5, ResizeRule.of(ResizeRule.By.CONDITIONAL_POWER)),

        /**
         * A trial that is all but won keeps its size, and any other starts nearly afresh. The usual test then has two
         * chances of a false claim.
         */
        HOSTILE(0.85, byConditionalPower(0, 0.5, 0.99, 3));

        final double look;
        final ResizeRule resize;

        Rule(double look, ResizeRule resize) {
            this.look = look;
            this.resize = resize;
        }
    }

    static ResizeRule byConditionalPower(double low, double high, double power, double max) {
        return new ResizeRule(ResizeRule.By.CONDITIONAL_POWER, power, max, new Bounds(low, high), null, null, null);
    }

    static ResizedTrial of(Kind kind, Rule rule, Endpoint endpoint) {
        return of(kind, design(kind, rule), endpoint, rule == Rule.BLINDED);
    }

    /** A blinded rule's trial is sized for twice the prevalence, and less variance or more events, than it will meet. */
    static ResizedTrial of(Kind kind, Design design, Endpoint endpoint, boolean blinded) {
        if (!blinded) {
            return new ResizedTrial(kind, endpoint, design, kind == Kind.ENRICHMENT ? 150 : 300);
        }
        Scenario hoped = scenario(kind, endpoint, true, ByMarker.both(0.5));
        // The cuts fix the events, so there is no size to find.
        if (kind == Kind.CUTS) {
            PowerOptions options = PowerOptions.of(List.of(TrialSize.of(300)))
                    .withMethod(SizeOptions.Method.FORMULA)
                    .withTrials(100);
            return new ResizedTrial(
                    kind,
                    endpoint,
                    ENGINE.power(design, hoped, options, Execution.standard()).design(),
                    300);
        }
        Size size = ENGINE.size(
                design,
                hoped,
                SizeOptions.of(0.9).withMethod(SizeOptions.Method.FORMULA).withTrials(100),
                Execution.standard());
        return new ResizedTrial(kind, endpoint, size.design(), size.n());
    }

    private static Design design(Kind kind, Rule rule) {
        Monitoring one = Monitoring.at(rule.look).withResize(rule.resize);
        Monitoring several = Monitoring.at(0.3, rule.look).withResize(rule.resize);
        Monitoring early = one.withSpending(Monitoring.Spending.POCOCK, null);
        GraphDesign nested = GraphDesign.of(
                        Shortcut.HOLM,
                        Hypothesis.of("top", "y", "high"),
                        Hypothesis.of("upper", "y", "high", "middle"),
                        Hypothesis.of("all", "y"))
                .withBands(BANDS)
                .withAlpha(ALPHA);
        return switch (kind) {
            case MAST -> SubgroupDesign.mast().withAlpha(ALPHA).withMonitoring(several);
            case SEQUENTIAL ->
                SubgroupDesign.of(SubgroupDesign.Procedure.SEQUENTIAL)
                        .withAlpha(ALPHA)
                        .withMonitoring(early);
            case FALLBACK ->
                SubgroupDesign.of(SubgroupDesign.Procedure.FALLBACK)
                        .withAlpha(ALPHA)
                        .withPTreated(2.0 / 3)
                        .withMonitoring(one);
            case ENRICHMENT ->
                SubgroupDesign.enrichment()
                        .withAlpha(ALPHA)
                        .withPTreated(2.0 / 3)
                        .withMonitoring(several);
            case BANDS -> nested.withPTreated(2.0 / 3).withMonitoring(several);
            case ARMS ->
                GraphDesign.of(
                                List.of(new Arm("control", 1), new Arm("first", 2), new Arm("second", 1)),
                                List.of(
                                        Hypothesis.of("one", "y").withArm("first"),
                                        Hypothesis.of("two", "y", "high", "middle")
                                                .withArm("second")),
                                List.of(0.7, 0.3),
                                Shortcut.HOLM.transitions(List.of(0.7, 0.3)))
                        .withBands(BANDS)
                        .withAlpha(ALPHA)
                        .withMonitoring(one);
            case PARAMETRIC -> nested.withTest(GraphDesign.Test.PARAMETRIC).withMonitoring(one);
            case CUTS ->
                nested.withGraph(List.of(0.8, 0.1, 0.1), nested.transitions())
                        .withMonitoring(Monitoring.atCuts(
                                        Cut.atEvents("all", (int) (260 * rule.look)), Cut.atEvents("all", 260))
                                .withResize(rule.resize));
            case ADAPTIVE ->
                AdaptiveEnrichmentDesign.defaults().withAlpha(ALPHA).withMonitoring(one.withEfficacyAt(List.of(2)));
            case ADAPTIVE_WITH_CLAIM ->
                AdaptiveEnrichmentDesign.defaults()
                        .withAlpha(ALPHA)
                        .withIntersectionTest(AdaptiveEnrichmentDesign.IntersectionTest.SPIESSENS_DEBOIS)
                        .withMonitoring(early);
        };
    }

    /** What the trial meets. The effects are in standard deviations, or about as large on the other scales. */
    Scenario truth(double positive, double negative) {
        return scenario(kind, endpoint, false, new ByMarker(positive, negative));
    }

    /** In a graph, the lowest band has the negatives' effect. */
    static Scenario scenario(Kind kind, Endpoint endpoint, boolean hoped, ByMarker effect) {
        double prevalence = hoped ? 0.6 : 0.3;
        double sd = hoped ? 1 : 1.2;
        ByMarker rate = hoped ? new ByMarker(0.15, 0.25) : new ByMarker(0.35, 0.55);
        ByMarker median = hoped ? new ByMarker(6, 10) : new ByMarker(9, 15);
        ByMarker treated = Trials.plus(rate, 0.45 * effect.positive(), 0.45 * effect.negative());
        ByMarker ratio = new ByMarker(Math.exp(-effect.positive()), Math.exp(-effect.negative()));
        ByMarker mean = new ByMarker(0, 1);
        Timeline timeline = Timeline.over(24, 6);
        if (!kind.isGraph()) {
            return switch (endpoint) {
                case NORMAL -> NormalScenario.of(prevalence, effect).withSd(sd).withControl(mean);
                case BINARY -> BinaryScenario.of(prevalence, rate, treated);
                case SURVIVAL ->
                    SurvivalScenario.ofMedian(prevalence, ratio, median).withTimeline(timeline);
            };
        }
        double delay = kind == Kind.CUTS ? 6 : 0;
        BandEndpoint outcome =
                switch (endpoint) {
                    case NORMAL -> new BandEndpoint.Normal("y", bands(effect), sd, bands(mean), Benefit.HIGHER, delay);
                    case BINARY -> new BandEndpoint.Binary("y", bands(rate), bands(treated), Benefit.HIGHER, delay);
                    case SURVIVAL ->
                        new BandEndpoint.Survival(
                                "y",
                                bands(ratio).stream().map(List::of).toList(),
                                bands(median),
                                null,
                                List.of(),
                                Benefit.HIGHER);
                };
        return BandsScenario.of(BANDS, List.of(prevalence, 0.2, 0.8 - prevalence), outcome)
                .withTimeline(
                        endpoint == Endpoint.SURVIVAL
                                ? timeline
                                : kind == Kind.CUTS ? Timeline.COMPLETE.withAccrualTime(24.0) : Timeline.COMPLETE);
    }

    private static List<Double> bands(ByMarker values) {
        return IntStream.range(0, BANDS.size())
                .mapToObj(band -> values.in(band < 2))
                .toList();
    }

    /** The claim that is made whenever any is. */
    String anyClaim() {
        return kind == Kind.ENRICHMENT ? Claims.POSITIVE : Claims.ANY;
    }

    /** The share of some simulated trials whose size is raised. */
    double raised(Scenario truth) {
        Simulation simulation =
                ENGINE.simulate(design, truth, SimulationOptions.of(TrialSize.of(n), 1000, 1), Execution.standard());
        return simulation.sizes().stream()
                .filter(each -> each.decision() == Resize.Decision.RAISED || each.decision() == Resize.Decision.CAPPED)
                .mapToDouble(SizeChance::probability)
                .sum();
    }
}

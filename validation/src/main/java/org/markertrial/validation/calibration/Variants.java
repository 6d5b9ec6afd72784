package org.markertrial.validation.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.SeriesByMarker;

/** The variants that the sweep takes in turn. */
final class Variants {
    private static final Endpoint[] EVERY = Endpoint.values();
    private static final Endpoint[] RESPONSES = {Endpoint.BINARY, Endpoint.NORMAL};

    private static final PlannedAnalysis COVARIATES = new PlannedAnalysis(true, false, null, null);

    private Variants() {}

    static List<Variant> all() {
        List<Variant> all = new ArrayList<>();
        subgroups(all);
        stratified(all);
        strategies(all);
        // Few cut-offs and permutations keep 100,000 permutation tests within reach.
        ThresholdDesign threshold = ThresholdDesign.defaults()
                .withSearch(CutoffSearch.defaults().withCutoffs(List.of(0.25, 0.5, 0.75)))
                .withResampling(new Resampling(99, 0, 0));
        for (ThresholdDesign.Procedure procedure : ThresholdDesign.Procedure.values()) {
            add(all, "threshold " + Words.label(procedure), threshold.withProcedure(procedure)::withPTreated, EVERY);
        }
        add(
                all,
                "threshold broad, monitored",
                threshold.withProcedure(ThresholdDesign.Procedure.BROAD).withMonitoring(Monitoring.at(0.5))
                        ::withPTreated,
                Endpoint.SURVIVAL);
        margins(all);
        adjusted(all, threshold);
        graphs(all);
        adaptive(all);
        looks(all);
        unequalVariances(all);
        return all;
    }

    private static GraphDesign nested(GraphDesign.Shortcut shortcut) {
        return GraphDesign.of(
                        shortcut,
                        GraphDesign.Hypothesis.of("high", GraphScenarios.MAIN, "high"),
                        GraphDesign.Hypothesis.of("upper", GraphScenarios.MAIN, "middle", "high"),
                        GraphDesign.Hypothesis.of("all", GraphScenarios.MAIN))
                .withBands(GraphScenarios.BANDS);
    }

    private static void graphs(List<Variant> all) {
        GraphDesign holm = nested(GraphDesign.Shortcut.HOLM);
        add(all, "graph, fixed_sequence", nested(GraphDesign.Shortcut.FIXED_SEQUENCE)::withPTreated, EVERY);
        add(
                all,
                "graph, parametric, monitored",
                holm.withTest(GraphDesign.Test.PARAMETRIC).withMonitoring(Monitoring.at(0.6))::withPTreated,
                EVERY);
        add(
                all,
                "graph, two endpoints",
                GraphDesign.of(
                        GraphDesign.Shortcut.HOLM,
                        GraphDesign.Hypothesis.of("high", GraphScenarios.MAIN, "high"),
                        GraphDesign.Hypothesis.of("all", GraphScenarios.SECOND))::withPTreated,
                Endpoint.BINARY,
                Endpoint.SURVIVAL);
        analysed(all, "graph, covariates", holm::withPTreated, COVARIATES, Endpoint.BINARY, Endpoint.SURVIVAL);
    }

    private static void adaptive(List<Variant> all) {
        AdaptiveEnrichmentDesign best = AdaptiveEnrichmentDesign.defaults();
        add(all, "adaptive enrichment", best::withPTreated, EVERY);
        add(
                all,
                "adaptive enrichment, spiessens_debois",
                best.withInterim(0.35).withIntersectionTest(AdaptiveEnrichmentDesign.IntersectionTest.SPIESSENS_DEBOIS)
                        ::withPTreated,
                EVERY);
        analysed(all, "adaptive enrichment, covariates", best::withPTreated, COVARIATES, Endpoint.BINARY);
    }

    /** Pocock's boundaries spend most at the early looks, where the counts are fewest. */
    private static void looks(List<Variant> all) {
        Monitoring early = Monitoring.at(1.0 / 3, 2.0 / 3).withSpending(Monitoring.Spending.POCOCK);
        add(all, "enrichment, pocock", SubgroupDesign.enrichment().withMonitoring(early)::withPTreated, EVERY);
        add(
                all,
                "stratified, monitored",
                StratifiedDesign.defaults().withMonitoring(Monitoring.at(0.5))::withPTreated,
                EVERY);
    }

    private static void unequalVariances(List<Variant> all) {
        PlannedAnalysis unequal = new PlannedAnalysis(false, true, null, null);
        analysed(
                all,
                "enrichment, unequal variances",
                SubgroupDesign.enrichment()::withPTreated,
                unequal,
                Endpoint.NORMAL);
        analysed(
                all,
                "overall, unequal variances",
                SubgroupDesign.of(SubgroupDesign.Procedure.OVERALL)::withPTreated,
                unequal,
                Endpoint.NORMAL);
        analysed(
                all,
                "stratified, unequal variances",
                StratifiedDesign.defaults()::withPTreated,
                unequal,
                Endpoint.NORMAL);
        analysed(
                all,
                "graph, unequal variances",
                nested(GraphDesign.Shortcut.HOLM)::withPTreated,
                unequal,
                Endpoint.NORMAL);
        analysed(
                all,
                "mast, unequal variances and covariates",
                SubgroupDesign.mast()::withPTreated,
                new PlannedAnalysis(true, true, null, null),
                Endpoint.NORMAL);
    }

    /** A margin shrinks as the trial grows, so that it leaves the effect something to do. */
    private static void margins(List<Variant> all) {
        for (Endpoint endpoint : EVERY) {
            for (SubgroupDesign design : List.of(SubgroupDesign.mast(), SubgroupDesign.enrichment())) {
                all.add(new Variant(
                        Words.label(design.procedure()) + ", margin",
                        endpoint,
                        (treated, n) -> design.withPTreated(treated)
                                .withMargin(
                                        switch (endpoint) {
                                            case BINARY -> 1 / Math.sqrt(n);
                                            case NORMAL -> 3 / Math.sqrt(n);
                                            case SURVIVAL -> 1 + 4 / Math.sqrt(n);
                                        })));
            }
        }
    }

    private static void adjusted(List<Variant> all, ThresholdDesign threshold) {
        // Blocks of 12 can keep every ratio that is drawn.
        Randomization blocks = new Randomization.PermutedBlocks(List.of(12), List.of(Scenarios.STRATUM));
        SubgroupDesign mast = SubgroupDesign.mast().withRandomization(blocks);
        analysed(all, "mast, blocks and covariates", mast::withPTreated, COVARIATES, EVERY);
        analysed(all, "enrichment, covariates", SubgroupDesign.enrichment()::withPTreated, COVARIATES, Endpoint.BINARY);
        analysed(
                all,
                "stratified, blocks and covariates",
                StratifiedDesign.defaults().withRandomization(blocks)::withPTreated,
                COVARIATES,
                Endpoint.BINARY,
                Endpoint.SURVIVAL);
        analysed(
                all,
                "threshold B, blocks and covariates",
                threshold.withRandomization(blocks)::withPTreated,
                COVARIATES,
                Endpoint.NORMAL);
        analysed(
                all,
                "mast, standardised risk_ratio",
                mast::withPTreated,
                new PlannedAnalysis(true, false, Analysis.Measure.RISK_RATIO, null),
                Endpoint.BINARY);
        for (Analysis.Measure measure : List.of(Analysis.Measure.RISK_RATIO, Analysis.Measure.ODDS_RATIO)) {
            analysed(
                    all,
                    "stratified, " + Words.label(measure),
                    StratifiedDesign.defaults()::withPTreated,
                    new PlannedAnalysis(false, false, measure, null),
                    Endpoint.BINARY);
            analysed(
                    all,
                    "enrichment, margin of " + Words.label(measure),
                    SubgroupDesign.enrichment()::withPTreated,
                    new PlannedAnalysis(false, false, measure, 0.75),
                    Endpoint.BINARY);
        }
    }

    private static void add(List<Variant> all, String name, DoubleFunction<Design> design, Endpoint... endpoints) {
        analysed(all, name, design, null, endpoints);
    }

    private static void analysed(
            List<Variant> all,
            String name,
            DoubleFunction<Design> design,
            @Nullable PlannedAnalysis analysis,
            Endpoint... endpoints) {
        for (Endpoint endpoint : endpoints) {
            all.add(new Variant(name, endpoint, (treated, n) -> design.apply(treated), analysis));
        }
    }

    private static void subgroups(List<Variant> all) {
        for (SubgroupDesign.Procedure procedure : SubgroupDesign.Procedure.values()) {
            add(all, Words.label(procedure), SubgroupDesign.of(procedure)::withPTreated, EVERY);
        }
        SubgroupDesign mast = SubgroupDesign.mast();
        Monitoring looks = Monitoring.at(0.5, 0.75).withInefficacy(SeriesByMarker.of(0, 0));
        add(all, "mast, monitored", mast.withMonitoring(looks)::withPTreated, EVERY);
        add(
                all,
                "mast, unavailable markers",
                mast.withUnavailable(SubgroupDesign.Unavailable.CORRECT)::withPTreated,
                EVERY);
        add(
                all,
                "mast, pooled",
                mast.withOverallTest(SubgroupDesign.OverallTest.POOLED)::withPTreated,
                Endpoint.SURVIVAL);
        add(all, "mast, likelihood_ratio", mast.withTest(TwoArmTest.LIKELIHOOD_RATIO)::withPTreated, Endpoint.SURVIVAL);
        add(all, "mast, exact", mast.withTest(TwoArmTest.EXACT)::withPTreated, Endpoint.BINARY);
    }

    private static void stratified(List<Variant> all) {
        BiConsumer<TestMethod, List<Endpoint>> each = (test, endpoints) -> add(
                all,
                "stratified, " + Words.label(test),
                StratifiedDesign.defaults().withTest(test)::withPTreated,
                endpoints.toArray(Endpoint[]::new));
        for (TestMethod test : List.of(
                TestMethod.AUTO,
                TestMethod.COMMON_EFFECT,
                TestMethod.JOINT,
                TestMethod.PER_GROUP,
                TestMethod.QUALITATIVE)) {
            each.accept(test, List.of(EVERY));
        }
        each.accept(TestMethod.WALD, List.of(Endpoint.BINARY, Endpoint.SURVIVAL));
        each.accept(TestMethod.LIKELIHOOD_RATIO, List.of(Endpoint.BINARY));
        each.accept(TestMethod.SCORE, List.of(Endpoint.SURVIVAL));
        each.accept(TestMethod.WEIGHTED_LOGRANK, List.of(Endpoint.SURVIVAL));
    }

    private static void strategies(List<Variant> all) {
        StrategyDesign strategy = StrategyDesign.defaults();
        StrategyDesign partial = strategy.withMarkerMeasured(StrategyDesign.MarkerMeasured.GUIDED);
        StrategyDesign between = strategy.withTest(TestMethod.BETWEEN_STRATEGY);
        StrategyDesign reverse = between.withUnguided(StrategyDesign.Unguided.REVERSE);
        add(all, "randomized", strategy::withPTreated, EVERY);
        add(all, "reverse", strategy.withUnguided(StrategyDesign.Unguided.REVERSE)::withPUnguided, EVERY);
        add(all, "randomized, partial", partial::withPTreated, RESPONSES);
        add(
                all,
                "randomized, partial, em",
                partial.withEstimator(StrategyDesign.Estimator.EM)::withPTreated,
                Endpoint.BINARY);
        for (StrategyDesign.Unguided unguided : StrategyDesign.Unguided.values()) {
            add(
                    all,
                    Words.label(unguided) + ", between_strategy",
                    between.withUnguided(unguided)::withPUnguided,
                    EVERY);
        }
        add(all, "reverse, marginal_effect", reverse.withMarginalEffect(0.1)::withPUnguided, RESPONSES);
        all.add(new Variant(
                "randomized, two-stage",
                Endpoint.BINARY,
                (treated, n) -> strategy.withPTreated(treated).withFirstStage(n / 5)));
    }
}

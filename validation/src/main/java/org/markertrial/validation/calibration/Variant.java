package org.markertrial.validation.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.Resampling;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * A design with one test on one endpoint. The sweep takes each in turn.
 *
 * @param design the design, given the share treated and the patients that the trial is meant to have
 * @param analysis one whose level is judged as well as the simulated test's
 */
record Variant(
        String name,
        Endpoint endpoint,
        BiFunction<Double, Integer, Design> design,
        @Nullable PlannedAnalysis analysis) {
    private static final Endpoint[] EVERY = Endpoint.values();
    private static final Endpoint[] RESPONSES = {Endpoint.BINARY, Endpoint.NORMAL};

    Variant(String name, Endpoint endpoint, BiFunction<Double, Integer, Design> design) {
        this(name, endpoint, design, null);
    }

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
        return all;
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
        PlannedAnalysis covariates = new PlannedAnalysis(true, null, null);
        SubgroupDesign mast = SubgroupDesign.mast().withRandomization(blocks);
        for (Endpoint endpoint : EVERY) {
            all.add(new Variant(
                    "mast, blocks and covariates", endpoint, (treated, n) -> mast.withPTreated(treated), covariates));
        }
        StratifiedDesign stratified = StratifiedDesign.defaults().withRandomization(blocks);
        all.add(new Variant(
                "stratified, blocks and covariates",
                Endpoint.BINARY,
                (treated, n) -> stratified.withPTreated(treated),
                covariates));
        all.add(new Variant(
                "threshold B, blocks and covariates",
                Endpoint.NORMAL,
                (treated, n) -> threshold.withRandomization(blocks).withPTreated(treated),
                covariates));
        all.add(new Variant(
                "mast, standardised risk_ratio",
                Endpoint.BINARY,
                (treated, n) -> mast.withPTreated(treated),
                new PlannedAnalysis(true, Analysis.Measure.RISK_RATIO, null)));
        for (Analysis.Measure measure : List.of(Analysis.Measure.RISK_RATIO, Analysis.Measure.ODDS_RATIO)) {
            all.add(new Variant(
                    "stratified, " + Words.label(measure),
                    Endpoint.BINARY,
                    (treated, n) -> StratifiedDesign.defaults().withPTreated(treated),
                    new PlannedAnalysis(false, measure, null)));
            all.add(new Variant(
                    "enrichment, margin of " + Words.label(measure),
                    Endpoint.BINARY,
                    (treated, n) -> SubgroupDesign.enrichment().withPTreated(treated),
                    new PlannedAnalysis(false, measure, 0.75)));
        }
    }

    private static void add(List<Variant> all, String name, DoubleFunction<Design> design, Endpoint... endpoints) {
        for (Endpoint endpoint : endpoints) {
            all.add(new Variant(name, endpoint, (treated, n) -> design.apply(treated)));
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
        add(
                all,
                "mast, likelihood_ratio",
                mast.withTest(SubgroupDesign.Test.LIKELIHOOD_RATIO)::withPTreated,
                Endpoint.SURVIVAL);
        add(all, "mast, exact", mast.withTest(SubgroupDesign.Test.EXACT)::withPTreated, Endpoint.BINARY);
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

package org.markertrial.impl.designs.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.conclusion;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;
import static org.markertrial.impl.designs.graph.Graphs.outwards;
import static org.markertrial.impl.designs.graph.Graphs.published;
import static org.markertrial.impl.designs.graph.Graphs.ratio;
import static org.markertrial.impl.designs.graph.Graphs.result;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.result.Notice;

class PublishedResultsTest {
    private static final GraphDesign TWO = GraphDesign.of(
                    GraphDesign.Shortcut.FIXED_SEQUENCE, Hypothesis.of("high", "y", "high"), Hypothesis.of("all", "y"))
            .withMonitoring(Monitoring.at(0.5));

    private static final InterimLook PLANNED = InterimLook.AS_PLANNED.withPlanned(Map.of("high", 100.0, "all", 300.0));

    private static GraphAnalysis.Band band(Analysis analysis, String name) {
        return analysis.details(GraphAnalysis.class).bands().stream()
                .filter(band -> band.band().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The oncology example of the R package gMCPLite, whose populations both spend by the subgroup's events. */
    @Test
    void sixHypothesesHaveThePublishedAdjustedPValues() {
        Monitoring three = Monitoring.at(0.6, 0.8);
        Monitoring two = Monitoring.at(0.85);
        GraphDesign design = GraphDesign.of(
                        List.of(
                                Hypothesis.of("H1", "os", "sub").withMonitoring(three),
                                Hypothesis.of("H2", "os").withMonitoring(three),
                                Hypothesis.of("H3", "pfs", "sub").withMonitoring(two),
                                Hypothesis.of("H4", "pfs").withMonitoring(two),
                                Hypothesis.of("H5", "orr", "sub").withAt(List.of(1)),
                                Hypothesis.of("H6", "orr").withAt(List.of(1))),
                        List.of(0.4, 0.4, 0.16, 0.0, 0.02, 0.02),
                        Stream.of(
                                        "0 1 0 0 0 0",
                                        "0 0 .5 .5 0 0",
                                        "0 0 0 1 0 0",
                                        "0 0 0 0 .5 .5",
                                        "0 0 0 0 0 1",
                                        ".5 .5 0 0 0 0")
                                .map(row -> Stream.of(row.split(" "))
                                        .map(Double::valueOf)
                                        .toList())
                                .toList())
                .withLookBack(true);
        Analysis analysis = published(
                design,
                InterimLook.AS_PLANNED.withPlanned(Map.of("H1", 295.0, "H3", 310.0)),
                result("H1", 1, 185, 0.03),
                result("H1", 2, 245, 0.0001),
                result("H1", 3, 295, 0.000001),
                result("H2", 1, 529, 0.2).withSpendingTime(185 / 295.0),
                result("H2", 2, 700, 0.15).withSpendingTime(245 / 295.0),
                result("H2", 3, 800, 0.1),
                result("H3", 1, 265, 0.2),
                result("H3", 2, 310, 0.001),
                result("H4", 1, 675, 0.3).withSpendingTime(265 / 310.0),
                result("H4", 2, 750, 0.2),
                GraphSummary.Result.of("H5", 1, null, 0.00001),
                GraphSummary.Result.of("H6", 1, null, 0.1));
        assertThat(analysis.rows())
                .extracting(row -> row.graph().rejectedAt())
                .containsExactly(2, null, 2, null, 1, null);
        Map.of("H2", 0.1540221, "H3", 0.0070685, "H4", 0.2453732, "H5", 0.0005, "H6", 0.2453732)
                .forEach((name, p) -> near(analysis.row(name).graph().adjustedP(), p, 5e-5));
        Analysis.Step last = analysis.path().stream()
                .filter(step -> step.test().equals("H2"))
                .reduce((a, b) -> b)
                .orElseThrow();
        near(last.graph().alpha(), 0.02, 1e-12);
        near(last.criticalValue(), 2.1098, 2e-4);
    }

    /** Zhao, Liu, Sun and Anderson (2025). They share out an intersection's level by its weights, which is all but the same here. */
    @Test
    void theParametricTestHasThePublishedAdjustedPValues() {
        List<Double> weights = List.of(0.3, 0.3, 0.4);
        GraphDesign design = GraphDesign.of(
                        List.of(
                                Hypothesis.of("H1", "y", "a", "both"),
                                Hypothesis.of("H2", "y", "b", "both"),
                                Hypothesis.of("H3", "y")),
                        weights,
                        GraphDesign.Shortcut.HOLM.transitions(weights))
                .withMonitoring(Monitoring.at(0.5).withSpending(Monitoring.Spending.HSD, -4.0))
                .withTest(GraphDesign.Test.PARAMETRIC);
        GraphSummary results = GraphSummary.of(List.of(
                result("H1", 1, 100, 0.02),
                result("H2", 1, 110, 0.01),
                result("H3", 1, 225, 0.012),
                result("H1", 2, 200, 0.015),
                result("H2", 2, 220, 0.012),
                result("H3", 2, 450, 0.01)));
        InterimLook planned = InterimLook.AS_PLANNED.withPlanned(Map.of("H1", 200.0, "H2", 220.0, "H3", 450.0));
        refused(() -> ENGINE.analyze(design, results, AnalysisOptions.defaults().withLook(planned)), "have in common");
        Analysis analysis = ENGINE.analyze(
                design,
                results.withShared(List.of(
                        new GraphSummary.Shared("H1", "H2", 1, 80), new GraphSummary.Shared("H1", "H2", 2, 160))),
                AnalysisOptions.defaults().withLook(planned));
        Map.of("H1", 0.0210, "H2", 0.0210, "H3", 0.0206)
                .forEach((name, p) -> near(analysis.row(name).graph().adjustedP(), p, 2e-4));
        assertThat(analysis.rows()).allMatch(Analysis.Row::rejected);
        assertThat(ENGINE.analyze(
                                design.withTest(GraphDesign.Test.BONFERRONI),
                                results,
                                AnalysisOptions.defaults().withLook(planned))
                        .rows())
                .noneMatch(Analysis.Row::rejected);
    }

    /**
     * KEYNOTE-355 (Cortes and others 2022) printed both nested and disjoint ratios, to two decimals and without events.
     * The scores from 10 to 19 come within a third of their standard error, and those from 1 to 9 within one.
     */
    @ParameterizedTest
    @CsvSource({
        "0.86, 0.72, 1.04, 0.73, 0.55, 0.95, 0.72, 0.51, 1.01, 0.71, 0.46, 1.09, 1.09, 0.85, 1.40",
        "0.75, 0.62, 0.91, 0.66, 0.50, 0.88, 0.62, 0.44, 0.88, 0.70, 0.44, 1.09, 0.85, 0.65, 1.11"
    })
    void aBandIsRecoveredFromNestedRatios(ArgumentsAccessor printed) {
        double[] x = IntStream.range(0, 15).mapToDouble(printed::getDouble).toArray();
        Analysis analysis = published(
                outwards(null),
                ratio("all", null, x[0], x[1], x[2]),
                ratio("upper", null, x[3], x[4], x[5]),
                ratio("high", null, x[6], x[7], x[8]));
        GraphAnalysis.Band middle = band(analysis, "middle");
        double stdError = Math.log(x[11] / x[10]) / 3.92;
        near(Math.log(band(analysis, "low").estimate()), Math.log(x[12]), Math.log(x[14] / x[13]) / 3.92);
        near(Math.log(middle.estimate()), Math.log(x[9]), stdError / 3);
        near(Math.log(middle.confHigh() / middle.confLow()) / 3.92, stdError, stdError / 10);
        assertThat(analysis.details(GraphAnalysis.class).bands())
                .extracting(GraphAnalysis.Band::approximate)
                .containsExactly(true, true, false);
        assertThat(analysis.account().statements()).anyMatch(statement -> statement.contains("are approximate"));
    }

    /** By hand: (400 log 0.8 − 100 log 0.5) / 300 is log 0.9357, and (900 log 0.85 − 400 log 0.8) / 500 is log 0.8922. */
    @Test
    void eventsWeightTheRecoveryAndAGuardUsesIt() {
        GraphSummary.Result[] results = {
            ratio("high", 100.0, 0.5, 0.338, 0.74),
            ratio("upper", 400.0, 0.8, 0.658, 0.973),
            ratio("all", 900.0, 0.85, 0.746, 0.969)
        };
        Analysis plain = published(outwards(null), results);
        near(band(plain, "middle").estimate(), 0.9357, 1e-4);
        near(band(plain, "low").estimate(), 0.8922, 1e-4);
        assertThat(plain.details(GraphAnalysis.class).bands())
                .extracting(GraphAnalysis.Band::claims)
                .containsExactly("all", "upper, all", "high, upper, all");
        Analysis guarded = published(outwards(0.1), results);
        assertThat(guarded.rows())
                .extracting(Analysis.Row::basis)
                .containsExactly(Analysis.Basis.OWN_TEST, Analysis.Basis.GUARDED, Analysis.Basis.NOT_TESTED);
        assertThat(guarded.path().get(1).graph().heldBy()).isEqualTo("middle");
        refused(
                () -> published(
                        outwards(0.1),
                        GraphSummary.Result.of("high", 1, null, 0.001),
                        GraphSummary.Result.of("upper", 1, null, 0.001)),
                "band's own p-value");
    }

    @Test
    void aClaimThatCoversAHarmedBandSaysSo() {
        Analysis analysis = published(
                outwards(null),
                result("high", 1, 300, 1e-20),
                result("upper", 1, 400, 1e-9),
                result("all", 1, 500, 1e-9));
        assertThat(analysis.account().warnings())
                .extracting(Notice::code)
                .containsExactly(Notice.Code.BAND_WITHOUT_BENEFIT, Notice.Code.HARM);
        assertThat(conclusion(analysis)).contains("But the claims cover \"middle\"");
    }

    /** The boundaries at 2.5% are p = 0.00153 and 0.0245. */
    @Test
    void anEarlierLookCountsOnlyWithLookBack() {
        GraphSummary.Result[] results = {
            result("high", 1, 50, 0.2),
            result("all", 1, 150, 0.001),
            result("high", 2, 100, 0.01),
            result("all", 2, 300, 0.03)
        };
        assertThat(published(TWO, PLANNED, results).row("all").rejected()).isFalse();
        Analysis back = published(TWO.withLookBack(true), PLANNED, results);
        assertThat(back.row("all").graph().rejectedAt()).isEqualTo(2);
        assertThat(back.path().get(back.path().size() - 1).graph().dataLook()).isEqualTo(1);
    }

    /** At 40 of 100 events, the level spent is 2 − 2Φ(2.2414 / √0.4) = 0.000394. */
    @Test
    void lookByLookIsTheSameAsAllAtOnce() {
        InterimLook planned = InterimLook.AS_PLANNED.withPlanned(Map.of("high", 100.0));
        Analysis first = published(TWO, planned, result("high", 1, 40, 0.001), result("all", 1, 150, 0.1));
        near(first.path().get(0).level(), 0.000394, 1e-6);
        Analysis second =
                published(TWO, first.interim().nextLook(), result("high", 2, 95, 0.02), result("all", 2, 310, 0.001));
        Analysis whole = published(
                TWO,
                planned,
                result("high", 1, 40, 0.001),
                result("all", 1, 150, 0.1),
                result("high", 2, 95, 0.02),
                result("all", 2, 310, 0.001));
        assertThat(second.rows()).isEqualTo(whole.rows()).allMatch(Analysis.Row::rejected);
        assertThat(second.path()).isEqualTo(whole.path());
        assertThat(second.interim()).isNull();
    }

    @Test
    void aTrialThatEndsEarlySpendsAllItsLevel() {
        near(
                published(TWO, InterimLook.at(1).withLast(true), result("high", 1, 50, 0.02))
                        .path()
                        .get(0)
                        .level(),
                0.025,
                1e-12);
    }

    @Test
    void missingLooksAreAskedFor() {
        refused(() -> published(TWO, PLANNED, result("high", 2, 100, 0.0248)), "look 1");
        refused(() -> published(TWO, result("high", 1, 50, 0.2)), "`planned`");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-300, 1e-40, 0.5, 1})
    void anyPValueIsTaken(double p) {
        for (GraphDesign.Test test : GraphDesign.Test.values()) {
            Analysis.Row row = published(
                            TWO.withGraph(List.of(0.5, 0.5), TWO.transitions()).withTest(test),
                            PLANNED,
                            result("high", 1, 50, 0.3),
                            result("all", 1, 90, 0.3),
                            result("high", 2, 100, p),
                            result("all", 2, 200, 0.3))
                    .row("high");
            assertThat(row.rejected()).isEqualTo(p < 0.01);
            assertThat(row.graph().adjustedP()).isBetween(Math.min(p, 0.3), p < 0.01 ? 1e-30 : 1);
        }
    }

    @Test
    void resultsThatNoTrialCouldGiveAreRefused() {
        refused(() -> published(TWO, result("hihg", 1, 50, 0.1)), "hihg");
        refused(
                () -> published(
                        TWO,
                        new GraphSummary.Result(
                                "high",
                                null,
                                50.0,
                                0.01,
                                null,
                                null,
                                TrialSummary.Scale.HAZARD_RATIO,
                                AnalysisOptions.Benefit.HIGHER,
                                null)),
                "which `look`");
        refused(() -> published(TWO, result("high", 3, 50, 0.1)), "only 2 looks");
        refused(() -> published(TWO, result("high", 1, 50, 0.1), result("high", 1, 60, 0.1)), "two results");
        refused(() -> published(TWO, PLANNED, result("high", 1, 50, 0.1), result("high", 2, 40, 0.1)), "totals so far");
        refused(
                () -> published(TWO, PLANNED, result("high", 1, 50, 0.1), result("all", 1, 40, 0.1)),
                "more `events` than");
    }
}

package org.markertrial.impl.designs.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.ENGINE;
import static org.markertrial.impl.Fixtures.K80;
import static org.markertrial.impl.Fixtures.ONE;
import static org.markertrial.impl.Fixtures.near;
import static org.markertrial.impl.Fixtures.refused;
import static org.markertrial.impl.designs.graph.Graphs.BANDS;
import static org.markertrial.impl.designs.graph.Graphs.SHARES;
import static org.markertrial.impl.designs.graph.Graphs.outwards;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.WorstCaseOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.GraphDesign.Hypothesis;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.GraphWorstCase;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.impl.numerics.Normal;

/** A simulated chance may be out by four standard errors. */
class GraphPlanningTest {
    private static final BandsScenario TRUTH =
            BandsScenario.of(BANDS, SHARES, BandEndpoint.Normal.of("y", 0.0, 0.3, 0.5));
    private static final Hypothesis HIGH = Hypothesis.of("high", "y", "high");
    private static final Hypothesis ALL = Hypothesis.of("all", "y");

    private static Power byFormula(GraphDesign design, int n) {
        return ENGINE.power(
                design, TRUTH, PowerOptions.of(List.of(TrialSize.of(n))).withMethod(SizeOptions.Method.FORMULA), ONE);
    }

    /** The expected chances are the R package mvtnorm's. */
    @ParameterizedTest
    @CsvSource({", 0.9393, 0.9823", "0.1, 0.0868, 0.8677"})
    void aGuardLimitsTheClaimsForABandWithoutBenefit(Double guard, double low, double middle) {
        Power power = byFormula(outwards(guard), 900);
        Simulation simulation = ENGINE.simulate(outwards(guard), TRUTH, 900, 10_000, 1);
        double[] expected = {low, middle};
        for (int band = 0; band < 2; band++) {
            near(power.bands().get(band).probability(), expected[band], 1e-3);
            near(
                    simulation.bands().get(band).probability(),
                    expected[band],
                    4 * simulation.bands().get(band).stdError());
        }
        assertThat(List.of(power.account(), simulation.account()))
                .allMatch(account -> account.warns(Notice.Code.BAND_WITHOUT_BENEFIT));
    }

    @Test
    void aGuardAtAlphaNeedsNoWarning() {
        assertThat(byFormula(outwards(0.025), 900).account().warnings()).isEmpty();
    }

    /** A guard of 0.1 is passed at one of two equally spaced looks with chance 0.15261, by mvtnorm. */
    @Test
    void theWorstCaseIsCertaintyWithoutAGuard() {
        List<GraphWorstCase.Row> plain = worstCase(outwards(null)).rows();
        IntStream.range(0, 3).forEach(band -> near(plain.get(band).errorRate(), band < 2 ? 1 : 0.025, 1e-9));
        near(worstCase(outwards(0.1)).rows().get(0).errorRate(), 0.1, 1e-9);
        near(
                worstCase(outwards(0.1).withMonitoring(Monitoring.at(0.5)))
                        .rows()
                        .get(0)
                        .errorRate(),
                0.15261,
                1e-4);
    }

    /** The top band alone needs 4 (1.96 + 0.8416)² / 0.5² patients, who are 30% of the trial. */
    @Test
    void aSizeIsForOneClaimOrForAllOfASet() {
        SizeOptions formula = SizeOptions.of(0.8).withMethod(SizeOptions.Method.FORMULA);
        near(ENGINE.size(outwards(null), TRUTH, formula, ONE).rows().get(0).nExact(), 4 * K80 / 0.25 / 0.3, 0.5);
        GraphDesign holm = GraphDesign.of(GraphDesign.Shortcut.HOLM, HIGH, Hypothesis.of("middle", "y", "middle"));
        Size both = ENGINE.size(holm, TRUTH, formula.withClaim(List.of("high", "middle")), ONE);
        double high = 0.25 * Math.sqrt(0.3 * both.rows().get(0).nExact());
        double middle = 0.6 * high;
        // Both pass 1.96, and not both stay below 2.2414.
        near(
                Normal.above(1.959964 - high) * Normal.above(1.959964 - middle)
                        - (Normal.above(1.959964 - high) - Normal.above(2.241403 - high))
                                * (Normal.above(1.959964 - middle) - Normal.above(2.241403 - middle)),
                0.8,
                1e-3);
        assertThat(both.protocol().get(0))
                .contains(
                        "all of \"high\" and \"middle\"",
                        "chance that a claim covers each band",
                        "y by the t test, stratified by band");
        refused(
                () -> ENGINE.size(
                        GraphDesign.of(GraphDesign.Shortcut.HOLM, Hypothesis.of("low", "y", "low"), HIGH),
                        TRUTH,
                        formula,
                        ONE),
                "no benefit in any band");
    }

    /** Two independent tests with no transitions must both pass, so the power is a product. */
    @Test
    void theBestWeightsAreThoseOfAGridSearch() {
        GraphDesign design = GraphDesign.of(
                List.of(HIGH, Hypothesis.of("middle", "y", "middle")),
                List.of(0.5, 0.5),
                List.of(List.of(0.0, 0.0), List.of(0.0, 0.0)));
        DoubleUnaryOperator power = weight -> Normal.above(Normal.critical(0.025 * weight) - 0.25 * Math.sqrt(270))
                * Normal.above(Normal.critical(0.025 * (1 - weight)) - 0.15 * Math.sqrt(270));
        Optimum best = ENGINE.optimize(design, TRUTH, OptimizeOptions.defaults().withN(900));
        near(
                power.applyAsDouble(best.weights().get(0).weight()),
                IntStream.range(1, 100)
                        .mapToDouble(i -> power.applyAsDouble(i / 100.0))
                        .max()
                        .orElseThrow(),
                1e-3);
    }

    /** Taken as independent, these endpoints would need a third fewer patients. */
    @Test
    void correlatedEndpointsAreSizedAsTheyAre() {
        GraphDesign design =
                GraphDesign.of(GraphDesign.Shortcut.HOLM, Hypothesis.of("a", "a"), Hypothesis.of("b", "b"));
        BandsScenario alike = BandsScenario.of(
                        List.of("only"),
                        List.of(1.0),
                        BandEndpoint.Normal.of("a", 0.6),
                        BandEndpoint.Normal.of("b", 0.6))
                .withCorrelation(0.9);
        near(
                ENGINE.optimize(design, alike, OptimizeOptions.defaults().withClaim(List.of("any")))
                        .rows()
                        .get(0)
                        .power(),
                0.8,
                0.025);
        assertThat(ENGINE.size(
                                design,
                                alike,
                                SizeOptions.of(0.8)
                                        .withMethod(SizeOptions.Method.FORMULA)
                                        .withClaim(List.of("any")),
                                ONE)
                        .account()
                        .warnings())
                .anyMatch(warning -> warning.code() == Notice.Code.ROUGH_FORMULA
                        && warning.message().contains("the claim `any`"));
    }

    @Test
    void boundariesAreGivenAtEveryWeightThatCanBeHeld() {
        GraphDesign design =
                GraphDesign.of(GraphDesign.Shortcut.FALLBACK, HIGH, Hypothesis.of("upper", "y", "middle", "high"), ALL);
        List<Boundaries.Row> rows = ENGINE.boundaries(design, null, null).rows();
        assertThat(rows)
                .extracting(
                        row -> row.group() + " " + Math.round(3 * row.graph().weight()))
                .containsExactly("high 1", "upper 1", "upper 2", "all 1", "all 2", "all 3");
        rows.forEach(row -> near(row.pValue(), 0.025 * row.graph().weight(), 1e-12));
    }

    @Test
    void aBadGraphIsRefusedByItsCause() {
        List<Hypothesis> two = List.of(HIGH, ALL);
        List<Double> none = List.of(0.0, 0.0);
        refused(() -> GraphDesign.of(two, List.of(0.7, 0.4), List.of(none, none)), "add up to 1.1");
        refused(() -> GraphDesign.of(two, List.of(1.0, 0.0), List.of(none, none)), "\"all\" can never be tested");
        refused(() -> GraphDesign.of(two, List.of(0.5, 0.5), List.of(List.of(1.0, 0.0), none)), "to itself");
        refused(() -> GraphDesign.of(two, List.of(0.5, 0.5), List.of(none)), "2 by 2");
        refused(
                () -> byFormula(GraphDesign.of(GraphDesign.Shortcut.HOLM, Hypothesis.of("top", "y", "top")), 100),
                "names the band \"top\"");
        refused(
                () -> byFormula(GraphDesign.of(GraphDesign.Shortcut.HOLM, Hypothesis.of("all", "os")), 100),
                "names the endpoint \"os\"");
        refused(
                () -> GraphDesign.of(
                        GraphDesign.Shortcut.HOLM,
                        IntStream.range(0, 25)
                                .mapToObj(i -> Hypothesis.of("H" + i, "y"))
                                .toArray(Hypothesis[]::new)),
                "24");
    }

    private static GraphWorstCase worstCase(Design design) {
        return (GraphWorstCase) ENGINE.worstCase(design, WorstCaseOptions.defaults(), Execution.standard());
    }
}

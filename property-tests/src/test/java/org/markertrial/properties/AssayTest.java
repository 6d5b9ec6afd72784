package org.markertrial.properties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.properties.Trials.ENGINE;
import static org.markertrial.properties.Trials.ONE_THREAD;
import static org.markertrial.properties.Trials.between;
import static org.markertrial.properties.Trials.binary;
import static org.markertrial.properties.Trials.byFormula;
import static org.markertrial.properties.Trials.happens;
import static org.markertrial.properties.Trials.pair;
import static org.markertrial.properties.Trials.rate;

import java.util.List;
import java.util.Random;
import java.util.function.LongPredicate;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

@Tag("simulates")
class AssayTest {
    private static final Design STRATIFIED = StratifiedDesign.defaults();

    private static Assay assay(Random random) {
        return new Assay(between(random, 0.75, 0.99), between(random, 0.75, 0.99), 0);
    }

    @Property(tries = 30, seed = "1")
    void aPerfectAssayChangesNothing(@ForAll long seed) {
        BinaryScenario scenario = binary(new Random(seed), 0.2);
        // Perfection is the limit of imperfection, not a separate case.
        assertThat(ENGINE.size(STRATIFIED, scenario.withAssay(new Assay(1 - 1e-12, 1 - 1e-12, 0)), 0.8)
                        .rows()
                        .get(0)
                        .nExact())
                .isCloseTo(ENGINE.size(STRATIFIED, scenario, 0.8).rows().get(0).nExact(), within(1e-6));
    }

    @Property(tries = 200, seed = "2")
    void aWorseAssayNeverRaisesThePowerForAnInteraction(@ForAll long seed) {
        Random random = new Random(seed);
        NormalScenario scenario = NormalScenario.of(between(random, 0.1, 0.9), pair(random, -0.5, 0.5));
        Assay better = assay(random);
        Assay worse = new Assay(
                better.sensitivity() - between(random, 0, 0.2), better.specificity() - between(random, 0, 0.2), 0);
        ToDoubleFunction<Assay> power =
                assay -> byFormula(STRATIFIED, scenario.withAssay(assay), 400).of(Claims.INTERACTION);
        assertThat(power.applyAsDouble(worse)).isLessThanOrEqualTo(power.applyAsDouble(better) + 1e-12);
    }

    @Property(tries = 15, seed = "3")
    void formulasAgreeWithSimulation(@ForAll long seed, @ForAll @IntRange(max = 2) int endpoint) {
        Random random = new Random(seed);
        Scenario scenario = List.of(
                        binary(random, 0.25).withAssay(assay(random)),
                        NormalScenario.of(0.4, new ByMarker(0.5, 0)).withAssay(assay(random)),
                        SurvivalScenario.ofMedian(0.4, new ByMarker(0.55, 1), new ByMarker(8, 12))
                                .withTimeline(Timeline.over(12, 12))
                                .withAssay(assay(random)))
                .get(endpoint);
        happens(
                rate(STRATIFIED, scenario, Claims.INTERACTION, 800, 4000, seed),
                byFormula(STRATIFIED, scenario, 800).of(Claims.INTERACTION),
                4000,
                0.01);
    }

    @Property(tries = 4, seed = "4")
    void theCorrectedIntervalCoversTheTrueEffect(@ForAll long seed, @ForAll boolean normal) {
        Random random = new Random(seed);
        Assay assay = assay(random);
        Scenario scenario = normal
                ? NormalScenario.of(0.4, new ByMarker(0.3, 0)).withAssay(assay)
                : binary(random, 0.3).withAssay(assay);
        AnalysisOptions options =
                AnalysisOptions.defaults().withSensitivity(assay.sensitivity()).withSpecificity(assay.specificity());
        LongPredicate misses = trial -> {
            TrialData data = ENGINE.generate(STRATIFIED, scenario, TrialSize.of(600), trial)
                    .data();
            Analysis.Row row =
                    ENGINE.analyze(STRATIFIED, data, options, ONE_THREAD).row(Claims.INTERACTION);
            return !(row.confLow() < 0.3 && 0.3 < row.confHigh());
        };
        ClaimRate.of(misses, seed).isCloseTo(0.05);
    }
}

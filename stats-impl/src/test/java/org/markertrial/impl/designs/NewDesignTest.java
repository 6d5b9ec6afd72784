package org.markertrial.impl.designs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.impl.Fixtures.near;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.CompareOptions;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.PowerOptions;
import org.markertrial.api.Shard;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.plan.Comparisons;
import org.markertrial.impl.plan.Plans;
import org.markertrial.impl.plan.Simulations;
import org.markertrial.impl.plan.Study;
import org.markertrial.impl.rule.Setting;

/** The design that docs/architecture.md adds, through every verb. Tolerances of simulations are four standard errors. */
class NewDesignTest {
    private static final int TRIALS = 10_000;
    /** Only the settings that every design has are read. */
    private static final SubgroupDesign SETTINGS =
            SubgroupDesign.of(SubgroupDesign.Procedure.PARALLEL).withAlpha(0.05);

    private static final Scenario BOTH_GAIN = NormalScenario.of(0.5, ByMarker.both(0.3));
    /** With 400 patients each statistic has mean 0.3 × √(200 / 4). Each passes at 5% with chance Φ(2.1213 − 1.6449), and at 2.5% with 0.5641. */
    private static final double POWER = 0.6831 * 0.6831 + 0.5641 * (1 - 0.6831);

    private static Study study(Design design, Scenario scenario) {
        TrialModel model = TrialModel.of(scenario);
        return new Study(new HochbergPlan(design, Setting.of(model)), model);
    }

    private static double simulated(Design design, Scenario scenario, String claim) {
        Study study = study(design, scenario);
        SimulationOptions options = new SimulationOptions(List.of(TrialSize.of(400)), TRIALS, 1, false);
        return Simulations.summarize(
                        study, options, Simulations.tally(study, options, Shard.WHOLE, Execution.standard()))
                .row(claim)
                .probability();
    }

    private static Analysis analyzed(Design design, double positive, double negative, InterimLook look) {
        TrialSummary summary = TrialSummary.of(
                TrialSummary.Scale.DIFFERENCE,
                TrialSummary.Effect.of(positive, 1),
                TrialSummary.Effect.of(negative, 1));
        AnalysisOptions options = AnalysisOptions.defaults().withLook(look);
        return new HochbergPlan(design, Setting.of(summary, options)).analyze(summary, options, Execution.standard());
    }

    /** For two independent tests the chance of any claim is exactly alpha (Simes 1986). */
    @Test
    void itHoldsItsLevelOnEveryEndpoint() {
        Design blocked = SETTINGS.withRandomization(new Randomization.PermutedBlocks(List.of(4), List.of("marker")));
        for (Scenario scenario : List.of(
                BinaryScenario.of(0.5, ByMarker.both(0.4), ByMarker.both(0.4)),
                NormalScenario.of(0.5, ByMarker.both(0)),
                SurvivalScenario.ofMedian(0.5, ByMarker.both(1), ByMarker.both(12)))) {
            near(simulated(blocked, scenario, Claims.ANY), 0.05, 4 * MonteCarlo.stdError(0.05, TRIALS));
        }
    }

    @Test
    void itsPowerAndSizeAreThoseOfAHandCalculation() {
        near(simulated(SETTINGS, BOTH_GAIN, Claims.POSITIVE), POWER, 4 * MonteCarlo.stdError(POWER, TRIALS));
        Power power = Plans.power(
                study(SETTINGS, BOTH_GAIN),
                PowerOptions.of(List.of(TrialSize.of(400))).withMethod(SizeOptions.Method.FORMULA),
                Execution.standard());
        near(power.probability(Claims.POSITIVE), POWER, 0.001);
        assertThat(power.bands()).hasSize(2).allSatisfy(band -> near(band.probability(), POWER, 0.001));
        Size size = Plans.size(
                study(SETTINGS, BOTH_GAIN),
                SizeOptions.of(POWER).withMethod(SizeOptions.Method.FORMULA),
                Execution.standard());
        assertThat(size.n()).isBetween(399, 401);
        assertThat(size.protocol().get(0)).contains("Hochberg (1988)");
    }

    /** With equal variances, even arms are best. The optimum's power comes from 20,000 trials. */
    @Test
    void itsAllocationIsOptimised() {
        Optimum optimum = Plans.optimize(
                study(SETTINGS.withPTreated(0.75), BOTH_GAIN),
                OptimizeOptions.defaults().withN(400));
        near(optimum.design().pTreated(), 0.5, 0.03);
        near(optimum.rows().get(1).power(), POWER, 4 * MonteCarlo.stdError(POWER, 20_000));
    }

    @Test
    void itIsComparedAndGenerated() {
        Study study = study(SETTINGS, BOTH_GAIN);
        Comparison comparison = new Comparisons(
                        CompareOptions.defaults().withN(400), Optional.of("positive"), study.prior())
                .compare(
                        List.of(new Comparisons.ComparedDesign(SETTINGS, "hochberg", () -> study)),
                        study.scenario(),
                        Execution.standard());
        assertThat(comparison.rows())
                .hasSize(2)
                .allSatisfy(row -> near(
                        row.figures().power(),
                        POWER,
                        4 * MonteCarlo.stdError(POWER, SizeOptions.defaults().trials())));
        TrialData data = study.generate(TrialSize.of(4000), 1).data();
        assertThat(((HochbergPlan) study.plan())
                        .analyze(data, AnalysisOptions.defaults(), Execution.standard())
                        .rows())
                .allMatch(Analysis.Row::rejected);
    }

    @ParameterizedTest
    @CsvSource({"1.7,1.7,true,true", "1.9,1.6,false,false", "2,1.6,true,false", "0,2,false,true"})
    void aRealTrialFollowsItsRule(double positive, double negative, boolean first, boolean second) {
        Analysis analysis = analyzed(SETTINGS, positive, negative, null);
        assertThat(List.of(
                        analysis.row(Claims.POSITIVE).rejected(),
                        analysis.row(Claims.NEGATIVE).rejected()))
                .containsExactly(first, second);
    }

    /** O'Brien-Fleming spending at half the information has z = 2.9626 and 1.9686 for 2.5%, and 2.5380 and 1.6621 for 5% (rpact). */
    @Test
    void itHasBoundariesAndAConditionalPower() {
        Design monitored = SETTINGS.withMonitoring(Monitoring.at(0.5));
        HochbergPlan plan =
                new HochbergPlan(monitored, Setting.of(Analysis.Measure.DIFFERENCE, AnalysisOptions.Benefit.HIGHER));
        near(Plans.boundaries(plan).rows().get(0).z(), 2.9626, 1e-4);
        Analysis first = analyzed(
                monitored,
                1.5,
                1,
                InterimLook.of(Map.of("positive", 200.0, "negative", 200.0))
                        .withReached(Map.of("positive", 100.0, "negative", 100.0)));
        assertThat(first.looks().adjusted()).hasSize(2);
        // With no more effect, a group passes z if what is to come exceeds z√2 less its z so far.
        DoubleBinaryOperator passes = (z, sofar) -> Normal.above(z * Math.sqrt(2) - sofar);
        double other = passes.applyAsDouble(1.6621, 1);
        near(
                plan.conditionalPower(first.interim(), ConditionalOptions.of(Map.of(Claims.EVERY, 0.0)))
                        .probability(Claims.POSITIVE),
                passes.applyAsDouble(1.6621, 1.5) * other + passes.applyAsDouble(1.9686, 1.5) * (1 - other),
                0.001);
    }

    @Test
    void theManualShowsThisVeryCode() throws IOException {
        String source = Files.readString(Path.of("src/test/java/org/markertrial/impl/designs/HochbergPlan.java"));
        assertThat(Files.readString(Path.of("../docs/architecture.md")))
                .contains(source.substring(source.indexOf("/**")));
    }
}

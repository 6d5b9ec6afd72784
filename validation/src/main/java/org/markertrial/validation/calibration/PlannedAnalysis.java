package org.markertrial.validation.calibration;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Analysis.Measure;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;

/**
 * An analysis that no simulation makes: one with covariates, unequal variances, or on the scale of a ratio. Its level is found by generating
 * trials and analysing each as a user would.
 *
 * @param margin a ratio at which a test of non-inferiority is made, as it would be if a response were good
 */
record PlannedAnalysis(
        boolean covariates,
        boolean unequalVariances,
        @Nullable Measure measure,
        @Nullable Double margin) {
    /** The share of trials under the null hypothesis that make a claim. */
    double falseClaims(Setting setting, Scenario nothing, int n, long trials, Engine engine, Execution execution) {
        Design design = setting.design();
        Scenario truth = nothing;
        if (margin != null) {
            double ratio = nothing.benefit() == AnalysisOptions.Benefit.HIGHER ? margin : 1 / margin;
            BinaryScenario rates = (BinaryScenario) nothing;
            design = ((SubgroupDesign) design).withMargin(ratio);
            truth = rates.withTreated(new ByMarker(
                    times(rates.control().positive(), ratio),
                    times(rates.control().negative(), ratio)));
        }
        Design tested = design;
        Scenario scenario = truth;
        execution.progress().accept(0);
        double[] noise = new SplittableRandom(setting.seed())
                .doubles(2L * (GraphScenarios.BANDS.size() + 1), 0, 2)
                .toArray();
        LongStream seeds = LongStream.range(setting.seed(), setting.seed() + trials);
        return (execution.threads() > 1 ? seeds.parallel() : seeds)
                        .filter(seed -> claims(
                                tested,
                                patients(
                                        engine.generate(setting.design(), scenario, TrialSize.of(n), seed),
                                        noise,
                                        seed),
                                scenario,
                                seed,
                                engine))
                        .count()
                / (double) trials;
    }

    private double times(double rate, double ratio) {
        return measure == Measure.ODDS_RATIO ? BinaryEffects.timesOdds(rate, ratio) : Math.min(1, rate * ratio);
    }

    /**
     * The covariates are noise and, if there are factors, the last one's level, taken as a number although its effect is not linear.
     *
     * @param noise the standard deviation that is added in each band and arm, if variances are unequal
     */
    private TrialData patients(GeneratedTrial trial, double[] noise, long seed) {
        TrialData data = trial.data();
        SplittableRandom random = new SplittableRandom(seed);
        Variable outcome = !unequalVariances
                ? data.outcome()
                : Variable.of(
                        data.outcome().name(),
                        data.size(),
                        i -> data.outcome().get(i)
                                + random.nextGaussian()
                                        * noise[
                                                (int) (2 * data.markers().get(0).get(i)
                                                        + data.treatment().get(i))]);
        List<Variable> terms = !covariates
                ? List.of()
                : List.of(
                        trial.factors().isEmpty()
                                ? Variable.of("age", data.size(), i -> random.nextGaussian())
                                : trial.factors().get(trial.factors().size() - 1),
                        Variable.of("noise", data.size(), i -> random.nextDouble()));
        return data.withOutcome(outcome).withCovariates(terms);
    }

    private boolean claims(Design design, TrialData data, Scenario scenario, long seed, Engine engine) {
        AnalysisOptions options = AnalysisOptions.defaults()
                .withBenefit(scenario.benefit())
                .withMeasure(measure)
                .withSeed(seed);
        try {
            Analysis analysis = design instanceof GraphDesign graph
                    ? engine.analyze(
                            graph,
                            new BandData(
                                    GraphScenarios.BANDS,
                                    List.of(new BandData.Outcome(GraphScenarios.MAIN, data, scenario.benefit()))),
                            options)
                    : engine.analyze(design, data, options, Execution.standard().withThreads(1));
            return analysis.rows().stream().anyMatch(Analysis.Row::rejected);
        } catch (InvalidInputException notAnalysable) {
            return false;
        }
    }
}

package org.markertrial.validation.calibration;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialEvidence;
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
        Scenario truth = margin == null ? nothing : atMargin((BinaryScenario) nothing, ratio(nothing, margin));
        Design tested = margin == null
                ? setting.design()
                : ((SubgroupDesign) setting.design()).withMargin(ratio(nothing, margin));
        execution.progress().accept(0);
        double[] noise = new SplittableRandom(setting.seed())
                .doubles(2L * (Scenarios.BANDS.size() + 1), 0, 2)
                .toArray();
        LongPredicate claimed = seed -> {
            GeneratedTrial trial = engine.generate(setting.design(), truth, TrialSize.of(n), seed);
            return claims(tested, patients(trial, noise, seed), truth.benefit(), seed, engine);
        };
        LongStream seeds = LongStream.range(setting.seed(), setting.seed() + trials);
        long claims = (execution.threads() > 1 ? seeds.parallel() : seeds)
                .filter(claimed)
                .count();
        return claims / (double) trials;
    }

    private static double ratio(Scenario scenario, double margin) {
        return scenario.benefit() == Benefit.HIGHER ? margin : 1 / margin;
    }

    private Scenario atMargin(BinaryScenario rates, double ratio) {
        ByMarker control = rates.control();
        return rates.withTreated(new ByMarker(times(control.positive(), ratio), times(control.negative(), ratio)));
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
        IntToDoubleFunction noisy = i -> {
            int cell =
                    (int) (2 * data.markers().get(0).get(i) + data.treatment().get(i));
            return data.outcome().get(i) + random.nextGaussian() * noise[cell];
        };
        Variable outcome = unequalVariances ? Variable.of(data.outcome().name(), data.size(), noisy) : data.outcome();
        List<Variable> terms = !covariates
                ? List.of()
                : List.of(
                        trial.factors().isEmpty()
                                ? Variable.of("age", data.size(), i -> random.nextGaussian())
                                : trial.factors().get(trial.factors().size() - 1),
                        Variable.of("noise", data.size(), i -> random.nextDouble()));
        return data.withOutcome(outcome).withCovariates(terms);
    }

    private boolean claims(Design design, TrialData data, Benefit benefit, long seed, Engine engine) {
        AnalysisOptions options = AnalysisOptions.defaults()
                .withBenefit(benefit)
                .withMeasure(measure)
                .withSeed(seed);
        try {
            TrialEvidence evidence = design instanceof GraphDesign
                    ? new BandData(Scenarios.BANDS, List.of(new BandData.Outcome(Scenarios.MAIN, data, benefit)))
                    : data;
            Analysis analysis = engine.analyze(
                    design, evidence, options, Execution.standard().withThreads(1));
            return analysis.rows().stream().anyMatch(Analysis.Row::rejected);
        } catch (InvalidInputException notAnalysable) {
            return false;
        }
    }
}

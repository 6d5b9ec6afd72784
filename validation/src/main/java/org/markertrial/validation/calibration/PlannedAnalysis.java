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
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Analysis.Measure;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;

/**
 * An analysis that no simulation makes: one with covariates, or on the scale of a ratio. Its level is found by generating
 * trials and analysing each as a user would.
 *
 * @param margin a ratio at which a test of non-inferiority is made, as it would be if a response were good
 */
record PlannedAnalysis(
        boolean covariates,
        @Nullable Measure measure,
        @Nullable Double margin) {
    /** The share of trials under the null hypothesis that make a claim, and do not warn that the level is in doubt. */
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
        LongStream seeds = LongStream.range(setting.seed(), setting.seed() + trials);
        return (execution.threads() > 1 ? seeds.parallel() : seeds)
                        .filter(seed -> claims(
                                tested,
                                engine.generate(setting.design(), scenario, TrialSize.of(n), seed),
                                scenario,
                                seed,
                                engine))
                        .count()
                / (double) trials;
    }

    private double times(double rate, double ratio) {
        return measure == Measure.ODDS_RATIO ? BinaryEffects.timesOdds(rate, ratio) : Math.min(1, rate * ratio);
    }

    /** The covariates are the last factor's level, taken as a number although its effect is not linear, and noise. */
    private boolean claims(Design design, GeneratedTrial trial, Scenario scenario, long seed, Engine engine) {
        TrialData data = trial.data();
        if (covariates) {
            SplittableRandom random = new SplittableRandom(seed);
            data = data.withCovariates(List.of(
                    trial.factors().get(trial.factors().size() - 1),
                    Variable.of("noise", data.size(), i -> random.nextDouble())));
        }
        try {
            Analysis analysis = engine.analyze(
                    design,
                    data,
                    AnalysisOptions.defaults()
                            .withBenefit(scenario.benefit())
                            .withMeasure(measure)
                            .withSeed(seed),
                    Execution.standard().withThreads(1));
            return analysis.rows().stream().anyMatch(Analysis.Row::rejected)
                    && Outcome.OF_LEVEL.stream().noneMatch(analysis.account()::warns);
        } catch (InvalidInputException notAnalysable) {
            return false;
        }
    }
}

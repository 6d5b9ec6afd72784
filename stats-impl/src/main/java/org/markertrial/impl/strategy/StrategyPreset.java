package org.markertrial.impl.strategy;

import java.util.List;
import java.util.Objects;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.monitoring.SequentialProcedure;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.preset.DataAnalysis;
import org.markertrial.impl.preset.Description;
import org.markertrial.impl.preset.ErrorControl;
import org.markertrial.impl.preset.PowerModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;

/** A marker-strategy or marker-stratified design. */
public final class StrategyPreset implements Preset {
    private final StrategySpecification strategy;
    private final StrategyTest test;

    public StrategyPreset(StrategyDesign design, Endpoint endpoint) {
        this(StrategySpecification.of(design, endpoint));
    }

    public StrategyPreset(StratifiedDesign design, Endpoint endpoint) {
        this(StrategySpecification.of(design, endpoint));
    }

    StrategyPreset(StrategySpecification strategy) {
        this.strategy = strategy;
        strategy.check();
        test = strategy.method();
    }

    @Override
    public Design design() {
        return strategy.design();
    }

    @Override
    public Description description() {
        return StrategyWords.describe(strategy, test);
    }

    @Override
    public Pipeline pipeline() {
        return new Pipeline(strategy.allocation(), strategy.settings().ties(), test.claims(), this::procedure, false);
    }

    private DecisionProcedure procedure(AsymptoticModel model) {
        DecisionProcedure tests = SequentialProcedure.of(
                stoppingRule(Margin.of(null, model.population().scenario())),
                strategy.settings().monitoring(),
                model,
                test.hypotheses());
        return strategy.settings().firstStage() > 0 ? new TwoStage(strategy, tests, model.n()) : tests;
    }

    @Override
    public StoppingRule stoppingRule(Margin margin) {
        return test.rule(margin);
    }

    @Override
    public PowerModel power() {
        return new StrategyPower(strategy, test);
    }

    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(
                strategy.level(),
                strategy.comparisons(),
                test instanceof PerGroupTest ? List.of(Claim.POSITIVE, Claim.NEGATIVE) : test.claims(),
                Objects.requireNonNullElse(strategy.settings().marginalEffect(), 0.0),
                strategy.byDefault(),
                null);
    }

    @Override
    public DataAnalysis analysis() {
        return new StrategyAnalysis(strategy, test, description());
    }

    @Override
    public Optimum optimize(TrialModel scenario, OptimizeOptions options, Review review) {
        return new AllocationSearch(strategy, scenario, options).optimum(review);
    }
}

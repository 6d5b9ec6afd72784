package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Optimum;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.designs.CompiledDesign;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.plan.ErrorControl;
import org.markertrial.impl.plan.NullScenario;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.plan.Target;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OwnLevels;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TestStatistic;

/** A marker-strategy or marker-stratified design (docs/methods-strategy.md). */
public record StrategyPlan(StrategySpecification strategy, List<Hypothesis> hypotheses) implements CompiledDesign {
    /** Without checking that the settings go together. */
    StrategyPlan(StrategySpecification strategy) {
        this(strategy, strategy.hypotheses());
    }

    static StrategyPlan of(StrategySpecification strategy) {
        strategy.check();
        return new StrategyPlan(strategy);
    }

    public static StrategyPlan of(StrategyDesign design, Setting setting) {
        return of(new StrategySpecification(design, false, setting).resolved());
    }

    public static StrategyPlan of(StratifiedDesign design, Setting setting) {
        StrategyDesign settings = StrategyDesign.defaults()
                .withPUnguided(1)
                .withPTreated(design.pTreated())
                .withTest(design.test())
                .withAlpha(design.alpha())
                .withTies(design.ties())
                .withRandomization(design.randomization())
                .withMonitoring(design.monitoring());
        return of(new StrategySpecification(settings, true, setting).resolved());
    }

    /** The test of its first hypothesis. */
    TestStatistic test() {
        return hypotheses.get(0).test();
    }

    @Override
    public Design design() {
        return strategy.design();
    }

    @Override
    public Setting setting() {
        return strategy.setting();
    }

    @Override
    public StrategyPlan with(Design other) {
        StrategyDesign settings = strategy.settings().withMonitoring(other.monitoring());
        return new StrategyPlan(strategy.with(settings.withPTreated(other.pTreated())));
    }

    @Override
    public Description description() {
        return StrategyWords.describe(strategy);
    }

    @Override
    public Allocation allocation() {
        return strategy.allocation();
    }

    /** A test of an interaction, or of the strategies, says nothing of the effect in either group. */
    @Override
    public List<Claim> claims() {
        boolean covers = test() instanceof GroupTest || test() instanceof CommonEffectTest;
        Stream<Claim> own = Claim.ofEach(hypotheses).stream()
                .map(claim -> new Claim(
                        claim.id(), claim.hypothesis(), claim.made(), covers ? claim.population() : Cells.NONE));
        return hypotheses.size() == 1
                ? own.toList()
                : Stream.concat(own, Stream.of(Claim.ANY)).toList();
    }

    @Override
    public boolean adapts() {
        return strategy.settings().firstStage() > 0;
    }

    @Override
    public Optional<List<Double>> looks(double n) {
        return adapts()
                ? Optional.of(List.of(strategy.settings().firstStage() / n, 1.0))
                : CompiledDesign.super.looks(n);
    }

    @Override
    public List<Claim> shown(int look, Progress progress) {
        return adapts() && look == 0 ? List.of() : claims();
    }

    @Override
    public DecisionRule rule(StoppingBounds bounds) {
        return adapts() ? new TwoStage(strategy, new OwnLevels(bounds)) : new OwnLevels(bounds);
    }

    @Override
    public void requireRunnable(double n) {
        int first = strategy.settings().firstStage();
        Require.value(first < n, "first_stage", first, "below n (" + Words.number(n) + ")");
    }

    @Override
    public boolean ownLevelsOnly() {
        return true;
    }

    @Override
    public boolean endsAlone(int hypothesis) {
        return true;
    }

    @Override
    public boolean independent() {
        return true;
    }

    @Override
    public PowerModel power(List<String> claim) {
        Target.requireUsual(claim);
        return new StrategyPower(this, strategy);
    }

    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(strategy.level(), strategy.comparisons(), compared(), strategy.byDefault(), null);
    }

    @Override
    public Optional<TrialModel> nullScenario(String claim, TrialModel scenario) {
        return NullScenario.of(
                claim, scenario, Objects.requireNonNullElse(strategy.settings().marginalEffect(), 0.0));
    }

    @Override
    public Optimum optimize(TrialModel scenario, OptimizeOptions options) {
        Target.requireUsual(options.claim());
        return new AllocationSearch(this, OptimumReview.of(this, scenario), options).optimum();
    }

    @Override
    public Analysis analyze(TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        StrategyAnalysis analysis = new StrategyAnalysis(this, strategy, options);
        return evidence instanceof TrialSummary summary
                ? analysis.of(summary)
                : analysis.of(Analysable.patients(evidence));
    }
}

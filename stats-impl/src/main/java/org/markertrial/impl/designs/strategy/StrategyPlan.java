package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.designs.CompiledDesign;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.plan.ErrorControl;
import org.markertrial.impl.plan.NullScenario;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.plan.Study;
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

/**
 * A marker-strategy design, with its test chosen for an endpoint (docs/methods-strategy.md). A marker-stratified design is
 * the case with everyone in a randomized unguided arm.
 */
public final class StrategyPlan implements CompiledDesign {
    final StrategyDesign settings;

    /** Whether the design was given as a stratified one. */
    final boolean stratified;

    final CriticalValue level;
    private final Setting setting;
    private final List<Hypothesis> hypotheses;

    private StrategyPlan(StrategyDesign settings, boolean stratified, Setting setting) {
        this.settings = settings;
        this.stratified = stratified;
        this.setting = setting;
        level = test() == TestMethod.QUALITATIVE
                ? CriticalValue.oneSided(settings.alpha())
                : CriticalValue.twoSided(settings.alpha());
        hypotheses = switch (test()) {
            case PER_GROUP -> GroupTest.both(this, settings.monitoring());
            case BETWEEN_STRATEGY -> only(Claims.STRATEGY, new BetweenStrategyTest(this));
            case COMMON_EFFECT -> only(Claims.OVERALL, new CommonEffectTest(this));
            case JOINT -> only(Claims.ANY, new CombinedTest.Joint(GroupTest.both(this, null)));
            case QUALITATIVE -> only(Claims.QUALITATIVE, new CombinedTest.Qualitative(GroupTest.both(this, null)));
            case WEIGHTED_LOGRANK -> only(Claims.INTERACTION, new HanInteractionTest(this));
            default -> only(Claims.INTERACTION, new InteractionTest(this));
        };
    }

    /** A statistic that combines the groups is never negative, so it has the whole level on one side. */
    private List<Hypothesis> only(String claim, TestStatistic test) {
        CriticalValue own = test instanceof CombinedTest
                ? new CriticalValue(test.nullProcess().critical(settings.alpha()), 1)
                : level;
        return List.of(Hypothesis.of(claim, Cells.ALL, test, own, settings.monitoring()));
    }

    public static StrategyPlan of(StrategyDesign design, Setting setting) {
        return new StrategyPlan(design, false, setting).resolved();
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
        return new StrategyPlan(settings, true, setting).resolved();
    }

    /** Without checking that the other settings go together. */
    StrategyPlan withSettings(StrategyDesign other) {
        return new StrategyPlan(other, stratified, setting);
    }

    /** Checked, with its test named. The default test of the interaction is left as it is, since the data have a part in which test it makes. */
    StrategyPlan resolved() {
        if (settings.test() == TestMethod.AUTO && (unidentified() != null || em())) {
            TestMethod named = unidentified() != null ? TestMethod.BETWEEN_STRATEGY : TestMethod.WALD;
            return withSettings(settings.withTest(named)).resolved();
        }
        check();
        return this;
    }

    /** Refuses settings that do not go together. */
    private void check() {
        if (!Factors.named(settings.randomization()).isEmpty()) {
            checkAdjustable("stratified");
        }
        String name = "`test` = \"" + Words.label(test()) + "\"";
        Endpoint endpoint = endpoint();
        Require.that(
                between() || unidentified() == null,
                "test",
                "This design cannot identify the interaction or the groups' effects, as " + unidentified() + ". So "
                        + name + " cannot be used; \"between_strategy\" can.");
        Require.that(
                !between() || settings.pUnguided() < 1,
                "p_unguided",
                "`p_unguided` is 1, which leaves no guided arm to compare.");
        Require.that(
                test() != TestMethod.WEIGHTED_LOGRANK || endpoint == Endpoint.SURVIVAL,
                "test",
                name + " needs a survival endpoint.");
        Require.that(!partial() || between() || interaction(), "test", name + " needs `marker_measured` = \"all\".");
        Require.that(
                !em() || (partial() && endpoint == Endpoint.BINARY && test() == TestMethod.WALD),
                "estimator",
                "`estimator` = \"em\" needs `marker_measured` = \"guided\", a binary endpoint and the Wald test.");
        Require.that(
                settings.marginalEffect() == null
                        || (between()
                                && endpoint != Endpoint.SURVIVAL
                                && settings.unguided() != StrategyDesign.Unguided.STANDARD),
                "marginal_effect",
                "`marginal_effect` adjusts the between-strategy test of a binary or normal endpoint, in a randomized or"
                        + " reverse design.");
        Require.that(
                settings.marginalEffect() == null || !partial() || settings.prevalence() != null,
                "prevalence",
                "With the marker measured in the guided arm only, `marginal_effect` needs a known `prevalence`.");
        Require.that(
                settings.firstStage() == 0 || (interaction() && randomized() && endpoint == Endpoint.BINARY),
                "first_stage",
                "`first_stage` needs a binary endpoint, a randomized unguided arm and a test of the interaction.");
    }

    /** Refuses the methods that have only a plain form. {@code how} follows "cannot be". */
    void checkAdjustable(String how) {
        Require.that(
                endpoint() != Endpoint.BINARY || test() != TestMethod.LIKELIHOOD_RATIO,
                "test",
                "With a binary endpoint, `test` = \"likelihood_ratio\" cannot be " + how
                        + ". Use \"score\" or \"wald\".");
        Require.that(!em(), "estimator", "`estimator` = \"em\" cannot be " + how + ". Use \"closed_form\".");
    }

    Endpoint endpoint() {
        return setting.endpoint();
    }

    /** The classical test that the design names, or on which its default rests. */
    TestMethod test() {
        TestMethod usual = endpoint() == Endpoint.SURVIVAL ? TestMethod.LIKELIHOOD_RATIO : TestMethod.SCORE;
        return settings.test() == TestMethod.AUTO ? usual : settings.test();
    }

    /** Whether that test compares the guided arm with the unguided arm. */
    boolean between() {
        return settings.test() == TestMethod.BETWEEN_STRATEGY;
    }

    /** Whether it is the score, Wald or likelihood-ratio test of the interaction. */
    boolean interaction() {
        return List.of(TestMethod.SCORE, TestMethod.WALD, TestMethod.LIKELIHOOD_RATIO)
                .contains(test());
    }

    DefaultTest byDefault() {
        double first = between() ? settings.pUnguided() : share(Band.POSITIVE, true);
        return DefaultTest.of(!settings.test().namesATest(), level, DefaultTest.looks(settings.monitoring()), first);
    }

    /** Whether the marker is measured in the guided arm only. */
    boolean partial() {
        return settings.markerMeasured() == StrategyDesign.MarkerMeasured.GUIDED;
    }

    /** Whether patients are compared only within their marker group. */
    boolean byMarker() {
        return between() ? settings.randomization().by().contains(Randomization.MARKER) : !partial();
    }

    boolean em() {
        return settings.estimator() == StrategyDesign.Estimator.EM;
    }

    boolean randomized() {
        return settings.unguided() == StrategyDesign.Unguided.RANDOMIZED;
    }

    /** The share of a marker group that gets a treatment, in both arms together. */
    private double share(Band group, boolean treated) {
        return allocation().chance(group, true, treated) + allocation().chance(group, false, treated);
    }

    /** Why the design cannot estimate the interaction; null if it can. */
    @Nullable
    String unidentified() {
        for (Cells pool : Cells.split(Cells.KNOWN)) {
            if (share(Cells.band(pool.first()), pool.within(Cells.TREATED)) == 0) {
                return "it has no " + pool.describe();
            }
        }
        if (partial() && endpoint() == Endpoint.SURVIVAL) {
            return "hazard ratios cannot be recovered from an arm whose marker is unknown";
        }
        return partial() && settings.pUnguided() == 1 ? "it has no guided arm in which to measure the marker" : null;
    }

    /** The prevalence that the tests use: the stated one, or else the share in the patients at hand. */
    double prevalence(ToDoubleFunction<Cells> patients) {
        Double known = settings.prevalence();
        return known != null ? known : patients.applyAsDouble(Cells.POSITIVE) / patients.applyAsDouble(Cells.KNOWN);
    }

    /** The comparisons of two arms that the test rests on. */
    List<Arms> comparisons() {
        if (between()) {
            return List.of(Arms.STRATEGIES);
        }
        List<Cells> pools = PartialContrasts.POOLS;
        return partial()
                ? List.of(new Arms(pools.get(0), pools.get(1)), new Arms(pools.get(2), pools.get(3)))
                : Arms.BY_MARKER;
    }

    /** The test of its first hypothesis. */
    TestStatistic statistic() {
        return hypotheses.get(0).test();
    }

    @Override
    public Design design() {
        return stratified
                ? new StratifiedDesign(
                        settings.pTreated(),
                        settings.test(),
                        settings.alpha(),
                        settings.ties(),
                        settings.randomization(),
                        settings.monitoring())
                : settings;
    }

    @Override
    public Setting setting() {
        return setting;
    }

    @Override
    public List<Hypothesis> hypotheses() {
        return hypotheses;
    }

    @Override
    public StrategyPlan with(Design other) {
        return withSettings(settings.withMonitoring(other.monitoring()).withPTreated(other.pTreated()));
    }

    @Override
    public Description description() {
        return StrategyWords.describe(this);
    }

    @Override
    public Allocation allocation() {
        return allocation(new Ratios(settings.pUnguided(), settings.pTreated()));
    }

    Allocation allocation(Ratios ratios) {
        double positives = randomized() ? ratios.treated() : 0;
        double negatives = settings.unguided() == StrategyDesign.Unguided.REVERSE ? 1 : positives;
        Allocation.Screening screening =
                partial() ? Allocation.Screening.GUIDED_ARM : Allocation.Screening.MARKER_KNOWN;
        return new Allocation(
                ratios.unguided(), positives, negatives, screening, !stratified, settings.randomization());
    }

    /** A test of an interaction, or of the strategies, says nothing of the effect in either group. */
    @Override
    public List<Claim> claims() {
        boolean covers = test() == TestMethod.PER_GROUP || test() == TestMethod.COMMON_EFFECT;
        Stream<Claim> own = Claim.ofEach(hypotheses).stream()
                .map(claim -> new Claim(
                        claim.id(), claim.hypothesis(), claim.made(), covers ? claim.population() : Cells.NONE));
        return hypotheses.size() == 1
                ? own.toList()
                : Stream.concat(own, Stream.of(Claim.ANY)).toList();
    }

    @Override
    public boolean adapts() {
        return settings.firstStage() > 0;
    }

    @Override
    public Optional<List<Double>> looks(double n) {
        return adapts() ? Optional.of(List.of(settings.firstStage() / n, 1.0)) : CompiledDesign.super.looks(n);
    }

    @Override
    public List<Claim> shown(int look, Progress progress) {
        return adapts() && look == 0 ? List.of() : claims();
    }

    @Override
    public DecisionRule rule(StoppingBounds bounds) {
        return adapts() ? new TwoStage(this, new OwnLevels(bounds)) : new OwnLevels(bounds);
    }

    @Override
    public void requireRunnable(double n) {
        int first = settings.firstStage();
        Require.value(first < n, "first_stage", first, "below n (" + Words.number(n) + ")");
    }

    @Override
    public boolean ownLevelsOnly() {
        return true;
    }

    @Override
    public boolean independent() {
        return true;
    }

    @Override
    public PowerModel power(List<String> claim) {
        Target.requireUsual(claim);
        return new StrategyPower(this);
    }

    @Override
    public ErrorControl errorControl() {
        return new ErrorControl(level, comparisons(), compared(), byDefault(), null);
    }

    @Override
    public Optional<TrialModel> nullScenario(String claim, TrialModel scenario) {
        return NullScenario.of(claim, scenario, Objects.requireNonNullElse(settings.marginalEffect(), 0.0));
    }

    @Override
    public Optimum optimize(Study study, OptimizeOptions options) {
        Target.requireUsual(options.claim());
        return new AllocationSearch(this, OptimumReview.of(study), options).optimum();
    }

    @Override
    public Analysis analyze(TrialEvidence evidence, AnalysisOptions options, Execution execution) {
        StrategyAnalysis analysis = new StrategyAnalysis(this, options);
        return evidence instanceof TrialSummary summary
                ? analysis.of(summary)
                : analysis.of(Analysable.patients(evidence));
    }

    @Override
    public IntFunction<@Nullable Band> bands(TrialData data) {
        return StrategyRows.bands(this, data);
    }
}

package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;

/**
 * A strategy design with its test chosen for an endpoint. A stratified design is the case with everyone in a
 * randomized unguided arm.
 *
 * @param stratified whether the design was given as a stratified one
 */
record StrategySpecification(StrategyDesign settings, boolean stratified, Endpoint endpoint) {
    static StrategySpecification of(StrategyDesign design, Endpoint endpoint) {
        return new StrategySpecification(design, false, endpoint).resolved();
    }

    static StrategySpecification of(StratifiedDesign design, Endpoint endpoint) {
        StrategyDesign settings = StrategyDesign.defaults()
                .withPUnguided(1)
                .withPTreated(design.pTreated())
                .withTest(design.test())
                .withAlpha(design.alpha())
                .withTies(design.ties())
                .withRandomization(design.randomization())
                .withMonitoring(design.monitoring());
        return new StrategySpecification(settings, true, endpoint).resolved();
    }

    /** The default test of the interaction stays as it is, since the data have a part in which test it makes. */
    private StrategySpecification resolved() {
        if (settings.test() != TestMethod.AUTO) {
            return this;
        }
        return unidentified() != null
                ? with(settings.withTest(TestMethod.BETWEEN_STRATEGY))
                : em() ? with(settings.withTest(TestMethod.WALD)) : this;
    }

    StrategySpecification with(StrategyDesign other) {
        return new StrategySpecification(other, stratified, endpoint);
    }

    Design design() {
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

    /** The classical test that the design names, or on which its default rests. */
    TestMethod test() {
        return settings.test() != TestMethod.AUTO
                ? settings.test()
                : endpoint == Endpoint.SURVIVAL ? TestMethod.LIKELIHOOD_RATIO : TestMethod.SCORE;
    }

    DefaultTest byDefault() {
        Allocation allocation = allocation();
        return DefaultTest.of(
                !settings.test().namesATest(),
                level(),
                DefaultTest.looks(settings.monitoring()),
                test() == TestMethod.BETWEEN_STRATEGY
                        ? settings.pUnguided()
                        : allocation.chance(Band.POSITIVE, true, true) + allocation.chance(Band.POSITIVE, false, true));
    }

    /** Whether the marker is measured in the guided arm only. */
    boolean partial() {
        return settings.markerMeasured() == StrategyDesign.MarkerMeasured.GUIDED;
    }

    /** Whether patients are compared only within their marker group. */
    boolean byMarker() {
        return test() == TestMethod.BETWEEN_STRATEGY
                ? settings.randomization().by().contains(Randomization.MARKER)
                : !partial();
    }

    boolean em() {
        return settings.estimator() == StrategyDesign.Estimator.EM;
    }

    boolean randomized() {
        return settings.unguided() == StrategyDesign.Unguided.RANDOMIZED;
    }

    Allocation allocation() {
        Allocation.Screening screening =
                partial() ? Allocation.Screening.GUIDED_ARM : Allocation.Screening.MARKER_KNOWN;
        return switch (settings.unguided()) {
            case RANDOMIZED ->
                new Allocation(
                        settings.pUnguided(),
                        settings.pTreated(),
                        settings.pTreated(),
                        screening,
                        !stratified,
                        settings.randomization());
            case STANDARD ->
                new Allocation(settings.pUnguided(), 0, 0, screening, !stratified, settings.randomization());
            case REVERSE ->
                new Allocation(settings.pUnguided(), 0, 1, screening, !stratified, settings.randomization());
        };
    }

    /** Why the design cannot estimate the interaction; null if it can. */
    @Nullable
    String unidentified() {
        Allocation allocation = allocation();
        for (Band group : Band.KNOWN) {
            for (boolean treated : new boolean[] {true, false}) {
                if (allocation.chance(group, true, treated) + allocation.chance(group, false, treated) == 0) {
                    return "it has no "
                            + group.cells()
                                    .and(treated ? Cells.TREATED : Cells.CONTROL)
                                    .describe();
                }
            }
        }
        if (partial() && endpoint == Endpoint.SURVIVAL) {
            return "hazard ratios cannot be recovered from an arm whose marker is unknown";
        }
        return partial() && settings.pUnguided() == 1 ? "it has no guided arm in which to measure the marker" : null;
    }

    /** The prevalence that the tests use: the stated one, or else the share in the patients at hand. */
    double prevalence(ToDoubleFunction<Cells> patients) {
        Double known = settings.prevalence();
        return known != null ? known : patients.applyAsDouble(Cells.POSITIVE) / patients.applyAsDouble(Cells.KNOWN);
    }

    /** Refuses settings that do not go together. */
    void check() {
        if (!Factors.named(settings.randomization()).isEmpty()) {
            checkAdjustable("stratified");
        }
        String name = "`test` = \"" + Words.label(test()) + "\"";
        boolean between = test() == TestMethod.BETWEEN_STRATEGY;
        boolean interaction = List.of(TestMethod.SCORE, TestMethod.WALD, TestMethod.LIKELIHOOD_RATIO)
                .contains(test());
        Require.that(
                between || unidentified() == null,
                "test",
                "This design cannot identify the interaction or the groups' effects, as " + unidentified() + ". So "
                        + name + " cannot be used; \"between_strategy\" can.");
        Require.that(
                !between || settings.pUnguided() < 1,
                "p_unguided",
                "`p_unguided` is 1, which leaves no guided arm to compare.");
        Require.that(
                test() != TestMethod.WEIGHTED_LOGRANK || endpoint == Endpoint.SURVIVAL,
                "test",
                name + " needs a survival endpoint.");
        Require.that(!partial() || between || interaction, "test", name + " needs `marker_measured` = \"all\".");
        Require.that(
                !em() || (partial() && endpoint == Endpoint.BINARY && test() == TestMethod.WALD),
                "estimator",
                "`estimator` = \"em\" needs `marker_measured` = \"guided\", a binary endpoint and the Wald test.");
        Require.that(
                settings.marginalEffect() == null
                        || (between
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
                settings.firstStage() == 0 || (interaction && randomized() && endpoint == Endpoint.BINARY),
                "first_stage",
                "`first_stage` needs a binary endpoint, a randomized unguided arm and a test of the interaction.");
    }

    CriticalValue level() {
        return test() == TestMethod.QUALITATIVE
                ? CriticalValue.oneSided(settings.alpha())
                : CriticalValue.twoSided(settings.alpha());
    }

    StrategyTest method() {
        CriticalValue level = level();
        return switch (test()) {
            case BETWEEN_STRATEGY -> new BetweenStrategyTest(this, level);
            case WEIGHTED_LOGRANK -> new HanInteractionTest(this, level);
            case COMMON_EFFECT -> new CommonEffectTest(level, byDefault());
            case JOINT -> new JointTest(settings.alpha(), byDefault());
            case QUALITATIVE -> new QualitativeTest(level, byDefault());
            case PER_GROUP -> new PerGroupTest(level, byDefault());
            default -> new InteractionTest(this, level);
        };
    }

    /** The comparisons of two arms that the test rests on. */
    List<Arms> comparisons() {
        if (test() == TestMethod.BETWEEN_STRATEGY) {
            return List.of(new Arms(Cells.GUIDED, Cells.UNGUIDED));
        }
        List<Cells> pools = PartialContrasts.POOLS;
        return partial()
                ? List.of(new Arms(pools.get(0), pools.get(1)), new Arms(pools.get(2), pools.get(3)))
                : Arms.BY_MARKER;
    }

    /** Refuses the methods that have only a plain form. {@code how} follows "cannot be". */
    void checkAdjustable(String how) {
        Require.that(
                endpoint != Endpoint.BINARY || test() != TestMethod.LIKELIHOOD_RATIO,
                "test",
                "With a binary endpoint, `test` = \"likelihood_ratio\" cannot be " + how
                        + ". Use \"score\" or \"wald\".");
        Require.that(!em(), "estimator", "`estimator` = \"em\" cannot be " + how + ". Use \"closed_form\".");
    }
}

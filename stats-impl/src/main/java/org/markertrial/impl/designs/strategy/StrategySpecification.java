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
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.RadialWalk;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.TestStatistic;

/**
 * A strategy design with its test chosen for an endpoint. A stratified design is the case with everyone in a
 * randomized unguided arm.
 *
 * @param stratified whether the design was given as a stratified one
 */
record StrategySpecification(StrategyDesign settings, boolean stratified, Setting setting) {
    /** The default test of the interaction stays as it is, since the data have a part in which test it makes. */
    StrategySpecification resolved() {
        if (settings.test() != TestMethod.AUTO) {
            return this;
        }
        return unidentified() != null
                ? with(settings.withTest(TestMethod.BETWEEN_STRATEGY))
                : em() ? with(settings.withTest(TestMethod.WALD)) : this;
    }

    StrategySpecification with(StrategyDesign other) {
        return new StrategySpecification(other, stratified, setting);
    }

    Endpoint endpoint() {
        return setting.endpoint();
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
        return DefaultTest.of(!settings.test().namesATest(), level(), DefaultTest.looks(settings.monitoring()), first);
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

    Allocation allocation() {
        double positives = randomized() ? settings.pTreated() : 0;
        double negatives = settings.unguided() == StrategyDesign.Unguided.REVERSE ? 1 : positives;
        Allocation.Screening screening =
                partial() ? Allocation.Screening.GUIDED_ARM : Allocation.Screening.MARKER_KNOWN;
        return new Allocation(
                settings.pUnguided(), positives, negatives, screening, !stratified, settings.randomization());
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

    /** Refuses settings that do not go together. */
    void check() {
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

    CriticalValue level() {
        return test() == TestMethod.QUALITATIVE
                ? CriticalValue.oneSided(settings.alpha())
                : CriticalValue.twoSided(settings.alpha());
    }

    List<Hypothesis> hypotheses() {
        return switch (test()) {
            case PER_GROUP -> GroupTest.both(this, settings.monitoring());
            case BETWEEN_STRATEGY -> only(Claims.STRATEGY, new BetweenStrategyTest(this), level());
            case COMMON_EFFECT -> only(Claims.OVERALL, new CommonEffectTest(this), level());
            case JOINT ->
                only(
                        Claims.ANY,
                        new CombinedTest.Joint(GroupTest.both(this, null)),
                        new CriticalValue(RadialWalk.START.critical(settings.alpha()), 1));
            case QUALITATIVE ->
                only(Claims.QUALITATIVE, new CombinedTest.Qualitative(GroupTest.both(this, null)), level());
            case WEIGHTED_LOGRANK -> only(Claims.INTERACTION, new HanInteractionTest(this), level());
            default -> only(Claims.INTERACTION, new InteractionTest(this), level());
        };
    }

    private List<Hypothesis> only(String claim, TestStatistic test, CriticalValue level) {
        return List.of(Hypothesis.of(claim, Cells.ALL, test, level, settings.monitoring()));
    }

    /** The comparisons of two arms that the test rests on. */
    List<Arms> comparisons() {
        if (between()) {
            return List.of(BetweenStrategyTest.ARMS);
        }
        List<Cells> pools = PartialContrasts.POOLS;
        return partial()
                ? List.of(new Arms(pools.get(0), pools.get(1)), new Arms(pools.get(2), pools.get(3)))
                : Arms.BY_MARKER;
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
}

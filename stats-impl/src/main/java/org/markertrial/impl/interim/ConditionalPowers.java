package org.markertrial.impl.interim;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.impl.monitoring.Bar;
import org.markertrial.impl.monitoring.EffectScale;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.monitoring.Endings;
import org.markertrial.impl.monitoring.JointTrajectory;
import org.markertrial.impl.monitoring.Look;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.MonitoringWords;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.monitoring.Trajectory;
import org.markertrial.impl.monitoring.TwoGroupTest;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.Narrative;

/** The chance of each claim, given an interim look (docs/methods-interim.md, "Conditional power"). */
public final class ConditionalPowers {
    private final Interim interim;
    private final @Nullable ByMarker effect;
    private final StoppingRule rule;
    private final LookHistory history;
    private final Progress progress;
    private final List<LookHistory> future;

    private ConditionalPowers(StoppingRule rule, Monitoring monitoring, Interim interim, @Nullable ByMarker effect) {
        this.rule = rule;
        this.interim = interim;
        this.effect = effect;
        InterimLook next = interim.nextLook().overruled();
        List<Double> positive = next.earlier().positive();
        List<Double> negative = next.earlier().negative();
        int now = positive.size() - 1;
        history = new LookHistory(
                rule,
                monitoring,
                next.planned(),
                new SeriesByMarker(positive.subList(0, now), negative.subList(0, now)),
                new ByMarker(positive.get(now), negative.get(now)),
                false);
        progress = LookHistory.progress(rule, next);
        Require.that(!rule.over(progress), "analysis", "The trial has ended, so it has no conditional power.");
        history.open(progress).forEach(history::check);
        future = history.future(progress, interim.reachable());
    }

    public static ConditionalPower of(Preset preset, Interim interim, @Nullable ByMarker effect) {
        Monitoring monitoring = preset.design().monitoring();
        if (monitoring == null) {
            throw new InvalidInputException(
                    "monitoring", "The design has no `monitoring`, so it has no conditional power.");
        }
        Margin margin = Margin.of(preset.errorControl().margin(), interim.measure(), Margin.sign(interim.benefit()));
        ConditionalPowers powers = new ConditionalPowers(preset.stoppingRule(margin), monitoring, interim, effect);
        Endings endings = powers.endings(margin);
        Narrative narrative = preset.narrative();
        powers.explain(narrative);
        List<ConditionalPower.Row> rows = preset.integrableClaims(narrative).stream()
                .map(claim -> new ConditionalPower.Row(null, claim, endings.probability(claim)))
                .toList();
        return new ConditionalPower(preset.design(), narrative.account(), rows);
    }

    private Interim.Statistic statistic(Claim claim) {
        return interim.statistics().stream()
                .filter(statistic -> statistic.claim() == claim)
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "analysis",
                        "This look gave no finite `" + Words.label(claim)
                                + "` estimate, so there is no conditional power."));
    }

    /** The tests that can still be made. */
    private List<MonitoredTest> live() {
        return rule.tests().stream()
                .filter(test -> !progress.ended(test.claim()) && rule.allows(test.claim(), progress))
                .toList();
    }

    /** A group's share of the information that the test of all patients has now. */
    private double share(Claim group) {
        if (rule.tests().size() == 1 || live().stream().noneMatch(test -> test.claim() == Claim.OVERALL)) {
            return 0.5;
        }
        return Math.min(
                0.999,
                Math.pow(
                        estimateWeight(group)
                                * statistic(group).stdError()
                                / statistic(Claim.OVERALL).stdError(),
                        2));
    }

    /** A group's weight in the estimate of all patients: its share of them for a difference, and otherwise of the precision. */
    private double estimateWeight(Claim group) {
        Interim.Statistic all = statistic(Claim.OVERALL);
        return Measures.ratio(interim.measure()) || all.patients() == 0
                ? Math.pow(all.stdError() / statistic(group).stdError(), 2)
                : statistic(group).patients() / all.patients();
    }

    /** The same for the positives' effect in any test. */
    private double effectWeight(Claim test) {
        return test == Claim.OVERALL && rule.tests().size() > 1
                ? Math.min(0.999, estimateWeight(Claim.POSITIVE))
                : weight(test);
    }

    private double[] growth(boolean positive) {
        double now = Math.max(
                history.now().in(positive),
                Monitoring.LEAST_GAP * history.planned().in(positive));
        return future.stream()
                .mapToDouble(
                        look -> 1 + (look.now().in(positive) - history.now().in(positive)) / now)
                .toArray();
    }

    /** A test's share of what grows with the positives. */
    private double weight(Claim test) {
        return test == Claim.NEGATIVE ? 0 : test == Claim.POSITIVE ? 1 : share(Claim.POSITIVE);
    }

    private double[] growth(Claim test) {
        double[] positive = growth(true);
        double[] negative = growth(false);
        double weight = weight(test);
        return IntStream.range(0, positive.length)
                .mapToDouble(look -> weight * positive[look] + (1 - weight) * negative[look])
                .toArray();
    }

    /** The groups' effects, mixed by the information that a test has still to gain from each. */
    private double mixed(Claim test, double positive, double negative) {
        int last = future.size() - 1;
        double inPositives = effectWeight(test) * (growth(true)[last] - 1);
        double share = inPositives / (inPositives + (1 - effectWeight(test)) * (growth(false)[last] - 1));
        return share * positive + (1 - share) * negative;
    }

    /** The effect from now on, on the scale on which it is tested. */
    private double assumed(Claim test) {
        if (effect == null) {
            double seen = statistic(test).estimate();
            if (test != Claim.OVERALL || rule.tests().size() == 1) {
                return seen;
            }
            // The other patients may have no test of their own, so their estimate is what the positives' leaves.
            double positive = statistic(Claim.POSITIVE).estimate();
            double weight = effectWeight(test);
            return mixed(test, positive, (seen - weight * positive) / (1 - weight));
        }
        Require.that(
                effect.positive() == effect.negative()
                        || rule.tests().size() > 1
                        || rule.lead() instanceof TwoGroupTest
                        || test == Claim.POSITIVE,
                "effect",
                "This design tests one effect, so `effect` must be one number.");
        return mixed(test, tested(effect.positive()), tested(effect.negative()));
    }

    private double tested(double value) {
        if (Measures.ratio(interim.measure())) {
            Require.value(
                    value >= 1e-12 && value <= 1e12,
                    "effect",
                    value,
                    "a " + Measures.words(interim.measure()) + ", above 0");
            return Math.log(value);
        }
        Require.value(
                Math.abs(value)
                        <= (interim.measure() == Analysis.Measure.RISK_DIFFERENCE
                                ? (rule.lead().claim() == Claim.INTERACTION ? 2 : 1)
                                : 1e100),
                "effect",
                value,
                "a " + Measures.words(interim.measure()) + ", treated minus control");
        return value;
    }

    private EffectScale scale(Claim test, Margin margin, double growth) {
        Interim.Statistic now = statistic(test);
        return new EffectScale(
                new Margin(margin.measure(), margin.sign(), now.nullValue()),
                growth / (now.testStdError() * now.testStdError()));
    }

    /** The score test of a difference of rates divides by another standard error than the one that the estimate has. */
    private double spread(Claim test) {
        return interim.measure() == Analysis.Measure.RISK_DIFFERENCE
                ? statistic(test).stdError() / statistic(test).testStdError()
                : 1;
    }

    private Endings endings(Margin margin) {
        Map<Claim, Trajectory> trajectories = new EnumMap<>(Claim.class);
        List<Look> looks = future.stream()
                .map(look -> new Look(new EnumMap<>(Claim.class), look.last()))
                .toList();
        for (MonitoredTest test : live()) {
            Claim claim = test.claim();
            for (EffectTest part : test.parts()) {
                trajectories.put(
                        part.claim(),
                        Trajectory.conditional(
                                statistic(part.claim()).z(),
                                scale(part.claim(), margin, 1).z(assumed(part.claim())),
                                spread(part.claim()),
                                growth(part.claim())));
            }
            double[] growths = growth(claim);
            for (int k = 0; k < looks.size(); k++) {
                LookHistory look = future.get(k);
                double growth = growths[k];
                if (rule.monitors(claim)) {
                    looks.get(k)
                            .bars()
                            .put(
                                    claim,
                                    look.bar(test, look.boundary(test), progress)
                                            .inZ(() -> scale(claim, margin, growth)));
                } else if (look.last()) {
                    looks.get(k).bars().put(claim, Bar.last(statistic(claim).criticalValue()));
                }
            }
        }
        double[] positive = Arrays.stream(growth(true)).map(ratio -> ratio - 1).toArray();
        double[] negative = Arrays.stream(growth(false)).map(ratio -> ratio - 1).toArray();
        return new JointTrajectory(
                        trajectories,
                        positive,
                        negative,
                        JointTrajectory.weights(share(Claim.POSITIVE), positive, negative),
                        trajectories.size() == 3 ? share(Claim.NEGATIVE) / (1 - share(Claim.POSITIVE)) : 1)
                .endings(rule, progress, looks);
    }

    private void explain(Narrative narrative) {
        List<Claim> tests = live().stream()
                .flatMap(test -> test.parts().stream())
                .map(EffectTest::claim)
                .toList();
        List<String> effects = tests.stream()
                .map(test -> Words.number(Measures.ratio(interim.measure()) ? Math.exp(assumed(test)) : assumed(test))
                        + " for `" + Words.label(test) + "`")
                .toList();
        MonitoredTest pacing = history.pacing(progress);
        narrative.conclude("The rest of the trial is taken to have a " + Measures.words(interim.measure()) + " of "
                + Words.list(effects, "and") + (effect == null ? ", as seen so far." : "."));
        narrative.say("It goes on to " + (future.size() == 1 ? "a look" : "looks") + " at "
                + Words.list(
                        future.stream()
                                .map(look -> Words.percent(look.fraction(pacing)))
                                .toList(),
                        "and") + " of the planned information in " + MonitoringWords.patients(pacing.population())
                + (history.monitoring().stopsForInefficacy()
                        ? ", whatever this look advised, and follows their inefficacy boundaries."
                        : "."));
        if (interim.reachable() != null) {
            narrative.say(
                    "The trial's `n` patients are not expected to give the planned information, so its final analysis is taken to come at what they can give.");
        } else if (rule.tests().size() > 1) {
            narrative.say(
                    "Each marker group is taken to end at its planned information, or where it is if it has passed that.");
        }
        if (effect != null && effect.positive() != effect.negative() && tests.contains(Claim.OVERALL)) {
            narrative.say(
                    "The effect in all patients mixes the groups' by the information that each has still to gain.");
        }
        if (rule.lead().level().sides() == 2) {
            narrative.say("The test is two-sided, so the chance is of significance in either direction.");
        }
        if (interim.measure() != Analysis.Measure.DIFFERENCE
                && Measures.endpoint(interim.measure()) == Endpoint.BINARY) {
            narrative.say(
                    "The response rate over both arms together is taken to stay as it is. With rates near 0 or 1, this normal approximation can be several points out.");
        }

        tests.forEach(test -> narrative.show(
                Words.label(test) + ": z, standard error, assumed effect",
                statistic(test).z(),
                statistic(test).testStdError(),
                assumed(test)));
        LookHistory end = future.get(future.size() - 1);
        history.open(progress).forEach(test -> end.boundary(test).show(Words.label(test.claim()), narrative));
    }
}

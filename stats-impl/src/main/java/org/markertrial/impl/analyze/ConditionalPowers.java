package org.markertrial.impl.analyze;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Interim;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.rule.EffectScale;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.theory.LargeSampleTrial;
import org.markertrial.impl.rule.theory.Trajectory;
import org.markertrial.impl.text.LookFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** The chance of each claim, given an interim look (docs/methods-interim.md, "Conditional power"). */
public final class ConditionalPowers {
    private final Analysable plan;
    private final LookHistory history;
    private final Progress progress;
    /** The statistics that later looks can still read. */
    private final List<Hypothesis> live;

    private final Outlook outlook;

    private final FinalStage stage;
    private final boolean predictive;

    private ConditionalPowers(Analysable plan, Interim interim, ConditionalOptions options) {
        Map<String, Double> effects = options.effects();
        predictive = options.predictive();
        this.plan = plan;
        history = plan.handedOn(interim);
        progress = history.progress(history.now());
        Require.that(!history.over(progress), "analysis", "The trial has ended, so it has no conditional power.");
        List<Hypothesis> pending = Sets.members(plan.pending(progress, history.finished()))
                .mapToObj(plan.hypotheses()::get)
                .flatMap(test -> test.parts().stream())
                .toList();
        live = Stream.concat(
                        pending.stream(),
                        plan.statistics().stream()
                                .skip(plan.hypotheses().size())
                                .filter(other -> pending.stream()
                                        .anyMatch(test -> test.source().equals(other.source())
                                                && other.population().within(test.population()))))
                .toList();
        List<LookHistory.Future> planned = history.future(progress, interim.reachable());
        if (planned.isEmpty()) {
            throw Monitoring.unknownInformation();
        }
        List<LookHistory.Future> future =
                history.given().resized() == null ? planned : planned.subList(planned.size() - 1, planned.size());
        outlook = plan.byHypothesis()
                ? new HypothesisOutlook(history, future, interim, effects, live)
                : new GroupOutlook(history, future, interim, effects, live);
        stage = FinalStage.of(history, future, slowest(pending), options);
    }

    /** The test whose events are the size of what is left: of those that are made latest, the one that the design names, or else one of survival. */
    private Hypothesis slowest(List<Hypothesis> pending) {
        return pending.stream()
                .max(Comparator.<Hypothesis>comparingInt(test -> Sets.last(test.analyses()))
                        .thenComparing(test -> plan.timedBy().equals(Optional.of(test.id())))
                        .thenComparing(test -> plan.outcome(test).kind() == Endpoint.SURVIVAL))
                .orElse(plan.hypotheses().get(0));
    }

    public static ConditionalPower of(Analysable plan, Interim interim, ConditionalOptions options) {
        Require.that(
                plan.analyses() > 1, "monitoring", "The design has no `monitoring`, so it has no conditional power.");
        ConditionalPowers powers = new ConditionalPowers(plan, interim, options);
        StoppingBounds bounds = powers.bounds();
        OperatingCharacteristics chances = powers.trial()
                .run(
                        bounds,
                        powers.progress,
                        powers.history.past(bounds.information().last() + 1));
        Narrative narrative = plan.narrative();
        powers.explain(
                bounds, !interim.reachable().isEmpty() && interim.nextLook().resized() == null, narrative);
        List<ConditionalPower.Row> rows = plan.integrableClaims(narrative).stream()
                .map(claim -> new ConditionalPower.Row(null, claim, chances.of(claim)))
                .toList();
        return new ConditionalPower(plan.design(), narrative.account(), rows);
    }

    private EffectScale scale(Hypothesis test, double growth) {
        Interim.Statistic now = outlook.statistic(test.id());
        Setting.Outcome outcome = outlook.outcome(test);
        return new EffectScale(
                new NullHypothesis(outcome.measure(), outcome.sign(), now.nullValue()),
                growth / (now.testStdError() * now.testStdError()));
    }

    private StoppingBounds bounds() {
        return new StoppingBounds(plan, history.information(progress, outlook.future)).inZ(new StoppingBounds.Scales() {
            @Override
            public EffectScale effect(int hypothesis, int analysis) {
                Hypothesis test = plan.hypotheses().get(hypothesis);
                int look = analysis - history.now() - 1;
                double slope = outlook.slope(test)[look];
                return scale(test, slope * (slope / outlook.growth(test)[look]));
            }

            @Override
            public double critical(int hypothesis) {
                return outlook.statistic(plan.hypotheses().get(hypothesis).id()).criticalValue();
            }
        });
    }

    private LargeSampleTrial trial() {
        Map<String, Trajectory> statistics = new HashMap<>();
        Map<Hypothesis.Source, Map<Band, double[]>> variances = new LinkedHashMap<>(outlook.variances());
        for (Hypothesis test : live) {
            Interim.Statistic now = outlook.statistic(test.id());
            // The score test of a difference of rates divides by another standard error than the one that the estimate
            // has.
            double spread = outlook.outcome(test).measure() == Analysis.Measure.RISK_DIFFERENCE
                    ? now.stdError() / now.testStdError()
                    : 1;
            double mean = scale(test, 1).z(outlook.effect(test));
            double[] growth = outlook.growth(test);
            double[] slope = stage.applied(outlook.slope(test));
            Trajectory own = predictive
                    ? Trajectory.predictive(now.z(), mean, spread, growth, slope)
                    : Trajectory.conditional(now.z(), mean, spread, growth, slope);
            statistics.put(test.id(), own);
            if (predictive) {
                variances.put(
                        test.source(),
                        onClock(Objects.requireNonNull(outlook.variances().get(test.source())), growth, own.times()));
            }
        }
        return new LargeSampleTrial(history.now() + 1, statistics, variances);
    }

    /** The bands' variances, which correlate the looks, on the clock of a statistic of their comparison that has this growth. */
    private static Map<Band, double[]> onClock(Map<Band, double[]> gains, double[] growth, double[] times) {
        Map<Band, double[]> timed = new LinkedHashMap<>();
        gains.forEach((band, gained) -> timed.put(
                band,
                IntStream.range(0, gained.length)
                        .mapToDouble(look -> gained[look] * times[look] / (growth[look] - 1))
                        .toArray()));
        return timed;
    }

    private void explain(StoppingBounds bounds, boolean fallsShort, Narrative narrative) {
        List<LookFinding.AssumedEffects.Effect> effects = live.stream()
                .map(test -> new LookFinding.AssumedEffects.Effect(
                        test.id(), outlook.outcome(test).measure(), outlook.effect(test)))
                .toList();
        narrative.conclude(new LookFinding.AssumedEffects(effects, outlook.effects.isEmpty()));
        if (predictive) {
            narrative.qualify(Remark.PREDICTIVE_POWER);
        }
        stage.words().ifPresentOrElse(narrative::qualify, () -> outlook.explain(progress, narrative));
        if (fallsShort) {
            narrative.say(Remark.ENDS_AT_REACHABLE_INFORMATION);
        } else if (stage.words().isEmpty()
                && !plan.byHypothesis()
                && plan.hypotheses().size() > 1
                && plan.tracked().size() > 1) {
            narrative.say(Remark.GROUPS_END_AS_PLANNED);
        }
        if (plan.hypotheses().get(0).level().sides() == 2) {
            narrative.say(Remark.CHANCE_IN_EITHER_DIRECTION);
        }
        if (effects.stream()
                .map(LookFinding.AssumedEffects.Effect::measure)
                .anyMatch(measure ->
                        measure != Analysis.Measure.DIFFERENCE && Measures.endpoint(measure) == Endpoint.BINARY)) {
            narrative.say(Remark.POOLED_RATE_STAYS);
        }
        live.forEach(test -> narrative.show(
                test.id() + ": z, standard error, assumed effect",
                outlook.statistic(test.id()).z(),
                outlook.statistic(test.id()).testStdError(),
                outlook.effect(test)));
        IntStream.range(0, plan.hypotheses().size())
                .filter(place -> plan.hypotheses().get(place).monitored() && !progress.ended(place))
                .forEach(place ->
                        bounds.efficacy(place).show(plan.hypotheses().get(place).id(), narrative));
    }
}

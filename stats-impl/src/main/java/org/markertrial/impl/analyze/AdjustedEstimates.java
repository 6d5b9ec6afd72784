package org.markertrial.impl.analyze;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.TwoGroupTest;
import org.markertrial.impl.rule.Weighting;
import org.markertrial.impl.text.LookFinding;
import org.markertrial.impl.text.NamedValue;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/**
 * Repeated intervals at every look, and the stage-wise estimates of each test that has ended (docs/methods-interim.md).
 *
 * @param tail what the analysis's intervals leave on each side
 * @param asked whether that was asked for, and so is that of the repeated intervals too
 */
record AdjustedEstimates(RealLook look, LookHistory history, double tail, boolean asked) {
    /** The standard errors within which an analysis's own intervals can be computed. */
    private static final double FARTHEST = 8;

    /** Empty if these data give none. */
    static Optional<Estimate> estimate(EffectTest test, AnalysisData observed, double tail) {
        try {
            test.z(observed);
            return Optional.of(test.contrast(observed).estimate(tail));
        } catch (NotAnalysable tooFew) {
            return Optional.empty();
        }
    }

    private TrialPlan plan() {
        return look.plan();
    }

    List<Adjusted> rows() {
        List<Adjusted> rows = new ArrayList<>();
        for (int place = 0; place < plan().hypotheses().size(); place++) {
            Hypothesis own = plan().hypotheses().get(place);
            Optional<InterimLook.Decided> decided = history.given().decided().stream()
                    .filter(test -> test.claim().equals(own.id()))
                    .findFirst();
            AnalysisData data = look.data(own).orElse(null);
            if (own.monitored() && (look.before().ended(place) || decided.isPresent())) {
                earlier(own, decided).ifPresent(rows::add);
            } else if (data != null
                    && (look.bounds().information().look(place, history.now()).isPresent()
                            || look.weighting(own).isPresent())
                    && own.test() instanceof EffectTest test
                    && estimate(test, data, tail).isPresent()) {
                rows.add(row(place, test, data));
            }
        }
        explain(rows);
        return rows;
    }

    private Optional<Adjusted> earlier(Hypothesis test, Optional<InterimLook.Decided> decided) {
        Optional<Adjusted> kept = decided.map(InterimLook.Decided::adjusted);
        look.narrative().say(new LookFinding.EndedEarlier(plan().describe(test), kept.isPresent()));
        decided.filter(ended -> ended.reason() == InterimLook.Reason.INEFFICACY
                        && ended.look() > 0
                        && history.amount(test, history.reached())
                                > history.amount(
                                        test,
                                        history.given().earlier().results().stream()
                                                .filter(result -> Objects.equals(result.look(), ended.look())
                                                        && result.count() != null)
                                                .collect(Collectors.toMap(
                                                        GraphSummary.Result::hypothesis,
                                                        result -> Objects.requireNonNull(result.count())))))
                .ifPresent(ended -> look.narrative().say(new LookFinding.TakenAsStopped(ended.look())));
        return kept;
    }

    private Adjusted row(int place, EffectTest test, AnalysisData data) {
        Hypothesis own = plan().hypotheses().get(place);
        List<Information.Look> looks = own.monitored()
                ? look.bounds().information().looks(place)
                : List.of(new Information.Look(history.now(), 1, 1, -1));
        boolean ended = history.last()
                || history.over(look.after())
                || look.after().ended(place)
                || Sets.holds(history.finished(), place);
        // A test that has all its information, and is still waiting, keeps its level for when it is made.
        double repeated = !ended && looks.get(looks.size() - 1).fraction() >= 1
                ? Double.POSITIVE_INFINITY
                : !own.monitored()
                        ? Normal.critical(asked ? tail : own.alpha())
                        : (asked
                                        ? new Boundary(Boundary.Terms.of(own, tail, looks)
                                                .withoutTruncation())
                                        : look.boundary(own.id()))
                                .latest();
        boolean timed = plan().held(place, 0) > 0
                || history.given().decided().stream()
                        .noneMatch(other -> other.look() == 0 && other.reason() == InterimLook.Reason.EFFICACY);
        boolean exact = own.monitored()
                && plan().endsAlone(place)
                && !weighted(own)
                && timed
                && !(own.spending().stopsForInefficacy() && looks.size() > 1);
        double usual = test.z(data);
        double z = look.tested(own, usual);
        Optional<Weighting> weighting = look.weighting(own).filter(any -> Double.isFinite(z));
        // An effect moves a weighted statistic less far than the usual one.
        double stretch = weighting
                .map(stages -> Math.sqrt(look.reached(own) / stages.effective(look.reached(own))))
                .orElse(1.0);
        DoubleUnaryOperator below =
                shift -> limit(test, data, weighting.isEmpty() ? shift : usual - (z - shift) * stretch);
        double one = below.applyAsDouble(repeated);
        double other = below.applyAsDouble(-repeated);
        boolean unordered = ended && history.crossedEarlier(place);
        if (unordered) {
            look.narrative().say(new LookFinding.CrossedEarlier(own.id()));
        }
        if (!ended || unordered || !Double.isFinite(z + test.contrast(data).value())) {
            return new Adjusted(own.id(), null, null, null, null, Math.min(one, other), Math.max(one, other), exact);
        }
        StagewiseOrdering ordering = ordering(
                place,
                looks,
                z,
                weighting
                        .map(stages -> Math.sqrt(stages.unchanged() / stages.effective(look.reached(own))))
                        .orElse(1.0));
        double worst = below.applyAsDouble(ordering.shift(tail));
        double best = below.applyAsDouble(ordering.shift(1 - tail));
        return new Adjusted(
                own.id(),
                below.applyAsDouble(ordering.shift(0.5)),
                Math.min(worst, best),
                Math.max(worst, best),
                ordering.pValue(),
                Math.min(one, other),
                Math.max(one, other),
                exact);
    }

    /** Whether it is a weighted test that has had interim looks. */
    private boolean weighted(Hypothesis own) {
        return plan().outcome(own).measure() == Analysis.Measure.WEIGHTED_HAZARD_RATIO
                && Sets.members(own.analyses()).anyMatch(analysis -> analysis < history.now());
    }

    /** Each earlier look has the boundary of the level that the test then held. With none, it could not have stopped there. */
    private StagewiseOrdering ordering(int place, List<Information.Look> looks, double z, double earlierMean) {
        List<Double> fractions = new ArrayList<>();
        List<Double> boundaries = new ArrayList<>();
        for (Information.Look earlier : looks.subList(0, looks.size() - 1)) {
            double held =
                    plan().held(place, history.progress(earlier.analysis()).rejections());
            if (held > 0) {
                fractions.add(earlier.time());
                boundaries.add(look.bounds().efficacy(place, held).at(earlier.analysis()));
            }
        }
        fractions.add(looks.get(looks.size() - 1).time());
        return new StagewiseOrdering(
                fractions, boundaries, plan().hypotheses().get(place).level().sides(), z, earlierMean);
    }

    /** The effect that is worse than the estimate by so many standard errors: an end of the analysis's own kind of interval. */
    private static double limit(EffectTest test, AnalysisData observed, double shift) {
        Contrast contrast = test.contrast(observed);
        NullHypothesis margin = test.margin(observed::patients);
        double down = margin.favourable() * shift;
        if (Math.abs(down) < 1e-9) {
            return Measures.scaled(margin.measure(), contrast.value());
        }
        Estimate interval = contrast.estimate(Normal.above(Math.min(FARTHEST, Math.abs(down))));
        double end = down > 0 ? interval.low() : interval.high();
        double stretched = Math.abs(down) <= FARTHEST || Double.isInfinite(end)
                ? end
                : contrast.value() + (end - contrast.value()) * Math.abs(down) / FARTHEST;
        return Measures.ofShares(margin.measure()) && Math.abs(down) > FARTHEST
                ? Math.max(-test.widest(), Math.min(test.widest(), stretched))
                : Measures.scaled(margin.measure(), stretched);
    }

    private void explain(List<Adjusted> rows) {
        Narrative narrative = look.narrative();
        if (plan().hypotheses().get(0).test() instanceof TwoGroupTest) {
            narrative.say(Remark.GROUP_ESTIMATES_UNADJUSTED);
        }
        if (rows.isEmpty()) {
            return;
        }
        narrative.say(new LookFinding.RepeatedIntervals(
                asked,
                rows.stream()
                        .map(row -> new NamedValue(
                                row.claim(),
                                1
                                        - 2
                                                * plan().hypotheses()
                                                        .get(plan().place(row.claim()))
                                                        .alpha()))
                        .toList()));
        if (plan().setting().outcomes().stream()
                .anyMatch(outcome -> outcome.kind() == Endpoint.BINARY && Measures.ratio(outcome.measure()))) {
            narrative.say(Remark.RATIO_INTERVALS_ARE_WALD);
        }
        boolean inefficacy = plan().hypotheses().stream()
                .anyMatch(each -> each.monitored() && each.spending().stopsForInefficacy());
        Predicate<Adjusted> weighted = row -> weighted(plan().hypotheses().get(plan().place(row.claim())));
        if (rows.stream().filter(weighted).anyMatch(row -> row.estimate() != null)) {
            narrative.say(Remark.WEIGHTED_ESTIMATES_APPROXIMATE);
        }
        for (boolean exact : new boolean[] {true, false}) {
            List<String> claims = rows.stream()
                    .filter(row -> row.estimate() != null && row.exact() == exact && !weighted.test(row))
                    .map(Adjusted::claim)
                    .toList();
            if (!claims.isEmpty()) {
                narrative.say(new LookFinding.StagewiseAccuracy(claims, exact, inefficacy));
            }
        }
    }
}

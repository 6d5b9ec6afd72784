package org.markertrial.impl.interim;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.monitoring.Boundary;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.MonitoringWords;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.monitoring.TwoGroupTest;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.NotAnalysable;

/** Repeated intervals at every look, and the stage-wise estimates of each test that has ended (docs/methods-interim.md). */
record AdjustedEstimates(LookHistory history, InterimLook given, AnalysisData observed, Report report) {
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

    /**
     * @param boundaries those of the tests that had not ended before this look
     * @param asked whether {@code tail} was asked for, and so is that of the repeated intervals too
     */
    List<Adjusted> rows(Map<Claim, Boundary> boundaries, Progress after, double tail, boolean asked) {
        StoppingRule rule = history.rule();
        List<Adjusted> rows = new ArrayList<>();
        for (MonitoredTest monitored : rule.monitored()) {
            Boundary boundary = boundaries.get(monitored.claim());
            if (boundary == null) {
                earlier(monitored).ifPresent(rows::add);
            } else if (monitored instanceof EffectTest test
                    && estimate(test, observed, tail).isPresent()) {
                boolean ended = history.last() || rule.over(after) || after.ended(test.claim());
                // A test that has all its information, and is still waiting, keeps its level for when it is made.
                double repeated = !ended && history.fraction(test) >= 1
                        ? Double.POSITIVE_INFINITY
                        : (asked ? history.boundary(test, history.monitoring().withTruncate(null), tail) : boundary)
                                .latest();
                rows.add(row(test, boundary, repeated, ended, tail));
            }
        }
        explain(rows, after, asked);
        return rows;
    }

    private Optional<InterimLook.Decided> decided(Claim test) {
        return given.decided().stream()
                .filter(decided -> decided.claim() == test)
                .findFirst();
    }

    private Optional<Adjusted> earlier(MonitoredTest test) {
        Optional<Adjusted> kept = decided(test.claim()).map(InterimLook.Decided::adjusted);
        report.narrative()
                .say("Since " + MonitoringWords.test(test) + " ended at an earlier look, its adjusted estimates are "
                        + (kept.isPresent() ? "those of that look." : "in that look's result."));
        decided(test.claim())
                .filter(decided -> decided.reason() == InterimLook.Reason.INEFFICACY
                        && history.amount(test, history.now())
                                > history.earlier(test).get(decided.look() - 1))
                .ifPresent(decided -> report.narrative()
                        .say("It is taken to have stopped for inefficacy at look " + decided.look()
                                + ", although its information has grown since. If it went on, analyse look "
                                + (decided.look() + 1) + " with `overruled`."));
        return kept;
    }

    private Adjusted row(EffectTest test, Boundary boundary, double repeated, boolean ended, double tail) {
        boolean timed = !history.rule().waits(test.claim())
                || !given.positiveCrossed()
                || decided(Claim.POSITIVE).isPresent();
        boolean exact = history.rule().endsAlone(test.claim())
                && timed
                && !(history.monitoring().stopsForInefficacy() && boundary.looks() > 1);
        double one = limit(test, repeated);
        double other = limit(test, -repeated);
        double z = test.z(observed);
        if (!ended || !Double.isFinite(z + test.contrast(observed).value())) {
            return new Adjusted(
                    test.claim(), null, null, null, null, Math.min(one, other), Math.max(one, other), exact);
        }
        StagewiseOrdering ordering = ordering(test, boundary, z);
        double worst = limit(test, ordering.shift(tail));
        double best = limit(test, ordering.shift(1 - tail));
        return new Adjusted(
                test.claim(),
                limit(test, ordering.shift(0.5)),
                Math.min(worst, best),
                Math.max(worst, best),
                ordering.pValue(),
                Math.min(one, other),
                Math.max(one, other),
                exact);
    }

    /** A test that waits for the positives' could not have stopped before they crossed. */
    private StagewiseOrdering ordering(EffectTest test, Boundary boundary, double z) {
        double from = history.rule().waits(test.claim()) ? firstMade(test) : 0;
        List<Integer> earlier = IntStream.range(0, boundary.looks() - 1)
                .filter(look -> boundary.fraction(look) >= from)
                .boxed()
                .toList();
        return new StagewiseOrdering(
                Stream.concat(earlier.stream(), Stream.of(boundary.looks() - 1))
                        .map(boundary::fraction)
                        .toList(),
                earlier.stream().map(boundary::critical).toList(),
                test.level().sides(),
                z);
    }

    /** The test's information fraction when the positives crossed: at the look before, if only a flag says that they did. */
    private double firstMade(EffectTest test) {
        List<Double> earlier = history.earlier(test);
        int look = decided(Claim.POSITIVE)
                .map(InterimLook.Decided::look)
                .orElse(given.positiveCrossed() ? earlier.size() : 0);
        return look == 0 ? Double.POSITIVE_INFINITY : earlier.get(look - 1) / history.amount(test, history.planned());
    }

    /** The effect that is worse than the estimate by so many standard errors: an end of the analysis's own kind of interval. */
    private double limit(EffectTest test, double shift) {
        Contrast contrast = test.contrast(observed);
        double down = test.margin(observed::patients).favourable() * shift;
        if (Math.abs(down) < 1e-9) {
            return report.scaled(contrast.value());
        }
        Estimate interval = contrast.estimate(Normal.above(Math.min(FARTHEST, Math.abs(down))));
        double end = down > 0 ? interval.low() : interval.high();
        double stretched = Math.abs(down) <= FARTHEST || Double.isInfinite(end)
                ? end
                : contrast.value() + (end - contrast.value()) * Math.abs(down) / FARTHEST;
        return report.scaled(
                report.measure() == Analysis.Measure.RISK_DIFFERENCE && Math.abs(down) > FARTHEST
                        ? bounded(test, stretched)
                        : stretched);
    }

    /** A difference of rates is at most 1, and a difference of two of them at most 2. */
    private static double bounded(EffectTest test, double value) {
        double most = test.claim() == Claim.INTERACTION ? 2 : 1;
        return Math.max(-most, Math.min(most, value));
    }

    private void explain(List<Adjusted> rows, Progress after, boolean asked) {
        Narrative narrative = report.narrative();
        if (history.rule().lead() instanceof TwoGroupTest) {
            narrative.say(
                    "The groups' estimates do not allow for the interim looks, as neither has a boundary of its own.");
        }
        if (rows.isEmpty()) {
            return;
        }
        narrative.say(
                "Only the `adjusted` estimates allow for the interim looks. A repeated interval holds at all looks together, at "
                        + (asked
                                ? "`conf_level`."
                                : "its test's own level: "
                                        + Words.list(
                                                rows.stream()
                                                        .map(row -> Words.percent(1
                                                                        - 2
                                                                                * history.rule()
                                                                                        .test(row.claim())
                                                                                        .alpha())
                                                                + (rows.size() > 1
                                                                        ? " for `" + Words.label(row.claim()) + "`"
                                                                        : ""))
                                                        .toList(),
                                                "and")
                                        + "."));
        if (report.measure() == Analysis.Measure.RISK_RATIO || report.measure() == Analysis.Measure.ODDS_RATIO) {
            narrative.say(
                    "A ratio's intervals are Wald's, and with few responders can include no effect although the score test has crossed its boundary.");
        }
        for (boolean exact : new boolean[] {true, false}) {
            List<String> claims = rows.stream()
                    .filter(row -> row.estimate() != null && row.exact() == exact)
                    .map(row -> "`" + Words.label(row.claim()) + "`")
                    .toList();
            if (!claims.isEmpty()) {
                narrative.say(
                        "For " + Words.list(claims, "and")
                                + ", the median-unbiased estimate, stage-wise interval and adjusted p-value are "
                                + (exact
                                        ? "exact in large samples."
                                        : history.monitoring().stopsForInefficacy()
                                                ? "approximate: they allow for the test's own efficacy boundaries alone. If inefficacy boundaries are followed, the interval's better end is a little short."
                                                : "approximate, since another test had a part in when the looks stopped or began."));
            }
        }
        if (history.last()
                && history.rule().monitored().size() < history.rule().tests().size()) {
            narrative.say(
                    after.ended(Claim.OVERALL)
                            ? "The test of all patients is made only at the end, so it has no adjusted estimate. Its own does not allow for the trials that stop before then."
                            : after.crossed(Claim.POSITIVE)
                                    ? "The estimate in all patients is not adjusted."
                                    : "The test of all patients is not made, since the negatives were stopped at an earlier look.");
        }
    }
}

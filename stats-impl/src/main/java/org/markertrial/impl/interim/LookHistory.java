package org.markertrial.impl.interim;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.Bar;
import org.markertrial.impl.monitoring.BetaSpending;
import org.markertrial.impl.monitoring.Boundary;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.pipeline.Progress;

/**
 * The information of a real trial at each of its looks so far, and the boundaries that follow (docs/methods-interim.md, "Boundaries").
 *
 * @param last whether the present look is the final analysis
 */
record LookHistory(
        StoppingRule rule,
        Monitoring monitoring,
        ByMarker planned,
        SeriesByMarker earlier,
        ByMarker now,
        boolean last) {
    /** Whether a rule's one test is of all patients, so that both groups' places hold their total. */
    static boolean together(StoppingRule rule) {
        return rule.tests().size() == 1 && rule.lead().population().equals(Cells.ALL);
    }

    /** Takes any earlier looks that are not given from the plan. */
    static LookHistory of(StoppingRule rule, Monitoring monitoring, InterimLook look, ByMarker now, Progress before) {
        LookHistory given = new LookHistory(rule, monitoring, look.planned(), look.earlier(), now, false);
        List<MonitoredTest> open = given.open(before);
        boolean last = look.last()
                || (rule.independent() ? open : List.of(given.pacing(before)))
                        .stream().allMatch(test -> given.fraction(test) >= 1);
        return new LookHistory(
                rule, monitoring, look.planned(), assumesPlan(look) ? given.assumed(last) : look.earlier(), now, last);
    }

    static boolean assumesPlan(InterimLook look) {
        return !look.first()
                && look.earlier().positive().isEmpty()
                && look.earlier().negative().isEmpty();
    }

    /** Negatives without a test of their own had their looks when the positives did. */
    private SeriesByMarker assumed(boolean ends) {
        boolean ownTest = rule.tests().stream().anyMatch(test -> test.claim() == Claim.NEGATIVE);
        List<Double> positive = plannedBefore(now.positive() / planned.positive(), ends);
        List<Double> negative = ownTest ? plannedBefore(now.negative() / planned.negative(), ends) : positive;
        return new SeriesByMarker(
                positive.stream().map(look -> look * planned.positive()).toList(),
                negative.stream()
                        .map(look -> Math.min(now.negative(), look * planned.negative()))
                        .toList());
    }

    /** The planned looks that come before one at this fraction. An interim look stands for the planned one nearest it. */
    private List<Double> plannedBefore(double fraction, boolean ends) {
        double own = ends || fraction >= 1 ? 1 : monitoring.looks().get(nearestInterim(fraction));
        return monitoring.looks().stream()
                .filter(look -> look < Math.min(own, fraction))
                .toList();
    }

    /** The planned looks that a test still has to come, if this one stands for the planned one nearest it. */
    List<Double> plannedAfter(MonitoredTest test) {
        double fraction = Math.max(Monitoring.LEAST_GAP, fraction(test));
        return last
                ? List.of()
                : monitoring.looks().stream()
                        .skip(nearestInterim(fraction) + 1L)
                        .filter(look -> look - fraction > Monitoring.LEAST_GAP)
                        .toList();
    }

    /** The planned interim look that is nearest in information, counted from 0. */
    private int nearestInterim(double fraction) {
        return IntStream.range(0, monitoring.looks().size() - 1)
                .boxed()
                .min(Comparator.comparingDouble(k -> Math.abs(monitoring.looks().get(k) - fraction)))
                .orElseThrow();
    }

    /** The same, counted from 1. */
    int planLook(double fraction) {
        return nearestInterim(fraction) + 1;
    }

    /** The monitored tests that have not ended. */
    List<MonitoredTest> open(Progress progress) {
        return rule.monitored().stream()
                .filter(test -> !progress.ended(test.claim()))
                .toList();
    }

    /** The test whose information times the looks. */
    MonitoredTest pacing(Progress progress) {
        List<MonitoredTest> monitored = rule.monitored();
        return open(progress).stream().findFirst().orElse(monitored.get(monitored.size() - 1));
    }

    /** A test's part of the groups' information. */
    double amount(MonitoredTest test, ByMarker groups) {
        return test.claim() == Claim.NEGATIVE
                ? groups.negative()
                : test.claim() == Claim.POSITIVE || together(rule)
                        ? groups.positive()
                        : groups.positive() + groups.negative();
    }

    /** The open tests whose planned information is more than the groups can reach. */
    List<MonitoredTest> lacking(Progress progress, ByMarker reachable) {
        return open(progress).stream()
                .filter(test -> amount(test, reachable) < (1 - Monitoring.LEAST_GAP) * amount(test, planned))
                .toList();
    }

    double fraction(MonitoredTest test) {
        return amount(test, now) / amount(test, planned);
    }

    /** A test's information at each earlier look. */
    List<Double> earlier(MonitoredTest test) {
        if (test.claim() != Claim.OVERALL || together(rule)) {
            return test.claim() == Claim.NEGATIVE ? earlier.negative() : earlier.positive();
        }
        Require.that(
                earlier.positive().size() == earlier.negative().size(),
                "earlier",
                "`earlier` must give both groups' information at each look, since all patients are tested together.");
        return IntStream.range(0, earlier.positive().size())
                .mapToObj(look ->
                        earlier.positive().get(look) + earlier.negative().get(look))
                .toList();
    }

    /** Refuses information that no trial could have had. */
    void check(MonitoredTest test) {
        List<Double> before = earlier(test);
        double latest = before.isEmpty() ? 0 : before.get(before.size() - 1);
        double reached = amount(test, now);
        double whole = amount(test, planned);
        Require.that(
                reached >= latest,
                "earlier",
                "The looks are out of order: the information now, " + Words.number(reached)
                        + ", is below that of the look before.");
        Require.value(
                rule.waits(test.claim()) || latest < whole,
                "earlier",
                latest,
                "below `planned` (" + Words.exact(whole) + ")");
        Require.value(
                reached <= 10 * whole,
                "planned",
                whole,
                "at least a tenth of the information reached, " + Words.number(reached));
    }

    /** A test's boundary up to now, at a level on each side. */
    Boundary boundary(MonitoredTest test, Monitoring plan, double alpha) {
        // A look that adds no information is the same look. A test that had passed its plan while it waited for another
        // was not made then.
        List<Double> before = earlier(test);
        List<Double> looks = new ArrayList<>(List.of(Math.max(Monitoring.LEAST_GAP, fraction(test))));
        for (int k = before.size() - 1; k >= 0; k--) {
            double fraction = before.get(k) / amount(test, planned);
            if (fraction < 1 && Math.min(fraction, looks.get(0) - fraction) > 0.999 * Monitoring.LEAST_GAP) {
                looks.add(0, fraction);
            }
        }
        return new Boundary(plan, test, alpha, looks, last || fraction(test) >= 1);
    }

    Boundary boundary(MonitoredTest test) {
        return boundary(test, monitoring, test.alpha());
    }

    /** A fixed inefficacy boundary is that of the planned look which is nearest in information. */
    Bar bar(MonitoredTest test, Boundary efficacy, Progress before) {
        if (last) {
            return Bar.last(efficacy.latest());
        }
        Bar bar = interimBar(
                test, efficacy.latest(), fraction(pacing(before)), spentBounds(test, efficacy)[efficacy.looks() - 1]);
        return new Bar(bar.efficacy(), bar.inefficacy(), bar.scale(), fraction(test) >= 1);
    }

    /** The inefficacy boundary by beta spending at each of these looks; minus infinity if the plan has none. */
    double[] spentBounds(MonitoredTest test, Boundary efficacy) {
        return monitoring.inefficacySpending() == null
                ? DoubleStream.generate(() -> Double.NEGATIVE_INFINITY)
                        .limit(efficacy.looks())
                        .toArray()
                : BetaSpending.meeting(
                                monitoring, new Boundary(monitoring, test, test.alpha(), monitoring.looks(), true))
                        .bounds(efficacy);
    }

    /** That of an interim look at a fraction of the information. */
    Bar interimBar(MonitoredTest test, double efficacy, double fraction, double spent) {
        Bar bar = Bar.interim(monitoring, test.claim(), efficacy, nearestInterim(fraction), spent);
        return new Bar(
                efficacy,
                bar.scale() == Monitoring.Scale.Z ? Math.min(bar.inefficacy(), efficacy) : bar.inefficacy(),
                bar.scale(),
                false);
    }

    /** Each group's information at every look, this one included. The two lists are equally long. */
    SeriesByMarker throughNow() {
        int looks = Math.max(earlier.positive().size(), earlier.negative().size());
        return new SeriesByMarker(
                extended(earlier.positive(), looks, now.positive()),
                extended(earlier.negative(), looks, now.negative()));
    }

    private static List<Double> extended(List<Double> before, int looks, double reached) {
        List<Double> all = new ArrayList<>(Collections.nCopies(looks - before.size(), 0.0));
        all.addAll(before);
        all.add(all.isEmpty() ? reached : Math.max(reached, all.get(all.size() - 1)));
        return all;
    }

    /**
     * The trial at each of the planned looks that are still to come.
     *
     * @param reachable the information at its final analysis; null if every group reaches its plan
     */
    List<LookHistory> future(Progress progress, @Nullable ByMarker reachable) {
        ByMarker end = Objects.requireNonNullElse(reachable, planned);
        MonitoredTest pacing = pacing(progress);
        double from = fraction(pacing);
        double until = Math.min(1, amount(pacing, end) / amount(pacing, planned));
        List<Double> plan = monitoring.looks();
        List<LookHistory> future = new ArrayList<>();
        LookHistory latest = this;
        for (int k = 0; k < plan.size(); k++) {
            double look = plan.get(k);
            // A look that comes a little early stands for the planned one.
            boolean due = look - from > Math.max(Monitoring.LEAST_GAP, (look - (k == 0 ? 0 : plan.get(k - 1))) / 3);
            if (look == 1 || (due && until - look > 0.999 * Monitoring.LEAST_GAP)) {
                double way = look == 1 ? 1 : (look - from) / (until - from);
                ByMarker reached = new ByMarker(grown(true, end, way), grown(false, end, way));
                latest = new LookHistory(rule, monitoring, planned, latest.throughNow(), reached, look == 1);
                future.add(latest);
            }
        }
        return future;
    }

    /** A group that has reached its end adds next to nothing. */
    private double grown(boolean positive, ByMarker end, double way) {
        return now.in(positive)
                + way * Math.max(end.in(positive) - now.in(positive), Monitoring.LEAST_GAP * planned.in(positive));
    }

    /** Whether neither group has more information than at the look before. */
    boolean repeats() {
        return !earlier.positive().isEmpty()
                && !earlier.negative().isEmpty()
                && now.equals(new ByMarker(earlier.at(true, Limits.LOOKS), earlier.at(false, Limits.LOOKS)));
    }

    /** What earlier looks decided. */
    static Progress progress(StoppingRule rule, InterimLook look) {
        Progress progress = Progress.START;
        // The flags are about marker groups, and a design that tests none has always passed them over.
        if (look.positiveCrossed() && !together(rule)) {
            progress = progress.crossing(Claim.POSITIVE);
        }
        if (look.negativeStopped() && rule.monitored().size() > 1) {
            progress = progress.stopping(rule.monitored().get(1).claim());
        }
        for (InterimLook.Decided test : look.decided()) {
            Require.that(
                    rule.monitored().stream().anyMatch(own -> own.claim() == test.claim()),
                    "decided",
                    "`decided` names `" + Words.label(test.claim())
                            + "`, which this design does not test at its looks.");
            progress = test.reason() == InterimLook.Reason.EFFICACY
                    ? progress.crossing(test.claim())
                    : progress.stopping(test.claim());
        }
        return progress;
    }
}

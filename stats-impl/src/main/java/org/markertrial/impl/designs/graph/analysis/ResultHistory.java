package org.markertrial.impl.designs.graph.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Resized;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Variances;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Schedule;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Weighting;

/** The looks that each hypothesis has had in a real trial, and how much of its level was due at each (docs/methods-graph.md, "A real trial"). */
final class ResultHistory {
    private final GraphEvidence evidence;
    private final Family family;
    private final int now;
    private final Information information;

    private final List<List<Information.Counted>> looks;

    /** {@code now} is the analysis that is being made, counted from 0. */
    ResultHistory(GraphEvidence evidence, int now) {
        this.evidence = evidence;
        this.now = now;
        family = evidence.family();
        Require.that(
                now < family.analyses(),
                "analysis",
                "This is analysis " + (now + 1) + ", but the design has only " + family.analyses() + ".");
        Require.that(
                Sets.last(evidence.reported()) <= now,
                "analysis",
                "This is analysis " + (now + 1) + ", but there are results of analysis "
                        + (Sets.last(evidence.reported()) + 1) + ".");
        looks = family.hypotheses().mapToObj(this::looks).toList();
        information = new Variances(family.plan(), evidence.look())
                .applied(new Information.Accrued(
                        family.plan(), looks, asWeighted(new SharedInformation(evidence, looks))));
    }

    /** The weights of a hypothesis's test at an analysis. Only the final one, after a rule for the size, has any. */
    Optional<Weighting> weighting(int hypothesis, int analysis) {
        return analysis == family.analyses() - 1
                ? Weighting.of(evidence.look(), family.name(hypothesis))
                : Optional.empty();
    }

    /** Weighted statistics are correlated as if all that they rest on had grown alike. */
    private Information.Overlap asWeighted(Information.Overlap seen) {
        return (first, second, analysis) -> weighting(first, analysis)
                .map(own -> seen.shared(first, second, analysis - 1) / own.share())
                .orElseGet(() -> seen.shared(first, second, analysis));
    }

    /** A band's own statistic at an analysis, weighted as the hypotheses' are. */
    Optional<Double> band(int comparison, String band, int analysis) {
        Resized resized = evidence.look().resized();
        return evidence.band(comparison, band, analysis)
                .map(own -> evidence.band(comparison, band, analysis - 1)
                        .filter(before -> resized != null
                                && resized.share() > 0
                                && analysis == family.analyses() - 1
                                && before.information() > 0)
                        .map(before -> new Weighting(
                                        Objects.requireNonNull(resized).share(),
                                        GraphEvidence.z(before.pValue()),
                                        before.information())
                                .statistic(GraphEvidence.z(own.pValue()), own.information()))
                        .orElse(GraphEvidence.z(own.pValue())));
    }

    /** Whether any endpoint is a time to an event, or may be. */
    boolean timed() {
        return family.setting().outcomes().stream().anyMatch(outcome -> outcome.kind() == Endpoint.SURVIVAL);
    }

    /** The share of its final information that a hypothesis has at an analysis, where the design fixes that whatever the scenario; otherwise NaN. */
    double fixedFraction(int hypothesis, int analysis) {
        if (family.plan().atCuts() || (timed() && !family.timesAnalysis(hypothesis, analysis))) {
            return Double.NaN;
        }
        if (timed() && family.design().monitoring() == null) {
            return family.plan().hypotheses().get(hypothesis).fraction(analysis);
        }
        double[] shares = Schedule.shares(family.plan(), family.all(), each -> 0.5);
        return shares[analysis] / shares[Sets.last(family.planned(hypothesis))];
    }

    /** The set of the hypotheses that have stopped for inefficacy by an analysis before this one. */
    int stoppedBy(int analysis) {
        return Sets.of(evidence.look().decided().stream()
                .filter(test -> test.reason() == InterimLook.Reason.INEFFICACY && test.look() - 1 <= analysis)
                .mapToInt(test -> evidence.place("decided", test.claim())));
    }

    /** The analyses so far at which a hypothesis is tested. A trial that ends early tests all that were still to be. */
    static int due(GraphEvidence evidence, int hypothesis, int now) {
        int planned = evidence.family().planned(hypothesis);
        return (planned & Sets.all(now + 1)) | (evidence.look().last() && Sets.last(planned) > now ? 1 << now : 0);
    }

    private String quoted(int hypothesis) {
        return "\"" + family.name(hypothesis) + "\"";
    }

    private int analyses(int hypothesis) {
        int due = due(evidence, hypothesis, now);
        int unplanned = evidence.reported(hypothesis) & ~due;
        Require.that(
                unplanned == 0,
                "look",
                quoted(hypothesis) + " has a result at look " + (Sets.last(unplanned) + 1)
                        + ", but is planned to be tested at "
                        + Words.list(
                                Sets.members(family.planned(hypothesis))
                                        .mapToObj(analysis -> "look " + (analysis + 1))
                                        .toList(),
                                "and")
                        + ". Give it a `monitoring` or an `at` that has every look which it had.");
        return due;
    }

    private List<Information.Counted> looks(int hypothesis) {
        int[] analyses = Sets.members(analyses(hypothesis)).toArray();
        Hypothesis own = family.plan().hypotheses().get(hypothesis);
        double[] shares = Arrays.stream(analyses)
                .mapToDouble(analysis -> share(hypothesis, analysis))
                .toArray();
        double[] counts = Gaps.filled(
                Arrays.stream(analyses)
                        .mapToDouble(analysis -> evidence.events(hypothesis, analysis))
                        .toArray(),
                shares);
        Double planned = evidence.planned().get(family.name(hypothesis));
        List<Information.Counted> looks = new ArrayList<>();
        for (int place = 0; place < analyses.length; place++) {
            int analysis = analyses[place];
            Optional<GraphSummary.Result> result = evidence.of(hypothesis, analysis);
            if (!looks.isEmpty() && looks.get(looks.size() - 1).spendingTime() >= 1) {
                Require.that(
                        result.isEmpty(),
                        "look",
                        quoted(hypothesis) + " has a result at look " + (analysis + 1)
                                + ", but had spent all of its level before it.");
                continue;
            }
            Require.that(
                    planned == null || !Double.isNaN(counts[place]) || result.isEmpty(),
                    "events",
                    quoted(hypothesis) + " has `planned` events, so its results need their `events`.");
            Require.that(
                    counts[place] != 0
                            || result.map(GraphSummary.Result::pValue).isEmpty(),
                    "events",
                    quoted(hypothesis) + " has a p-value at look " + (analysis + 1) + ", but no `events`.");
            boolean ends = evidence.look().last() && analysis == now;
            double due = ends || own.spendingTime(analysis, shares[place]) >= 1
                    ? 1
                    : due(hypothesis, analysis, counts[place]);
            double reached = result.map(GraphSummary.Result::spendingTime).orElse(due);
            if (Double.isNaN(reached)) {
                requireUntested(hypothesis, analysis);
                reached = Math.max(
                        shares[place],
                        looks.isEmpty() ? 0 : looks.get(looks.size() - 1).spendingTime());
            }
            double time = ends ? Information.spendingTime(reached) : own.spendingTime(analysis, reached);
            if (counts[place] != 0) {
                looks.add(after(
                        looks,
                        hypothesis,
                        new Information.Counted(
                                analysis,
                                weighting(hypothesis, analysis)
                                        .map(Weighting::unchanged)
                                        .orElse(Double.isNaN(counts[place]) ? shares[place] : counts[place]),
                                time)));
            }
        }
        return looks;
    }

    /**
     * A hypothesis's planned share of its information. Where cuts do not give that, its looks are taken to be evenly spaced, which
     * moves no boundary: a look that is tested, or that comes before one, must then have its events or its spending time.
     */
    private double share(int hypothesis, int analysis) {
        Hypothesis own = family.plan().hypotheses().get(hypothesis);
        if (Integer.bitCount(own.analyses()) == 1) {
            return 1;
        }
        return !own.shares().isEmpty()
                ? own.fraction(analysis)
                : evidence.of(hypothesis, analysis)
                        .map(GraphSummary.Result::spendingTime)
                        .orElse(Integer.bitCount(own.analyses() & Sets.all(analysis + 1))
                                / (double) Integer.bitCount(own.analyses()));
    }

    /** The share of its spending that the plan gives a hypothesis at an interim look; NaN if that is not known. */
    private double due(int hypothesis, int analysis, double count) {
        Double planned = evidence.planned().get(family.name(hypothesis));
        double fixed = fixedFraction(hypothesis, analysis);
        boolean known = !Double.isNaN(evidence.events(hypothesis, analysis)) || !Double.isNaN(fixed + count);
        return planned != null && known ? count / planned : fixed;
    }

    /** What a look has spent matters only if there is a test at it, or after it. */
    private void requireUntested(int hypothesis, int analysis) {
        if (IntStream.rangeClosed(analysis, now).allMatch(each -> Double.isNaN(p(hypothesis, each)))) {
            return;
        }
        String unknown = "The share of its level that " + quoted(hypothesis) + " spends at look " + (analysis + 1)
                + " rests on its own events, which the design alone does not give. ";
        throw evidence.planned().containsKey(family.name(hypothesis))
                ? new InvalidInputException(
                        "earlier",
                        unknown
                                + "Give the `previous` analysis, or a row with its `events` at that look, or the size as `planned` with the number of this `analysis`.")
                : new InvalidInputException(
                        "planned",
                        unknown
                                + "Give the size or power as `planned`, or each hypothesis's final events under its name, or a `spending_time` in its results.");
    }

    private Information.Counted after(List<Information.Counted> earlier, int hypothesis, Information.Counted look) {
        if (earlier.isEmpty()) {
            return look;
        }
        Information.Counted before = earlier.get(earlier.size() - 1);
        String looks = " at look " + (before.analysis() + 1) + " to ";
        Require.that(
                look.count() >= before.count(),
                "events",
                "The `events` of " + quoted(hypothesis) + " fall from " + Words.number(before.count(), 8) + looks
                        + Words.number(look.count(), 8) + " at look " + (look.analysis() + 1)
                        + ". They are totals so far. If the earlier one was taken from the plan, give the `previous` analysis.");
        Require.that(
                look.spendingTime() >= before.spendingTime(),
                "spending_time",
                "The spending time of " + quoted(hypothesis) + " falls from " + Words.number(before.spendingTime())
                        + looks + Words.number(look.spendingTime()) + " at look " + (look.analysis() + 1) + ".");
        return look;
    }

    GraphEvidence evidence() {
        return evidence;
    }

    int now() {
        return now;
    }

    Information information() {
        return information;
    }

    List<Information.Counted> looksOf(int hypothesis) {
        return looks.get(hypothesis);
    }

    /** That of the test which is made; NaN if there is none. */
    double p(int hypothesis, int analysis) {
        return evidence.of(hypothesis, analysis)
                .map(GraphSummary.Result::pValue)
                .map(usual -> weighting(hypothesis, analysis)
                        .map(own -> Normal.above(
                                own.statistic(GraphEvidence.z(usual), evidence.events(hypothesis, analysis))))
                        .orElse(usual))
                .orElse(Double.NaN);
    }

    /** Whether these hypotheses have all been tested before, and none has more information than it had then. */
    boolean repeats(int hypotheses) {
        return hypotheses != 0
                && Sets.members(hypotheses).allMatch(each -> {
                    int before = Sets.last(evidence.reported(each) & Sets.all(now));
                    return before >= 0 && evidence.events(each, before) == evidence.events(each, now);
                });
    }

    /** Whether a hypothesis has no look to come. */
    boolean finished(int hypothesis) {
        return evidence.look().last()
                || Sets.last(family.planned(hypothesis)) <= now
                || looksOf(hypothesis).stream().anyMatch(look -> look.spendingTime() >= 1);
    }

    /** The hypotheses' statistics. The bands' are left to be set. */
    ScoreTable statistics() {
        ScoreTable statistics = new ScoreTable(family.plan(), family.analyses());
        family.hypotheses()
                .forEach(hypothesis -> looksOf(hypothesis).stream()
                        .mapToInt(Information.Counted::analysis)
                        .filter(analysis -> !Double.isNaN(p(hypothesis, analysis)))
                        .forEach(analysis ->
                                statistics.set(hypothesis, analysis, GraphEvidence.z(p(hypothesis, analysis)))));
        return statistics;
    }

    /** Fixes what has been spent, so that no later change of the plan can alter a boundary that was used. */
    InterimLook next() {
        List<GraphSummary.Result> results = new ArrayList<>();
        family.hypotheses()
                .forEach(hypothesis -> Sets.members(evidence.reported(hypothesis))
                        .forEach(analysis -> results.add(evidence.of(hypothesis, analysis)
                                .orElseThrow()
                                .withSpendingTime(
                                        Sets.holds(information.analyses(hypothesis), analysis)
                                                ? information
                                                        .look(hypothesis, analysis)
                                                        .orElseThrow()
                                                        .spendingTime()
                                                : null))));
        return InterimLook.at(now + 2)
                .withPlanned(evidence.look().planned())
                .withEarlier(
                        new GraphSummary(results, evidence.shared(), evidence.bands(), GraphSummary.NONE.confLevel()));
    }
}

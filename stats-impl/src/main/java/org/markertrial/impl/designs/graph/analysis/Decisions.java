package org.markertrial.impl.designs.graph.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.GraphSummary;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.result.LookResults;
import org.markertrial.impl.analyze.LookReading;
import org.markertrial.impl.analyze.Observed;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Tables;
import org.markertrial.impl.analyze.Variances;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.designs.graph.GraphBounds;
import org.markertrial.impl.designs.graph.GraphRule;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;

/** What a graph decides in a real trial, from patients' data or from published results. */
final class Decisions {
    private final ResultHistory history;
    private final Family family;
    private final GraphRule rule;
    private final GraphBounds bounds;
    private final AdjustedP levels;
    private final ScoreTable statistics;

    /** The same, if every band whose own p-value is not known passed its guard. */
    private final ScoreTable lenient;

    private final TestingPath path;

    /** {@code statistics} are the hypotheses'. The bands' own are added to them. */
    Decisions(ResultHistory history, ScoreTable statistics) {
        this.history = history;
        this.statistics = statistics;
        family = history.evidence().family();
        rule = new GraphRule(family, history.information());
        bounds = rule.bounds();
        levels = new AdjustedP(history, bounds);
        lenient = history.statistics();
        family.tested()
                .filter(comparison -> Sets.members(family.on(comparison)).anyMatch(family::guarded))
                .forEach(comparison ->
                        IntStream.rangeClosed(0, history.now()).forEach(analysis -> setBands(comparison, analysis)));
        path = new TestingPath(history, rule, bounds, statistics);
        int undecided =
                rule.run(history.now(), lenient, bounds.against(statistics), history::stoppedBy) & ~path.rejected();
        Require.that(
                undecided == 0,
                "guard",
                "The guard on " + Words.quoted(Sets.names(undecided, family.names()))
                        + " turns on a band's own p-value, which these results do not give. It can be recovered from nested populations: from their `events` or hazard ratios, or from their differences with `n`, their patients. Or analyse the patients' data.");
    }

    /** The hypotheses that are left and hold some weight, but whose latest look has no result. */
    int unreported() {
        int left = family.all() & ~path.rejected();
        return Sets.of(Sets.members(left & ~history.stoppedBy(history.now()))
                .filter(each -> family.graph().weight(left, each) > 0
                        && history.information().analyses(each) != 0
                        && history.evidence()
                                .of(each, Sets.last(history.information().analyses(each)))
                                .isEmpty()));
    }

    /** Whether a hypothesis that has a result would be rejected too, if those had crossed their boundaries. */
    boolean turnsOn(int unreported) {
        return (rule.advance(
                                path.rejected() | unreported,
                                history.now(),
                                statistics,
                                GraphRule.unless(history.stoppedBy(history.now()), bounds.against(statistics)))
                        & ~path.rejected()
                        & ~unreported)
                != 0;
    }

    private void setBands(int comparison, int analysis) {
        List<BandEffect> recovered =
                new BandRecovery(history.evidence(), family.design().alpha()).at(comparison, analysis);
        for (int each = 0; each < family.bands().size(); each++) {
            int band = each;
            double z = history.band(comparison, family.bands().get(band), analysis)
                    .or(() -> recovered.stream()
                            .filter(part -> part.bands() == 1 << band)
                            .findFirst()
                            .map(part -> part.nobody(family) ? Double.POSITIVE_INFINITY : part.z()))
                    .orElse(Double.NaN);
            int place = family.statistic(comparison, band);
            if (place >= 0) {
                statistics.set(place, analysis, z);
                lenient.set(place, analysis, Double.isNaN(z) ? Double.POSITIVE_INFINITY : z);
            }
        }
    }

    ResultHistory history() {
        return history;
    }

    TestingPath path() {
        return path;
    }

    ScoreTable statistics() {
        return statistics;
    }

    /** Applies the inefficacy boundaries, and looks ahead. */
    private RealLook look(Map<Integer, Observed> comparisons) {
        Map<String, Double> reached = new HashMap<>();
        family.plan().hypotheses().stream()
                .filter(each -> comparisons.containsKey(each.comparison()))
                .forEach(each -> reached.put(
                        each.id(),
                        Objects.requireNonNull(comparisons.get(each.comparison()))
                                .data()
                                .information(each.population())));
        reached.values().removeIf(count -> count == 0);
        NumberedLooks looks = new NumberedLooks(this, reached);
        family.plan().hypotheses().stream()
                .filter(each -> !looks.last())
                .forEach(each -> LookReading.requireScale(
                        each.spending(),
                        family.setting().outcome(each.comparison()).measure()));
        RealLook look = new RealLook(
                family.plan(),
                family.analyses() == 1 ? null : looks,
                comparisons,
                history.evidence().narrative());
        if (family.analyses() > 1) {
            look.judgeBy(statistics);
        }
        return look;
    }

    /** The latest analysis at which a hypothesis has a p-value. */
    OptionalInt latest(int hypothesis) {
        return history.looksOf(hypothesis).stream()
                .mapToInt(Information.Counted::analysis)
                .filter(analysis -> !Double.isNaN(history.p(hypothesis, analysis)))
                .max();
    }

    /** {@code effect} is that of its latest look. An adjusted p-value that turns on a guard which cannot be checked is left out. */
    Analysis.Row row(int hypothesis, BandEffect effect, @Nullable Double statistic, @Nullable Double classical) {
        boolean rejected = Sets.holds(path.rejected(), hypothesis);
        OptionalInt look = latest(hypothesis);
        Double adjusted = null;
        if (look.isPresent()) {
            double strict = levels.adjusted(hypothesis, rule, statistics, rejected);
            adjusted = family.hypotheses().noneMatch(family::guarded)
                            || strict == levels.adjusted(hypothesis, rule, lenient, rejected)
                    ? strict
                    : null;
        }
        return new Analysis.Row(
                family.name(hypothesis),
                effect.scaled(Estimate::value),
                effect.scaled(Estimate::low),
                effect.scaled(Estimate::high),
                statistic != null
                                && history.weighting(hypothesis, history.now()).isEmpty()
                        ? statistic
                        : look.isEmpty() ? null : Double.valueOf(statistics.z(hypothesis, look.getAsInt())),
                look.isEmpty() ? null : history.p(hypothesis, look.getAsInt()),
                null,
                rejected,
                path.basis(hypothesis),
                new GraphAnalysis.Decision(
                        family.endpoint(family.comparison(hypothesis)),
                        adjusted,
                        path.rejectedAt(hypothesis),
                        family.setting().armName(family.comparison(hypothesis)),
                        family.plan().testsDelay()
                                ? family.plan()
                                        .outcome(family.plan().hypotheses().get(hypothesis))
                                        .measure()
                                : null),
                effect.estimate() == null ? null : effect.estimate().stdError(),
                classical);
    }

    /** Ends the analysis whose rows and effects are in these tables. {@code endpoints} are those that are at hand. */
    Analysis analysis(
            Map<Integer, Observed> comparisons,
            List<BandEffect> bands,
            List<GraphAnalysis.Scale> measures,
            Tables tables,
            AnalysisOptions options) {
        double level = Objects.requireNonNullElse(
                options.confLevel(), 1 - 2 * family.design().alpha());
        family.hypotheses()
                .forEach(each -> latest(each)
                        .ifPresent(latest -> new Variances(
                                        family.plan(), history.evidence().look())
                                .require(
                                        family.plan().hypotheses().get(each),
                                        history.information().analyses(each) & Sets.all(latest + 1),
                                        history.evidence().narrative())));
        RealLook look = look(comparisons);
        LookResults results = look.finish((1 - level) / 2, options);
        new Conclusion(this, look).say(bands);
        tables.path.addAll(path.steps());
        return tables.analysis(
                family.design(),
                history.evidence().narrative(),
                measures.isEmpty()
                        ? history.evidence().statedMeasure()
                        : measures.get(0).measure(),
                level,
                results,
                new GraphAnalysis(
                        bands.stream()
                                .map(band -> band.row(family, path.rejected()))
                                .toList(),
                        looks(look),
                        intersections(),
                        measures));
    }

    private List<GraphAnalysis.Look> looks(RealLook real) {
        List<GraphAnalysis.Look> looks = new ArrayList<>();
        family.hypotheses()
                .forEach(hypothesis -> history.looksOf(hypothesis).forEach(look -> {
                    Optional<GraphSummary.Result> result = history.evidence().of(hypothesis, look.analysis());
                    Double p = result.map(GraphSummary.Result::pValue)
                            .map(any -> history.p(hypothesis, look.analysis()))
                            .orElse(null);
                    looks.add(new GraphAnalysis.Look(
                            family.name(hypothesis),
                            look.analysis() + 1,
                            result.map(GraphSummary.Result::count).orElse(null),
                            look.spendingTime(),
                            p,
                            p == null ? null : levels.repeated(hypothesis, look.analysis()),
                            real.inefficacyZ(hypothesis, look.analysis())));
                }));
        return looks;
    }

    private List<GraphAnalysis.Intersection> intersections() {
        List<GraphAnalysis.Intersection> rows = new ArrayList<>();
        for (int set :
                family.design().test() == GraphDesign.Test.PARAMETRIC ? family.intersections() : List.<Integer>of()) {
            Sets.members(set)
                    .filter(member -> family.graph().weight(set, member) > 0)
                    .forEach(member -> history.looksOf(member).forEach(look -> {
                        double weight = family.graph().weight(set, member);
                        double z = bounds.critical(set, member, look.analysis());
                        double own = bounds.bonferroni(member, weight).at(look.analysis());
                        rows.add(new GraphAnalysis.Intersection(
                                family.label(set),
                                family.name(member),
                                look.analysis() + 1,
                                weight,
                                z,
                                Normal.above(z),
                                own,
                                Normal.above(own)));
                    }));
        }
        return rows;
    }
}

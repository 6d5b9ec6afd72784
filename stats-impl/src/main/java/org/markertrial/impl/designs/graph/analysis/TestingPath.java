package org.markertrial.impl.designs.graph.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.designs.graph.GraphBounds;
import org.markertrial.impl.designs.graph.GraphRule;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;

/** Retraces which hypothesis was rejected at which analysis of a real trial, and at what level. */
final class TestingPath {
    private final ResultHistory history;
    private final Family family;
    private final GraphRule rule;
    private final GraphBounds bounds;
    private final ScoreTable statistics;
    private GraphRule.LocalTest test;
    private final List<Analysis.Step> steps = new ArrayList<>();
    private final Map<Integer, Integer> rejectedAt = new HashMap<>();
    private final Map<Integer, Analysis.Step> latest = new HashMap<>();
    private int rejected;

    TestingPath(ResultHistory history, GraphRule rule, GraphBounds bounds, ScoreTable statistics) {
        this.history = history;
        this.rule = rule;
        this.bounds = bounds;
        this.statistics = statistics;
        family = history.evidence().family();
        test = bounds.against(statistics);
        IntStream.rangeClosed(0, history.now()).forEach(this::retrace);
    }

    private int remaining() {
        return family.all() & ~rejected;
    }

    private int passing(int hypothesis, int analysis) {
        return rule.passing(remaining(), hypothesis, analysis, rejected, statistics, test);
    }

    private void retrace(int analysis) {
        int before = rejected;
        int stopped = history.stoppedBy(analysis - 1);
        test = GraphRule.unless(stopped, bounds.against(statistics));
        int after = rule.advance(before, analysis, statistics, test);
        while (rejected != after) {
            int newlyRejected = after & ~rejected;
            int next = Sets.members(newlyRejected)
                    .filter(each -> passing(each, analysis) >= 0)
                    .findFirst()
                    .orElse(Sets.last(newlyRejected));
            int passing = passing(next, analysis);
            add(
                    next,
                    remaining(),
                    analysis,
                    passing >= 0 ? passing : Sets.last(rule.usable(next, analysis, statistics)),
                    true);
            rejectedAt.put(next, analysis + 1);
            rejected |= 1 << next;
        }
        Sets.members(remaining() & ~stopped)
                .filter(each -> family.graph().weight(remaining(), each) > 0)
                .forEach(each -> standing(each, analysis, before != rejected));
    }

    /** A look is shown again only if the hypothesis has come to hold more of the level. */
    private void standing(int hypothesis, int analysis, boolean passedOn) {
        int look = Sets.last(rule.usable(hypothesis, analysis, statistics));
        Analysis.Step shown = latest.get(hypothesis);
        boolean news = look == analysis
                || (passedOn
                        && (shown == null
                                || held(shown).weight() < family.graph().weight(remaining(), hypothesis)));
        if (look >= 0 && news && !Double.isNaN(statistics.z(hypothesis, look))) {
            // The parametric test can hold a hypothesis back in a smaller intersection than that of all which are left.
            List<Integer> smaller =
                    family.design().test() == GraphDesign.Test.PARAMETRIC ? family.intersections() : List.of();
            int intersection = smaller.stream()
                    .filter(set -> Sets.within(set, remaining())
                            && family.graph().weight(set, hypothesis) > 0
                            && (set == remaining() || passing(hypothesis, analysis) >= 0)
                            && !test.crosses(set, hypothesis, look))
                    .findFirst()
                    .orElse(remaining());
            add(hypothesis, intersection, analysis, look, false);
        }
    }

    private void add(int hypothesis, int intersection, int analysis, int look, boolean significant) {
        double critical = bounds.critical(intersection, hypothesis, look);
        double weight = family.graph().weight(intersection, hypothesis);
        int failing = significant || !test.crosses(intersection, hypothesis, look)
                ? 0
                : rule.failingGuard(hypothesis, look, rejected, statistics);
        Analysis.Step step = new Analysis.Step(
                family.name(hypothesis),
                statistics.z(hypothesis, look),
                Double.isInfinite(critical) ? null : critical,
                history.p(hypothesis, look),
                Normal.above(critical),
                significant,
                family.analyses() == 1
                        ? null
                        : history.information()
                                .look(hypothesis, look)
                                .orElseThrow()
                                .spendingTime(),
                new GraphAnalysis.Held(
                        analysis + 1,
                        look + 1,
                        weight,
                        weight * family.design().alpha(),
                        failing == 0 ? null : String.join(", ", Sets.names(failing, family.bands()))));
        steps.add(step);
        latest.put(hypothesis, step);
    }

    private static GraphAnalysis.Held held(Analysis.Step step) {
        return Objects.requireNonNull(step.graph());
    }

    List<Analysis.Step> steps() {
        return steps;
    }

    /** The set of the hypotheses that are rejected by now. */
    int rejected() {
        return rejected;
    }

    /** The same by an analysis. */
    int rejectedBy(int analysis) {
        return Sets.of(rejectedAt.entrySet().stream()
                .filter(each -> each.getValue() - 1 <= analysis)
                .mapToInt(Map.Entry::getKey));
    }

    /** The analysis, counted from 1, at which a hypothesis was rejected. */
    @Nullable
    Integer rejectedAt(int hypothesis) {
        return rejectedAt.get(hypothesis);
    }

    /** Whether a guard blocked a crossing of an earlier look's boundary, or the claim looks back to one. */
    boolean crossedEarlier(int hypothesis) {
        return steps.stream()
                .filter(step -> step.test().equals(family.name(hypothesis)))
                .anyMatch(step -> held(step).dataLook() <= history.now()
                        && (step.significant() || held(step).heldBy() != null));
    }

    /** The bands whose guard stops a claim. */
    Optional<String> heldBy(int hypothesis) {
        return Optional.ofNullable(latest.get(hypothesis))
                .map(step -> held(step).heldBy());
    }

    Analysis.Basis basis(int hypothesis) {
        Analysis.Step step = latest.get(hypothesis);
        return step == null
                        || !family.plan()
                                .hypotheses()
                                .get(hypothesis)
                                .claimsAt(held(step).dataLook() - 1)
                        || Sets.holds(history.stoppedBy(history.now() - 1), hypothesis)
                ? Analysis.Basis.NOT_TESTED
                : heldBy(hypothesis).isPresent()
                        ? Analysis.Basis.GUARDED
                        : Analysis.Basis.of(Sets.holds(rejected, hypothesis));
    }
}

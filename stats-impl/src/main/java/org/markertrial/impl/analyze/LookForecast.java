package org.markertrial.impl.analyze;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.calendar.LookDates;
import org.markertrial.impl.analyze.calendar.RealTrial;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.LookFinding;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** What the looks after a real one wait for, and what information the trial can reach (docs/methods-calendar.md). */
final class LookForecast {
    private final LookHistory history;
    private final Analysable plan;
    private final Progress progress;
    private final Narrative narrative;
    private final AnalysisOptions options;

    /** Null for published estimates. */
    private final @Nullable RealTrial trial;

    LookForecast(
            LookHistory history,
            Progress progress,
            Map<Integer, Observed> observed,
            AnalysisOptions options,
            Narrative narrative) {
        this.history = history;
        this.progress = progress;
        this.narrative = narrative;
        this.options = options;
        plan = history.plan();
        Recruitment recruitment = history.given().recruitment();
        Map<Integer, TrialData> endpoints = new TreeMap<>();
        observed.forEach((comparison, own) -> Optional.ofNullable(own.cohort())
                .ifPresent(cohort -> endpoints.put(plan.setting().endpoint(comparison), cohort.data())));
        Recruitment ofUse = new Recruitment(null, Resizing.of(plan).isPresent() ? recruitment.n() : null, null, null);
        Require.that(
                !endpoints.isEmpty() || recruitment.equals(ofUse),
                "look",
                "The date of the next look is predicted from patients' data, so `time`, `n`, `accrual_rate` and `at_risk` have no use here.");
        trial = endpoints.isEmpty() ? null : RealTrial.of(plan, endpoints, recruitment, options);
    }

    @Nullable
    RealTrial trial() {
        return trial;
    }

    /** The date of the final analysis after a size has been raised, at which there is to be this information. */
    List<Analysis.Prediction> raised(@Nullable Integer n, Map<String, Double> amounts) {
        if (trial == null) {
            return List.of();
        }
        LookDates dates = new LookDates(trial.enrolling(n), options, narrative);
        Hypothesis served = Resizing.of(plan).orElseThrow().served();
        return dates.finalAt(plan.count(served), history.amount(served, amounts));
    }

    private boolean countsEvents(Hypothesis test) {
        return plan.outcome(test).kind() == Endpoint.SURVIVAL;
    }

    /** The information at the end, if the trial's patients cannot give what was planned; otherwise nothing. {@code shortfalls} is told of each. */
    Map<String, Double> reachable(Consumer<Finding> shortfalls) {
        Integer n = history.given().recruitment().n();
        if (trial == null || n == null) {
            return Map.of();
        }
        Map<String, Double> most = new HashMap<>();
        for (Tracked each : plan.tracked()) {
            Count count = plan.count(each.comparison(), each.cells());
            if (trial.has(count) && history.planned().containsKey(each.name())) {
                most.put(each.name(), trial.most(count));
            }
        }
        List<Hypothesis> lacking = Sets.members(plan.pending(progress, history.finished()))
                .mapToObj(plan.hypotheses()::get)
                .filter(test -> test.monitored()
                        && history.amount(test, most)
                                < (1 - Monitoring.LEAST_GAP) * history.amount(test, history.planned()))
                .toList();
        if (lacking.isEmpty()) {
            return Map.of();
        }
        // A trial that waits in vain for one group's patients enrols all of the other's.
        if (countsEvents(lacking.get(0))
                || plan.independent()
                || history.future(progress, Map.of()).stream()
                        .limit(1)
                        .noneMatch(next ->
                                next.timers().contains(plan.place(lacking.get(0).id())))) {
            most.replaceAll((name, amount) ->
                    Math.min(amount, Objects.requireNonNull(history.planned().get(name))));
        }
        for (Hypothesis test : lacking) {
            shortfalls.accept(new LookFinding.InformationFallsShort(
                    n,
                    history.amount(test, most),
                    history.amount(test, history.planned()),
                    countsEvents(test),
                    plan.byHypothesis(),
                    plan.byHypothesis() ? "`" + test.id() + "`" : MonitoringWords.patients(test.population())));
        }
        return most;
    }

    /** None if the data cannot say. The looks are timed by their cuts, or else by the tests that go on after {@code advised}. */
    List<Analysis.Prediction> rows(Progress advised, Map<String, Double> reachable) {
        if (trial == null) {
            return List.of();
        }
        LookDates dates = new LookDates(trial, options, narrative);
        List<LookDates.Awaited> looks = new ArrayList<>();
        if (plan.atCuts()) {
            for (int analysis = Math.min(history.now() + 1, plan.analyses() - 1);
                    analysis < plan.analyses();
                    analysis++) {
                if (countsClosed(dates.rule(analysis), advised)) {
                    narrative.say(Remark.CLOSED_COUNT_KEEPS_DATE);
                } else {
                    looks.add(dates.atCut(analysis));
                }
            }
        } else {
            history.future(advised, reachable)
                    .forEach(look -> looks.add(new LookDates.Awaited(
                            look.planLook(),
                            look.timers().stream()
                                    .map(plan.hypotheses()::get)
                                    .map(test -> dates.until(
                                            plan.count(test), history.amount(test, look.amounts()), look.last()))
                                    .toList())));
        }
        return dates.rows(looks, !reachable.isEmpty());
    }

    private boolean countsClosed(CutRule cut, Progress advised) {
        int finished = history.finished();
        return cut.targets().stream()
                .map(CutRule.EventTarget::count)
                .anyMatch(count -> count.meets(plan.closed(advised, finished), 0)
                        || IntStream.rangeClosed(1, plan.setting().arms().size())
                                .anyMatch(arm -> count.meets(plan.closedIn(arm, advised, finished), arm)));
    }
}

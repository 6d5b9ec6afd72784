package org.markertrial.impl.analyze;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.data.Resized;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Interim;
import org.markertrial.api.result.LookResults;
import org.markertrial.api.result.PathPoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.EffectScale;
import org.markertrial.impl.rule.History;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.Monitor;
import org.markertrial.impl.rule.PatientHistory;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.Weighting;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.InefficacyBound;
import org.markertrial.impl.text.LookFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** One analysis of a real trial under its plan. A design without interim looks has a single, final one. */
public final class RealLook {
    private final TrialPlan plan;
    private final @Nullable LookHistory history;
    private final Map<Integer, Observed> comparisons;
    private final Narrative narrative;
    private final Monitor monitor;
    private final int now;
    private final Progress before;
    private Progress after;
    private @Nullable NotAnalysable obstacle;

    /** {@code comparisons} are those that are at hand, by their number. */
    public RealLook(
            TrialPlan plan, @Nullable LookHistory history, Map<Integer, Observed> comparisons, Narrative narrative) {
        this.plan = plan;
        this.history = history;
        this.comparisons = comparisons;
        this.narrative = narrative;
        now = history == null ? 0 : history.now();
        monitor = new Monitor(new StoppingBounds(
                plan,
                history == null
                        ? new Information.Listed(
                                Collections.nCopies(plan.hypotheses().size(), List.of()),
                                0,
                                true,
                                Information.Overlap.UNKNOWN)
                        : history.information()));
        before = history == null ? Progress.START : history.progress(now - 1);
        after = before;
    }

    /** Once every patient's response is in, no more information can come, however the bands have divided them. */
    public static InterimLook complete(InterimLook look, Observed observed) {
        Resized resized = look.resized();
        Integer n = resized != null && look.recruitment().n() != null
                ? resized.n()
                : look.recruitment().n();
        return n != null && !observed.data().countsEvents() && observed.inEveryArm() >= n ? look.withLast(true) : look;
    }

    /** A trial that has another look did not follow any advice to stop altogether. */
    public static InterimLook following(InterimLook asked, boolean over, Narrative narrative) {
        if (!over || asked.equals(asked.overruled())) {
            return asked;
        }
        narrative.say(Remark.ADVICE_TO_STOP_OVERRULED);
        return asked.overruled();
    }

    public TrialPlan plan() {
        return plan;
    }

    StoppingBounds bounds() {
        return monitor.bounds();
    }

    Narrative narrative() {
        return narrative;
    }

    Optional<AnalysisData> data(Hypothesis hypothesis) {
        return Optional.ofNullable(comparisons.get(hypothesis.comparison())).map(Observed::data);
    }

    boolean hasPatients(Hypothesis hypothesis) {
        return Optional.ofNullable(comparisons.get(hypothesis.comparison()))
                .map(Observed::cohort)
                .isPresent();
    }

    /** Empty if a hypothesis has its usual test. */
    public Optional<Weighting> weighting(Hypothesis hypothesis) {
        return history == null ? Optional.empty() : Weighting.of(history.given(), hypothesis.id());
    }

    /** The statistic by which it is tested now, from the usual one. */
    double tested(Hypothesis hypothesis, double usual) {
        return weighting(hypothesis)
                .map(own -> own.statistic(usual, reached(hypothesis)))
                .orElse(usual);
    }

    double reached(Hypothesis hypothesis) {
        LookHistory known = Objects.requireNonNull(history);
        return known.amount(hypothesis, known.reached());
    }

    public boolean last() {
        return history == null || history.last();
    }

    public Progress before() {
        return before;
    }

    public Progress after() {
        return after;
    }

    public boolean rejected(String hypothesis) {
        return after.rejected(plan.place(hypothesis));
    }

    public boolean makes(String claim) {
        return plan.claim(claim).made().test(after.rejections());
    }

    /** The boundary so far of a monitored test that has not ended. */
    public Boundary boundary(String hypothesis) {
        return bounds().efficacy(plan.place(hypothesis));
    }

    Optional<LookBounds> bar(String hypothesis) {
        return bounds().bar(plan.place(hypothesis), now);
    }

    /** A test's inefficacy boundary, if it has one here. */
    public Optional<InefficacyBound> inefficacy(String hypothesis) {
        NullHypothesis none =
                plan.outcome(plan.hypotheses().get(plan.place(hypothesis))).noEffect();
        return bar(hypothesis)
                .filter(LookBounds::advises)
                .map(bar -> new InefficacyBound(
                        bar.scale(),
                        bar.scale() == Monitoring.Scale.Z
                                ? bar.inefficacy()
                                : EffectScale.estimate(bar.inefficacy(), none)));
    }

    /** A test's inefficacy boundary at a look so far, if it is given as a z value. */
    public @Nullable Double inefficacyZ(int hypothesis, int look) {
        return history == null
                ? null
                : bounds().bar(hypothesis, look)
                        .filter(bar -> bar.advises() && bar.scale() == Monitoring.Scale.Z)
                        .map(LookBounds::inefficacy)
                        .orElse(null);
    }

    /** The level at which a test is made now. */
    public CriticalValue level(String hypothesis) {
        return new CriticalValue(
                bar(hypothesis).orElseThrow().efficacy(),
                plan.hypotheses().get(plan.place(hypothesis)).level().sides());
    }

    /** The share of its planned information at which a test is made, if it is monitored. */
    public @Nullable Double fraction(String hypothesis) {
        Hypothesis own = plan.hypotheses().get(plan.place(hypothesis));
        return history == null || !own.monitored()
                ? null
                : history.amount(own, history.reached()) / history.amount(own, history.planned());
    }

    /** Makes the tests that the rule reaches in the patients, or published estimates, of the one endpoint. */
    public void judge(PatientHistory.@Nullable Path path) {
        PatientHistory patients = new PatientHistory(plan, now + 1, path, null);
        if (plan.hypotheses().stream().anyMatch(own -> weighting(own).isPresent())) {
            patients.weigh(
                    plan.hypotheses().stream()
                            .<@Nullable Weighting>map(own -> weighting(own).orElse(null))
                            .toList(),
                    place -> reached(plan.hypotheses().get(place)));
        }
        patients.observe(now, last(), Objects.requireNonNull(comparisons.get(0)).data());
        after = monitor.advance(before, now, patients);
        obstacle = patients.obstacle();
        if (obstacle != null && !patients.anyComputed() && before.rejections() == 0) {
            throw obstacle;
        }
    }

    /** The same for statistics that have been found already. */
    public void judgeBy(History statistics) {
        after = monitor.advise(monitor.rule().decide(before, now, statistics), now, new History() {
            @Override
            public double z(int hypothesis, int look) {
                return statistics.z(hypothesis, look);
            }

            @Override
            public boolean futile(int hypothesis, int look, LookBounds bar) {
                Hypothesis own = plan.hypotheses().get(hypothesis);
                return bar.scale() == Monitoring.Scale.Z
                        ? History.super.futile(hypothesis, look, bar)
                        : data(own)
                                .filter(data -> bar.futile(own.effect(), data))
                                .isPresent();
            }
        });
    }

    /** Adds each test that is made to a report's path. */
    public PatientHistory.Path steps(Report report) {
        return (test, level, z) -> report.step(level.step(test.id(), z, fraction(test.id())));
    }

    /** Why a test that was reached could not be computed, if one could not. */
    public @Nullable NotAnalysable obstacle() {
        return obstacle;
    }

    /** Whether a test has just crossed its inefficacy boundary. */
    public boolean futile(String hypothesis) {
        int place = plan.place(hypothesis);
        return !last()
                && after.stopped(place)
                && !before.ended(place)
                && !bar(hypothesis).orElseThrow().complete();
    }

    /** The conclusion of a design with one test, given those of its final analysis. */
    public Finding conclusion(Finding significant, Finding otherwise) {
        if (last()) {
            return after.rejected(0) ? significant : otherwise;
        }
        return after.rejected(0)
                ? new LookFinding.TrialStops(significant)
                : futile(plan.hypotheses().get(0).id()) ? Remark.INEFFICACY_CROSSED : Remark.TRIAL_CONTINUES;
    }

    /** Each statistic beside its boundaries, for a design whose every look is decided by them. */
    public List<PathPoint> path() {
        return history instanceof CountedLooks counted
                ? counted.open(before).stream()
                        .flatMap(test -> new ObservedPath(this, counted, test).points().stream())
                        .toList()
                : List.of();
    }

    /** What the looks mean for the estimates, and for the rest of the trial. {@code tail} is that of the analysis's intervals. */
    public LookResults finish(double tail, AnalysisOptions options) {
        if (history == null) {
            return LookResults.NONE;
        }
        ResizedLook.check(history, narrative);
        List<Adjusted> adjusted = new AdjustedEstimates(this, history, tail, options.confLevel() != null).rows();
        if (AssayCorrection.asked(options)) {
            narrative.say(Remark.ADJUSTED_AS_ASSAYED);
        }
        // Inefficacy boundaries do not bind, so the trial may go on whatever they advise.
        int futile = Sets.of(IntStream.range(0, plan.hypotheses().size())
                .filter(each -> futile(plan.hypotheses().get(each).id())));
        Progress ahead = new Progress(after.rejections(), after.stops() & ~futile);
        if (last() || history.over(ahead)) {
            return new LookResults(adjusted, List.of(), List.of(), null, null);
        }
        LookForecast forecast = new LookForecast(history, ahead, comparisons, options, narrative);
        List<Finding> shortfalls = new ArrayList<>();
        Map<String, Double> reachable = forecast.reachable(shortfalls::add);
        Optional<RealResize.Outcome> outcome = Resizing.of(plan)
                .flatMap(rule -> new RealResize(rule, this, history, ahead).decide(forecast.trial(), reachable));
        Resized resized = outcome.map(RealResize.Outcome::resized).orElse(null);
        boolean raised = resized != null && resized.factor() > 1;
        shortfalls.stream().filter(any -> !raised).forEach(narrative::say);
        return new LookResults(
                adjusted,
                resized != null && raised
                        ? forecast.raised(resized.n(), history.grown(resized.growth()))
                        : forecast.rows(history.over(after) ? ahead : after, reachable),
                List.of(),
                new Interim(
                        next(history, adjusted).withResized(resized),
                        plan.setting().outcomes().stream()
                                .map(Setting.Outcome::scale)
                                .toList(),
                        InterimStatistics.of(this),
                        resized == null
                                ? reachable
                                : history.grown(resized.share() > 0 ? 1 / resized.share() : resized.growth())),
                outcome.map(RealResize.Outcome::resize).orElse(null));
    }

    private InterimLook next(LookHistory trial, List<Adjusted> adjusted) {
        List<InterimLook.Decided> decided = new ArrayList<>(trial.given().decided());
        for (int place = 0; place < plan.hypotheses().size(); place++) {
            String id = plan.hypotheses().get(place).id();
            if ((after.ended(place) || Sets.holds(trial.finished(), place))
                    && !before.ended(place)
                    && decided.stream().noneMatch(test -> test.claim().equals(id))) {
                decided.add(new InterimLook.Decided(
                        id,
                        after.rejected(place)
                                ? InterimLook.Reason.EFFICACY
                                : futile(id) ? InterimLook.Reason.INEFFICACY : InterimLook.Reason.COMPLETE,
                        now + 1,
                        adjusted.stream()
                                .filter(row -> row.claim().equals(id))
                                .findFirst()
                                .orElse(null)));
            }
        }
        return trial.next()
                .with(next -> next.decided(decided)
                        .measures(trial.given().measures())
                        .benefits(trial.given().benefits())
                        .units(trial.given().units())
                        .variances(trial.given().variances())
                        .plannedVariances(trial.given().plannedVariances())
                        .course(trial.given().course())
                        .recruitment(new Recruitment(
                                null, trial.given().recruitment().n(), null, null)));
    }
}

package org.markertrial.impl.interim;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Interim;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.impl.analysis.AssayCorrection;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.analysis.SummaryData;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.Bar;
import org.markertrial.impl.monitoring.Boundary;
import org.markertrial.impl.monitoring.DataEvidence;
import org.markertrial.impl.monitoring.EffectScale;
import org.markertrial.impl.monitoring.Look;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.MonitoringWords;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Measures;
import org.markertrial.impl.trial.NotAnalysable;

/** One analysis of a real trial under its stopping rule. A design without monitoring has a single, final look. */
public final class RealLook {
    private final StoppingRule rule;
    private final AnalysisData observed;
    private final AnalysisOptions options;
    private final Report report;
    private final @Nullable InterimLook given;
    private final @Nullable LookHistory history;
    private final Map<Claim, Boundary> boundaries = new EnumMap<>(Claim.class);
    private final Progress before;
    private final Look look;
    private Progress after;
    private @Nullable NotAnalysable obstacle;

    public RealLook(
            StoppingRule rule,
            @Nullable Monitoring monitoring,
            AnalysisData observed,
            AnalysisOptions options,
            Report report) {
        this.rule = rule;
        this.observed = observed;
        this.options = options;
        this.report = report;
        Require.that(monitoring != null || options.look() == null, "look", "`look` needs a design with `monitoring`.");
        given = monitoring == null ? null : complete(following(options.look()));
        before = given == null ? Progress.START : LookHistory.progress(rule, given);
        Require.that(
                given == null || given.decided().isEmpty() || !rule.over(before),
                "look",
                "The trial ended at an earlier look, so nothing comes after it.");
        after = before;
        history = monitoring == null || given == null
                ? null
                : LookHistory.of(rule, monitoring, given, reached(given), before);
        look = history == null ? Look.ONLY : look(history);
    }

    /** Once every patient's response is in, no more information can come, however the groups have divided them. */
    private InterimLook complete(InterimLook look) {
        Integer n = look.recruitment().n();
        return n != null && !observed.inHazardRatios() && observed.patients(Cells.ALL) >= n
                ? look.withLast(true)
                : look;
    }

    /** A trial that has another look did not follow any advice to stop altogether. */
    private InterimLook following(@Nullable InterimLook asked) {
        if (asked == null) {
            throw new InvalidInputException(
                    "look",
                    "The design has `monitoring`, so `look` must say where the trial stands. Give the `planned` information, or the size that planned it, or the `previous` look. Add `last` if this is the final analysis.");
        }
        Analysis.Measure earlier = asked.measure();
        Require.that(
                earlier == null || Measures.comparable(earlier, report.measure()),
                "look",
                "The look before estimated a " + Measures.words(Objects.requireNonNullElse(earlier, report.measure()))
                        + ", but this one a " + Measures.words(report.measure())
                        + ". Every look must analyse the same outcome, on the same scale.");
        if (rule.over(LookHistory.progress(rule, asked)) && !asked.equals(asked.overruled())) {
            report.narrative()
                    .say(
                            "The look before advised stopping for inefficacy. That does not bind, and the trial is taken to have gone on as it was.");
            return asked.overruled();
        }
        return asked;
    }

    private ByMarker reached(InterimLook asked) {
        ByMarker reached = asked.reached();
        if (reached == null) {
            Require.that(
                    !(observed instanceof SummaryData),
                    "reached",
                    "A look at published estimates needs `reached`, each group's events or patients so far.");
            reached = LookHistory.together(rule)
                    ? ByMarker.both(observed.information(Cells.ALL))
                    : new ByMarker(observed.information(Cells.POSITIVE), observed.information(Cells.NEGATIVE));
        }
        Require.that(
                !LookHistory.together(rule)
                        || Stream.of(reached, asked.planned())
                                .allMatch(amount -> amount.positive() == amount.negative()),
                "planned",
                "This design makes one test of all patients, so `planned` and `reached` are each one number: that of all patients.");
        return reached;
    }

    private Look look(LookHistory trial) {
        Require.that(
                LookHistory.assumesPlan(Objects.requireNonNull(given)) || !trial.repeats(),
                "look",
                "There is no more information than at the look before, so this is that look again. Testing it a second time would not hold the level.");
        Map<Claim, Bar> bars = new EnumMap<>(Claim.class);
        for (MonitoredTest test : trial.open(before)) {
            trial.check(test);
            Boundary boundary = trial.boundary(test);
            boundaries.put(test.claim(), boundary);
            bars.put(test.claim(), trial.bar(test, boundary, before));
            explain(test, boundary, Objects.requireNonNull(bars.get(test.claim())));
        }
        if (trial.last()) {
            MonitoredTest pacing = trial.pacing(before);
            report.narrative()
                    .say(
                            trial.fraction(pacing) >= 1
                                    ? "This is the final analysis, since "
                                            + MonitoringWords.patients(pacing.population())
                                            + " have reached their planned information."
                                    : "This is the final analysis, short of the planned information. Its level holds only if the results so far had no part in ending the trial.");
        }
        if (!trial.last()) {
            Monitoring monitoring = trial.monitoring();

            Require.that(
                    monitoring.inefficacy() == null
                            || monitoring.inefficacyScale() == Monitoring.Scale.Z
                            || observed.inHazardRatios()
                            || !Measures.ratio(report.measure()),
                    "measure",
                    "The design's `inefficacy` boundary is a risk difference, so `measure` must be \"risk_difference\" at an interim look.");
        }
        return new Look(bars, trial.last());
    }

    private void explain(MonitoredTest test, Boundary boundary, Bar bar) {
        List<String> earlier = IntStream.range(0, boundary.looks() - 1)
                .mapToObj(k -> Words.percent(boundary.fraction(k)))
                .toList();
        String inefficacy = !bar.advises()
                ? ""
                : " The inefficacy boundary is "
                        + (bar.scale() == Monitoring.Scale.Z
                                ? "z = " + Words.number(bar.inefficacy())
                                : "an estimate of "
                                        + Words.number(EffectScale.estimate(
                                                bar.inefficacy(),
                                                test.parts().get(0).margin(observed::patients))))
                        + ".";
        report.narrative()
                .say("In " + MonitoringWords.patients(test.population()) + " the information is "
                        + Words.percent(boundary.fraction(boundary.looks() - 1))
                        + " of that planned, and the efficacy boundary is z = " + Words.number(boundary.latest()) + "."
                        + inefficacy
                        + (LookHistory.assumesPlan(Objects.requireNonNull(given)) && !earlier.isEmpty()
                                ? " With no `earlier`, the planned looks at " + Words.list(earlier, "and")
                                        + " are assumed to have been made; if none was, set `first`."
                                : ""));
        boundary.show(Words.label(test.claim()), report.narrative());
    }

    public boolean last() {
        return look.last();
    }

    public Progress before() {
        return before;
    }

    /** The boundary so far of a monitored test that has not ended. */
    public Boundary boundary(Claim test) {
        return Objects.requireNonNull(boundaries.get(test));
    }

    /** The level at which a test is made now. */
    public Level level(Claim test) {
        return look.level(rule.test(test), observed::patients);
    }

    /** The share of its planned information at which a test is made, if it is monitored. */
    public @Nullable Double fraction(Claim test) {
        return history == null || !rule.monitors(test) ? null : history.fraction(rule.test(test));
    }

    /** Makes the tests that the rule reaches, and says where they then stand. */
    public Progress judge(DataEvidence.@Nullable Path path) {
        DataEvidence evidence = new DataEvidence(look, before, observed, path);
        after = rule.advance(before, look, evidence);
        obstacle = evidence.obstacle();
        return after;
    }

    /** The same, with each test added to the report's path. */
    public Progress judge() {
        return judge(this::step);
    }

    public void step(MonitoredTest test, Level level, double z) {
        report.step(level.step(test.claim(), z, fraction(test.claim())));
    }

    /** Why a test that was reached could not be computed, if one could not. */
    public @Nullable NotAnalysable obstacle() {
        return obstacle;
    }

    /** Whether a test has just crossed its inefficacy boundary. */
    public boolean futile(Claim test) {
        return !look.last()
                && after.stopped(test)
                && !before.ended(test)
                && !look.bar(test).complete();
    }

    /** The conclusion of a design with one test, given those of its final analysis. */
    public String conclusion(String significant, String otherwise) {
        Claim test = rule.lead().claim();
        if (look.last()) {
            return after.crossed(test) ? significant : otherwise;
        }
        return after.crossed(test)
                ? significant + " The trial stops."
                : futile(test)
                        ? "The inefficacy boundary is crossed, which advises stopping the trial with no claim."
                        : "The boundary is not crossed: the trial continues.";
    }

    /** Adds each statistic beside its boundaries, for a design whose every look is decided by them. */
    public void reportPath() {
        if (history != null) {
            ObservedPath path = new ObservedPath(history, observed);
            report.observedPath(history.open(before).stream()
                    .flatMap(test -> path.of(test, boundary(test.claim()), look.bar(test.claim())).stream())
                    .toList());
        }
    }

    /** Adds to the report what the looks mean for the estimates, and for the rest of the trial. {@code tail} is that of its intervals. */
    public void finish(double tail, @Nullable Cohort cohort) {
        if (history == null || given == null) {
            return;
        }
        List<Adjusted> adjusted = new AdjustedEstimates(history, given, observed, report)
                .rows(boundaries, after, tail, options.confLevel() != null);
        report.adjusted(adjusted);

        if (AssayCorrection.asked(options)) {
            report.narrative().say("The `adjusted` estimates are of the groups as the assay sees them.");
        }
        InterimLook next = look.last() ? null : next(history, given, adjusted);
        if (next == null) {
            return;
        }
        Progress ahead = LookHistory.progress(rule, next.overruled());
        if (rule.over(ahead)) {
            return;
        }
        LookForecast forecast = new LookForecast(observed, cohort, given.recruitment(), report.narrative());
        ByMarker reachable = forecast.reachable(history, ahead);
        if (reachable != null) {
            history.lacking(ahead, reachable)
                    .forEach(
                            test -> report.narrative()
                                    .say(
                                            "The trial's " + given.recruitment().n()
                                                    + " patients are expected to give only about "
                                                    + Math.round(history.amount(test, reachable)) + " of the "
                                                    + Math.round(history.amount(test, history.planned()))
                                                    + (observed.inHazardRatios() ? " events" : "") + " planned "
                                                    + (observed.inHazardRatios() ? "in " : "")
                                                    + MonitoringWords.patients(test.population())
                                                    + ". The final analysis must then be marked `last`, and a conditional power allows for that."));
        }
        report.interim(
                new Interim(next, report.measure(), options.benefit(), InterimStatistics.of(rule, observed), reachable),
                forecast.rows(history, ahead, reachable));
    }

    private InterimLook next(LookHistory trial, InterimLook asked, List<Adjusted> adjusted) {
        SeriesByMarker looks = trial.throughNow();
        List<InterimLook.Decided> decided = new ArrayList<>(asked.decided());
        for (MonitoredTest test : trial.open(before)) {
            Claim claim = test.claim();
            if (after.ended(claim)) {
                decided.add(new InterimLook.Decided(
                        claim,
                        after.crossed(claim)
                                ? InterimLook.Reason.EFFICACY
                                : futile(claim) ? InterimLook.Reason.INEFFICACY : InterimLook.Reason.COMPLETE,
                        looks.positive().size(),
                        adjusted.stream()
                                .filter(row -> row.claim() == claim)
                                .findFirst()
                                .orElse(null)));
            }
        }
        return new InterimLook(
                asked.planned(),
                looks,
                null,
                false,
                asked.positiveCrossed(),
                asked.negativeStopped(),
                false,
                decided,
                report.measure(),
                new Recruitment(null, asked.recruitment().n(), null, null));
    }
}

package org.markertrial.impl.analyze;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.FollowUp;
import org.markertrial.api.result.LookResults;
import org.markertrial.api.result.SurvivalResults;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.ResponseData;
import org.markertrial.impl.endpoint.survival.KaplanMeier;
import org.markertrial.impl.endpoint.survival.SurvivalSample;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.text.AnalysisFinding;
import org.markertrial.impl.text.AnalysisFinding.Stratified.Besides;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** Gathers an analysis, putting estimates on the scale on which they are read. */
public final class Report {

    private static final int FEW = 5;

    private final Narrative narrative;
    private final Analysis.Measure measure;
    private final int sign;
    private final List<Analysis.Row> rows = new ArrayList<>();
    private final List<Analysis.Effect> effects = new ArrayList<>();
    private final List<Analysis.Step> path = new ArrayList<>();
    private final List<Analysis.Cell> cells = new ArrayList<>();
    private final List<Analysis.CurvePoint> curves = new ArrayList<>();
    private final List<FollowUp> followUp = new ArrayList<>();
    private final List<Analysis.CurvePoint> strategyCurves = new ArrayList<>();
    private @Nullable SurvivalSample described;
    private @Nullable Long patients;

    private List<Exclusion> excluded = List.of();

    private final SurvivalTables survival;
    private final @Nullable Double rmstTime;
    private final @Nullable Double askedLevel;
    private @Nullable Double confLevel;
    private boolean unadjusted;
    private long withoutMarker;
    private BandNames names = BandNames.MARKER;
    private LookResults looks = LookResults.NONE;

    private Report(Narrative narrative, Analysis.Measure measure, AnalysisOptions options) {
        this.narrative = narrative;
        this.measure = measure;
        askedLevel = options.confLevel();
        rmstTime = options.rmstTime();
        survival = new SurvivalTables(narrative);
        sign = NullHypothesis.sign(options.benefit());

        narrative.say(new AnalysisFinding.Direction(measure, sign > 0));
    }

    public static Report of(Narrative narrative, Cohort cohort, AnalysisOptions options) {
        return of(narrative, cohort, options, Besides.NOTHING);
    }

    public static Report of(Narrative narrative, Cohort cohort, AnalysisOptions options, Besides besides) {
        TrialData data = cohort.data();
        Require.that(
                options.rmstTime() == null || data.endpoint() == Endpoint.SURVIVAL,
                "rmst_time",
                "`rmst_time` needs a survival endpoint.");
        data.source().coding().forEach(narrative::quote);

        Analysis.Measure measure = Measures.asked(data.endpoint(), options);
        if (data.strata() != null) {
            narrative.say(new AnalysisFinding.Stratified(data.strata().name(), besides));
        }
        if (!data.covariates().isEmpty()) {
            narrative.say(new AnalysisFinding.Covariates(
                    data.covariates().stream().map(Variable::name).toList(), data.endpoint()));
        }
        Report report = new Report(narrative, measure, options);
        report.excluded = cohort.excluded();
        report.patients = cohort.patients();
        report.withoutMarker = cohort.withoutMarker();
        report.unadjusted = data.strata() == null && data.covariates().isEmpty();
        return report;
    }

    /** Refuses what only patients' data could give. {@code published} is the estimates' scale, if they all have one. */
    public static void requireAsPublished(AnalysisOptions options, Analysis.@Nullable Measure published) {
        Require.that(
                options.measure() == null || options.measure() == published,
                "measure",
                "Published estimates cannot be put on another `measure`: their `scale` says what they are.");
        Require.that(options.rmstTime() == null, "rmst_time", "`rmst_time` needs the patients' data.");
    }

    public static Report of(Narrative narrative, TrialSummary summary, AnalysisOptions options) {
        requireAsPublished(options, Measures.of(summary));
        return new Report(narrative, Measures.of(summary), options);
    }

    /** Calls the bands by names of their own from now on. */
    public Report naming(BandNames own) {
        names = own;
        return this;
    }

    public BandNames names() {
        return names;
    }

    public Analysis.Measure measure() {
        return measure;
    }

    public Narrative narrative() {
        return narrative;
    }

    /** 1 if a higher outcome is benefit, and -1 if a lower one is. */
    public int sign() {
        return sign;
    }

    /** Tabulates the sets of cells that are shown, and adds a curve for those that are drawn. */
    void describe(SurvivalSample sample, List<Cells> shown, List<Cells> drawn) {
        described = sample;
        for (Cells set : shown) {
            int count = sample.patients(set);
            if (count > 0) {
                cell(set, count, (long) sample.events(set), null, null, KaplanMeier.median(sample, set));
            }
        }
        draw(sample, drawn, curves);
    }

    private void draw(SurvivalSample sample, List<Cells> sets, List<Analysis.CurvePoint> points) {
        List<Double> times = KaplanMeier.roundTimes(sample);
        for (Cells set : sets) {
            String marker = names.rename(set.marker());
            points.addAll(KaplanMeier.curve(sample, set, marker));
            KaplanMeier.followUp(sample, set, marker, times).ifPresent(followUp::add);
        }
    }

    void describe(ResponseData observed, List<Cells> shown) {
        for (Cells set : shown) {
            long patients = (long) observed.patients(set);
            if (patients > 0 && observed instanceof BinaryData binary) {
                cell(set, patients, (long) binary.responders(set), binary.mean(set), null, null);
            } else if (patients > 0) {
                Double sd = patients > 1 ? Math.sqrt(observed.variance(set)) : null;
                cell(set, patients, null, observed.mean(set), sd, null);
            }
        }
    }

    private void cell(
            Cells set,
            long patients,
            @Nullable Long events,
            @Nullable Double mean,
            @Nullable Double sd,
            @Nullable Double median) {
        cells.add(new Analysis.Cell(
                set.arm(), names.rename(set.marker()), set.treatment(), patients, events, mean, sd, median));
    }

    /** Warns if a pool that a large-sample test compares is very small. */
    public void checkSize(AnalysisData observed, Cells set) {
        long patients = (long) observed.patients(set);
        if (patients > 0 && patients < FEW) {
            narrative.warn(new DataWarning.SmallCell(names, set, patients));
        }
    }

    /** An estimate as it is read, from the scale on which it is tested. */
    public double scaled(double value) {
        return Measures.scaled(measure, value);
    }

    private void checkFinite(Estimate estimate) {
        if (Double.isInfinite(estimate.value())) {
            narrative.warn(new DataWarning.InfiniteRatio(measure == Analysis.Measure.HAZARD_RATIO));
        }
    }

    /** A claim with no statistic of its own: it follows from others, or could not be tested. */
    public void decision(String claim, Analysis.Basis basis) {
        rows.add(new Analysis.Row(claim, null, null, null, null, null, null, rejects(basis), basis, null, null, null));
    }

    /** A test that estimates nothing. */
    public void test(String claim, double statistic, double p, double classical, Analysis.Basis basis) {
        rows.add(new Analysis.Row(
                claim, null, null, null, statistic, p, null, rejects(basis), basis, null, null, classical));
    }

    /** A permutation test, whose p-value has a Monte Carlo error. */
    public void permutationTest(String claim, double statistic, double p, double pStdError, Analysis.Basis basis) {
        rows.add(new Analysis.Row(
                claim, null, null, null, statistic, p, pStdError, rejects(basis), basis, null, null, null));
    }

    /** The test of an effect that is also estimated. */
    public void test(
            String claim, Estimate estimate, double statistic, double p, double classical, Analysis.Basis basis) {
        checkFinite(estimate);
        survival.add(claim, estimate);
        rows.add(new Analysis.Row(
                claim,
                scaled(estimate.value()),
                scaled(estimate.low()),
                scaled(estimate.high()),
                statistic,
                p,
                null,
                rejects(basis),
                basis,
                null,
                estimate.stdError(),
                classical));
        if (claim.equals(Claims.STRATEGY) && described != null) {
            draw(described, List.of(Cells.GUIDED, Cells.UNGUIDED), strategyCurves);
        }
    }

    private static boolean rejects(Analysis.Basis basis) {
        return basis == Analysis.Basis.OWN_TEST || basis == Analysis.Basis.OVERALL_TEST;
    }

    public void effect(EffectGroup group, Estimate estimate) {
        checkFinite(estimate);
        survival.add(group.name(), estimate);
        effects.add(new Analysis.Effect(
                group.name(),
                scaled(estimate.value()),
                scaled(estimate.low()),
                scaled(estimate.high()),
                estimate.stdError(),
                measure,
                group.patients(),
                group.events(),
                group.partition()));
    }

    public void step(Analysis.Step step) {
        path.add(step);
    }

    public void looks(LookResults found) {
        looks = found;
    }

    /** What each interval leaves on each side, given what the design's test does. */
    public double tail(double ofTest) {
        return askedLevel == null ? ofTest : (1 - askedLevel) / 2;
    }

    public void sayIntervals(double ofTest) {
        double matching = 1 - 2 * ofTest;
        confLevel = askedLevel == null ? matching : askedLevel;
        narrative.say(new AnalysisFinding.Intervals(confLevel, matching));
    }

    /** The patients who are left out for lack of a marker. */
    public long withoutMarker() {
        return withoutMarker;
    }

    /** Adds to a conclusion that it is not about such patients, if there are any. */
    public static void sayWithoutMarker(long patients, Narrative narrative) {
        if (patients > 0) {
            narrative.qualify(new AnalysisFinding.WithoutMarker(patients));
        }
    }

    /** The conclusion must have been said. */
    public Analysis analysis(
            Design design, List<Analysis.Coefficient> coefficients, Analysis.@Nullable Details details) {
        sayWithoutMarker(withoutMarker, narrative);
        return described(design, coefficients, details);
    }

    /** The same, for a part of an analysis that has no conclusion of its own. */
    public Analysis described(
            Design design, List<Analysis.Coefficient> coefficients, Analysis.@Nullable Details details) {
        List<String> balanced = Factors.named(design.randomization());
        Require.that(
                !unadjusted || balanced.isEmpty(),
                "strata",
                "The randomisation was balanced on " + Words.list(balanced, "and")
                        + ", but the analysis has no strata or covariates, so it is not the one that was planned, and its tests would lose power. Give the same factors as `strata`. For an unstratified analysis beside it, use a design with simple `randomization`.");
        List<Analysis.HazardCheck> checks = survival.checks();
        List<Analysis.RestrictedMean> means =
                survival.restrictedMeans(rmstTime, (1 - Objects.requireNonNull(confLevel)) / 2);
        if (!means.isEmpty() && !unadjusted) {
            narrative.say(Remark.RESTRICTED_MEANS_UNADJUSTED);
        }
        return new Analysis(
                design,
                narrative.account(),
                measure,
                Objects.requireNonNull(confLevel),
                rows,
                effects,
                path,
                patients == null ? null : new Analysis.Patients(patients, cells, excluded),
                new SurvivalResults(curves, followUp, strategyCurves, checks, means, coefficients),
                looks,
                details);
    }

    public void sayStandardised() {
        narrative.say(Remark.RATES_STANDARDISED);
    }

    public void sayNoEstimate(String name, NotAnalysable obstacle) {
        narrative().say(new AnalysisFinding.NoEstimate(name, obstacle.explanation(names)));
    }
}

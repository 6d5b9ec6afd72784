package org.markertrial.impl.analyze.calendar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.PlannedCourse;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.TrialEvidence;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.CalendarResults;
import org.markertrial.api.result.Resize;
import org.markertrial.api.result.TrialStatus;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.analyze.CountedLooks;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Resizing;
import org.markertrial.impl.text.CalendarFinding;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.ResizeFinding;

/** Sets a trial in progress against its plan, without its arms (docs/methods-calendar.md, "The blinded view"). */
public final class BlindReview {
    /** A count that may well end closer than this to its plan draws no warning. */
    private static final double SLIGHT = 0.02;

    /** So few patients without a marker cannot be an arm. */
    private static final int FEW = 10;

    private final Analysable plan;
    private final DatedData data;
    private final RealTrial trial;
    private final TrialClock clock;
    private final Narrative narrative;
    private final Map<String, Double> planned;

    private BlindReview(Analysable plan, TrialEvidence patients, AnalysisOptions options) {
        this.plan = plan;
        InterimLook look = Objects.requireNonNullElse(options.look(), InterimLook.AS_PLANNED);
        Require.that(
                look.decided().isEmpty()
                        && look.earlier().results().isEmpty()
                        && look.variances().isEmpty()
                        && look.firstStage() == null,
                "look",
                "A blinded view takes nothing from an earlier analysis. Give `look` only what was `planned`.");
        Require.that(
                DatedData.dated(patients, options),
                "entry",
                "A trial's status needs `entry`: the column with each patient's date of randomisation.");
        data = new DatedData(plan, DatedData.changed(patients, (name, own) -> blind(own)), options);
        trial = data.trial();
        clock = Objects.requireNonNull(trial.clock);
        Require.that(
                trial.intake.enrolled() > 0, "data", "The data hold no patient whom the design enrols by the cut.");
        narrative = new Narrative(plan.description().design(), "", "", "docs/methods-calendar.md");
        planned = look.planned().isEmpty() || plan.byHypothesis()
                ? look.planned()
                : CountedLooks.resolved(plan, "planned", look.planned());
    }

    public static TrialStatus of(Analysable plan, TrialEvidence patients, AnalysisOptions options) {
        return new BlindReview(plan, patients, options).status();
    }

    /** Where only one arm is assayed, having a marker would tell the arm. */
    private boolean markerTellsArm() {
        return plan.allocation().screening() == Allocation.Screening.GUIDED_ARM;
    }

    private TrialData blind(TrialData own) {
        Require.that(
                plan.staging() == null || own.stage() != null,
                "stage",
                "Say which column is `stage`: 1 for the patients who were enrolled before the interim look, and 2 for the rest.");
        return RealTrial.blinded(own)
                .withMarkers(
                        markerTellsArm()
                                ? List.of(Variable.of("marker", own.size(), row -> Double.NaN))
                                : own.markers());
    }

    private TrialStatus status() {
        LookDates dates = new LookDates(trial, data.options(), narrative);
        List<LookDates.Awaited> looks = new PlannedWaits(trial, dates, planned, narrative).looks();
        List<TrialStatus.Row> rows = rows();
        List<CalendarFinding.Shortfall> shortfalls = shortfalls(looks);
        List<Analysis.Prediction> prediction = dates.rows(looks, !shortfalls.isEmpty());
        narrative.conclude(new CalendarFinding.Progress(
                TrialClock.date(clock.today()),
                rows.get(0),
                prediction.isEmpty() ? null : prediction.get(0),
                plan.staging() != null ? 2 : plan.analyses(),
                dates.level));
        for (CalendarFinding.Shortfall shortfall : shortfalls) {
            narrative.qualify(shortfall);
            if (shortfall.impossible() || shortfall.clear()) {
                narrative.warn(Caution.INFORMATION_UNREACHABLE);
            }
        }
        Optional<Resizing> resizing = Resizing.of(plan).filter(own -> own.rule().blinded());
        Optional<Resize> resize = resizing.flatMap(own -> new BlindedSize(own, trial, planned, narrative).decide());
        resize.ifPresent(own -> narrative.qualify(new ResizeFinding.Decided(own, true)));
        resize.filter(own -> own.factor() > 1 && plan.staging() == null)
                .flatMap(own -> new LookDates(trial.enrolling(own.n()), data.options(), new Narrative("", "", "", ""))
                        .finalAt(plan.count(resizing.orElseThrow().served()), own.information()).stream()
                                .findFirst())
                .map(Analysis.Prediction::dates)
                .ifPresent(own -> narrative.qualify(new ResizeFinding.Dated(own.date())));
        resizing.ifPresent(own -> narrative.say(own.words()));
        if (trial.followed().values().stream().anyMatch(count -> trial.on(count).armShare(count) < 1)) {
            narrative.say(Remark.ARMS_SHARE_EVENTS);
        }
        if (!clock.plan().times().isEmpty() && Double.isNaN(clock.planDays())) {
            narrative.say(Remark.PLAN_HAS_NO_UNIT);
        }
        narrative.say(markerTellsArm() ? Remark.BLIND_WITHOUT_MARKER : Remark.BLIND);
        List<Exclusion> excluded = data.describe(narrative);
        return new TrialStatus(
                plan.design(),
                narrative.account(),
                rows,
                bands(),
                prediction,
                excluded,
                data.calendar(trial),
                resize.orElse(null));
    }

    private List<TrialStatus.Row> rows() {
        Integer n = trial.recruitment.n();
        List<TrialStatus.Row> rows = new ArrayList<>(List.of(new TrialStatus.Row(
                TrialStatus.Quantity.PATIENTS,
                CalendarResults.RANDOMISED,
                trial.intake.enrolled(),
                byNow(clock.plan().patients()),
                n == null ? null : (Double) n.doubleValue(),
                null)));
        trial.followed().forEach((name, count) -> {
            Growing own = trial.growing(count);
            List<Double> course = clock.plannedAmounts(name);
            double most = plan.staging() == null ? own.most() : Double.NaN;
            rows.add(new TrialStatus.Row(
                    own.patients().quantity(),
                    name,
                    own.seen(),
                    byNow(course),
                    planned.getOrDefault(name, course.isEmpty() ? null : course.get(course.size() - 1)),
                    Double.isFinite(most) ? most : null));
        });
        return rows;
    }

    /** A plan that has ended stays at its end. */
    private @Nullable Double byNow(List<Double> amounts) {
        Double now = clock.planned(amounts, clock.today());
        return now != null || amounts.isEmpty() || Double.isNaN(clock.planDays())
                ? now
                : amounts.get(amounts.size() - 1);
    }

    /** The counts that are planned, or that a look waits for, and that the trial's patients are not expected to give. */
    private List<CalendarFinding.Shortfall> shortfalls(List<LookDates.Awaited> looks) {
        Map<String, CalendarFinding.Shortfall> found = new LinkedHashMap<>();
        ObjDoubleConsumer<Growing> check = (own, amount) -> {
            if (own.most() < (1 - Monitoring.LEAST_GAP) * amount && (own.seen() > 0 || own.possible() < amount)) {
                String whose = trial.describe(own);
                found.put(
                        whose,
                        new CalendarFinding.Shortfall(
                                whose,
                                own.patients().survival(),
                                amount,
                                own.most(),
                                own.possible() < amount,
                                own.most(Normal.critical(0.05)) < (1 - SLIGHT) * amount));
            }
        };
        looks.stream()
                .flatMap(look -> look.waits().stream())
                .filter(wait -> wait.of() != null)
                .forEach(wait -> check.accept(Objects.requireNonNull(wait.of()), wait.amount()));
        trial.followed().forEach((name, count) -> {
            if (plan.staging() == null && planned.containsKey(name)) {
                check.accept(trial.growing(count), planned.get(name));
            }
        });
        return List.copyOf(found.values());
    }

    /** Of everyone who has entered, whether or not the design analyses a patient without a marker. */
    private List<TrialStatus.Band> bands() {
        if (markerTellsArm()) {
            return List.of();
        }
        TrialData all = trial.fullest().data;
        int[] entered = IntStream.range(0, all.size())
                .filter(row -> TrialClock.dates(all).entry().get(row) <= clock.today())
                .toArray();
        long missing = Arrays.stream(entered)
                .filter(row -> Participants.lacksMarker(all, row))
                .count();
        Require.that(
                !plan.allocation().strategyArms()
                        || missing <= Math.max(FEW, plan.allocation().unguided() / 2 * entered.length),
                "marker",
                missing + " of the " + entered.length
                        + " patients have no marker, so the rest may be the guided arm alone, whose events would then be shown. If only that arm is assayed, say so in the design with `marker_measured`.");
        BandNames names = plan.setting().bands();
        List<TrialStatus.Band> rows = new ArrayList<>();
        for (Band band : plan.continuousMarker() ? List.<Band>of() : names.known()) {
            long patients = Arrays.stream(entered)
                    .filter(row -> all.markers().get(0).get(row) == names.marker(band))
                    .count();
            rows.add(band(names.rename(band.label()), patients, entered.length - missing));
        }
        rows.add(band(BandNames.NO_MARKER, missing, entered.length));
        return rows;
    }

    private TrialStatus.Band band(String name, long patients, long among) {
        return new TrialStatus.Band(
                name,
                patients,
                (double) patients / Math.max(1, among),
                clock.plan().shares().stream()
                        .filter(own -> own.band().equals(name))
                        .map(PlannedCourse.Share::share)
                        .findFirst()
                        .orElse(null));
    }
}

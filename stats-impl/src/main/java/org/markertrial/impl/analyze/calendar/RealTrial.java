package org.markertrial.impl.analyze.calendar;

import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Cut;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Followed;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.text.MonitoringWords;

/** A real trial's patients on each endpoint that is at hand, with what its plan counts in them. */
public final class RealTrial {
    final Analysable plan;
    final Recruitment recruitment;
    final Intake intake;

    /** Null if the patients have no dates. */
    final @Nullable TrialClock clock;

    private final Map<Integer, Participants> endpoints = new TreeMap<>();

    /** The data are by the place of their endpoint in the plan. Any with dates must have been {@link DatedData cut}. */
    public static RealTrial of(
            Analysable plan, Map<Integer, TrialData> data, Recruitment given, AnalysisOptions options) {
        LocalDate today = options.dataCut() == null ? null : options.dataCut().date();
        return new RealTrial(
                plan,
                data,
                given,
                today == null ? null : TrialClock.of(data.values(), (double) today.toEpochDay(), options));
    }

    RealTrial(Analysable plan, Map<Integer, TrialData> data, Recruitment recruitment, @Nullable TrialClock clock) {
        this.plan = plan;
        this.recruitment = recruitment;
        this.clock = clock;
        data.forEach((place, own) -> endpoints.put(place, participants(own, row -> true)));
        Require.that(
                clock == null || recruitment.time() == null,
                "time",
                "With `entry`, the time since accrual began comes from the dates, so leave the look's `time` out.");
        if (recruitment.atRisk() != null) {
            Require.that(
                    data.size() == 1,
                    "at_risk",
                    "`at_risk` is of one endpoint, but the data have " + data.size() + ". Leave it out.");
            Require.that(fullest().survival(), "at_risk", "`at_risk` needs a survival endpoint.");
            dropout(fullest());
        }
        Participants all = fullest();
        boolean survival = endpoints.values().stream().anyMatch(Participants::survival);
        intake = clock == null
                ? Intake.undated(all.sum(group -> group.enrolled), recruitment, survival)
                : Intake.dated(all.entries(), clock, recruitment, survival);
    }

    /** Patients whose arms cannot be read. */
    static TrialData blinded(TrialData data) {
        return data.with(blind -> blind.treatment(Variable.of("treatment", data.size(), row -> 0))
                .arm(null)
                .guided(null));
    }

    RealTrial blinded() {
        return new RealTrial(plan, data(RealTrial::blinded), recruitment, clock);
    }

    /** The same trial, if it is to randomise so many. */
    public RealTrial enrolling(@Nullable Integer n) {
        return new RealTrial(
                plan,
                data(own -> own),
                new Recruitment(recruitment.time(), n, recruitment.accrualRate(), recruitment.atRisk()),
                clock);
    }

    private Map<Integer, TrialData> data(UnaryOperator<TrialData> change) {
        return endpoints.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, own -> change.apply(own.getValue().data)));
    }

    /** Those of the chosen rows who have entered by now. */
    private Participants participants(TrialData data, IntPredicate chosen) {
        return new Participants(plan, data, chosen, clock == null ? Double.POSITIVE_INFINITY : clock.today());
    }

    public boolean has(Count count) {
        return endpoints.containsKey(count.endpoint());
    }

    Participants on(Count count) {
        return Objects.requireNonNull(endpoints.get(count.endpoint()));
    }

    /** Those of the endpoint that has the most. */
    Participants fullest() {
        return Collections.max(endpoints.values(), Comparator.comparingDouble(own -> own.sum(group -> group.enrolled)));
    }

    Dropout dropout(Participants patients) {
        return clock == null || recruitment.atRisk() != null
                ? Dropout.counted(patients, recruitment.atRisk())
                : Dropout.dated(patients, clock);
    }

    Growing growing(Count count) {
        return growing(count, 0, on(count), intake);
    }

    /** All the patients of the endpoint that has the most. */
    Growing everyone() {
        Participants all = fullest();
        return growing(new Count(
                endpoints.keySet().stream()
                        .filter(place -> endpoints.get(place) == all)
                        .findFirst()
                        .orElseThrow(),
                0,
                Cells.ALL));
    }

    private Growing growing(Count count, int stage, Participants followed, Intake entering) {
        return new Growing(
                count,
                stage,
                followed,
                entering,
                followed.survival()
                        ? new EventForecast(on(count), followed, count, dropout(followed), entering)
                        : new OutcomeForecast(followed, count, entering, clock),
                clock);
    }

    /** All the patients of one stage of a dated trial, which is to have so many. */
    Growing stage(int number, @Nullable Integer size) {
        TrialData data = fullest().data;
        Variable stage = Objects.requireNonNull(data.stage());
        Participants own = participants(data, row -> stage.get(row) == number);
        Recruitment given = new Recruitment(null, size, recruitment.accrualRate(), null);
        return growing(
                Count.ALL,
                number,
                own,
                Intake.dated(own.entries(), Objects.requireNonNull(clock), given, own.survival()));
    }

    /** The information that a count is expected to have once everyone has entered, and been followed to the end. */
    public double most(Count count) {
        return growing(count).most();
    }

    /**
     * What a cut's plain {@code events} are. Unless the design says, they are all patients' on the slowest of the survival
     * endpoints that are tested latest, as in its plan. If one of those is not at hand, it is that one.
     */
    Count counted() {
        if (plan.timedBy().isPresent()) {
            return plan.counted();
        }
        Comparator<Hypothesis> slower = Comparator.<Hypothesis, Boolean>comparing(
                        own -> plan.outcome(own).kind() == Endpoint.SURVIVAL)
                .thenComparingInt(own -> Sets.last(own.analyses()))
                .thenComparingDouble(
                        own -> has(everyone(own)) ? -on(everyone(own)).information(Count.ALL) : 1);
        return everyone(Collections.max(plan.hypotheses(), slower));
    }

    private Count everyone(Hypothesis own) {
        return new Count(plan.count(own).endpoint(), 0, Cells.ALL);
    }

    CutRule ruleOf(Cut cut) {
        Require.that(
                cut.eventsPositive() == null || !plan.byHypothesis(),
                "events_positive",
                "For a graph, give a hypothesis's `events` under its name, in place of `events_positive`.");
        return plan.ruleOf(cut, counted());
    }

    /** The counts that are reported, by name. */
    Map<String, Count> followed() {
        Map<String, Count> counts = new LinkedHashMap<>(Followed.in(plan, counted()));
        counts.values().removeIf(count -> !has(count));
        return counts;
    }

    String name(Growing own) {
        return own.stage() > 0 ? "stage " + own.stage() : name(own.count());
    }

    String describe(Growing own) {
        return own.stage() > 0 ? name(own) : describe(own.count());
    }

    private String name(Count count) {
        return Followed.name(plan, Followed.in(plan, counted()), count);
    }

    /** Such as "marker-positive patients", or a hypothesis's name. */
    String describe(Count count) {
        String name = name(count);
        return !plan.byHypothesis()
                ? MonitoringWords.patients(count.cells())
                : plan.place(name) >= 0
                        ? "`" + name + "`"
                        : "all patients on `"
                                + plan.setting()
                                        .outcomes()
                                        .get(count.endpoint())
                                        .name() + "`";
    }
}

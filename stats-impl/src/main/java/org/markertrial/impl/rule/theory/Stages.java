package org.markertrial.impl.rule.theory;

import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.response.ResponseAsymptotics;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.TrialPlan;

/**
 * The two stages of a planned trial, each as a trial of its own (docs/methods-enrichment.md, "Survival").
 *
 * @param atLook stage 1 as the interim look sees it
 * @param first stage 1 as the final analysis sees it
 * @param everyone with {@code enriched}, stage 2 under each kind of enrolment, on a calendar that starts at the look
 * @param events the events to which stage 1 is followed; 0 if the outcome is not a time
 * @param maturity the share of them that the look waits for
 */
public record Stages(
        AsymptoticModel atLook,
        AsymptoticModel first,
        AsymptoticModel everyone,
        AsymptoticModel enriched,
        int events,
        double maturity) {
    /** The fewest patients in a stage. */
    public static final int FEWEST = 2;

    /** {@code whole} is the same trial, if it never enriched. */
    public static Stages of(TrialPlan plan, AsymptoticModel whole) {
        Staging staging = Objects.requireNonNull(plan.staging());
        Require.that(
                !whole.population().hasQuotas(),
                "n_positive",
                "A trial that selects its population has no quota, so it takes no `n_positive`.");
        double n = Math.round(whole.n());
        double early = Math.round(staging.share() * n);
        Require.that(
                Math.min(early, n - early) >= FEWEST,
                "n",
                "With `n` = " + Words.number(n) + " and `interim` = " + Words.number(staging.share())
                        + ", a stage has fewer than " + FEWEST + " patients.");
        if (whole instanceof SurvivalAsymptotics survival) {
            return new StageCalendar(plan, survival, early, n - early).stages(staging);
        }
        Timeline screening = StageCalendar.screening(whole);
        BiFunction<Selection, Timeline, Population> patients = (selection, timeline) -> Population.of(
                plan.allocation().after(selection),
                whole.population().scenario().withTimeline(timeline));
        AsymptoticModel first =
                new ResponseAsymptotics(patients.apply(Selection.BOTH, screening), early, whole.byMoments());
        Timeline rest = StageCalendar.after(screening, new Accrual(first.population(), early).end());
        return new Stages(
                first,
                first,
                new ResponseAsymptotics(patients.apply(Selection.BOTH, rest), n - early, whole.byMoments()),
                new ResponseAsymptotics(patients.apply(Selection.POSITIVE, rest), n - early, whole.byMoments()),
                0,
                1);
    }

    public AsymptoticModel second(Selection selection) {
        return selection == Selection.POSITIVE ? enriched : everyone;
    }

    /** What is analysed in the end, after a selection. */
    public List<AsymptoticModel> analysed(Selection selection) {
        return selection.stops() ? List.of(atLook) : List.of(first, second(selection));
    }

    /** The sum of a figure over those stages. */
    public double total(Selection selection, ToDoubleFunction<AsymptoticModel> figure) {
        return analysed(selection).stream().mapToDouble(figure).sum();
    }

    /** The time of the last analysis; null if the trial has no calendar, or no expected end. */
    public @Nullable Double duration(Selection selection) {
        Double look = atLook.duration();
        if (selection.stops() || look == null) {
            return look;
        }
        Double followed = first.duration();
        Double later = second(selection).duration();
        return followed == null || later == null ? null : Math.max(followed, look + later);
    }
}

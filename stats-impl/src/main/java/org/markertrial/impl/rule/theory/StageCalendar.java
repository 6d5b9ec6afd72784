package org.markertrial.impl.rule.theory;

import java.util.List;
import java.util.Objects;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Accrual;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.TrialPlan;

/**
 * Times the stages of a survival trial, which have {@code early} and {@code late} patients. Screening goes at the
 * scenario's rate whoever is enrolled, and stands still while the interim look waits.
 */
record StageCalendar(TrialPlan plan, SurvivalAsymptotics whole, double early, double late) {
    Stages stages(Staging staging) {
        CutRule planned = whole.rule();

        Require.that(
                planned.counted().equals(Count.ALL),
                "events_positive",
                "A trial that selects its population counts `events` in all its patients, so it takes no `events_positive`.");
        Require.that(
                planned.time() == 0
                        && Double.isInfinite(planned.maxTime())
                        && (planned.targets().isEmpty() || planned.followUp() < 0),
                "cut",
                "Each stage has a cut of its own, so `cut` can only give `events` or `follow_up`, and not both.");
        Timeline screening = screening(whole);
        Population population = population(Selection.BOTH, screening);
        SurvivalAsymptotics asPlanned =
                at(population, Objects.requireNonNullElse(whole.duration(), Double.POSITIVE_INFINITY));
        int events = Objects.requireNonNullElse(
                staging.events(), (int) Math.max(1, Math.round(asPlanned.events(Cells.ALL))));
        double most = at(population, Double.POSITIVE_INFINITY).events(Cells.ALL);
        Require.value(
                events <= most + 1,
                "stage1_events",
                events,
                "at most " + Words.number(Math.rint(most)) + ", the events that stage 1's " + Words.number(early)
                        + " patients are expected ever to have");
        boolean atOnce = screening.accrualRate().isEmpty();
        double maturity = Objects.requireNonNullElse(staging.maturity(), atOnce ? 1.0 : 0.0);
        Require.value(maturity > 0 || !atOnce, "interim_maturity", maturity, "above 0 when everyone enters at once");
        SurvivalAsymptotics atLook = followedTo(population, Solve.ceiling(maturity * events));
        Require.that(
                atLook.events(Cells.POSITIVE) > 0 && atLook.events(Cells.NEGATIVE) > 0,
                "interim_maturity",
                "A marker group can have no event by the interim look. Make the look wait, with `interim_maturity`.");
        Timeline rest = after(screening, asPlanned.accrualTime());
        return new Stages(
                atLook,
                followedTo(population, events),
                second(population(Selection.BOTH, rest), events),
                second(population(Selection.POSITIVE, rest), events),
                events,
                maturity);
    }

    /** The scenario's accrual as rates with no end. A fixed time of accrual is that of a trial which never enriches. */
    static Timeline screening(AsymptoticModel whole) {
        Require.that(
                Double.isInfinite(Accrual.room(whole.population())),
                "accrual_rate",
                "`accrual_rate` falls to 0 for good, but a trial that enriches must go on screening until it is full.");
        Timeline given = whole.population().scenario().timeline();
        double accrual = new Accrual(whole.population(), whole.n()).end();
        if (given.accrualRate().isEmpty() && accrual > 0) {
            return given.withAccrual(List.of(whole.n() / whole.population().enrolled() / accrual), List.of());
        }
        return given.withAccrual(given.accrualRate(), given.accrualBreaks());
    }

    /** What is left of the accrual after a time, on a calendar that starts then. */
    static Timeline after(Timeline screening, double time) {
        List<Double> breaks = screening.accrualBreaks().stream()
                .filter(at -> at > time)
                .map(at -> at - time)
                .toList();
        List<Double> rates = screening.accrualRate();
        return screening.withAccrual(
                rates.subList(screening.accrualBreaks().size() - breaks.size(), rates.size()), breaks);
    }

    private Population population(Selection selection, Timeline timeline) {
        return Population.of(
                plan.allocation().after(selection),
                whole.population().scenario().withTimeline(timeline));
    }

    private SurvivalAsymptotics at(Population population, double time) {
        return SurvivalAsymptotics.atCut(population, early, CutRule.at(time), whole.byMoments());
    }

    /** Stage 1 at so many events, but no sooner than it is full. */
    private SurvivalAsymptotics followedTo(Population population, long events) {
        SurvivalAsymptotics full = SurvivalAsymptotics.atCut(
                population,
                early,
                new CutRule(List.of(), 0, 0, Double.POSITIVE_INFINITY, Count.ALL),
                whole.byMoments());
        return full.events(Cells.ALL) >= events
                ? full
                : SurvivalAsymptotics.atEvents(population, early, (double) events, full.rule(), whole.byMoments());
    }

    /** Stage 2 has the trial's follow-up, or the events that stage 1 leaves to it. */
    private SurvivalAsymptotics second(Population population, int firstEvents) {
        CutRule rule = whole.rule();
        if (!rule.targets().isEmpty()) {
            int all = rule.targets().get(0).events();
            Require.value(
                    all > firstEvents, "events", all, "more than the " + firstEvents + " to which stage 1 is followed");
            double most = SurvivalAsymptotics.atCut(population, late, CutRule.at(Double.POSITIVE_INFINITY), false)
                    .events(Cells.ALL);
            Require.that(
                    all - firstEvents <= most * (1 + 1e-9),
                    "events",
                    "Stage 1 is followed to " + firstEvents + " of the " + all + " `events`, but stage 2's "
                            + Words.number(late) + (population.cells().within(Cells.POSITIVE) ? " marker-positive" : "")
                            + " patients are expected ever to have only " + Words.number(most) + ".");
            rule = CutRule.of(TrialSize.of(Stages.FEWEST).withEvents(all - firstEvents))
                    .orElseThrow();
        }
        return SurvivalAsymptotics.atCut(population, late, rule, whole.byMoments());
    }
}

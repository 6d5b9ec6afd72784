package org.markertrial.impl.analyze;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.rule.TrialPlan;

/** Holds each endpoint of a look to its plan and to the looks before it. Otherwise the level would be spent by a count of something else. */
public final class SameOutcome {
    private SameOutcome() {}

    /** The look, with the scales that it hands on. {@code seen} are those of the endpoints that it estimates, by their place. */
    public static InterimLook checked(TrialPlan plan, InterimLook look, Map<Integer, Analysis.Measure> seen) {
        Map<String, Analysis.Measure> measures = new HashMap<>(look.measures());
        look.units()
                .forEach((name, unit) ->
                        measure(plan, name, seen).ifPresent(now -> requireUnit(unit, now, of(plan, name))));
        measures.forEach((name, before) ->
                measure(plan, name, seen).ifPresent(now -> requireScale(before, now, of(plan, name))));
        // A published difference does not say whether it is of rates or of means, so it leaves that as it was.
        (plan.byHypothesis() ? plan.tracked().stream().map(TrialPlan.Tracked::name) : Stream.of(Claims.OVERALL))
                .forEach(name -> measure(plan, name, seen)
                        .ifPresent(now -> measures.merge(
                                name, now, (before, any) -> now == Analysis.Measure.DIFFERENCE ? before : now)));
        return look.withMeasures(measures);
    }

    private static Optional<Analysis.Measure> measure(
            TrialPlan plan, String name, Map<Integer, Analysis.Measure> seen) {
        return plan.tracked().stream()
                .filter(each -> !plan.byHypothesis() || each.name().equals(name))
                .findFirst()
                .map(each -> seen.get(each.endpoint()));
    }

    private static String of(TrialPlan plan, String name) {
        return plan.byHypothesis() ? " for `" + name + "`" : "";
    }

    private static void requireUnit(PlannedInformation.Unit planned, Analysis.Measure now, String of) {
        boolean events = planned == PlannedInformation.Unit.EVENTS;
        Require.that(
                events == (now == Analysis.Measure.HAZARD_RATIO),
                "planned",
                "The `planned` trial counts " + Words.label(planned) + of + ", but this outcome is "
                        + (events ? "not " : "") + "a survival time.");
    }

    private static void requireScale(Analysis.Measure before, Analysis.Measure now, String of) {
        Require.that(
                Measures.comparable(before, now),
                "look",
                "The look before estimated " + Measures.one(before) + of + ", but this one " + Measures.one(now)
                        + ". Every look must analyse the same outcome, on the same scale.");
    }
}

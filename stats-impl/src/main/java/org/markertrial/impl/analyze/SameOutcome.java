package org.markertrial.impl.analyze;

import java.util.HashMap;
import java.util.Map;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.rule.TrialPlan;

/** Holds each endpoint of a look to its plan and to the looks before it. Otherwise the level would be spent on something else. */
public final class SameOutcome {
    private SameOutcome() {}

    /** The look, with the scales and directions that it hands on. {@code seen} are the scales of the endpoints that it estimates, by their place. */
    public static InterimLook checked(TrialPlan plan, InterimLook look, Map<Integer, Analysis.Measure> seen) {
        Map<String, Analysis.Measure> measures = new HashMap<>(look.measures());
        Map<String, AnalysisOptions.Benefit> benefits = new HashMap<>(look.benefits());
        for (Tracked tracked : plan.tracked()) {
            Analysis.Measure now = seen.get(plan.setting().endpoint(tracked.comparison()));
            if (now == null) {
                continue;
            }
            String name = plan.byHypothesis() ? tracked.name() : Claims.OVERALL;
            String of = plan.byHypothesis() ? " for `" + name + "`" : "";
            look.units().forEach((counted, unit) -> {
                if (!plan.byHypothesis() || counted.equals(name)) {
                    requireUnit(unit, now, of);
                }
            });
            measures.merge(name, now, (before, latest) -> sameScale(before, latest, of));
            benefits.merge(
                    name,
                    plan.setting().outcome(tracked.comparison()).scale().benefit(),
                    (before, latest) -> sameDirection(before, latest, of));
        }
        return look.withMeasures(measures).withBenefits(benefits);
    }

    private static void requireUnit(PlannedInformation.Unit planned, Analysis.Measure now, String of) {
        boolean events = planned == PlannedInformation.Unit.EVENTS;
        Require.that(
                events == (Measures.endpoint(now) == Endpoint.SURVIVAL),
                "planned",
                "The `planned` trial counts " + Words.label(planned) + of + ", but this outcome is "
                        + (events ? "not " : "") + "a survival time.");
    }

    /** A published difference does not say whether it is of rates or of means, so it leaves that as it was. */
    private static Analysis.Measure sameScale(Analysis.Measure before, Analysis.Measure now, String of) {
        Require.that(
                Measures.comparable(before, now),
                "look",
                "The look before estimated " + Measures.one(before) + of + ", but this one " + Measures.one(now)
                        + ". Every look must analyse the same outcome, on the same scale.");
        return now == Analysis.Measure.DIFFERENCE ? before : now;
    }

    private static AnalysisOptions.Benefit sameDirection(
            AnalysisOptions.Benefit before, AnalysisOptions.Benefit now, String of) {
        Require.that(
                now == before,
                "benefit",
                "`benefit` is \"" + Words.label(now) + "\"" + of + ", but was \"" + Words.label(before)
                        + "\" at the look before.");
        return now;
    }
}

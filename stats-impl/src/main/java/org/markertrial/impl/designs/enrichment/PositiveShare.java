package org.markertrial.impl.designs.enrichment;

import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.numerics.Solve;

/**
 * The positives' share of the information that is still to come after a real interim look. For survival that is not their
 * share so far: a group whose hazard is high has its events first, and then has few patients left. Hazards are taken to
 * stay constant.
 *
 * @param effect the log hazard ratios from now on
 */
record PositiveShare(AdaptiveEnrichmentDesign design, EnrichmentInterim interim, ByMarker effect) {
    private ByMarker each(ToDoubleFunction<EnrichmentInterim.Seen> figure) {
        return new ByMarker(
                figure.applyAsDouble(interim.seen().get(0)),
                figure.applyAsDouble(interim.seen().get(1)));
    }

    double atLook() {
        return share(each(EnrichmentInterim.Seen::information));
    }

    double inRestOfStageOne() {
        return ofEvents(interim.stillToCome(), each(seen -> seen.patients() - seen.information()));
    }

    /** If stage 2 enrols everyone. */
    double inStageTwo() {
        return ofEvents(
                interim.secondStage(), each(seen -> seen.patients() * (1 - design.interim()) / design.interim()));
    }

    private static double share(ByMarker counts) {
        return counts.positive() / (counts.positive() + counts.negative());
    }

    private double ofEvents(double events, ByMarker atRisk) {
        if (interim.measure() != Analysis.Measure.HAZARD_RATIO
                || events == 0
                || atRisk.positive() + atRisk.negative() <= 0) {
            return atLook();
        }
        ByMarker hazard = each(seen -> Objects.requireNonNullElse(seen.controlRate(), 1.0));
        DoubleFunction<ByMarker> by = time -> new ByMarker(
                atRisk.positive() * failing(hazard.positive() * time, effect.positive()),
                atRisk.negative() * failing(hazard.negative() * time, effect.negative()));
        double time = Solve.firstReach(
                at -> by.apply(at).positive() + by.apply(at).negative() - events,
                1 / hazard.positive(),
                Double.MAX_VALUE);
        return share(by.apply(time));
    }

    /** The chance of an event, when the control arm has this cumulative hazard. */
    private double failing(double control, double logRatio) {
        return -(1 - design.pTreated()) * Math.expm1(-control)
                - design.pTreated() * Math.expm1(-control * Math.exp(logRatio));
    }
}

package org.markertrial.impl.analyze;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Interim;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.TrialPlan;

/** Where each test stands at an interim look, for a conditional power to start from. */
final class InterimStatistics {
    /** A squared z below this says little of its standard error, as it is the ratio of two vanishing numbers. */
    private static final double NEAR_ZERO = 0.1;

    private InterimStatistics() {}

    /** Those that can be computed, and are finite. */
    static List<Interim.Statistic> of(RealLook look) {
        return look.plan().statistics().stream()
                .flatMap(test -> test.parts().stream())
                .flatMap(test -> look
                        .data(test)
                        .filter(data -> !test.id().equals(Claims.OVERALL) || data.combinesGroups())
                        .flatMap(data -> of(look.plan(), test, data))
                        .stream())
                .toList();
    }

    private static Optional<Interim.Statistic> of(TrialPlan plan, Hypothesis own, AnalysisData observed) {
        EffectTest test = own.effect();
        return AdjustedEstimates.estimate(test, observed, 0.025)
                .filter(estimate -> estimate.stdError() > 0
                        && Double.isFinite(estimate.stdError() + estimate.value() + test.z(observed)))
                .map(estimate -> new Interim.Statistic(
                        own.id(),
                        test.z(observed),
                        estimate.value(),
                        estimate.stdError(),
                        testStdError(test, observed, estimate),
                        test.margin(observed::patients).value(),
                        plan.adjusted(plan.place(own.id()), own.level(), observed::patients)
                                .critical(),
                        observed.patients(own.population()),
                        observed.information(own.population())));
    }

    /** The distance from the null value over z, so that the effect seen so far carries on the trend of z. A t test's own is exact. */
    private static double testStdError(EffectTest test, AnalysisData observed, Estimate estimate) {
        NullHypothesis margin = test.margin(observed::patients);
        if (margin.measure() == Analysis.Measure.MEAN_DIFFERENCE) {
            return estimate.stdError();
        }
        double z = margin.sign() * test.contrast(observed).z();
        double wald = margin.favourable() * (estimate.value() - margin.value()) / estimate.stdError();
        return estimate.stdError() * Math.max(0.25, Math.min(4, (wald * z + NEAR_ZERO) / (z * z + NEAR_ZERO)));
    }
}

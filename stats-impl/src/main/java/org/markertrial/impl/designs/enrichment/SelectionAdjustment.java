package org.markertrial.impl.designs.enrichment;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.EnrichmentInterim;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Remark;

/**
 * A real trial's estimates, freed from the bias of its selection (docs/methods-enrichment.md, "Estimates").
 *
 * @param followed what the interim look saw, if that is known and its rule was followed
 * @param monitored whether stage 1 could also have stopped the trial, or set its size
 * @param tail what each interval leaves on each side
 */
record SelectionAdjustment(
        SelectionRule rule,
        @Nullable EnrichmentInterim followed,
        RealStage second,
        Report report,
        boolean monitored,
        double tail) {
    /** {@code information} is the population's patients, or events, in both stages. */
    Optional<Adjusted> of(String claim, @Nullable Estimate naive, double information, double pValue) {
        Analysis.Measure measure = report.measure();
        if (Measures.ratio(measure) && !Measures.ofHazards(measure)) {
            report.narrative().say(Remark.SELECTION_ADJUSTED_FOR_DIFFERENCE_ONLY);
            return Optional.empty();
        }
        // Its information at the look is no known share of the final one.
        boolean delayed = second.test().survivalTest() != null;
        Optional<Estimate> adjusted = (delayed || monitored
                        ? Optional.<Estimate>empty()
                        : conditional(claim, naive, information))
                .or(() -> {
                    report.narrative()
                            .say(
                                    monitored
                                            ? Remark.ADJUSTED_AFTER_MONITORING
                                            : delayed
                                                    ? Remark.ADJUSTED_FROM_SECOND_STAGE
                                                    : new EnrichmentFinding.SecondStageEstimate(
                                                            second.data().countsEvents()));
                    return second.estimate(claim, tail);
                });
        DoubleUnaryOperator shown =
                value -> Measures.ofShares(measure) ? Math.max(-1, Math.min(1, value)) : report.scaled(value);
        return adjusted.map(estimate -> new Adjusted(
                claim,
                shown.applyAsDouble(estimate.value()),
                shown.applyAsDouble(estimate.low()),
                shown.applyAsDouble(estimate.high()),
                pValue,
                null,
                null,
                true));
    }

    private Optional<Estimate> conditional(String claim, @Nullable Estimate naive, double information) {
        if (followed == null
                || followed.seen().isEmpty()
                || naive == null
                || !Double.isFinite(naive.value())
                || !(naive.stdError() > 0)) {
            return Optional.empty();
        }
        SelectedEstimate selected = SelectedEstimate.of(rule, followed, claim, naive, information);
        if (selected.fraction() >= 1) {
            return Optional.empty();
        }
        int favourable = rule.scale.favourable();
        report.narrative().say(Remark.CONDITIONALLY_UNBIASED);
        report.narrative()
                .show(
                        claim
                                + ": share of the information at the look; range of the interim benefit that selects alike",
                        selected.fraction(),
                        selected.low(),
                        selected.high());
        double one = favourable * selected.effectAt(tail);
        double other = favourable * selected.effectAt(1 - tail);
        return Optional.of(new Estimate(
                favourable * selected.unbiased(), naive.stdError(), Math.min(one, other), Math.max(one, other)));
    }
}

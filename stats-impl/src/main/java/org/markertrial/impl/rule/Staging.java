package org.markertrial.impl.rule;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Selection;

/**
 * How a trial is split into two stages of patients, whose data are kept apart. The look between them selects whom the
 * second enrols.
 *
 * @param share the first stage's share of the patients
 * @param events the events to which the first stage's patients are followed; null for those expected
 * @param maturity the share of those events that the look waits for; null for the least that the accrual allows
 */
public record Staging(
        double share, @Nullable Integer events, @Nullable Double maturity) {
    /** What a look has selected, where the first hypothesis is of positives and the second of all patients. A look that makes a claim stops both. */
    public static Selection selection(Progress progress) {
        Selection kept = Selection.of(!progress.stopped(0), !progress.stopped(1));
        return kept.stops() && progress.rejections() != 0 ? Selection.CLAIMED : kept;
    }
}

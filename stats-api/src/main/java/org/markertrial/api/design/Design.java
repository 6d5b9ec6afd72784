package org.markertrial.api.design;

import org.jspecify.annotations.Nullable;

/** What a trial does: an allocation and a decision rule. */
public sealed interface Design permits StrategyDesign, StratifiedDesign, SubgroupDesign, ThresholdDesign, GraphDesign {
    /** The level: one-sided for a {@link SubgroupDesign} or a {@link GraphDesign}, two-sided otherwise. */
    double alpha();

    /** The share of randomised patients who get the treatment. */
    double pTreated();

    Randomization randomization();

    /** The interim looks, if there are any. */
    @Nullable
    Monitoring monitoring();

    Design withMonitoring(@Nullable Monitoring value);
}

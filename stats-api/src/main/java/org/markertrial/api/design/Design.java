package org.markertrial.api.design;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;

/** What a trial does: an allocation and a decision rule. */
public sealed interface Design
        permits StrategyDesign,
                StratifiedDesign,
                SubgroupDesign,
                ThresholdDesign,
                GraphDesign,
                AdaptiveEnrichmentDesign {
    /** The level: two-sided for a strategy, stratified or threshold design, and one-sided otherwise. */
    double alpha();

    /** The share of randomised patients who get the treatment. */
    double pTreated();

    Randomization randomization();

    Ties ties();

    /** The interim looks, if there are any. */
    @Nullable
    Monitoring monitoring();

    /** When each analysis is held, if the looks are given so; otherwise none. */
    default List<Cut> cuts() {
        Monitoring monitoring = monitoring();
        return monitoring == null ? List.of() : monitoring.cuts();
    }

    Design withPTreated(double value);

    Design withMonitoring(@Nullable Monitoring value);
}

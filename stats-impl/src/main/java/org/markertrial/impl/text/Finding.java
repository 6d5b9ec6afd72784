package org.markertrial.impl.text;

/** Something that a result says. The engine gives the facts, and this package alone makes a sentence of them. */
public sealed interface Finding
        permits Remark,
                PlanFinding,
                MethodFinding,
                OptimumFinding,
                PriorFinding,
                ResizeFinding,
                AnalysisFinding,
                LookFinding,
                CalendarFinding,
                GraphFinding,
                DelayFinding,
                EnrichmentFinding,
                StrategyFinding,
                SubgroupFinding,
                ThresholdFinding {
    String words();
}

package org.markertrial.io.tree;

import java.util.Optional;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;

/** The `type` of a design in a plan. No other part of this module asks which design it holds. */
public enum DesignType {
    STRATEGY,
    STRATIFIED,
    MAST,
    SUBGROUP,
    ENRICHMENT,
    THRESHOLD,
    GRAPH,
    ADAPTIVE_ENRICHMENT;

    public static DesignType of(Design design) {
        if (design instanceof AdaptiveEnrichmentDesign) {
            return ADAPTIVE_ENRICHMENT;
        }
        if (design instanceof GraphDesign) {
            return GRAPH;
        }
        if (design instanceof SubgroupDesign subgroup) {
            return switch (subgroup.procedure()) {
                case MAST -> MAST;
                case ENRICHMENT -> ENRICHMENT;
                default -> SUBGROUP;
            };
        }
        return design instanceof ThresholdDesign ? THRESHOLD : design instanceof StrategyDesign ? STRATEGY : STRATIFIED;
    }

    /** The design, if it is a graph. */
    public static Optional<GraphDesign> graph(Design design) {
        return design instanceof GraphDesign graph ? Optional.of(graph) : Optional.empty();
    }

    /** The design, if it selects its population. */
    public static Optional<AdaptiveEnrichmentDesign> adaptive(Design design) {
        return design instanceof AdaptiveEnrichmentDesign adaptive ? Optional.of(adaptive) : Optional.empty();
    }

    /** Whether the type says which procedure is used. */
    boolean namesProcedure() {
        return this == MAST || this == ENRICHMENT;
    }

    public boolean hasStrategyArms() {
        return this == STRATEGY;
    }

    public boolean hasContinuousMarker() {
        return this == THRESHOLD;
    }

    /** Whether an analysis draws random numbers. */
    public boolean resamples() {
        return this == THRESHOLD;
    }

    /** Whether a design's one test is of both marker groups together, so that its information is their sum. */
    public static boolean addsGroups(Design design) {
        return design instanceof SubgroupDesign subgroup
                ? subgroup.procedure() == SubgroupDesign.Procedure.OVERALL
                : design instanceof StrategyDesign strategy
                        ? strategy.test() != TestMethod.PER_GROUP
                        : design instanceof StratifiedDesign stratified && stratified.test() != TestMethod.PER_GROUP;
    }

    /** Whether a design has no formula, so that its default size and power are simulated. */
    public static boolean alwaysSimulated(Design design) {
        return design instanceof ThresholdDesign threshold && threshold.procedure() == ThresholdDesign.Procedure.B;
    }

    /** The design as a port takes it; {@code kind} names that type in the refusal of any other. */
    public static <D extends Design> D as(Class<D> type, Design design, String kind) {
        Require.that(type.isInstance(design), "design", "This needs " + kind + " design.");
        return type.cast(design);
    }
}

package org.markertrial.io.tree;

import java.util.List;

/** The Kaplan-Meier curves that an analysis draws, which are those of what it compares, and how their patients were followed. */
public record DrawnCurves(List<Row> points, List<Row> followUp) {
    /** Marker groups are of little use where they are not what is compared, and may have one treatment each. */
    public static DrawnCurves of(Row result) {
        return result.has("population_curves")
                ? new DrawnCurves(result.table("population_curves"), result.table("population_follow_up"))
                : new DrawnCurves(
                        result.table(result.has("strategy_curves") ? "strategy_curves" : "curves"),
                        result.table("follow_up"));
    }
}

package org.markertrial.api;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.GraphWorstCase;
import org.markertrial.api.result.Power;
import org.markertrial.api.result.Result;
import org.markertrial.api.result.Size;
import org.markertrial.api.result.WorstCase;
import org.markertrial.api.scenario.Scenario;

/** The port for sizes, power and error rates. */
public interface Planner {
    Size size(Design design, Scenario scenario, SizeOptions options, Execution execution);

    default Size size(Design design, Scenario scenario, double power) {
        return size(design, scenario, SizeOptions.of(power), Execution.standard());
    }

    /** The chance of each claim at each size. */
    Power power(Design design, Scenario scenario, PowerOptions options, Execution execution);

    default Power power(Design design, Scenario scenario, List<TrialSize> sizes) {
        return power(design, scenario, PowerOptions.of(sizes), Execution.standard());
    }

    default Power power(Design design, Scenario scenario, int n) {
        return power(design, scenario, List.of(TrialSize.of(n)));
    }

    /**
     * The largest chance of a false claim in a band without benefit, over every effect in the others. It is a {@link WorstCase}
     * for marker-negative patients in a subgroup design, and a {@link GraphWorstCase} for each band of a graph.
     */
    Result worstCase(Design design, WorstCaseOptions options, Execution execution);

    /** A monitored design's boundaries. With a scenario and a size they are given on the effect scale too. */
    Boundaries boundaries(Design design, @Nullable Scenario scenario, @Nullable TrialSize size);

    /** Sets designs side by side. An empty list stands for every design that applies to the scenario. */
    Comparison compare(List<Design> designs, Scenario scenario, CompareOptions options, Execution execution);
}

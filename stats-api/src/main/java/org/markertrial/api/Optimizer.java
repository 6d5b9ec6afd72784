package org.markertrial.api;

import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.scenario.Scenario;

/** The port for choosing allocation ratios. */
public interface Optimizer {
    Optimum optimize(Design design, Scenario scenario, OptimizeOptions options);

    default Optimum optimize(Design design, Scenario scenario) {
        return optimize(design, scenario, OptimizeOptions.defaults());
    }

    /** The ratios for the second stage of a two-stage trial, from the first stage's responses. */
    Optimum nextAllocation(StrategyDesign design, TrialData firstStage);
}

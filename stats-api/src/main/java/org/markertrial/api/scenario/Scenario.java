package org.markertrial.api.scenario;

import java.util.List;
import org.markertrial.api.AnalysisOptions.Benefit;

/** What is assumed to be true. */
public sealed interface Scenario permits MarkerScenario, ContinuousScenario, BandsScenario, ScenarioPrior {
    Endpoint endpoint();

    /** Whether responses, higher values and longer times are the good outcomes, or the bad ones. */
    Benefit benefit();

    /** The scenario's own rates, means and hazards are those of a patient on whom these have no effect. */
    List<PrognosticFactor> factors();

    Timeline timeline();
}

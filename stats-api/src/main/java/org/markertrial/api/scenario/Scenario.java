package org.markertrial.api.scenario;

/** What is assumed to be true. Responses, higher values and longer times are the good outcomes. */
public sealed interface Scenario permits MarkerScenario, ThresholdScenario {
    Endpoint endpoint();
}

package org.markertrial.api.scenario;

/** A scenario whose marker is positive or negative. Its effects belong to the true status, not the assay's result. */
public sealed interface MarkerScenario extends Scenario permits BinaryScenario, NormalScenario, SurvivalScenario {
    /** The share of patients who are truly marker-positive. */
    double prevalence();

    Assay assay();
}

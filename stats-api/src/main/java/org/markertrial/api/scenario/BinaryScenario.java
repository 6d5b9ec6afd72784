package org.markertrial.api.scenario;

import org.markertrial.api.internal.Require;

/** Response rates by treatment and marker group. */
public record BinaryScenario(double prevalence, ByMarker control, ByMarker treated, Assay assay)
        implements MarkerScenario {
    public BinaryScenario {
        Require.share("prevalence", prevalence);
        control.check("control", Require::probability);
        treated.check("treated", Require::probability);
    }

    public static BinaryScenario of(double prevalence, ByMarker control, ByMarker treated) {
        return new BinaryScenario(prevalence, control, treated, Assay.PERFECT);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.BINARY;
    }

    public BinaryScenario withPrevalence(double value) {
        return new BinaryScenario(value, control, treated, assay);
    }

    public BinaryScenario withControl(ByMarker value) {
        return new BinaryScenario(prevalence, value, treated, assay);
    }

    public BinaryScenario withTreated(ByMarker value) {
        return new BinaryScenario(prevalence, control, value, assay);
    }

    public BinaryScenario withAssay(Assay value) {
        return new BinaryScenario(prevalence, control, treated, value);
    }
}

package org.markertrial.api.scenario;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;

/** Response rates by treatment and marker group. */
public record BinaryScenario(
        double prevalence,
        ByMarker control,
        ByMarker treated,
        Assay assay,
        List<PrognosticFactor> factors,
        AnalysisOptions.Benefit benefit)
        implements MarkerScenario {
    public BinaryScenario {
        factors = PrognosticFactor.checked(factors, Endpoint.BINARY);
        Require.share("prevalence", prevalence);
        control.check("control", Require::probability);
        treated.check("treated", Require::probability);
    }

    /** With a response as the good outcome. */
    public BinaryScenario(
            double prevalence, ByMarker control, ByMarker treated, Assay assay, List<PrognosticFactor> factors) {
        this(prevalence, control, treated, assay, factors, AnalysisOptions.Benefit.HIGHER);
    }

    /** With no prognostic factors. */
    public BinaryScenario(double prevalence, ByMarker control, ByMarker treated, Assay assay) {
        this(prevalence, control, treated, assay, List.of());
    }

    public static BinaryScenario of(double prevalence, ByMarker control, ByMarker treated) {
        return new BinaryScenario(prevalence, control, treated, Assay.PERFECT);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.BINARY;
    }

    public BinaryScenario withPrevalence(double value) {
        return new BinaryScenario(value, control, treated, assay, factors, benefit);
    }

    public BinaryScenario withControl(ByMarker value) {
        return new BinaryScenario(prevalence, value, treated, assay, factors, benefit);
    }

    public BinaryScenario withTreated(ByMarker value) {
        return new BinaryScenario(prevalence, control, value, assay, factors, benefit);
    }

    @Override
    public BinaryScenario withAssay(Assay value) {
        return new BinaryScenario(prevalence, control, treated, value, factors, benefit);
    }

    public BinaryScenario withFactors(List<PrognosticFactor> value) {
        return new BinaryScenario(prevalence, control, treated, assay, value, benefit);
    }

    public BinaryScenario withBenefit(AnalysisOptions.Benefit value) {
        return new BinaryScenario(prevalence, control, treated, assay, factors, value);
    }
}

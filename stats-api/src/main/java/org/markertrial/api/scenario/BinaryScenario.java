package org.markertrial.api.scenario;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.internal.Require;

/**
 * Response rates by treatment and marker group.
 *
 * @param delay the time from a patient's entry until the outcome is known
 */
@RecordBuilder
public record BinaryScenario(
        double prevalence,
        ByMarker control,
        ByMarker treated,
        Assay assay,
        List<PrognosticFactor> factors,
        Benefit benefit,
        Timeline timeline,
        double delay)
        implements MarkerScenario, BinaryScenarioBuilder.With {
    public BinaryScenario {
        timeline.requireResponse(delay);
        factors = PrognosticFactor.checked(factors, Endpoint.BINARY);
        Require.share("prevalence", prevalence);
        control.check("control", Require::probability);
        treated.check("treated", Require::probability);
    }

    public static BinaryScenario of(double prevalence, ByMarker control, ByMarker treated) {
        return new BinaryScenario(
                prevalence, control, treated, Assay.PERFECT, List.of(), Benefit.HIGHER, Timeline.COMPLETE, 0);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.BINARY;
    }
}

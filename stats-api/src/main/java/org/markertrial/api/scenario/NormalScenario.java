package org.markertrial.api.scenario;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.internal.Require;

/**
 * A normal outcome with one standard deviation.
 *
 * @param effect the mean difference, treated minus control
 * @param control the control means, which differ for a prognostic marker
 * @param delay the time from a patient's entry until the outcome is known
 */
@RecordBuilder
public record NormalScenario(
        double prevalence,
        ByMarker effect,
        double sd,
        ByMarker control,
        Assay assay,
        List<PrognosticFactor> factors,
        Benefit benefit,
        Timeline timeline,
        double delay)
        implements MarkerScenario, NormalScenarioBuilder.With {
    public NormalScenario {
        timeline.requireResponse(delay);
        factors = PrognosticFactor.checked(factors, Endpoint.NORMAL);
        Require.share("prevalence", prevalence);
        effect.check("effect", Require::finite);
        Require.positive("sd", sd);
        control.check("control", Require::finite);
    }

    public static NormalScenario of(double prevalence, ByMarker effect) {
        return new NormalScenario(
                prevalence,
                effect,
                1,
                ByMarker.both(0),
                Assay.PERFECT,
                List.of(),
                Benefit.HIGHER,
                Timeline.COMPLETE,
                0);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.NORMAL;
    }
}

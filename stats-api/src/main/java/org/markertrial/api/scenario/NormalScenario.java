package org.markertrial.api.scenario;

import java.util.List;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;

/**
 * A normal outcome with one standard deviation.
 *
 * @param effect the mean difference, treated minus control
 * @param control the control means, which differ for a prognostic marker
 */
public record NormalScenario(
        double prevalence,
        ByMarker effect,
        double sd,
        ByMarker control,
        Assay assay,
        List<PrognosticFactor> factors,
        AnalysisOptions.Benefit benefit)
        implements MarkerScenario {
    public NormalScenario {
        factors = PrognosticFactor.checked(factors, Endpoint.NORMAL);
        Require.share("prevalence", prevalence);
        effect.check("effect", Require::finite);
        Require.positive("sd", sd);
        control.check("control", Require::finite);
    }

    /** With a higher value as the good outcome. */
    public NormalScenario(
            double prevalence,
            ByMarker effect,
            double sd,
            ByMarker control,
            Assay assay,
            List<PrognosticFactor> factors) {
        this(prevalence, effect, sd, control, assay, factors, AnalysisOptions.Benefit.HIGHER);
    }

    /** With no prognostic factors. */
    public NormalScenario(double prevalence, ByMarker effect, double sd, ByMarker control, Assay assay) {
        this(prevalence, effect, sd, control, assay, List.of());
    }

    public static NormalScenario of(double prevalence, ByMarker effect) {
        return new NormalScenario(prevalence, effect, 1, ByMarker.both(0), Assay.PERFECT);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.NORMAL;
    }

    public NormalScenario withPrevalence(double value) {
        return new NormalScenario(value, effect, sd, control, assay, factors, benefit);
    }

    public NormalScenario withEffect(ByMarker value) {
        return new NormalScenario(prevalence, value, sd, control, assay, factors, benefit);
    }

    public NormalScenario withSd(double value) {
        return new NormalScenario(prevalence, effect, value, control, assay, factors, benefit);
    }

    public NormalScenario withControl(ByMarker value) {
        return new NormalScenario(prevalence, effect, sd, value, assay, factors, benefit);
    }

    @Override
    public NormalScenario withAssay(Assay value) {
        return new NormalScenario(prevalence, effect, sd, control, value, factors, benefit);
    }

    public NormalScenario withFactors(List<PrognosticFactor> value) {
        return new NormalScenario(prevalence, effect, sd, control, assay, value, benefit);
    }

    public NormalScenario withBenefit(AnalysisOptions.Benefit value) {
        return new NormalScenario(prevalence, effect, sd, control, assay, factors, value);
    }
}

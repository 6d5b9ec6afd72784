package org.markertrial.api.scenario;

import org.markertrial.api.internal.Require;

/**
 * A normal outcome with one standard deviation.
 *
 * @param effect the mean difference, treated minus control
 * @param control the control means, which differ for a prognostic marker
 */
public record NormalScenario(double prevalence, ByMarker effect, double sd, ByMarker control, Assay assay)
        implements MarkerScenario {
    public NormalScenario {
        Require.share("prevalence", prevalence);
        effect.check("effect", Require::finite);
        Require.positive("sd", sd);
        control.check("control", Require::finite);
    }

    public static NormalScenario of(double prevalence, ByMarker effect) {
        return new NormalScenario(prevalence, effect, 1, ByMarker.both(0), Assay.PERFECT);
    }

    @Override
    public Endpoint endpoint() {
        return Endpoint.NORMAL;
    }

    public NormalScenario withPrevalence(double value) {
        return new NormalScenario(value, effect, sd, control, assay);
    }

    public NormalScenario withEffect(ByMarker value) {
        return new NormalScenario(prevalence, value, sd, control, assay);
    }

    public NormalScenario withSd(double value) {
        return new NormalScenario(prevalence, effect, value, control, assay);
    }

    public NormalScenario withControl(ByMarker value) {
        return new NormalScenario(prevalence, effect, sd, value, assay);
    }

    public NormalScenario withAssay(Assay value) {
        return new NormalScenario(prevalence, effect, sd, control, value);
    }
}

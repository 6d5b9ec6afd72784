package org.markertrial.impl.trial;

import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.BinaryThresholdScenario;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.NormalThresholdScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.ThresholdScenario;

/** What a scenario says of one patient's outcome, whichever kind of marker it has. */
public final class Outcomes {
    private Outcomes() {}

    /** The response rate or mean outcome at a true marker value: 1 or 0, a band's index, or a percentile. */
    public static double mean(Scenario scenario, double marker, boolean treated) {
        if (scenario instanceof BandsScenario banded) {
            return mean(banded.endpoints().get(0), (int) marker, treated);
        }
        if (scenario instanceof BinaryThresholdScenario binary) {
            return binary.rate(marker, treated);
        }
        if (scenario instanceof NormalThresholdScenario normal) {
            return normal.mean(marker, treated);
        }
        if (scenario instanceof BinaryScenario binary) {
            return (treated ? binary.treated() : binary.control()).in(marker == 1);
        }
        NormalScenario normal = (NormalScenario) scenario;
        return normal.control().in(marker == 1) + (treated ? normal.effect().in(marker == 1) : 0);
    }

    private static double mean(BandEndpoint endpoint, int band, boolean treated) {
        if (endpoint instanceof BandEndpoint.Binary binary) {
            return BandEndpoint.in(treated ? binary.treated() : binary.control(), band);
        }
        BandEndpoint.Normal normal = (BandEndpoint.Normal) endpoint;
        return BandEndpoint.in(normal.control(), band) + (treated ? BandEndpoint.in(normal.effect(), band) : 0);
    }

    /** The true marker values that have outcomes of their own: the bands, or else negative and positive. */
    public static int groups(Scenario scenario) {
        return scenario instanceof BandsScenario banded ? banded.bands().size() : 2;
    }

    /** The standard deviation of a normal outcome. */
    public static double sd(Scenario scenario) {
        if (scenario instanceof BandsScenario banded) {
            return ((BandEndpoint.Normal) banded.endpoints().get(0)).sd();
        }
        return scenario instanceof NormalScenario normal ? normal.sd() : ((NormalThresholdScenario) scenario).sd();
    }

    /** How much the treatment raises the outcome at a percentile of the marker: a difference, or minus a log hazard ratio. */
    public static double effect(ContinuousScenario scenario, double marker) {
        return scenario instanceof ThresholdScenario survival
                ? -StrictMath.log(survival.hazard(marker, true) / survival.hazard(marker, false))
                : mean(scenario, marker, true) - mean(scenario, marker, false);
    }
}

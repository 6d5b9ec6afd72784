package org.markertrial.impl.preset;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;

/** Puts a scenario's bands and endpoints into words. */
record BandAssumptions(BandsScenario scenario) {
    /** Phrases to follow "assuming". */
    List<String> parts() {
        List<String> parts = new ArrayList<>();
        parts.add("the bands " + Words.quoted(scenario.bands()) + ", with "
                + Words.list(scenario.share().stream().map(Words::percent).toList(), "and") + " of the patients");
        for (BandEndpoint endpoint : scenario.endpoints()) {
            parts.add("for " + endpoint.name() + ", " + describe(endpoint)
                    + (endpoint.benefit() == AnalysisOptions.Benefit.LOWER
                            ? ", where " + Assumptions.lowerIsBenefit(endpoint.kind())
                            : ""));
        }
        long drawnApart = scenario.endpoints().stream()
                .filter(endpoint -> !(endpoint instanceof BandEndpoint.IllnessDeath))
                .count();
        if (drawnApart > 1) {
            parts.add("endpoints that " + (drawnApart < scenario.endpoints().size() ? "otherwise " : "")
                    + (scenario.correlation() == 0
                            ? "are independent"
                            : "have a latent normal correlation of " + Words.number(scenario.correlation()))
                    + ", within a band and an arm");
        }
        return parts;
    }

    private String describe(BandEndpoint endpoint) {
        TimeWords times = TimeWords.of(scenario);
        if (endpoint instanceof BandEndpoint.Normal normal) {
            return "mean differences of " + each(normal.effect()) + ", control means of " + each(normal.control())
                    + " and a standard deviation of " + Words.number(normal.sd());
        }
        if (endpoint instanceof BandEndpoint.Binary binary) {
            return "control response rates of " + each(binary.control()) + ", and treated ones of "
                    + each(binary.treated());
        }
        if (endpoint instanceof BandEndpoint.Survival survival) {
            return "hazard ratios of " + eachSeries(survival.hazardRatio()) + ", with "
                    + (survival.controlMedian() != null
                            ? "control medians of " + times.length(each(survival.controlMedian()))
                            : "control hazards of "
                                    + times.rate(eachSeries(Objects.requireNonNull(survival.controlHazard()))))
                    + (survival.hazardBreaks().isEmpty()
                            ? ""
                            : ", changing at " + times.length(Assumptions.series(survival.hazardBreaks())));
        }
        BandEndpoint.IllnessDeath death = (BandEndpoint.IllnessDeath) endpoint;
        return "an illness-death model after " + death.pfs() + ", with " + arm("control", death.control()) + ", and "
                + arm("treated", death.treated())
                + (death.control().deathShare() == null
                        ? ", in which progression leaves the hazard of death unchanged"
                        : "");
    }

    private String arm(String side, BandEndpoint.IllnessDeath.Arm arm) {
        TimeWords times = TimeWords.of(scenario);
        return (arm.median() != null
                        ? side + " medians of " + times.length(each(arm.median()))
                        : side + " hazards after progression of "
                                + times.rate(each(Objects.requireNonNull(arm.hazardAfter()))))
                + (arm.deathShare() == null
                        ? ""
                        : " (a share of " + each(arm.deathShare()) + " of first events being deaths)");
    }

    private static String each(List<Double> values) {
        return eachSeries(values.stream().map(List::of).toList());
    }

    /** One value if all the bands have it, and otherwise theirs in order. */
    private static String eachSeries(List<List<Double>> values) {
        return Words.list(
                (Set.copyOf(values).size() == 1 ? values.subList(0, 1) : values)
                        .stream().map(Assumptions::series).toList(),
                "and");
    }
}

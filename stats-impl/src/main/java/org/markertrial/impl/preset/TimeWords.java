package org.markertrial.impl.preset;

import java.util.Optional;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.survival.SurvivalAsymptotics;

/** Puts times and rates into words, with the scenario's unit if it states one. */
public record TimeWords(Optional<String> unit) {
    /** Whether any of a scenario's endpoints is a time. */
    static boolean timed(Scenario scenario) {
        return scenario instanceof BandsScenario banded
                ? banded.endpoints().stream().anyMatch(endpoint -> endpoint.kind() == Endpoint.SURVIVAL)
                : scenario.endpoint() == Endpoint.SURVIVAL;
    }

    public static TimeWords of(Scenario scenario) {
        return new TimeWords(
                timed(scenario)
                        ? Optional.ofNullable(
                                        SurvivalAsymptotics.timeline(scenario).timeUnit())
                                .map(Words::label)
                        : Optional.empty());
    }

    /** Such as "12 months", or just "12". */
    public String length(String number) {
        return number
                + unit.map(name -> " " + name + (number.equals("1") ? "" : "s")).orElse("");
    }

    /** Such as "12 months", or else the number after words that say that it is a time. */
    public String length(String otherwise, String number) {
        return (unit.isPresent() ? "" : otherwise + " ") + length(number);
    }

    /** Such as "0.1 per month", or just "0.1". */
    String rate(String number) {
        return number + unit.map(name -> " per " + name).orElse("");
    }
}

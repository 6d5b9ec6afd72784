package org.markertrial.impl.trial;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/**
 * Rearranges scenarios with bands. The models of one endpoint read only a scenario's first, so each endpoint is modelled
 * by putting it first.
 */
public final class BandScenarios {
    private static final List<String> GROUPS = List.of("positive", "negative");

    private BandScenarios() {}

    public static BandEndpoint endpoint(BandsScenario scenario, String name) {
        return scenario.endpoints().stream()
                .filter(endpoint -> endpoint.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** These endpoints in this order, followed by any time to progression that one of them needs. */
    public static BandsScenario only(BandsScenario scenario, List<String> names) {
        return scenario.withEndpoints(Stream.concat(
                        names.stream(),
                        names.stream()
                                .map(name -> endpoint(scenario, name) instanceof BandEndpoint.IllnessDeath death
                                        ? death.pfs()
                                        : name))
                .distinct()
                .map(name -> endpoint(scenario, name))
                .toList());
    }

    /** The scenario of each endpoint on its own. */
    public static List<BandsScenario> each(BandsScenario scenario) {
        return scenario.endpoints().stream()
                .map(endpoint -> only(scenario, List.of(endpoint.name())))
                .toList();
    }

    /** The same patients, if the treatment changed no endpoint that is linked to this one in these bands. */
    public static BandsScenario withoutEffect(BandsScenario scenario, String name, IntPredicate bands) {
        String root = root(endpoint(scenario, name));
        Mix mix = new Mix(scenario.bands().size(), bands);
        return scenario.withEndpoints(scenario.endpoints().stream()
                .map(endpoint -> root(endpoint).equals(root) ? withoutEffect(endpoint, mix) : endpoint)
                .toList());
    }

    private static String root(BandEndpoint endpoint) {
        return endpoint instanceof BandEndpoint.IllnessDeath death ? death.pfs() : endpoint.name();
    }

    /** Takes the null value in some bands, and keeps the given one in the rest. */
    private record Mix(int size, IntPredicate untreated) {
        <T> List<T> of(List<T> given, List<T> none) {
            return IntStream.range(0, size)
                    .mapToObj(band -> BandEndpoint.in(untreated.test(band) ? none : given, band))
                    .toList();
        }
    }

    private static BandEndpoint withoutEffect(BandEndpoint endpoint, Mix mix) {
        if (endpoint instanceof BandEndpoint.Normal normal) {
            return new BandEndpoint.Normal(
                    normal.name(),
                    mix.of(normal.effect(), List.of(0.0)),
                    normal.sd(),
                    normal.control(),
                    normal.benefit());
        }
        if (endpoint instanceof BandEndpoint.Binary binary) {
            return new BandEndpoint.Binary(
                    binary.name(), binary.control(), mix.of(binary.treated(), binary.control()), binary.benefit());
        }
        if (endpoint instanceof BandEndpoint.Survival survival) {
            return new BandEndpoint.Survival(
                    survival.name(),
                    mix.of(survival.hazardRatio(), List.of(List.of(1.0))),
                    survival.controlMedian(),
                    survival.controlHazard(),
                    survival.hazardBreaks(),
                    survival.benefit());
        }
        BandEndpoint.IllnessDeath death = (BandEndpoint.IllnessDeath) endpoint;
        BinaryOperator<@Nullable List<Double>> mixed =
                (given, none) -> given == null || none == null ? null : mix.of(given, none);
        BandEndpoint.IllnessDeath.Arm control = death.control();
        BandEndpoint.IllnessDeath.Arm treated = death.treated();
        return new BandEndpoint.IllnessDeath(
                death.name(),
                death.pfs(),
                control,
                new BandEndpoint.IllnessDeath.Arm(
                        mixed.apply(treated.median(), control.median()),
                        mixed.apply(treated.deathShare(), control.deathShare()),
                        mixed.apply(treated.hazardAfter(), control.hazardAfter())));
    }

    private static List<Double> both(ByMarker values) {
        return List.of(values.positive(), values.negative());
    }

    /** Two marker groups as the bands "positive" and "negative", with one endpoint of this name. */
    public static BandsScenario of(MarkerScenario scenario, String name) {
        Require.that(
                scenario.assay().equals(Assay.PERFECT),
                "scenario",
                "A graph's bands are what the assay reports, so it takes no `sensitivity`, `specificity` or `unavailable`. Give the effect in each band as it is seen, with scenario_bands.");
        Timeline timeline = Timeline.COMPLETE;
        BandEndpoint endpoint;
        if (scenario instanceof NormalScenario normal) {
            endpoint = new BandEndpoint.Normal(
                    name, both(normal.effect()), normal.sd(), both(normal.control()), normal.benefit());
        } else if (scenario instanceof BinaryScenario binary) {
            endpoint = new BandEndpoint.Binary(name, both(binary.control()), both(binary.treated()), binary.benefit());
        } else {
            SurvivalScenario survival = (SurvivalScenario) scenario;
            ByMarker median = survival.controlMedian();
            SeriesByMarker hazard = survival.controlHazard();
            timeline = survival.timeline();
            endpoint = new BandEndpoint.Survival(
                    name,
                    List.of(
                            survival.hazardRatio().positive(),
                            survival.hazardRatio().negative()),
                    median == null ? null : both(median),
                    hazard == null ? null : List.of(hazard.positive(), hazard.negative()),
                    survival.hazardBreaks(),
                    survival.benefit());
        }
        return new BandsScenario(
                GROUPS,
                List.of(scenario.prevalence(), 1 - scenario.prevalence()),
                List.of(endpoint),
                timeline,
                0,
                scenario.factors());
    }

    /** Which of two bands is the positive one, if their names say. */
    public static OptionalInt positiveByName(BandsScenario scenario) {
        return Stream.of(GROUPS, List.of("high", "low"))
                .filter(pair -> scenario.bands().size() == 2 && scenario.bands().containsAll(pair))
                .mapToInt(pair -> scenario.bands().indexOf(pair.get(0)))
                .findFirst();
    }

    /** Any scenario as the designs of two marker groups take it. {@code positive} is the band that is their positives. */
    public static Scenario asGroups(Scenario given, ToIntFunction<BandsScenario> positive) {
        if (!(given instanceof BandsScenario scenario)) {
            return given;
        }
        Require.that(
                scenario.bands().size() == 2 && scenario.endpoints().size() == 1,
                "scenario",
                "This design needs two bands and one endpoint, but the scenario has "
                        + Words.count(scenario.bands().size(), "band") + " and "
                        + Words.count(scenario.endpoints().size(), "endpoint") + ". Use a graph.");
        int first = positive.applyAsInt(scenario);
        Function<List<Double>, ByMarker> groups =
                values -> new ByMarker(BandEndpoint.in(values, first), BandEndpoint.in(values, 1 - first));
        Function<List<List<Double>>, SeriesByMarker> series =
                values -> new SeriesByMarker(BandEndpoint.in(values, first), BandEndpoint.in(values, 1 - first));
        double prevalence = scenario.share().get(first);
        BandEndpoint endpoint = scenario.endpoints().get(0);
        if (endpoint instanceof BandEndpoint.Normal normal) {
            return new NormalScenario(
                    prevalence,
                    groups.apply(normal.effect()),
                    normal.sd(),
                    groups.apply(normal.control()),
                    Assay.PERFECT,
                    scenario.factors(),
                    normal.benefit());
        }
        if (endpoint instanceof BandEndpoint.Binary binary) {
            return new BinaryScenario(
                    prevalence,
                    groups.apply(binary.control()),
                    groups.apply(binary.treated()),
                    Assay.PERFECT,
                    scenario.factors(),
                    binary.benefit());
        }
        BandEndpoint.Survival survival = (BandEndpoint.Survival) endpoint;
        List<Double> median = survival.controlMedian();
        List<List<Double>> hazard = survival.controlHazard();
        return new SurvivalScenario(
                prevalence,
                series.apply(survival.hazardRatio()),
                median == null ? null : groups.apply(median),
                hazard == null ? null : series.apply(hazard),
                survival.hazardBreaks(),
                scenario.timeline(),
                Assay.PERFECT,
                scenario.factors(),
                survival.benefit());
    }

    /** The same, where only the bands' names can say which is positive. */
    public static Scenario asGroups(Scenario given) {
        return asGroups(
                given,
                scenario -> positiveByName(scenario)
                        .orElseThrow(() -> new InvalidInputException(
                                "scenario",
                                "This design must know which band is marker-positive, but they are named "
                                        + Words.quoted(scenario.bands())
                                        + ". Name them \"positive\" and \"negative\", or \"high\" and \"low\".")));
    }
}

package org.markertrial.impl.model;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.Timeline;

/**
 * What every scenario compiles to: a marker, the endpoints of the same patients, and a calendar. Whatever models one
 * endpoint reads the first.
 *
 * @param correlation that of the endpoints' latent normal scores
 */
public record TrialModel(
        Marker marker,
        List<EndpointModel> endpoints,
        Timeline timeline,
        double correlation,
        List<PrognosticFactor> factors) {
    public static TrialModel of(Scenario scenario) {
        Marker marker = Marker.of(scenario);
        if (scenario instanceof BandsScenario bands) {
            List<EndpointModel> endpoints = IntStream.range(0, bands.endpoints().size())
                    .mapToObj(place -> endpoint(place, bands.endpoints()))
                    .toList();
            return new TrialModel(marker, endpoints, bands.timeline(), bands.correlation(), bands.factors());
        }

        EndpointModel endpoint = scenario instanceof MarkerScenario groups
                ? new BandedEndpoint(BandedEndpoint.endpointOf(groups))
                : new ContinuousEndpoint((ContinuousScenario) scenario);
        return new TrialModel(marker, List.of(endpoint), scenario.timeline(), 0, scenario.factors());
    }

    /** If any endpoint names arms, they all do. */
    private static EndpointModel endpoint(int place, List<BandEndpoint> all) {
        List<String> arms = BandEndpoint.armsOf(all);
        return arms.isEmpty()
                ? BandedEndpoint.of(all.get(place), all)
                : new ArmedEndpoint(
                        arms,
                        arms.stream()
                                .map(arm -> all.stream()
                                        .map(each -> each.ofArm(arm))
                                        .toList())
                                .map(own -> BandedEndpoint.of(own.get(place), own))
                                .toList());
    }

    /** The experimental arms that it names, if any. */
    public List<String> arms() {
        return first() instanceof ArmedEndpoint armed ? armed.arms() : List.of();
    }

    public int experimentalArms() {
        return Math.max(1, arms().size());
    }

    /** The model of control and one experimental arm, counted from 1. */
    public TrialModel in(int arm) {
        return withEndpoints(endpoints.stream().map(each -> each.in(arm)).toList());
    }

    /** With just a design's experimental arms, in its order. One that names none has a single one. */
    public TrialModel withArms(List<String> names) {
        Require.that(
                !names.isEmpty() || arms().size() <= 1,
                "arms",
                "The scenario has values for the arms " + Words.quoted(arms())
                        + ", but the design has one treatment. Use a graph, and give its `arms`.");
        List<Integer> places = names.stream()
                .map(name -> arms().isEmpty()
                        ? 0
                        : 1
                                + Require.among(
                                        "arms",
                                        "The design has the arm",
                                        name,
                                        "those of the scenario's `by_arm()`",
                                        arms()))
                .toList();
        return places.size() <= 1
                ? in(places.isEmpty() ? 1 : places.get(0))
                : withEndpoints(endpoints.stream()
                        .<EndpointModel>map(each -> new ArmedEndpoint(
                                names,
                                places.stream()
                                        .map(place -> (BandedEndpoint) each.in(place))
                                        .toList()))
                        .toList());
    }

    public EndpointModel first() {
        return endpoints.get(0);
    }

    /** The kind of the first endpoint. */
    public Endpoint endpoint() {
        return first().kind();
    }

    public AnalysisOptions.Benefit benefit() {
        return first().benefit();
    }

    public List<String> endpointNames() {
        return endpoints.stream().map(EndpointModel::name).toList();
    }

    /** Whether any endpoint is a time to an event. */
    public boolean timed() {
        return endpoints.stream().anyMatch(endpoint -> endpoint.kind() == Endpoint.SURVIVAL);
    }

    /** Whether its analyses have dates. */
    public boolean dated() {
        return timed()
                || !timeline.accrualRate().isEmpty()
                || Objects.requireNonNullElse(timeline.accrualTime(), 0.0) > 0;
    }

    /** The share of the patients who are not lost before the first endpoint's response or measurement is known. */
    public double retained() {
        return (1 - timeline.censoredShare()) * StrictMath.exp(-timeline.dropoutHazard() * first().delay());
    }

    public TrialModel withMarker(Marker other) {
        return new TrialModel(other, endpoints, timeline, correlation, factors);
    }

    public TrialModel withEndpoints(List<EndpointModel> others) {
        return new TrialModel(marker, others, timeline, correlation, factors);
    }

    public TrialModel withTimeline(Timeline other) {
        return new TrialModel(marker, endpoints, other, correlation, factors);
    }

    /** The model of one endpoint on its own. */
    public TrialModel alone(int endpoint) {
        return withEndpoints(List.of(endpoints.get(endpoint)));
    }

    /** These endpoints in this order, followed by any time to progression that one of them needs. */
    public TrialModel only(List<String> names) {
        List<EndpointModel> named = names.stream().map(this::named).toList();
        Stream<EndpointModel> origins = named.stream().map(each -> named(each.origin()));
        TrialModel kept =
                withEndpoints(Stream.concat(named.stream(), origins).distinct().toList());
        // Without a time to an event there is no follow-up to find, so a rate of accrual needs no end.
        return kept.timed()
                ? kept
                : kept.withTimeline(timeline.with(own -> own.followUp(null)
                        .accrualTime(timeline.accrualRate().isEmpty() ? timeline.accrualTime() : null)));
    }

    private EndpointModel named(String name) {
        return endpoints.get(endpointNames().indexOf(name));
    }

    /** The same patients, if in these bands the treatment changed no endpoint that is linked to this one. */
    public TrialModel withoutEffect(int endpoint, Cells bands) {
        return withEffect(endpoint, new NullEffect(this, 0, bands, 0));
    }

    /** The same, if it had the effect of a null hypothesis on them. */
    public TrialModel withEffect(int endpoint, NullEffect effect) {
        String origin = endpoints.get(endpoint).origin();
        return withEndpoints(endpoints.stream()
                .map(each -> each.origin().equals(origin) ? each.withEffect(effect) : each)
                .toList());
    }

    /** Whether the assay is perfect and each band's hazard ratio constant, as the papers' formulas take them to be. */
    public boolean textbook() {
        return marker.assay().sensitivity() == 1 && marker.assay().specificity() == 1 && first().proportional();
    }

    /** Which of two bands is the positive one, if their names say. */
    public Optional<String> positiveBand() {
        return Stream.of(Marker.GROUPS, List.of("high", "low"))
                .filter(pair -> marker.bands().size() == 2 && marker.bands().containsAll(pair))
                .map(pair -> pair.get(0))
                .findFirst();
    }

    /** The model as a design of two marker groups takes it, with the positives first. {@code otherwise} is their band if no name says so. */
    public TrialModel inGroups(Optional<String> otherwise) {
        Require.that(
                !marker.continuous(),
                "scenario",
                "This design needs a marker that is positive or negative, but a threshold scenario's is continuous.");
        Require.that(
                marker.bands().size() == 2 && endpoints.size() == 1,
                "scenario",
                "This design needs two bands and one endpoint, but the scenario has "
                        + Words.count(marker.bands().size(), "band") + " and "
                        + Words.count(endpoints.size(), "endpoint") + ". Use a graph.");
        Optional<String> band = positiveBand().or(() -> otherwise.filter(marker.bands()::contains));
        Require.that(
                band.isPresent(),
                "scenario",
                "This design must know which band is marker-positive, but they are named "
                        + Words.quoted(marker.bands())
                        + ". Name them \"positive\" and \"negative\", or \"high\" and \"low\".");
        int positive = marker.bands().indexOf(band.orElseThrow());
        TrialModel one = withArms(List.of()).only(endpointNames());
        return one.withMarker(marker.inGroups(positive))
                .withEndpoints(positive == 0 ? one.endpoints : List.of(((BandedEndpoint) one.first()).swapped(one)));
    }
}

package org.markertrial.impl.model;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.SeriesByMarker;
import org.markertrial.api.scenario.SurvivalScenario;

/**
 * An outcome with one distribution in each band and arm.
 *
 * @param progression the time to progression or death, if this is overall survival in an illness-death model
 */
public record BandedEndpoint(
        String name, BandEndpoint given, @Nullable BandedEndpoint progression) implements EndpointModel {
    static BandedEndpoint of(BandEndpoint endpoint, List<BandEndpoint> all) {
        return new BandedEndpoint(
                endpoint.name(),
                endpoint,
                endpoint instanceof BandEndpoint.IllnessDeath death
                        ? of(
                                all.stream()
                                        .filter(other -> other.name().equals(death.pfs()))
                                        .findFirst()
                                        .orElseThrow(),
                                all)
                        : null);
    }

    /** The endpoint of two marker groups is called by its kind. */
    static BandedEndpoint of(MarkerScenario scenario) {
        String name = Words.label(scenario.endpoint());
        if (scenario instanceof NormalScenario normal) {
            return of(
                    new BandEndpoint.Normal(
                            name, both(normal.effect()), normal.sd(), both(normal.control()), normal.benefit()),
                    List.of());
        }
        if (scenario instanceof BinaryScenario binary) {
            return of(
                    new BandEndpoint.Binary(name, both(binary.control()), both(binary.treated()), binary.benefit()),
                    List.of());
        }
        SurvivalScenario survival = (SurvivalScenario) scenario;
        ByMarker median = survival.controlMedian();
        SeriesByMarker hazard = survival.controlHazard();
        return of(
                new BandEndpoint.Survival(
                        name,
                        List.of(
                                survival.hazardRatio().positive(),
                                survival.hazardRatio().negative()),
                        median == null ? null : both(median),
                        hazard == null ? null : List.of(hazard.positive(), hazard.negative()),
                        survival.hazardBreaks(),
                        survival.benefit()),
                List.of());
    }

    private static List<Double> both(ByMarker values) {
        return List.of(values.positive(), values.negative());
    }

    public BandedEndpoint named(String other) {
        return new BandedEndpoint(other, given, progression);
    }

    @Override
    public Endpoint kind() {
        return given.kind();
    }

    @Override
    public AnalysisOptions.Benefit benefit() {
        return given.benefit();
    }

    @Override
    public String origin() {
        return progression == null ? name : progression.name;
    }

    @Override
    public double mean(double marker, boolean treated) {
        int band = (int) marker;
        if (given instanceof BandEndpoint.Binary binary) {
            return BandEndpoint.in(treated ? binary.treated() : binary.control(), band);
        }
        BandEndpoint.Normal normal = (BandEndpoint.Normal) given;
        return BandEndpoint.in(normal.control(), band) + (treated ? BandEndpoint.in(normal.effect(), band) : 0);
    }

    @Override
    public double sd() {
        return ((BandEndpoint.Normal) given).sd();
    }

    @Override
    public Hazard hazard(double marker, boolean treated) {
        if (given instanceof BandEndpoint.IllnessDeath death) {
            return IllnessDeath.of(
                    treated ? death.treated() : death.control(),
                    (int) marker,
                    Objects.requireNonNull(progression).hazard(marker, treated).rate(0));
        }
        return new Piecewise(
                hazardBreaks(), period -> ((BandEndpoint.Survival) given).hazard((int) marker, treated, period));
    }

    @Override
    public List<Double> hazardBreaks() {
        return given instanceof BandEndpoint.Survival survival ? survival.hazardBreaks() : List.of();
    }

    @Override
    public boolean proportional() {
        return given instanceof BandEndpoint.Survival survival
                ? survival.hazardRatio().stream()
                        .allMatch(ratios -> Set.copyOf(ratios).size() == 1)
                : !follows();
    }

    @Override
    public BandedEndpoint withoutEffect(int bands, Cells unaffected) {
        return rearranged(new Source(bands, band -> band, unaffected));
    }

    /** Two bands in the other order. */
    BandedEndpoint swapped() {
        return rearranged(new Source(2, band -> 1 - band, Cells.NONE));
    }

    /** The band from which each takes its values, and the bands in which treated patients fare as controls do. */
    private record Source(int bands, IntUnaryOperator from, Cells unaffected) {
        <T> List<T> treated(List<T> given, List<T> none) {
            return IntStream.range(0, bands)
                    .mapToObj(band -> BandEndpoint.in(
                            Band.numbered(band).cells().within(unaffected) ? none : given, from.applyAsInt(band)))
                    .toList();
        }

        <T> @Nullable List<T> ifAny(@Nullable List<T> given, @Nullable List<T> none) {
            return given == null || none == null ? null : treated(given, none);
        }

        BandEndpoint.IllnessDeath.Arm arm(BandEndpoint.IllnessDeath.Arm given, BandEndpoint.IllnessDeath.Arm none) {
            return new BandEndpoint.IllnessDeath.Arm(
                    ifAny(given.median(), none.median()),
                    ifAny(given.deathShare(), none.deathShare()),
                    ifAny(given.hazardAfter(), none.hazardAfter()));
        }
    }

    private BandedEndpoint rearranged(Source source) {
        BandEndpoint other;
        if (given instanceof BandEndpoint.Normal normal) {
            other = new BandEndpoint.Normal(
                    name,
                    source.treated(normal.effect(), List.of(0.0)),
                    normal.sd(),
                    source.treated(normal.control(), normal.control()),
                    benefit());
        } else if (given instanceof BandEndpoint.Binary binary) {
            other = new BandEndpoint.Binary(
                    name,
                    source.treated(binary.control(), binary.control()),
                    source.treated(binary.treated(), binary.control()),
                    benefit());
        } else if (given instanceof BandEndpoint.Survival survival) {
            other = new BandEndpoint.Survival(
                    name,
                    source.treated(survival.hazardRatio(), List.of(List.of(1.0))),
                    source.ifAny(survival.controlMedian(), survival.controlMedian()),
                    source.ifAny(survival.controlHazard(), survival.controlHazard()),
                    hazardBreaks(),
                    benefit());
        } else {
            BandEndpoint.IllnessDeath death = (BandEndpoint.IllnessDeath) given;
            other = new BandEndpoint.IllnessDeath(
                    name,
                    death.pfs(),
                    source.arm(death.control(), death.control()),
                    source.arm(death.treated(), death.control()));
        }
        return new BandedEndpoint(name, other, progression == null ? null : progression.rearranged(source));
    }
}

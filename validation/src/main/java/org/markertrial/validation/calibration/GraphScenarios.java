package org.markertrial.validation.calibration;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.scenario.BandEndpoint;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.PrognosticFactor;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.Timeline;

/** Draws the scenarios of graphs: three bands whose effects fall from the highest, on the endpoints that are tested. */
record GraphScenarios(Scenarios draws) {
    static final List<String> BANDS = List.of("low", "middle", "high");

    /** The endpoint of the variant, and a normal one that some graphs test as well. */
    static final String MAIN = "main";

    static final String SECOND = "second";

    DoubleFunction<Scenario> draw(
            GraphDesign design, Endpoint endpoint, List<PrognosticFactor> factors, AnalysisOptions.Benefit benefit) {
        double high = draws.between(0.1, 0.6);
        double middle = draws.between(0.2, 0.8) * (1 - high);
        List<Double> share = List.of(1 - high - middle, middle, high);
        List<Double> relative = List.of(draws.between(-0.3, 0.5), draws.between(0.3, 1), 1.0);
        DoubleFunction<BandEndpoint> main = endpoint(endpoint, relative, benefit);
        Timeline timeline = endpoint == Endpoint.SURVIVAL ? draws.timeline() : Timeline.COMPLETE;
        boolean two = design.endpoints().contains(SECOND);
        double correlation = two ? draws.between(0, 0.8) : 0;
        return strength -> {
            BandEndpoint second = BandEndpoint.Normal.of(SECOND, Math.abs(strength));
            return new BandsScenario(
                    BANDS,
                    share,
                    two ? List.of(main.apply(strength), second) : List.of(main.apply(strength)),
                    timeline,
                    correlation,
                    factors);
        };
    }

    private DoubleFunction<BandEndpoint> endpoint(
            Endpoint endpoint, List<Double> relative, AnalysisOptions.Benefit benefit) {
        double spread = draws.chance(0.5) ? 1.4 : 0;
        List<Double> prognosis = each(band -> draws.between(-spread, spread));
        double rate = draws.rate();
        double hazard = draws.hazard();
        return strength -> switch (endpoint) {
            case BINARY ->
                new BandEndpoint.Binary(
                        MAIN,
                        each(band -> Scenarios.shifted(rate, prognosis.get(band))),
                        each(band -> Scenarios.shifted(rate, prognosis.get(band) + 4 * strength * relative.get(band))),
                        benefit);
            case NORMAL ->
                new BandEndpoint.Normal(MAIN, each(band -> 2 * strength * relative.get(band)), 1, prognosis, benefit);
            case SURVIVAL ->
                new BandEndpoint.Survival(
                        MAIN,
                        each(band -> List.of(StrictMath.exp(-2 * strength * relative.get(band)))),
                        null,
                        each(band -> List.of(hazard * StrictMath.exp(prognosis.get(band)))),
                        List.of(),
                        benefit);
        };
    }

    private static <T> List<T> each(IntFunction<T> ofBand) {
        return IntStream.range(0, BANDS.size()).mapToObj(ofBand).toList();
    }

    static BandsScenario withoutEffect(BandsScenario scenario) {
        return scenario.withEndpoints(
                scenario.endpoints().stream().map(GraphScenarios::withoutEffect).toList());
    }

    private static BandEndpoint withoutEffect(BandEndpoint endpoint) {
        if (endpoint instanceof BandEndpoint.Binary binary) {
            return new BandEndpoint.Binary(binary.name(), binary.control(), binary.control(), binary.benefit());
        }
        if (endpoint instanceof BandEndpoint.Normal normal) {
            return new BandEndpoint.Normal(
                    normal.name(), List.of(0.0), normal.sd(), normal.control(), normal.benefit());
        }
        BandEndpoint.Survival survival = (BandEndpoint.Survival) endpoint;
        return new BandEndpoint.Survival(
                survival.name(), List.of(List.of(1.0)), null, survival.controlHazard(), List.of(), survival.benefit());
    }
}

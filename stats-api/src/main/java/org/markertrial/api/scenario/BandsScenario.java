package org.markertrial.api.scenario;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/**
 * A marker that cuts patients into disjoint bands, with one or more endpoints on the same patients
 * (docs/methods-bands.md).
 *
 * @param share each band's share of the patients
 * @param correlation that of the endpoints' latent normal scores, each turned so that higher is better
 */
@RecordBuilder
public record BandsScenario(
        List<String> bands,
        List<Double> share,
        List<BandEndpoint> endpoints,
        Timeline timeline,
        double correlation,
        List<PrognosticFactor> factors)
        implements Scenario, BandsScenarioBuilder.With {
    public BandsScenario {
        bands = Require.names("share", Require.some("share", bands, Limits.BANDS));
        share = List.copyOf(share);
        Require.that(share.size() == bands.size(), "share", "`share` needs one value for each band.");
        share.forEach(each -> Require.value(each >= 1e-6 && each <= 1, "share", each, "from 1e-6 to 1"));
        double total = share.stream().mapToDouble(Double::doubleValue).sum();
        Require.that(
                Math.abs(total - 1) <= 1e-6,
                "share",
                "`share` adds up to " + Words.number(total, 8)
                        + ", but must add up to 1. The bands are disjoint: give the share of each alone, not of a nested population.");
        endpoints = Require.some("endpoints", endpoints, Limits.ENDPOINTS);
        Require.names("endpoints", endpoints.stream().map(BandEndpoint::name).toList());
        EndpointChecks.check(bands, endpoints);
        for (BandEndpoint endpoint : endpoints) {
            factors = PrognosticFactor.checked(factors, endpoint.kind());
        }
        long normal = endpoints.stream()
                .filter(each -> each.kind() == Endpoint.NORMAL)
                .count();
        Require.that(
                factors.isEmpty() || normal == 0 || normal == endpoints.size(),
                "factors",
                "A factor's `effect` shifts a mean but multiplies a hazard or odds, so `factors` cannot serve a normal endpoint together with another kind.");
        Require.that(
                timeline.censoredShare() == 0,
                "censored_share",
                "With bands, give `dropout` or `annual_dropout`, not `censored_share`.");
        Require.probability("correlation", correlation);
    }

    /** With independent endpoints, no factors, and everyone entering at once. */
    public static BandsScenario of(List<String> bands, List<Double> share, BandEndpoint... endpoints) {
        return new BandsScenario(bands, share, List.of(endpoints), Timeline.COMPLETE, 0, List.of());
    }

    /** The kind of the first endpoint. */
    @Override
    public Endpoint endpoint() {
        return endpoints.get(0).kind();
    }

    /** That of the first endpoint. */
    @Override
    public Benefit benefit() {
        return endpoints.get(0).benefit();
    }
}

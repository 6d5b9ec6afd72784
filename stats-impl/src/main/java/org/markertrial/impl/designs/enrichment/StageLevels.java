package org.markertrial.impl.designs.enrichment;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.Walk;
import org.markertrial.impl.text.EnrichmentFinding;
import org.markertrial.impl.text.Finding;

/**
 * The critical values of the closed test at the interim look and at the end (docs/methods-enrichment.md, "A claim at the interim look").
 *
 * @param early infinite if the look may make no claim
 * @param share the weight of stage 1, if the final test has the very statistics that the look saw; otherwise 0
 */
record StageLevels(double early, double last, double share) {
    static StageLevels of(AdaptiveEnrichmentDesign design, Setting setting) {
        Monitoring monitoring = design.monitoring();
        if (monitoring == null || !monitoring.claimsAt(0)) {
            return new StageLevels(Double.POSITIVE_INFINITY, Normal.critical(design.alpha()), design.interim());
        }
        Boundary boundary = new Boundary(new Boundary.Terms(
                        monitoring,
                        Walk.START,
                        1,
                        design.alpha(),
                        List.of(
                                new Information.Look(0, design.interim(), design.interim(), 0),
                                new Information.Look(1, 1, 1, -1))))
                .affordable();
        // Stage 1's survival times go on after the look, and nothing gives the correlation of an intersection's
        // p-values over time.
        boolean same = setting.endpoint() != Endpoint.SURVIVAL
                || setting.source() == Setting.Source.DESIGN
                || Objects.equals(design.interimMaturity(), 1.0);
        return new StageLevels(
                boundary.critical(0),
                same ? boundary.critical(1) : Normal.critical(design.alpha() - boundary.spent(0)),
                same ? design.interim() : 0);
    }

    boolean claimsEarly() {
        return Double.isFinite(early);
    }

    /** That of a final statistic, allowing for the look. */
    double pValue(double z) {
        if (!claimsEarly()) {
            return Normal.above(z);
        }
        return Math.min(
                1,
                Normal.above(early)
                        + (share == 0
                                ? Normal.above(z)
                                : Walk.START
                                        .between(share, Double.NEGATIVE_INFINITY, early, 1)
                                        .above(1, z)));
    }

    Finding words() {
        return new EnrichmentFinding.Levels(Normal.above(early), Normal.above(last), share > 0);
    }

    /** The same for each hypothesis. */
    List<Boundaries.Row> rows(AdaptiveEnrichmentDesign design) {
        return ClosedTest.HYPOTHESES.stream()
                .flatMap(id -> Stream.of(
                        new Boundaries.Row(
                                id,
                                1,
                                design.interim(),
                                early,
                                Normal.above(early),
                                Normal.above(early),
                                null,
                                null,
                                null,
                                null),
                        new Boundaries.Row(id, 2, 1, last, Normal.above(last), design.alpha(), null, null, null, null)))
                .toList();
    }
}

package org.markertrial.impl.planning;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.GroupCoverage;
import org.markertrial.impl.trial.AsymptoticModel;

/**
 * A comparison's scenario as the designs of two marker groups take it, and their claims as the coverage of its bands.
 *
 * @param favoured the band that a graph among the designs singles out, if one does
 * @param endpoint the name of the one endpoint, if the scenario or a graph gives it one; without it, no bands are tabulated
 */
record ComparedBands(TrialModel given, Optional<String> favoured, Optional<String> endpoint) {

    /** Empty unless the scenario has one endpoint and two groups, and something says which is positive. */
    Optional<String> positive() {
        return given.marker().bands().size() != 2 || given.endpoints().size() != 1
                ? Optional.empty()
                : given.positiveBand().or(() -> favoured.filter(given.marker().bands()::contains));
    }

    /** Refuses a scenario that such designs cannot take. */
    TrialModel groups() {
        return given.marker().continuous() ? given : given.inGroups(favoured);
    }

    /** The chance of a one-sided design's claim in each group, by its own test or by an overall one. */
    List<BandCoverage> of(
            String design, AsymptoticModel model, PowerMethods.Powered powered, UnaryOperator<Claim> covering) {
        if (endpoint.isEmpty()) {
            return List.of();
        }
        List<String> bands = given.marker().bands();
        GroupCoverage coverage = new GroupCoverage(model, endpoint.get(), powered.trials(), design);
        return bands.stream()
                .map(band -> {
                    boolean positive = positive().orElseThrow().equals(band);
                    return coverage.of(
                            band,
                            positive,
                            powered.chances()
                                    .claims()
                                    .getOrDefault(covering.apply(positive ? Claim.POSITIVE : Claim.NEGATIVE), 0.0));
                })
                .toList();
    }
}

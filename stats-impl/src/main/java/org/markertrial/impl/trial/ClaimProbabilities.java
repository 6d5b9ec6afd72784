package org.markertrial.impl.trial;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Selection;

/**
 * The chance of each claim, by theory or by simulation.
 *
 * @param ownTest where the overall test can give the claim in positives too, the chance that their own test passes
 * @param selections the chance of each, in a trial that selects its population
 */
public record ClaimProbabilities(
        Map<Claim, Double> claims, @Nullable Double ownTest, Map<Selection, Double> selections) {
    public ClaimProbabilities(Map<Claim, Double> claims, @Nullable Double ownTest) {
        this(claims, ownTest, Map.of());
    }

    public ClaimProbabilities(Map<Claim, Double> claims) {
        this(claims, null);
    }

    public double of(Selection selection) {
        return selections.getOrDefault(selection, 0.0);
    }

    public double of(Claim claim) {
        return Objects.requireNonNull(claims.get(claim));
    }
}

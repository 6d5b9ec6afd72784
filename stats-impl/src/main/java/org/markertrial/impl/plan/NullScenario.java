package org.markertrial.impl.plan;

import java.util.Optional;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.GroupEffects;
import org.markertrial.impl.model.TrialModel;

/** The scenario of two marker groups that is nearest to a given one, and in which one of the built-in claims is false. */
public final class NullScenario {
    private NullScenario() {}

    /**
     * The interaction's null keeps the marginal effect, the negatives' keeps the positives' effect, a qualitative
     * interaction's keeps the larger effect, and the rest have the null value, {@code none}. Empty if the control rates leave
     * no room for a treatment to be inferior by a margin.
     */
    public static Optional<TrialModel> of(String claim, TrialModel scenario, double none) {
        double prevalence = scenario.marker().prevalence();
        // The negatives' rate cannot make the claim in positives true, so it need only be a rate.
        return new GroupEffects(scenario)
                .changed(
                        effect -> switch (claim) {
                            case Claims.INTERACTION ->
                                ByMarker.both(prevalence * effect.positive() + (1 - prevalence) * effect.negative());
                            case Claims.QUALITATIVE ->
                                Math.abs(effect.positive()) < Math.abs(effect.negative())
                                        ? new ByMarker(0, effect.negative())
                                        : new ByMarker(effect.positive(), 0);
                            case Claims.NEGATIVE -> new ByMarker(effect.positive(), none);
                            default -> ByMarker.both(none);
                        },
                        group -> group == 1 && none != 0 && claim.equals(Claims.POSITIVE))
                .or(() -> Optional.of(scenario.withoutEffect(0, Cells.ALL))
                        .filter(any -> none == 0 || claim.equals(Claims.STRATEGY)));
    }
}

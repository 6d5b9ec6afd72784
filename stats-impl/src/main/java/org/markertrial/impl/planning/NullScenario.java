package org.markertrial.impl.planning;

import java.util.Optional;
import org.markertrial.api.result.Claim;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.GroupEffects;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.trial.Margin;

/** The scenario nearest to a given one in which a claim is false. */
final class NullScenario {
    private NullScenario() {}

    /** Empty if the control rates leave no room for a treatment to be inferior by the margin. */
    static Optional<TrialModel> of(Preset preset, TrialModel scenario, Claim claim) {
        TrialModel untreated = scenario.withoutEffect(0, Cells.ALL);
        if (scenario.marker().continuous()) {
            return Optional.of(untreated);
        }
        double none = Margin.of(preset.errorControl().margin(), scenario).value();
        // The negatives' rate cannot make the claim in positives true, so it need only be a rate.
        return new GroupEffects(scenario)
                .changed(
                        effect -> claim == Claim.STRATEGY
                                ? ByMarker.both(preset.errorControl().nullEffect())
                                : effects(effect, scenario.marker().prevalence(), claim, none),
                        group -> group == 1 && none != 0 && claim == Claim.POSITIVE)
                .or(() -> Optional.of(untreated).filter(any -> none == 0));
    }

    /**
     * The same, for judging a test's level. Positives whom the assay misses would give those who test negative a real
     * benefit, so for that test it misses none. A qualitative interaction needs both groups unmixed.
     */
    static Optional<TrialModel> ofTest(Preset preset, TrialModel scenario, Claim claim) {
        Optional<TrialModel> nearest = of(preset, scenario, claim);
        if (claim != Claim.NEGATIVE && claim != Claim.QUALITATIVE) {
            return nearest;
        }
        Assay given = scenario.marker().assay();
        Assay assay = new Assay(1, claim == Claim.NEGATIVE ? given.specificity() : 1, given.unavailable());
        return nearest.map(found -> found.withMarker(found.marker().withAssay(assay)));
    }

    /** The interaction's null keeps the marginal effect, the negatives' keeps the positives' effect, a qualitative interaction's keeps the larger effect, and the rest have the null value, {@code none}. */
    private static ByMarker effects(ByMarker effect, double prevalence, Claim claim, double none) {
        return switch (claim) {
            case INTERACTION -> ByMarker.both(prevalence * effect.positive() + (1 - prevalence) * effect.negative());
            case QUALITATIVE ->
                Math.abs(effect.positive()) < Math.abs(effect.negative())
                        ? new ByMarker(0, effect.negative())
                        : new ByMarker(effect.positive(), 0);
            case NEGATIVE -> new ByMarker(effect.positive(), none);
            default -> ByMarker.both(none);
        };
    }
}

package org.markertrial.impl.plan;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.rule.OperatingCharacteristics;

/**
 * What a trial is sized for, by every method alike.
 *
 * @param claim the claim, or several that must all be made, joined by a plus sign
 * @param test words that can follow "The size powers"
 * @param aim words that can follow "a power of 80%"
 * @param power the power of that test
 * @param reported the chance of the claim, by any test
 */
public record Target(
        String claim,
        String test,
        String aim,
        ToDoubleFunction<OperatingCharacteristics> power,
        ToDoubleFunction<OperatingCharacteristics> reported) {
    public static Target of(String claim, String test, String aim) {
        return new Target(claim, test, aim, chances -> chances.of(claim), chances -> chances.of(claim));
    }

    /** What the built-in claims are for. */
    public static String aim(String claim, boolean superiority) {
        return switch (claim) {
            case Claims.INTERACTION -> "to detect the interaction between treatment and marker";
            case Claims.QUALITATIVE -> "to show that the treatment helps one marker group and harms the other";
            case Claims.STRATEGY -> "to detect the difference between the two strategies";
            case Claims.POSITIVE ->
                "to show " + (superiority ? "benefit" : "non-inferiority")
                        + " in marker-positive patients by their own test";
            case Claims.OVERALL ->
                (superiority ? "to detect the effect" : "to show non-inferiority") + " in all patients together";
            default -> "to detect an effect of the treatment";
        };
    }

    /** Refuses to size for another claim a design whose formula is for its own test. */
    public static void requireUsual(List<String> claim) {
        Require.that(
                claim.isEmpty(),
                "claim",
                "Only a graph or adaptive enrichment takes `claim`: this design is planned for its own test.");
    }
}

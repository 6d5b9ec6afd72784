package org.markertrial.impl.graph.planning;

import java.util.Collections;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.graph.Family;
import org.markertrial.impl.graph.GraphWords;
import org.markertrial.impl.graph.Sets;
import org.markertrial.impl.simulation.Rejections;

/**
 * The claim that a graph is sized or optimised for.
 *
 * @param hypotheses the set of them that must all be rejected; with {@link Claim#ANY}, one is enough
 */
record Goal(Family family, Claim claim, int hypotheses) {
    /** {@code usual} is the set that is taken if no name is given. */
    static Goal of(Family family, List<String> names, IntSupplier usual) {
        if (names.equals(List.of("any")) || names.equals(List.of("every"))) {
            return new Goal(family, names.contains("any") ? Claim.ANY : Claim.EVERY, family.all());
        }
        return new Goal(
                family,
                Claim.NAMED,
                names.isEmpty()
                        ? usual.getAsInt()
                        : Sets.of(names.stream()
                                .mapToInt(name ->
                                        Require.among("claim", "`claim` is", name, "the hypotheses", family.names()))));
    }

    /** By default, the first of the hypotheses with the most weight. */
    static Goal forSize(Family family, List<String> names) {
        List<Double> weights = family.design().weights();
        return of(family, names, () -> 1 << weights.indexOf(Collections.max(weights)));
    }

    /** Each hypothesis, then any of them and all of them. */
    static List<Goal> each(Family family) {
        return Stream.concat(family.names().stream(), Stream.of("any", "every"))
                .map(name -> forSize(family, List.of(name)))
                .toList();
    }

    double chance(Rejections rejections) {
        return rejections.share(rejected -> claim == Claim.ANY ? rejected != 0 : Sets.within(hypotheses, rejected));
    }

    @Nullable
    String name() {
        return claim == Claim.NAMED ? family.label(hypotheses) : null;
    }

    /** Words to follow "to reject". */
    String words() {
        return switch (claim) {
            case ANY -> "at least one hypothesis";
            case EVERY -> "every hypothesis";
            default -> (Integer.bitCount(hypotheses) > 1 ? "all of " : "") + new GraphWords(family).names(hypotheses);
        };
    }

    /** Refuses a claim that is false in the scenario. */
    void requireTrue(PlannedTrial trial) {
        int untrue = Sets.of(Sets.members(hypotheses)
                .filter(each ->
                        (new BandEffects(trial, family.endpoint(each)).benefiting() & family.population(each)) == 0));
        Require.that(
                claim == Claim.ANY ? untrue != hypotheses : untrue == 0,
                "claim",
                "No size gives power to reject " + words()
                        + ": in this scenario the treatment has no benefit in any band of "
                        + new GraphWords(family).names(untrue) + ". Name another `claim`.");
    }
}

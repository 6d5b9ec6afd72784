package org.markertrial.api.design;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Claims;
import org.markertrial.api.scenario.SeriesByMarker;

/** Checks the looks of a {@link Monitoring}, and gives each setting as it is kept. */
final class LookChecks {
    private LookChecks() {}

    /** With the final analysis. */
    static List<Double> fractions(List<Double> looks) {
        List<Double> all = new ArrayList<>(Require.some("looks", looks, Limits.LOOKS));
        Require.increasing("looks", all);
        double last = all.get(all.size() - 1);
        Require.value(last <= 1, "looks", last, "an information fraction, at most 1");
        if (last < 1) {
            all.add(1.0);
        }
        Require.that(
                all.size() <= Limits.LOOKS,
                "looks",
                "With the final analysis, `looks` makes " + all.size() + " looks, but at most " + Limits.LOOKS
                        + " are allowed.");
        Require.that(all.size() > 1, "looks", "`looks` needs an interim look: an information fraction below 1.");
        for (int k = 0; k < all.size(); k++) {
            double gap = all.get(k) - (k == 0 ? 0 : all.get(k - 1));
            Require.value(
                    gap > 0.999 * Monitoring.LEAST_GAP,
                    "looks",
                    all.get(Math.min(k, all.size() - 2)),
                    k < all.size() - 1
                            ? "at least 0.001 after the look before it"
                            : "at least 0.001 before the final analysis");
        }
        return List.copyOf(all);
    }

    static List<Cut> cuts(List<Cut> cuts) {
        Require.that(
                cuts.size() != 1,
                "looks",
                "`looks` needs an interim look before the last `cut_at()`, which is the final analysis. For a trial with one analysis, give that as `cut`.");
        for (int later = 1; later < cuts.size(); later++) {
            for (int earlier = 0; earlier < later; earlier++) {
                Require.that(
                        !cuts.get(later).noLaterThan(cuts.get(earlier)),
                        "looks",
                        "The analyses are out of order: analysis " + (later + 1) + " waits for no more than analysis "
                                + (earlier + 1) + " does. Events and times are totals from the start of the trial.");
            }
        }
        return cuts.isEmpty() ? List.of() : Require.some("looks", cuts, Limits.LOOKS);
    }

    static Map<String, List<Double>> information(Map<String, List<Double>> given, int cuts) {
        Map<String, List<Double>> kept = new TreeMap<>();
        given.forEach((name, amounts) -> {
            Require.that(
                    cuts > 0 && amounts.size() == cuts && amounts.get(cuts - 1) > 0,
                    "information",
                    "`information` needs an amount for each `cut_at()` among the `looks`.");
            for (int k = 0; k < cuts; k++) {
                Require.value(
                        amounts.get(k) >= (k == 0 ? 0 : amounts.get(k - 1)) && Double.isFinite(amounts.get(k)),
                        "information",
                        amounts.get(k),
                        "no less than at the analysis before");
            }
            kept.put(name, List.copyOf(amounts));
        });
        return Collections.unmodifiableMap(kept);
    }

    /** The fractions of the whole trial's information, if that is given, or if every cut names the same kind of events. */
    static List<Double> implied(List<Cut> cuts, Map<String, List<Double>> information) {
        List<Double> amounts = information.getOrDefault(Claims.OVERALL, List.of());
        List<Function<Cut, @Nullable Integer>> kinds = new ArrayList<>(List.of(Cut::events, Cut::eventsPositive));
        cuts.get(0)
                .eventsOf()
                .keySet()
                .forEach(name -> kinds.add(cut -> cut.eventsOf().get(name)));
        for (Function<Cut, @Nullable Integer> kind : kinds) {
            List<Double> counts = cuts.stream()
                    .map(kind)
                    .filter(Objects::nonNull)
                    .map(Integer::doubleValue)
                    .toList();
            if (amounts.isEmpty()
                    && counts.size() == cuts.size()
                    && counts.equals(counts.stream().sorted().distinct().toList())) {
                amounts = counts;
            }
        }
        double last = amounts.isEmpty() ? 1 : amounts.get(amounts.size() - 1);
        return amounts.stream().map(amount -> amount / last).toList();
    }

    private static List<Integer> numbers(String argument, List<Integer> looks, int most) {
        looks.forEach(look -> Require.between(argument, look, 1, most));
        Require.increasing(argument, looks.stream().map(Integer::doubleValue).toList());
        return List.copyOf(looks);
    }

    static List<Integer> efficacyAt(List<Integer> looks, int count) {
        List<Integer> checked = numbers("efficacy_at", looks, count);
        Require.that(
                looks.isEmpty() || looks.contains(count),
                "efficacy_at",
                "`efficacy_at` must include the final analysis, which is look " + count + ".");
        return checked;
    }

    static List<Integer> inefficacyAt(List<Integer> looks, int count, boolean bounded) {
        Require.that(
                looks.isEmpty() || bounded,
                "inefficacy_at",
                "`inefficacy_at` has no use without `inefficacy` or `inefficacy_spending`.");
        return numbers("inefficacy_at", looks, count - 1);
    }

    /** The final analysis has no boundary, so it may be listed as having none. Null if no look has one. */
    static @Nullable SeriesByMarker inefficacy(SeriesByMarker given, int count) {
        UnaryOperator<List<Double>> interim = bounds ->
                bounds.size() == count && bounds.get(count - 1).isNaN() ? bounds.subList(0, count - 1) : bounds;
        SeriesByMarker bounds = new SeriesByMarker(interim.apply(given.positive()), interim.apply(given.negative()));
        bounds.check(
                "inefficacy",
                count - 1,
                "interim look",
                (argument, bound) -> Require.finite(argument, Double.isNaN(bound) ? 0 : bound));
        return Stream.concat(bounds.positive().stream(), bounds.negative().stream())
                        .allMatch(bound -> bound.isNaN())
                ? null
                : bounds;
    }
}

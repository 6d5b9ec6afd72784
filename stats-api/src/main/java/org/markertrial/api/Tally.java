package org.markertrial.api;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Simulation;

/**
 * What some simulated trials added up to. Sums are exact, so tallies merge to the same result in any order. What each
 * position means is the engine's own affair, and holds only within one release.
 *
 * @param bySet the trials that rejected each set of hypotheses, for the sets that any did
 * @param rows the trials' own rows in order of trial, if they were asked for
 */
public record Tally(
        long trials,
        List<Long> counts,
        Map<Integer, Long> bySet,
        List<BigDecimal> sums,
        List<Simulation.TrialRow> rows) {
    public Tally {
        rows = rows.stream()
                .sorted(Comparator.comparingLong(Simulation.TrialRow::trial))
                .toList();
        counts = List.copyOf(counts);
        bySet = Collections.unmodifiableMap(new TreeMap<>(bySet));
        sums = List.copyOf(sums);
    }

    public Tally plus(Tally other) {
        Require.that(
                counts.size() == other.counts.size() && sums.size() == other.sums.size(),
                "tallies",
                "These tallies come from different simulations.");
        Map<Integer, Long> both = new TreeMap<>(bySet);
        other.bySet.forEach((set, count) -> both.merge(set, count, Long::sum));
        return new Tally(
                trials + other.trials,
                IntStream.range(0, counts.size())
                        .mapToObj(i -> counts.get(i) + other.counts.get(i))
                        .toList(),
                both,
                IntStream.range(0, sums.size())
                        .mapToObj(i -> sums.get(i).add(other.sums.get(i)))
                        .toList(),
                Stream.concat(rows.stream(), other.rows.stream()).toList());
    }
}

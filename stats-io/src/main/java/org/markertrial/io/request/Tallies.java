package org.markertrial.io.request;

import java.math.BigDecimal;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Tally;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Simulation;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** What a shard holds of its simulated trials. Their rows are packed, since a million as JSON objects would fill the heap. */
final class Tallies {
    private static final int BYTES = Long.BYTES + 3 + 2 * Integer.BYTES + 3 * Double.BYTES;
    private static final int CHUNK = 4096;

    private Tallies() {}

    static Map<String, Object> write(Tally tally) {
        List<String> sums = tally.sums().stream().map(BigDecimal::toString).toList();
        return Trees.pairs(
                "trials",
                tally.trials(),
                "counts",
                tally.counts(),
                "sets",
                List.copyOf(tally.bySet().keySet()),
                "by_set",
                List.copyOf(tally.bySet().values()),
                "sums",
                sums,
                "per_trial",
                pack(tally.rows()));
    }

    static Tally read(Map<String, Object> tree) {
        Fields tally = new Fields("tallies", tree);
        List<Integer> sets = tally.integers("sets");
        List<Double> trials = tally.numbers("by_set");
        Require.that(sets.size() == trials.size(), "shards", "A shard's counts are damaged.");
        Map<Integer, Long> bySet = new TreeMap<>();
        IntStream.range(0, sets.size())
                .forEach(i -> bySet.put(sets.get(i), trials.get(i).longValue()));
        return new Tally(
                (long) tally.number("trials"),
                tally.numbers("counts").stream().map(Double::longValue).toList(),
                bySet,
                tally.texts("sums").stream().map(BigDecimal::new).toList(),
                unpack(Trees.list(tree.get("per_trial"))));
    }

    /** The claims' names, and then texts in base 64, which only the same release reads. */
    private static List<Object> pack(List<Simulation.TrialRow> rows) {
        List<String> claims =
                rows.stream().map(Simulation.TrialRow::claim).distinct().toList();
        List<Object> chunks = new ArrayList<>(List.of(claims));
        for (int from = 0; from < rows.size(); from += CHUNK) {
            List<Simulation.TrialRow> some = rows.subList(from, Math.min(rows.size(), from + CHUNK));
            ByteBuffer bytes = ByteBuffer.allocate(BYTES * some.size());
            for (Simulation.TrialRow row : some) {
                bytes.putLong(row.trial())
                        .put((byte) row.look())
                        .put((byte) claims.indexOf(row.claim()))
                        .putInt(row.n())
                        .putInt(Objects.requireNonNullElse(row.events(), -1));
                Stream.of(row.time(), row.statistic(), row.estimate())
                        .forEach(value -> bytes.putDouble(Objects.requireNonNullElse(value, Double.NaN)));
                bytes.put((byte) (row.rejected() ? 1 : 0));
            }
            chunks.add(Base64.getEncoder().encodeToString(bytes.array()));
        }
        return chunks;
    }

    private static List<Simulation.TrialRow> unpack(List<?> chunks) {
        List<Simulation.TrialRow> rows = new ArrayList<>();
        try {
            List<?> claims = Trees.list(chunks.get(0));
            for (Object chunk : chunks.subList(1, chunks.size())) {
                ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(String.valueOf(chunk)));
                while (bytes.hasRemaining()) {
                    rows.add(new Simulation.TrialRow(
                            bytes.getLong(),
                            bytes.get(),
                            String.valueOf(claims.get(bytes.get())),
                            bytes.getInt(),
                            count(bytes.getInt()),
                            figure(bytes.getDouble()),
                            figure(bytes.getDouble()),
                            figure(bytes.getDouble()),
                            bytes.get() == 1));
                }
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException damaged) {
            throw new InvalidInputException("shards", "A shard's `per_trial` rows are damaged.");
        }
        return rows;
    }

    private static @Nullable Integer count(int packed) {
        return packed < 0 ? null : packed;
    }

    private static @Nullable Double figure(double packed) {
        return Double.isNaN(packed) ? null : packed;
    }
}

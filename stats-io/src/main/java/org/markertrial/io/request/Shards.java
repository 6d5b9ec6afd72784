package org.markertrial.io.request;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.Shard;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;

/** Splits work into files that can be made on different machines, and merges them into the result of one process. */
public record Shards(Engine engine) {
    private static final Envelope FORMAT = new Envelope("markertrial-shard", 1, "shard");

    /** One shard of a request, as JSON. */
    public String run(Map<String, Object> request, Shard shard, Execution execution) {
        Options options = Options.of(request);
        Sweep sweep = sweep(options);
        Require.that(
                options.fields().has("seed") || !options.fields().resolved().containsKey("seed"),
                "seed",
                "Shards need a `seed`, the same for all of them.");
        Map<String, Object> content = Trees.pairs("shard", (long) shard.index(), "shards", (long) shard.count());
        content.put("request", options.fields().resolved());
        content.put("parts", sweep.parts(shard, execution));
        return Json.write(FORMAT.seal(content));
    }

    private Sweep sweep(Options options) {
        Operation operation = options.fields().choice("operation", Operation.class);
        Require.that(operation.sweeps(), "shard", "Only size, power, simulate and compare can be split into shards.");
        return new Sweep(engine, operation, options);
    }

    /** Takes each shard's name and text, and refuses a set with one missing, repeated or from other work. */
    public Document merge(List<Map.Entry<String, String>> texts) {
        Require.that(!texts.isEmpty(), "shards", "There are no shards to merge.");
        Map<Long, Map<String, Object>> shards = new TreeMap<>();
        Map<String, Object> first = Map.of();
        for (Map.Entry<String, String> text : texts) {
            String name = text.getKey();
            Map<String, Object> shard = FORMAT.open(text.getValue(), name);
            Require.that(Envelope.intact(shard), "shards", name + " has been edited or damaged since it was written.");
            Require.that(
                    Envelope.PRODUCT_VERSION.equals(shard.get("product_version")),
                    "shards",
                    name + " comes from markertrial " + shard.get("product_version") + ", not "
                            + Envelope.PRODUCT_VERSION + ".");
            first = first.isEmpty() ? shard : first;
            List<String> differing =
                    new ArrayList<>(Differences.between(first.get("request"), shard.get("request"), "", 0).stream()
                            .map(Differences.Difference::field)
                            .toList());
            if (!Objects.equals(first.get("shards"), shard.get("shards"))) {
                differing.add("the number of shards");
            }
            Require.that(
                    differing.isEmpty() && Objects.equals(first.get("request"), shard.get("request")),
                    "shards",
                    name + " does not match " + texts.get(0).getKey() + ": they differ in "
                            + (differing.isEmpty() ? "their plans" : Words.list(differing, "and")) + ".");
            long index = (long) Fields.toNumber("shard", shard.get("shard"));
            Require.that(
                    shards.put(index, shard) == null, "shards", "Shard " + index + " is repeated, in " + name + ".");
        }
        long count = (long) Fields.toNumber("shards", first.get("shards"));
        List<String> missing = LongStream.rangeClosed(1, count)
                .filter(index -> !shards.containsKey(index))
                .mapToObj(Long::toString)
                .limit(20)
                .toList();
        Require.that(
                missing.isEmpty(),
                "shards",
                "Of " + count + " shards, these are missing: " + Words.list(missing, "and") + ".");
        Options options = Options.of(Trees.map(first.get("request")));
        List<List<Map<String, Object>>> parts = shards.values().stream()
                .map(shard -> Trees.rows(shard.get("parts")))
                .toList();
        return Requests.document(options, sweep(options).finish(parts), Map.of());
    }
}

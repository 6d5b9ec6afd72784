package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.CLEAN;
import static org.markertrial.io.Samples.REQUESTS;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.run;
import static org.markertrial.io.Samples.table;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.request.Document;
import org.markertrial.io.seal.Forgery;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.tree.Yaml;
import org.markertrial.io.view.TextView;

/** Whatever is read gives a result without NaN, or a clear error. */
@Tag("simulates")
class FuzzTest {
    private static final List<String> PIECES = List.of(
            "",
            " ",
            "\n",
            "\r",
            ",",
            ";",
            "\t",
            "\"",
            "'",
            ":",
            "{",
            "}",
            "[",
            "]",
            "-",
            "0",
            "1",
            "2",
            ".",
            "1e-300",
            "1e999",
            "NaN",
            "null",
            "NA",
            "yes",
            "*a",
            "&a ",
            "!!binary ",
            "\0",
            "\u00e9",
            "positive",
            "? ",
            "---\n");

    private static final List<String> PLANS = List.of(
            PlanTest.PLAN.replace("9000", "9"),
            "{operation: size, design: {type: mast, monitoring: {looks: [0.5], truncate: 0.001}}, scenario: {type: survival, prevalence: 0.7, hazard_ratio: 0.6, control_median: 9, accrual_rate: 20, follow_up: 6}}",
            "{operation: power, n: [50, 90], design: {type: stratified, test: joint}, scenario: {type: normal, prevalence: 0.3, effect: 1, sd: 2, vary: {sensitivity: [0.8]}}}",
            "{operation: analyze_summary, design: {type: mast, margin: 1.2}, conf_level: 0.9, estimates: {positive: [0.6, 0.4, 0.9], negative: {estimate: 1, std_error: 0.2}}}",
            "{operation: simulate, n: 60, trials: 3, seed: 1, design: {type: graph, monitoring: [0.5], weights: [0.5, 0.5], transitions: [[0, 1], [1, 0]], hypotheses: {a: {endpoint: os, bands: [hi], guard: 0.1}, b: {endpoint: pfs, at: [1]}}}, scenario: {type: bands, share: {lo: 0.5, hi: 0.5}, correlation: 0.2, accrual_rate: 9, follow_up: 6, endpoints: {pfs: {type: survival, control_median: 2, hazard_ratio: {lo: 1, hi: 0.7}}, os: {type: illness_death, control_median: 8, treated_median: 9, death_share: 0.2}}}}",
            "{operation: analyze_summary, design: {type: graph, monitoring: [0.5], transitions: holm, hypotheses: {a: {endpoint: y, bands: [hi]}, b: {endpoint: y, guard: 0.2}}}, look: {planned: {a: 100}}, results: [{hypothesis: a, look: 1, events: 40, p_value: 0.01}, {hypothesis: a, look: 2, events: 90, estimate: 0.6, std_error: 0.2}, {hypothesis: b, look: 2, events: 200, estimate: 0.7, conf_low: 0.5, conf_high: 0.9}]}");

    private static final List<String> TERM_PIECES = List.of(
            "arm", "y", "marker", "(", ")", "!", " & ", " | ", " > ", " == ", " != ", " %in% ", "c(", ", ", "1", "-0.5",
            "\"", "\"a\"", "`", "TRUE", "is.na(", "median(", "factor(", "addNA(", "arm > 0", " ");
    private static final List<Object> VALUES = Arrays.asList(
            null,
            "",
            "x",
            "NA",
            -1L,
            0L,
            2L,
            0.5,
            1e300,
            true,
            List.of(),
            List.of(1L, "x"),
            Arrays.asList((Object) null),
            Map.of(),
            Map.of("x", 1L),
            List.of(Map.of("x", 1L), 2L));
    private static final String COLUMNS =
            "time: t, event: y, treatment: arm, strata: s, covariates: g, keep: {s: NA}, where: {'t > 1': true},"
                    + " labels: {arm: {0: Placebo, 1: Drug}}, levels: {g: [b, a]}, contrasts: {g: {sum: [1, -1]}}";
    private static final String TIMED = IntStream.range(0, 40)
            .mapToObj(i -> i % 2 + "," + i / 2 % 2 + "," + i * 7 % 13 + "," + (i % 5 == 0 ? 0 : 1)
                    + (i % 3 == 0 ? ",a" : ",b") + (i < 20 ? ",\"NA\"\n" : ",EU\n"))
            .collect(Collectors.joining("", "arm,marker,t,y,g,s\n", ""));
    private static final String RECORD = record();
    private static final Set<Map<String, Object>> SEEN = new HashSet<>();
    private static final int SIZE = 100_000;
    /** All that is allocated, and not just what is held. A quadratic reader would need 50,000. */
    private static final long BYTES_PER_CHARACTER = 2000;

    private static String damaged(String text, long seed) {
        Random random = new Random(seed);
        StringBuilder damaged = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            int at = random.nextInt(damaged.length());
            damaged.replace(at, at + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
        }
        return damaged.toString();
    }

    /** Replaces one value somewhere in a tree, which damage to the text would seldom leave readable. */
    @SuppressWarnings("unchecked")
    private static Object mutated(Object tree, Random random) {
        if (tree instanceof Map<?, ?> map && !map.isEmpty() && random.nextInt(8) > 0) {
            Map<String, Object> copy = new LinkedHashMap<>((Map<String, Object>) map);
            String key = List.copyOf(copy.keySet()).get(random.nextInt(copy.size()));
            copy.put(key, mutated(copy.get(key), random));
            return copy;
        }
        if (tree instanceof List<?> list && !list.isEmpty() && random.nextInt(4) > 0) {
            List<Object> copy = new ArrayList<>(list);
            int at = random.nextInt(copy.size());
            copy.set(at, mutated(copy.get(at), random));
            return copy;
        }
        return VALUES.get(random.nextInt(VALUES.size()));
    }

    private static String pieces(List<String> pieces, int most, Random random) {
        return random.ints(1 + random.nextInt(most), 0, pieces.size())
                .mapToObj(pieces::get)
                .collect(Collectors.joining());
    }

    private static void resultOrClearError(Supplier<Document> work) {
        try {
            Document document = work.get();
            if (document != null) {
                assertThat(document.rows().toString()).doesNotContain("=NaN");
                assertThat(TextView.of(document, true)).isNotBlank();
            }
        } catch (InvalidInputException refusal) {
            assertThat(refusal.getMessage()).isNotBlank().doesNotContain("Exception", "java.", "com.", "org.");
        }
    }

    private static String record() {
        return AuditRecord.of(analyze(TIMED, COLUMNS), table(TIMED.getBytes(StandardCharsets.UTF_8)))
                .json();
    }

    private static Document replay(String json) {
        return Replay.run(REQUESTS, AuditRecord.read(json, "record"), null, Execution.standard());
    }

    private static Document filtered(String column, String value) {
        Map<String, Object> request =
                Yaml.read("{operation: analyze, design: stratified, columns: {response: y, treatment: arm}}", "plan");
        Trees.map(request.get("columns")).put("where", Map.of(column, value));
        return REQUESTS.run(request, table(CLEAN.getBytes(StandardCharsets.UTF_8)), Execution.standard());
    }

    /** Much damage leaves the meaning as it was, and a plan need be run only once. */
    private static Document runIfNew(String plan) {
        return SEEN.add(Yaml.read(plan, "The plan")) ? run(plan) : null;
    }

    @Property(tries = 4000, seed = "1")
    void damagedPlans(@ForAll @IntRange(max = 5) int plan, @ForAll long seed) {
        resultOrClearError(() -> runIfNew(damaged(PLANS.get(plan), seed)));
    }

    @Property(tries = 800, seed = "9")
    void graphsWithAnyValue(@ForAll @IntRange(min = 4, max = 5) int plan, @ForAll long seed) {
        resultOrClearError(() -> REQUESTS.run(
                Trees.map(mutated(Yaml.read(PLANS.get(plan), "plan"), new Random(seed))), null, Execution.standard()));
    }

    @Property(tries = 2000, seed = "2")
    void damagedTables(@ForAll boolean timed, @ForAll long seed) {
        resultOrClearError(() -> timed
                ? analyze(damaged(TIMED.replace(',', ' '), seed), COLUMNS)
                : analyze(damaged(CLEAN, seed), "response: y, treatment: arm"));
    }

    @Property(tries = 500, seed = "3")
    void anyBytes(@ForAll byte[] bytes) {
        resultOrClearError(() -> analyze(bytes, "stratified", "response: y"));
        resultOrClearError(() -> run(TextSource.of(bytes, "plan").content()));
        resultOrClearError(() -> replay(TextSource.of(bytes, "record").content()));
    }

    @Property(tries = 1000, seed = "4")
    void damagedRecords(@ForAll long seed) {
        resultOrClearError(() -> replay(damaged(RECORD, seed)));
    }

    /** With a fresh checksum and the first release's version, a record gets as far as a record can. */
    @Property(tries = 2000, seed = "5")
    void forgedRecords(@ForAll long seed) {
        Random random = new Random(seed);
        Map<String, Object> tree = Json.read(RECORD, "record");
        tree.put("product_version", "0.1.0");
        tree.compute(List.of("request", "data", "result").get(random.nextInt(3)), (key, part) -> mutated(part, random));
        Forgery.reseal(tree);
        resultOrClearError(() -> replay(Json.write(tree)));
    }

    @Property(tries = 2000, seed = "6")
    void anyFilter(@ForAll long seed) {
        Random random = new Random(seed);
        resultOrClearError(() ->
                filtered(pieces(TERM_PIECES, 7, random), random.nextBoolean() ? "TRUE" : pieces(PIECES, 2, random)));
    }

    /** One fragment, many times over, is what makes a careless reader quadratic or overflows its stack. */
    @Property(tries = 400, seed = "7")
    void workIsInProportionToSize(@ForAll @IntRange(max = 3) int reader, @ForAll long seed) {
        Random random = new Random(seed);
        String fragment = pieces(reader == 3 ? TERM_PIECES : PIECES, 3, random) + (random.nextBoolean() ? "" : "x");
        String sample = List.of(CLEAN, PLANS.get(3), RECORD, "arm > 0").get(reader);
        String input = new StringBuilder(sample)
                .insert(random.nextInt(sample.length() + 1), fragment.repeat(SIZE / Math.max(1, fragment.length())))
                .toString();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        resultOrClearError(() -> switch (reader) {
            case 0 -> analyze(input, "response: y, treatment: arm");
            case 1 -> run(input);
            case 2 -> replay(input);
            default -> filtered(input, "TRUE");
        });
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(BYTES_PER_CHARACTER * SIZE);
    }
}

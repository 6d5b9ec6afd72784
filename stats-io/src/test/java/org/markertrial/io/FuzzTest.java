package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.CLEAN;
import static org.markertrial.io.Samples.REQUESTS;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.run;
import static org.markertrial.io.Samples.table;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.request.Document;
import org.markertrial.io.view.TextView;

/** Whatever is read gives a result without NaN, or a clear error. */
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
            "{operation: size, design: {type: mast, monitoring: {looks: [0.5], truncate: 0.001}}, scenario: {type: survival, prevalence: 0.3, hazard_ratio: 0.6, control_median: 9, accrual_rate: 20, follow_up: 6}}",
            "{operation: power, n: [50, 90], design: {type: stratified, test: joint}, scenario: {type: normal, prevalence: 0.3, effect: 1, sd: 2, vary: {sensitivity: [0.8]}}}",
            "{operation: analyze_summary, design: mast, estimates: {positive: [0.6, 0.4, 0.9], negative: {estimate: 1, std_error: 0.2}}}");

    private static String damaged(String text, long seed) {
        Random random = new Random(seed);
        StringBuilder damaged = new StringBuilder(text);
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            int at = random.nextInt(damaged.length());
            damaged.replace(at, at + random.nextInt(3), PIECES.get(random.nextInt(PIECES.size())));
        }
        return damaged.toString();
    }

    private static void resultOrClearError(Supplier<Document> work) {
        try {
            Document document = work.get();
            assertThat(document.rows().toString()).doesNotContain("=NaN");
            assertThat(TextView.of(document, true)).isNotBlank();
        } catch (InvalidInputException refusal) {
            assertThat(refusal.getMessage()).isNotBlank().doesNotContain("Exception");
        }
    }

    @Property(tries = 4000, seed = "1")
    void damagedPlans(@ForAll @IntRange(max = 3) int plan, @ForAll long seed) {
        resultOrClearError(() -> run(damaged(PLANS.get(plan), seed)));
    }

    @Property(tries = 2000, seed = "2")
    void damagedTables(@ForAll long seed) {
        resultOrClearError(() -> analyze(damaged(CLEAN, seed), "response: y, treatment: arm"));
    }

    @Property(tries = 500, seed = "3")
    void anyBytes(@ForAll byte[] bytes) {
        resultOrClearError(() -> analyze(bytes, "stratified", "response: y"));
        resultOrClearError(() -> run(TextFiles.decode(bytes, "plan").content()));
    }

    @Property(tries = 1000, seed = "4")
    void damagedRecords(@ForAll long seed) {
        String record = AuditRecord.of(analyze(CLEAN, "response: y, treatment: arm"))
                .withRows(table(CLEAN.getBytes(StandardCharsets.UTF_8)))
                .json();
        resultOrClearError(() ->
                Replay.run(REQUESTS, AuditRecord.read(damaged(record, seed), "record"), null, Execution.standard()));
    }
}

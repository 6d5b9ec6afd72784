package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.CLEAN;
import static org.markertrial.io.Samples.REQUESTS;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.refused;
import static org.markertrial.io.Samples.run;
import static org.markertrial.io.Samples.table;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.data.TrialData;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Requests;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.seal.Digest;
import org.markertrial.io.seal.Envelope;
import org.markertrial.io.seal.Forgery;
import org.markertrial.io.table.StoredTable;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;

class AuditTest {
    private static final Path RECORDS = Path.of("..", "examples", "records");

    private static Document replay(String json, String csv) {
        Table table = csv == null ? null : table(csv.getBytes(StandardCharsets.UTF_8));
        return Replay.run(REQUESTS, AuditRecord.read(json, "record"), table, Execution.standard());
    }

    static List<String> records() throws IOException {
        try (Stream<Path> files = Files.list(RECORDS)) {
            return files.map(file -> file.getFileName().toString()).sorted().toList();
        }
    }

    /** An engine that does not repeat a call, so that the words of a result cost no second run. */
    private static Engine remembering() {
        Map<List<Object>, Object> answers = new HashMap<>();
        return (Engine) Proxy.newProxyInstance(
                Engine.class.getClassLoader(), new Class<?>[] {Engine.class}, (proxy, method, arguments) -> {
                    List<Object> call = Stream.concat(
                                    Stream.of(method),
                                    Arrays.stream(arguments).filter(each -> !(each instanceof Execution)))
                            .toList();
                    if (!answers.containsKey(call)) {
                        try {
                            answers.put(call, method.invoke(REQUESTS.engine(), arguments));
                        } catch (InvocationTargetException refusal) {
                            throw refusal.getCause();
                        }
                    }
                    return answers.get(call);
                });
    }

    /** The records pin the format and the seeded results. Within the release that wrote them, they pin the words too. */
    @ParameterizedTest
    @MethodSource("records")
    void everyCommittedRecordReplays(String name) {
        AuditRecord record = AuditRecord.read(RECORDS.resolve(name));
        Requests requests = new Requests(remembering());
        Document replay = Replay.run(requests, record, null, Execution.standard());
        Set<String> corrections = CorrectionsTest.correctionsOf(name);
        assertThat(replay.rows().stream().map(row -> row.get("correction")).distinct())
                .containsExactlyInAnyOrderElementsOf(corrections);
        assertThat(replay.result())
                .containsEntry(
                        "verdict",
                        corrections.isEmpty()
                                ? "agrees"
                                : corrections.equals(Set.of("separate_streams"))
                                        ? "agrees_within_error"
                                        : "result_corrected");
        if (Envelope.PRODUCT_VERSION.equals(record.tree().get("product_version"))) {
            Object stored = Trees.map(record.tree().get("data")).get("table");
            Table table = stored == null ? null : StoredTable.read(stored);
            AuditRecord again = AuditRecord.of(requests.run(record.request(), table, Execution.standard()), table);
            assertThat(Differences.between(
                            record.tree().get("result"), again.tree().get("result"), "", 1e-10))
                    .isEmpty();
        }
    }

    @Test
    void changedDataAreToldFromAChangedResult() {
        Document document = analyze(CLEAN, "response: y, treatment: arm");
        String json = AuditRecord.of(document, null).json();
        assertThat(json).doesNotContain("\"table\"");
        assertThat(replay(json, CLEAN).result()).containsEntry("verdict", "agrees");
        assertThat(replay(json, CLEAN + "1,1,1\n").result()).containsEntry("verdict", "data_changed");
        refused(() -> replay(json, null), "give the data");
        refused(
                () -> AuditRecord.of(document, table((CLEAN + "1,1,1\n").getBytes(StandardCharsets.UTF_8))),
                "not those that were analysed");
        document.rows().get(0).compute("p_value", (key, p) -> (double) p + 1e-9);
        Document changed = replay(AuditRecord.of(document, null).json(), CLEAN);
        assertThat(changed.result()).containsEntry("verdict", "result_changed");
        assertThat(changed.rows()).extracting(row -> row.get("field")).containsExactly("result.rows[1].p_value");
    }

    @Test
    void damagedRecordsGetAClearMessage() {
        String json = AuditRecord.of(run(PlanTest.PLAN), null).json();
        assertThat(replay(json.replace("\n", "\r\n").replace("  ", "\t"), null).result())
                .containsEntry("agrees", true);
        assertThat(replay(json.replace("two-sided", "one-sided"), null).result())
                .containsEntry("verdict", "record_edited");
        refused(() -> replay(json.substring(0, json.indexOf("null") + 2), null), "truncated");
        refused(
                () -> replay(json.replaceFirst("\"format_version\": 2", "\"format_version\": 3"), null),
                "newer release");
        refused(() -> replay("{}", null), "not a markertrial audit record");
    }

    @Test
    void theDigestKeepsFifteenDigits() {
        Random random = new Random(1);
        double[] values = DoubleStream.generate(() -> random.nextGaussian() * Math.pow(10, random.nextInt(40) - 20))
                .limit(5000)
                .toArray();
        Function<DoubleUnaryOperator, String> digest = change -> Digest.of(
                TrialData.normal(Arrays.stream(values).map(change).toArray(), new double[5000], new double[5000]));
        assertThat(digest.apply(x -> new BigDecimal(x)
                        .round(new MathContext(15, RoundingMode.HALF_EVEN))
                        .doubleValue()))
                .isEqualTo(digest.apply(x -> x));
        assertThat(digest.apply(x -> x == values[7] ? x * (1 + 1e-13) : x)).isNotEqualTo(digest.apply(x -> x));
    }

    @ParameterizedTest
    @MethodSource("records")
    void aRecordOfVersionOneOpensWhole(String name) throws IOException {
        Map<String, Object> written = Json.read(Files.readString(RECORDS.resolve(name)), name);
        AuditRecord opened = AuditRecord.read(RECORDS.resolve(name));
        assertThat(opened.tree()).containsEntry("format_version", 2L).hasSameSizeAs(written);
        assertThat(Envelope.intact(opened.tree())).isTrue();
        assertThat(Json.read(Json.write(written), name)).isEqualTo(written);
        written.keySet().removeAll(Set.of("format_version", "checksum"));
        assertThat(opened.tree()).containsAllEntriesOf(written);
    }

    @Test
    void theMigrationDoesNotMendAnEditedRecord() throws IOException {
        String json = Files.readString(RECORDS.resolve("stratified-size.json")).replace("two-sided", "one-sided");
        assertThat(replay(json, null).result()).containsEntry("verdict", "record_edited");
    }

    /** R can hold a result of an earlier release, and save it with this one. */
    @Test
    void aRecordOfVersionOneIsSavedAgainWithoutItsPatientsValues() {
        AuditRecord released = AuditRecord.read(RECORDS.resolve("minimization-analyze.json"));
        Table rows = StoredTable.read(Trees.map(released.tree().get("data")).remove("table"));
        Forgery.reseal(released.tree());
        AuditRecord saved = AuditRecord.read(released.toSave(null).json(), "record");
        assertThat(Trees.map(saved.tree().get("result")))
                .doesNotContainKey("curves")
                .containsKey("withheld");
        assertThat(saved.tree()).containsEntry("product_version", "0.2.0");
        assertThat(Replay.run(REQUESTS, saved, rows, Execution.standard()).result())
                .containsEntry("verdict", "agrees");
        refused(() -> Replay.run(REQUESTS, saved, null, Execution.standard()), "give the data");
    }
}

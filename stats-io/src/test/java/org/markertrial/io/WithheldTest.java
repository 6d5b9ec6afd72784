package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.io.Samples.REQUESTS;
import static org.markertrial.io.Samples.refused;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.markertrial.api.Execution;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.tree.Yaml;

/** Tries to get patients' values back from records and reports, as someone who is handed one could. */
class WithheldTest {
    private static final int PATIENTS = 240;
    private static final String TIMED = "time: time, event: event, ";
    private static final String FILTER =
            "where: {'!USUBJID %in% c(\"SUBJ-1003\", \"SUBJ-1017\", \"SUBJ-9999\")': true}";
    private static final String GRAPH =
            "{type: graph, hypotheses: {high: {endpoint: os, bands: positive}, all: {endpoint: os}}, transitions: holm}";
    private static final String THRESHOLD =
            "{type: threshold, permutations: 99, bootstraps: 20, band_bootstraps: 3, max_cutoffs: 300";
    private static final Pattern NUMBER = Pattern.compile("\\d+\\.\\d+(E-?\\d+)?");
    private static final String CSV = trial();
    private static final List<String[]> ROWS =
            CSV.lines().skip(1).map(line -> line.split(",")).toList();

    /** Every time and score has six decimals or so, so that none is in a record by chance. */
    private static String trial() {
        Random random = new Random(7);
        StringBuilder csv = new StringBuilder("USUBJID,time,score,other,event,treatment,marker,strategy,stage,first\n");
        for (int i = 0; i < PATIENTS; i++) {
            double score = random.nextDouble();
            int treated = random.nextInt(2);
            int guided = random.nextInt(2);
            double time = -20 * Math.log(random.nextDouble()) * (treated == 1 && score > 0.5 ? 3 : 1);
            csv.append(String.format(
                    Locale.ROOT,
                    "SUBJ-%d,%.5f1,%.5f1,%.5f1,%d,%d,%d,%d,%d,1\n",
                    1001 + i,
                    time,
                    50 * score,
                    random.nextDouble(),
                    random.nextInt(5) > 0 ? 1 : 0,
                    treated,
                    score > 0.5 ? 1 : 0,
                    guided == 1 && treated == (score > 0.5 ? 1 : 0) ? 1 : 0,
                    1 + i / 120));
        }
        return csv.toString();
    }

    private static Table table(String csv) {
        return Samples.table(csv.getBytes(StandardCharsets.UTF_8));
    }

    private static Document analyze(String design, String columns, String more) {
        return REQUESTS.run(
                Yaml.read(
                        "{operation: analyze, seed: 1, design: " + design + ", columns: {" + columns + "}, " + more
                                + "}",
                        "The plan"),
                table(CSV),
                Execution.standard());
    }

    private static Document replay(String text, String csv) {
        return Replay.run(
                REQUESTS, AuditRecord.read(text, "record"), csv == null ? null : table(csv), Execution.standard());
    }

    /** The patients whose value in a column is anywhere in a text. */
    private static long found(String text, int... columns) {
        NavigableMap<Double, String> numbers = new TreeMap<>();
        NUMBER.matcher(text)
                .results()
                .map(MatchResult::group)
                .forEach(number -> numbers.put(Double.valueOf(number), number));
        return ROWS.stream()
                .filter(row -> Arrays.stream(columns)
                        .mapToDouble(column -> Double.parseDouble(row[column]))
                        .anyMatch(value -> !numbers.subMap(value * (1 - 1e-9), value * (1 + 1e-9))
                                .isEmpty()))
                .count();
    }

    static Stream<String[]> designs() {
        return Stream.of(
                new String[] {"stratified", TIMED, ""},
                new String[] {"mast", TIMED, ""},
                new String[] {
                    "{type: mast, monitoring: 0.5}",
                    TIMED,
                    "look: {planned: {positive: 200, negative: 200}, first: true, n: 600, time: 30, accrual_rate: 20}"
                },
                new String[] {"{type: subgroup, procedure: parallel}", TIMED, ""},
                new String[] {"enrichment", TIMED, ""},
                new String[] {"strategy", TIMED, ""},
                new String[] {"{type: strategy, test: between_strategy}", TIMED, ""},
                new String[] {GRAPH, TIMED, ""},
                new String[] {"adaptive_enrichment", "response: score, endpoint: normal, ", "selected: both"},
                new String[] {"adaptive_enrichment", TIMED + "stage: first, ", "look: {planned: 400}"},
                new String[] {THRESHOLD + "}", TIMED + "marker: score, ", ""},
                new String[] {
                    THRESHOLD + ", procedure: A, direction: low}",
                    "response: time, endpoint: normal, marker: score, ",
                    ""
                },
                new String[] {THRESHOLD + "}", "response: event, marker: [score, other], ", ""});
    }

    @ParameterizedTest
    @MethodSource("designs")
    void aDefaultRecordOrReportGivesNoPatientBackAndOneWithRowsGivesAll(String design, String columns, String more) {
        Document analysis = analyze(design, columns + FILTER, more);
        AuditRecord record = AuditRecord.of(analysis, null);
        // An estimated cut-off and the limits of its interval are the result itself.
        long answers = 3L * Trees.rows(analysis.result().get("cutoff")).size();
        for (String text : List.of(record.json(), HtmlReport.of(record))) {
            assertThat(found(text, 1)).isZero();
            assertThat(found(text, 2, 3)).isLessThanOrEqualTo(answers);
            assertThat(text).doesNotContain("SUBJ-");
            assertThat(replay(text, CSV).result()).containsEntry("verdict", "agrees");
        }
        AuditRecord whole = AuditRecord.of(analysis, table(CSV));
        for (String text : List.of(whole.json(), HtmlReport.of(whole))) {
            assertThat(found(text, 1, 2)).isEqualTo(PATIENTS);
            assertThat(ROWS).allMatch(row -> text.contains(row[0]));
            assertThat(replay(text, null).result()).containsEntry("verdict", "agrees");
        }
    }

    /** This record pins the digests, the coarse curves and the shuffle, with which every later release must replay it. */
    @Test
    void aCommittedRecordOfVersionTwoReplays() throws IOException {
        assertThat(replay(Files.readString(Path.of("src", "test", "resources", "withheld.json")), CSV)
                        .result())
                .containsEntry("verdict", "agrees");
    }

    @Test
    void theWholeTablesWouldHaveGivenThemBack() {
        assertThat(found(AuditRecord.whole(analyze("mast", TIMED, "")).json(), 1))
                .isEqualTo(PATIENTS);
        assertThat(found(
                        AuditRecord.whole(analyze(THRESHOLD + "}", TIMED + "marker: score", ""))
                                .json(),
                        2))
                .isEqualTo(PATIENTS);
    }

    private static Row saved(Document analysis) {
        return new Row(AuditRecord.of(analysis, null).tree()).part("result");
    }

    private static List<Double> values(int column, Predicate<String[]> among) {
        return ROWS.stream()
                .filter(among)
                .map(row -> Double.valueOf(row[column]))
                .sorted()
                .toList();
    }

    @Test
    void aCoarseCurveIsTheTrueOneAndHasFivePatientsBetweenItsPoints() {
        List<Row> curve = saved(analyze("mast", TIMED, "")).table("coarse_curves").stream()
                .filter(point -> point.text("marker").equals("positive")
                        && point.text("treatment").equals("treated"))
                .toList();
        Predicate<String[]> own = row -> row[5].equals("1") && row[6].equals("1");
        List<Double> times = values(1, own);
        assertThat(curve).hasSizeBetween(5, 25);
        for (int i = 1; i < curve.size(); i++) {
            double from = curve.get(i - 1).number("time");
            double to = curve.get(i).number("time");
            double survival = values(1, own.and(row -> row[4].equals("1"))).stream()
                    .filter(time -> time < to)
                    .mapToDouble(time -> 1 - 1.0 / (times.size() - times.indexOf(time)))
                    .reduce(1, (a, b) -> a * b);
            assertThat(times.stream().filter(time -> time >= from && time < to)).hasSizeGreaterThanOrEqualTo(5);
            assertThat(curve.get(i).number("survival")).isCloseTo(survival, within(1e-12));
            assertThat(curve.get(i).number("at_risk")).isEqualTo((double)
                    times.stream().filter(time -> time >= to).count());
        }
    }

    /** The patients of the wider population who are not in the narrower one are few, and differences of the counts would follow them. */
    @Test
    void nestedCoarseCurvesHaveFivePatientsBetweenTheirPointsWhenSubtracted() {
        Predicate<String[]> few = row -> Double.parseDouble(row[3]) < 0.2;
        String csv = CSV.lines().findFirst().orElseThrow() + ",band\n"
                + ROWS.stream()
                        .map(row -> String.join(",", row) + (few.test(row) ? ",low\n" : ",high\n"))
                        .collect(Collectors.joining());
        Document analysis = Samples.analyze(
                csv.getBytes(StandardCharsets.UTF_8),
                "{type: graph, bands: [low, high], hypotheses: {high: {endpoint: os, bands: high}, all: {endpoint: os}}, transitions: holm}",
                TIMED + "marker: band");
        Row saved = saved(analysis);
        assertThat(saved.values()).doesNotContainKeys("population_curves", "population_follow_up");
        assertThat(saved.part("withheld").values()).containsKeys("population_curves", "population_follow_up");
        Map<String, List<Row>> curves =
                Row.grouped(saved.table("coarse_curves"), row -> row.text("marker") + " " + row.text("treatment"));
        assertThat(curves)
                .containsOnlyKeys("high treated", "high control", "all patients treated", "all patients control");
        for (String arm : List.of("treated", "control")) {
            List<Double> own = values(1, few.and(row -> row[5].equals(arm.equals("treated") ? "1" : "0")));
            double[] times =
                    Row.column(curves.get("all patients " + arm), "time").toArray();
            assertThat(times.length).isBetween(2, curves.get("high " + arm).size() - 1);
            IntStream.range(1, times.length)
                    .forEach(i -> assertThat(own)
                            .filteredOn(time -> time >= times[i - 1] && time < times[i])
                            .hasSizeGreaterThanOrEqualTo(5));
        }
    }

    @Test
    void aCoarseProfileKeepsItsPeakAndHasFivePatientsInEachStep() {
        Document analysis = analyze(THRESHOLD + "}", TIMED + "marker: score", "");
        List<Row> steps = saved(analysis).table("coarse_profile");
        assertThat(steps)
                .hasSizeBetween(8, 21)
                .allSatisfy(step -> assertThat(values(2, row -> true))
                        .filteredOn(score -> score > step.number("from") && score <= step.number("to"))
                        .hasSizeGreaterThanOrEqualTo(5));
        assertThat(Row.column(steps, "statistic").max())
                .isEqualTo(Row.column(new Row(analysis.result()).table("profile"), "statistic")
                        .max());
    }

    @ParameterizedTest
    @CsvSource({
        "curves,time,sha256",
        "curves,survival,survival",
        "profile,cutoff,sha256",
        "profile,statistic,statistic",
        "benefit,probability,probability"
    })
    void aReplayNoticesOneChangedPointOfACurveThatTheRecordWithholds(String table, String column, String digest) {
        Document analysis = analyze(THRESHOLD + "}", TIMED + "marker: score", "");
        Trees.rows(analysis.result().get(table)).get(1).compute(column, (key, value) -> (double) value + 1e-5);
        Document replay = replay(AuditRecord.of(analysis, null).json(), CSV);
        assertThat(replay.result()).containsEntry("verdict", "result_changed");
        assertThat(replay.rows())
                .extracting(row -> row.get("field"))
                .contains("result.withheld." + table + "." + digest);
    }

    @Test
    void aFilterOnIdsIsRecordedNeitherByThemNorByTheirRows() {
        for (String filter : List.of(FILTER, "where: {'USUBJID != \"SUBJ-1003\" & USUBJID != \"SUBJ-1017\"': true}")) {
            Document analysis = analyze("mast", TIMED + filter, "");
            String without = CSV.replaceAll("SUBJ-10(03|17),.*\n", "");
            assertThat(analysis.data())
                    .isEqualTo(Samples.analyze(without.getBytes(StandardCharsets.UTF_8), "mast", TIMED)
                            .data());
            assertThat(new Row(analysis.request())
                            .part("columns")
                            .part("skipped")
                            .numbers("places"))
                    .hasSize(2)
                    .doesNotContain(3.0, 17.0);
        }
        String renamed = CSV.replace("USUBJID", "kit");
        Document byAnotherName = Samples.analyze(
                renamed.getBytes(StandardCharsets.UTF_8), "mast", TIMED + FILTER.replace("USUBJID", "kit"));
        assertThat(AuditRecord.of(byAnotherName, null).json()).doesNotContain("SUBJ-");
    }

    @Test
    void norAreIdsOfAnotherNameWhereEachHasSeveralRows() {
        String rows = CSV.substring(CSV.indexOf('\n') + 1);
        String tall = "P," + CSV.substring(0, CSV.indexOf('\n') + 1).replace("USUBJID", "kit")
                + Stream.of("OS", "PFS", "ORR")
                        .map(name -> rows.replace("SUBJ-", name + ",SUBJ-"))
                        .collect(Collectors.joining());
        Document analysis = Samples.analyze(
                tall.getBytes(StandardCharsets.UTF_8), "mast", TIMED + "where: {'kit != \"SUBJ-1003\"': true, P: OS}");
        assertThat(analysis.data()).containsEntry("rows", PATIENTS - 1L);
        assertThat(AuditRecord.of(analysis, null).json()).doesNotContain("SUBJ-");
    }

    @Test
    void theRestrictedMeanOfAnArmWithNoEventIsNotSomePatientsTime() {
        String spared = CSV.replaceAll(",1,1,1(,\\d,\\d,1\n)", ",0,1,1$1");
        Document analysis = Samples.analyze(spared.getBytes(StandardCharsets.UTF_8), "mast", TIMED);
        assertThat(found(Json.write(analysis.result().get("restricted_means")).replaceAll("\"time\": [\\d.]+", ""), 1))
                .isOne();
        assertThat(found(AuditRecord.of(analysis, null).json(), 1)).isZero();
    }

    @Test
    void anyOtherTermThatListsIdsIsSavedOnlyWithTheRows() {
        refused(
                () -> AuditRecord.of(
                        analyze(
                                "enrichment",
                                TIMED + "marker: USUBJID, positive: ["
                                        + IntStream.range(1001, 1060)
                                                .mapToObj(id -> "SUBJ-" + id)
                                                .collect(Collectors.joining(", "))
                                        + "], negative: SUBJ-1100",
                                ""),
                        null),
                "subjects' ids");
        Document analysis = analyze("mast", TIMED + "strata: 'USUBJID %in% c(\"SUBJ-1003\", \"SUBJ-1017\")'", "");
        refused(() -> AuditRecord.of(analysis, null), "subjects' ids", "store the patients' rows");
        assertThat(AuditRecord.of(analysis, table(CSV)).json()).contains("SUBJ-1003");
    }
}

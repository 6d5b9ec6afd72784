package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.refused;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Trees;

/** Data that could mean two things are refused with both remedies, and each remedy gives what plain data would. */
class AmbiguousDataTest {
    private static final String TIMED = "time: t, treatment: arm, ";

    /** Patient i has an event unless i is a multiple of 5. The last column is made from that, and from i. */
    private static String trial(String name, BiFunction<Boolean, Integer, Object> cell) {
        return IntStream.range(0, 120)
                .mapToObj(i ->
                        i % 2 + "," + i / 2 % 2 + "," + (i * 7 % 31 + 0.5) + "," + cell.apply(i % 5 != 0, i) + "\n")
                .collect(Collectors.joining("", "arm,marker,t," + name + "\n", ""));
    }

    private static String coded(String name, String event, String censored) {
        return trial(name, (dead, i) -> dead ? event : censored);
    }

    private static void same(Document read, String plainColumns) {
        assertThat(read.data().get("sha256"))
                .isEqualTo(analyze(coded("y", "1", "0"), plainColumns).data().get("sha256"));
    }

    private static String said(Document document) {
        return String.valueOf(Trees.map(document.result().get("account")).get("statements"));
    }

    @ParameterizedTest
    @CsvSource({
        "CNSR,0,1",
        "OS_CNSR,0,1",
        "OSCNSR,0,2",
        "is_censored,FALSE,TRUE",
        "Censoring,N,Y",
        "os.cens,0,1",
        "alive,no,yes"
    })
    void aCensoringColumnIsNotTakenForTheEvent(String name, String event, String censored) {
        String csv = coded(name, event, censored);
        refused(() -> analyze(csv, TIMED + "event: " + name), name, "`censor`", "`event_value`");
        same(analyze(csv, TIMED + "censor: " + name), TIMED + "event: y");
        same(analyze(csv, TIMED + "event: " + name + ", event_value: '" + event + "'"), TIMED + "event: y");
    }

    @Test
    void norIsAConditionOnItOrACopyOfIt() {
        String csv = coded("CNSR", "0", "1");
        for (String swapped : List.of("CNSR == 1", "CNSR != 0", "CNSR > 0 & t < 20")) {
            refused(() -> analyze(csv, TIMED + "event: '" + swapped + "'"), "`censor`", "`event_value`");
        }
        for (String meant : List.of("CNSR == 0", "!CNSR", "1 - CNSR", "1-CNSR", "CNSR != 1")) {
            same(analyze(csv, TIMED + "event: '" + meant + "'"), TIMED + "event: y");
        }
        refused(() -> analyze(coded("CNSR,copy", "0,0", "1,1"), TIMED + "event: copy"), "`CNSR` marks as censored");
        refused(() -> analyze(csv, TIMED + "censor: 1 - CNSR"), "`CNSR` marks as censored");
        for (String status : List.of("death", "status", "DTHFL")) {
            refused(
                    () -> analyze(coded(status, "1", "0"), TIMED + "censor: " + status),
                    "as the status",
                    "`event_value`");
        }
    }

    @ParameterizedTest
    @CsvSource({"censor,event,censored", "uncensored,1,0", "not_censored,1,0", "census,1,0", "vital,Dead,Alive"})
    void aStatusWithOneMeaningWorksWhateverItsName(String name, String event, String censored) {
        same(analyze(coded(name, event, censored), TIMED + "event: " + name), TIMED + "event: y");
    }

    @Test
    void aSurvivalTimeIsNotTakenForAMeasurement() {
        String csv = coded("CNSR", "0", "1");
        refused(() -> analyze(csv, "treatment: arm, response: t"), "`CNSR`", "`censor`", "`endpoint`");
        refused(
                () -> analyze(
                        coded("status", "1", "0").replace(",t,", ",os_months,"), "treatment: arm, response: os_months"),
                "`status`",
                "`endpoint`");
        same(analyze(csv, "treatment: arm, response: t, endpoint: normal"), "treatment: arm, response: t");
        // Here the censoring belongs to another column.
        same(analyze(coded("AVAL,CNSR", "9,0", "9,1"), "treatment: arm, response: t"), "treatment: arm, response: t");
    }

    @ParameterizedTest
    @ValueSource(strings = {"USUBJID", "record_id", "Patient ID", "patno"})
    void aSubjectIsNotCountedTwice(String id) {
        String csv = trial("y," + id, (dead, i) -> (dead ? 1 : 0) + ",S" + i % 60 + (i < 60 ? "" : " "));
        refused(() -> analyze(csv, TIMED + "event: y"), "Rows 1 and 61", id, "`--where`", "`--id false`");
        Document declared = analyze(csv, TIMED + "event: y, id: false");
        same(declared, TIMED + "event: y");
        refused(() -> analyze(csv, TIMED + "event: y, weights: y"), "Rows 1 and 61");
        assertThat(Trees.map(declared.request().get("columns"))).containsEntry("id", false);
    }

    @Test
    void norAreTwoEndpointsPooledWhereThereAreNoIds() {
        refused(
                () -> analyze(trial("y,PARAMCD", (dead, i) -> "1," + (i < 60 ? "OS" : "PFS")), TIMED + "event: y"),
                "\"OS\" and \"PFS\"",
                "`--where`");
    }

    @ParameterizedTest
    @CsvSource({"Y,''", "Y,NA", "1,''", "TRUE,."})
    void aFlagDoesNotLoseThePatientsForWhomItIsNotSet(String set, String unset) {
        String csv = coded("y", set, unset);
        refused(() -> analyze(csv, "treatment: arm, response: y"), "`responder`", "`non_responder`");
        refused(() -> analyze(csv, TIMED + "event: y"), "`event_value`", "`censored_value`");
        Document flag = analyze(csv, "treatment: arm, response: y, responder: " + set);
        same(flag, "treatment: arm, response: y");
        assertThat(said(flag)).contains("against an empty cell");
        same(analyze(csv, TIMED + "event: y, event_value: " + set), TIMED + "event: y");
        assertThat(analyze(csv, TIMED + "event: y, event_value: " + set + ", censored_value: N")
                        .data())
                .containsEntry("rows", 96L);
    }

    @Test
    void norDoesAFlagOfAnyOtherKind() {
        refused(() -> analyze(coded("y", "", "N"), "treatment: arm, response: y"), "fill it in", "`non_responder`");
        String censored = coded("CNSR", "", "Y");
        refused(() -> analyze(censored, TIMED + "censor: CNSR"), "`censored_value`");
        same(analyze(censored, TIMED + "censor: CNSR, censored_value: Y"), TIMED + "event: y");
        String marked = trial("y,m", (dead, i) -> (dead ? 1 : 0) + (i / 2 % 2 == 1 ? ",Y" : ","));
        refused(() -> analyze(marked, TIMED + "event: y, marker: m"), "`positive`", "`negative`");
        same(analyze(marked, TIMED + "event: y, marker: m, positive: Y"), TIMED + "event: y");
    }

    @ParameterizedTest
    @CsvSource({"High,''", "High,NA", "Positive,NA"})
    void butAMissingMarkerIsNotTakenForANegativeOne(String named, String missing) {
        String csv = trial("y,m", (dead, i) -> (dead ? 1 : 0) + "," + (i / 2 % 2 == 1 ? named : missing));
        refused(() -> analyze(csv, TIMED + "event: y, marker: m, positive: " + named), "fill it in", "`negative`");
        refused(() -> analyze(coded("y", "CR", missing), "treatment: arm, response: y, responder: CR"), "fill it in");
    }

    @Test
    void rowsInTwoEncodingsAreNotTakenForTwoSites() {
        byte[] mixed = trial("y,site", (dead, i) -> i < 60 ? "1,Z\u00fcrich" : "1,Z\u00c3\u00bcrich")
                .getBytes(StandardCharsets.ISO_8859_1);
        refused(() -> analyze(mixed, "stratified", TIMED + "event: y, where: {site: Z\u00fcrich}"), "write them alike");
    }

    @Test
    void labelsMustShowWhichArmIsTreated() {
        String csv = coded("y", "1", "0");
        for (String other : List.of("Chemotherapy", "Active chemotherapy", "Treatment of physician's choice")) {
            refused(
                    () -> analyze(csv, TIMED + "event: y, labels: {arm: {0: Pembrolizumab, 1: " + other + "}}"),
                    "Pembrolizumab",
                    "`treated`");
        }
        refused(
                () -> analyze(csv, TIMED + "event: y, labels: {arm: {0: Non-invasive ventilation, 1: Oxygen}}"),
                "`treated`");
        refused(() -> analyze(csv, TIMED + "event: y, labels: {marker: {0: Triple negative, 1: Other}}"), "`positive`");
        same(
                analyze(
                        csv,
                        TIMED
                                + "event: y, labels: {arm: {0: Placebo, 1: Pembrolizumab}, marker: {0: HER2-, 1: HER2+}}"),
                TIMED + "event: y");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\n\n", "\r\n"})
    void strayQuotationMarksAreRefusedWithTheirLines(String end) {
        String csv = trial("y,note", (dead, i) -> "1," + (i == 10 ? "\"see scan" : i == 30 ? "5 ft 10\"" : "ok"))
                .replace("\n", end);
        refused(
                () -> analyze(csv, TIMED + "event: y"),
                end.equals("\n\n") ? "Line 23 " : "Line 12 ",
                end.equals("\n\n") ? "line 63" : "line 32",
                "strays");
    }

    @Test
    void aNoteOfSeveralLinesIsOneValue() {
        same(
                analyze(
                        trial(
                                "y,note",
                                (dead, i) -> (dead ? 1 : 0)
                                        + (i == 10 ? ",\"rash, fever, cough, nausea, pain\nresolved\"" : ",ok")),
                        TIMED + "event: y"),
                TIMED + "event: y");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"strata: site", "covariates: site", "where: {site: Lyon}", "where: {'site != \"Lyon\"': true}"})
    void valuesThatLookAlikeAreNeitherMergedNorSplit(String use) {
        String csv = trial(
                "y,site",
                (dead, i) ->
                        (dead ? 1 : 0) + "," + List.of("Lyon", "LYON", "Nice").get(i % 3));
        refused(() -> analyze(csv, TIMED + "event: y, " + use), "\"LYON\" and \"Lyon\"", "write them alike", "--keep");
        assertThat(said(analyze(csv, TIMED + "event: y, keep: {site: [Lyon, LYON]}, " + use)))
                .contains("taken as different");
        assertThat(analyze(csv, TIMED + "event: y, where: {site: [Lyon, LYON]}").data())
                .containsEntry("rows", 80L);
    }

    @Test
    void anAccentIsOneValueHoweverItIsEncoded() {
        List<String> sites = List.of("Z\u00fcrich", "Zu\u0308rich", "Bern");
        String csv = trial("y,site", (dead, i) -> (dead ? 1 : 0) + "," + sites.get(i % 3));
        assertThat(analyze(csv, TIMED + "event: y, strata: site").data())
                .isEqualTo(analyze(csv.replace(sites.get(1), sites.get(0)), TIMED + "event: y, strata: site")
                        .data());
        for (String typed : sites.subList(0, 2)) {
            assertThat(analyze(csv, TIMED + "event: y, where: {site: " + typed + "}")
                            .data())
                    .containsEntry("rows", 80L);
            assertThat(analyze(csv, TIMED + "event: y, where: {'site == \"" + typed + "\"': true}")
                            .data())
                    .containsEntry("rows", 80L);
        }
    }

    @Test
    void strataWhoseBytesCannotBeDecodedAreNotMerged() {
        byte[] bytes = trial("y,site", (dead, i) -> "1,\u00b1" + (i % 3 == 0 ? "\u0081" : "\u008d") + "\u00ff")
                .getBytes(StandardCharsets.ISO_8859_1);
        refused(() -> analyze(bytes, "stratified", TIMED + "event: y, strata: site"), "`site`", "UTF-8");
    }

    @Test
    void aProtocolsListOfCodesServesALookThatLacksSome() {
        String csv = trial("y", (responded, i) -> responded ? "PR" : i % 3 == 0 ? "SD" : "PD");
        String listed = "treatment: arm, response: y, non_responder: [SD, PD], responder: ";
        Document look = analyze(csv, listed + "[CR, PR]");
        same(look, "treatment: arm, response: y");
        assertThat(said(look)).contains("No patient's `y` is \"CR\"");
        refused(() -> analyze(csv, listed + "[CR, RP]"), "holds only");
        assertThat(said(analyze(csv + "1,1,1,CR\n", listed + "PR"))).contains("is \"CR\" are left out");
    }

    @Test
    void blankStrataAreCountedWhicheverWayTheyAreTaken() {
        String csv = trial("y,site", (dead, i) -> "1," + (i < 14 ? "" : "Nice"));
        Document missing = analyze(csv, TIMED + "event: y, strata: site");
        assertThat(said(missing)).contains("for 14 patients, \"\" is taken as missing");
        assertThat(missing.data()).containsEntry("rows", 106L);
        assertThat(said(analyze(csv, TIMED + "event: y, strata: site, keep: {site: ''}")))
                .contains("for 14 patients, \"\" is taken as a level");
    }
}

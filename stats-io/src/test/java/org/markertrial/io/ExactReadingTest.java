package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.refused;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.api.Execution;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Trees;

/** Each awkward file must give what the same patients give when their groups are plainly called x, y and z. */
class ExactReadingTest {
    private static final String TIMED = "time: t, event: dead, treatment: arm, ";
    private static final String PLAIN = trial("x", "y", "z");

    private static String trial(String... groups) {
        return rows(i -> groups[i % 3]);
    }

    private static String rows(IntFunction<String> group) {
        return IntStream.range(0, 120)
                .mapToObj(i -> i % 2 + "," + i / 2 % 2 + "," + (i * 7 % 31 + 0.5) + "," + (i % 5 == 0 ? 0 : 1) + ","
                        + group.apply(i) + "\n")
                .collect(Collectors.joining("", "arm,marker,t,dead,g\n", ""));
    }

    private static Document read(String csv, String columns) {
        return analyze(csv, TIMED + columns);
    }

    private static void same(Document awkward, String plainColumns) {
        assertThat(awkward.data()).isEqualTo(read(PLAIN, plainColumns).data());
    }

    private static String said(Document document) {
        return String.valueOf(Trees.map(document.result().get("account")).get("statements"));
    }

    @ParameterizedTest
    @CsvSource({"AA,Aa,aa", "1.1,1.10,01.1", "010,10,1e1"})
    void anExactMatchWins(String x, String y, String z) {
        String csv = trial(x, y, z);
        String kept = ", keep: {g: [%s, %s, %s]}".formatted(x, y, z);
        same(read(csv, "strata: g" + kept), "strata: g");
        for (String columns : List.of("strata: g", "where: {g: " + x + "}")) {
            refused(() -> read(csv, columns), "--keep");
        }
        same(read(csv, "covariates: g, levels: {g: [%s, %s, %s]}".formatted(x, y, z) + kept), "covariates: g");
        same(read(csv, "where: {g: " + x + "}" + kept), "where: {g: x}");
        same(read(csv, "marker: g, positive: " + x + ", negative: " + y + kept), "marker: g, positive: x, negative: y");
        refused(() -> read(csv, "marker: g, positive: " + x), "`negative`");
    }

    @Test
    void anotherSpellingCountsOnlyWhereThereIsNoDoubtAndIsShown() {
        assertThat(said(read(PLAIN, "where: {g: X}"))).contains("\"X\" is taken to mean \"x\"");
        refused(() -> read(trial("AA", "Aa", "aa"), "where: {g: aA}"), "could mean \"AA\", \"Aa\" or \"aa\"");
        Document flags = read(trial("Y", "y", "N"), "where: {g: Y}");
        same(flags, "where: {g: [x, y]}");
        assertThat(said(flags)).contains("taken to mean \"Y\" or \"y\"");
    }

    @Test
    void aStatusIsDecodedBeforeTheFilter() {
        String coded = PLAIN.replaceAll(",1(,.\n)", ",2$1").replaceAll(",0(,.\n)", ",1$1");
        same(read(coded, "where: {g: x}"), "where: {g: x}");
        refused(() -> read(coded, "where: {dead: 1}"), "no event");
    }

    @Test
    void theResultSaysHowToKeepNa() {
        String csv = trial("NA", "EU", "Asia");
        assertThat(said(read(csv, "strata: g"))).contains("\"NA\" is taken as missing", "--keep");
        same(read(csv, "strata: g, keep: {g: NA}"), "strata: g");
        same(read(csv, "marker: g, positive: NA, negative: EU"), "marker: g, positive: x, negative: y");
        refused(() -> read(trial("NA", "EU", "EU"), "marker: g, positive: EU"), "cell is empty", "--keep");
        refused(() -> read(csv, "strata: g, keep: {gg: NA}"), "Did you mean `g`?");
    }

    @Test
    void aBareNaBesideAQuotedOneStaysMissingInTheRecordToo() {
        String csv = trial("\"NA\"", "\"EU\"", "NA");
        Document kept = read(csv, "strata: g, keep: {g: NA}");
        same(kept, "strata: g, where: {g: [x, y]}");
        String json = AuditRecord.of(kept, Samples.table(csv.getBytes(StandardCharsets.UTF_8)))
                .json();
        assertThat(Replay.run(Samples.REQUESTS, AuditRecord.read(json, "record"), null, Execution.standard())
                        .result())
                .containsEntry("verdict", "agrees");
    }

    @Test
    void aBlankFilterSelectsTheBlankRows() {
        for (String filter : List.of("where: {g: ''}", "where: {g: }", "where: {'g == \"\"': true}")) {
            same(
                    read(trial("", "\"\"", "LOCF").replace("\"\"", filter.contains("==") ? "" : "\"\""), filter),
                    "where: {g: [x, y]}");
        }
    }

    /** The group is 1, 2 or missing; R gives these rows for each condition. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            g >= 2;y
            !g > 1;x
            g != 1;y
            !(g %in% c(1, 5L));y, z
            is.na(g) | g < 1.5;x, z
            g > 1 | t > -1 & is.na(`g`);y, z
            I(g > median(g, na.rm = TRUE));y
            """)
    void conditionsAreRs(String condition, String groups) {
        same(read(trial("1", "2", "NA"), "where: {'" + condition + "': true}"), "where: {g: [" + groups + "]}");
    }

    @Test
    void whatOnlyRCanComputeIsRefused() {
        refused(() -> read(PLAIN, "covariates: log(t)"), "no column \"log(t)\"", "If R computed it");
        refused(() -> read(PLAIN, "where: {'g > 1': true}"), "`g` is \"x\" in row 1");
        same(read(trial("1", "2", "3"), "covariates: factor(g)"), "covariates: g");
    }

    @Test
    void whatWriteTableWritesIsRead() {
        List<String> lines = trial("\"x 1\"", "\"y 2\"", "\"z 3\"").lines().toList();
        String header = "\"arm\",\"marker\",\"t\",\"dead\",\"g\"\n";
        String named = IntStream.range(1, lines.size())
                .mapToObj(i -> "\"" + i + "\"," + lines.get(i) + "\n")
                .collect(Collectors.joining("", header, ""));
        String unnamed = named.replaceAll("(?m)^\"\\d+\",", "");
        for (String file : List.of(named, unnamed)) {
            for (String separator : List.of(" ", "\t", ",", "   ")) {
                same(read(file.replace(",", separator), "strata: g"), "strata: g");
            }
        }
        assertThat(said(read(named.replace(',', ' '), "strata: g"))).contains("separated by spaces", "row name");
        // Decimal commas also add a field to every row.
        refused(() -> read(named.replace("\"", "").replace(" ", ""), "strata: g"), "Line 2", "6 fields");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"1,159.5;422.25", "1.159,5;422,25", "1 159,5;422,25", "1\u00a0159.5;422.25"})
    void thousandsThatCannotBeDecimalsAreRead(String large, String small) {
        assertThat(read(trial('"' + large + '"', '"' + small + '"', "7"), "covariates: g")
                        .data())
                .isEqualTo(read(trial("1159.5", "422.25", "7"), "covariates: g").data());
        refused(() -> read(trial("\"1,159.5\"", "\"422,25\"", "7"), "covariates: g"), "\"422,25\" in row 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<b>Lyon</b>", "**Lyon**", "Ly\ton", "Lyon\u200b"})
    void whatPastingLeftInAValueDoesNotMakeAStratum(String pasted) {
        refused(() -> read(trial("Lyon", pasted, "Nice"), "strata: g"), "write them alike");
    }

    @Test
    void aPointThatMayMarkThousandsIsNotGuessed() {
        String german = trial("906", "1451", "12003")
                .replace(',', ';')
                .replace(".5", ",5")
                .replace("1451", "1.451")
                .replace("12003", "12.003");
        refused(() -> read(german, "covariates: g"), "point may mark decimals or thousands");
        assertThat(read(german, "covariates: g, decimal: ','").data())
                .isEqualTo(read(trial("906", "1451", "12003"), "covariates: g").data());
        same(read(PLAIN, "strata: g, decimal: ','"), "strata: g");
    }

    @Test
    void aConditionSaysWhatItTookAsMissing() {
        String csv = trial("NA", "EU", "Asia");
        assertThat(said(read(csv, "where: {'g != \"eu\"': true}")))
                .contains("\"NA\" is taken as missing", "--keep", "never \"eu\"");
        same(read(csv, "where: {'g != \"EU\"': true}, keep: {g: NA}"), "where: {g: [x, z]}");
    }

    @Test
    void aVeryWideFileKeepsOnlyTheColumnsUsed() {
        String names =
                IntStream.range(0, 20_000).mapToObj(i -> "gene" + i + ",").collect(Collectors.joining());
        String wide = names + PLAIN.replaceAll("\n(?=.)", "\n" + "0,".repeat(20_000));
        same(read(wide, "strata: g"), "strata: g");
    }
}

package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.CLEAN;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.refused;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.CsvView;

class DecodingTest {
    private static final String COLUMNS = "response: y, treatment: arm";
    private static final String TIMED = "time: t, treatment: arm, ";
    private static final String SURVIVAL = IntStream.range(0, 40)
            .mapToObj(i -> i % 2 + "," + i / 2 % 2 + "," + (i * 7 % 13 + 0.5) + "," + (i % 5 == 0 ? 0 : 1) + "\n")
            .collect(Collectors.joining("", "arm,marker,t,dead\n", ""));

    private static void same(Document messy, Document clean) {
        assertThat(messy.rows()).isEqualTo(clean.rows());
        assertThat(messy.data()).containsAllEntriesOf(clean.data());
    }

    @ParameterizedTest
    @CsvSource({"Yes, no ", "TRUE,false", "+,\u2212", "POSITIVE,Negative", "1_yes,0_no", "1.0,0.0"})
    void plainCodingsNeedNoArgument(String yes, String no) {
        same(
                analyze(CLEAN.replace("1", "Y#").replace("0", no).replace("Y#", " " + yes), COLUMNS),
                analyze(CLEAN, COLUMNS));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void filesFromAnywhereReadAlike(String charset) {
        String text = "\u00c9tude 7;;;\n;;;\n"
                + SURVIVAL.replace(',', ';').replace('.', ',').replace("arm", " ARM") + ";;;\n";
        for (String variant :
                List.of(text, text.replace("\n", "\r\n"), text.replace("\n", "\r"), text.replace(';', '\t'))) {
            same(
                    analyze(variant.getBytes(Charset.forName(charset)), "stratified", TIMED + "event: dead"),
                    analyze("\ufeff" + SURVIVAL, TIMED + "event: dead"));
        }
    }

    @Test
    void theTreatedArmIsNeverGuessed() {
        String named = CLEAN.replaceAll("(?m)^1,", "Drug,").replaceAll("(?m)^0,", "Placebo,");
        refused(() -> analyze(named, COLUMNS), "`arm`", "\"Drug\" and \"Placebo\"", "`treated`");
        refused(() -> analyze(CLEAN.replaceAll("(?m)^0,", "2,"), COLUMNS), "`treated`");
        refused(() -> analyze(named, COLUMNS + ", treated: Drugs"), "holds only");
        refused(() -> analyze(named + "Other,1,1\n", COLUMNS + ", treated: Drug"), "`control`");
        Document three = analyze(
                named + "Other,1,1\n,1,1\nDrug,.,1\nDrug,1,NA\n", COLUMNS + ", treated: drug, control: Placebo");
        assertThat(three.rows()).isEqualTo(analyze(CLEAN, COLUMNS).rows());
        assertThat(Trees.rows(three.result().get("excluded")))
                .extracting(row -> row.get("reason"))
                .containsExactly("other treatment value", "missing treatment", "missing response", "missing marker");
    }

    @Test
    void statusCanBeCodedThreeWays() {
        Document clean = analyze(SURVIVAL, TIMED + "event: dead");
        same(analyze(SURVIVAL.replace(",1\n", ",2\n").replace(",0\n", ",1\n"), TIMED + "event: dead"), clean);
        String cdisc = SURVIVAL.replace(",0\n", ",3\n").replace(",1\n", ",0\n").replace("dead", "CNSR");
        same(analyze(cdisc, TIMED + "censor: CNSR"), clean);
    }

    @Test
    void filtersAndRepeatedSubjects() {
        List<String> lines = SURVIVAL.lines().skip(1).toList();
        String twice = IntStream.range(0, 80)
                .mapToObj(i -> "s" + i % 40 + (i < 40 ? ",OS," : ",PFS,") + lines.get(i % 40) + "\n")
                .collect(Collectors.joining("", "USUBJID,PARAMCD,arm,marker,t,dead\n", ""));
        refused(() -> analyze(twice, TIMED + "event: dead"), "the same `USUBJID`");
        Document chosen = analyze(twice, TIMED + "event: dead, where: {PARAMCD: OS}");
        same(chosen, analyze(SURVIVAL, TIMED + "event: dead"));
        assertThat(chosen.warnings()).isEmpty();
        refused(
                () -> analyze(twice, TIMED + "event: dead, where: {PARAMCD: DFS}"),
                "keeps no row",
                "\"OS\" and \"PFS\"");
    }

    @Test
    void badValuesAreRefusedByRow() {
        refused(() -> analyze(SURVIVAL + "1,1,-2,1\n", TIMED + "event: dead"), "`t` is -2 in row 41");
        refused(
                () -> analyze(
                        (SURVIVAL + "1,<0.5,2,1\n").getBytes(StandardCharsets.UTF_8),
                        "threshold",
                        TIMED + "event: dead"),
                "\"<0.5\" in row 41");
        refused(() -> analyze(SURVIVAL + "1,1,\"1,234\",1\n", TIMED + "event: dead"), "`decimal`");
        refused(() -> analyze(CLEAN + "1,1,9\n", COLUMNS), "`responder`");
        refused(() -> analyze(CLEAN + "1,1\n", COLUMNS), "Line 49", "2 fields");
        refused(() -> analyze(CLEAN + "1,1,\"1\n1,1,1\n", COLUMNS), "quotation mark");
        refused(() -> analyze(CLEAN, "response: y, treatment: amr"), "Did you mean `arm`?");
        refused(() -> analyze("PK\3\4....", COLUMNS), "workbook");
        refused(() -> analyze("HEADER RECORD*******LIBRARY", COLUMNS), "haven");
        refused(() -> analyze("", COLUMNS), "is empty");
    }

    @Test
    void labelsCannotBecomeFormulas() {
        assertThat(CsvView.of(List.of(Trees.pairs("a", "=1+1", "b", -1.5, "c", null, "d", true))))
                .isEqualTo("a,b,c,d\n'=1+1,-1.5,,TRUE\n");
    }
}

package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.CLEAN;
import static org.markertrial.io.Samples.REQUESTS;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.refused;
import static org.markertrial.io.Samples.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.markertrial.api.Execution;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Markup;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.TextView;

class ReportTest {
    private static final String COMPARE = """
        {operation: compare, method: formula, trials: 0, scenario: {type: normal, prevalence: 0.25, effect: {positive: 0.5, negative: 0}},""";

    private static Document replay(String page) {
        return Replay.run(REQUESTS, AuditRecord.read(page, "page.html"), null, Execution.standard());
    }

    private static String text(String plan) {
        return TextView.of(run(plan), false).replaceAll("\\s+", " ");
    }

    @ParameterizedTest
    @MethodSource("org.markertrial.io.AuditTest#records")
    void everyRecordHasAReportThatHoldsItAndCitesPagesThatExist(String name) throws IOException {
        AuditRecord record = AuditRecord.read(Path.of("..", "examples", "records", name));
        String page = HtmlReport.of(record);
        assertThat(AuditRecord.read(page, name)).isEqualTo(record);
        assertThat(page).contains("<h2>Settings</h2>", "<h2>References</h2>");
        Matcher cited = Pattern.compile("Methods: (docs/[a-z-]+\\.md)(?:, &quot;(.*?)&quot;)?")
                .matcher(page);
        assertThat(cited.find()).isEqualTo(!name.contains("generate"));
        if (!name.contains("generate")) {
            assertThat(Files.readString(Path.of("..", cited.group(1))))
                    .contains("# " + Objects.requireNonNullElse(cited.group(2), ""));
        }
    }

    @Test
    void aReplayNoticesAnEditToThePageAsWellAsToItsRecord() {
        String page = HtmlReport.of(AuditRecord.of(run(PlanTest.PLAN), null));
        assertThat(replay(page).result()).containsEntry("verdict", "agrees");
        assertThat(replay(page.replace("\n", "\r\n")).result()).containsEntry("verdict", "agrees");
        for (String edited : List.of(
                page.replaceFirst("<td class=\"number\">", "$0" + "1"),
                page.replaceFirst("<meta name=\"markertrial-checksum[^>]*>", ""))) {
            assertThat(replay(edited).result()).containsEntry("verdict", "record_edited");
            assertThat(TextView.of(replay(edited), false)).contains("The page has been edited");
        }
        assertThat(TextView.of(replay(page.replace("\"test\": \"two-sided", "\"test\": \"one-sided")), false))
                .contains("The record has been edited");
        refused(() -> replay(page.substring(0, page.length() - 100)), "truncated");
        refused(() -> replay("<html></html>"), "holds no audit record");
    }

    @Test
    void usersWordsStayWords() {
        String level = "</script><!--<b>&amp;";
        Document analysis = analyze(
                CLEAN.replace("\n1,", "\n" + level + ",").replace("\n0,", "\nplain,"),
                "response: y, treatment: arm, control: plain");
        String page = HtmlReport.of(AuditRecord.of(analysis, null));
        assertThat(page)
                .contains("&lt;/script&gt;&lt;!--&lt;b&gt;&amp;amp;")
                .containsOnlyOnce("</script>")
                .doesNotContain("<b>", "<!--");
        assertThat(Trees.map(Document.of(AuditRecord.read(page, "page").tree())
                        .result()
                        .get("labels")))
                .containsEntry("treated", level);
        assertThat(Markup.markdown("[1] *c* <i> n_low `a|b` or `<u>`"))
                .isEqualTo("&#91;1&#93; &#42;c&#42; &#60;i&#62; n_low a&#124;b or `<u>`");
    }

    /** Positives need 4 (1.96 + 0.8416)² / 0.5² = 125.6 patients, or 149.5 if 30% of them are treated. */
    @Test
    void aComparisonKeepsItsNamesAndRecommendsTheSmallestSoundDesign() {
        assertThat(text(COMPARE
                        + "designs: [{type: enrichment, p_treated: 0.3}, enrichment], design_names: [uneven, even]}"))
                .endsWith("choose `even`: it randomises 126 patients, against 150 for `uneven`. ");
        assertThat(text(COMPARE + "designs: [{type: enrichment, alpha: 0.2}, enrichment]}"))
                .contains("cannot be ranked at different levels");
        assertThat(text(COMPARE.replace("0.5", "0.1") + "n: 400, designs: [enrichment, enrichment]}"))
                .contains("choose none of these");
        assertThat(text(COMPARE + "designs: [enrichment, enrichment], design_names: [same, same]}"))
                .contains("choose `same` or `same 2`: each randomises 126 patients.");
        assertThat(
                        text(
                                COMPARE
                                        + "n: 400, designs: [{type: subgroup, procedure: sequential}, enrichment], design_names: ['', fixed]}"))
                .contains(
                        "choose `fixed`: it has a power of 99.9%",
                        "it screens 1600 patients, where `sequential` screens 400");
        assertThat(text(COMPARE + "n: [200, 300], designs: [mast, enrichment]}"))
                .doesNotContain("Recommendation");
        refused(() -> run(COMPARE + "designs: [mast], design_names: [a, b]}"), "one name for each");
    }

    @Test
    void aDesignWithAWarningIsNotRecommended() {
        assertThat(text(COMPARE + "designs: [mast, {type: subgroup, procedure: positive_then_overall}]}"))
                .contains("choose `mast`: it is the only");
        assertThat(text("""
            {operation: compare, trials: 0, designs: [{type: stratified, test: wald}, stratified],
             scenario: {type: binary, prevalence: 0.5, control: {positive: 0.1, negative: 0.5}, treated: 0.3}}""")).contains("choose `stratified` (score): it is the only design without a note");
    }
}

package org.markertrial.io.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.chart.Chart;
import org.markertrial.io.chart.Charts;
import org.markertrial.io.chart.Svg;
import org.markertrial.io.file.TextFiles;
import org.markertrial.io.request.Document;
import org.markertrial.io.seal.Page;
import org.markertrial.io.tree.Markup;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.Section;
import org.markertrial.io.view.Sections;
import org.markertrial.io.view.TextTable;

/** A result as one page that needs no other file, and runs no script. */
public final class HtmlReport {
    /** A longer table is folded away on the screen, unless it shows a failure. */
    private static final int MOST_OPEN_ROWS = 40;

    /** The kinds of result whose first statement is their conclusion. */
    private static final Set<String> CONCLUDED = Set.of("analysis", "replay", "validation", "calibration");

    private final Document document;
    private final List<Section> sections;
    private final StringBuilder page = new StringBuilder();

    private HtmlReport(Document document, List<Section> sections) {
        this.document = document;
        this.sections = sections;
    }

    /** A result with its record. All that the page shows is taken from that record. */
    public static String of(AuditRecord record) {
        Document document = Document.of(record.tree());
        return new HtmlReport(document, Sections.of(document, true)).page(record);
    }

    /** A result that has no record, such as a replay or a validation. The first section is its head. */
    public static String of(Document document, List<Section> sections) {
        return new HtmlReport(document, sections).page(null);
    }

    private String page(@Nullable AuditRecord record) {
        String title = Markup.escape(sections.get(0).title());
        page.append("""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            """)
                .append("<title>" + title + " - markertrial</title>\n<style>\n"
                        + TextFiles.resource(HtmlReport.class, "report.css") + "</style>\n</head>\n<body>\n<h1>" + title
                        + "</h1>\n");
        summary();
        results();
        Map<String, String> settings = new LinkedHashMap<>();
        flatten("", document.request(), settings);
        assumptions(settings);
        part("For the protocol", paragraphs(Section.Role.PROTOCOL), "blockquote");
        if (!with(Section.Role.WORKING).isEmpty()) {
            page.append("<h2>For checking by hand</h2>\n<details><summary>The intermediate quantities</summary>\n");
            with(Section.Role.WORKING).forEach(this::section);
            page.append("</details>\n");
        }
        part("References", References.of(settings), "p");
        if (record != null) {
            audit(record);
        }
        return Page.seal(page.append("</body>\n</html>\n").toString());
    }

    private void summary() {
        sections.get(0).paragraphs().forEach(paragraph -> element("p", "", paragraph));
        Stream.concat(
                        paragraphs(Section.Role.STATEMENTS).stream().limit(concluded()),
                        paragraphs(Section.Role.RECOMMENDATION).stream())
                .forEach(conclusion -> element("p", " class=\"conclusion\"", conclusion));
        Sections.warnings(document).forEach(warning -> element("p", " class=\"warning\"", warning));
    }

    private int concluded() {
        return CONCLUDED.contains(document.kind()) ? 1 : 0;
    }

    private void results() {
        List<Chart> charts = new Charts(document).forReport();
        if (!with(Section.Role.TABLE).isEmpty()) {
            element("h2", "", "Results");
            with(Section.Role.TABLE).forEach(this::section);
        }
        if (!charts.isEmpty()) {
            element("h2", "", "Figures");
            charts.forEach(
                    chart -> page.append("<figure>").append(Svg.of(chart)).append("</figure>\n"));
        }
    }

    private void assumptions(Map<String, String> settings) {
        part(
                "Assumptions and notes",
                paragraphs(Section.Role.STATEMENTS).stream().skip(concluded()).toList(),
                "p");
        element("h2", "", "Settings");
        table(settings.entrySet().stream()
                .map(setting -> Trees.pairs("setting", setting.getKey(), "value", setting.getValue()))
                .toList());
    }

    /** Each setting that has a value, under the names that lead to it. */
    private static void flatten(String path, @Nullable Object value, Map<String, String> settings) {
        List<?> items = Trees.list(value);
        if (value instanceof Map) {
            Trees.map(value).forEach((key, item) -> flatten(path.isEmpty() ? key : path + ", " + key, item, settings));
        } else if (items.stream().anyMatch(item -> item instanceof Map || item instanceof List)) {
            IntStream.range(0, items.size()).forEach(i -> flatten(path + " " + (i + 1), items.get(i), settings));
        } else if (!items.isEmpty() && !path.equals("format_version")) {
            settings.put(
                    path,
                    items.stream()
                            .map(item -> item instanceof Double number ? Words.number(number, 8) : String.valueOf(item))
                            .collect(Collectors.joining(", ")));
        }
    }

    private void audit(AuditRecord record) {
        part(
                "Audit record",
                List.of(
                        "This page holds the record of its result, written by markertrial "
                                + record.tree().get("product_version")
                                + ". To recompute it, give this file to `markertrial replay`, or to `replay_audit()` in R"
                                + (document.data().isEmpty()
                                        ? "."
                                        : document.data().containsKey("table")
                                                ? ". The patients' rows are in the record, so share this page only as you would share them."
                                                : ", with the data that were analysed."
                                                        + (record.withholds()
                                                                ? " The record holds digests in place of the tables that would give patients' own values."
                                                                : "")),
                        "The record's checksum is `" + record.tree().get("checksum") + "`."),
                "p");
        page.append(Page.holding(record.json()));
    }

    private List<Section> with(Section.Role role) {
        return sections.stream().filter(section -> section.role() == role).toList();
    }

    private List<String> paragraphs(Section.Role role) {
        return with(role).stream()
                .flatMap(section -> section.paragraphs().stream())
                .toList();
    }

    private void part(String heading, List<String> paragraphs, String tag) {
        if (!paragraphs.isEmpty()) {
            element("h2", "", heading);
            paragraphs.forEach(paragraph -> element(tag, "", paragraph));
        }
    }

    /** What is quoted in backticks is set as code. */
    private void element(String tag, String attributes, String text) {
        page.append("<" + tag + attributes + ">" + Markup.escape(text).replaceAll("`([^`]+)`", "<code>$1</code>") + "</"
                + tag + ">\n");
    }

    private void section(Section section) {
        if (!section.title().isEmpty()) {
            element("h3", "", section.title());
        }
        table(section.rows());
        section.paragraphs().forEach(paragraph -> element("p", " class=\"note\"", paragraph));
    }

    private void table(List<Map<String, Object>> rows) {
        List<TextTable.Laid> columns = TextTable.columns(rows);
        if (columns.isEmpty()) {
            return;
        }
        boolean folded =
                rows.size() > MOST_OPEN_ROWS && rows.stream().noneMatch(row -> "DISAGREES".equals(row.get("verdict")));
        page.append(folded ? "<details><summary>" + rows.size() + " rows</summary>" : "")
                .append("<div class=\"scroll\"><table><thead><tr>");
        columns.forEach(column -> cell("th", column, column.cells().get(0).replace('_', ' ')));
        page.append("</tr></thead><tbody>\n");
        for (int i = 0; i < rows.size(); i++) {
            Object verdict = rows.get(i).get("verdict");
            page.append(verdict == null ? "<tr>" : "<tr data-verdict=\"" + Markup.escape(verdict.toString()) + "\">");
            for (TextTable.Laid column : columns) {
                cell("td", column, column.cells().get(i + 1));
            }
            page.append("</tr>\n");
        }
        page.append("</tbody></table></div>").append(folded ? "</details>\n" : "\n");
    }

    private void cell(String tag, TextTable.Laid column, String text) {
        page.append("<" + tag + (column.left() ? ">" : " class=\"number\">") + Markup.escape(text) + "</" + tag + ">");
    }
}

package org.markertrial.validation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** The validation as one page that needs no other file. */
public final class HtmlReport {
    private static final List<String> COLUMNS =
            List.of("row", "column", "setting", "printed", "recomputed", "tolerance", "verdict", "expected");

    private final StringBuilder page = new StringBuilder();

    private HtmlReport() {}

    public static String of(Document validation) {
        HtmlReport report = new HtmlReport();
        Trees.list(Trees.map(validation.result().get("account")).get("statements"))
                .forEach(statement -> report.element("p", statement));
        List<Map<String, Object>> summary = Trees.rows(validation.result().get("summary"));
        report.table(summary, List.copyOf(summary.get(0).keySet()));
        grouped(validation.rows(), "paper").forEach(report::paper);
        return PrintedTable.resource("report.html").replace("<!-- results -->", report.page);
    }

    private static Map<String, List<Map<String, Object>>> grouped(List<Map<String, Object>> rows, String key) {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> String.valueOf(row.get(key)), LinkedHashMap::new, Collectors.toList()));
    }

    private static String escape(@Nullable Object value) {
        String text = value == null ? "" : value instanceof Double number ? Words.number(number) : value.toString();
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }

    private void element(String tag, @Nullable Object text) {
        page.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
    }

    private static String style(Map<String, Object> row) {
        return switch (String.valueOf(row.get("verdict"))) {
            case Verdicts.AGREES -> "agrees";
            case Verdicts.KNOWN -> "known";
            case Verdicts.NEW -> "new";
            default -> "unchecked";
        };
    }

    private void paper(String citation, List<Map<String, Object>> rows) {
        element("h2", citation);
        Map<String, List<Map<String, Object>>> tables = grouped(rows, "table");
        tables.forEach((table, cells) -> {
            if (!table.endsWith("-text")) {
                plot(table, cells);
            }
        });
        tables.forEach((table, cells) -> {
            element(
                    "h3",
                    table.endsWith("-text")
                            ? "Figures in the text and in small tables"
                            : "Table " + table.substring(table.length() - 1));
            cells.stream()
                    .map(row -> row.get("cause"))
                    .filter(Objects::nonNull)
                    .distinct()
                    .forEach(cause -> element("p", cause));
            boolean open = table.endsWith("-text")
                    || cells.stream().anyMatch(row -> style(row).equals("new"));
            page.append(open ? "<details open>" : "<details>");
            element(
                    "summary",
                    grouped(cells, "verdict").entrySet().stream()
                            .map(entry -> entry.getValue().size() + " × " + entry.getKey())
                            .collect(Collectors.joining(", ")));
            table(cells, COLUMNS);
            page.append("</details>\n");
        });
    }

    private void table(List<Map<String, Object>> rows, List<String> columns) {
        page.append("<div class=\"scroll\"><table><tr>");
        columns.forEach(column -> cell("th", rows.get(0).get(column) instanceof String, column.replace('_', ' ')));
        for (Map<String, Object> row : rows) {
            page.append("</tr>\n<tr class=\"").append(style(row)).append("\">");
            columns.forEach(column -> cell("td", row.get(column) instanceof String, row.get(column)));
        }
        page.append("</tr></table></div>\n");
    }

    private void cell(String tag, boolean words, @Nullable Object value) {
        page.append('<')
                .append(tag)
                .append(words ? ">" : " class=\"number\">")
                .append(escape(value))
                .append("</")
                .append(tag)
                .append('>');
    }

    private void plot(String table, List<Map<String, Object>> cells) {
        double most = cells.stream()
                .mapToDouble(row -> Fields.toNumber("printed", row.get("printed")))
                .max()
                .orElse(1);
        double top = most <= 1 ? 1 : 50 * Math.ceil(most / 50);
        page.append("<svg viewBox=\"0 0 260 270\" role=\"img\" aria-label=\"Printed against recomputed values\">")
                .append("<text x=\"150\" y=\"14\" class=\"title\">Table ")
                .append(escape(table.substring(table.length() - 1)))
                .append("</text>")
                .append("<path d=\"M50 25V225H250M50 225L250 25\"/><text x=\"150\" y=\"260\">printed</text>")
                .append("<text transform=\"translate(14 125) rotate(-90)\">recomputed</text>");
        for (int tick = 0; tick <= 2; tick++) {
            String label = Words.number(top * tick / 2);
            page.append(String.format(
                    Locale.ROOT,
                    "<text x=\"%d\" y=\"241\">%s</text><text x=\"34\" y=\"%d\">%s</text>",
                    50 + 100 * tick - tick * 2,
                    label,
                    229 - 100 * tick,
                    label));
        }
        for (Map<String, Object> row : cells) {
            double x = 50 + 200 * Fields.toNumber("printed", row.get("printed")) / top;
            double y = 225 - 200 * Fields.toNumber("recomputed", row.get("recomputed")) / top;
            page.append(String.format(
                    Locale.ROOT, "<circle class=\"%s\" cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\"/>", style(row), x, y));
        }
        page.append("</svg>\n");
    }
}

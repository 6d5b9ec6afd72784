package org.markertrial.bridge;

import java.util.List;
import java.util.Map;
import org.markertrial.io.chart.Chart;
import org.markertrial.io.chart.ChartTrees;
import org.markertrial.io.chart.Charts;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Requests;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Json;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.MarkdownView;
import org.markertrial.io.view.Section;
import org.markertrial.io.view.Sections;
import org.markertrial.io.view.TextView;
import org.markertrial.validation.ValidationView;

/** What R can ask to be shown of a result that it already holds: a figure, Markdown or a report. */
final class Views {
    private Views() {}

    /** A result without a record, with what R needs to print it and to ask for its views. */
    static Map<String, Object> unrecorded(Document document) {
        return Trees.pairs(
                "result",
                document.result(),
                "document",
                Json.write(Trees.of(document)),
                "text",
                TextView.of(sections(document, false)),
                "explanation",
                TextView.of(sections(document, true)));
    }

    private static List<Section> sections(Document document, boolean explain) {
        return document.kind().equals("validation")
                ? ValidationView.sections(document, explain)
                : Sections.of(document, explain);
    }

    /** From a record, from a result without one, or from a design alone. */
    private static Document document(Fields task) {
        if (task.has("design")) {
            return new Document(
                    Map.of(),
                    Trees.pairs("kind", "design", "design", Requests.design(Trees.pairs("design", task.raw("design")))),
                    Map.of());
        }
        String key = task.has("record") ? "record" : "document";
        return Document.of(Json.read(Fields.toText(key, task.required(key)), "The result"));
    }

    /** The task's {@code page} is a width and a height, in ems. */
    static Map<String, Object> figure(Fields task) {
        Chart chart = new Charts(document(task)).draw(task.text("type"), Trees.map(task.raw("options")));
        List<Double> page = task.numbers("page");
        return task.flag("laid_out")
                ? ChartTrees.onPage(chart, page.get(0), page.get(1))
                : ChartTrees.of(chart, page.get(0), page.get(1));
    }

    static Map<String, Object> markdown(Fields task) {
        Document document = document(task);
        return Trees.pairs(
                "text", MarkdownView.of(sections(document, task.flag("explain")), Sections.warnings(document)));
    }

    /** That of a result without a record. */
    static String report(Fields task) {
        Document document = document(task);
        return document.kind().equals("validation")
                ? ValidationView.report(document)
                : HtmlReport.of(document, sections(document, true));
    }
}

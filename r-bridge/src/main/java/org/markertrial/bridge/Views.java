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
record Views(Document document) {
    /** From a record, from a result without one, or from a design alone. */
    static Views of(Fields task) {
        if (task.has("design")) {
            Map<String, Object> design = Requests.design(Trees.pairs("design", task.raw("design")));
            return new Views(new Document(Map.of(), Trees.pairs("kind", "design", "design", design), Map.of()));
        }
        String key = task.has("record") ? "record" : "document";
        return new Views(Document.of(Json.read(Fields.toText(key, task.required(key)), "The result")));
    }

    /** A result without a record, with what R needs to print it and to ask for its views. */
    Map<String, Object> unrecorded() {
        return Trees.pairs(
                "result", document.result(),
                "document", Json.write(Trees.of(document)),
                "text", TextView.of(sections(false)),
                "explanation", TextView.of(sections(true)));
    }

    private List<Section> sections(boolean explain) {
        return document.kind().equals("validation")
                ? ValidationView.sections(document, explain)
                : Sections.of(document, explain);
    }

    /** The task's {@code page} is a width and a height, in ems. */
    Map<String, Object> figure(Fields task) {
        Chart chart = new Charts(document).draw(task.text("type"), Trees.map(task.raw("options")));
        List<Double> page = task.numbers("page");
        return task.flag("laid_out")
                ? ChartTrees.onPage(chart, page.get(0), page.get(1))
                : ChartTrees.of(chart, page.get(0), page.get(1));
    }

    String markdown(boolean explain) {
        return MarkdownView.of(sections(explain), Sections.warnings(document));
    }

    /** That of a result without a record. */
    String report() {
        return document.kind().equals("validation")
                ? ValidationView.report(document)
                : HtmlReport.of(document, sections(true));
    }
}

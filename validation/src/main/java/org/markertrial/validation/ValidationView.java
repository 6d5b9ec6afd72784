package org.markertrial.validation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.Section;

/** The parts of a validation that are read, in a terminal or in a report. */
public final class ValidationView {
    private static final Section HEAD =
            Section.prose(Section.Role.HEAD, "Validation against published figures", List.of());
    private static final List<String> HOW_TO_READ = List.of(
            "A simulated figure agrees when it lies within four combined standard errors (the paper's and ours) plus half a unit of its last printed digit. A computed figure agrees within one unit of that digit.",
            "A known difference has a stated cause, or is marked unexplained, and has an expected value from a script in R. A figure that strays from its expected value, or differs with no known cause, is a new disagreement and fails the validation.",
            "The R scripts share no code with the engine. They do share its copy of the printed tables, its reading of each paper and its assumptions where a paper is silent, so a match cannot show that those are right. In Jiang's Tables 4 and 5 both sides use the paper's formula, and for designs A and B both rescale by the same printed cells of Table 1.",
            "A figure is not checkable when every tolerance that it meets, around the printed or the expected value, is more than half of that value. It counts as neither agreeing nor failing. Outside such a tolerance it still fails.");

    private static final Set<String> IN_A_TERMINAL =
            Set.of("row", "column", "printed", "recomputed", "tolerance", "verdict");
    private static final Set<String> ON_A_PAGE =
            Set.of("row", "column", "setting", "printed", "recomputed", "tolerance", "verdict", "expected");

    private ValidationView() {}

    /** The result of a validation or of a calibration, in the form that commands print and R receives. */
    public static Document document(
            String kind,
            Map<String, Object> request,
            boolean agrees,
            List<String> statements,
            List<Map<String, Object>> summary,
            List<? extends Record> rows) {
        Map<String, Object> account = Trees.pairs("statements", statements);
        return new Document(
                request,
                Trees.pairs(
                        "kind",
                        kind,
                        "agrees",
                        agrees,
                        "account",
                        account,
                        "summary",
                        summary,
                        "rows",
                        Trees.plain(rows)),
                Map.of());
    }

    /** With {@code all}, every figure, and otherwise only new disagreements; then the summary. */
    public static List<Section> sections(Document validation, boolean all) {
        List<Map<String, Object>> shown = validation.rows().stream()
                .filter(row -> all || Verdicts.NEW.equals(row.get("verdict")))
                .toList();
        List<Section> sections = new ArrayList<>(List.of(HEAD));
        sections.addAll(tables(shown, IN_A_TERMINAL));
        sections.add(summary(validation));
        sections.add(Section.statements(validation));
        return sections;
    }

    public static String report(Document validation) {
        List<Section> sections = new ArrayList<>(List.of(HEAD, summary(validation)));
        sections.addAll(tables(validation.rows(), ON_A_PAGE));
        sections.add(Section.statements(validation));
        sections.add(Section.prose(Section.Role.STATEMENTS, "", HOW_TO_READ));
        return HtmlReport.of(validation, sections);
    }

    private static Section summary(Document validation) {
        return Section.table("", Trees.rows(validation.result().get("summary")), List.of());
    }

    private static List<Section> tables(List<Map<String, Object>> rows, Set<String> columns) {
        return rows.stream()
                .collect(Collectors.groupingBy(ValidationView::title, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(table -> table(table.getKey(), table.getValue(), columns))
                .toList();
    }

    /** Some columns of a table's rows, with each cause once beneath them. */
    private static Section table(String title, List<Map<String, Object>> rows, Set<String> columns) {
        List<Map<String, Object>> shown = new ArrayList<>();
        Set<String> causes = new LinkedHashSet<>();
        for (Map<String, Object> row : rows) {
            Map<String, Object> cells = new LinkedHashMap<>(row);
            cells.keySet().retainAll(columns);
            shown.add(cells);
            if (row.get("cause") instanceof String cause) {
                causes.add(cause);
            }
        }
        return Section.table(title, shown, List.copyOf(causes));
    }

    private static String title(Map<String, Object> row) {
        String table = String.valueOf(row.get("table"));
        return row.get("paper") + ": "
                + (table.endsWith("-text")
                        ? "figures in the text and in small tables"
                        : "Table " + table.substring(table.length() - 1));
    }
}

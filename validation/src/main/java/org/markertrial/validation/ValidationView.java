package org.markertrial.validation;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.io.report.HtmlReport;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.view.Section;

/** The parts of a validation that are read, in a terminal or in a report. */
public final class ValidationView {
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

    /** With {@code all}, every figure, and otherwise only new disagreements; then the summary. */
    public static List<Section> sections(Document validation, boolean all) {
        return Stream.of(
                        List.of(head()),
                        tables(
                                validation.rows().stream()
                                        .filter(row -> all || Verdicts.NEW.equals(row.get("verdict")))
                                        .toList(),
                                IN_A_TERMINAL),
                        List.of(summary(validation), Section.statements(validation)))
                .flatMap(List::stream)
                .toList();
    }

    public static String report(Document validation) {
        return HtmlReport.of(
                validation,
                Stream.of(
                                List.of(head(), summary(validation)),
                                tables(validation.rows(), ON_A_PAGE),
                                List.of(
                                        Section.statements(validation),
                                        Section.prose(Section.Role.STATEMENTS, "", HOW_TO_READ)))
                        .flatMap(List::stream)
                        .toList());
    }

    private static Section head() {
        return Section.prose(Section.Role.HEAD, "Validation against published figures", List.of());
    }

    private static Section summary(Document validation) {
        return Section.table("", Trees.rows(validation.result().get("summary")), List.of());
    }

    private static List<Section> tables(List<Map<String, Object>> rows, Set<String> columns) {
        return rows.stream()
                .collect(Collectors.groupingBy(ValidationView::title, LinkedHashMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(table -> Section.table(
                        table.getKey(),
                        table.getValue().stream()
                                .map(row -> {
                                    Map<String, Object> shown = new LinkedHashMap<>(row);
                                    shown.keySet().retainAll(columns);
                                    return shown;
                                })
                                .toList(),
                        table.getValue().stream()
                                .map(row -> row.get("cause"))
                                .filter(Objects::nonNull)
                                .map(String::valueOf)
                                .distinct()
                                .toList()))
                .toList();
    }

    private static String title(Map<String, Object> row) {
        String table = String.valueOf(row.get("table"));
        return row.get("paper") + ": "
                + (table.endsWith("-text")
                        ? "figures in the text and in small tables"
                        : "Table " + table.substring(table.length() - 1));
    }
}

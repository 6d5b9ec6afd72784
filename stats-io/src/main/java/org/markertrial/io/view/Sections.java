package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Row;
import org.markertrial.io.view.Section.Role;

/** The parts of a result that are read, whether in a terminal, in knitr or in a report. */
public final class Sections {
    /** The columns and measures that are lengths of time. */
    private static final Set<String> TIMES = Set.of(
            "duration",
            "median_survival",
            "control_median",
            "control_median_positive",
            "control_median_negative",
            "accrual_time",
            "follow_up",
            "time",
            "rounded_time");

    private final Document document;
    private final Row result;
    private final String kind;
    private final boolean graph;
    private final boolean adaptive;

    /** That of the tables which are added. */
    private final Role role;

    private final ResultTables results;
    private final List<Section> parts = new ArrayList<>();

    private Sections(Document document, Role role) {
        this.document = document;
        this.role = role;
        result = new Row(document.result());
        kind = document.kind();
        graph = result.part("design").has("hypotheses");
        adaptive = result.part("design").values().containsKey("intersection_test");
        results = new ResultTables(this, document, graph, adaptive);
    }

    /** With {@code explain}, the working follows the result. Warnings are left to the caller. */
    public static List<Section> of(Document document, boolean explain) {
        Sections view = new Sections(document, Role.TABLE);
        view.head();
        view.results.add();
        view.statements();
        if (explain) {
            view.parts.addAll(working(document));
        }
        return view.parts;
    }

    /** What {@code explain} adds. */
    static List<Section> working(Document document) {
        Sections view = new Sections(document, Role.WORKING);
        view.working();
        return view.parts;
    }

    public static List<String> warnings(Document document) {
        return document.warnings().stream()
                .map(warning -> "Warning [" + warning.get("code") + "]: " + warning.get("message"))
                .toList();
    }

    private String title() {
        return switch (kind) {
            case "size" -> "Trial size";
            case "optimum" -> graph ? "Optimal weights" : "Optimal " + (adaptive ? "interim look" : "allocation");
            case "comparison" -> "Comparison of designs";
            case "worst_case" -> "Worst-case chance of a false claim in marker-negative patients";
            case "graph_worst_case" -> "Worst-case chance that a claim covers a band without benefit";
            case "boundaries" -> "Monitoring boundaries";
            case "grid" -> "Sensitivity to the scenario";
            case "patients" -> "A generated trial";
            case "replay" -> "Replay of an audit record";
            case "power" -> "Power";
            case "simulation" -> "Simulation";
            case "analysis" -> "Analysis";
            case "status" -> "Status of the trial (blinded)";
            case "conditional_power" -> "Conditional power";
            default -> throw new IllegalArgumentException("No title is listed for " + kind);
        };
    }

    /** The title, and the result's main table. */
    private void head() {
        List<String> lines = new ArrayList<>();
        if (!kind.equals("comparison") && !result.text("of").equals("comparison")) {
            line(lines, "Design", "design");
            line(lines, "Null hypothesis", "hypothesis");
            line(lines, "Test", "test");
        }
        parts.add(Section.prose(Role.HEAD, title(), lines));
        Excerpt rows = mainRows();
        if (kind.equals("comparison")) {
            parts.addAll(ComparisonView.of(rows, document.unit()));
        } else {
            // An interval says the same as a standard error, and an analysis has no room for both.
            Excerpt shown = rows.without("note", "hypothesis")
                    .showing("std_error", row -> !row.values().containsKey("conf_low"));
            table(
                    role,
                    "",
                    shown,
                    rows.notes().stream().map(note -> "Note: " + note).toList());
        }
    }

    private Excerpt mainRows() {
        if (kind.equals("patients")) {
            return new Excerpt(List.of(result)).only("patients", "seed", "sha256");
        }
        if (kind.equals("status")) {
            return CalendarView.progress(result);
        }
        Excerpt rows = from("rows").showing("p_classical", Sections::departsFromClassical);
        if (graph && kind.equals("analysis")) {
            return rows.only(
                    "claim",
                    "measure",
                    "estimate",
                    "conf_low",
                    "conf_high",
                    "p_value",
                    "p_classical",
                    "adjusted_p",
                    "rejected",
                    "basis");
        }
        if (graph && kind.equals("boundaries")) {
            return rows.only(
                    "intersection",
                    "claim",
                    "weight",
                    "look",
                    "information",
                    "z",
                    "p_value",
                    "alpha_spent",
                    "effect",
                    "inefficacy_z",
                    "inefficacy_effect");
        }
        return rows;
    }

    /** Whether the default test has taken another p-value than the classical one. */
    private static boolean departsFromClassical(Row row) {
        double own = row.number("p_value");
        return row.has("p_classical")
                && row.has("p_value")
                && !(Math.abs(row.number("p_classical") - own) <= 1e-9 * own);
    }

    private void statements() {
        List<String> statements = new ArrayList<>(Section.statements(document).paragraphs());
        if (result.has("same_treatment")) {
            String chance = Words.percent(result.number("same_treatment"));
            statements.add("Both arms would give a patient the same treatment with chance " + chance + ".");
        }
        if (kind.equals("analysis") && result.has("seed")) {
            statements.add("The seed is " + result.text("seed") + ".");
        }
        parts.add(Section.prose(Role.STATEMENTS, "", statements));
        if (kind.equals("comparison")) {
            prose(Role.RECOMMENDATION, "Recommendation", Recommendation.of(document));
        }
        if (result.has("stored")) {
            parts.add(Section.prose(Role.STATEMENTS, "The stored result, as it was recorded", List.of()));
            Document stored =
                    new Document(document.request(), result.part("stored").values(), document.data());
            of(stored, false).forEach(part -> parts.add(Section.table(part.title(), part.rows(), part.paragraphs())));
        }
    }

    private void working() {
        table("Cells", from("cells"));
        if (!results.showsPath()) {
            table("Test", from("path"));
        }
        if (graph && kind.equals("analysis")) {
            table("Each hypothesis at each look", from("looks"));
            table("Boundaries in each intersection", from("intersections"));
        }
        table("Cox model, on the log scale", from("coefficients"));
        table("Each subset", from("profile"));
        table("Bootstrap region", from("region"));
        List<String> working = new ArrayList<>();
        for (Row quantity : result.part("account").table("working")) {
            String values = quantity.numbers("values").stream()
                    .map(value -> Words.number(value, 8))
                    .collect(Collectors.joining(", "));
            working.add(quantity.text("name") + " = " + values);
        }
        line(working, "Methods", "methods");
        prose(role, "Working", working);
        for (String protocol : result.texts("protocol")) {
            parts.add(Section.prose(Role.PROTOCOL, "For the protocol", List.of()));
            parts.addAll(ProtocolSections.of(protocol));
        }
    }

    Excerpt from(String table) {
        return new Excerpt(result.table(table));
    }

    /** Adds one of the account's lines, if it has that. */
    private void line(List<String> lines, String label, String key) {
        result.part("account").texts(key).stream()
                .filter(words -> !words.isEmpty())
                .forEach(words -> lines.add(label + ": " + words));
    }

    void addAll(List<Section> more) {
        parts.addAll(more);
    }

    private void prose(Role purpose, String title, List<String> paragraphs) {
        if (!paragraphs.isEmpty()) {
            parts.add(Section.prose(purpose, title, paragraphs));
        }
    }

    void table(String title, Excerpt table) {
        table(role, title, table, List.of());
    }

    void table(Role purpose, String title, Excerpt table, List<String> notes) {
        if (!table.rows().isEmpty()) {
            parts.add(new Section(
                    purpose, title, table.rows().stream().map(this::withUnits).toList(), notes));
        }
    }

    private Map<String, Object> withUnits(Row row) {
        Map<String, Object> labelled = new LinkedHashMap<>();
        row.values().forEach((column, value) -> labelled.put(withUnit(column), value));
        labelled.computeIfPresent("measure", (column, measure) -> withUnit(measure.toString()));
        return labelled;
    }

    private String withUnit(String name) {
        return TIMES.contains(name) ? name + document.unit() : name;
    }
}

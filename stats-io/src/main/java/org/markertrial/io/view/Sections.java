package org.markertrial.io.view;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** The parts of a result that are read, whether in a terminal, in knitr or in a report. */
public final class Sections {
    private static final Map<String, String> TITLES = Map.ofEntries(
            Map.entry("size", "Trial size"),
            Map.entry("power", "Power"),
            Map.entry("simulation", "Simulation"),
            Map.entry("analysis", "Analysis"),
            Map.entry("conditional_power", "Conditional power"),
            Map.entry("optimum", "Optimal allocation"),
            Map.entry("comparison", "Comparison of designs"),
            Map.entry("worst_case", "Worst-case chance of a false claim in marker-negative patients"),
            Map.entry("graph_worst_case", "Worst-case chance that a claim covers a band without benefit"),
            Map.entry("boundaries", "Monitoring boundaries"),
            Map.entry("grid", "Sensitivity to the scenario"),
            Map.entry("patients", "A generated trial"),
            Map.entry("replay", "Replay of an audit record"));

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

    private final Map<String, Object> result;
    private final Map<String, Object> account;
    private final Document document;
    private final List<Section> parts = new ArrayList<>();

    /** That of the tables which are being added. */
    private Section.Role role = Section.Role.TABLE;

    private Sections(Document document) {
        this.document = document;
        result = document.result();
        account = Trees.map(result.get("account"));
    }

    /** With {@code explain}, the working follows the result. Warnings are left to the caller. */
    public static List<Section> of(Document document, boolean explain) {
        Sections view = new Sections(document);
        view.result(document.kind());
        if (explain) {
            view.working();
        }
        return view.parts;
    }

    /** What {@code explain} adds. */
    public static List<Section> working(Document document) {
        Sections view = new Sections(document);
        view.working();
        return view.parts;
    }

    public static List<String> warnings(Document document) {
        return document.warnings().stream()
                .map(warning -> "Warning [" + warning.get("code") + "]: " + warning.get("message"))
                .toList();
    }

    private void result(String kind) {
        List<Map<String, Object>> rows = kind.equals("patients")
                ? List.of(Trees.pairs(
                        "patients", result.get("patients"), "seed", result.get("seed"), "sha256", result.get("sha256")))
                : document.rows();
        boolean compared = kind.equals("comparison") || "comparison".equals(result.get("of"));
        boolean graph = GraphView.isOf(result);
        rows = graph ? GraphView.rows(kind, withoutIdleClassical(rows)) : withoutIdleClassical(rows);
        parts.add(Section.prose(
                Section.Role.HEAD,
                title(kind),
                compared
                        ? List.of()
                        : Stream.of(
                                        line("Design", "design"),
                                        line("Null hypothesis", "hypothesis"),
                                        line("Test", "test"))
                                .flatMap(Optional::stream)
                                .toList()));
        if (kind.equals("comparison")) {
            parts.addAll(ComparisonView.of(rows, document.unit()));
        } else if (!rows.isEmpty()) {
            parts.add(Section.table(
                    "",
                    rows.stream()
                            .map(Sections::withoutProse)
                            .map(this::withUnits)
                            .toList(),
                    rows.stream()
                            .map(row -> row.get("note"))
                            .filter(Objects::nonNull)
                            .distinct()
                            .map(note -> "Note: " + note)
                            .toList()));
        }
        if (graph && kind.equals("analysis")) {
            table(
                    "Each band on its own" + (GraphView.approximate(result) ? " (approximate)" : ""),
                    GraphView.bands(result));
        } else {
            table("Weights", "weights");
            coverage(kind);
            looks(graph);
        }
        if (EnrichmentView.isOf(result)) {
            enrichment();
        } else {
            table("Adjusted for the interim looks", "adjusted");
        }
        table("Later looks, as predicted", "prediction");
        if (!graph) {
            table(
                    "Treatment effects ("
                            + String.valueOf(result.get("measure")).replace('_', ' ') + ")",
                    GraphView.columns(
                            result.get("effects"),
                            "group",
                            "estimate",
                            "conf_low",
                            "conf_high",
                            "std_error",
                            "patients",
                            "events"));
        }
        table("Check of proportional hazards", "proportional_hazards");
        table("Restricted mean survival", "restricted_means");
        table("Cut-off", "cutoff");
        if (showsPath()) {
            table("Tests, in the order made", graph ? GraphView.path(result) : Trees.rows(result.get("path")));
        }
        table("Averages over the trials", "averages");
        table("Early stops", "stops");
        table("Trials that could not be analysed", "failures");
        table("Patients left out", "excluded");
        statements(kind);
        stored();
    }

    private void stored() {
        if (result.get("stored") != null) {
            parts.add(Section.prose(Section.Role.STATEMENTS, "The stored result, as it was recorded", List.of()));
            Document stored = new Document(document.request(), Trees.map(result.get("stored")), document.data());
            of(stored, false)
                    .forEach(part ->
                            parts.add(new Section(Section.Role.TABLE, part.title(), part.rows(), part.paragraphs())));
        }
    }

    /** The classical p-values are shown only where the default test has taken another. */
    private static List<Map<String, Object>> withoutIdleClassical(List<Map<String, Object>> rows) {
        return !rows.stream().allMatch(Sections::classical)
                ? rows
                : rows.stream()
                        .map(row -> row.containsKey("p_classical") ? Trees.with(row, "p_classical", null) : row)
                        .toList();
    }

    private static boolean classical(Map<String, Object> row) {
        return !(row.get("p_classical") instanceof Number classical && row.get("p_value") instanceof Number own)
                || Math.abs(classical.doubleValue() - own.doubleValue()) <= 1e-9 * own.doubleValue();
    }

    private void statements(String kind) {
        List<String> statements = new ArrayList<>(Section.statements(document).paragraphs());
        if (result.get("same_treatment") instanceof Double same) {
            statements.add(
                    "Both arms would give a patient the same treatment with chance " + Words.percent(same) + ".");
        }
        if (kind.equals("analysis") && result.get("seed") != null) {
            statements.add("The seed is " + result.get("seed") + ".");
        }
        parts.add(Section.prose(Section.Role.STATEMENTS, "", statements));
        List<String> advice = kind.equals("comparison") ? Recommendation.of(document) : List.of();
        if (!advice.isEmpty()) {
            parts.add(Section.prose(Section.Role.RECOMMENDATION, "Recommendation", advice));
        }
    }

    private String title(String kind) {
        if (kind.equals("optimum") && (GraphView.isOf(result) || EnrichmentView.isOf(result))) {
            return GraphView.isOf(result) ? "Optimal weights" : "Optimal interim look";
        }
        return Objects.requireNonNull(TITLES.get(kind));
    }

    private void enrichment() {
        if (!"grid".equals(result.get("kind"))) {
            table(
                    "Each selection, and what a trial that makes it is expected to take",
                    EnrichmentView.selection(result));
        }
        table(
                "On average, at the first size",
                firstSize("expected").stream()
                        .map(row -> Trees.with(row, "under", null))
                        .toList());
        table("Each stage on its own", "stages");
        table("Closed test", "closed_test");
        table("Conditional power of each option", "conditional_power");
        table("Adjusted for the selection", EnrichmentView.adjusted(result));
    }

    /** A grid's would be too long, a worst case's rows say the same, and so do those of designs with two marker groups. */
    private void coverage(String kind) {
        boolean graphs = GraphView.isOf(result)
                || Trees.rows(result.get("designs")).stream().anyMatch(design -> design.containsKey("hypotheses"));
        if (graphs && !kind.equals("grid") && !kind.equals("graph_worst_case")) {
            table("The chance that a claim covers each band", GraphView.coverage(result));
        }
    }

    /** Those of a curve's first size. */
    private void looks(boolean graph) {
        List<Map<String, Object>> all = Trees.rows(result.get("looks"));
        if (all.stream().allMatch(look -> graph && Fields.toNumber("look", look.get("look")) == 1)) {
            return;
        }
        String first = Trees.rows(result.get("expected")).stream().allMatch(Sections::ofFirstSize)
                ? ""
                : ", at the first size";
        if (graph) {
            table(
                    "Looks" + first,
                    GraphView.columns(
                            all.stream().filter(Sections::ofFirstSize).toList(),
                            "claim",
                            "look",
                            "fraction",
                            "events",
                            "n",
                            "time",
                            "efficacy_p",
                            "efficacy_effect",
                            "inefficacy_z",
                            "cumulative_power"));
        } else {
            table("Looks" + first + ", with the boundaries for `" + all.get(0).get("claim") + "`", firstSize("looks"));
        }
        table("Expected size" + first, firstSize("expected"));
    }

    private static boolean ofFirstSize(Map<String, Object> row) {
        return Fields.toNumber("size", row.get("size")) == 1;
    }

    private List<Map<String, Object>> firstSize(String key) {
        return Trees.rows(result.get(key)).stream()
                .filter(Sections::ofFirstSize)
                .map(row -> Trees.with(Trees.with(row, "size", null), "claim", null))
                .toList();
    }

    /** A single test is left to the working, unless it is made against a boundary. */
    private boolean showsPath() {
        List<Map<String, Object>> path = Trees.rows(result.get("path"));
        return path.size() > 1
                || GraphView.isOf(result)
                || path.stream().anyMatch(step -> step.get("information") != null);
    }

    private static Map<String, Object> withoutProse(Map<String, Object> row) {
        Map<String, Object> kept = new LinkedHashMap<>(row);
        kept.keySet().removeAll(Set.of("note", "hypothesis"));
        // An interval says the same, and an analysis has no room for both.
        if (row.containsKey("conf_low")) {
            kept.remove("std_error");
        }
        return kept;
    }

    private Map<String, Object> withUnits(Map<String, Object> row) {
        Map<String, Object> labelled = new LinkedHashMap<>();
        row.forEach((column, value) -> labelled.put(
                TIMES.contains(column) ? column + document.unit() : column,
                column.equals("measure") && TIMES.contains(String.valueOf(value)) ? value + document.unit() : value));
        return labelled;
    }

    private Optional<String> line(String label, String key) {
        return Optional.ofNullable(account.get(key)).map(words -> label + ": " + words);
    }

    private void table(String title, String key) {
        table(title, Trees.rows(result.get(key)));
    }

    private void table(String title, List<Map<String, Object>> rows) {
        if (!rows.isEmpty()) {
            parts.add(
                    new Section(role, title, rows.stream().map(this::withUnits).toList(), List.of()));
        }
    }

    private void working() {
        role = Section.Role.WORKING;
        table("Cells", "cells");
        if (!showsPath()) {
            table("Test", "path");
        }
        if (GraphView.isOf(result) && "analysis".equals(result.get("kind"))) {
            table("Each hypothesis at each look", "looks");
            table("Boundaries in each intersection", "intersections");
        }
        table("Cox model, on the log scale", "coefficients");
        table("Each subset", "profile");
        table("Bootstrap region", "region");
        List<String> working = new ArrayList<>();
        for (Map<String, Object> quantity : Trees.rows(account.get("working"))) {
            String values = Fields.toNumbers("values", quantity.get("values")).stream()
                    .map(value -> Words.number(value, 8))
                    .collect(Collectors.joining(", "));
            working.add(quantity.get("name") + " = " + values);
        }
        line("Methods", "methods").ifPresent(working::add);
        if (!working.isEmpty()) {
            parts.add(Section.prose(role, "Working", working));
        }
        Trees.list(result.get("protocol"))
                .forEach(paragraph -> parts.add(
                        Section.prose(Section.Role.PROTOCOL, "For the protocol", List.of(String.valueOf(paragraph)))));
    }
}

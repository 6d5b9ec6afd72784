package org.markertrial.io.chart;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Document;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/** The figures that a result has, by the names that R's {@code type} takes. The first is the default. */
public final class Charts {
    private final Subject subject;
    private final Map<String, BiConsumer<Subject, Chart>> types = new LinkedHashMap<>();

    public Charts(Document document) {
        subject = new Subject(new Row(document.request()), new Row(document.result()), document.unit());
        boolean several = subject.rows().size() > 1;
        switch (subject.kind()) {
            case "size" -> {
                add("curve", several, PowerCharts::size);
                add("bands", subject.isGraph(), PowerCharts::bands);
                add("schema", has("cells"), SchemaChart::draw);
            }
            case "power" -> {
                add(
                        "curve",
                        Row.varies(subject.rows(), "n") || Row.varies(subject.rows(), "events"),
                        PowerCharts::power);
                add("bands", subject.isGraph(), PowerCharts::bands);
                add("schema", has("cells") && !subject.isGraph(), SchemaChart::draw);
                add("curve", true, PowerCharts::power);
                add("schema", has("cells"), SchemaChart::draw);
            }
            case "simulation" -> {
                add("bands", subject.isGraph(), PowerCharts::bands);
                add("curve", true, PowerCharts::power);
            }
            case "optimum" -> add("surface", has("surface"), OptimumChart::draw);
            case "comparison" -> add("comparison", true, ComparisonCharts::comparison);
            case "grid" ->
                ComparisonCharts.gridColumns(subject)
                        .forEach(
                                column -> add(column, true, (own, chart) -> ComparisonCharts.grid(own, chart, column)));
            case "boundaries" ->
                add("boundaries", true, subject.isGraph() ? BoundaryCharts::ofGraph : BoundaryCharts::planned);
            case "worst_case" -> {
                add("curve", several, ErrorCharts::worstCase);
                add("regions", true, ErrorCharts::regions);
            }
            case "conditional_power" -> add("power", true, PowerCharts::conditionalPower);
            case "validation" -> add("validation", true, ErrorCharts::validation);
            case "analysis" -> ofAnalysis();
            default -> {}
        }
        if (!subject.kind().equals("grid")) {
            add("selection", has("selection"), PowerCharts::selection);
            add("bands", has("bands") && !subject.kind().equals("analysis"), PowerCharts::bands);
            add("boundaries", !BoundaryCharts.monitoredLooks(subject).isEmpty(), BoundaryCharts::ofLooks);
            add("graph", subject.isGraph(), GraphDiagram::draw);
        }
    }

    private void ofAnalysis() {
        add("profile", has("profile") || has("coarse_profile"), CutoffCharts::profile);
        add("benefit", has("benefit") || has("coarse_benefit"), CutoffCharts::benefit);
        add(
                "forest",
                subject.rows().stream().anyMatch(row -> row.has("estimate")) || has("effects"),
                ForestChart::draw);
        add("survival", has("curves") || has("coarse_curves"), SurvivalChart::draw);
        add("boundaries", has("observed_path"), BoundaryCharts::observed);
        add(
                "boundaries",
                subject.isGraph()
                        && BoundaryCharts.graphTests(subject).stream().anyMatch(step -> step.has("information")),
                BoundaryCharts::observedInGraph);
    }

    private boolean has(String table) {
        return !subject.result().table(table).isEmpty();
    }

    private void add(String type, boolean applies, BiConsumer<Subject, Chart> painter) {
        if (applies) {
            types.putIfAbsent(type, painter);
        }
    }

    public List<String> types() {
        return List.copyOf(types.keySet());
    }

    /** Those that a report shows: all, but of a grid only the first. */
    public List<Chart> forReport() {
        return types().stream()
                .limit(subject.kind().equals("grid") ? 1 : types.size())
                .map(type -> draw(type, Map.of()))
                .toList();
    }

    /** With no type, the default one. */
    public Chart draw(@Nullable String type, Map<String, Object> options) {
        Require.that(!types.isEmpty(), "x", "This result has nothing to plot.");
        BiConsumer<Subject, Chart> painter = types.get(type == null ? types().get(0) : type);
        if (painter == null) {
            throw new InvalidInputException(
                    "type",
                    "`type` must be "
                            + Words.list(types().stream().map(Trees::show).toList(), "or") + " for this result.");
        }
        Chart chart = new Chart(options);
        painter.accept(subject, chart);
        return chart;
    }
}

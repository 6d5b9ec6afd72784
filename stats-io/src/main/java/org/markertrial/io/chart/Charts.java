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
        List<Row> rows = subject.rows();
        boolean graph = subject.isGraph();
        switch (subject.kind()) {
            case "size" -> {
                add("curve", rows.size() > 1, PowerCharts::size);
                add("bands", graph, PowerCharts::bands);
                add("schema", subject.has("cells"), SchemaChart::draw);
            }
            case "power", "simulation" -> {
                boolean curve = subject.kind().equals("power") && (Row.varies(rows, "n") || Row.varies(rows, "events"));
                add("curve", curve, PowerCharts::power);
                add("bands", graph, PowerCharts::bands);
                add("schema", subject.has("cells") && !graph, SchemaChart::draw);
                add("curve", true, PowerCharts::power);
                add("schema", subject.has("cells"), SchemaChart::draw);
            }
            case "optimum" -> add("surface", subject.has("surface"), OptimumChart::draw);
            case "comparison" -> {
                add("break_even", subject.has("break_even"), BreakEvenChart::draw);
                add("comparison", true, ComparisonCharts::comparison);
            }
            case "grid" -> {
                for (String column : ComparisonCharts.gridColumns(subject)) {
                    add(column, true, (own, chart) -> ComparisonCharts.grid(own, chart, column));
                }
                return;
            }
            case "boundaries" -> add("boundaries", true, graph ? BoundaryCharts::ofGraph : BoundaryCharts::planned);
            case "worst_case" -> {
                add("curve", rows.size() > 1, ErrorCharts::worstCase);
                add("regions", true, ErrorCharts::regions);
            }
            case "conditional_power" -> add("power", true, PowerCharts::conditionalPower);
            case "validation" -> add("validation", true, ErrorCharts::validation);
            case "analysis" -> ofAnalysis();
            case "status" -> {
                add("events", true, CourseChart::draw);
                return;
            }
            default -> {}
        }
        add("selection", subject.has("selection"), PowerCharts::selection);
        add("bands", subject.has("bands") && !subject.kind().equals("analysis") && !coversNoBand(), PowerCharts::bands);
        add("boundaries", Row.varies(BoundaryCharts.plannedLooks(subject), "look"), BoundaryCharts::ofLooks);
        add("graph", graph, GraphDiagram::draw);
        add("survival", subject.has("assumed_curves"), AssumedChart::draw);
    }

    /** Most tests of these designs cover none, whatever their power. In any other design, a chance of 0 is a result. */
    private boolean coversNoBand() {
        return List.of("strategy", "stratified").contains(subject.design().text("type"))
                && subject.table("bands", band -> band.number("probability") > 0)
                        .isEmpty();
    }

    private void ofAnalysis() {
        boolean estimated = subject.rows().stream().anyMatch(row -> row.has("estimate"));
        boolean monitored = BoundaryCharts.graphTests(subject).stream().anyMatch(step -> step.has("information"));
        add("profile", subject.has("profile") || subject.has("coarse_profile"), CutoffCharts::profile);
        add("benefit", subject.has("benefit") || subject.has("coarse_benefit"), CutoffCharts::benefit);
        add("forest", estimated || subject.has("effects"), ForestChart::draw);
        add("survival", subject.has("curves") || subject.has("coarse_curves"), SurvivalChart::draw);
        add("boundaries", subject.has("observed_path"), BoundaryCharts::observed);
        add("boundaries", subject.isGraph() && monitored, BoundaryCharts::observedInGraph);
        add("events", subject.has("course"), CourseChart::draw);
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
            String choices = Words.list(types().stream().map(Trees::show).toList(), "or");
            throw new InvalidInputException("type", "`type` must be " + choices + " for this result.");
        }
        Chart chart = new Chart(options);
        painter.accept(subject, chart);
        return chart;
    }
}

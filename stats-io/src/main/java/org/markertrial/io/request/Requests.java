package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.ConditionalOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Shard;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.ConditionalPower;
import org.markertrial.api.result.Result;
import org.markertrial.api.result.TrialStatus;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.io.format.ResultFormat;
import org.markertrial.io.seal.Digest;
import org.markertrial.io.table.BandDecoder;
import org.markertrial.io.table.Blinding;
import org.markertrial.io.table.Decoder;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.DesignType;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Runs a request, whether it comes from R, the command line, an audit record or a cluster. */
public record Requests(Engine engine) {
    private static final String PREDICTIVE = "predictive";

    /** {@code table} is needed by the operations that analyse data, and ignored by the rest. */
    public Document run(Map<String, Object> request, @Nullable Table table, Execution execution) {
        Options options = Options.of(request);
        Operation operation = options.fields().choice("operation", Operation.class);
        if (operation.sweeps()) {
            Sweep sweep = new Sweep(engine, operation, options);
            return document(options, sweep.finish(List.of(sweep.parts(Shard.WHOLE, execution))), Map.of());
        }
        if (operation == Operation.CHECK) {
            return check(options);
        }
        Design design = operation == Operation.WORST_CASE ? withInformation(options) : options.design();
        Require.that(
                DesignType.adaptive(design).isPresent() || !options.fields().has("selected"),
                "selected",
                "Only an adaptive enrichment design takes `selected`.");
        if (operation.needsData()) {
            if (table == null) {
                throw new InvalidInputException("data", "This needs the patients' data.");
            }
            return withData(operation, options, design, table, execution);
        }
        Optional<GraphRequests> graph = graph(design, options);

        Map<String, Object> result =
                switch (operation) {
                    case OPTIMIZE ->
                        ResultFormat.tree(engine.optimize(design, scenario(options), options.optimizing()));
                    case GENERATE -> generate(design, scenario(options), options);
                    case WORST_CASE ->
                        ResultFormat.tree(
                                graph.isPresent()
                                        ? graph.get().worstCase(execution)
                                        : engine.worstCase(design, options.worstCase(), execution));
                    case BOUNDARIES ->
                        ResultFormat.tree(
                                options.hasSize()
                                        ? engine.boundaries(design, scenario(options), options.size())
                                        : engine.boundaries(design, null, null));
                    case CONDITIONAL_POWER -> ResultFormat.tree(conditionalPower(design, options.fields()));
                    default ->
                        ResultFormat.tree(
                                graph.isPresent()
                                        ? graph.get().published()
                                        : engine.analyze(design, options.summary(), options.analysis(design)));
                };
        return document(options, result, Map.of());
    }

    /** The design, with the information that it expects at any cuts if the plan has a size. */
    private Design withInformation(Options options) {
        Design design = options.design();
        return design.cuts().isEmpty() || !options.hasSize()
                ? design
                : engine.boundaries(design, scenario(options), options.size()).design();
    }

    private ConditionalPower conditionalPower(Design design, Fields plan) {
        boolean predictive = Trees.list(plan.raw("effect")).equals(List.of(PREDICTIVE));
        Map<String, Double> effects = predictive
                ? Map.of()
                : !plan.has("effect") || plan.raw("effect") instanceof Map
                        ? Looks.byName(plan, "effect")
                        : Map.of(Claims.EVERY, plan.number("effect"));
        if (predictive) {
            plan.note("effect", PREDICTIVE);
        }
        return engine.conditionalPower(
                design,
                Looks.interim(plan.section("interim"), design),
                new ConditionalOptions(effects, predictive, plan.optionalInteger("n"), plan.optionalInteger("events")));
    }

    private Optional<GraphRequests> graph(Design design, Options options) {
        return DesignType.graph(design).map(graph -> new GraphRequests(engine, graph, options));
    }

    private Map<String, Object> generate(Design design, Scenario scenario, Options options) {
        return Results.patients(
                engine.generate(design, scenario, options.size(), options.seed(true)),
                scenario.factors(),
                DesignType.arms(design));
    }

    private Document withData(Operation operation, Options options, Design design, Table table, Execution execution) {
        Map<String, Object> given = Fields.toMap(
                "columns", Objects.requireNonNullElse(options.fields().raw("columns"), Map.of()));
        Fields columns = new Fields("columns", operation == Operation.STATUS ? Blinding.of(given, design) : given);
        options.fields().resolved().put("columns", columns.resolved());
        Optional<GraphRequests> graph = graph(design, options);
        if (graph.isPresent() && operation != Operation.NEXT_ALLOCATION) {
            return graph.get().patients(operation, table, columns);
        }
        return Decoder.decode(table, columns, design, data -> {
            Result result =
                    switch (operation) {
                        case ANALYZE -> engine.analyze(design, data, options.analysis(design), execution);
                        case STATUS -> engine.status(design, data, options.status(design));
                        default ->
                            engine.nextAllocation(DesignType.as(StrategyDesign.class, design, "a strategy"), data);
                    };
            return document(options, result, Digest.of(data), table, Map.of("outcome", data));
        });
    }

    /** The document of a result that rests on these outcomes. An analysis gains what the first calls its arms and marker groups. */
    static Document document(
            Options options, Result result, String digest, Table table, Map<String, TrialData> outcomes) {
        Map<String, Object> tree = ResultFormat.tree(result);
        if (result instanceof TrialStatus) {
            // An open report goes to those who enrol the patients, and a block's size would let them guess the next
            // arm.
            Trees.map(tree.get("design")).remove("randomization");
        }
        if (result instanceof Analysis || result instanceof TrialStatus) {
            tree.put(
                    "labels",
                    new TreeMap<>(outcomes.values().iterator().next().source().labels()));
        }
        if (tree.containsKey("data_cut")) {
            options.fields().choice("time_unit", Timeline.Unit.DAY);
        }
        long rows = outcomes.values().stream().mapToLong(TrialData::size).sum();
        return document(
                options,
                tree,
                Parameters.noted(Trees.pairs("sha256", digest, "rows", rows), table, outcomes, options.fields()));
    }

    /** The digest that a request's analysis of this table would have. */
    public static String digest(Map<String, Object> request, Table table) {
        Fields columns = new Fields("columns", request.get("columns"));
        Design design = Designs.read(request.get("design"));
        return DesignType.graph(design)
                .map(graph -> BandDecoder.<String>decode(table, columns, graph, Map.of(), Digest::of))
                .orElseGet(() -> Digest.of(Decoder.decode(table, columns, design)));
    }

    /** A request's design as a record holds it. */
    public static Map<String, Object> design(Map<String, Object> request) {
        return Trees.design(Options.of(request).design());
    }

    /** The final information of a request's look. */
    public static Object planned(Map<String, Object> request) {
        Options options = Options.of(request);
        return Objects.requireNonNullElse(Looks.read(options.fields(), options.design()), InterimLook.AS_PLANNED)
                .planned();
    }

    private static Scenario scenario(Options options) {
        Grid grid = Grid.read(options.fields().section("scenario"));
        Require.that(
                grid.varied().isEmpty(),
                "vary",
                "A grid of scenarios works with size, power, simulate and compare; give one scenario here.");
        return grid.points().get(0).scenario();
    }

    private static Document check(Options options) {
        Fields fields = options.fields();
        if (fields.has("design")) {
            options.design();
        }
        if (fields.has("scenario")) {
            Grid.read(fields.section("scenario"));
        }
        if (fields.has("hypothesis")) {
            fields.note("hypothesis", GraphReader.hypothesis(new Fields("hypothesis", fields.raw("hypothesis"))));
        }
        if (fields.has("cut")) {
            options.cut();
        }
        if (fields.has("test")) {
            fields.note("test", TestReader.read(fields.required("test")));
        }
        if (fields.has("randomization")) {
            fields.note("randomization", Designs.randomization(fields.required("randomization")));
        }
        if (fields.has("resize")) {
            fields.note("resize", MonitoringReader.resize(fields.required("resize")));
        }
        if (fields.has("monitoring")) {
            fields.note("monitoring", MonitoringReader.read(fields.required("monitoring")));
        }
        return new Document(fields.resolved(), Trees.pairs("kind", "check"), Map.of());
    }

    /** The request takes the design as the engine resolved it, so that a replay does not rest on a default. */
    static Document document(Options options, Map<String, Object> result, Map<String, Object> data) {
        Map<String, Object> request = options.fields().resolved();
        Object kind = result.get("kind");
        if (result.get("design") != null && !"optimum".equals(kind) && !"grid".equals(kind)) {
            request.put("design", result.get("design"));
        }
        if (result.containsKey("designs")) {
            request.put("designs", result.get("designs"));
        }
        if (request.containsKey("seed")) {
            result.put("seed", request.get("seed"));
        }
        if ("analysis".equals(kind)) {
            Looks.joinPath(options.fields(), result);
            if (data.isEmpty() && options.fields().has(Parameters.EARLIER)) {
                options.fields().note(Parameters.EARLIER, options.fields().required(Parameters.EARLIER));
            }
        }
        Object unit = Trees.map(request.get("scenario")).getOrDefault("time_unit", request.get("time_unit"));
        if (unit != null) {
            result.put("time_unit", unit);
        }
        return new Document(request, result, data);
    }
}

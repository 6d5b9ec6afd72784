package org.markertrial.io.table;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.BandData;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Turns a user's table into a graph's data. Each endpoint is decoded on its own, so one that a patient lacks does not cost the others. */
public final class BandDecoder {
    private final Table table;
    private final Fields columns;
    private final List<String> endpoints;

    private BandDecoder(Table table, Fields columns, GraphDesign design) {
        this.table = table;
        this.columns = Mapping.check(columns);
        endpoints = design.endpoints();
    }

    /** Decodes and then does some work. The columns are resolved as a whole set for each endpoint. */
    public static <T> T decode(
            Table table,
            Fields columns,
            GraphDesign design,
            Map<String, AnalysisOptions.Benefit> benefits,
            Function<BandData, T> work) {
        Map<String, Fields> settings = new BandDecoder(table, columns, design).settings();
        Map<String, Decoder> decoders = new LinkedHashMap<>();
        settings.forEach((endpoint, own) -> decoders.put(endpoint, new Decoder(table, own, design)));
        return Decoder.withDoubts(List.copyOf(decoders.values()), () -> {
            BandColumn bands = new BandColumn(design);
            Map<String, TrialData> data = new LinkedHashMap<>();
            decoders.forEach((endpoint, decoder) -> {
                try {
                    data.put(endpoint, decoder.decode(bands::read));
                } catch (InvalidInputException refusal) {
                    throw decoders.size() == 1
                            ? refusal
                            : new InvalidInputException(
                                    refusal.argument(),
                                    "For the endpoint \"" + endpoint + "\": " + refusal.getMessage());
                }
            });
            columns.resolved().clear();
            columns.note(
                    "endpoints",
                    settings.entrySet().stream()
                            .map(own -> Trees.with(own.getValue().resolved(), "name", own.getKey()))
                            .toList());
            return work.apply(new BandData(
                    bands.bands(),
                    data.entrySet().stream()
                            .map(own -> new BandData.Outcome(
                                    own.getKey(),
                                    own.getValue()
                                            .withMarkers(List.of(bands.renumbered(
                                                    own.getValue().markers().get(0)))),
                                    benefits.getOrDefault(own.getKey(), AnalysisOptions.Benefit.HIGHER)))
                            .toList()));
        });
    }

    /** The columns of each endpoint that the data have, in the design's order. */
    private Map<String, Fields> settings() {
        Map<String, Map<String, Object>> given = new HashMap<>();
        if (columns.has("endpoints")) {
            for (Map<String, Object> own : Mapping.each(Trees.pairs("columns", columns.given()))) {
                String name = Fields.toText("name", own.remove("name"));
                Require.among(
                        "endpoints", "There are columns for the endpoint", name, "the design's endpoints", endpoints);
                Require.that(
                        given.put(name, own) == null, "endpoints", "The columns of \"" + name + "\" are given twice.");
            }
        } else {
            endpoints.forEach(endpoint ->
                    implied(endpoint).ifPresent(own -> given.put(endpoint, Mapping.merged(columns.given(), own))));
        }
        Require.that(
                !given.isEmpty(),
                "endpoints",
                columns.has("parameter")
                        ? "`" + columns.text("parameter") + "` never names the endpoint "
                                + Words.list(endpoints.stream().map(Trees::show).toList(), "or") + "."
                        : "Say which columns are each of the endpoints " + Words.quoted(endpoints) + ": with "
                                + (table.origin().frame()
                                        ? "a named list of formulas"
                                        : "`endpoints` in the plan's `columns`")
                                + ", or with the `parameter` column that tells their rows apart.");
        List<String> statuses = given.values().stream()
                .flatMap(own -> Trees.list(own.get("event")).stream())
                .map(String::valueOf)
                .distinct()
                .toList();
        Require.that(
                statuses.size() < 2
                        || statuses.stream().noneMatch(Censoring::isName)
                        || !(columns.has("event_value") || columns.has("censored_value")),
                "event_value",
                "One coding is given for the statuses " + Words.quoted(statuses)
                        + ", but their names say that they may differ. Give `event_value` for each endpoint that needs it"
                        + (table.origin().frame()
                                ? ", in a list by the endpoint's name."
                                : ", among its own `columns`."));
        Map<String, Fields> settings = new LinkedHashMap<>();
        endpoints.stream()
                .filter(given::containsKey)
                .forEach(endpoint -> settings.put(
                        endpoint,
                        new Fields("columns", selecting(endpoint, Objects.requireNonNull(given.get(endpoint))))));
        return settings;
    }

    /** What an endpoint adds to the shared columns, if the data have it: nothing, or the columns that are named after it. */
    private Optional<Map<String, Object>> implied(String endpoint) {
        if (columns.has("parameter")) {
            Column parameter =
                    new Reading(table, columns).get("parameter", Objects.requireNonNull(columns.text("parameter")));
            return Optional.of(Map.<String, Object>of())
                    .filter(none -> !new Lookup(parameter, sentence -> {})
                            .find("parameter", endpoint)
                            .isEmpty());
        }
        Map<String, Object> own = new LinkedHashMap<>();
        if (Mapping.OUTCOME.stream().noneMatch(columns::has)) {
            Mapping.OUTCOME.stream()
                    .filter(part -> !part.equals("censor") && table.find(endpoint + "_" + part) != null)
                    .forEach(part -> own.put(part, endpoint + "_" + part));
        }
        return Optional.of(own).filter(found -> !found.isEmpty() || endpoints.size() == 1);
    }

    /** The `parameter` column becomes a filter on an endpoint's name. */
    private static Map<String, Object> selecting(String endpoint, Map<String, Object> own) {
        Object parameter = own.remove("parameter");
        return parameter == null
                ? own
                : Mapping.merged(
                        own,
                        Map.of(
                                "where",
                                Map.of(
                                        Fields.toText(
                                                "parameter",
                                                Trees.list(parameter).get(0)),
                                        endpoint)));
    }
}

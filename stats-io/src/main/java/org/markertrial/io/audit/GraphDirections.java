package org.markertrial.io.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.request.Operation;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Row;
import org.markertrial.io.tree.Trees;

/**
 * Keeps each endpoint's direction of benefit through a graph's looks. It is settled by the first look that estimates that
 * endpoint, and is free until then.
 *
 * @param earlier the request of the look before
 * @param look what that one handed on
 */
record GraphDirections(Map<String, Object> earlier, Row look) {
    private static @Nullable Object of(Map<String, Object> request, String endpoint) {
        Object benefit = request.get("benefit");
        return benefit instanceof Map ? Trees.map(benefit).get(endpoint) : benefit;
    }

    private List<Row> hypotheses() {
        return new Row(earlier).part("design").table("hypotheses");
    }

    /** The directions in which some rows of results give estimates on an endpoint. */
    private Stream<String> ofEstimates(List<Row> results, String endpoint) {
        return results.stream()
                .filter(row -> row.has("estimate")
                        && row.has("benefit")
                        && hypotheses().stream()
                                .anyMatch(each -> each.text("name").equals(row.text("hypothesis"))
                                        && each.text("endpoint").equals(endpoint)))
                .map(row -> row.text("benefit"));
    }

    private Optional<String> settled(String endpoint) {
        return ofEstimates(look.table("earlier"), endpoint)
                .findFirst()
                .or(() -> Row.find(look.table("bands"), "endpoint", endpoint)
                        .map(analysed -> String.valueOf(of(earlier, endpoint))));
    }

    /** The next analysis's `benefit`, by endpoint. One that is left out takes its scenario's. */
    Map<String, Object> next(Map<String, Object> analysis) {
        List<String> endpoints = hypotheses().stream()
                .map(each -> each.text("endpoint"))
                .distinct()
                .toList();
        List<Row> results = new Row(analysis).table("results");
        boolean estimates =
                Operation.of(analysis).needsData() || results.stream().anyMatch(row -> row.has("estimate"));
        Map<String, Object> benefits = new LinkedHashMap<>(Trees.map(analysis.get("benefit")));
        for (String endpoint : endpoints) {
            Object given = of(analysis, endpoint);
            String settled = settled(endpoint).orElse(null);
            if (settled != null) {
                Stream.concat(Stream.ofNullable(given), ofEstimates(results, endpoint))
                        .forEach(now -> requireSame(endpoint, now, settled, endpoints.size() > 1));
                benefits.put(endpoint, settled);
            } else if (given != null) {
                // One word may be meant for another endpoint, if they were given apart before.
                if (earlier.get("benefit") instanceof Map && !(analysis.get("benefit") instanceof Map)) {
                    requireSame(endpoint, given, String.valueOf(of(earlier, endpoint)), true);
                }
                benefits.put(endpoint, given);
            } else if (analysis.get("scenario") == null) {
                Require.that(
                        !estimates || endpoints.size() == 1 || !"lower".equals(earlier.get("benefit")),
                        "benefit",
                        "`benefit` was \"lower\" at the `previous` look, which did not estimate \"" + endpoint
                                + "\". Give that endpoint's `benefit` under its name.");
                benefits.put(endpoint, of(earlier, endpoint));
            }
        }
        return benefits;
    }

    private static void requireSame(String endpoint, Object now, String before, boolean several) {
        String word = Words.label(Fields.toChoice("benefit", now, AnalysisOptions.Benefit.class));
        Require.that(
                word.equals(before),
                "benefit",
                "`benefit` is \"" + word + "\"" + (several ? " for \"" + endpoint + "\"" : "") + ", but was \"" + before
                        + "\" at the `previous` look."
                        + (several ? " If the endpoints differ, give each one's under its name." : ""));
    }
}

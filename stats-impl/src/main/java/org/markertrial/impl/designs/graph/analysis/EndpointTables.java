package org.markertrial.impl.designs.graph.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.FollowUp;
import org.markertrial.api.result.GraphAnalysis;
import org.markertrial.api.result.LookResults;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.SurvivalResults;
import org.markertrial.impl.designs.graph.Family;
import org.markertrial.impl.text.GraphFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Warning;

/** Joins the endpoints' tables and words. Where there are several, whatever is not true of them all is labelled with its own. */
final class EndpointTables {
    private final Family family;
    private final Map<String, Analysis> parts = new LinkedHashMap<>();

    EndpointTables(Family family, Map<Integer, EndpointData> endpoints) {
        this.family = family;
        endpoints.forEach((endpoint, data) -> parts.put(family.endpoints().get(endpoint), data.described()));
    }

    private String labelled(String endpoint, String text) {
        return family.endpoints().size() == 1 ? text : endpoint + ": " + text;
    }

    private <T, R> List<R> joined(Function<Analysis, List<T>> table, BiFunction<String, T, R> label) {
        return parts.entrySet().stream()
                .flatMap(part -> table.apply(part.getValue()).stream().map(row -> label.apply(part.getKey(), row)))
                .toList();
    }

    private <T> List<T> joined(Function<Analysis, List<T>> table) {
        return joined(table, (endpoint, row) -> row);
    }

    /** What every endpoint says needs no label. */
    private <T> boolean ofAll(Function<Account, List<T>> said, T item) {
        return parts.values().stream()
                .allMatch(part -> said.apply(part.account()).contains(item));
    }

    private Warning warning(String endpoint, Notice notice) {
        return ofAll(Account::warnings, notice)
                ? new Warning.Verbatim(notice)
                : new Warning.OnEndpoint(endpoint, notice);
    }

    void sayIn(Narrative narrative) {
        joined(
                        part -> part.account().statements(),
                        (endpoint, sentence) ->
                                ofAll(Account::statements, sentence) ? sentence : labelled(endpoint, sentence))
                .forEach(narrative::quote);
        joined(part -> part.account().warnings(), this::warning).forEach(narrative::warn);
        joined(part -> part.account().working())
                .forEach(line -> narrative.show(
                        line.name(),
                        line.values().stream().mapToDouble(Double::doubleValue).toArray()));
        if (parts.values().stream().map(Analysis::measure).distinct().count() > 1) {
            narrative.say(new GraphFinding.Scales(measures()));
        }
    }

    List<GraphAnalysis.Scale> measures() {
        return joined(part -> List.of(part.measure()), GraphAnalysis.Scale::new);
    }

    Analysis analysis(
            Account account,
            List<Analysis.Row> rows,
            List<Analysis.Step> path,
            GraphAnalysis graph,
            LookResults looks) {
        Analysis first = parts.values().iterator().next();
        return new Analysis(
                family.design(),
                account,
                first.measure(),
                first.confLevel(),
                rows,
                joined(Analysis::effects),
                path,
                patients(),
                survival(),
                looks,
                graph);
    }

    private static Analysis.Patients patients(Analysis part) {
        return Objects.requireNonNull(part.patients());
    }

    private Analysis.Patients patients() {
        return new Analysis.Patients(
                parts.values().stream()
                        .mapToLong(part -> patients(part).analysed())
                        .max()
                        .orElseThrow(),
                joined(
                        part -> patients(part).cells(),
                        (endpoint, cell) -> new Analysis.Cell(
                                cell.arm(),
                                labelled(endpoint, cell.marker()),
                                cell.treatment(),
                                cell.patients(),
                                cell.events(),
                                cell.mean(),
                                cell.sd(),
                                cell.median())),
                joined(
                        part -> patients(part).excluded(),
                        (endpoint, left) -> new Exclusion(labelled(endpoint, left.reason()), left.patients())));
    }

    private SurvivalResults survival() {
        return new SurvivalResults(
                joined(
                        part -> part.survival().curves(),
                        (endpoint, point) -> new Analysis.CurvePoint(
                                labelled(endpoint, point.marker()),
                                point.treatment(),
                                point.time(),
                                point.atRisk(),
                                point.survival(),
                                point.stdError())),
                joined(
                        part -> part.survival().followUp(),
                        (endpoint, own) -> new FollowUp(
                                labelled(endpoint, own.marker()),
                                own.treatment(),
                                own.times(),
                                own.atRisk(),
                                own.censored())),
                List.of(),
                joined(part -> part.survival().proportionalHazards()),
                joined(part -> part.survival().restrictedMeans()),
                List.of());
    }
}

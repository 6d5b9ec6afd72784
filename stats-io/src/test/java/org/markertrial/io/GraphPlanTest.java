package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.markertrial.io.Samples.CLEAN;
import static org.markertrial.io.Samples.REQUESTS;
import static org.markertrial.io.Samples.analyze;
import static org.markertrial.io.Samples.refused;
import static org.markertrial.io.Samples.run;
import static org.markertrial.io.Samples.table;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.Shard;
import org.markertrial.io.audit.AuditRecord;
import org.markertrial.io.audit.PreviousLook;
import org.markertrial.io.audit.Replay;
import org.markertrial.io.request.Document;
import org.markertrial.io.request.Shards;
import org.markertrial.io.tree.Trees;
import org.markertrial.io.tree.Yaml;

/** A graph's plans, data and records as text gives them. */
class GraphPlanTest {
    private static final String HYPOTHESES = "hypotheses: {high: {endpoint: y, bands: high}, all: {endpoint: y}}";
    private static final String GRAPH = "{type: graph, " + HYPOTHESES + ", transitions: fixed_sequence}";
    private static final String SCENARIO =
            "{type: bands, share: {low: 0.6, high: 0.4}, endpoints: {y: {type: normal, effect: {high: 0.5, low: 0}}}}";

    /** The top band has 9 of 12 against 5 of 15 responders; a score of exactly 10 is in it. */
    private static final String SCORES =
            CLEAN.replaceAll("(?m)^(.),1,", "$1,10,").replaceAll("(?m)^(.),0,", "$1,9.5,");

    private static Object design(String settings) {
        return run("{operation: check, design: {type: graph, " + HYPOTHESES + ", " + settings + "}}")
                .request()
                .get("design");
    }

    private static Document patients(String csv, String design, String columns) {
        return analyze(csv.getBytes(StandardCharsets.UTF_8), design, "treatment: arm, " + columns);
    }

    private static List<Object> column(Document result, String table, String name) {
        return Trees.rows(result.result().get(table)).stream()
                .map(row -> row.get(name))
                .toList();
    }

    @Test
    void aGraphIsTheSameByNameByPlaceOrByShortcut() {
        assertThat(design("transitions: fixed_sequence"))
                .isEqualTo(design("weights: [1, 0], transitions: [[0, 1], [0, 0]]"))
                .isEqualTo(design("weights: {high: 1}, transitions: {high: {all: 1}}"));
        assertThat(design("transitions: holm")).isEqualTo(design("weights: [0.5, 0.5], transitions: [[0, 1], [1, 0]]"));
        refused(() -> design("weights: {hihg: 1}, transitions: fallback"), "hihg", "high");
        refused(() -> design("weights: [0.5, 0.5], transitions: fixed_sequence"), "fallback");
        refused(() -> design("transitions: [[0, 1], [0, 0]]"), "`weights` is missing");
    }

    @Test
    void aValueByBandNeedsEveryBand() {
        refused(
                () -> run("{operation: check, scenario: " + SCENARIO.replace(", low: 0}", "}") + "}"),
                "`low` is missing");
        refused(() -> run("{operation: check, scenario: " + SCENARIO.replace("low: 0}", "lo: 0}") + "}"), "\"lo\"");
        refused(() -> run("{operation: check, scenario: " + SCENARIO.replace("0.6", "1") + "}"), "disjoint");
    }

    @Test
    void aGridVariesOneBandAndKeepsEachPointsBands() {
        Document grid = run("{operation: simulate, trials: 50, seed: 1, n: 100, design: " + GRAPH + ", scenario: "
                + SCENARIO.replaceFirst("}$", ", vary: {y_effect_low: [0, 0.2]}}") + "}");
        assertThat(column(grid, "bands", "effect")).containsExactly(0.0, 0.5, 0.2, 0.5);
    }

    @Test
    void shardsKeepTheClaimsNames() {
        String plan = "{operation: simulate, trials: 40, seed: 1, n: 100, per_trial: true, design: " + GRAPH
                + ", scenario: " + SCENARIO + "}";
        Shards shards = new Shards(Engine.load());
        Document merged = shards.merge(Stream.of(1, 2)
                .map(i ->
                        Map.entry("shard", shards.run(Yaml.read(plan, "plan"), new Shard(i, 2), Execution.standard())))
                .toList());
        assertThat(merged.result()).isEqualTo(run(plan).result());
        assertThat(column(merged, "per_trial", "claim")).startsWith("high", "all");
    }

    @Test
    void cutPointsAndABandColumnGiveTheSameAnalysis() {
        Document named = patients(SCORES.replace(",10,", ",high,").replace(",9.5,", ",low,"), GRAPH, "response: y");
        Document cut = patients(SCORES, GRAPH, "response: y, cut_points: {low: 0, high: 10}");
        assertThat(cut.rows()).isEqualTo(named.rows());
        assertThat(cut.data()).isEqualTo(named.data());
        assertThat(column(cut, "bands", "patients")).containsExactly(20.0, 27.0);
        assertThat((double) cut.rows().get(0).get("estimate")).isCloseTo(9 / 12.0 - 5 / 15.0, within(1e-12));
        assertThat(column(patients(SCORES, GRAPH, "response: y, cut_points: {high: 10}"), "bands", "band"))
                .containsExactly("below 10", "high");
        refused(() -> patients(SCORES, GRAPH, "response: y"), "names the band \"high\"", "`cut_points`");
        refused(() -> patients(SCORES, GRAPH, "response: y, cut_points: 10"), "under the name");
        refused(
                () -> patients(
                        SCORES,
                        GRAPH.replaceFirst("}$", ", bands: [low, middle, high]}"),
                        "response: y, cut_points: {high: 1, middle: 10}"),
                "in the order");
        refused(
                () -> patients(SCORES.replace(",10,", ",high,").replace(",9.5,", ",High,"), GRAPH, "response: y"),
                "them alike");
        refused(() -> patients(SCORES, "mast", "response: y, cut_points: 10"), "Only a graph");
    }

    @Test
    void endpointsMayBeRowsOrColumnsAndTheirRecordsReplay() {
        String design =
                "{type: graph, transitions: holm, hypotheses: {a: {endpoint: a, bands: positive}, b: {endpoint: b}}}";
        String rows = CLEAN.substring(CLEAN.indexOf('\n') + 1);
        String tall = "arm,marker,y,param\n" + rows.replace("\n", ",A\n")
                + rows.replaceAll("(?m)^1(,.*)$", "1$1,B").replaceAll("(?m)^0(,.*)$", "0$1,B");
        Document byRow = patients(tall, design, "response: y, parameter: param");
        Document byColumn = patients(
                "arm,marker,a_response,b_response\n" + rows.replaceAll("(?m)(.)$", "$1,$1"), design, "marker: marker");
        assertThat(byRow.rows()).isEqualTo(byColumn.rows());
        AuditRecord record = AuditRecord.read(
                AuditRecord.of(byRow, table(tall.getBytes(StandardCharsets.UTF_8)))
                        .json(),
                "record");
        assertThat(Replay.run(REQUESTS, record, null, Execution.standard()).result())
                .containsEntry("verdict", "agrees");
        refused(() -> patients(CLEAN, design, "response: y"), "each of the endpoints");
        for (String several : List.of("[]", "[param, arm]")) {
            refused(
                    () -> patients(
                            tall,
                            design,
                            "parameter: " + several + ", endpoints: {a: {response: y}, b: {response: y}}"),
                    "`parameter`");
        }
        refused(() -> patients(CLEAN, design, "endpoints: {a: {response: y}}"), "no endpoint \"b\"");
    }

    @Test
    void theNextLookTakesItsHistoryFromARecord() {
        String start = "{operation: analyze_summary, design: " + GRAPH.replaceFirst("}$", ", monitoring: 0.5}")
                + ", results: [";
        String first = "{hypothesis: high, look: 1, events: 40, estimate: 0.6, conf_low: 0.32, conf_high: 1.12}";
        String second = "{hypothesis: high, look: 2, events: 100, p_value: 0.01}";
        String planned = "], look: {planned: {high: 100}}}";
        PreviousLook previous = PreviousLook.of(
                AuditRecord.read(
                        AuditRecord.of(run(start + first + planned), null).json(), "record"),
                "previous",
                REQUESTS);
        Document next =
                REQUESTS.run(previous.next(Yaml.read(start + second + "]}", "plan")), null, Execution.standard());
        assertThat(next.result().get("path"))
                .isEqualTo(run(start + first + ", " + second + planned).result().get("path"));
        refused(() -> previous.next(Yaml.read(start + second + planned.replace("100", "90"), "plan")), "cannot change");
        refused(
                () -> REQUESTS.run(previous.conditionalPower(Map.of()), null, Execution.standard()),
                "no conditional power");
    }
}

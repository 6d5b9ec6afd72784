package org.markertrial.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.markertrial.io.Samples.refused;
import static org.markertrial.io.Samples.run;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.Shard;
import org.markertrial.io.request.Shards;
import org.markertrial.io.tree.Yaml;

class PlanTest {
    static final String PLAN = "operation: simulate\nn: 100\ntrials: 9000\nseed: 3\ndesign: {type: strategy}\n"
            + "scenario: {type: binary, prevalence: 0.5, control: 0.3, treated: {positive: 0.6, negative: 0.3}}\n";

    @Test
    void mistakesAreNamed() {
        refused(() -> run(PLAN.replace("prevalence", "prevalance")), "\"prevalance\"", "Did you mean `prevalence`?");
        refused(() -> run(PLAN.replace("type: strategy", "tpye: strategy")), "Did you mean `type`?");
        refused(() -> run(PLAN.replace("0.6", "1.6")), "`treated` is 1.6", "from 0 to 1");
        refused(() -> run(PLAN.replace("0.6", "NaN")), "`treated` is NaN");
        refused(() -> run(PLAN.replace("control: 0.3", "control: [0.3, 0.2]")), "named `positive` and `negative`");
        refused(() -> run(PLAN.replace("n: 100", "n: 100.5")), "whole number");
        refused(() -> run(PLAN + "seed: 4\n"), "`seed` twice");
        refused(() -> run(PLAN + "format_version: 2\n"), "newer markertrial");
    }

    @Test
    void limitsAreRefused() {
        refused(() -> run(PLAN.replace("9000", "1e11")), "`trials`", "10000000000");
        refused(() -> run("n: " + "[".repeat(30) + "]".repeat(30)), "nested more than 20");
        refused(() -> run(PLAN + "#".repeat(1 << 20)), "larger than 1 MB");
    }

    @Test
    void aGridIsItsPointsOneByOne() {
        String size = PLAN.replace("simulate", "size");
        List<Map<String, Object>> rows = run(size.replace(
                        "control:", "vary: {treated_positive: [0.3, 0.6], prevalence: [0.2, 0.5]}, control:"))
                .rows();
        assertThat(rows).extracting(row -> row.get("treated_positive")).containsExactly(0.3, 0.6, 0.3, 0.6);
        assertThat(rows.get(3)).containsAllEntriesOf(run(size).rows().get(0));
        assertThat((String) rows.get(0).get("note")).contains("zero");
    }

    private static Map.Entry<String, String> shard(String plan, int index, int count) {
        return Map.entry(
                "shard" + index,
                new Shards(Engine.load()).run(Yaml.read(plan, "plan"), new Shard(index, count), Execution.standard()));
    }

    @Test
    void shardsMergeBitForBit() {
        Shards shards = new Shards(Engine.load());
        String normal = PLAN.replaceAll(
                        "scenario.*", "scenario: {type: normal, prevalence: 0.4, effect: 0.3, vary: {sd: [1, 2]}}")
                .replace("9000", "900");
        for (String plan : List.of(
                PLAN, normal, normal.replaceAll("(scenario.*), vary.*", "$1}"), normal.replace("simulate", "power"))) {
            assertThat(shards.merge(List.of(shard(plan, 3, 3), shard(plan, 1, 3), shard(plan, 2, 3))))
                    .isEqualTo(run(plan));
        }
        refused(() -> shards.merge(List.of(shard(PLAN, 1, 3), shard(PLAN, 3, 3))), "missing: 2");
        refused(() -> shards.merge(List.of(shard(PLAN, 1, 2), shard(PLAN, 1, 2))), "repeated");
        refused(
                () -> shards.merge(List.of(shard(PLAN, 1, 2), shard(PLAN.replace("seed: 3", "seed: 4"), 2, 2))),
                "differ in seed");
        refused(() -> shards.merge(List.of(shard(PLAN, 1, 2), shard(PLAN, 2, 3))), "number of shards");
        refused(
                () -> shards.merge(
                        List.of(Map.entry("x", shard(PLAN, 1, 1).getValue().replace("9000", "9001")))),
                "edited");
        refused(() -> shard(PLAN.replace("seed: 3\n", ""), 1, 2), "`seed`");
    }
}

package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;

/** The simulations of adaptive enrichment by rpact 3.3.4, which validation/independent/enrichment.R tabulates. */
final class Enrichment {
    private static final int TRIALS = 20_000;
    private static final int SETTINGS = 10;

    private Enrichment() {}

    static List<Figure> recompute(Bench whole) {
        return whole.eachRow("rpact-enrichment-text", (bench, row) -> {
            int size = (int) row.get("size");
            boolean survival = row.text("endpoint").equals("survival");
            // rpact's survival stages are separate sets of events, of which the look sees all the first.
            AdaptiveEnrichmentDesign design =
                    design(row).withStage1Events(survival ? (int) Math.round(size * row.get("interim")) : null);
            Simulation ours = bench.simulate(
                    design,
                    scenario(row),
                    survival ? TrialSize.of(2 * size).withEvents(size) : TrialSize.of(size),
                    TRIALS,
                    row,
                    0);
            List<Figure> figures = new ArrayList<>();
            for (String claim : List.of(Claims.POSITIVE, Claims.OVERALL)) {
                double kept = ours.selection().stream()
                        .filter(each -> each.population().keeps(claim))
                        .mapToDouble(SelectionChance::probability)
                        .sum();
                figures.add(
                        Figure.cell(row, SETTINGS, "keeps_" + claim, Figure.Value.share(kept, ours.trials(), TRIALS)));
            }
            ours.rows()
                    .forEach(each -> figures.add(
                            Figure.cell(row, SETTINGS, each.claim(), Figure.Value.of(ours, each.claim(), TRIALS))));
            return figures;
        });
    }

    private static AdaptiveEnrichmentDesign design(PrintedTable.Row row) {
        return AdaptiveEnrichmentDesign.defaults()
                .withInterim(row.get("interim"))
                .withPTreated(row.get("p_treated"))
                .withIntersectionTest(AdaptiveEnrichmentDesign.IntersectionTest.valueOf(
                        row.text("intersection_test").toUpperCase(Locale.ROOT)))
                .withThreshold(
                        row.text("bar_pos").isEmpty()
                                ? null
                                : AdaptiveEnrichmentDesign.Bars.byPopulation(
                                        row.get("bar_pos"), row.get("bar_overall")));
    }

    private static Scenario scenario(PrintedTable.Row row) {
        double prevalence = row.get("prevalence");
        return switch (row.text("endpoint")) {
            case "normal" -> NormalScenario.of(prevalence, row.groups("effect"));
            case "binary" -> BinaryScenario.of(prevalence, ByMarker.both(0.3), row.groups("effect"));
            default -> SurvivalScenario.ofMedian(prevalence, row.groups("effect"), ByMarker.both(1));
        };
    }
}

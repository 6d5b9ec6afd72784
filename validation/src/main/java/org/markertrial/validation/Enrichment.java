package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.AdaptiveEnrichmentDesign.Bars;
import org.markertrial.api.design.AdaptiveEnrichmentDesign.IntersectionTest;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.validation.Figure.Value;

/** The simulations of adaptive enrichment by rpact 3.3.4, which validation/independent/enrichment.R tabulates. */
final class Enrichment {
    private static final int TRIALS = 20_000;

    private Enrichment() {}

    static List<Figure> recompute(Bench bench) {
        return bench.eachRow("rpact-enrichment-text", 10, Enrichment::row);
    }

    private static List<Figure> row(Bench bench, PrintedRow row) {
        AdaptiveEnrichmentDesign design = AdaptiveEnrichmentDesign.defaults()
                .withInterim(row.get("interim"))
                .withPTreated(row.get("p_treated"))
                .withIntersectionTest(
                        IntersectionTest.valueOf(row.text("intersection_test").toUpperCase(Locale.ROOT)));
        if (!row.text("bar_pos").isEmpty()) {
            design = design.withThreshold(Bars.byPopulation(row.get("bar_pos"), row.get("bar_overall")));
        }
        int size = (int) row.get("size");
        TrialSize trial = TrialSize.of(size);
        if (row.text("endpoint").equals("survival")) {
            // rpact's survival stages are separate sets of events, of which the look sees all the first.
            design = design.withStage1Events((int) Math.round(size * row.get("interim")));
            trial = TrialSize.of(2 * size).withEvents(size);
        }
        Simulation ours = bench.simulate(design, scenario(row), trial, TRIALS, row, 0);
        List<Figure> figures = new ArrayList<>();
        for (String claim : List.of(Claims.POSITIVE, Claims.OVERALL)) {
            double kept = ours.selection().stream()
                    .filter(each -> each.population().keeps(claim))
                    .mapToDouble(SelectionChance::probability)
                    .sum();
            figures.add(row.figure("keeps_" + claim, Value.share(kept, ours.trials(), TRIALS)));
        }
        ours.rows().forEach(each -> figures.add(row.figure(each.claim(), Value.of(ours, each.claim(), TRIALS))));
        return figures;
    }

    private static Scenario scenario(PrintedRow row) {
        double prevalence = row.get("prevalence");
        return switch (row.text("endpoint")) {
            case "normal" -> NormalScenario.of(prevalence, row.groups("effect"));
            case "binary" -> BinaryScenario.of(prevalence, ByMarker.both(0.3), row.groups("effect"));
            default -> SurvivalScenario.ofMedian(prevalence, row.groups("effect"), ByMarker.both(1));
        };
    }
}

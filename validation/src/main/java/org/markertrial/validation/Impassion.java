package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.markertrial.api.SimulationOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.design.AdaptiveEnrichmentDesign.Bars;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.validation.Figure.Value;

/**
 * Nguyen Duc and others (2021): the adaptive enrichment design of IMpassion031. The paper's marker groups have fixed
 * sizes and equal arms. The nearest that the engine comes is to draw each patient's marker, and randomise in pairs
 * within the groups.
 */
final class Impassion {
    private static final int TRIALS = 20_000;
    private static final int THEIR_TRIALS = 100_000;
    private static final double CONTROL = 0.48;

    /** The share of patients who do not drop out. The others count as not responding. */
    private static final double ASSESSED = 0.95;

    private Impassion() {}

    /** One simulated trial: what it went on with, and the claims that it ended with. */
    private record Trial(Selection selection, boolean positive, boolean overall) {
        /** A hypothesis that the look drops has no statistic at the second analysis. */
        static Trial of(List<Simulation.TrialRow> rows) {
            Predicate<String> claimed =
                    claim -> rows.stream().anyMatch(row -> row.claim().equals(claim) && row.rejected());
            Predicate<String> kept = claim -> rows.stream()
                    .anyMatch(row -> row.claim().equals(claim) && row.look() == 2 && row.statistic() != null);
            boolean early = rows.stream().anyMatch(row -> row.look() == 1 && row.rejected());
            return new Trial(
                    early ? Selection.CLAIMED : Selection.of(kept.test(Claims.POSITIVE), kept.test(Claims.OVERALL)),
                    claimed.test(Claims.POSITIVE),
                    claimed.test(Claims.OVERALL));
        }

        boolean claimsEarly(boolean inPositives, boolean inAll) {
            return selection == Selection.CLAIMED && positive == inPositives && overall == inAll;
        }
    }

    static List<Figure> recompute(Bench bench) {
        List<Figure> figures = new ArrayList<>(bench.eachRow("impassion031-simulation-text", 4, Impassion::row));
        figures.addAll(WorkedExample.recompute("impassion031-text", bench));
        return figures;
    }

    private static List<Figure> row(Bench bench, PrintedRow row) {
        Simulation ours = simulate(bench, row);
        Map<Long, List<Simulation.TrialRow>> byTrial =
                ours.perTrial().stream().collect(Collectors.groupingBy(Simulation.TrialRow::trial));
        List<Trial> trials = byTrial.values().stream().map(Trial::of).toList();
        List<Figure> figures = new ArrayList<>();
        figures.add(row.figure("claims_overall_only", share(trials, trial -> trial.claimsEarly(false, true))));
        figures.add(row.figure("claims_positive_only", share(trials, trial -> trial.claimsEarly(true, false))));
        figures.add(row.figure("claims_both", share(trials, trial -> trial.claimsEarly(true, true))));
        for (SelectionChance choice : ours.selection()) {
            if (choice.population() != Selection.CLAIMED) {
                Value chance = Value.share(choice.probability(), ours.trials(), THEIR_TRIALS);
                figures.add(row.figure("selects_" + Words.label(choice.population()), chance));
            }
        }
        for (String claim : List.of(Claims.OVERALL, Claims.POSITIVE, Claims.ANY)) {
            figures.add(row.figure("power_" + claim, Value.of(ours, claim, THEIR_TRIALS)));
        }
        figures.add(row.figure("power_both", share(trials, trial -> trial.positive() && trial.overall())));
        for (Selection choice : List.of(Selection.OVERALL, Selection.POSITIVE, Selection.BOTH)) {
            figures.add(row.figure("power_if_" + Words.label(choice), powerAfter(choice, trials)));
        }
        return figures;
    }

    private static Simulation simulate(Bench bench, PrintedRow row) {
        AdaptiveEnrichmentDesign design = AdaptiveEnrichmentDesign.defaults()
                .withMonitoring(Monitoring.at(102 / 162.0).withTruncate(0.0125))
                .withThreshold(Bars.byGroup(row.get("bar_pos"), row.get("bar_neg")))
                .withTest(TwoArmTest.SCORE)
                .withRandomization(new Randomization.PermutedBlocks(List.of(2), List.of(Randomization.MARKER)));
        Scenario scenario = BinaryScenario.of(
                0.47,
                ByMarker.both(ASSESSED * CONTROL),
                new ByMarker(ASSESSED * (CONTROL + row.get("gain_pos")), ASSESSED * (CONTROL + row.get("gain_neg"))));
        SimulationOptions options = bench.options(TrialSize.of(324), TRIALS, row, 0);
        return bench.engine().simulate(design, scenario, options.withPerTrial(true), bench.execution());
    }

    private static Value share(List<Trial> trials, Predicate<Trial> counts) {
        return Value.share(
                trials.stream().filter(counts).count() / (double) trials.size(), trials.size(), THEIR_TRIALS);
    }

    /** The chance of any claim among the trials that make one choice. */
    private static Value powerAfter(Selection choice, List<Trial> trials) {
        List<Trial> chosen =
                trials.stream().filter(trial -> trial.selection() == choice).toList();
        long claims = chosen.stream()
                .filter(trial -> trial.positive() || trial.overall())
                .count();
        long theirs = (long) THEIR_TRIALS * chosen.size() / trials.size();
        return Value.share(claims / (double) chosen.size(), chosen.size(), theirs);
    }
}

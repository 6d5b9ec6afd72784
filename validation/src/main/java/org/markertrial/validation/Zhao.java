package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.validation.Figure.Value;

/**
 * Zhao, Weng, Wu and Palesch (2012), Pharmaceutical Statistics 11: 39-48, Table III: the balance that blocks of 20 and
 * Efron's coin with p = 0.7 keep. That coin is minimisation on a factor that every patient shares.
 */
final class Zhao {
    private static final int THEIR_TRIALS = 5000;
    private static final Scenario SCENARIO = NormalScenario.of(0.5, ByMarker.both(0));

    private Zhao() {}

    static List<Figure> recompute(Bench bench) {
        return bench.eachRow("zhao2012-table3", 2, Zhao::row);
    }

    private static List<Figure> row(Bench bench, PrintedRow row) {
        boolean blocks = row.text("design").equals("blocks");
        Randomization randomization = blocks
                ? new Randomization.PermutedBlocks(List.of(20), List.of())
                : new Randomization.Minimization(List.of(Randomization.MARKER), 0.7);
        Design design = SubgroupDesign.enrichment().withRandomization(randomization);
        TrialSize size = TrialSize.of((int) row.get("n"));
        List<int[]> paths = LongStream.range(0, bench.trials(THEIR_TRIALS))
                .mapToObj(trial ->
                        bench.engine().generate(design, SCENARIO, size, (long) row.number() * THEIR_TRIALS + trial))
                .map(trial -> imbalances(trial.data().treatment()))
                .toList();
        List<Figure> figures = new ArrayList<>();
        figures.add(row.figure("exact_balance", mean(paths, path -> afterEach(path, i -> path[i] == 0 ? 1 : 0))));
        figures.add(row.figure(
                "largest_imbalance",
                mean(paths, path -> IntStream.of(path).max().orElseThrow())));
        figures.add(row.figure("correct_guess", mean(paths, Zhao::correctGuesses)));
        // Whole blocks end with no imbalance at all, which no tolerance could check.
        if (!blocks) {
            Value variance = mean(paths, path -> Math.pow(path[path.length - 1], 2));
            double sd = Math.sqrt(variance.ours());
            figures.add(row.figure(
                    "final_sd", new Value(sd, variance.ourError() / (2 * sd), variance.theirError() / (2 * sd))));
        }
        return figures;
    }

    /** A guess of the arm that is behind is right when the imbalance shrinks, and half the time at a tie. */
    private static double correctGuesses(int[] path) {
        return afterEach(path, i -> path[i - 1] == 0 ? 0.5 : path[i] < path[i - 1] ? 1 : 0);
    }

    /** The difference in size between the arms, before the first patient and after each. */
    private static int[] imbalances(Variable treatment) {
        int[] path = new int[treatment.size() + 1];
        int excess = 0;
        for (int i = 0; i < treatment.size(); i++) {
            excess += treatment.get(i) == 1 ? 1 : -1;
            path[i + 1] = Math.abs(excess);
        }
        return path;
    }

    private static double afterEach(int[] path, IntToDoubleFunction value) {
        return IntStream.range(1, path.length).mapToDouble(value).average().orElseThrow();
    }

    private static Value mean(List<int[]> paths, ToDoubleFunction<int[]> measure) {
        double[] values = paths.stream().mapToDouble(measure).toArray();
        double mean = DoubleStream.of(values).sum() / values.length;
        double variance =
                DoubleStream.of(values).map(value -> Math.pow(value - mean, 2)).sum() / (values.length - 1);
        return new Value(mean, Math.sqrt(variance / values.length), Math.sqrt(variance / THEIR_TRIALS));
    }
}

package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.markertrial.impl.model.CellValues;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.numerics.Solve;

/**
 * The expected risk sets of some patients, over the time since entry, and the limits of the log-rank and Cox statistics
 * that follow from them (docs/methods-survival.md, "Moments").
 *
 * @param atRisk the patients at risk at each node of each stratum in turn, in the second arm and then in the first
 * @param failing their rate of events
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never handed out.
record ExpectedRiskSets(Quadrature times, double[][] atRisk, double[][] failing) {
    /** Compares the cells {@code first} with the rest of {@code cells}, from values by node and cell. */
    static ExpectedRiskSets of(Quadrature times, CellValues[] atRisk, CellValues[] failing, Cells cells, Cells first) {
        return new ExpectedRiskSets(times, byArm(atRisk, cells, first), byArm(failing, cells, first));
    }

    private static double[][] byArm(CellValues[] byCell, Cells cells, Cells first) {
        return Stream.of(cells.without(first), cells.and(first))
                .map(arm ->
                        Arrays.stream(byCell).mapToDouble(node -> node.sum(arm)).toArray())
                .toArray(double[][]::new);
    }

    /** The first arm's share of the risk at a node, if its hazard ratio were this. */
    private double share(int node, double hazardRatio) {
        double risk = hazardRatio * atRisk[1][node];
        return risk == 0 ? 0 : risk / (risk + atRisk[0][node]);
    }

    /** The integral over time of a function of the node, summed over the strata. */
    private double sum(IntToDoubleFunction function) {
        return overStrata(first -> times.sum(i -> function.applyAsDouble(first + i)));
    }

    /** The sum of a function of each stratum's first node. */
    private double overStrata(IntToDoubleFunction function) {
        double sum = 0;
        for (int first = 0; first < atRisk[0].length; first += times.size()) {
            sum += function.applyAsDouble(first);
        }
        return sum;
    }

    private double events(int node) {
        return failing[0][node] + failing[1][node];
    }

    /** The expected Cox score: the first arm's events, less those that a log hazard ratio leads one to expect. */
    double score(double beta) {
        double ratio = StrictMath.exp(beta);
        return sum(i -> failing[1][i] * (1 - share(i, ratio)) - failing[0][i] * share(i, ratio));
    }

    double information(double beta) {
        double ratio = StrictMath.exp(beta);
        return sum(i -> events(i) * share(i, ratio) * (1 - share(i, ratio)));
    }

    /** The expected log partial likelihood, less its value at zero. */
    double logLikelihood(double beta) {
        return sum(i -> failing[1][i] * beta - events(i) * StrictMath.log1p(share(i, 1) * StrictMath.expm1(beta)));
    }

    /** The limit of the Cox estimate of one log hazard ratio for these strata. */
    static double estimate(ExpectedRiskSets... strata) {
        return Solve.root(
                beta -> Arrays.stream(strata)
                        .mapToDouble(stratum -> stratum.score(beta))
                        .sum(),
                -60,
                60);
    }

    /** The sum over patients of the expected square of what each adds to the score at a log hazard ratio. */
    double sumOfSquares(double beta) {
        double ratio = StrictMath.exp(beta);
        return overStrata(first -> sumOfSquares(first, 0, ratio) + sumOfSquares(first, 1, ratio));
    }

    private double sumOfSquares(int first, int arm, double ratio) {
        IntToDoubleFunction hazard = node -> events(node) == 0
                ? 0
                : (arm == 1 ? ratio : 1) * events(node) / (atRisk[0][node] + ratio * atRisk[1][node]);
        double[] expected = times.running(i -> (share(first + i, ratio) - arm) * hazard.applyAsDouble(first + i));
        return times.sum(i -> {
            int node = first + i;
            double r = share(node, ratio) - arm;
            return r * r * failing[arm][node]
                    - 2 * r * (failing[arm][node] - atRisk[arm][node] * hazard.applyAsDouble(node)) * expected[i];
        });
    }
}

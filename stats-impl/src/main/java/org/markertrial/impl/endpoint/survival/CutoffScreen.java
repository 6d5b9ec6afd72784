package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrix3;
import org.ejml.data.DMatrix3x3;
import org.ejml.dense.fixed.CommonOps_DDF3;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.numerics.Parallel;

/**
 * Rules out the cut-offs whose {@link FourCellCox} model cannot fit best, without fitting it (docs/methods-threshold.md,
 * "Speed"). One pass over the patients bounds the likelihood of a whole block of cut-offs from above. Blocks are halved,
 * the most promising first, for as long as they can reach a likelihood that has been seen.
 */
final class CutoffScreen {
    /** Far above both rounding error and the gap within which two fits count as tied. */
    private static final double MARGIN = 1e-3;

    /** A wider block moves so many patients that it has no useful bound. */
    private static final int FIRST_BLOCKS = 8;

    private static final double LARGEST_RATIO = 1e6;

    private final NestedSubsets subsets;
    private final DMatrix3x3 inverse = new DMatrix3x3();
    private final DMatrix3 score = new DMatrix3();
    private final DMatrix3 step = new DMatrix3();
    private final Queue<Block> blocks = new PriorityQueue<>((one, other) -> Double.compare(other.upper, one.upper));

    /** For each subset, the bound on its log likelihood, and the best guess yet of its four cells' hazard ratios. */
    private double[] upper = {};

    private double[][] ratios = {};

    /** A log likelihood that some subset is known to reach, less the margin. */
    private double floor;

    private record Block(int from, int to, double upper) {}

    CutoffScreen(SurvivalSample sample, Ties ties) {
        subsets = new NestedSubsets(sample, ties);
    }

    /** Those of so many {@link NestedSubsets} that may fit best. */
    IntPredicate contenders(int[] weight, int[] level, int count) {
        subsets.start(weight, level, count);
        upper = new double[count];
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        ratios = new double[count][4];
        floor = -Double.MAX_VALUE;
        bound(0, count - 1, new double[] {1, 1, 1, 1});
        split(0, count - 1, FIRST_BLOCKS);
        while (!blocks.isEmpty()) {
            Parallel.checkpoint();
            narrow(blocks.remove());
        }
        return this::contends;
    }

    /** What the last search showed that a subset's log likelihood cannot exceed. */
    double upper(int subset) {
        return upper[subset];
    }

    private boolean contends(int subset) {
        return upper[subset] >= floor;
    }

    private void split(int from, int to, int parts) {
        for (int part = 0, start = from; part < parts; part++) {
            int end = from + (to - from + 1) * (part + 1) / parts;
            double most = Double.NEGATIVE_INFINITY;
            for (int subset = start; subset < end; subset++) {
                most = Math.max(most, upper[subset]);
            }
            blocks.add(new Block(start, end - 1, most));
            start = end;
        }
    }

    private void narrow(Block block) {
        int from = block.from;
        int to = block.to;
        while (from <= to && !contends(from)) {
            from++;
        }
        while (from <= to && !contends(to)) {
            to--;
        }
        if (from <= to) {
            bound(from, to, ratios[(from + to) / 2].clone());
        }
        if (from < to) {
            split(from, to, 2);
        }
    }

    /** Bounds a block from the model that has these hazard ratios at its middle. */
    private void bound(int from, int to, double[] ratio) {
        int middle = (from + to) / 2;
        double base = -subsets.evaluate(middle, ratio, from, to);
        double[] beta = new double[4];
        double reached = base;
        for (int cell = 0; cell < 4; cell++) {
            beta[cell] = Math.log(ratio[cell]);
            base += beta[cell] * subsets.expected(middle, cell);
            reached += beta[cell] * subsets.observed(middle, cell);
        }
        floor = Math.max(floor, reached - MARGIN);
        double spread = invertInformation();
        double[] residual = new double[4];
        for (int subset = from; subset <= to; subset++) {
            double tangent = base;
            for (int cell = 0; cell < 4; cell++) {
                double observed = subsets.observed(subset, cell);
                double expected = subsets.expected(subset, cell);
                residual[cell] = observed - expected;
                tangent += beta[cell] * residual[cell];
                double guess = ratio[cell] * (observed + 0.5) / (expected + 0.5);
                ratios[subset][cell] = Math.max(1 / LARGEST_RATIO, Math.min(LARGEST_RATIO, guess));
            }
            upper[subset] = Math.min(upper[subset], tangent + mostGain(residual, spread));
        }
    }

    /**
     * Inverts the core's information on the last three cells, and returns the largest variance that it gives to the
     * difference between two cells; infinite if one is so large that rounding could matter.
     */
    private double invertInformation() {
        double[] s = subsets.overlap;
        // A cell that is always empty has no coefficient to estimate, which is as if it were known.
        double controlsInside = subsets.holdControls() ? s[1] + s[3] + s[5] : 1e12;
        DMatrix3x3 information = new DMatrix3x3(
                s[0] + s[3] + s[4], -s[3], -s[4], -s[3], controlsInside, -s[5], -s[4], -s[5], s[2] + s[4] + s[5]);
        CommonOps_DDF3.invert(information, inverse);
        double[] variances = {
            inverse.a11,
            inverse.a22,
            inverse.a33,
            inverse.a11 + inverse.a22 - 2 * inverse.a12,
            inverse.a11 + inverse.a33 - 2 * inverse.a13,
            inverse.a22 + inverse.a33 - 2 * inverse.a23
        };
        double largest = 0;
        for (double variance : variances) {
            largest = variance > 0 && variance < 100 ? Math.max(largest, variance) : Double.POSITIVE_INFINITY;
        }
        return largest;
    }

    /** The most that any change of the coefficients can gain; infinite if they may run off without limit. */
    private double mostGain(double[] residual, double spread) {
        score.setTo(residual[1], residual[2], residual[3]);
        CommonOps_DDF3.mult(inverse, score, step);
        double chiSquare = CommonOps_DDF3.dot(score, step);
        double x = Math.sqrt(chiSquare * spread);
        return x <= 1 ? chiSquare * (0.5 + x / 6 + x * x / 3) : Double.POSITIVE_INFINITY;
    }
}

package org.markertrial.impl.numerics;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/** Roots and maxima of functions of one variable, with every tolerance set. */
public final class Solve {
    private static final int EVALUATIONS = 2000;

    private Solve() {}

    /** The root of a function that changes sign between two points. A tiny residual is never taken for one. */
    public static double root(DoubleUnaryOperator function, double from, double to) {
        double scale = Math.max(Math.abs(from), Math.abs(to));
        return new BrentSolver(1e-14, 1e-15 * scale, 0).solve(EVALUATIONS, function::applyAsDouble, from, to);
    }

    /** The same to an absolute tolerance, for a function that is slow to evaluate. */
    public static double root(DoubleUnaryOperator function, double from, double to, double tolerance) {
        return new BrentSolver(1e-14, tolerance, 0).solve(EVALUATIONS, function::applyAsDouble, from, to);
    }

    /** The least double, from one that is not negative up to another, at which a condition that holds at the second starts to. */
    public static double first(DoublePredicate holds, double from, double to) {
        long below = Double.doubleToLongBits(from) - 1;
        long above = Double.doubleToLongBits(to);
        while (above - below > 1) {
            long middle = below + (above - below) / 2;
            if (holds.test(Double.longBitsToDouble(middle))) {
                above = middle;
            } else {
                below = middle;
            }
        }
        return Double.longBitsToDouble(above);
    }

    /**
     * The positive point at which a function that starts below zero first reaches it, found by doubling from a guess;
     * infinite if that has not happened by {@code limit}.
     */
    public static double firstReach(DoubleUnaryOperator function, double guess, double limit) {
        double high = guess;
        double atHigh = function.applyAsDouble(high);
        while (!(atHigh >= 0)) {
            if (high >= limit) {
                return Double.POSITIVE_INFINITY;
            }
            high = Math.min(2 * high, limit);
            atHigh = function.applyAsDouble(high);
        }
        double low = high / 2;
        double atLow = function.applyAsDouble(low);
        while (atLow >= 0) {
            if (low < 1e-30 * guess) {
                return low;
            }
            high = low;
            atHigh = atLow;
            low /= 2;
            atLow = function.applyAsDouble(low);
        }
        return rootBetween(function, low, atLow, high, atHigh);
    }

    /** The solver asks for the function at both ends, where it is known already. */
    private static double rootBetween(
            DoubleUnaryOperator function, double low, double atLow, double high, double atHigh) {
        return root(x -> x == low ? atLow : x == high ? atHigh : function.applyAsDouble(x), low, high);
    }

    /** Where a function is largest in a closed range: the best of a grid, refined between its neighbours. */
    public static double maximum(DoubleUnaryOperator function, double from, double to, int steps) {
        double width = (to - from) / steps;
        if (width < 1e-14) {
            return from;
        }
        double best = from;
        double most = function.applyAsDouble(from);
        for (int i = 1; i <= steps; i++) {
            double x = i == steps ? to : from + i * width;
            double value = function.applyAsDouble(x);
            if (value > most) {
                best = x;
                most = value;
            }
        }
        UnivariatePointValuePair refined = new BrentOptimizer(1e-8, 1e-8)
                .optimize(
                        new MaxEval(EVALUATIONS),
                        new UnivariateObjectiveFunction(function::applyAsDouble),
                        GoalType.MAXIMIZE,
                        new SearchInterval(Math.max(from, best - width), Math.min(to, best + width), best));
        return refined.getValue() > most ? refined.getPoint() : best;
    }

    /** Rounds up, forgiving the error of a root that should be whole. */
    public static long ceiling(double value) {
        return (long) Math.ceil(value * (1 - 1e-12));
    }
}

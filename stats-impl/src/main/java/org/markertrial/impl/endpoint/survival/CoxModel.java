package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.linsol.chol.LinearSolverChol_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.numerics.Parallel;

/**
 * A Cox model with any terms, fitted by Newton's method with step halving. {@link TwoArmCox} and {@link FourCellCox} are kernels
 * for the two models that simulations and bootstraps fit millions of times; docs/performance.md gives what each of them gains.
 */
public final class CoxModel {
    private static final int ITERATIONS = 100;

    /** The gain in log likelihood below which the fit has converged. */
    private static final double CONVERGED = 1e-10;

    private final SurvivalSample sample;
    private final Ties ties;

    /** Each term centred and divided by its range, so that no tolerance depends on its unit. */
    private final double[][] columns;

    private final double[] range;

    /** The terms' values are given by position in the sample. */
    public CoxModel(SurvivalSample sample, List<IntToDoubleFunction> terms, Ties ties) {
        this.sample = sample;
        this.ties = ties;
        columns = new double[terms.size()][sample.size()];
        range = new double[terms.size()];
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            Arrays.setAll(column, terms.get(j));
            double least = Double.POSITIVE_INFINITY;
            double most = Double.NEGATIVE_INFINITY;
            double sum = 0;
            for (double value : column) {
                least = Math.min(least, value);
                most = Math.max(most, value);
                sum += value;
            }
            range[j] = most > least ? most - least : 1;
            for (int i = 0; i < column.length; i++) {
                column[i] = (column[i] - sum / column.length) / range[j];
            }
        }
    }

    /** The maximum of the likelihood, on the terms' own scales. */
    public final class Fit {
        private final double[] beta;
        private final double[] nextStep;
        private final CoxLikelihood likelihood;
        private final DMatrixRMaj covariance;

        private Fit(double[] beta, CoxLikelihood likelihood) {
            this.beta = beta;
            this.likelihood = likelihood;
            covariance = inverse(likelihood.information);
            nextStep = CommonOps_DDRM.mult(covariance, likelihood.score, null).data;
        }

        /** Infinite where the likelihood has stopped rising but the coefficient has not stopped moving. */
        double coefficient(int term) {
            return Math.abs(nextStep[term]) > 0.01
                    ? Math.copySign(Double.POSITIVE_INFINITY, nextStep[term])
                    : finiteCoefficient(term);
        }

        double finiteCoefficient(int term) {
            return beta[term] / range[term];
        }

        double covariance(int term, int other) {
            return covariance.get(term, other) / (range[term] * range[other]);
        }

        double stdError(int term) {
            return Double.isInfinite(coefficient(term)) ? Double.POSITIVE_INFINITY : Math.sqrt(covariance(term, term));
        }

        public double logLikelihood() {
            return likelihood.value;
        }

        /** The Newton step in one coefficient from here. */
        double step(int term) {
            return nextStep[term] / range[term];
        }

        /** U' I⁻¹ U: the score statistic for the hypothesis that this is the maximum. */
        double scoreChiSquare() {
            return gain(nextStep);
        }

        private double gain(double[] step) {
            return Math.max(0, CommonOps_DDRM.dot(likelihood.score, DMatrixRMaj.wrap(beta.length, 1, step)));
        }

        private double[] stepHoldingFirst() {
            double[] step = new double[beta.length];
            Arrays.setAll(
                    step, j -> j == 0 ? 0 : nextStep[j] - covariance.get(j, 0) / covariance.get(0, 0) * nextStep[0]);
            return step;
        }

        /** A term's value at a position, centred and divided by its range. */
        double scaledTerm(int term, int position) {
            return columns[term][position];
        }

        double scaledCovariance(int term, int other) {
            return covariance.get(term, other);
        }

        /** A patient's hazard, relative to one whose terms are at their means. */
        double risk(int position) {
            double linear = 0;
            for (int j = 0; j < beta.length; j++) {
                linear += beta[j] * columns[j][position];
            }
            return Math.exp(linear);
        }

        /** The most that any one term moves a log hazard. */
        double reach() {
            return Arrays.stream(beta).map(Math::abs).max().orElse(0);
        }

        SurvivalSample sample() {
            return sample;
        }

        /**
         * The score chi-square for adding a term's product with a function of time, given by position: Grambsch and Therneau's
         * test of proportional hazards. Empty if that product adds nothing, as when all the events are at one time.
         */
        OptionalDouble trend(int term, double[] clock) {
            CoxLikelihood once = new CoxLikelihood(sample, columns, beta, ties, i -> clock[i]);
            double whole = new CoxLikelihood(sample, columns, beta, ties, i -> clock[i] * clock[i])
                    .information.get(term, term);
            DMatrixRMaj shared = CommonOps_DDRM.extractColumn(once.information, term, null);
            double left = whole - VectorVectorMult_DDRM.innerProdA(shared, covariance, shared);
            double score =
                    once.score.get(term) - CommonOps_DDRM.dot(shared, DMatrixRMaj.wrap(beta.length, 1, nextStep));
            return left > 1e-9 * whole ? OptionalDouble.of(score * score / left) : OptionalDouble.empty();
        }

        DMatrixRMaj information() {
            DMatrixRMaj scaled = likelihood.information.copy();
            CommonOps_DDRM.multRows(range, scaled);
            CommonOps_DDRM.multCols(scaled, range);
            return scaled;
        }
    }

    /** By Breslow's method, on the scale of the terms' ranges. */
    DMatrixRMaj informationAtZero() {
        return new CoxLikelihood(sample, columns, new double[columns.length], Ties.BRESLOW).information;
    }

    /** The likelihood at given coefficients, without maximising it. */
    Fit at(IntToDoubleFunction coefficient) {
        double[] beta = new double[columns.length];
        Arrays.setAll(beta, j -> coefficient.applyAsDouble(j) * range[j]);
        return new Fit(beta, new CoxLikelihood(sample, columns, beta, ties));
    }

    public Fit fit() {
        return maximum(at(term -> 0), fit -> fit.nextStep);
    }

    /** A fit that starts from nearby coefficients, and stops as soon as its log likelihood is right to about 1e-10. */
    Fit fitFrom(IntToDoubleFunction start) {
        Fit fit;
        try {
            fit = identified(at(start));
        } catch (NotAnalysable badStart) {
            return fit();
        }
        for (int iteration = 0; fit.scoreChiSquare() > CONVERGED; iteration++) {
            if (iteration == ITERATIONS) {
                return fit();
            }
            fit = climb(fit, fit.nextStep);
        }
        return fit;
    }

    /** The maximum with the first term's coefficient held at a value. Its steps and covariances are still the whole model's. */
    Fit fitHolding(double first) {
        return maximum(at(term -> term == 0 ? first : 0), Fit::stepHoldingFirst);
    }

    /** Refuses a start at which the other terms explain one so nearly that it cannot be told from them. */
    private Fit identified(Fit start) {
        for (int j = 0; j < columns.length; j++) {
            double information = start.likelihood.information.get(j, j);
            if (information < 1e-10 || start.covariance.get(j, j) * information > 1e10) {
                throw new NotAnalysable(NotAnalysable.Obstacle.COLLINEAR);
            }
        }
        return start;
    }

    private Fit maximum(Fit start, Function<Fit, double[]> stepOf) {
        Fit fit = identified(start);
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            Parallel.checkpoint();
            double[] step = stepOf.apply(fit);
            boolean converged = fit.gain(step) < CONVERGED;
            fit = climb(fit, step);
            if (converged) {
                return fit;
            }
        }
        throw new NotAnalysable(NotAnalysable.Obstacle.INFINITE_RATIO);
    }

    private Fit climb(Fit from, double[] step) {
        double floor = from.logLikelihood() - 1e-12 * (1 + Math.abs(from.logLikelihood()));
        for (double length = 1; length > 1e-9; length /= 2) {
            double[] beta = from.beta.clone();
            for (int j = 0; j < beta.length; j++) {
                beta[j] += length * step[j];
            }
            CoxLikelihood likelihood = new CoxLikelihood(sample, columns, beta, ties);
            if (Double.isFinite(likelihood.value) && likelihood.value >= floor) {
                return new Fit(beta, likelihood);
            }
        }
        throw new NotAnalysable(NotAnalysable.Obstacle.INFINITE_RATIO);
    }

    private static DMatrixRMaj inverse(DMatrixRMaj information) {
        LinearSolverChol_DDRM solver = new LinearSolverChol_DDRM(new CholeskyDecompositionInner_DDRM(true));
        if (!solver.setA(information.copy())) {
            throw new NotAnalysable(NotAnalysable.Obstacle.COLLINEAR);
        }
        DMatrixRMaj inverse = new DMatrixRMaj(information.numRows, information.numCols);
        solver.invert(inverse);
        return inverse;
    }
}

package org.markertrial.impl.endpoint.survival;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullModel;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.Cells;

/** Cox models in the subsets of a survival trial. With no covariates, the kernels fit them. */
public record SurvivalSubsets(SurvivalSample sample, List<Variable> covariates, Ties ties) implements SubsetModel {

    @Override
    public int[] starts() {
        return sample.starts;
    }

    @Override
    public int row(int position) {
        return sample.row[position];
    }

    @Override
    public int treated(int position) {
        return Cells.treated(sample.cell[position]);
    }

    @Override
    public int events(byte[] inside) {
        int events = 0;
        for (int i = 0; i < sample.size(); i++) {
            events += inside[i] & sample.event[i];
        }
        return events;
    }

    @Override
    public boolean informative(byte[] inside) {
        return events(inside) > 0;
    }

    /** Each patient so many times, with its position here as its row. */
    private CoxCovariates adjusted(IntUnaryOperator times) {
        return CoxCovariates.of(sample.repeated(times), SubsetModel.byPosition(covariates, sample.row), ties);
    }

    /** A subset whose covariates cannot be fitted has the statistic that ignores them, in every permutation alike. */
    @Override
    public NullModel withoutTreatment(byte[] inside) {
        try {
            return covariates.isEmpty() ? new TwoArmNull(sample, inside, ties) : new CoxNull(adjusted(i -> inside[i]));
        } catch (NotAnalysable unfitted) {
            return new TwoArmNull(sample, inside, ties);
        }
    }

    @Override
    public Contrast effect(byte[] inside) {
        SurvivalSample some = sample.repeated(i -> inside[i]);
        Arrays.setAll(some.row, i -> sample.row[some.row[i]]);

        return (covariates.isEmpty() ? new SurvivalData(some, ties) : new AdjustedSurvivalData(some, covariates, ties))
                .pooled();
    }

    @Override
    public Profile profile() {
        return covariates.isEmpty() ? new KernelProfile() : new AdjustedProfile();
    }

    private final class KernelProfile implements Profile {
        private final FourCellCox model = new FourCellCox(sample, ties);
        private final CutoffScreen screen = new CutoffScreen(sample, ties);
        private int[] weight = {};

        @Override
        public void start(int[] times) {
            model.reset();
            weight = times;
        }

        @Override
        public double logLikelihood(byte[] inside) {
            return model.fit(inside, weight).logLikelihood();
        }

        @Override
        public IntPredicate contenders(int[] level, int subsets) {
            return screen.contenders(weight, level, subsets);
        }
    }

    /** A fit starts from the last one, as neighbouring cut-offs have nearly the same coefficients. */
    private final class AdjustedProfile implements Profile {
        /** A last fit that moved a log hazard further than this is running off to infinity, and is no place to start. */
        private static final double FAR = 8;

        private CoxCovariates patients = new CoxCovariates(sample, covariates, List.of(), ties);
        private IntToDoubleFunction last = term -> 0;

        @Override
        public void start(int[] weight) {
            patients = adjusted(i -> weight[i]);
            last = term -> 0;
        }

        @Override
        public double logLikelihood(byte[] inside) {
            SurvivalSample drawn = patients.sample();
            for (int i = 0; i < drawn.size(); i++) {
                drawn.cell[i] = (byte) SubsetModel.cell(inside[drawn.row[i]], treated(drawn.row[i]));
            }
            List<IntToDoubleFunction> cells = SubsetModel.profileTerms(drawn::patients).stream()
                    .map(drawn::indicator)
                    .toList();
            try {
                CoxModel.Fit fit = patients.model(cells).fitFrom(last);
                last = fit.reach() < FAR ? fit::finiteCoefficient : term -> 0;
                return fit.logLikelihood();
            } catch (NotAnalysable aliased) {
                return Double.NaN;
            }
        }
    }
}

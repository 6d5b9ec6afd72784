package org.markertrial.impl.endpoint;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.markertrial.api.data.Variable;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;

/**
 * A trial's patients, stratum by stratum, with a model of their outcome that can be fitted in any subset of them. It is
 * all that a search for a cut-off needs of an endpoint. A subset is marked by 1 or 0 at each patient's position.
 */
public interface SubsetModel {
    /** Where each stratum starts, then where the last one ends. */
    int[] starts();

    default int size() {
        return starts()[starts().length - 1];
    }

    /** A patient's place in the data that the model was made from. */
    int row(int position);

    /** 1 for a treated patient, else 0. */
    int treated(int position);

    /** The events, or the responders; 0 for a normal outcome. */
    int events(byte[] inside);

    /** Whether the outcomes in a subset could tell any two arms apart. */
    boolean informative(byte[] inside);

    /** It may keep the marks, so it holds only until they change. */
    NullModel withoutTreatment(byte[] inside);

    /** The usual comparison of treated with control in a subset. */
    Contrast effect(byte[] inside);

    /** Each thread needs its own. */
    Profile profile();

    /** The model with treatment, subset and their product, fitted for one subset after another. */
    interface Profile {
        /** Begins on a sample in which each position stands so many times. */
        void start(int[] weight);

        /** NaN if it cannot be fitted. A subset without controls has no term for them; the other cells have patients. */
        double logLikelihood(byte[] inside);

        /**
         * Rules out subsets that cannot fit best, if that is quicker than fitting them.
         *
         * @param level for each position, how many of the subsets hold it; each lies within the one before
         */
        default IntPredicate contenders(int[] level, int subsets) {
            return subset -> true;
        }
    }

    /** The covariates' values in these rows, by position. */
    static List<Variable> byPosition(List<Variable> covariates, int[] rows) {
        return covariates.stream()
                .map(covariate -> Variable.of(covariate.name(), rows.length, i -> covariate.get(rows[i])))
                .toList();
    }

    /** The cell that puts a subset in the place of the marker-positive band. A treated cell follows its control one. */
    static int cell(int inside, int treated) {
        return Cells.cell(false, Band.numbered(1 - inside), false) + treated;
    }

    /** The terms that give its own mean or hazard to each of those four cells that has patients. */
    static List<Cells> profileTerms(ToDoubleFunction<Cells> patients) {
        return Stream.of(Cells.NEGATIVE.treated(), Cells.POSITIVE.control(), Cells.POSITIVE.treated())
                .filter(cells -> patients.applyAsDouble(cells) > 0)
                .toList();
    }
}

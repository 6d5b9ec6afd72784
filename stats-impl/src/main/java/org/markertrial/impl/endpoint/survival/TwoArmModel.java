package org.markertrial.impl.endpoint.survival;

import java.util.List;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.model.Cells;

/**
 * The Cox model of two arms with no covariates.
 *
 * @param populations the sets of cells that it is stratified by: all the arms' cells as one, or marker bands
 */
record TwoArmModel(TwoArmCox cox, SurvivalSample sample, Cells first, List<Cells> populations, Ties ties)
        implements CoxContrast.Model {
    @Override
    public double value() {
        return cox.estimate();
    }

    @Override
    public Estimate estimate(double tail) {
        return Estimate.wald(value(), cox.stdError(), tail)
                .with(new CoxCourse(this::general, 0, sample, new Arms(first, Cells.ALL.without(first)), populations));
    }

    /** The same fit as a general model, which can be given a further term. */
    private CoxModel.Fit general() {
        if (Double.isInfinite(value())) {
            throw new NotAnalysable(NotAnalysable.Obstacle.INFINITE_RATIO);
        }
        SurvivalSample patients = sample.within(populations);
        return new CoxModel(patients, List.of(i -> first.flag(patients.cell[i])), ties).at(term -> value());
    }

    @Override
    public CoxContrast against(double nullValue) {
        TwoArmCox.Slope slope = cox.slopeAt(nullValue);
        return new CoxContrast(
                this, nullValue, slope.score(), slope.information(), () -> cox.chiSquare() - 2 * cox.gainAt(nullValue));
    }
}

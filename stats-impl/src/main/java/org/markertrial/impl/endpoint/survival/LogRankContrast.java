package org.markertrial.impl.endpoint.survival;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Ties;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CombinedContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.TimeCourse;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.Narrative;

/** The log-rank test of two arms, with the Cox estimate beside it. Each is computed when it is first asked for. */
final class LogRankContrast implements Contrast, CoxContrast.Model {
    final Arms arms;

    /** The disjoint sets of cells within which the arms are compared. */
    final List<Cells> populations;

    private final SurvivalSample sample;
    private final Ties ties;

    /** The marker groups' comparisons, if this is their sum. Otherwise the sample's strata already split the populations. */
    private List<LogRankContrast> groups = List.of();

    private @Nullable LogRank logRank;
    private @Nullable TwoArmCox cox;

    LogRankContrast(SurvivalSample sample, Ties ties, Arms arms, List<Cells> populations) {
        this.sample = sample;
        this.ties = ties;
        this.arms = arms;
        this.populations = populations;
    }

    /** Takes counts that were found together with other groups'. */
    LogRankContrast counted(LogRank counts) {
        logRank = counts;
        return this;
    }

    /** Makes this the test stratified by some marker groups, each of which can be compared. */
    LogRankContrast summing(List<LogRankContrast> compared) {
        groups = compared;
        LogRank sum = new LogRank(0, 0);
        for (LogRankContrast group : groups) {
            sum = sum.plus(group.counts());
        }
        return counted(sum);
    }

    private LogRank counts() {
        if (logRank == null) {
            logRank = LogRank.of(sample, arms.cells(), arms.first());
        }
        return logRank;
    }

    /** False if no event has both arms at risk, or if all who are at risk have their event at once. */
    private boolean varies() {
        return counts().variance() > 0;
    }

    /** Patients who all have the event at once add nothing to the log-rank test, but do to Cox's model. */
    void requireComparable() {
        if (!varies()) {
            cox();
        }
    }

    TwoArmCox cox() {
        if (cox == null) {
            cox = groups.stream()
                    .map(LogRankContrast::cox)
                    .reduce(TwoArmCox::and)
                    .orElseGet(() -> TwoArmCox.of(sample, sample.cell, arms.cells(), arms.first(), ties));
        }
        if (!cox.informative()) {
            for (Cells arm : List.of(arms.first(), arms.second())) {
                if (sample.patients(arm) == 0) {
                    throw new NotAnalysable(NotAnalysable.Obstacle.EMPTY_CELL, arm);
                }
            }
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_EVENTS, arms.cells());
        }
        return cox;
    }

    @Override
    public double z() {
        return -counts().excess() / Math.sqrt(information());
    }

    @Override
    public double information() {
        // Cox's model names the cause, unless the cause is the tie.
        requireComparable();
        if (!varies()) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE, arms.cells());
        }
        return counts().variance();
    }

    @Override
    public double signedRoot() {
        return cox().signedRoot();
    }

    @Override
    public CoxContrast against(double nullValue) {
        TwoArmCox.Slope slope = cox().slopeAt(nullValue);
        return new CoxContrast(
                this,
                nullValue,
                slope.score(),
                slope.information(),
                () -> cox().chiSquare() - 2 * cox().gainAt(nullValue));
    }

    @Override
    public double value() {
        return cox().estimate();
    }

    @Override
    public Estimate estimate(double tail) {
        return Estimate.wald(value(), Math.sqrt(cox().variance()), tail).with(course(this::general, 0));
    }

    /** The time course of this comparison, as a term of some model. */
    TimeCourse course(Supplier<CoxModel.Fit> fit, int term) {
        return new CoxCourse(fit, term, sample, arms, populations);
    }

    /** The same fit as a general model, which can be given a further term. */
    private CoxModel.Fit general() {
        if (Double.isInfinite(value())) {
            throw new NotAnalysable(NotAnalysable.Obstacle.INFINITE_RATIO);
        }
        SurvivalSample patients = sample.within(populations);
        return new CoxModel(patients, List.of(patients.indicator(arms.first())), ties).at(term -> value());
    }

    @Override
    public void explain(String name, Narrative narrative) {
        if (groups.isEmpty()) {
            narrative.show(name + ": log-rank observed minus expected, variance", counts().excess(), information());
        } else {
            new CombinedContrast(groups.stream().filter(LogRankContrast::varies).toList()).explain(name, narrative);
        }
    }
}

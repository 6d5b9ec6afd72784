package org.markertrial.impl.endpoint.survival;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.CombinedContrast;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.Narrative;

/** A survival trial without covariates: log-rank tests, and Cox models with one ratio for each group. */
public final class SurvivalData implements AnalysisData {
    private final SurvivalSample sample;
    private final Ties ties;
    private final @Nullable LogRankContrast[] effects = new LogRankContrast[Band.MOST + 1];
    private @Nullable IntFunction<LogRank> eachBand;

    private final List<IntToDoubleFunction> markers;

    public SurvivalData(SurvivalSample sample, Ties ties) {
        this(sample, List.of(), ties);
    }

    /** With continuous markers, each given by its value in each {@link SurvivalSample#row}. */
    public SurvivalData(SurvivalSample sample, List<IntToDoubleFunction> markers, Ties ties) {
        this.markers = markers;
        this.sample = sample;
        this.ties = ties;
    }

    @Override
    public List<IntToDoubleFunction> markers() {
        return markers;
    }

    @Override
    public AnalysisData plus(AnalysisData other) {
        return new SurvivalData(sample.plus(((SurvivalData) other).sample), ties);
    }

    @Override
    public SubsetModel subsets() {
        return new SurvivalSubsets(sample, List.of(), ties);
    }

    /** The log-rank test, with the Cox estimate beside it. Each is computed when it is first asked for. */
    private final class LogRankContrast implements Contrast {
        private final Cells cells;
        private final Cells first;
        private final List<Cells> populations;
        private @Nullable LogRank logRank;
        private @Nullable TwoArmCox cox;

        LogRankContrast(Cells cells, Cells first) {
            this(cells, first, List.of(cells));
        }

        /** {@code populations} are any into which the sample's strata already split the cells. */
        LogRankContrast(Cells cells, Cells first, List<Cells> populations) {
            this.populations = populations;
            this.cells = cells;
            this.first = first;
        }

        private LogRank counts() {
            if (logRank == null) {
                logRank = LogRank.of(sample, cells, first);
            }
            return logRank;
        }

        /** False if no event has both arms at risk, or if all who are at risk have their event at once. */
        boolean varies() {
            return counts().variance() > 0;
        }

        private LogRank logRank() {
            if (!varies()) {
                // Cox's model names the cause, unless the cause is the tie.
                cox();
                throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE, cells);
            }
            return counts();
        }

        TwoArmCox cox() {
            if (cox == null) {
                cox = TwoArmCox.of(sample, sample.cell, cells, first, ties);
            }
            if (!cox.informative()) {
                requirePatients(cells.and(first));
                requirePatients(cells.without(first));
                throw new NotAnalysable(NotAnalysable.Obstacle.NO_EVENTS, cells);
            }
            return cox;
        }

        @Override
        public double z() {
            return logRank().z();
        }

        @Override
        public double information() {
            return logRank().variance();
        }

        @Override
        public double signedRoot() {
            return cox().signedRoot();
        }

        private TwoArmModel model() {
            return new TwoArmModel(cox(), sample, first, populations, ties);
        }

        @Override
        public Contrast against(double other) {
            return model().against(other);
        }

        @Override
        public double value() {
            return cox().estimate();
        }

        @Override
        public Estimate estimate(double tail) {
            return model().estimate(tail);
        }

        @Override
        public void explain(String name, Narrative narrative) {
            narrative.show(
                    name + ": log-rank observed minus expected, variance",
                    logRank().excess(),
                    logRank().variance());
        }
    }

    private IntFunction<LogRank> eachBand() {
        if (eachBand == null) {
            eachBand = sample.hasTiedEvent()
                    ? band -> LogRank.of(sample, Band.numbered(band).cells(), Cells.TREATED)
                    : LogRank.ofEachBand(sample);
        }
        return eachBand;
    }

    private LogRankContrast group(Band group) {
        LogRankContrast effect = effects[group.index()];
        if (effect == null) {
            effect = new LogRankContrast(group.cells(), Cells.TREATED);
            effect.logRank = eachBand().apply(group.index());
            effects[group.index()] = effect;
        }
        return effect;
    }

    @Override
    public double patients(Cells cells) {
        return sample.patients(cells);
    }

    @Override
    public boolean inHazardRatios() {
        return true;
    }

    @Override
    public double information(Cells cells) {
        return sample.events(cells);
    }

    @Override
    public Contrast effect(Band group) {
        return group(group);
    }

    /** A group whose patients all have the event at once adds nothing to the log-rank test, but does to Cox's model. */
    @Override
    public void requireComparable(Band group) {
        if (!group(group).varies()) {
            group(group).cox();
        }
    }

    /** Weighting by the log-rank variances makes this the log-rank test stratified by marker. */
    @Override
    public Contrast common(List<Band> all) {
        List<Band> groups = compared(all);
        List<Contrast> varying = new ArrayList<>(groups.size());
        for (Band group : groups) {
            if (group(group).varies()) {
                varying.add(group(group));
            }
        }
        return new CombinedContrast(varying) {
            private TwoArmCox cox() {
                return groups.stream()
                        .map(group -> group(group).cox())
                        .reduce(TwoArmCox::and)
                        .orElseThrow();
            }

            @Override
            public double signedRoot() {
                return cox().signedRoot();
            }

            /** A group that says nothing of the ratio still has its part in the time scale and the restricted means. */
            private TwoArmModel model() {
                return new TwoArmModel(cox(), sample, Cells.TREATED, Band.cellsOfEach(all), ties);
            }

            @Override
            public Contrast against(double other) {
                return model().against(other);
            }

            @Override
            public double value() {
                return cox().estimate();
            }

            @Override
            public Estimate estimate(double tail) {
                return model().estimate(tail);
            }
        };
    }

    @Override
    public Contrast interaction(TestMethod test) {
        TwoArmCox positive = group(Band.POSITIVE).cox();
        TwoArmCox negative = group(Band.NEGATIVE).cox();
        TwoArmCox common = positive.and(negative);
        return new CoxInteraction(
                test,
                positive.estimate() - negative.estimate(),
                () -> Math.sqrt(positive.variance() + negative.variance()),
                positive.logLikelihood() + negative.logLikelihood(),
                common.logLikelihood(),
                () -> {
                    TwoArmCox.Slope inPositives = positive.slopeAt(common.estimate());
                    TwoArmCox.Slope inNegatives = negative.slopeAt(common.estimate());
                    return -inPositives.score()
                            * Math.sqrt(1 / inPositives.information() + 1 / inNegatives.information());
                },
                () -> CommonOps_DDRM.diag(1 / positive.variance(), 1 / negative.variance()));
    }

    @Override
    public Contrast pooled(Cells population) {
        return new LogRankContrast(population, Cells.TREATED);
    }

    @Override
    public Contrast byDefault(ArmComparison comparison, DefaultTest rule) {
        return SurvivalDefault.of(
                this, comparison, rule, 0, () -> SurvivalDefault.permuted(sample, comparison, position -> 1));
    }

    @Override
    public Contrast interactionByDefault(Contrast classical, DefaultTest rule) {
        return SurvivalDefault.interaction(this, classical, rule, 0);
    }

    @Override
    public Contrast strategies(double nullValue, boolean byBand) {
        return byBand
                ? new SurvivalData(sample.splitByBand(Cells.ALL), ties)
                .new LogRankContrast(Cells.ALL, Cells.GUIDED, Band.cellsOfEach(Band.ALL))
                : new LogRankContrast(Cells.ALL, Cells.GUIDED);
    }

    @Override
    public List<Analysis.Coefficient> coefficients() {
        return CoxInteraction.treatmentTerms(this);
    }
}

package org.markertrial.impl.endpoint.response;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.markertrial.api.design.TestMethod;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.SaferContrast;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.PermutationTail;

/** The default tests of response rates (docs/methods-tests.md). */
record BinaryDefault(BinaryData data, DefaultTest rule) {
    Contrast compare(ArmComparison comparison) {
        if (comparison.nullValue() == 0) {
            return comparison.safer(
                    SaferContrast.PERMUTATION, () -> doubtful(comparison) ? permuted(comparison) : Double.NaN);
        }
        String second = "the score test" + plain() + " with Gart and Nam's correction for skewness";
        return comparison.safer(second, () -> againstMargin(comparison));
    }

    private String plain() {
        return data.hasCovariates() ? " without covariates," : "";
    }

    /** No permutation has an effect, so a margin is tested by the score. NaN if the classical test will do. */
    private double againstMargin(ArmComparison comparison) {
        double skewness = skewness(comparison);
        DoubleSupplier excess = () -> LevelApproximation.skewed(rule.level(), comparison.direction() * skewness);
        boolean doubted = data.hasCovariates()
                ? doubtful(comparison)
                : rule.doubts(LevelApproximation.of(data, comparison.arms()), excess, 0);
        if (!doubted) {
            return Double.NaN;
        }
        double z = data.mantelHaenszel(comparison.arms(), comparison.populations(), 0)
                .against(comparison.nullValue())
                .z();
        double sixth = skewness / 6;
        return 2 * (z + sixth) / (1 + Math.sqrt(Math.max(0, 1 + 4 * sixth * (z + sixth))));
    }

    /** That of the score at the margin. An odds ratio has Wald's test, which errs on the safe side. */
    private double skewness(ArmComparison comparison) {
        if (data.scale() == RateScale.LOG_ODDS) {
            return 0;
        }
        double second = 0;
        double third = 0;
        for (FourfoldTable table : data.tables(comparison.arms(), comparison.populations())) {
            BinomialContrast score = data.scale() == RateScale.DIFFERENCE
                    ? new BinomialContrast(table, comparison.nullValue())
                    : BinomialContrast.ofRatio(table, Math.exp(comparison.nullValue()));
            second += Math.pow(table.weight(), 2) * score.nullVariance();
            third += Math.pow(table.weight(), 3) * score.nullThirdMoment();
        }
        return second > 0 ? third / Math.pow(second, 1.5) : 0;
    }

    /** The score test of an interaction takes each group's variance to be known, and that of standardised rates is Wald's. */
    Contrast interaction(Contrast classical) {
        String second = "the score test" + plain() + " with its variance raised for small groups";
        return new SaferContrast(classical, 0, second, () -> {
            double few = 1 / data.patients(Cells.POSITIVE) + 1 / data.patients(Cells.NEGATIVE);
            boolean doubted = data.hasCovariates() && Band.KNOWN.stream().anyMatch(this::doubtful);
            if (!doubted && !rule.exceeds(LevelApproximation.overdispersed(rule.level(), few))) {
                return Double.NaN;
            }
            Contrast score = data.hasCovariates() ? data.interactionWithoutCovariates(TestMethod.SCORE) : classical;
            return score.z() / Math.sqrt(1 + few);
        });
    }

    private boolean doubtful(Band group) {
        return doubtful(ArmComparison.of(data.effect(group), List.of(group.cells()), 0, 0));
    }

    private boolean doubtful(ArmComparison comparison) {
        LevelApproximation counts = LevelApproximation.of(data, comparison.arms());
        CriticalValue level = rule.level();
        if (!(comparison.classical() instanceof WaldContrast
                || comparison.classical() instanceof StandardisedContrast)) {
            return rule.doubts(counts, comparison.direction());
        }
        return rule.doubts(counts, () -> data.waldSkew(comparison, level), data.waldOverfit(comparison, level));
    }

    /** A patient's score is the residual from each population's own model without treatment. */
    private double permuted(ArmComparison comparison) {
        PermutationTail tail = new PermutationTail();
        if (!data.hasCovariates()) {
            for (FourfoldTable table : data.tables(comparison.arms(), comparison.populations())) {
                tail.add(1, table.treatedResponders(), true);
                tail.add(0, table.treated() - table.treatedResponders(), true);
                tail.add(1, table.controlResponders(), false);
                tail.add(0, table.control() - table.controlResponders(), false);
                tail.endStratum();
            }
            return tail.z();
        }
        for (Arms arms : comparison.arms().inEach(comparison.populations(), data::patients)) {
            ResponseSample sample = data.sample().within(List.of(arms.cells()));
            LogisticModel untreated = new LogisticModel(sample, sample.terms(List.of()));
            for (int stratum = 0; stratum < sample.strata(); stratum++) {
                for (int i = sample.starts[stratum]; i < sample.starts[stratum + 1]; i++) {
                    tail.add(
                            sample.mean[i] - untreated.rate(i),
                            sample.count[i],
                            arms.first().holds(sample.cell[i]));
                }
                tail.endStratum();
            }
        }
        return tail.z();
    }
}

package org.markertrial.impl.endpoint.survival;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.SaferContrast;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.PermutationTail;

/** The default test of two arms' survival (docs/methods-tests.md). */
public final class SurvivalDefault {
    private SurvivalDefault() {}

    static Contrast compare(SurvivalData data, ArmComparison comparison, DefaultTest rule) {
        // No permutation has a hazard ratio other than 1, so a margin is tested by the likelihood ratio.
        boolean margin = comparison.nullValue() != 0;
        DoubleSupplier second = margin ? comparison.classical()::signedRoot : () -> data.permuted(comparison);
        return comparison.safer(
                margin ? "the likelihood-ratio test" : SaferContrast.PERMUTATION,
                () -> doubtful(data, comparison, rule) ? second.getAsDouble() : Double.NaN);
    }

    /**
     * The likelihood-ratio test of an interaction, with its chi-square divided by a factor like Bartlett's where the cells have few events. The term in one over the events is
     * the exponential model's; that for risk sets which run out was fitted to simulated trials.
     */
    static Contrast interaction(SurvivalData data, Contrast classical, DefaultTest rule) {
        return new SaferContrast(classical, 0, "the same test with Bartlett's correction", () -> {
            double factor = interactionFactor(
                    arms -> LevelApproximation.of(data, arms),
                    rule,
                    data.covariates().size() / data.information(Cells.KNOWN));
            return factor == 1 ? Double.NaN : classical.z() / Math.sqrt(factor);
        });
    }

    /** That factor, for the counts that a trial has or expects; 1 where none is needed. */
    public static double interactionFactor(
            Function<Arms, LevelApproximation> countsOf, DefaultTest rule, double fitted) {
        List<LevelApproximation> groups = Arms.BY_MARKER.stream().map(countsOf).toList();
        double few = groups.stream().mapToDouble(SurvivalDefault::bartlett).sum();
        return groups.stream()
                        .anyMatch(counts -> rule.doubts(
                                counts,
                                () -> LevelApproximation.overdispersed(rule.level(), few),
                                LevelApproximation.overdispersed(rule.level(), fitted)))
                ? 1 + few + fitted
                : 1;
    }

    private static double bartlett(LevelApproximation counts) {
        double patients = counts.treated() + counts.control();
        double variance = patients * patients / (counts.events() * counts.treated() * counts.control());
        return variance / 6 + 0.17 * Math.pow(counts.events() / patients, 3) * Math.pow(variance, 0.75);
    }

    private static boolean doubtful(SurvivalData data, ArmComparison comparison, DefaultTest rule) {
        LevelApproximation counts = LevelApproximation.of(data, comparison.arms());
        return rule.doubts(
                counts,
                () -> counts.atRatio(Math.exp(comparison.nullValue())).excess(rule.level(), comparison.direction()),
                LevelApproximation.understated(rule.level(), data.covariates().size() / (2 * counts.events())));
    }

    /**
     * The permutation test of the log-rank scores: each patient's cumulative hazard with no effect of treatment, less the event.
     *
     * @param risk the relative hazard that any covariates give a position in the sample
     */
    static double permuted(SurvivalSample sample, ArmComparison comparison, IntToDoubleFunction risk) {
        PermutationTail tail = new PermutationTail();
        double[] hazard = new double[sample.size()];
        for (Cells population : comparison.populations()) {
            fillHazards(sample, population, risk, hazard);
            for (int stratum = 0; stratum < sample.strata(); stratum++) {
                double cumulative = 0;
                for (int i = sample.starts[stratum]; i < sample.starts[stratum + 1]; i++) {
                    cumulative += hazard[i];
                    if (population.holds(sample.cell[i])) {
                        tail.add(
                                risk.applyAsDouble(i) * cumulative - sample.event[i],
                                1,
                                comparison.arms().first().holds(sample.cell[i]));
                    }
                }
                tail.endStratum();
            }
        }
        return tail.z();
    }

    /** Puts each step of Breslow's cumulative hazard at the first position that has its time. */
    private static void fillHazards(
            SurvivalSample sample, Cells population, IntToDoubleFunction risk, double[] hazard) {
        RiskSetWalk walk = new RiskSetWalk(sample);
        while (walk.nextStratum()) {
            double atRisk = 0;
            int events = 0;
            while (walk.nextPatient()) {
                int i = walk.position();
                int counted = population.flag(sample.cell[i]);
                atRisk += counted * risk.applyAsDouble(i);
                events += counted & sample.event[i];
                boolean complete = walk.riskSetComplete();
                hazard[i] = complete && events > 0 ? events / atRisk : 0;
                events = complete ? 0 : events;
            }
        }
    }
}

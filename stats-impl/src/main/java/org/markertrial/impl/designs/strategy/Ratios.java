package org.markertrial.impl.designs.strategy;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.internal.Blocks;
import org.markertrial.impl.model.Cells;

/** The two allocation ratios, and Zang's closed forms for those that give the interaction its least variance. */
record Ratios(double unguided, double treated) {
    StrategyDesign apply(StrategyDesign design) {
        return design.withPUnguided(unguided).withPTreated(treated);
    }

    /** The optimum of a randomized design, from each pool's patients, mean, and variance for one patient. */
    static Ratios optimal(
            StrategyPlan plan, double prevalence, ToDoubleFunction<Cells> mean, ToDoubleFunction<Cells> variance) {
        return plan.partial()
                ? partlyMeasured(plan, prevalence, mean, variance)
                : fullyMeasured(plan, prevalence, variance);
    }

    /** Theorem 3. */
    private static Ratios fullyMeasured(StrategyPlan plan, double prevalence, ToDoubleFunction<Cells> variance) {
        double treatedPositive = variance.applyAsDouble(Cells.POSITIVE.treated());
        double controlPositive = variance.applyAsDouble(Cells.POSITIVE.control());
        double treatedNegative = variance.applyAsDouble(Cells.NEGATIVE.treated());
        double controlNegative = variance.applyAsDouble(Cells.NEGATIVE.control());
        double negativesTreated = neyman(treatedNegative, controlNegative);
        double unguided = negativesTreated + neyman(controlPositive, treatedPositive);
        if (unguided <= 1 && !plan.stratified) {
            return new Ratios(unguided, negativesTreated / unguided);
        }
        return new Ratios(
                1,
                neyman(
                        treatedPositive * (1 - prevalence) + treatedNegative * prevalence,
                        controlPositive * (1 - prevalence) + controlNegative * prevalence));
    }

    /** Theorem 4, with the guided arm also paying for an estimated prevalence. */
    private static Ratios partlyMeasured(
            StrategyPlan plan, double prevalence, ToDoubleFunction<Cells> mean, ToDoubleFunction<Cells> variance) {
        double control = (1 - prevalence) * Math.sqrt(variance.applyAsDouble(PartialContrasts.MIXED_CONTROL));
        double treated = prevalence * Math.sqrt(variance.applyAsDouble(PartialContrasts.MIXED_TREATED));
        double spread = prevalence * (1 - prevalence);
        double estimating = plan.settings.prevalence() != null
                ? 0
                : new PartialContrasts(prevalence, spread).interaction().variance(mean, pool -> 0) * spread * spread;
        double guided = Math.sqrt((1 - prevalence) * variance.applyAsDouble(PartialContrasts.GUIDED_NEGATIVE)
                + prevalence * variance.applyAsDouble(PartialContrasts.GUIDED_POSITIVE)
                + estimating);
        return new Ratios((control + treated) / (control + treated + guided), treated / (control + treated));
    }

    /** The first of two pools' share when patients are split in proportion to standard deviations. */
    private static double neyman(double first, double second) {
        return Math.sqrt(first) / (Math.sqrt(first) + Math.sqrt(second));
    }

    /** The nearest ratios that a design's blocks can keep, with no cell left empty. */
    Ratios keptBy(StrategyPlan plan) {
        List<Double> shares = Blocks.shares(plan.settings.randomization());
        return shares.isEmpty()
                ? this
                : new Ratios(nearest(shares, unguided, !plan.partial()), nearest(shares, treated, false));
    }

    private static double nearest(List<Double> shares, double wanted, boolean mayBeAll) {
        return shares.stream()
                .filter(share -> share > 0 && (mayBeAll || share < 1))
                .min(Comparator.comparingDouble(share -> Math.abs(share - wanted)))
                .orElseThrow();
    }
}

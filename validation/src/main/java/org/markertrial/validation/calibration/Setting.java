package org.markertrial.validation.calibration;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.Engine;
import org.markertrial.api.Execution;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.api.scenario.Scenario;

/** One point of the sweep, which depends on the seed and its number alone. */
record Setting(int number, Variant variant, Design design, Scenario scenario, double treated, double power, long seed) {
    private static final List<Variant> VARIANTS = Variants.all();
    private static final List<Double> ALLOCATIONS = List.of(0.5, 0.5, 0.5, 0.5, 2.0 / 3, 0.75, 1.0 / 3, 0.25);
    private static final int FEWEST = 40;
    /** Trials that are generated a patient at a time are mostly kept below this size, and permuted ones always. */
    private static final int USUAL = 1200;

    private static final int PILOT_TRIALS = 200;
    private static final int HALVINGS = 9;

    /** Draws a size, then scales the effects until short simulations give about the power that is wanted there. */
    static Setting draw(int number, long seed, int mostPatients, Engine engine, Execution execution) {
        SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() + number).split();
        Scenarios scenarios = new Scenarios(random);
        Variant variant = VARIANTS.get((number - 1) % VARIANTS.size());
        while (true) {
            double treated = ALLOCATIONS.get(random.nextInt(ALLOCATIONS.size()));
            Design like = variant.design().apply(treated, FEWEST);
            boolean permuted = like instanceof ThresholdDesign threshold
                    && threshold.procedure() != ThresholdDesign.Procedure.BROAD;
            int usual = Math.min(mostPatients, permuted ? USUAL / 3 : USUAL);
            boolean counted = variant.endpoint() == Endpoint.BINARY
                    && !(like instanceof ThresholdDesign)
                    && variant.analysis() == null;
            int n = (int)
                    (counted
                            ? scenarios.logBetween(FEWEST, Math.max(USUAL, mostPatients))
                            : !permuted && variant.analysis() == null && scenarios.chance(0.03)
                                    ? scenarios.logBetween(usual, mostPatients)
                                    : scenarios.logBetween(FEWEST, usual));
            Design planned = variant.design().apply(treated, n);
            double power = Math.round(scenarios.between(50, 95)) / 100.0;
            DoubleFunction<Scenario> scenario = scenarios.draw(planned, variant.endpoint());
            Design design = facing(planned, scenario.apply(0));
            long own = random.nextLong() >>> 12;
            DoubleFunction<Setting> at =
                    strength -> new Setting(number, variant, design, scenario.apply(strength), treated, power, own);
            DoublePredicate enough =
                    strength -> new Truth(at.apply(strength), engine, PILOT_TRIALS, execution).sizedPower(n) >= power;
            if (enough.test(1) && !enough.test(0)) {
                double weak = 0;
                double strong = 1;
                for (int i = 0; i < HALVINGS; i++) {
                    double middle = (weak + strong) / 2;
                    if (enough.test(middle)) {
                        strong = middle;
                    } else {
                        weak = middle;
                    }
                }
                return at.apply(strong);
            }
        }
    }

    /** A hazard ratio's margin lies below 1 if the event is a good one. */
    private static Design facing(Design design, Scenario scenario) {
        return design instanceof SubgroupDesign subgroup
                        && subgroup.margin() != null
                        && scenario.endpoint() == Endpoint.SURVIVAL
                        && scenario.benefit() == AnalysisOptions.Benefit.LOWER
                ? subgroup.withMargin(1 / subgroup.margin())
                : design;
    }

    boolean perGroup() {
        return design instanceof StratifiedDesign stratified && stratified.test() == TestMethod.PER_GROUP;
    }
}

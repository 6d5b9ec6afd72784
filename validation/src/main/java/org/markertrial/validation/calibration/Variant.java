package org.markertrial.validation.calibration;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.design.TwoArmTest;
import org.markertrial.api.scenario.Endpoint;

/**
 * A design with one test on one endpoint. The sweep takes each in turn.
 *
 * @param design the design, given the share treated and the patients that the trial is meant to have
 * @param analysis one whose level is judged as well as the simulated test's
 */
record Variant(
        String name,
        Endpoint endpoint,
        BiFunction<Double, Integer, Design> design,
        @Nullable PlannedAnalysis analysis) {

    Variant(String name, Endpoint endpoint, BiFunction<Double, Integer, Design> design) {
        this(name, endpoint, design, null);
    }

    /** Whether the design names its test, and so takes it as it is. */
    static boolean namesItsTest(Design design) {
        return design instanceof SubgroupDesign subgroup
                ? subgroup.test() != TwoArmTest.AUTO
                : design instanceof StratifiedDesign stratified
                        && stratified.test().namesATest();
    }
}

package org.markertrial.validation;

import java.util.List;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.StratifiedDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.Scenario;

/** Eng (2014): the sizes of the ovarian cancer example. */
final class Eng {
    private static final String TEXT = "eng2014-text";

    private Eng() {}

    private static Size.Row size(Bench bench, Design design, double beta) {
        Scenario scenario = BinaryScenario.of(0.5, new ByMarker(0.1, 0.5), new ByMarker(0.1 + beta, 0.5 - beta));
        return bench.size(design, scenario, 0.8);
    }

    static List<Figure> recompute(Bench bench) {
        StrategyDesign randomized = StrategyDesign.defaults().withTest(TestMethod.BETWEEN_STRATEGY);
        Design reverse = randomized.withUnguided(StrategyDesign.Unguided.REVERSE);
        Design stratified = StratifiedDesign.defaults().withTest(TestMethod.PER_GROUP);
        double standard = size(bench, randomized.withUnguided(StrategyDesign.Unguided.STANDARD), 0.2)
                .nExact();
        return List.of(
                Figure.text(
                        TEXT,
                        "reverse_n",
                        "reverse design, beta 0.2",
                        "158",
                        size(bench, reverse, 0.2).n()),
                Figure.text(
                        TEXT,
                        "stratified_n",
                        "stratified design sized per group, beta 0.2",
                        "298",
                        size(bench, stratified, 0.2).nExact()),
                Figure.text(
                        TEXT,
                        "reverse_about_200",
                        "reverse design, beta 0.18: about 200",
                        "2.0e2",
                        size(bench, reverse, 0.18).nExact()),
                Figure.text(
                        TEXT,
                        "stratified_about_200",
                        "stratified design, beta 0.24: about 200",
                        "2.0e2",
                        size(bench, stratified, 0.24).nExact()),
                Figure.text(
                        TEXT,
                        "standard_over_randomized",
                        "the standard and randomized designs need the same size",
                        "1.000",
                        standard / size(bench, randomized, 0.2).nExact()),
                Figure.text(
                        TEXT,
                        "standard_over_reverse",
                        "they need over four times the reverse design's size",
                        ">4",
                        standard / size(bench, reverse, 0.2).nExact()));
    }
}

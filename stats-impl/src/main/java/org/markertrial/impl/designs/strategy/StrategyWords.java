package org.markertrial.impl.designs.strategy;

import java.util.List;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.rule.Description;
import org.markertrial.impl.text.MonitoringWords;

/** Describes a strategy or stratified design. */
final class StrategyWords {
    private static final String ZANG = "Zang, Liu and Yuan (2016), Biostatistics";
    private static final String ENG = "Eng (2014), Statistics in Medicine";
    private static final String GAIL = "Gail and Simon (1985), Biometrics 41:361-72";
    private static final String HAN = "Han's thesis on the marker strategy design (Indiana University)";

    private StrategyWords() {}

    static Description describe(StrategySpecification strategy, StrategyTest test) {
        StrategyDesign design = strategy.settings();
        String name = strategy.stratified()
                ? "stratified"
                : Words.label(design.unguided()) + (strategy.partial() ? ", partial" : "");
        boolean zang = strategy.randomized()
                && !List.of(TestMethod.PER_GROUP, TestMethod.JOINT, TestMethod.COMMON_EFFECT)
                        .contains(strategy.test());
        return new Description(
                name,
                design(strategy) + MonitoringWords.looks("; it has ", design.monitoring()),
                test.hypothesis(),
                test.name(),
                test(strategy, test.name()),
                strategy.endpoint() == Endpoint.SURVIVAL && strategy.test() != TestMethod.QUALITATIVE
                        ? "docs/methods-survival.md, \"Tests\""
                        : "docs/methods-strategy.md, \"" + section(strategy) + "\"",
                strategy.test() == TestMethod.WEIGHTED_LOGRANK
                        ? HAN
                        : strategy.test() == TestMethod.QUALITATIVE ? GAIL : zang ? ZANG : ENG,
                design.randomization());
    }

    static String test(StrategySpecification strategy, String name) {
        return "two-sided " + name + " test at level "
                + Words.exact(strategy.settings().alpha());
    }

    private static String section(StrategySpecification strategy) {
        return switch (strategy.test()) {
            case BETWEEN_STRATEGY -> "The between-strategy test";
            case QUALITATIVE -> "A qualitative interaction";
            case COMMON_EFFECT, JOINT, PER_GROUP -> "Tests of the treatment effect";
            default -> strategy.partial() ? "The marker in the guided arm only" : "The interaction";
        };
    }

    private static String design(StrategySpecification strategy) {
        StrategyDesign design = strategy.settings();
        String treated = Words.percent(design.pTreated());
        if (strategy.stratified()) {
            return "marker-stratified design, with " + treated + " of each marker group treated";
        }
        String unguided =
                switch (design.unguided()) {
                    case RANDOMIZED -> "a randomized unguided arm (" + treated + " treated)";
                    case STANDARD -> "an unguided arm on the standard treatment";
                    case REVERSE -> "an arm treated against its marker";
                };
        return "marker-strategy design, with " + Words.percent(1 - design.pUnguided()) + " of patients treated by their"
                + " marker and " + Words.percent(design.pUnguided()) + " in " + unguided
                + (strategy.partial() ? "; the marker is measured in the guided arm only" : "")
                + (design.firstStage() > 0
                        ? "; the ratios are optimised after " + design.firstStage() + " patients"
                        : "");
    }
}

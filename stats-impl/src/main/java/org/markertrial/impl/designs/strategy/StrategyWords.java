package org.markertrial.impl.designs.strategy;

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

    static Description describe(StrategyPlan plan) {
        StrategyDesign design = plan.settings;
        String label = Words.label(design.unguided()) + (plan.partial() ? ", partial" : "");
        String hypothesis = noEffect(plan)
                + switch (plan.test()) {
                    case BETWEEN_STRATEGY, COMMON_EFFECT, JOINT, PER_GROUP -> "";
                    case QUALITATIVE -> " (no qualitative interaction)";
                    default -> " (no interaction)";
                };
        String citation =
                switch (plan.test()) {
                    case WEIGHTED_LOGRANK -> HAN;
                    case QUALITATIVE -> GAIL;
                    case COMMON_EFFECT, JOINT, PER_GROUP -> ENG;
                    default -> plan.randomized() ? ZANG : ENG;
                };
        return new Description(
                plan.stratified ? "stratified" : label,
                design(plan) + MonitoringWords.looks("; it has ", design.monitoring()),
                hypothesis,
                name(plan),
                test(plan, name(plan)),
                plan.endpoint() == Endpoint.SURVIVAL && plan.test() != TestMethod.QUALITATIVE
                        ? "docs/methods-survival.md, \"Tests\""
                        : "docs/methods-strategy.md, \"" + section(plan) + "\"",
                citation,
                design.randomization());
    }

    /** The test, as a label. */
    static String name(StrategyPlan plan) {
        return switch (plan.test()) {
            case BETWEEN_STRATEGY -> "between-strategy " + byEndpoint(plan, "z", "t", "log-rank");
            case COMMON_EFFECT -> "stratified common-effect";
            case JOINT -> "joint chi-square";
            case PER_GROUP -> "per-group";
            case QUALITATIVE -> "Gail-Simon";
            case WEIGHTED_LOGRANK -> "weighted log-rank";
            case WALD -> ofInteraction(plan, "Wald");
            case SCORE -> ofInteraction(plan, "score");
            default -> ofInteraction(plan, "likelihood-ratio");
        };
    }

    private static String ofInteraction(StrategyPlan plan, String test) {
        return byEndpoint(plan, test, plan.partial() ? "z" : "t", "Cox " + test);
    }

    private static String byEndpoint(StrategyPlan plan, String binary, String normal, String survival) {
        return switch (plan.endpoint()) {
            case BINARY -> binary;
            case NORMAL -> normal;
            case SURVIVAL -> survival;
        };
    }

    /** What holds under the null hypothesis. */
    static String noEffect(StrategyPlan plan) {
        Double marginal = plan.settings.marginalEffect();
        return switch (plan.test()) {
            case BETWEEN_STRATEGY ->
                marginal == null
                        ? "the guided and unguided arms have the same outcome"
                        : "the arms differ only as a common treatment effect of " + Words.exact(marginal)
                                + " would make them";
            case COMMON_EFFECT -> "the treatment has no effect in all patients together";
            case JOINT -> "the treatment has no effect in either marker group";
            case PER_GROUP -> "the treatment has no effect in a marker group, for each group separately";
            case QUALITATIVE -> "the treatment does not help one marker group and harm the other";
            default -> "the treatment effect is the same in both marker groups";
        };
    }

    static String test(StrategyPlan plan, String name) {
        return "two-sided " + name + " test at level " + Words.exact(plan.settings.alpha());
    }

    private static String section(StrategyPlan plan) {
        return switch (plan.test()) {
            case BETWEEN_STRATEGY -> "The between-strategy test";
            case QUALITATIVE -> "A qualitative interaction";
            case COMMON_EFFECT, JOINT, PER_GROUP -> "Tests of the treatment effect";
            default -> plan.partial() ? "The marker in the guided arm only" : "The interaction";
        };
    }

    private static String design(StrategyPlan plan) {
        StrategyDesign design = plan.settings;
        String treated = Words.percent(design.pTreated());
        if (plan.stratified) {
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
                + (plan.partial() ? "; the marker is measured in the guided arm only" : "")
                + (design.firstStage() > 0
                        ? "; the ratios are optimised after " + design.firstStage() + " patients"
                        : "");
    }
}

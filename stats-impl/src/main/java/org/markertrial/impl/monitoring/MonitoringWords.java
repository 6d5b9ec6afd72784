package org.markertrial.impl.monitoring;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.model.Cells;

/** Describes a monitoring plan. */
public final class MonitoringWords {
    private MonitoringWords() {}

    /** Such as "2 interim looks", after the words that join it to a description; nothing without a plan. */
    public static String looks(String joining, @Nullable Monitoring monitoring) {
        return monitoring == null
                ? ""
                : joining + Words.count(monitoring.looks().size() - 1L, "interim look");
    }

    public static String patients(Cells population) {
        return population.equals(Cells.ALL) ? "all patients" : population.describe();
    }

    /** Such as "the test of marker-positive patients". */
    public static String test(MonitoredTest test) {
        return switch (test.claim()) {
            case POSITIVE, NEGATIVE, OVERALL -> "the test of " + patients(test.population());
            case INTERACTION -> "the test of the interaction";
            case STRATEGY -> "the test of the strategies";
            default -> "the test";
        };
    }

    /** Such as "the Lan-DeMets Pocock function". */
    public static String function(Monitoring monitoring) {
        return SpendingFunction.ofAlpha(monitoring).words();
    }

    /** How the boundaries are set, in a sentence or two. */
    public static String spending(Monitoring monitoring) {
        String efficacy = "Efficacy boundaries spend the level by " + function(monitoring)
                + (monitoring.truncate() == null
                        ? "."
                        : ", but a one-sided p-value of " + Words.number(monitoring.truncate()) + " is always enough.");
        if (!monitoring.stopsForInefficacy()) {
            return efficacy;
        }
        return efficacy + " Inefficacy boundaries "
                + (monitoring.inefficacySpending() == null
                        ? "are fixed"
                        : "spend "
                                + (monitoring.beta() == null
                                        ? "beta"
                                        : "a beta of " + Words.number(monitoring.beta(), 3))
                                + " by " + SpendingFunction.ofBeta(monitoring).words())
                + ", and do not bind.";
    }

    /** How a table of a test's boundaries is read. */
    public static String reading(MonitoredTest test) {
        if (test instanceof TwoGroupTest) {
            return "A boundary's z is the root of the chi-square that the test reports.";
        }
        return test.level().sides() == 2
                ? "Efficacy boundaries hold in each direction, and their p-values are one-sided."
                : "The boundaries' p-values are one-sided.";
    }
}

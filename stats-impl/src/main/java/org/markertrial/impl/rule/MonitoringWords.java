package org.markertrial.impl.rule;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.endpoint.NullHypothesis;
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
    public static String test(Hypothesis test) {
        return switch (test.id()) {
            case Claims.POSITIVE, Claims.NEGATIVE, Claims.OVERALL -> "the test of " + patients(test.population());
            case Claims.INTERACTION -> "the test of the interaction";
            case Claims.STRATEGY -> "the test of the strategies";
            default -> "the test";
        };
    }

    /** Such as "the Lan-DeMets Pocock function", with any truncation. */
    public static String spentBy(Monitoring monitoring) {
        return SpendingFunction.ofAlpha(monitoring).words()
                + (monitoring.truncate() == null
                        ? ""
                        : ", but a one-sided p-value of " + Words.number(monitoring.truncate()) + " is always enough");
    }

    /** How the boundaries are set, in a sentence or two. */
    public static String spending(Monitoring monitoring) {
        String efficacy = "Efficacy boundaries spend the level by " + spentBy(monitoring) + ".";
        return efficacy + inefficacy(monitoring);
    }

    /** A sentence that begins with a space; nothing if there are no such boundaries. */
    public static String inefficacy(Monitoring monitoring) {
        if (!monitoring.stopsForInefficacy()) {
            return "";
        }
        return " Inefficacy boundaries "
                + (monitoring.inefficacySpending() == null
                        ? "are fixed"
                        : "spend "
                                + (monitoring.beta() == null
                                        ? "beta"
                                        : "a beta of " + Words.number(monitoring.beta(), 3))
                                + " by " + SpendingFunction.ofBeta(monitoring).words())
                + ", and do not bind.";
    }

    /** An inefficacy boundary, such as "z = 0". */
    public static String bound(LookBounds bar, NullHypothesis margin) {
        return bar.scale() == Monitoring.Scale.Z
                ? "z = " + Words.number(bar.inefficacy())
                : "an estimate of " + Words.number(EffectScale.estimate(bar.inefficacy(), margin));
    }

    /** How a table of a test's boundaries is read. */
    public static String reading(Hypothesis test) {
        if (test.test() instanceof TwoGroupTest) {
            return "A boundary's z is the root of the chi-square that the test reports.";
        }
        return test.level().sides() == 2
                ? "Efficacy boundaries hold in each direction, and their p-values are one-sided."
                : "The boundaries' p-values are one-sided.";
    }
}

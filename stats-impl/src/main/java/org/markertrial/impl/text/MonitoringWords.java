package org.markertrial.impl.text;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.model.Cells;

/** Describes a monitoring plan. */
public final class MonitoringWords {
    private MonitoringWords() {}

    /** Such as "2 interim looks", after the words that join it to a description; nothing without a plan. */
    public static String looks(String joining, @Nullable Monitoring monitoring) {
        return monitoring == null ? "" : joining + Words.count(monitoring.count() - 1L, "interim look");
    }

    public static String patients(Cells population) {
        return population.equals(Cells.ALL) ? "all patients" : population.describe();
    }

    /** Such as "the test of marker-positive patients". */
    public static String test(String hypothesis, Cells population) {
        return switch (hypothesis) {
            case Claims.POSITIVE, Claims.NEGATIVE, Claims.OVERALL -> "the test of " + patients(population);
            case Claims.INTERACTION -> "the test of the interaction";
            case Claims.STRATEGY -> "the test of the strategies";
            default -> "the test";
        };
    }

    private static String function(Monitoring.Spending family, @Nullable Double given) {
        String parameter = given == null ? "" : Words.number(given);
        return switch (family) {
            case OBRIEN_FLEMING -> "the Lan-DeMets O'Brien-Fleming function";
            case POCOCK -> "the Lan-DeMets Pocock function";
            case POWER -> "the Kim-DeMets power function with exponent " + parameter;
            case HSD -> "the Hwang-Shih-DeCani function with parameter " + parameter;
        };
    }

    /** Such as "the Lan-DeMets Pocock function", with any truncation. */
    public static String spentBy(Monitoring monitoring) {
        return function(monitoring.spending(), monitoring.spendingParameter())
                + (monitoring.truncate() == null
                        ? ""
                        : ", but a one-sided p-value of " + Words.number(monitoring.truncate()) + " is always enough")
                + (monitoring.efficacyAt().isEmpty() || monitoring.efficacyAt().size() == monitoring.count()
                        ? ""
                        : ", with a claim possible only at " + listed(monitoring.efficacyAt()));
    }

    private static String listed(List<Integer> looks) {
        return (looks.size() == 1 ? "look " : "looks ") + Words.each(looks, String::valueOf);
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
                                + " by " + function(monitoring.inefficacySpending(), monitoring.inefficacyParameter()))
                + (monitoring.inefficacyAt().isEmpty() ? "" : ", at " + listed(monitoring.inefficacyAt()) + " only")
                + ", and do not bind.";
    }
}

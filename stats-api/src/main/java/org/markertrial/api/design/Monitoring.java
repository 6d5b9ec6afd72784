package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * Interim looks, and the boundaries at which they stop a trial.
 *
 * @param looks information fractions; the final analysis at 1 is added if it is missing
 * @param truncate a one-sided nominal level that is always enough to stop
 * @param inefficacy the non-binding boundary of each marker group: one value, or one for each interim look
 * @param spending how the efficacy boundaries spend the level
 * @param inefficacySpending instead of {@code inefficacy}, how non-binding boundaries spend {@code beta}
 * @param beta one less the power that the trial is planned for; null to take it from the power that a size asks for
 */
@RecordBuilder
public record Monitoring(
        List<Double> looks,
        @Nullable Double truncate,
        @Nullable SeriesByMarker inefficacy,
        Scale inefficacyScale,
        Spending spending,
        @Nullable Double spendingParameter,
        @Nullable Spending inefficacySpending,
        @Nullable Double inefficacyParameter,
        @Nullable Double beta)
        implements MonitoringBuilder.With {
    /** The least distance between two looks, as an information fraction. */
    public static final double LEAST_GAP = 0.001;

    /** An inefficacy boundary is a z value, or an estimate: a hazard ratio or a difference. */
    public enum Scale {
        Z,
        EFFECT
    }

    /** The share of an error that has been spent by an information fraction t; see docs/methods-monitoring.md. */
    public enum Spending {
        /** Lan and DeMets's, which spends very little early. */
        OBRIEN_FLEMING,
        /** Lan and DeMets's, with nearly level boundaries. */
        POCOCK,
        /** Kim and DeMets's: t to the power of the parameter. */
        POWER,
        /** Hwang, Shih and DeCani's. A parameter of -4 is near O'Brien-Fleming, and 1 near Pocock. */
        HSD
    }

    public Monitoring {
        List<Double> all = new ArrayList<>(Require.some("looks", looks, Limits.LOOKS));
        Require.increasing("looks", all);
        double last = all.get(all.size() - 1);
        Require.value(last <= 1, "looks", last, "an information fraction, at most 1");
        if (last < 1) {
            all.add(1.0);
        }
        Require.that(
                all.size() <= Limits.LOOKS,
                "looks",
                "With the final analysis, `looks` makes " + all.size() + " looks, but at most " + Limits.LOOKS
                        + " are allowed.");
        Require.that(all.size() > 1, "looks", "`looks` needs an interim look: an information fraction below 1.");
        for (int k = 0; k < all.size(); k++) {
            double gap = all.get(k) - (k == 0 ? 0 : all.get(k - 1));
            Require.value(
                    gap > 0.999 * LEAST_GAP,
                    "looks",
                    all.get(Math.min(k, all.size() - 2)),
                    k < all.size() - 1
                            ? "at least 0.001 after the look before it"
                            : "at least 0.001 before the final analysis");
        }
        looks = List.copyOf(all);
        Require.ifGiven("truncate", truncate, Require::level);
        if (inefficacy != null) {
            inefficacy.check("inefficacy", all.size() - 1, "interim look", Require::finite);
        }
        checkParameter("spending", spending, "spending_parameter", spendingParameter);
        checkParameter("inefficacy_spending", inefficacySpending, "inefficacy_parameter", inefficacyParameter);
        Require.that(
                inefficacy == null || inefficacySpending == null,
                "inefficacy",
                "Give `inefficacy` or `inefficacy_spending`, not both.");
        if (beta != null) {
            Require.that(inefficacySpending != null, "beta", "`beta` has no use without `inefficacy_spending`.");
            Require.value(beta >= 1e-8 && beta < 1, "beta", beta, "one less a power, such as 0.1");
        }
    }

    private static void checkParameter(
            String name, @Nullable Spending function, String argument, @Nullable Double value) {
        if (function != Spending.POWER && function != Spending.HSD) {
            Require.that(
                    value == null,
                    argument,
                    "`" + argument + "` has no use unless `" + name + "` is \"power\" or \"hsd\".");
            return;
        }
        boolean power = function == Spending.POWER;
        String allowed = power ? "an exponent from 0.01 to 40, such as 3" : "from -40 to 40, such as -4";
        if (value == null) {
            throw new InvalidInputException(
                    argument,
                    "`" + name + "` = \"" + Words.label(function) + "\" needs `" + argument + "`: " + allowed + ".");
        }
        Require.value(value >= (power ? 0.01 : -40) && value <= 40, argument, value, allowed);
    }

    public static Monitoring at(Double... looks) {
        return new Monitoring(List.of(looks), null, null, Scale.Z, Spending.OBRIEN_FLEMING, null, null, null, null);
    }

    /** Whether there are inefficacy boundaries, of either kind. */
    public boolean stopsForInefficacy() {
        return inefficacy != null || inefficacySpending != null;
    }

    /** Refuses boundaries that differ by marker group, for a design whose one test is of all patients. */
    void requireOneInefficacy() {
        Require.that(
                inefficacy == null || inefficacy.positive().equals(inefficacy.negative()),
                "inefficacy",
                "This design makes one test of all patients, so `inefficacy` cannot differ by marker group.");
    }

    public Monitoring withSpending(Spending function, @Nullable Double parameter) {
        return with(plan -> plan.spending(function).spendingParameter(parameter));
    }

    public Monitoring withInefficacySpending(Spending function, @Nullable Double parameter) {
        return with(plan -> plan.inefficacySpending(function).inefficacyParameter(parameter));
    }

    /** The plan of a trial that never follows its inefficacy boundaries. */
    public Monitoring withoutInefficacy() {
        return with(plan -> plan.inefficacy(null)
                .inefficacySpending(null)
                .inefficacyParameter(null)
                .beta(null));
    }
}

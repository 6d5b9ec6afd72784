package org.markertrial.api.design;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * Interim looks, and the boundaries at which they stop a trial.
 *
 * @param looks information fractions; the final analysis at 1 is added if it is missing. With {@code cuts}, they are
 *     those that follow from the cuts' events or from the {@code information}, and are empty if neither gives them.
 * @param truncate a one-sided nominal level that is always enough to stop
 * @param inefficacy the non-binding boundary of each marker group: one value, or one for each interim look, where NaN is none
 * @param spending how the efficacy boundaries spend the level
 * @param inefficacySpending instead of {@code inefficacy}, how non-binding boundaries spend {@code beta}
 * @param beta one less the power that the trial is planned for; null to take it from the power that a size asks for
 * @param cuts in place of {@code looks}, when each analysis is held; the last is the final one
 * @param efficacyAt the looks, counted from 1, that may make a claim; empty for all
 * @param inefficacyAt the same for the inefficacy boundaries
 * @param information with {@code cuts}, what a size or a power expects at each analysis: the events or known outcomes of each
 *     of a graph's hypotheses, or else those of the whole trial as {@code "overall"}. Planning finds it afresh.
 * @param resize how the last interim look may raise the size; null if it may not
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
        @Nullable Double beta,
        List<Cut> cuts,
        List<Integer> efficacyAt,
        List<Integer> inefficacyAt,
        Map<String, List<Double>> information,
        @Nullable ResizeRule resize)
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
        cuts = LookChecks.cuts(cuts);
        information = LookChecks.information(information, cuts.size());
        looks = cuts.isEmpty() ? LookChecks.fractions(looks) : LookChecks.implied(cuts, information);
        int count = cuts.isEmpty() ? looks.size() : cuts.size();
        efficacyAt = LookChecks.efficacyAt(efficacyAt, count);
        inefficacyAt = LookChecks.inefficacyAt(inefficacyAt, count, inefficacy != null || inefficacySpending != null);
        Require.ifGiven("truncate", truncate, Require::level);
        if (inefficacy != null) {
            inefficacy = LookChecks.inefficacy(inefficacy, count);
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
        return of(List.of(looks), List.of());
    }

    /** With an analysis at each cut, of which the last is the final one. */
    public static Monitoring atCuts(Cut... cuts) {
        return of(List.of(), List.of(cuts));
    }

    private static Monitoring of(List<Double> looks, List<Cut> cuts) {
        return new Monitoring(
                looks,
                null,
                null,
                Scale.Z,
                Spending.OBRIEN_FLEMING,
                null,
                null,
                null,
                null,
                cuts,
                List.of(),
                List.of(),
                Map.of(),
                null);
    }

    /** The analyses, with the final one. */
    public int count() {
        return cuts.isEmpty() ? looks.size() : cuts.size();
    }

    /** The {@code looks}, which are refused if they are not known. */
    public List<Double> fractions() {
        if (looks.isEmpty()) {
            throw unknownInformation();
        }
        return looks;
    }

    /** The refusal of what needs the information at cuts that do not give it. */
    public static InvalidInputException unknownInformation() {
        return new InvalidInputException(
                "looks",
                "The information at each `cut_at()` depends on the scenario and the size. Use the `design` of a size or a power, which holds it. An analysis can take that size or power as `planned`, and boundaries a `scenario` with `n`.");
    }

    /** Whether an interim look, counted from 0, may make a claim. */
    public boolean claimsAt(int look) {
        return efficacyAt.isEmpty() || efficacyAt.contains(look + 1);
    }

    /** Whether it may have an inefficacy boundary. */
    public boolean advisesAt(int look) {
        return inefficacyAt.isEmpty() || inefficacyAt.contains(look + 1);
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

    /** Refuses a rule for the size, for a design whose tests are two-sided. */
    static void requireFixedSize(@Nullable Monitoring monitoring) {
        Require.that(
                monitoring == null || monitoring.resize == null,
                "resize",
                "`resize` needs a one-sided design: MaST or a rival, enrichment, adaptive enrichment or a graph.");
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
                .inefficacyAt(List.of())
                .beta(null));
    }
}

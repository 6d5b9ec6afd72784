package org.markertrial.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.data.TrialSummary;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Adjusted;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.Timeline;

/** Published boundaries, sizes and estimates of trials with interim looks. East's are quoted to the digits that their sources test. */
final class InterimLooks {
    private static final String TABLE = "interim-looks-text";

    private final Bench bench;
    private final List<Figure> figures = new ArrayList<>();

    private InterimLooks(Bench bench) {
        this.bench = bench;
    }

    static List<Figure> recompute(Bench bench) {
        InterimLooks looks = new InterimLooks(bench);
        looks.reboussin();
        looks.jennison();
        looks.eastSizes();
        looks.eastConditionalPower();
        looks.eastSurvival();
        looks.musec();
        return looks.figures;
    }

    private void add(String name, String setting, String printed, @Nullable Double value) {
        figures.add(Figure.text(TABLE, name, setting, printed, Objects.requireNonNull(value)));
    }

    private static SubgroupDesign design(Monitoring plan) {
        return SubgroupDesign.enrichment().withMonitoring(plan);
    }

    private static NormalScenario difference(double effect) {
        return NormalScenario.of(0.5, ByMarker.both(effect));
    }

    private Size size(Design design, Scenario scenario, double power) {
        return bench.engine()
                .size(
                        design,
                        scenario,
                        SizeOptions.of(power).withMethod(SizeOptions.Method.FORMULA),
                        bench.execution());
    }

    /** Reboussin, DeMets, Kim and Lan (2000): five equally spaced looks. */
    private void reboussin() {
        Monitoring five = Monitoring.at(0.2, 0.4, 0.6, 0.8);
        boundaries("obrien_fleming", five, "4.8769", "3.3569", "2.6803", "2.2898", "2.0310");
        boundaries(
                "pocock",
                five.withSpending(Monitoring.Spending.POCOCK, null),
                "2.4380",
                "2.4268",
                "2.4101",
                "2.3966",
                "2.3859");
    }

    private void boundaries(String spending, Monitoring plan, String... printed) {
        for (Boundaries.Row row :
                bench.engine().boundaries(design(plan), null, null).rows()) {
            add(
                    spending + "_z_" + row.look(),
                    "Reboussin and others, five looks at 2.5%",
                    printed[row.look() - 1],
                    row.z());
        }
    }

    /** Jennison and Turnbull (2013): five looks, with both errors spent by the square of the information, which is a quarter of the patients. */
    private void jennison() {
        Monitoring plan = Monitoring.at(0.2, 0.4, 0.6, 0.8)
                .withSpending(Monitoring.Spending.POWER, 2.0)
                .withInefficacySpending(Monitoring.Spending.POWER, 2.0);
        add(
                "maximum_information",
                "Jennison and Turnbull, non-binding inefficacy",
                "35.58",
                size(design(plan), difference(0.5), 0.8).rows().get(0).nExact() / 4);
    }

    /** East 6.5, as quoted in the tests of the R package gsDesign. */
    private void eastSizes() {
        Monitoring four = Monitoring.at(0.25, 0.5, 0.75)
                .withSpending(Monitoring.Spending.HSD, -4.0)
                .withInefficacySpending(Monitoring.Spending.POWER, 0.5);
        SurvivalScenario halved = SurvivalScenario.ofMedian(0.5, ByMarker.both(0.5), ByMarker.both(6))
                .withTimeline(Timeline.over(24, 12).withDropout(Math.log(2) / 40));
        List<String> events = List.of("29.15", "58.30", "87.45", "116.61");
        for (PlannedLook look : size(design(four), halved, 0.9).looks()) {
            add(
                    "events_" + look.look(),
                    "East, four looks and a hazard ratio of 0.5",
                    events.get(look.look() - 1),
                    look.events());
        }
        List<String> effects = List.of("0.38710", "0.18188");
        for (PlannedLook look :
                size(design(Monitoring.at(0.5)), difference(0.3), 0.9).looks()) {
            add(
                    "effect_" + look.look(),
                    "East, two looks and a difference of 0.3",
                    effects.get(look.look() - 1),
                    look.efficacyEffect());
        }
    }

    /** The same source: a z of 0.943317 at the first of three looks, in a trial that would need 800 patients without them. */
    private void eastConditionalPower() {
        SubgroupDesign design = design(Monitoring.at(1 / 3.0, 2 / 3.0).withSpending(Monitoring.Spending.HSD, -4.0));
        double n = 800
                * size(design, difference(0.3), 0.9).rows().get(0).nExact()
                / bench.size(design.withMonitoring(null), difference(0.3), 0.9).nExact();
        double stdError = 1 / Math.sqrt(n / 3);
        Analysis first = analyze(
                design,
                0.943317 * stdError,
                stdError,
                InterimLook.of(Map.of("positive", n, "negative", n))
                        .withReached(Map.of("positive", n / 3, "negative", n / 3)));
        add(
                "conditional_power",
                "East, three looks",
                "0.3307",
                bench.engine()
                        .conditionalPower(
                                design,
                                Objects.requireNonNull(first.interim()),
                                Map.of("positive", 0.05733214, "negative", 0.05733214))
                        .probability(Claims.POSITIVE));
    }

    private Analysis analyze(Design design, double estimate, double stdError, InterimLook look) {
        return bench.engine()
                .analyze(
                        design,
                        TrialSummary.of(
                                TrialSummary.Scale.DIFFERENCE, TrialSummary.Effect.of(estimate, stdError), null),
                        AnalysisOptions.defaults().withLook(look));
    }

    /** East, as quoted by the CAMIS project: looks at 176 and 235 events, and a hazard ratio of 0.6. */
    private void eastSurvival() {
        Monitoring plan = Monitoring.at(176 / 235.0)
                .withInefficacySpending(Monitoring.Spending.HSD, -10.0)
                .withBeta(1 - 0.9505021);
        SurvivalScenario scenario = SurvivalScenario.ofMedian(0.5, ByMarker.both(0.6), ByMarker.both(9.4))
                .withTimeline(Timeline.over(24, 10).withDropout(-Math.log(0.8) / 12));
        List<PlannedLook> looks = bench.power(
                        design(plan).withAlpha(0.0125),
                        scenario,
                        TrialSize.of(398).withEvents(235))
                .looks();
        String setting = "East, 176 and 235 events at 1.25%";
        String[][] printed = {{"2.6606", "0.6696", "0.7666"}, {"2.2798", "0.7427", "0.9505"}};
        for (PlannedLook look : looks) {
            String[] own = printed[look.look() - 1];
            add("efficacy_z_" + look.look(), setting, own[0], look.efficacyZ());
            add("efficacy_ratio_" + look.look(), setting, own[1], look.efficacyEffect());
            add("cumulative_power_" + look.look(), setting, own[2], look.cumulativePower());
        }
        add("inefficacy_z", setting, "0.738", looks.get(0).inefficacyZ());
        add("inefficacy_ratio", setting, "0.8947", looks.get(0).inefficacyEffect());
    }

    /** The information of a difference of two rates, at their pooled rate. */
    private static double information(double responders, double placebo, double active) {
        double rate = responders / (placebo + active);
        return 1 / (rate * (1 - rate) * (1 / placebo + 1 / active));
    }

    /**
     * The MUSEC trial (Zajicek and others 2012), as Robertson and others analyse it. Its first boundary was z = 2.797, and
     * its second was that of two equally spaced looks, whatever their information.
     */
    private void musec() {
        SubgroupDesign design = design(
                Monitoring.at(0.5).withSpending(Monitoring.Spending.POWER, 40.0).withTruncate(0.002579));
        double first = information(12 + 27, 97, 101);
        double second = information(21 + 42, 134, 143);
        InterimLook planned = InterimLook.of(Map.of("positive", second, "negative", second))
                .withReached(Map.of("positive", second, "negative", second));
        double estimate = 42 / 143.0 - 21 / 134.0;
        Adjusted stagewise = analyze(
                        design,
                        estimate,
                        1 / Math.sqrt(second),
                        planned.withEarlier(Map.of("positive", List.of(first), "negative", List.of(first))))
                .looks()
                .adjusted()
                .get(0);
        Adjusted repeated = analyze(design, estimate, 1 / Math.sqrt(second), planned)
                .looks()
                .adjusted()
                .get(0);
        String setting = "MUSEC, stopped at its second look";
        add("median_unbiased", setting, "0.134", stagewise.estimate());
        add("stagewise_low", setting, "0.034", stagewise.confLow());
        add("stagewise_high", setting, "0.234", stagewise.confHigh());
        add("repeated_low", setting, "0.037", repeated.repeatedLow());
        add("repeated_high", setting, "0.237", repeated.repeatedHigh());
    }
}

package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.Design;

/** Designs side by side, grouped by hypothesis. Only rows with the same hypothesis can be ranked. {@code breakEven} is null without a prior. */
public record Comparison(
        Account account,
        List<Design> designs,
        List<Row> rows,
        List<BandCoverage> bands,
        @Nullable BreakEven breakEven) implements Result {
    /** One claim of one design. A design that cannot work has a note and no figures. */
    public record Row(
            String design,
            String test,
            String claim,
            String hypothesis,
            @Nullable Figures figures,
            @Nullable String note) {}

    /**
     * How a design does.
     *
     * @param method the method that took over from the formula for the size or the power, if one did; else the formula
     * @param falsePositive null if it was not simulated
     * @param ifProportional null unless tests for a delayed effect are compared
     */
    public record Figures(
            double alpha,
            double power,
            SizeOptions.Method method,
            @Nullable FalsePositive falsePositive,
            Cost cost,
            Outcomes outcomes,
            @Nullable IfProportional ifProportional) {}

    /**
     * How a design would do at the same size if each band's hazard ratio were constant, at its average.
     *
     * @param loss the power that the log-rank test would then have beyond the design's own
     */
    public record IfProportional(double power, double loss) {}

    /** The simulated chance of a claim when its null hypothesis holds. */
    public record FalsePositive(double rate, double stdError) {}

    /** What a trial takes. The expected figures are averages in the scenario, which interim looks make smaller. */
    public record Cost(
            int n,
            long screened,
            long assays,
            @Nullable Double events,
            @Nullable Double duration,
            double expectedN,
            @Nullable Double expectedDuration) {}

    /**
     * How its own patients fare, by the one figure that suits the endpoint.
     *
     * @param betterShare the share of them who do not get the treatment that is worse for them
     */
    public record Outcomes(
            double betterShare,
            @Nullable Double responders,
            @Nullable Double meanOutcome,
            @Nullable Double medianSurvival) {}

    public Comparison {
        designs = List.copyOf(designs);
        rows = List.copyOf(rows);
        bands = List.copyOf(bands);
    }
}

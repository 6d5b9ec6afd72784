package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.Design;

/** Designs side by side, grouped by hypothesis. Only rows with the same hypothesis can be ranked. */
public record Comparison(Account account, List<Design> designs, List<Row> rows, List<BandCoverage> bands)
        implements Result {
    /**
     * One claim of one design. A design that cannot work has a note and no figures.
     *
     * @param falsePositive the simulated chance of the claim when its null hypothesis holds
     * @param betterShare the share of randomised patients who do not get the treatment that is worse for them
     * @param method the method that took over from the formula for the size or the power, if one did; else the formula
     * @param expectedN with {@code expectedDuration}, the average in the scenario, which interim looks make smaller
     * @param alpha the design's level
     */
    public record Row(
            String design,
            String test,
            String claim,
            String hypothesis,
            @Nullable Integer n,
            @Nullable Long screened,
            @Nullable Long assays,
            @Nullable Double events,
            @Nullable Double duration,
            @Nullable Double power,
            @Nullable Double falsePositive,
            @Nullable Double falsePositiveStdError,
            @Nullable Double betterShare,
            @Nullable Double responders,
            @Nullable Double meanOutcome,
            @Nullable Double medianSurvival,
            @Nullable String note,
            SizeOptions.@Nullable Method method,
            @Nullable Double expectedN,
            @Nullable Double expectedDuration,
            @Nullable Double alpha) {}

    public Comparison {
        designs = List.copyOf(designs);
        rows = List.copyOf(rows);
        bands = List.copyOf(bands);
    }
}

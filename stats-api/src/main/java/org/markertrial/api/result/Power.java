package org.markertrial.api.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.Design;

/** The chance of each claim. {@code cells} describes the first size; {@code looks} and {@code expected} are empty without interim looks.
 *
 * @param planned what the real trial's analyses need; null without interim looks, or with several sizes
 * @param bounds with {@code curves}, as in a {@link Size}
 * @param protocol text for the protocol, in Markdown, for each size
 * @param sizes with a rule for the size, the chance of each decision */
public record Power(
        Design design,
        Account account,
        List<Row> rows,
        List<ExpectedCell> cells,
        @Nullable Double sameTreatment,
        List<PlannedLook> looks,
        List<ExpectedSize> expected,
        List<BandCoverage> bands,
        List<SelectionChance> selection,
        @Nullable PlannedInformation planned,
        List<Bound> bounds,
        List<String> protocol,
        List<AssumedCurve> curves,
        List<SizeChance> sizes)
        implements Result {
    /**
     * One claim at one size, with the expected events and duration of a survival trial.
     *
     * @param method how the chance was found; never {@code AUTO}
     * @param stdError the Monte Carlo standard error of a simulated chance
     * @param nPositive the quota of marker-positive patients, if there is one
     */
    public record Row(
            int n,
            @Nullable Double events,
            @Nullable Double duration,
            String claim,
            double probability,
            SizeOptions.Method method,
            @Nullable Double stdError,
            @Nullable Integer nPositive) {}

    public Power {
        rows = List.copyOf(rows);
        sizes = List.copyOf(sizes);
        cells = List.copyOf(cells);
        looks = List.copyOf(looks);
        expected = List.copyOf(expected);
        bands = List.copyOf(bands);
        selection = List.copyOf(selection);
        bounds = List.copyOf(bounds);
        curves = List.copyOf(curves);
        protocol = List.copyOf(protocol);
    }

    /** The chance of a claim at the first size. */
    public double probability(String claim) {
        return Rows.first(rows, "claim", Row::claim, claim).probability();
    }
}

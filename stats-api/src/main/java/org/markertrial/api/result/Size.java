package org.markertrial.api.result;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.design.Design;

/**
 * The size that a trial needs.
 *
 * @param design the design, with every default resolved
 * @param cells where the patients of the first size are expected to go
 * @param sameTreatment in a strategy design, the chance that both arms would give a patient the same treatment
 * @param protocol text for the protocol, in Markdown, for each row
 * @param looks with {@code expected}, what interim looks mean for each row; empty without them
 * @param bands for a graph or adaptive enrichment, the chance that a claim covers each band, at each size
 * @param selection for adaptive enrichment, the chance of each choice, at each size
 * @param planned what the real trial's analyses need; null without interim looks, or with several sizes
 * @param bounds each hypothesis's boundaries at every level that it can hold; empty for a two-sided design without looks, and for adaptive enrichment
 * @param curves the survival that the scenario assumes, over the first size's trial
 * @param sizes with a rule for the size, the chance of each decision. The other figures are of a trial that keeps its
 *     size, but for {@code expected}.
 */
public record Size(
        Design design,
        Account account,
        List<Row> rows,
        List<ExpectedCell> cells,
        @Nullable Double sameTreatment,
        List<String> protocol,
        List<PlannedLook> looks,
        List<ExpectedSize> expected,
        List<BandCoverage> bands,
        List<SelectionChance> selection,
        @Nullable PlannedInformation planned,
        List<Bound> bounds,
        List<AssumedCurve> curves,
        List<SizeChance> sizes)
        implements Result {
    /**
     * One size. Whole numbers are rounded up.
     *
     * @param power the chance of the claim at {@code n}
     * @param screened patients who must be screened to randomise {@code n}
     * @param nLow with {@code nHigh}, the 95% Monte Carlo interval of a size found by simulation
     * @param method how the size was found; never {@code AUTO}
     * @param ownTestPower where the overall test can also give the claim, the power of the positives' own test, which is
     *     the one that is sized
     * @param accrualRate with {@code accrualTime} and {@code followUp}, the calendar of a survival trial, whichever of them was solved for; the rate is the average, of patients screened
     * @param claim the one that is sized for; several that must all be made are joined by a plus sign
     */
    @RecordBuilder
    public record Row(
            String claim,
            double targetPower,
            int n,
            double nExact,
            @Nullable Integer nPositive,
            @Nullable Integer events,
            @Nullable Double eventsExact,
            @Nullable Integer eventsPositive,
            long screened,
            @Nullable Double duration,
            double power,
            @Nullable Integer nLow,
            @Nullable Integer nHigh,
            SizeOptions.Method method,
            @Nullable Double ownTestPower,
            @Nullable Double accrualRate,
            @Nullable Double accrualTime,
            @Nullable Double followUp)
            implements SizeRowBuilder.With {}

    public Size {
        rows = List.copyOf(rows);
        sizes = List.copyOf(sizes);
        cells = List.copyOf(cells);
        protocol = List.copyOf(protocol);
        looks = List.copyOf(looks);
        expected = List.copyOf(expected);
        bands = List.copyOf(bands);
        selection = List.copyOf(selection);
        bounds = List.copyOf(bounds);
        curves = List.copyOf(curves);
    }

    /** The patients needed for the first target. */
    public int n() {
        return rows.get(0).n();
    }
}

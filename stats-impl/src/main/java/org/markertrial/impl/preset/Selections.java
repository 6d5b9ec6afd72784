package org.markertrial.impl.preset;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.MonteCarlo;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Narrative;

/**
 * What its choice of a population means for a planned trial.
 *
 * @param whole the trial, if it never enriched
 * @param trials those that the chances come from; 0 if they were not simulated
 */
public record Selections(AsymptoticModel whole, Stages stages, ClaimProbabilities chances, long trials) {
    /** Empty for a design that makes no such choice. */
    public static Optional<Selections> of(
            Pipeline pipeline, AsymptoticModel whole, ClaimProbabilities chances, long trials) {
        return Optional.ofNullable(pipeline.staging())
                .map(staging -> new Selections(whole, Stages.of(pipeline, whole), chances, trials));
    }

    /** The claim that covers a marker group: either does the positives, and only the overall one the negatives. */
    public static Claim covering(Claim group) {
        return group == Claim.POSITIVE ? Claim.ANY : Claim.OVERALL;
    }

    public SelectionChance row(Selection selection) {
        return new SelectionChance(
                (int) whole.n(),
                selection,
                chances.of(selection),
                trials == 0 ? null : MonteCarlo.stdError(chances.of(selection), trials),
                stages.total(selection, stage -> stage.enrolled(Cells.ALL)),
                stages.total(
                        selection,
                        stage -> stage.enrolled(Cells.ALL) / stage.population().enrolled()),
                whole.events(Cells.ALL) == null ? null : stages.total(selection, stage -> stage.count(Cells.ALL)),
                stages.duration(selection));
    }

    public List<SelectionChance> rows() {
        return Stream.of(Selection.values()).map(this::row).toList();
    }

    private Stream<SelectionChance> possible() {
        return rows().stream().filter(row -> row.probability() > 0);
    }

    /** The most that a figure is after any choice that can be made; null if some choice has none. */
    public @Nullable Double most(Function<SelectionChance, @Nullable Double> figure) {
        return possible().map(figure).anyMatch(Objects::isNull)
                ? null
                : possible()
                        .mapToDouble(row -> Objects.requireNonNull(figure.apply(row)))
                        .max()
                        .orElseThrow();
    }

    public long mostScreened() {
        return Solve.ceiling(Math.max(whole.n(), Objects.requireNonNull(most(SelectionChance::screened))));
    }

    private @Nullable Double mean(Function<SelectionChance, @Nullable Double> figure) {
        return most(figure) == null
                ? null
                : possible()
                        .mapToDouble(row -> row.probability() * Objects.requireNonNull(figure.apply(row)))
                        .sum();
    }

    /** The average over the trials of a sum over their stages. */
    public double average(ToDoubleFunction<AsymptoticModel> figure) {
        return Stream.of(Selection.values())
                .mapToDouble(selection -> chances.of(selection) * stages.total(selection, figure))
                .sum();
    }

    /** {@code size} counts the sizes from 1. */
    public ExpectedSize expected(int size) {
        return new ExpectedSize(
                ExpectedSize.Under.ALTERNATIVE,
                Objects.requireNonNull(mean(SelectionChance::patients)),
                mean(SelectionChance::events),
                mean(SelectionChance::duration),
                chances.of(Selection.NONE),
                size);
    }

    /** Where the patients go, on average. */
    public List<ExpectedCell> cells() {
        double all = average(stage -> stage.patients(Cells.ALL));
        return Cells.split(Cells.KNOWN).stream()
                .map(set -> {
                    double patients = average(stage -> stage.patients(set));
                    double total =
                            average(stage -> stage.patients(set) == 0 ? 0 : stage.patients(set) * stage.mean(set));
                    return new ExpectedCell(
                            set.arm(), set.marker(), set.treatment(), patients / all, patients, total / patients);
                })
                .toList();
    }

    /** The chance that a claim covers each marker group. */
    public List<BandCoverage> bands() {
        GroupCoverage coverage = new GroupCoverage(
                whole, Words.label(whole.population().scenario().endpoint()), trials, null);
        return Stream.of(Claim.POSITIVE, Claim.NEGATIVE)
                .map(group -> coverage.of(Words.label(group), group == Claim.POSITIVE, chances.of(covering(group))))
                .toList();
    }

    /** Warns if the overall claim is made too often for negatives who gain nothing. */
    public void warn(double alpha, Narrative narrative) {
        List<BandCoverage> bands = bands();
        BandCoverage negatives = bands.get(1);
        if (bands.get(0).benefits()
                && !negatives.benefits()
                && negatives.probability() > alpha + (trials == 0 ? 0.001 : 3 * MonteCarlo.stdError(alpha, trials))) {
            narrative.warn(
                    Notice.Code.BAND_WITHOUT_BENEFIT,
                    "Claims reach patients who gain nothing. With " + Words.count((long) whole.n(), "patient")
                            + ", the overall claim covers marker-negative patients in "
                            + Words.percent(negatives.probability()) + " of trials, against an `alpha` of "
                            + Words.percent(alpha)
                            + ". The family-wise level protects the two populations, not the negatives inside one of them. An interim `threshold` for the negatives lowers this chance.");
        }
    }
}

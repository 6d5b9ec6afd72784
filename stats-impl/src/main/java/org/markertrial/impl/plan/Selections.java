package org.markertrial.impl.plan;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.ExpectedCell;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Stages;

/**
 * What its choice of a population means for a planned trial.
 *
 * @param whole the trial, if it never enriched
 */
public record Selections(AsymptoticModel whole, Stages stages, OperatingCharacteristics chances) {
    /** Empty for a design that makes no such choice. */
    public static Optional<Selections> of(PlannedTrial trial, OperatingCharacteristics chances) {
        return Optional.ofNullable(trial.plan().staging())
                .map(staging -> new Selections(trial.last(), Stages.of(trial.plan(), trial.last()), chances));
    }

    private SelectionChance row(Selection selection) {
        return new SelectionChance(
                (int) whole.n(),
                selection,
                chances.of(selection),
                chances.stdError(chances.of(selection)),
                stages.total(selection, stage -> stage.enrolled(Cells.ALL)),
                stages.total(
                        selection,
                        stage -> stage.enrolled(Cells.ALL) / stage.population().enrolled()),
                whole.events(Cells.ALL) == null ? null : stages.total(selection, stage -> stage.count(Cells.ALL)),
                stages.duration(selection));
    }

    public List<SelectionChance> rows() {
        return Stream.of(Selection.values())
                .filter(each -> each != Selection.CLAIMED || claimsEarly())
                .map(this::row)
                .toList();
    }

    private boolean claimsEarly() {
        Monitoring monitoring = chances.plan().design().monitoring();
        return monitoring != null && monitoring.claimsAt(0);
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

    /** A size with the most screening, events and time that any selection takes. */
    Size.Row longest(Size.Row row) {
        Double events = most(SelectionChance::events);
        return row.with(size -> size.nPositive(null)
                .events(events == null ? null : (int) Solve.ceiling(events))
                .eventsExact(events)
                .eventsPositive(null)
                .screened(mostScreened())
                .duration(most(SelectionChance::duration))
                .accrualTime(null));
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
                chances.of(Selection.NONE) + chances.of(Selection.CLAIMED),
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
}

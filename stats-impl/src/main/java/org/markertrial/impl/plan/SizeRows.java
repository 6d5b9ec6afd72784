package org.markertrial.impl.plan;

import org.jspecify.annotations.Nullable;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.result.Size;
import org.markertrial.impl.numerics.Solve;

/** Adds what planning learns of a size to the row that the solver gave. */
public final class SizeRows {
    private SizeRows() {}

    /** The same size, found by simulation with this Monte Carlo interval. */
    static Size.Row simulated(Size.Row row, @Nullable Integer low, @Nullable Integer high) {
        return copy(row, low, high, SizeOptions.Method.SIMULATION, row.ownTestPower());
    }

    /** The same size, with the power of the test that was sized, if another test can give its claim too. */
    static Size.Row withOwnTest(Size.Row row, @Nullable Double power) {
        return copy(row, row.nLow(), row.nHigh(), row.method(), power);
    }

    /** The same size, with the most screening, events and time that any selection takes. */
    static Size.Row longest(Size.Row row, Selections selections) {
        Double events = selections.most(SelectionChance::events);
        return new Size.Row(
                row.claim(),
                row.targetPower(),
                row.n(),
                row.nExact(),
                null,
                events == null ? null : (int) Solve.ceiling(events),
                events,
                null,
                selections.mostScreened(),
                selections.most(SelectionChance::duration),
                row.power(),
                row.nLow(),
                row.nHigh(),
                row.method(),
                null,
                row.accrualRate(),
                null,
                row.followUp());
    }

    private static Size.Row copy(
            Size.Row row,
            @Nullable Integer low,
            @Nullable Integer high,
            SizeOptions.Method method,
            @Nullable Double ownTestPower) {
        return new Size.Row(
                row.claim(),
                row.targetPower(),
                row.n(),
                row.nExact(),
                row.nPositive(),
                row.events(),
                row.eventsExact(),
                row.eventsPositive(),
                row.screened(),
                row.duration(),
                row.power(),
                low,
                high,
                method,
                ownTestPower,
                row.accrualRate(),
                row.accrualTime(),
                row.followUp());
    }
}

package org.markertrial.impl.analyze.calendar;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.Count;

/**
 * One count in some patients: where it stands, and how it is expected to go on.
 *
 * @param stage that of an adaptive trial whose patients they are; 0 for the whole trial
 */
record Growing(
        Count count,
        int stage,
        Participants patients,
        Intake intake,
        Forecast forecast,
        @Nullable TrialClock clock) {
    double seen() {
        return patients.information(count);
    }

    /** What it is expected to have in the end. */
    double most() {
        return seen() + patients.armShare(count) * forecast.most();
    }

    /** What it is expected to have after a delay. */
    double after(double delay) {
        return seen() + patients.armShare(count) * forecast.mean(delay);
    }

    /** What it would have in the end if it did better than expected, by so many standard deviations. */
    double most(double z) {
        return most() + z * patients.armShare(count) * Math.sqrt(Math.max(0, forecast.finalVariance()));
    }

    /** What it would have if every patient who may still add to it did. */
    double possible() {
        double today = Objects.requireNonNull(clock).today();
        long open = patients.rows(count)
                .filter(row -> Participants.information(patients.data, row) == 0)
                .filter(row -> patients.survival() || patients.outcomeDay(row) > today)
                .count();
        return seen() + open + intake.remaining();
    }

    /**
     * The time until it has an amount, as {@link Forecast#delay} gives it. It is not above 0 if that has been reached, and is
     * NaN if the data cannot say.
     */
    double delay(double amount, double z) {
        double needed = (amount - seen()) / patients.armShare(count);
        if (needed <= 1e-9 * amount) {
            return clock == null ? 0 : clock.until(patients.dayOf(count, Math.min(amount, seen())));
        }
        return intake.known() ? forecast.delay(needed, z) : Double.NaN;
    }

    /** The same until its patients have all entered. */
    double untilFull(double z) {
        if (intake.remaining() != 0) {
            return intake.known() ? intake.end(z) : Double.NaN;
        }
        double[] entries = patients.entries();
        return clock == null || entries.length == 0 ? Double.NaN : clock.until(entries[entries.length - 1]);
    }
}

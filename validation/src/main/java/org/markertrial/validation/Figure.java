package org.markertrial.validation;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Simulation;

/**
 * A printed number beside its recomputed value.
 *
 * @param printed as printed; a leading {@code <} or {@code >} makes it a bound
 * @param value null if the data for it are absent
 */
record Figure(
        String table,
        int row,
        String column,
        String setting,
        String printed,
        @Nullable Value value) {
    /** Our value with its Monte Carlo standard error, and the error that the paper's own simulation had.  */
    record Value(double ours, double ourError, double theirError) {

        static Value exact(double value) {
            return new Value(value, 0, 0);
        }

        /** A share, whose error is taken no nearer to 0 or 1 than one trial. */
        static Value share(double share, long ourTrials, long theirTrials) {
            double variance = Math.max(share * (1 - share), 1.0 / (double) ourTrials);
            return new Value(
                    share, Math.sqrt(variance / (double) ourTrials), Math.sqrt(variance / (double) theirTrials));
        }

        static Value of(Simulation simulation, String claim, long theirTrials) {
            return share(simulation.row(claim).probability(), simulation.trials(), theirTrials);
        }

        static Value of(Simulation simulation, Simulation.Measure measure, long theirTrials) {
            Simulation.Average average = simulation.average(measure);
            return new Value(
                    average.mean(),
                    average.stdError(),
                    average.stdError() * Math.sqrt((double) average.trials() / (double) theirTrials));
        }

        static Value percent(Simulation simulation, String claim, long theirTrials) {
            return of(simulation, claim, theirTrials).times(100);
        }

        Value times(double factor) {
            return new Value(ours * factor, ourError * factor, theirError * factor);
        }
    }

    private BigDecimal number() {
        return new BigDecimal(printed.replaceFirst("^[<>]", ""));
    }

    boolean isBound() {
        return printed.startsWith("<") || printed.startsWith(">");
    }

    double printedValue() {
        return number().doubleValue();
    }

    /** Four combined standard errors and half a printed unit if simulated; one printed unit if computed. */
    double tolerance() {
        Value value = Objects.requireNonNull(value());
        // A probability of "1" stands among others with at least three decimals, and is not read as 1 ± 1.
        double unit = printed.equals("1")
                ? (value.ourError > 0 ? 1e-3 : 1e-4)
                : number().ulp().doubleValue();
        return isBound() ? 0 : value.ourError > 0 ? 4 * Math.hypot(value.ourError, value.theirError) + unit / 2 : unit;
    }

    boolean agrees() {
        Value value = Objects.requireNonNull(value());
        if (isBound()) {
            // A value that only approaches its bound may pass it by a rounding error.
            double beyond = printed.startsWith("<") ? value.ours - printedValue() : printedValue() - value.ours;
            return beyond <= 1e-12 * printedValue();
        }
        return Math.abs(value.ours - printedValue()) <= tolerance() * (1 + 1e-9);
    }
}

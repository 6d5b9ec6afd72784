package org.markertrial.impl.model;

import java.util.List;
import java.util.function.IntToDoubleFunction;

/** A rate that is constant between breaks, and may be zero in some periods: a hazard, or a rate of accrual. */
public final class Piecewise implements Hazard {
    private final double[] starts;
    private final double[] rates;
    private final double[] spans;
    private final double[] totals;
    private final boolean constant;
    private final double firstSpan;

    public Piecewise(List<Double> breaks, IntToDoubleFunction rate) {
        int periods = breaks.size() + 1;
        starts = new double[periods];
        rates = new double[periods];
        spans = new double[periods];
        totals = new double[periods];
        for (int period = 0; period < periods; period++) {
            rates[period] = rate.applyAsDouble(period);
            spans[period] = 1 / rates[period];
            if (period > 0) {
                starts[period] = breaks.get(period - 1);
                totals[period] = totals[period - 1] + rates[period - 1] * (starts[period] - starts[period - 1]);
            }
        }
        constant = periods == 1;
        firstSpan = spans[0];
    }

    public boolean constant() {
        return constant;
    }

    private static int period(double[] edges, double value) {
        int period = edges.length - 1;
        while (period > 0 && value < edges[period]) {
            period--;
        }
        return period;
    }

    @Override
    public double rate(double time) {
        return rates[period(starts, time)];
    }

    @Override
    public double total(double time) {
        int period = period(starts, time);
        return totals[period] + rates[period] * (time - starts[period]);
    }

    @Override
    public double stop() {
        int period = rates.length;
        while (period > 0 && rates[period - 1] == 0) {
            period--;
        }
        return period == rates.length ? Double.POSITIVE_INFINITY : starts[period];
    }

    @Override
    public double timeOf(double total) {
        if (constant) {
            return total * firstSpan;
        }
        int period = period(totals, Math.nextDown(total));
        return total == 0 ? 0 : starts[period] + (total - totals[period]) * spans[period];
    }
}

package org.markertrial.impl.endpoint.response;

import org.markertrial.api.result.Analysis;

/** A scale on which two response rates are compared. Ratios are held as their logarithms. */
enum RateScale {
    DIFFERENCE,
    LOG_RISK,
    LOG_ODDS;

    static RateScale of(Analysis.Measure measure) {
        return measure == Analysis.Measure.RISK_RATIO
                ? LOG_RISK
                : measure == Analysis.Measure.ODDS_RATIO ? LOG_ODDS : DIFFERENCE;
    }

    double of(double rate) {
        return switch (this) {
            case DIFFERENCE -> rate;
            case LOG_RISK -> Math.log(rate);
            case LOG_ODDS -> Math.log(rate / (1 - rate));
        };
    }

    double rateAt(double value) {
        return switch (this) {
            case DIFFERENCE -> value;
            case LOG_RISK -> Math.exp(value);
            case LOG_ODDS -> 1 / (1 + Math.exp(-value));
        };
    }

    /** The second derivative of {@link #of(double)}. */
    double curvature(double rate) {
        return switch (this) {
            case DIFFERENCE -> 0;
            case LOG_RISK -> -1 / (rate * rate);
            case LOG_ODDS -> (2 * rate - 1) * Math.pow(slope(rate), 2);
        };
    }

    /** The derivative of {@link #of(double)}. */
    double slope(double rate) {
        return switch (this) {
            case DIFFERENCE -> 1;
            case LOG_RISK -> 1 / rate;
            case LOG_ODDS -> 1 / (rate * (1 - rate));
        };
    }
}

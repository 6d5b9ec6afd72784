package org.markertrial.impl.response;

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

    /** The derivative of {@link #of(double)}. */
    double slope(double rate) {
        return switch (this) {
            case DIFFERENCE -> 1;
            case LOG_RISK -> 1 / rate;
            case LOG_ODDS -> 1 / (rate * (1 - rate));
        };
    }
}

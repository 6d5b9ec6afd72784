package org.markertrial.api.result;

import java.util.List;

/**
 * How the patients of one Kaplan-Meier curve were followed.
 *
 * @param times round times from 0, the same for every curve of an endpoint
 * @param atRisk the patients whose own time is no earlier than each of those
 * @param censored the distinct times at which someone was censored, thinned evenly to about 1,000 if there are more
 */
public record FollowUp(
        String marker, String treatment, List<Double> times, List<Integer> atRisk, List<Double> censored) {
    public FollowUp {
        times = List.copyOf(times);
        atRisk = List.copyOf(atRisk);
        censored = List.copyOf(censored);
    }
}

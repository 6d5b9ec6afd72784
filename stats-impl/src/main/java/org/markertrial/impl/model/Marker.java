package org.markertrial.impl.model;

import java.util.List;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.BandsScenario;
import org.markertrial.api.scenario.ContinuousScenario;
import org.markertrial.api.scenario.MarkerScenario;
import org.markertrial.api.scenario.Scenario;

/**
 * The marker, and how well it is measured.
 *
 * @param bands their names, in the order of {@link Band#index}; none for a continuous marker
 * @param shares each band's share of the patients by their true marker, or those below and above a continuous marker's cut-off
 * @param grouped whether the first band is taken as positive and the second as negative
 * @param listed the bands in the order in which they were given, and are tabulated
 */
public record Marker(List<String> bands, List<Double> shares, Assay assay, boolean grouped, List<String> listed) {
    public static final List<String> GROUPS = List.of("positive", "negative");

    static Marker of(Scenario scenario) {
        if (scenario instanceof BandsScenario given) {
            return new Marker(given.bands(), given.share(), Assay.PERFECT, false, given.bands());
        }
        if (scenario instanceof MarkerScenario given) {
            return new Marker(GROUPS, withRest(given.prevalence()), given.assay(), true, GROUPS);
        }
        return new Marker(
                List.of(), withRest(((ContinuousScenario) scenario).cutoff()), Assay.PERFECT, false, List.of());
    }

    private static List<Double> withRest(double share) {
        return List.of(share, 1 - share);
    }

    public boolean continuous() {
        return bands.isEmpty();
    }

    /** The share who are truly positive. */
    public double prevalence() {
        return shares.get(0);
    }

    public BandNames names() {
        return grouped ? BandNames.MARKER : new BandNames(bands);
    }

    public Marker withAssay(Assay other) {
        return new Marker(bands, shares, other, grouped, listed);
    }

    /** The same bands, known only by their names. */
    public Marker inBands() {
        return new Marker(bands, shares, assay, false, listed);
    }

    Marker inGroups(int positive) {
        List<String> ordered = List.of(bands.get(positive), bands.get(1 - positive));
        return new Marker(ordered, withRest(shares.get(positive)), assay, true, listed);
    }

    /** The share of screened patients who are truly in one band, and whom the assay puts in another or the same. */
    double share(int truth, Band seen) {
        if (seen == Band.UNKNOWN) {
            return shares.get(truth) * assay.unavailable();
        }
        // Only a marker with two bands can have an assay that errs.
        double right = truth == 0 ? assay.sensitivity() : assay.specificity();
        return shares.get(truth) * (1 - assay.unavailable()) * (truth == seen.index() ? right : 1 - right);
    }
}

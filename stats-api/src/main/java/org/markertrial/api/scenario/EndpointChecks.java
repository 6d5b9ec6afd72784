package org.markertrial.api.scenario;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.AnalysisOptions.Benefit;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/** Checks an endpoint against the bands, and the other endpoints, of its scenario. */
record EndpointChecks(BandEndpoint endpoint, List<String> bands) {

    /** Checks every endpoint in each arm that any names. */
    static void check(List<String> bands, List<BandEndpoint> all) {
        List<String> arms = BandEndpoint.armsOf(all);
        for (String arm : arms.isEmpty() ? List.of("treated") : arms) {
            List<BandEndpoint> own = all.stream().map(each -> each.ofArm(arm)).toList();
            own.forEach(endpoint -> check(endpoint, bands, own));
        }
    }

    /** All of an endpoint but its treated values. */
    static List<Object> untreated(BandEndpoint endpoint) {
        List<?> own;
        if (endpoint instanceof BandEndpoint.Normal normal) {
            own = List.of(normal.control(), normal.sd());
        } else if (endpoint instanceof BandEndpoint.Binary binary) {
            own = binary.control();
        } else if (endpoint instanceof BandEndpoint.Survival survival) {
            own = Arrays.asList(survival.controlMedian(), survival.controlHazard(), survival.hazardBreaks());
        } else if (endpoint instanceof BandEndpoint.IllnessDeath death) {
            own = List.of(death.pfs(), death.control());
        } else {
            throw new InvalidInputException("by_arm", "`by_arm()` cannot stand within another.");
        }
        return List.of(endpoint.getClass(), endpoint.name(), endpoint.benefit(), endpoint.delay(), own);
    }

    private static void check(BandEndpoint endpoint, List<String> bands, List<BandEndpoint> all) {
        EndpointChecks checks = new EndpointChecks(endpoint, bands);
        if (endpoint instanceof BandEndpoint.Normal normal) {
            checks.fits("effect", normal.effect());
            checks.fits("control", normal.control());
        } else if (endpoint instanceof BandEndpoint.Binary binary) {
            checks.fits("control", binary.control());
            checks.fits("treated", binary.treated());
        } else if (endpoint instanceof BandEndpoint.Survival survival) {
            checks.fits("hazard_ratio", survival.hazardRatio());
            checks.fits("control_median", survival.controlMedian());
            checks.fits("control_hazard", survival.controlHazard());
        } else if (endpoint instanceof BandEndpoint.IllnessDeath death) {
            BandEndpoint.Survival pfs = progression(death, all);
            checks.arm(death.control(), pfs, false);
            checks.arm(death.treated(), pfs, true);
        }
    }

    private void fits(String argument, @Nullable List<?> values) {
        if (values != null) {
            Require.byBand(argument, endpoint.name(), values, bands.size());
        }
    }

    private static BandEndpoint.Survival progression(BandEndpoint.IllnessDeath death, List<BandEndpoint> all) {
        long following = all.stream()
                .filter(other -> other instanceof BandEndpoint.IllnessDeath same
                        && same.pfs().equals(death.pfs()))
                .count();
        Require.that(
                following == 1,
                "pfs",
                "Two illness-death endpoints follow \"" + death.pfs() + "\", but a patient has one time of death.");
        for (BandEndpoint other : all) {
            if (other.name().equals(death.pfs())
                    && other instanceof BandEndpoint.Survival pfs
                    && pfs.hazardBreaks().isEmpty()
                    && pfs.benefit() == Benefit.HIGHER) {
                return pfs;
            }
        }
        throw new InvalidInputException(
                "pfs",
                "`pfs` of \"" + death.name() + "\" is \"" + death.pfs()
                        + "\", but must name a survival endpoint of the scenario that has no `hazard_breaks`, and in which a longer time is benefit.");
    }

    /** The median must lie between those that an instant death, and no death, after progression would give. */
    private void arm(BandEndpoint.IllnessDeath.Arm arm, BandEndpoint.Survival pfs, boolean treated) {
        String side = treated ? "treated" : "control";
        fits(side + "_median", arm.median());
        fits("death_share", arm.deathShare());
        fits(side + "_hazard_after", arm.hazardAfter());
        check(pfs, bands, List.of());
        List<Double> medians = arm.median();
        List<Double> shares = arm.deathShare();
        for (int band = 0; medians != null && band < bands.size(); band++) {
            double median = BandEndpoint.in(medians, band);
            double hazard = pfs.hazard(band, treated, 0);
            double least = SurvivalScenario.LOG_TWO / hazard;
            String given = "The " + side + " median of \"" + endpoint.name() + "\" in the band \"" + bands.get(band)
                    + "\" is " + Words.number(median);
            Require.that(
                    median > least * (1 + 1e-6),
                    side + "_median",
                    given + ", but must be above that of \"" + pfs.name() + "\", " + Words.number(least)
                            + ": no patient dies before progression-free survival ends.");
            Require.that(
                    shares == null || -BandEndpoint.in(shares, band) * StrictMath.expm1(-hazard * median) < 0.5 - 1e-9,
                    "death_share",
                    given
                            + ", but with this `death_share` over half of the patients die without progression by then. Lower one of them.");
        }
    }
}

package org.markertrial.impl.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.Assay;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.numerics.Solve;

/**
 * The randomised patients, as a mixture of kinds that each have one outcome distribution.
 *
 * @param enrolled the share of screened patients who are randomised
 * @param testPositive the share of assay results that are positive
 * @param window the shares of the screening that the positives, and the rest, are expected to take; below 1 with quotas
 */
public record Population(
        TrialModel scenario, List<Kind> kinds, double enrolled, double testPositive, Factors factors, ByMarker window) {
    /** The window of patients who are enrolled as they come. */
    private static final ByMarker THROUGHOUT = ByMarker.both(1);

    /**
     * Patients in one cell with one true marker value.
     *
     * @param band the assay's result, which the cell hides where the marker is not measured
     * @param marker the true marker: a band's index, or a percentile
     * @param arm 0 for control, and otherwise the experimental arm, counted from 1
     */
    public record Kind(int cell, Band band, double marker, double share, int arm) {

        public boolean treated() {
            return Cells.TREATED.holds(cell);
        }
    }

    public static Population of(Allocation allocation, TrialModel scenario) {
        return scenario.marker().continuous() ? continuous(allocation, scenario) : banded(allocation, scenario);
    }

    /** The marker's percentiles on each side of the cut-off, as the nodes of a quadrature rule. */
    private static Population continuous(Allocation allocation, TrialModel scenario) {
        double cutoff = scenario.marker().shares().get(0);
        Quadrature markers = new Quadrature(cutoff == 0 ? new double[] {0, 1} : new double[] {0, cutoff, 1});
        List<Kind> kinds = new ArrayList<>();
        for (int i = 0; i < markers.size(); i++) {
            for (boolean treated : new boolean[] {true, false}) {
                double share = markers.weight(i) * allocation.chance(Band.POSITIVE, false, treated);
                kinds.add(new Kind(
                        Cells.cell(false, Band.UNKNOWN, treated),
                        Band.UNKNOWN,
                        markers.node(i),
                        share,
                        treated ? 1 : 0));
            }
        }
        return new Population(
                scenario, kinds, 1, 1 - cutoff, new Factors(scenario, allocation.randomization()), THROUGHOUT);
    }

    private static Population banded(Allocation allocation, TrialModel scenario) {
        Marker marker = scenario.marker();
        List<Band> bands = marker.names().all();
        ToDoubleFunction<Band> seen = band -> IntStream.range(0, marker.bands().size())
                .mapToDouble(truth -> marker.share(truth, band))
                .reduce(0, Double::sum);
        double enrolled =
                bands.stream().filter(allocation::enrols).mapToDouble(seen).reduce(0, Double::sum);
        List<Kind> kinds = new ArrayList<>();
        for (int cell : Cells.of(bands).numbers()) {
            Band band = Cells.band(cell);
            boolean guided = Cells.GUIDED.holds(cell);
            boolean treated = Cells.TREATED.holds(cell);
            for (int truth = 0; truth < marker.bands().size(); truth++) {
                double share = marker.share(truth, band) * allocation.chance(band, guided, treated) / enrolled;
                List<Double> arms = treated ? allocation.arms() : List.of(1.0);
                for (int arm = 0; share > 0 && allocation.enrols(band) && arm < arms.size(); arm++) {
                    kinds.add(new Kind(
                            allocation.cell(band, guided, treated),
                            band,
                            truth,
                            share * arms.get(arm),
                            treated ? arm + 1 : 0));
                }
            }
        }
        boolean everyone = bands.stream().allMatch(band -> allocation.enrols(band) || seen.applyAsDouble(band) == 0);
        double testPositive =
                seen.applyAsDouble(Band.POSITIVE) / (1 - marker.assay().unavailable());
        Factors factors = new Factors(scenario, allocation.randomization());
        return new Population(scenario, kinds, everyone ? 1 : enrolled, testPositive, factors, THROUGHOUT);
    }

    /** Everyone with a marker result, randomised evenly. */
    public static Population evenly(TrialModel scenario) {
        return of(Allocation.randomized(0.5, Allocation.Screening.MARKER_KNOWN, Randomization.SIMPLE), scenario);
    }

    /** The same, in the bands of their true marker. */
    public static Population byTrueStatus(TrialModel scenario) {
        return evenly(scenario.withMarker(scenario.marker().withAssay(Assay.PERFECT)));
    }

    /** The same patients when this many of {@code n} must be positive. Screening goes on until the slower quota is filled. */
    public Population withQuota(int positives, int n) {
        Require.that(
                !scenario.marker().continuous(),
                "n_positive",
                "A continuous marker has no positive group, so `n_positive` cannot be used.");
        Require.that(
                kinds.stream().allMatch(kind -> kind.band == Cells.band(kind.cell)),
                "n_positive",
                "`n_positive` needs every patient's marker at entry, so `marker_measured` must be \"all\".");
        if (cells().within(Cells.POSITIVE)) {
            Require.value(
                    positives == n, "n_positive", positives, n + ", as an enrichment design enrols only positives");
            return this;
        }
        Require.value(
                positives < n, "n_positive", positives, "below `n` (" + n + "), as this design enrols negatives too");
        double share = positives / (double) n;
        ByMarker scale =
                new ByMarker(share / share(Cells.POSITIVE), (1 - share) / share(Cells.ALL.without(Cells.POSITIVE)));
        double slower = meanOfSlower(positives, n - positives, share(Cells.POSITIVE)) / n;
        List<Kind> scaled = withShares(kind -> kind.share * scale.in(kind.band == Band.POSITIVE));
        double testsPositive = share / (share + share(Cells.NEGATIVE) * scale.negative());
        ByMarker windows = new ByMarker(scale.positive() / slower, scale.negative() / slower);
        return new Population(scenario, scaled, enrolled / slower, testsPositive, factors, windows);
    }

    private List<Kind> withShares(ToDoubleFunction<Kind> share) {
        return kinds.stream()
                .map(kind -> new Kind(kind.cell, kind.band, kind.marker, share.applyAsDouble(kind), kind.arm))
                .toList();
    }

    /**
     * The patients who are expected to be seen until both quotas are full. Each group's wait is a gamma variable, and which
     * is the longer is decided by a beta variable.
     */
    private static double meanOfSlower(double positives, double others, double prevalence) {
        return positives / prevalence * Beta.regularizedBeta(1 - prevalence, others, positives + 1)
                + others / (1 - prevalence) * Beta.regularizedBeta(prevalence, positives, others + 1);
    }

    /** Whether quotas decide when accrual ends, so that this differs from trial to trial. */
    public boolean hasQuotas() {
        return !window.equals(THROUGHOUT);
    }

    /** The share of a kind of patient who have been enrolled by a share of the screening. */
    public double entered(Kind kind, double screened) {
        return Math.min(1, screened / window.in(kind.band == Band.POSITIVE));
    }

    /** The same quotas, if both groups entered evenly for as long as the slower takes. */
    public Population inShares(int positives, int n) {
        Population quotas = withQuota(positives, n);
        return new Population(scenario, quotas.kinds, quotas.enrolled, quotas.testPositive, factors, THROUGHOUT);
    }

    /** The same patients in a scenario that differs only in its outcomes. */
    public Population under(TrialModel truth) {
        return new Population(truth, kinds, enrolled, testPositive, factors, window);
    }

    /** The first share of the patients to be enrolled. A group whose quota fills early is ahead of the rest. */
    public Population first(double share) {
        if (!hasQuotas()) {
            return this;
        }
        double screened = screenedFor(share);
        List<Kind> early = withShares(kind -> kind.share * entered(kind, screened) / share);
        return new Population(scenario, early, enrolled, testPositive, factors, THROUGHOUT);
    }

    /** The share of the screening by which a share of the patients are enrolled. */
    public double screenedFor(double share) {
        return hasQuotas() ? Solve.root(at -> total(Cells.ALL, kind -> entered(kind, at)) - share, 0, 1) : share;
    }

    /** The patients of control and one experimental arm, who keep their shares of the whole trial; with arm 0, all of them. */
    public Population compared(int arm) {
        if (arm == 0 || scenario.experimentalArms() == 1) {
            return this;
        }
        List<Kind> own =
                kinds.stream().filter(kind -> kind.arm == 0 || kind.arm == arm).toList();
        return new Population(scenario.in(arm), own, enrolled, testPositive, factors, window);
    }

    /** The cells that have patients. */
    public Cells cells() {
        return kinds.stream().map(kind -> Cells.only(kind.cell)).reduce(Cells.NONE, Cells::or);
    }

    public double share(Cells cells) {
        return total(cells, kind -> 1);
    }

    /** The sum of a value over the kinds in some cells, each weighted by its share of all patients. */
    public double total(Cells cells, ToDoubleFunction<Kind> value) {
        double sum = 0;
        for (Kind kind : kinds) {
            sum += cells.holds(kind.cell) ? kind.share * value.applyAsDouble(kind) : 0;
        }
        return sum;
    }

    public double[] shares() {
        return kinds.stream().mapToDouble(Kind::share).toArray();
    }
}

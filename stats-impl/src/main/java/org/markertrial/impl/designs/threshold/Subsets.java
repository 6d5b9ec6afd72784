package org.markertrial.impl.designs.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.CutoffSearch;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.endpoint.SubsetModel;

/** The subsets that a threshold design tries: one cut-off for each marker, numbered through the grid of them all. */
final class Subsets {
    /** The number that stands for all the patients. */
    static final int EVERYONE = -1;

    final SubsetModel model;
    final List<MarkerGrid> grids = new ArrayList<>();

    final ThresholdDesign design;

    private final CutoffSearch search;
    private final int count;

    /** Each marker is given by its value in each {@link SubsetModel#row}. */
    Subsets(SubsetModel model, List<IntToDoubleFunction> markers, ThresholdDesign design) {
        this.model = model;
        this.design = design;
        search = design.search();

        int directions = search.direction().size();
        Require.that(
                directions == 1 || directions == markers.size(),
                "direction",
                "`direction` has " + directions + " values for " + Words.count(markers.size(), "marker") + ".");
        int most = (int) (StrictMath.pow(search.maxCutoffs(), 1.0 / markers.size()) + 1e-9);
        long product = 1;
        for (int m = 0; m < markers.size(); m++) {
            IntToDoubleFunction marker = markers.get(m);
            double[] values = new double[model.size()];
            Arrays.setAll(values, i -> marker.applyAsDouble(model.row(i)));
            grids.add(new MarkerGrid(
                    values, search, search.direction().get(Math.min(m, directions - 1)), most, markers.size() > 1));
            product *= grids.get(m).size();
        }
        Require.that(
                product <= 2L * Limits.CUTOFFS,
                "cutoffs",
                "`cutoffs` makes " + product + " subsets of these markers, but at most " + 2 * Limits.CUTOFFS
                        + " can be tried.");
        count = (int) product;
    }

    /** Those of a real trial, with its model in these strata. */
    static Subsets of(Cohort cohort, Analysis.Measure measure, @Nullable Variable strata, ThresholdDesign design) {
        List<IntToDoubleFunction> markers = cohort.data().markers().stream()
                .<IntToDoubleFunction>map(marker -> marker::get)
                .toList();
        return new Subsets(cohort.subsets(design.ties(), measure, strata), markers, design);
    }

    int count() {
        return count;
    }

    /** The index of a subset's cut-off in one marker's grid. */
    int index(int subset, int marker) {
        int rest = subset;
        for (int m = 0; m < marker; m++) {
            rest /= grids.get(m).size();
        }
        return rest % grids.get(marker).size();
    }

    double cutoff(int subset, int marker) {
        return grids.get(marker).value(index(subset, marker));
    }

    /** Such as "ap > 33 and sg > 10". */
    String rule(int subset, List<Variable> markers) {
        return IntStream.range(0, grids.size())
                .filter(m -> Double.isFinite(cutoff(subset, m)))
                .mapToObj(m ->
                        markers.get(m).name() + " " + grids.get(m).side() + " " + Words.number(cutoff(subset, m), 6))
                .collect(Collectors.joining(" " + Words.label(search.join()) + " "));
    }

    /** Sets 1 for each position in the subset and 0 for the rest, and returns how many are in it. */
    int mark(int subset, byte[] inside) {
        int size = model.size();
        if (subset == EVERYONE) {
            Arrays.fill(inside, 0, size, (byte) 1);
            return size;
        }
        boolean all = search.join() == CutoffSearch.Join.AND;
        int patients = 0;
        for (int m = 0; m < grids.size(); m++) {
            int[] rank = grids.get(m).rank;
            int cut = index(subset, m);
            patients = 0;
            for (int i = 0; i < size; i++) {
                int beyond = (cut - rank[i]) >>> 31;
                inside[i] = (byte) (m == 0 ? beyond : all ? inside[i] & beyond : inside[i] | beyond);
                patients += inside[i];
            }
        }
        return patients;
    }

    /** Whether so many patients are enough for one side of a cut-off. */
    boolean enough(int patients) {
        return patients >= search.minShare() * model.size() * (1 - 1e-12);
    }

    /** The subsets that are large enough and whose outcomes say something; from the median up only, if {@code upper}. */
    int[] candidates(boolean upper) {
        byte[] inside = new byte[model.size()];
        return IntStream.range(0, count)
                .filter(subset -> {
                    int patients = mark(subset, inside);
                    return enough(patients)
                            && patients <= (upper ? model.size() / 2 : model.size() - 1)
                            && model.informative(inside);
                })
                .toArray();
    }

    byte[] marked(int subset) {
        byte[] inside = new byte[model.size()];
        mark(subset, inside);
        return inside;
    }

    /** The signed root of the likelihood-ratio statistic in the marked patients, with the treatments as they were given. */
    double signedRoot(byte[] inside) {
        return model.withoutTreatment(inside).signedRoot(model::treated);
    }
}

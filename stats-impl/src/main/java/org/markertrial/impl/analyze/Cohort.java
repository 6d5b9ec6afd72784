package org.markertrial.impl.analyze;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.data.Exclusion;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Ties;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.ResponseData;
import org.markertrial.impl.endpoint.response.ResponseSample;
import org.markertrial.impl.endpoint.response.ResponseSubsets;
import org.markertrial.impl.endpoint.survival.AdjustedSurvivalData;
import org.markertrial.impl.endpoint.survival.SurvivalData;
import org.markertrial.impl.endpoint.survival.SurvivalSample;
import org.markertrial.impl.endpoint.survival.SurvivalSubsets;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.AnalysisFinding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** The patients of a real trial who enter its analysis, each in a cell, and those who do not. */
public final class Cohort {
    private static final String MISSING_MARKER = "missing marker";

    private final TrialData data;
    private final int[] rows;
    private final IntUnaryOperator cellOfRow;
    private final List<Exclusion> excluded;
    private final long patients;
    private final long inOtherArms;

    /** Leaves out the rows for which {@code lacksMarker} holds. */
    public Cohort(TrialData data, IntPredicate lacksMarker, IntUnaryOperator cellOfRow) {
        this.data = data;
        this.cellOfRow = cellOfRow;
        int[] kept = new int[data.size()];
        int count = 0;
        long known = 0;
        long unknown = 0;
        for (int row = 0; row < kept.length; row++) {
            if (lacksMarker.test(row)) {
                unknown += data.weight(row);
            } else if (data.weight(row) > 0) {
                kept[count++] = row;
                known += data.weight(row);
            }
        }
        rows = Arrays.copyOf(kept, count);
        patients = known;
        inOtherArms = 0;
        excluded = new ArrayList<>(data.source().excluded());
        if (unknown > 0) {
            excluded.add(new Exclusion(MISSING_MARKER, unknown));
        }
        Require.that(rows.length > 0, "data", "The data hold no patient who can be analysed.");
    }

    /** Of two marker groups, with or without the patients who lack a marker. */
    public static Cohort ofGroups(TrialData data, boolean withUnknown) {
        Variable marker = binaryMarker(data);
        return new Cohort(
                data,
                row -> !withUnknown && Double.isNaN(marker.get(row)),
                row -> Cells.cell(
                        false, Band.of(marker.get(row)), data.treatment().get(row) == 1));
    }

    /** The same patients, but for some who are left out for a reason. */
    public Cohort without(IntPredicate leftOut, String reason) {
        return new Cohort(this, leftOut, reason);
    }

    /** Those of control and one experimental arm. The others are not left out of the trial, only of this comparison. */
    public Cohort compared(int arm) {
        Variable arms = data.arm();
        return arms == null ? this : new Cohort(this, row -> arms.get(row) != 0 && arms.get(row) != arm, null);
    }

    private Cohort(Cohort whole, IntPredicate leftOut, @Nullable String reason) {
        data = whole.data;
        cellOfRow = whole.cellOfRow;
        rows = Arrays.stream(whole.rows).filter(leftOut.negate()).toArray();
        patients = Arrays.stream(rows).mapToLong(data::weight).sum();
        excluded = new ArrayList<>(whole.excluded);
        inOtherArms = reason == null ? whole.patients - patients : whole.inOtherArms;
        if (reason != null && patients < whole.patients) {
            excluded.add(new Exclusion(reason, whole.patients - patients));
        }
    }

    /** The patients who are left out for lack of a marker. */
    long withoutMarker() {
        return excluded.stream()
                .filter(left -> left.reason().equals(MISSING_MARKER))
                .mapToLong(Exclusion::patients)
                .sum();
    }

    /** The data's one marker, which must be 1, 0 or missing. */
    public static Variable binaryMarker(TrialData data) {
        Require.that(data.markers().size() == 1, "marker", "Only a threshold design takes several markers.");
        Variable marker = data.markers().get(0);
        for (int row = 0; row < data.size(); row++) {
            double value = marker.get(row);
            if (value != 0 && value != 1 && !Double.isNaN(value)) {
                throw new InvalidInputException(
                        "marker",
                        "`" + marker.name() + "` is " + Words.exact(value) + " in row "
                                + data.source().row(row) + ", but this design needs a marker that is 0 or 1.");
            }
        }
        return marker;
    }

    public TrialData data() {
        return data;
    }

    public List<Exclusion> excluded() {
        return excluded;
    }

    /** Says that rates are standardised, which uses every patient; or else how many patients these comparisons cannot use, as their stratum has one arm. */
    public void sayCompared(List<Arms> comparisons, Narrative narrative) {
        if (data.endpoint() == Endpoint.BINARY && !data.covariates().isEmpty()) {
            narrative.say(Remark.RATES_STANDARDISED);
            return;
        }
        Variable strata = data.strata();
        if (strata == null) {
            return;
        }
        long alone = 0;
        for (Arms arms : comparisons) {
            Map<Double, long[]> byStratum = new HashMap<>();
            for (int row : rows) {
                long[] inArm = byStratum.computeIfAbsent(strata.get(row), key -> new long[2]);
                inArm[0] += arms.first().flag(cellOfRow.applyAsInt(row)) * data.weight(row);
                inArm[1] += arms.second().flag(cellOfRow.applyAsInt(row)) * data.weight(row);
            }
            alone += byStratum.values().stream()
                    .filter(inArm -> inArm[0] == 0 || inArm[1] == 0)
                    .mapToLong(inArm -> inArm[0] + inArm[1])
                    .sum();
        }
        if (alone > 0) {
            narrative.say(new AnalysisFinding.OneArmStrata(alone));
        }
    }

    /** The total time for which the patients in some cells were followed, in a survival trial. */
    public double exposure(Cells cells) {
        return Arrays.stream(rows)
                .filter(row -> cells.holds(cellOfRow.applyAsInt(row)))
                .mapToDouble(row -> data.weight(row) * data.outcome().get(row))
                .sum();
    }

    long inOtherArms() {
        return inOtherArms;
    }

    /** With those of any other arms. */
    long patients() {
        return patients + inOtherArms;
    }

    /** Each row once for each patient in it. */
    private int[] eachPatient() {
        Require.between("weights", patients, 1, Limits.PATIENTS);
        int[] each = new int[(int) patients];
        int filled = 0;
        for (int row : rows) {
            Arrays.fill(each, filled, filled + (int) data.weight(row), row);
            filled += (int) data.weight(row);
        }
        return each;
    }

    /** The patients in order of time, without their strata. */
    private SurvivalSample sample() {
        return SurvivalSample.of(data, eachPatient(), cellOfRow);
    }

    /** The patients one by one, for a search over subsets of them. */
    public SubsetModel subsets(Ties ties, Analysis.Measure measure, @Nullable Variable strata) {
        return data.endpoint() == Endpoint.SURVIVAL
                ? new SurvivalSubsets(sample().stratifiedBy(strata), data.covariates(), ties)
                : new ResponseSubsets(
                        ResponseSample.of(data.withStrata(strata), eachPatient(), cellOfRow, row -> 1),
                        measure,
                        strata != null);
    }

    /** The data, after describing each of these sets of cells in the report. */
    public AnalysisData observed(Ties ties, List<Cells> shown, Report report) {
        return observed(ties, shown, Cells.split(Cells.ALL), report);
    }

    /** The same, with a survival curve for each set that is {@code drawn}. */
    public AnalysisData observed(Ties ties, List<Cells> shown, List<Cells> drawn, Report report) {
        Cells known = Cells.of(report.names().known());
        if (data.endpoint() == Endpoint.SURVIVAL) {
            SurvivalSample sample = sample();
            report.describe(sample, shown, drawn, data);
            SurvivalSample stratified = sample.stratifiedBy(data.strata());
            if (data.covariates().isEmpty()) {
                return new SurvivalData(stratified, ties);
            }
            AdjustedSurvivalData adjusted = new AdjustedSurvivalData(stratified, data.covariates(), ties);
            if (sample.patients(known) > 0) {
                report.narrative().say(Remark.COX_SCORE_TESTS);
            }
            adjusted.sayAliased(report.narrative(), report.names());
            return adjusted;
        }
        ResponseData observed = ResponseData.of(data, rows, cellOfRow, report.measure());
        for (Cells cells :
                observed.patients(known) > 0 ? Band.cellsOfEach(report.names().known()) : List.of(Cells.ALL)) {
            List<String> aliased =
                    observed.hasCovariates() && observed.patients(cells) > 0 ? observed.aliased(cells) : List.of();
            if (!aliased.isEmpty()) {
                report.narrative().say(new AnalysisFinding.Aliased(aliased, report.names(), cells));
            }
        }
        if (observed instanceof BinaryData rates) {
            rates.explainIn(report.narrative(), report.names());
        }
        report.describe(observed, shown);
        return observed;
    }
}

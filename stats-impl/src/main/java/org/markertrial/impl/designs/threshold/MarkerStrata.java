package org.markertrial.impl.designs.threshold;

import java.util.stream.IntStream;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.SubsetModel;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.ThresholdFinding;

/**
 * Strata of patients whose markers are alike. Within them a marker says almost nothing of prognosis, so only the
 * treatment's effect can move a cut-off (docs/methods-threshold.md, "The cut-off").
 */
final class MarkerStrata {
    private static final int DECILES = 10;

    /** The fewest patients that a stratum should have on average. */
    private static final int PATIENTS = 10;

    /** A chi-square that the best of many cut-offs seldom reaches by chance. */
    private static final double EVIDENT = 12;

    private MarkerStrata() {}

    /** The same subsets, in the strata within which the cut-off is estimated. */
    static Subsets within(Subsets subsets, Cohort cohort, Report report) {
        if (subsets.design.cutoffModel() == ThresholdDesign.CutoffModel.JOINT) {
            return subsets;
        }
        Variable alike = of(subsets, cohort.data(), report.narrative());
        Variable split = splitAtStep(alike, Subsets.of(cohort, report.measure(), alike, subsets.design));
        return Subsets.of(cohort, report.measure(), split, subsets.design);
    }

    /** The stratum of each row of the data that these subsets were made from. */
    private static Variable of(Subsets subsets, TrialData data, Narrative narrative) {
        SubsetModel model = subsets.model;
        int markers = subsets.grids.size();
        int groups = (int) Math.max(
                2, Math.min(DECILES, StrictMath.pow(model.size() / (double) PATIENTS, 1.0 / markers) + 1e-9));
        double[] stratum = new double[data.size()];
        for (int i = 0; i < model.size(); i++) {
            int row = model.row(i);
            stratum[row] = 0;
            for (int m = 0; m < markers; m++) {
                stratum[row] = groups * stratum[row]
                        + subsets.grids.get(m).group(data.markers().get(m).get(row), groups);
            }
        }
        Variable alike = Variable.of("markers", stratum);

        Variable given = data.strata();
        if (given == null) {
            narrative.say(new ThresholdFinding.CutoffStrata(groups, markers, false, false));
            return alike;
        }
        Variable crossed = Variable.of(
                given.name(), stratum.length, row -> stratum[row] + Math.pow(groups, markers) * given.get(row));
        long filled = IntStream.range(0, model.size())
                .mapToDouble(i -> crossed.get(model.row(i)))
                .distinct()
                .count();
        boolean kept = PATIENTS * filled <= model.size();
        narrative.say(new ThresholdFinding.CutoffStrata(groups, markers, true, kept));
        return kept ? crossed : alike;
    }

    /** A large step in prognosis would still show inside a stratum, so they are split there. The joint model finds it, and it is prognostic if the controls take it too. */
    private static Variable splitAtStep(Variable strata, Subsets subsets) {
        CutoffEstimator joint = new CutoffEstimator(subsets, ThresholdDesign.CutoffModel.JOINT);
        CutoffEstimator predictive = new CutoffEstimator(subsets, ThresholdDesign.CutoffModel.PREDICTIVE);
        int step = joint.estimate(joint.original());
        if (step == CutoffEstimator.NONE || !(2 * (joint.inData(step) - predictive.inData(step)) > EVIDENT)) {
            return strata;
        }
        byte[] inside = subsets.marked(step);
        double[] split = strata.toArray();
        for (int i = 0; i < inside.length; i++) {
            int row = subsets.model.row(i);
            split[row] = 2 * strata.get(row) + inside[i];
        }
        return Variable.of(strata.name(), split);
    }
}

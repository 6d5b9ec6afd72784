package org.markertrial.impl.designs.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Execution;
import org.markertrial.api.data.Variable;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Threshold;
import org.markertrial.impl.analyze.Cohort;
import org.markertrial.impl.analyze.EffectGroup;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.DataWarning;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.ThresholdFinding;

/** Reports the estimated cut-off, its uncertainty, and the statistic at every candidate. */
record CutoffReport(Subsets subsets, Cohort cohort, Report report) {
    /**
     * @param found 1 if the conclusion is of benefit, -1 if it is of harm, and 0 if no effect is shown
     * @param inAll whether that conclusion is about all patients
     */
    Threshold threshold(int found, boolean inAll, long seed, Execution execution) {
        Subsets fitted = MarkerStrata.within(subsets, cohort, report);
        CutoffEstimator estimator = new CutoffEstimator(fitted, subsets.design.cutoffModel());
        double[] profile = estimator.profile(estimator.original());
        int best = CutoffEstimator.best(profile);
        Narrative narrative = report.narrative();
        if (best == CutoffEstimator.NONE) {
            narrative.warn(Caution.NO_CUTOFF);
            return new Threshold(List.of(), candidates(profile), List.of(), List.of(), 0);
        }
        double tail = report.tail(subsets.design.alpha() / 2);
        CutoffBootstrap bootstrap = new CutoffBootstrap(fitted, tail, seed, execution);
        List<Variable> markers = cohort.data().markers();
        List<Threshold.Cutoff> cutoffs = new ArrayList<>();
        List<Threshold.Benefit> benefit = new ArrayList<>();
        for (int m = 0; m < markers.size(); m++) {
            cutoffs.add(bootstrap.cutoff(best, m, markers.get(m).name()));
            benefit.addAll(bootstrap.benefit(m, markers.get(m).name()));
        }
        byte[] chosen = new byte[subsets.model.size()];
        double patients = subsets.mark(best, chosen);
        try {
            Double events = report.measure() == Analysis.Measure.MEAN_DIFFERENCE
                    ? null
                    : Double.valueOf(subsets.model.events(chosen));
            report.effect(
                    new EffectGroup("subset (optimistic)", patients, events, null),
                    subsets.model.effect(chosen).estimate(tail));
        } catch (NotAnalysable obstacle) {
            report.sayNoEstimate("subset", obstacle);
        }
        String rule = subsets.rule(best, markers);
        narrative.say(new ThresholdFinding.EstimatedSubset(rule, estimate(chosen) == null, report.measure()));
        if (found == 0) {
            narrative.warn(Caution.CUTOFF_WITHOUT_EFFECT);
        } else if (report.sign() * subsets.signedRoot(chosen) < 0) {
            narrative.warn(Caution.SUBSET_DID_WORSE);
        }
        if (found != 0) {
            checkBothSides(best, found > 0, inAll);
        }
        if (bootstrap.degenerate() > 0) {
            narrative.warn(new DataWarning.DegenerateResamples(bootstrap.degenerate()));
        }
        return new Threshold(cutoffs, candidates(profile), benefit, bootstrap.region(), bootstrap.degenerate());
    }

    /** Qualifies the conclusion if the patients on either side of the estimated cut-off go significantly the other way. */
    private void checkBothSides(int best, boolean helps, boolean inAll) {
        double critical = Normal.critical(subsets.design.alpha() / 2);
        byte[] inside = subsets.marked(best);
        for (boolean side : new boolean[] {true, false}) {
            if ((helps ? 1 : -1) * report.sign() * subsets.signedRoot(inside) < -critical) {
                ThresholdFinding.Contradiction finding = new ThresholdFinding.Contradiction(side, helps, inAll);
                report.narrative().qualify(finding);
                if (helps && inAll) {
                    report.narrative().warn(new DataWarning.SubsetContradicts(finding));
                }
            }
            for (int i = 0; i < inside.length; i++) {
                inside[i] ^= 1;
            }
        }
    }

    private List<Threshold.Candidate> candidates(double[] profile) {
        byte[] inside = new byte[subsets.model.size()];
        List<Threshold.Candidate> candidates = new ArrayList<>();
        for (int subset : subsets.candidates(false)) {
            int patients = subsets.mark(subset, inside);
            Double estimate = estimate(inside);
            candidates.add(new Threshold.Candidate(
                    subsets.cutoff(subset, 0),
                    subsets.grids.size() > 1 ? subsets.cutoff(subset, 1) : null,
                    subsets.grids.size() > 2 ? subsets.cutoff(subset, 2) : null,
                    patients,
                    subsets.model.events(inside),
                    Math.pow(subsets.signedRoot(inside), 2),
                    report.measure() == Analysis.Measure.HAZARD_RATIO
                            ? Objects.requireNonNullElse(estimate, 1.0)
                            : Double.NaN,
                    Double.isNaN(profile[subset]) ? null : profile[subset],
                    estimate));
        }
        return candidates;
    }

    private @Nullable Double estimate(byte[] inside) {
        try {
            return report.scaled(subsets.model.effect(inside).value());
        } catch (NotAnalysable none) {
            return null;
        }
    }
}

package org.markertrial.impl.simulation;

import java.util.List;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.ContrastHypothesis;
import org.markertrial.impl.pipeline.DecisionProcedure;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.Pipeline;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Claims;

/** Hochberg's one-sided test of the two marker groups: claim both if both pass at alpha, or one that passes at half of it. */
record Hochberg(double alpha) implements DecisionProcedure {
    Pipeline pipeline(Randomization randomization) {
        Allocation evenly = Allocation.randomized(0.5, Allocation.Screening.MARKER_KNOWN, randomization);
        return new Pipeline(
                evenly, Ties.EFRON, List.of(Claim.POSITIVE, Claim.NEGATIVE, Claim.ANY), model -> this, false);
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return List.of(
                ContrastHypothesis.inBand(Claim.POSITIVE, Band.POSITIVE),
                ContrastHypothesis.inBand(Claim.NEGATIVE, Band.NEGATIVE),
                Hypothesis.ANY);
    }

    @Override
    public void decide(int look, AnalysisData data, TrialRecord record, Draws draws) {
        double positive = Normal.above(data.effect(Band.POSITIVE).z());
        double negative = Normal.above(data.effect(Band.NEGATIVE).z());
        if (Math.max(positive, negative) < alpha) {
            record.claim(Claims.of(Claim.POSITIVE, Claim.NEGATIVE));
        } else if (Math.min(positive, negative) < alpha / 2) {
            record.claim(Claims.of(positive < negative ? Claim.POSITIVE : Claim.NEGATIVE));
        }
    }
}

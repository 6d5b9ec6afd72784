package org.markertrial.impl.subgroup;

import java.util.List;
import java.util.OptionalDouble;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Margin;

/** That the treatment does not beat the margin in positives, in negatives or in everyone, with the design's test of it. */
record NoBenefit(SubgroupDesign design, Claim claim, Margin margin) implements Hypothesis {
    @Override
    public Cells population() {
        return claim == Claim.OVERALL ? Cells.ALL : claim == Claim.POSITIVE ? Cells.POSITIVE : Cells.NEGATIVE;
    }

    /** The bands that the test is stratified by. Patients without a marker are one of their own. */
    List<Band> groups(AnalysisData observed) {
        if (claim != Claim.OVERALL) {
            return List.of(claim == Claim.POSITIVE ? Band.POSITIVE : Band.NEGATIVE);
        }
        return design.unavailable() != SubgroupDesign.Unavailable.EXCLUDE && observed.patients(Cells.UNKNOWN) > 0
                ? Band.ALL
                : Band.KNOWN;
    }

    Contrast contrast(AnalysisData observed) {
        return margin.test(comparison(observed));
    }

    private Contrast comparison(AnalysisData observed) {
        if (claim != Claim.OVERALL) {
            return observed.effect(claim == Claim.POSITIVE ? Band.POSITIVE : Band.NEGATIVE);
        }
        return design.overallTest() == SubgroupDesign.OverallTest.POOLED
                ? observed.pooled()
                : observed.common(groups(observed));
    }

    /** The statistic, positive for benefit. An exact test's is the normal deviate that has its p-value. */
    double z(AnalysisData observed) {
        int sign = margin.sign();
        return switch (design.test()) {
            case SCORE -> sign * contrast(observed).z();
            case LIKELIHOOD_RATIO -> sign * contrast(observed).signedRoot();
            case EXACT -> Normal.critical(((BinaryData) observed).exactPValue(groups(observed), sign));
        };
    }

    @Override
    public OptionalDouble statistic(AnalysisData observed, int sign) {
        return OptionalDouble.of(
                design.test() == SubgroupDesign.Test.SCORE
                        ? sign * contrast(observed).statistic()
                        : z(observed));
    }

    @Override
    public OptionalDouble estimate(AnalysisData observed) {
        return OptionalDouble.of(comparison(observed).value());
    }
}

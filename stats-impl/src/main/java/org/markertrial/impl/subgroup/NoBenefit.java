package org.markertrial.impl.subgroup;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.response.BinaryData;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.ArmComparison;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Score;

/** That the treatment does not beat the margin in positives, in negatives or in everyone, with the design's test of it. */
record NoBenefit(Levels levels, Claim claim, Margin margin) implements Hypothesis, EffectTest {
    /** The mean that stands for a test which cannot pass, as its group's outcome does not vary. */
    private static final double NEVER = -40;

    private SubgroupDesign design() {
        return levels.design();
    }

    @Override
    public Level level() {
        return levels.of(claim);
    }

    @Override
    public Level level(ToDoubleFunction<Cells> patients) {
        return levels.corrected(patients).of(claim);
    }

    @Override
    public Margin margin(ToDoubleFunction<Cells> patients) {
        return margin;
    }

    @Override
    public boolean testable(AnalysisData observed) {
        return comparison(observed).information() > 0;
    }

    private List<Band> groups(AsymptoticModel model) {
        return claim == Claim.OVERALL
                ? model.bands()
                : List.of(claim == Claim.POSITIVE ? Band.POSITIVE : Band.NEGATIVE);
    }

    /** That of the test which is stratified by marker. */
    Score stratifiedScore(AsymptoticModel model) {
        return model.score(groups(model), margin.value()).times(margin.sign());
    }

    @Override
    public Score score(AsymptoticModel model) {
        if (pooled()) {
            return model.pooled(margin.value()).times(margin.sign());
        }
        Score score = stratifiedScore(model);
        return score.nullVariance() == 0 && claim != levels.sized() ? Score.unit(NEVER) : score;
    }

    @Override
    public double information(AsymptoticModel model) {
        return groups(model).stream()
                .mapToDouble(group -> model.information(group.cells()))
                .sum();
    }

    @Override
    public Cells population() {
        return claim == Claim.OVERALL ? Cells.ALL : claim == Claim.POSITIVE ? Cells.POSITIVE : Cells.NEGATIVE;
    }

    /** The bands that the test is stratified by. Patients without a marker are one of their own. */
    List<Band> groups(AnalysisData observed) {
        if (claim != Claim.OVERALL) {
            return List.of(claim == Claim.POSITIVE ? Band.POSITIVE : Band.NEGATIVE);
        }
        return design().unavailable() != SubgroupDesign.Unavailable.EXCLUDE && observed.patients(Cells.UNKNOWN) > 0
                ? Band.ALL
                : Band.KNOWN;
    }

    @Override
    public Contrast contrast(AnalysisData observed) {
        return levels.byDefault().compare(observed, classical(observed));
    }

    ArmComparison classical(AnalysisData observed) {
        return ArmComparison.of(
                margin.test(comparison(observed)),
                pooled() ? List.of(Cells.ALL) : Band.cellsOfEach(groups(observed)),
                margin.sign(),
                margin.value());
    }

    private boolean pooled() {
        return claim == Claim.OVERALL && design().overallTest() == SubgroupDesign.OverallTest.POOLED;
    }

    @Override
    public boolean passes(AnalysisData observed, Level boundary) {
        return levels.byScore() ? EffectTest.super.passes(observed, boundary) : boundary.passedBy(z(observed));
    }

    private Contrast comparison(AnalysisData observed) {
        if (claim != Claim.OVERALL) {
            return observed.effect(claim == Claim.POSITIVE ? Band.POSITIVE : Band.NEGATIVE);
        }
        return pooled() ? observed.pooled() : observed.common(groups(observed));
    }

    /** The statistic, positive for benefit. An exact test's is the normal deviate that has its p-value. */
    @Override
    public double z(AnalysisData observed) {
        int sign = margin.sign();
        return switch (design().test()) {
            case AUTO, SCORE -> sign * contrast(observed).z();
            case LIKELIHOOD_RATIO -> sign * contrast(observed).signedRoot();
            case EXACT -> Normal.critical(((BinaryData) observed).exactPValue(groups(observed), sign));
        };
    }

    @Override
    public OptionalDouble statistic(AnalysisData observed, int sign) {
        return OptionalDouble.of(levels.byScore() ? sign * contrast(observed).statistic() : z(observed));
    }

    @Override
    public OptionalDouble estimate(AnalysisData observed) {
        return OptionalDouble.of(comparison(observed).value());
    }
}

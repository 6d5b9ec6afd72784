package org.markertrial.impl.strategy;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.markertrial.impl.trial.Score;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Size;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.ContrastHypothesis;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.pipeline.TrialRecord;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Claims;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Narrative;

/** A two-sided test of one contrast. */
abstract class ContrastTest implements StrategyTest {
    final Level level;
    private final Claim claim;
    private final int made;

    ContrastTest(Claim claim, Level level) {
        this.claim = claim;
        this.level = level;
        made = Claims.of(claim);
    }

    abstract Contrast contrast(AnalysisData observed);

    /** The mean of the statistic. */
    abstract double drift(AsymptoticModel model);

    /** The mean that a statistic of unit variance would need to have this test's power. */
    double effectiveDrift(AsymptoticModel model) {
        return Math.abs(Score.checked(drift(model)));
    }

    abstract void requireEffect(AsymptoticModel model);

    /** The conclusion when the test is significant, in one direction or the other. */
    abstract String finding(boolean positive);

    void caution(AnalysisData observed, Report report) {}

    long round(double n) {
        return Solve.ceiling(n);
    }

    @Override
    public List<Hypothesis> hypotheses(int look) {
        return List.of(new ContrastHypothesis(claim, Cells.ALL, this::contrast));
    }

    @Override
    public void decide(int look, AnalysisData observed, TrialRecord record, Draws draws) {
        record.claim(level.passedBy(contrast(observed).z()) ? made : Claims.NONE);
    }

    @Override
    public void report(AnalysisData observed, Report report, UnaryOperator<Estimate> correct) {
        Contrast contrast = contrast(observed);
        double z = report.sign() * contrast.z();
        boolean rejected = level.passedBy(z);
        Estimate estimate = contrast.estimate(report.tail(level.alpha() / 2));
        report.test(
                claim,
                claim == Claim.INTERACTION ? correct.apply(estimate) : estimate,
                report.sign() * contrast.statistic(),
                level.pValue(z),
                Analysis.Basis.of(rejected));
        report.step(level.step(claim, z, null));
        report.narrative().conclude(rejected ? finding(z > 0) : "The null hypothesis is not rejected.");
        contrast.explain(Words.label(claim), report.narrative());
        caution(observed, report);
    }

    private double power(AsymptoticModel model) {
        return level.power(effectiveDrift(model));
    }

    @Override
    public Map<Claim, Double> probabilities(AsymptoticModel model) {
        return Map.of(claim, power(model));
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        double drift = drift(model);
        if (Double.isFinite(drift)) {
            narrative.show("mean of the statistic, critical value", drift, level.critical());
        }
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        requireEffect(solver.typical());
        double exact = solver.solve(this::effectiveDrift, level, power);
        return solver.row(claim, power, exact, round(exact), this::power);
    }
}

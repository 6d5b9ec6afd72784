package org.markertrial.impl.strategy;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.analysis.Report;
import org.markertrial.impl.interim.RealLook;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.EffectTest;
import org.markertrial.impl.monitoring.StoppingRule;
import org.markertrial.impl.pipeline.ContrastHypothesis;
import org.markertrial.impl.pipeline.Hypothesis;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.Level;
import org.markertrial.impl.trial.Margin;
import org.markertrial.impl.trial.Narrative;
import org.markertrial.impl.trial.Score;

/** A two-sided test of one contrast. */
abstract class ContrastTest implements StrategyTest {
    final Level level;
    final DefaultTest byDefault;
    private final Claim claim;

    ContrastTest(Claim claim, Level level, DefaultTest byDefault) {
        this.byDefault = byDefault;
        this.claim = claim;
        this.level = level;
    }

    abstract Contrast contrast(AnalysisData observed);

    /** The mean of the statistic. */
    abstract double drift(AsymptoticModel model);

    /** The statistic's mean and variance, where they are not {@link #drift} and 1. */
    Score score(AsymptoticModel model) {
        return Score.unit(drift(model));
    }

    /** The mean that a statistic of unit variance would need to have this test's power. */
    double effectiveDrift(AsymptoticModel model) {
        return level.unitMean(score(model));
    }

    /** The inverse of the estimate's variance. */
    abstract double information(AsymptoticModel model);

    /** The contrast under the null hypothesis, in a trial with these patients. */
    double nullValue(ToDoubleFunction<Cells> patients) {
        return 0;
    }

    /** The conclusion when the test is significant, in one direction or the other. */
    abstract String finding(boolean positive);

    void caution(AnalysisData observed, Report report, boolean rejected) {}

    @Override
    public StoppingRule rule(Margin margin) {
        return StoppingRule.of(new Monitored(this, margin));
    }

    private record Monitored(ContrastTest test, Margin scale) implements EffectTest {
        @Override
        public Claim claim() {
            return test.claim;
        }

        @Override
        public Cells population() {
            return Cells.ALL;
        }

        @Override
        public Level level() {
            return test.level;
        }

        @Override
        public Margin margin(ToDoubleFunction<Cells> patients) {
            return new Margin(scale.measure(), scale.sign(), test.nullValue(patients));
        }

        @Override
        public Contrast contrast(AnalysisData data) {
            return test.contrast(data);
        }

        @Override
        public double z(AnalysisData data) {
            return scale.sign() * test.contrast(data).z();
        }

        @Override
        public Score score(AsymptoticModel model) {
            return test.score(model).times(scale.sign());
        }

        @Override
        public double information(AsymptoticModel model) {
            return test.information(model);
        }
    }

    @Override
    public List<Hypothesis> hypotheses() {
        return List.of(new ContrastHypothesis(claim, Cells.ALL, this::contrast));
    }

    @Override
    public void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct) {
        Contrast contrast = contrast(observed);
        double z = report.sign() * contrast.z();
        boolean rejected = look.judge().crossed(claim);
        Estimate estimate = contrast.estimate(report.tail(level.alpha() / 2));
        report.test(
                claim,
                claim == Claim.INTERACTION ? correct.apply(estimate) : estimate,
                report.sign() * contrast.statistic(),
                level.pValue(z),
                level.pValue(contrast.classical().z()),
                Analysis.Basis.of(rejected));
        report.narrative().conclude(look.conclusion(finding(z > 0), "The null hypothesis is not rejected."));
        contrast.explain(Words.label(claim), report.narrative());
        caution(observed, report, rejected);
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
    public double solve(SampleSizeSolver solver, double power) {
        return solver.solve(this::effectiveDrift, level, power);
    }
}

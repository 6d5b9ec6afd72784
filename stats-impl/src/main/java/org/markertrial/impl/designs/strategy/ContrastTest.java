package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.analyze.RealLook;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

/** A two-sided test of one contrast. */
abstract class ContrastTest implements StrategyTest {
    final CriticalValue level;
    final DefaultTest byDefault;
    private final String claim;

    ContrastTest(String claim, CriticalValue level, DefaultTest byDefault) {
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
    abstract Finding finding(boolean positive);

    void caution(AnalysisData observed, Report report, boolean rejected) {}

    @Override
    public List<Hypothesis> hypotheses(NullHypothesis margin, @Nullable Monitoring monitoring) {
        return List.of(Hypothesis.of(claim, Cells.ALL, new Monitored(this, margin), level, monitoring));
    }

    private record Monitored(ContrastTest test, NullHypothesis scale) implements EffectTest {
        @Override
        public Cells moved() {
            return switch (test.claim) {
                case Claims.STRATEGY -> Cells.GUIDED;
                case Claims.INTERACTION -> Cells.POSITIVE.treated();
                default -> Cells.TREATED;
            };
        }

        @Override
        public int widest() {
            return test.claim.equals(Claims.INTERACTION) ? 2 : 1;
        }

        @Override
        public NullHypothesis margin(ToDoubleFunction<Cells> patients) {
            return new NullHypothesis(scale.measure(), scale.sign(), test.nullValue(patients));
        }

        @Override
        public Contrast contrast(AnalysisData data) {
            return test.contrast(data);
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
    public void report(AnalysisData observed, RealLook look, Report report, UnaryOperator<Estimate> correct) {
        Contrast contrast = contrast(observed);
        double z = report.sign() * contrast.z();
        look.judge(look.steps(report));
        boolean rejected = look.rejected(claim);
        Estimate estimate = contrast.estimate(report.tail(level.alpha() / 2));
        report.test(
                claim,
                claim.equals(Claims.INTERACTION) ? correct.apply(estimate) : estimate,
                report.sign() * contrast.statistic(),
                level.pValue(z),
                level.pValue(contrast.classical().z()),
                Analysis.Basis.of(rejected));
        report.narrative().conclude(look.conclusion(finding(z > 0), Remark.NOT_REJECTED));
        contrast.explain(claim, report.narrative());
        caution(observed, report, rejected);
    }

    @Override
    public double power(AsymptoticModel model, int hypothesis) {
        return level.power(effectiveDrift(model));
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        double drift = drift(model);
        if (Double.isFinite(drift)) {
            narrative.show("mean of the statistic, critical value", drift, level.critical());
        }
    }

    @Override
    public double solve(SampleSizeSolver solver, Hypothesis hypothesis, double power) {
        return solver.solve(this::effectiveDrift, level, power);
    }
}

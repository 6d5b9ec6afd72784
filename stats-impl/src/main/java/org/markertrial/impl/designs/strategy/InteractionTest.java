package org.markertrial.impl.designs.strategy;

import org.markertrial.api.design.TestMethod;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.LinearContrast;
import org.markertrial.impl.endpoint.response.ResponseData;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.endpoint.survival.SurvivalDefault;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Measures;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.StrategyFinding;

/** The score, Wald or likelihood-ratio test that the treatment's effect is the same in both marker groups. */
class InteractionTest extends ContrastTest {
    InteractionTest(StrategyPlan plan) {
        super(plan);
    }

    @Override
    public Cells moved() {
        return Cells.POSITIVE.treated();
    }

    @Override
    public int widest() {
        return 2;
    }

    @Override
    public Contrast contrast(AnalysisData observed) {
        if (plan.partial()) {
            return new PartialMarker(plan, (ResponseData) observed).interaction();
        }
        Contrast classical = observed.interaction(plan.test());
        return byDefault.used() ? observed.interactionByDefault(classical, byDefault) : classical;
    }

    private LinearContrast ofMeans(AsymptoticModel model) {
        return plan.partial() ? PartialContrasts.of(plan, model::patients).interaction() : LinearContrast.INTERACTION;
    }

    @Override
    double drift(AsymptoticModel model) {
        if (plan.partial()) {
            return ofMeans(model).drift(model);
        }
        if (model.byMoments() && model instanceof SurvivalAsymptotics survival) {
            return survival.interactionDrift(plan.test() == TestMethod.WALD);
        }
        return effect(model) / Math.sqrt(model.benefitVariance(Cells.POSITIVE) + model.benefitVariance(Cells.NEGATIVE));
    }

    /**
     * The binary score and likelihood-ratio tests take their variance under the null hypothesis, so they are worked out on the expected counts. With strata, the formula is Wald's.
     */
    @Override
    Score contrastScore(AsymptoticModel model) {
        double wald = Score.checked(drift(model));
        if (plan.endpoint() == Endpoint.SURVIVAL && byDefault.used() && model.byMoments()) {
            double factor = SurvivalDefault.interactionFactor(arms -> LevelApproximation.of(model, arms), byDefault, 0);
            return new Score(wald, factor, 1);
        }
        if (plan.endpoint() != Endpoint.BINARY
                || plan.test() == TestMethod.WALD
                || Math.abs(wald) < 1e-6
                || model.population().factors().strata() > 0) {
            return Score.unit(wald);
        }
        double expected = contrast(BinaryData.expected(model)).z();
        return plan.test() == TestMethod.SCORE
                ? new Score(expected, 1, Math.pow(expected / wald, 2))
                : Score.unit(expected);
    }

    @Override
    public double information(AsymptoticModel model) {
        return ofMeans(model).information(model);
    }

    @Override
    double effect(AsymptoticModel model) {
        return plan.partial()
                ? ofMeans(model).value(model::mean)
                : model.benefit(Cells.POSITIVE) - model.benefit(Cells.NEGATIVE);
    }

    @Override
    void advise(AsymptoticModel model, Narrative narrative) {
        narrative.show("interaction, as a difference of benefits", effect(model));
        super.advise(model, narrative);
        warnOfWald(model.n(), narrative);
    }

    @Override
    void caution(AnalysisData observed, Report report, boolean rejected) {
        report.narrative().say(new StrategyFinding.InteractionScale(report.measure()));
        if (!Measures.ratio(report.measure())) {
            warnOfWald(observed.patients(Cells.ALL), report.narrative());
        }
    }

    private void warnOfWald(double patients, Narrative narrative) {
        if (plan.test() == TestMethod.WALD
                && plan.endpoint() == Endpoint.BINARY
                && !plan.partial()
                && patients <= 500) {
            narrative.warn(Caution.WALD_LIBERAL);
        }
    }
}

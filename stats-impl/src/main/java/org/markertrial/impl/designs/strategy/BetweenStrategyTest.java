package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.endpoint.response.LinearContrast;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/** The guided arm against the unguided arm, with Eng's adjustment if a marginal effect is stated. */
final class BetweenStrategyTest extends ContrastTest {

    private final Allocation allocation;

    /** Arms that were balanced on the marker are compared within its groups. */
    private final boolean byBand;

    BetweenStrategyTest(StrategyPlan plan) {
        super(plan);
        allocation = plan.allocation();
        byBand = plan.byMarker();
    }

    /** The difference between the arms under the null hypothesis, in a trial with these patients. */
    private double nullValue(ToDoubleFunction<Cells> patients) {
        Double marginal = plan.settings.marginalEffect();
        if (marginal == null) {
            return 0;
        }
        double prevalence = plan.prevalence(patients);
        if (Double.isNaN(prevalence)) {
            throw new NotAnalysable(NotAnalysable.Obstacle.EMPTY_CELL, Cells.POSITIVE);
        }
        return marginal * allocation.marginalWeight(prevalence);
    }

    @Override
    public NullHypothesis margin(ToDoubleFunction<Cells> patients) {
        return new NullHypothesis(noEffect.measure(), noEffect.sign(), nullValue(patients));
    }

    @Override
    public Cells moved() {
        return Cells.GUIDED;
    }

    @Override
    public Contrast contrast(AnalysisData observed) {
        double nullValue = nullValue(observed::patients);
        List<Cells> strata = byBand ? Band.cellsOfEach(Band.ALL) : List.of(Cells.ALL);
        return byDefault.compare(
                observed,
                new ArmComparison(observed.strategies(nullValue, byBand), Arms.STRATEGIES, strata, 0, nullValue));
    }

    @Override
    Score contrastScore(AsymptoticModel model) {
        return model.strategies(nullValue(model::patients), byBand);
    }

    @Override
    public double information(AsymptoticModel model) {
        return LinearContrast.strategies(0).information(model);
    }

    @Override
    void advise(AsymptoticModel model, Narrative narrative) {
        super.advise(model, narrative);
        Population everyone = Population.evenly(model.population().scenario());
        AsymptoticModel stratified = new SampleSizeSolver(everyone).at(model.n());
        double prevalence = everyone.testPositive();
        double marginal =
                prevalence * stratified.benefit(Cells.POSITIVE) + (1 - prevalence) * stratified.benefit(Cells.NEGATIVE);
        double bias = marginal * allocation.marginalWeight(prevalence) - nullValue(model::patients);
        narrative.show(
                "marginal effect, difference between the arms that it leaves without an interaction", marginal, bias);
        warn(Math.abs(bias) > 1e-9, narrative);
    }

    @Override
    void caution(AnalysisData observed, Report report, boolean rejected) {
        Double known = plan.settings.prevalence();
        boolean balanced = known != null && Math.abs(allocation.marginalWeight(known)) < 1e-9;
        warn(plan.settings.marginalEffect() == null && !balanced, report.narrative());
    }

    private void warn(boolean biased, Narrative narrative) {
        if (biased) {
            narrative.warn(Caution.STRATEGY_NOT_PREDICTIVE);
        }
        if (plan.unidentified() != null) {
            narrative.warn(new PlanWarning.InteractionUnidentified(plan.unidentified()));
        }
    }
}

package org.markertrial.impl.designs.strategy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.api.design.Randomization;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.analyze.Report;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.endpoint.response.LinearContrast;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Finding;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;
import org.markertrial.impl.text.StrategyFinding;

/** The guided arm against the unguided arm, with Eng's adjustment if a marginal effect is stated. */
final class BetweenStrategyTest extends ContrastTest {
    private static final Arms ARMS = new Arms(Cells.GUIDED, Cells.UNGUIDED);

    private final StrategySpecification strategy;
    private final Allocation allocation;

    /** Arms that were balanced on the marker are compared within its groups. */
    private final boolean byBand;

    BetweenStrategyTest(StrategySpecification strategy, CriticalValue level) {
        super(Claims.STRATEGY, level, strategy.byDefault());
        this.strategy = strategy;
        allocation = strategy.allocation();
        byBand = strategy.byMarker();
    }

    @Override
    public String name() {
        return switch (strategy.endpoint()) {
            case BINARY -> "between-strategy z";
            case NORMAL -> "between-strategy t";
            case SURVIVAL -> "between-strategy log-rank";
        };
    }

    @Override
    public String hypothesis() {
        Double marginal = strategy.settings().marginalEffect();
        return marginal == null
                ? "the guided and unguided arms have the same outcome"
                : "the arms differ only as a common treatment effect of " + Words.exact(marginal) + " would make them";
    }

    @Override
    double nullValue(ToDoubleFunction<Cells> patients) {
        Double marginal = strategy.settings().marginalEffect();
        if (marginal == null) {
            return 0;
        }
        double prevalence = strategy.prevalence(patients);
        if (Double.isNaN(prevalence)) {
            throw new NotAnalysable(NotAnalysable.Obstacle.EMPTY_CELL, Cells.POSITIVE);
        }
        return marginal * allocation.marginalWeight(prevalence);
    }

    @Override
    Contrast contrast(AnalysisData observed) {
        double nullValue = nullValue(observed::patients);
        return byDefault.compare(
                observed,
                new ArmComparison(
                        observed.strategies(nullValue, byBand),
                        ARMS,
                        byBand ? Band.cellsOfEach(Band.ALL) : List.of(Cells.ALL),
                        0,
                        nullValue));
    }

    @Override
    double drift(AsymptoticModel model) {
        return model.strategies(nullValue(model::patients), byBand).drift();
    }

    @Override
    Score score(AsymptoticModel model) {
        return model.strategies(nullValue(model::patients), byBand);
    }

    @Override
    double information(AsymptoticModel model) {
        return LinearContrast.strategies(0).information(model);
    }

    @Override
    public void requireEffect(AsymptoticModel model) {
        StrategyTest.requireEffect(Score.checked(drift(model)), hypothesis());
    }

    /** Each arm is rounded up, as Eng does. */
    @Override
    public long round(double n) {
        return Solve.ceiling(n * allocation.unguided()) + Solve.ceiling(n * (1 - allocation.unguided()));
    }

    @Override
    Finding finding(boolean positive) {
        return new StrategyFinding.StrategiesDiffer(
                positive, strategy.settings().marginalEffect() != null);
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        super.advise(model, narrative);
        Population everyone = Population.of(
                Allocation.randomized(0.5, Allocation.Screening.MARKER_KNOWN, Randomization.SIMPLE),
                model.population().scenario());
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
        Double known = strategy.settings().prevalence();
        boolean balanced = known != null && Math.abs(allocation.marginalWeight(known)) < 1e-9;
        warn(strategy.settings().marginalEffect() == null && !balanced, report.narrative());
    }

    private void warn(boolean biased, Narrative narrative) {
        if (biased) {
            narrative.warn(Caution.STRATEGY_NOT_PREDICTIVE);
        }
        if (strategy.unidentified() != null) {
            narrative.warn(new PlanWarning.InteractionUnidentified(strategy.unidentified()));
        }
    }
}

package org.markertrial.impl.strategy;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.Notice;
import org.markertrial.api.result.Size;
import org.markertrial.impl.preset.PowerModel;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.StatedPower;
import org.markertrial.impl.preset.Target;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.ClaimProbabilities;
import org.markertrial.impl.trial.Narrative;

/** The large-sample power and size of a strategy or stratified design. */
record StrategyPower(StrategySpecification strategy, StrategyTest test) implements PowerModel {
    @Override
    public Claim primary() {
        return test.claims().get(0);
    }

    @Override
    public Optional<String> adaptation() {
        return strategy.settings().firstStage() > 0
                ? Optional.of("the new ratios of the second stage")
                : Optional.empty();
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        test.advise(model, narrative);
        Double known = strategy.settings().prevalence();
        double seen = model.population().testPositive();
        if (known != null && Math.abs(known - seen) > 1e-9) {
            narrative.warn(
                    Notice.Code.PREVALENCE_MISMATCH,
                    "The design takes `prevalence` as " + Words.percent(known) + ", but " + Words.percent(seen)
                            + " test positive in this scenario. A test that uses it is biased, and can reject with no effect. Leave it to be estimated.");
        }
    }

    @Override
    public void qualifyFormulas(Narrative narrative) {
        test.qualifyFormulas(narrative);
    }

    @Override
    public ClaimProbabilities probabilities(AsymptoticModel model) {
        return new ClaimProbabilities(
                test.probabilities(model, strategy.settings().monitoring()));
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        return test.size(solver, power, strategy.settings().monitoring());
    }

    @Override
    public boolean hasQuotas() {
        return test instanceof PerGroupTest;
    }

    @Override
    public Target target() {
        return test.target();
    }

    @Override
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        return test.statedPowers(solver, row, strategy.settings().monitoring());
    }

    /**
     * The moments leave out a prevalence that is estimated or stated wrongly. With the marker in one arm only, they also
     * leave out that the estimated standard error moves with the estimate.
     */
    @Override
    public boolean momentsSuffice() {
        StrategyDesign settings = strategy.settings();
        return adaptation().isEmpty()
                && !strategy.partial()
                && strategy.test() != TestMethod.WEIGHTED_LOGRANK
                && settings.marginalEffect() == null
                && settings.prevalence() == null;
    }
}

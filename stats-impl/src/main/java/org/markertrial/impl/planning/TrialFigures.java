package org.markertrial.impl.planning;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.ContinuousEndpoint;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.preset.SampleSizeSolver;
import org.markertrial.impl.preset.Selections;
import org.markertrial.impl.survival.SurvivalAsymptotics;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Margin;

/** What a comparison shows of a planned trial, beside its claims. */
record TrialFigures(
        long screened,
        @Nullable Double events,
        @Nullable Double duration,
        double betterShare,
        double meanOutcome,
        @Nullable Double median,
        double expectedN,
        @Nullable Double expectedDuration,
        double patients) {
    /** {@code expected} is that of a trial with interim looks. */
    static TrialFigures of(AsymptoticModel model, int n, Optional<ExpectedSize> expected) {
        return new TrialFigures(
                Solve.ceiling(n / model.population().enrolled()),
                model.events(Cells.ALL),
                model.duration(),
                betterShare(model),
                model.mean(Cells.ALL),
                model instanceof SurvivalAsymptotics survival ? survival.median() : null,
                expected.map(ExpectedSize::n).orElse((double) n),
                expected.isPresent() ? expected.get().duration() : model.duration(),
                n);
    }

    /** What must be provided for is the most that any choice takes. What the patients get is the average. */
    static TrialFigures of(Selections selections) {
        ExpectedSize expected = selections.expected(1);
        double patients = selections.average(AsymptoticModel::n);
        return new TrialFigures(
                selections.mostScreened(),
                selections.most(SelectionChance::events),
                selections.most(SelectionChance::duration),
                selections.average(stage -> stage.n() * betterShare(stage)) / patients,
                selections.average(stage -> stage.n() * stage.mean(Cells.ALL)) / patients,
                null,
                expected.n(),
                expected.duration(),
                patients);
    }

    double responders() {
        return patients * meanOutcome;
    }

    /** The share who do not get the treatment that is worse for their true marker. */
    private static double betterShare(AsymptoticModel model) {
        TrialModel scenario = model.population().scenario();
        ToDoubleFunction<Population.Kind> benefit;
        if (scenario.first() instanceof ContinuousEndpoint continuous) {
            benefit = kind -> continuous.effect(kind.marker());
        } else {
            AsymptoticModel truth = new SampleSizeSolver(Population.byTrueStatus(scenario)).at(model.n());
            benefit = kind -> truth.benefit(Band.numbered((int) kind.marker()).cells());
        }
        return model.population()
                .total(
                        Cells.ALL,
                        kind -> (kind.treated() ? 1 : -1)
                                                * Margin.sign(scenario.benefit())
                                                * benefit.applyAsDouble(kind)
                                        > -SampleSizeSolver.NO_EFFECT
                                ? 1
                                : 0);
    }
}

package org.markertrial.impl.plan;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.ContinuousEndpoint;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;

/** What a comparison shows of a planned trial on one endpoint, beside its claims. */
record TrialFigures(
        double betterShare, double meanOutcome, @Nullable Double median, double patients) {
    /** What must be provided for: in a trial that selects its population, the most that any choice takes. */
    record Extent(
            long screened,
            @Nullable Double events,
            @Nullable Double duration) {}

    static Extent extent(PlannedTrial trial, OperatingCharacteristics chances) {
        AsymptoticModel last = trial.last();
        return Selections.of(trial, chances)
                .map(choice -> new Extent(
                        choice.mostScreened(),
                        choice.most(SelectionChance::events),
                        choice.most(SelectionChance::duration)))
                .orElseGet(() -> new Extent(
                        Solve.ceiling(last.n() / last.population().enrolled()),
                        last.events(trial.plan().counted()),
                        last.duration()));
    }

    /** What the patients get is the average over any choice of population. */
    static TrialFigures of(PlannedTrial trial, int endpoint, OperatingCharacteristics chances) {
        AsymptoticModel model = trial.model(endpoint, trial.analyses() - 1);
        ToDoubleFunction<Population.Kind> better = better(trial, endpoint);
        return Selections.of(trial, chances)
                .map(choice -> {
                    double patients = choice.average(AsymptoticModel::n);
                    return new TrialFigures(
                            choice.average(stage ->
                                            stage.n() * stage.population().total(Cells.ALL, better))
                                    / patients,
                            choice.average(stage -> stage.n() * stage.mean(Cells.ALL)) / patients,
                            null,
                            patients);
                })
                .orElseGet(() -> new TrialFigures(
                        model.population().total(Cells.ALL, better),
                        model.mean(Cells.ALL),
                        model instanceof SurvivalAsymptotics survival ? survival.median() : null,
                        (double) Solve.ceiling(trial.last().n())));
    }

    double responders() {
        return patients * meanOutcome;
    }

    /** 1 for the patients who do not get the treatment that is worse for their true marker, else 0. */
    private static ToDoubleFunction<Population.Kind> better(PlannedTrial trial, int endpoint) {
        if (trial.scenario().first() instanceof ContinuousEndpoint continuous) {
            return kind -> (kind.treated() ? 1 : -1)
                                    * NullHypothesis.sign(continuous.benefit())
                                    * continuous.effect(kind.marker())
                            > -SampleSizeSolver.NO_EFFECT
                    ? 1
                    : 0;
        }
        BandEffects effects = new BandEffects(trial, endpoint, Population::byTrueStatus);
        return kind -> (kind.treated()
                        ? effects.harmed(Band.numbered((int) kind.marker()))
                        : effects.benefits(Band.numbered((int) kind.marker())))
                ? 0
                : 1;
    }
}

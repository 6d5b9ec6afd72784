package org.markertrial.impl.plan;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Comparison;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.SelectionChance;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.ContinuousEndpoint;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Setting;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;

/** What a planned trial takes, and how its patients fare. One that selects its population must provide for the most that any choice takes. */
record TrialFigures(PlannedTrial trial, @Nullable Selections choice) {
    TrialFigures(PlannedTrial trial, OperatingCharacteristics chances) {
        this(trial, Selections.of(trial, chances).orElse(null));
    }

    @Nullable
    Double events() {
        return choice != null
                ? choice.most(SelectionChance::events)
                : trial.plan().counted().events(trial.last());
    }

    @Nullable
    Double duration() {
        return choice != null
                ? choice.most(SelectionChance::duration)
                : trial.last().duration();
    }

    long screened() {
        return choice != null
                ? choice.mostScreened()
                : Solve.ceiling(trial.last().n() / trial.last().population().enrolled());
    }

    /** The last of the {@code expected} sizes is the scenario's; there are none without interim looks. */
    Comparison.Cost cost(List<ExpectedSize> expected) {
        int n = trial.n();
        long screened = screened();
        long assays =
                Solve.ceiling((double) screened * trial.plan().allocation().assayed());
        ExpectedSize average = expected.isEmpty() ? null : expected.get(expected.size() - 1);
        return new Comparison.Cost(
                n,
                screened,
                assays,
                events(),
                duration(),
                average == null ? n : average.n(),
                average == null ? duration() : average.duration());
    }

    /** The mean of those in each row of a prior. */
    static Comparison.Outcomes outcomes(Prior prior, List<TrialFigures> rows, int comparison) {
        List<Comparison.Outcomes> each =
                rows.stream().map(row -> row.outcomes(comparison)).toList();

        return new Comparison.Outcomes(
                prior.mean(row -> each.get(row).betterShare()),
                prior.meanOf(each, Comparison.Outcomes::responders),
                prior.meanOf(each, Comparison.Outcomes::meanOutcome),
                prior.meanOf(each, Comparison.Outcomes::medianSurvival));
    }

    /** Those of every arm, on a comparison's endpoint. */
    private Comparison.Outcomes outcomes(int comparison) {
        int endpoint = trial.plan().setting().endpoint(comparison);
        AsymptoticModel last = trial.allArms(endpoint, trial.analyses() - 1);
        ToDoubleFunction<Population.Kind> better = better(endpoint);
        double patients = choice != null ? choice.average(AsymptoticModel::n) : trial.n();
        double mean = perPatient(last, model -> model.mean(Cells.ALL));
        Endpoint kind = trial.scenario().endpoints().get(endpoint).kind();
        return new Comparison.Outcomes(
                perPatient(last, model -> model.population().total(Cells.ALL, better)),
                kind == Endpoint.BINARY ? patients * mean : null,
                kind == Endpoint.NORMAL ? mean : null,
                choice == null && last instanceof SurvivalAsymptotics survival ? survival.median() : null);
    }

    /** What the patients get is the average over any choice of population. */
    private double perPatient(AsymptoticModel last, ToDoubleFunction<AsymptoticModel> figure) {
        return choice == null
                ? figure.applyAsDouble(last)
                : choice.average(stage -> stage.n() * figure.applyAsDouble(stage)) / choice.average(AsymptoticModel::n);
    }

    /** 1 for the patients who do not get the treatment that is worse for their true marker, else 0. */
    private ToDoubleFunction<Population.Kind> better(int endpoint) {
        if (trial.scenario().first() instanceof ContinuousEndpoint continuous) {
            int sign = NullHypothesis.sign(continuous.benefit());
            return kind ->
                    (kind.treated() ? sign : -sign) * continuous.effect(kind.marker()) > -SampleSizeSolver.NO_EFFECT
                            ? 1
                            : 0;
        }
        Setting setting = trial.plan().setting();
        List<BandEffects> arms = IntStream.rangeClosed(1, setting.experimentalArms())
                .mapToObj(arm -> new BandEffects(trial, setting.comparison(endpoint, arm), Population::byTrueStatus))
                .toList();
        return kind -> {
            Band band = Band.numbered((int) kind.marker());
            return (kind.treated()
                            ? arms.get(kind.arm() - 1).harmed(band)
                            : arms.stream().anyMatch(arm -> arm.benefits(band)))
                    ? 0
                    : 1;
        };
    }
}

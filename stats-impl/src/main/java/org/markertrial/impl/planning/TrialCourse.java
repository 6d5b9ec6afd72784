package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Cut;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.monitoring.Endings;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.PlannedLooks;
import org.markertrial.impl.monitoring.SequentialPower;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.pipeline.Detail;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.simulation.SimulatedPower;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.CutRule;

/** One planned trial's looks, and what it takes on average (docs/methods-monitoring.md, "Power and size"). */
final class TrialCourse {
    private final Preset preset;
    private final AsymptoticModel model;
    private final TrialModel scenario;
    private final PlannedLooks planned;
    private final MonitoredTest lead;

    TrialCourse(Preset preset, AsymptoticModel model) {
        this.preset = preset;
        this.model = model;
        scenario = model.population().scenario();
        planned = preset.plannedLooks(scenario).orElseThrow();
        lead = planned.rule().lead();
        planned.requireApart(model);
    }

    /** {@code finalPower} is given where the final analysis makes a test that the stopping rule does not describe. */
    LookTables integrated(@Nullable Double finalPower) {
        double[] cumulative = new SequentialPower(planned).cumulative(model);
        if (finalPower != null) {
            cumulative[cumulative.length - 1] = finalPower;
        }
        return tables(cumulative, this::integrated);
    }

    LookTables simulated(TrialSize size, SizeOptions options, Execution execution) {
        SimulatedPower given = SimulatedPower.simulate(
                preset, scenario, size, options.trials(), options.seed(), Detail.AVERAGES, execution);
        SimulatedPower own = planned.rule().endsAlone(lead.claim())
                ? given
                : SimulatedPower.simulate(preset, scenario, size, options.trials(), options.seed(), execution);
        double[] cumulative = IntStream.range(0, planned.monitoring().looks().size())
                .mapToDouble(look -> own.crossedBy(look, lead.claim()))
                .toArray();
        cumulative[cumulative.length - 1] = planned.rule().tests().size() == 1
                ? own.chances().of(lead.claim())
                : Objects.requireNonNull(own.chances().ownTest());
        return tables(cumulative, (truth, trial) -> {
            SimulatedPower trials = truth == ExpectedSize.Under.ALTERNATIVE
                    ? given
                    : SimulatedPower.simulate(
                            preset,
                            trial.population().scenario(),
                            sameEvents(size, trial),
                            options.trials(),
                            options.seed(),
                            Detail.AVERAGES,
                            execution);
            return new ExpectedSize(
                    truth,
                    Objects.requireNonNull(trials.average(Simulation.Measure.PATIENTS)),
                    trials.average(Simulation.Measure.EVENTS),
                    trial.duration() == null ? null : trials.average(Simulation.Measure.DURATION),
                    trials.endedEarly(),
                    1);
        });
    }

    /** A trial keeps its planned events, whatever the truth. One that could never reach them follows everyone to the end. */
    private TrialSize sameEvents(TrialSize size, AsymptoticModel trial) {
        TrialSize patients = TrialSize.of((int) model.n()).withNPositive(size.nPositive());
        if (model.events(Cells.ALL) == null) {
            return patients;
        }
        Cells counted = CutRule.of(size).map(CutRule::counted).orElse(Cells.ALL);
        int events = (int) Math.max(1, Math.round(model.count(counted)));
        return trial.duration() == null
                ? patients.withCut(new Cut(null, null, null, 1e12, null))
                : counted.equals(Cells.ALL) ? patients.withEvents(events) : patients.withEventsPositive(events);
    }

    private LookTables tables(
            double[] cumulative, BiFunction<ExpectedSize.Under, AsymptoticModel, ExpectedSize> expected) {
        List<ExpectedSize> sizes = new ArrayList<>();
        NullScenario.of(preset, scenario, preset.power().primary())
                .ifPresent(untrue -> sizes.add(expected.apply(ExpectedSize.Under.NULL, model.under(untrue))));
        sizes.add(expected.apply(ExpectedSize.Under.ALTERNATIVE, model));
        List<Boundaries.Row> boundaries = preset.boundaries(planned, model, preset.narrative());
        return new LookTables(looks(cumulative, boundaries), sizes, boundaries);
    }

    private List<AsymptoticModel> stages(AsymptoticModel trial) {
        return planned.monitoring().looks().stream().map(trial::atLook).toList();
    }

    private ExpectedSize integrated(ExpectedSize.Under truth, AsymptoticModel trial) {
        Endings endings = new SequentialPower(planned).endings(trial);
        List<AsymptoticModel> stages = stages(trial);
        double[] ending = IntStream.range(0, stages.size())
                .mapToDouble(look -> endings.endingAt(look, state -> true))
                .toArray();
        return new ExpectedSize(
                truth,
                endings.expected(stages, AsymptoticModel::enrolled),
                trial.events(Cells.ALL) == null ? null : endings.expected(stages, AsymptoticModel::count),
                trial.duration() == null
                        ? null
                        : IntStream.range(0, ending.length)
                                .mapToDouble(look -> ending[look]
                                        * Objects.requireNonNull(
                                                stages.get(look).duration()))
                                .sum(),
                Arrays.stream(ending, 0, ending.length - 1).sum(),
                1);
    }

    private List<PlannedLook> looks(double[] cumulative, List<Boundaries.Row> boundaries) {
        List<Boundaries.Row> bounds =
                boundaries.stream().filter(row -> row.group() == lead.claim()).toList();
        List<AsymptoticModel> stages = stages(model);
        boolean ownEvents =
                lead.claim() == Claim.POSITIVE && !model.population().cells().within(Cells.POSITIVE);
        List<PlannedLook> looks = new ArrayList<>();
        for (int look = 0; look < stages.size(); look++) {
            AsymptoticModel stage = stages.get(look);
            Optional<Boundaries.Row> bound = bounds.stream().skip(look).findFirst();
            looks.add(new PlannedLook(
                    look + 1,
                    planned.monitoring().looks().get(look),
                    stage.events(Cells.ALL),
                    stage.enrolled(Cells.ALL),
                    stage.duration(),
                    bound.map(Boundaries.Row::z).orElse(null),
                    bound.map(Boundaries.Row::inefficacyZ).orElse(null),
                    cumulative[look],
                    bound.map(Boundaries.Row::pValue).orElse(null),
                    bound.map(Boundaries.Row::effect).orElse(null),
                    bound.map(Boundaries.Row::inefficacyZ).map(Normal::above).orElse(null),
                    bound.map(Boundaries.Row::inefficacyEffect).orElse(null),
                    ownEvents ? stage.events(Cells.POSITIVE) : null,
                    lead.claim(),
                    1,
                    null));
        }
        return looks;
    }
}

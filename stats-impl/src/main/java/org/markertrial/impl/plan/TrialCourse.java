package org.markertrial.impl.plan;

import java.util.ArrayList;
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
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.simulate.SimulatedPower;
import org.markertrial.impl.simulate.trial.Detail;

/** One planned trial's looks, and what it takes on average (docs/methods-monitoring.md, "Power and size"). */
record TrialCourse(Plannable plan, PlannedTrial trial) {
    /** A row for each hypothesis at each look from its first, with the boundaries that it starts with. */
    LookTables byHypothesis(OperatingCharacteristics chances, int size) {
        List<Boundaries.Row> boundaries = plan.startingBoundaries(BoundaryTable.of(trial));
        List<PlannedLook> rows = new ArrayList<>();
        for (int place = 0; place < plan.hypotheses().size(); place++) {
            Hypothesis own = plan.hypotheses().get(place);
            List<Boundaries.Row> bounds = boundaries.stream()
                    .filter(row -> row.group().equals(own.id()))
                    .toList();
            // After its last look, a hypothesis can still be rejected with the level that another passes on.
            for (int look = bounds.get(0).look(); look <= trial.analyses(); look++) {
                int now = look;
                Boundaries.Row latest = bounds.stream()
                        .filter(row -> row.look() <= now)
                        .reduce((before, after) -> after)
                        .orElseThrow();
                rows.add(row(
                        look - 1,
                        latest.information(),
                        trial.model(own.endpoint(), latest.look() - 1).events(own.population()),
                        Optional.of(latest).filter(row -> row.look() == now),
                        chances.rejectedBy(place, look - 1),
                        null,
                        own.id(),
                        size));
            }
        }
        return new LookTables(
                rows,
                trial.analyses() == 1
                        ? List.of()
                        : List.of(expected(ExpectedSize.Under.ALTERNATIVE, trial, chances, size)),
                boundaries);
    }

    private PlannedLook row(
            int look,
            double fraction,
            @Nullable Double events,
            Optional<Boundaries.Row> bound,
            double power,
            @Nullable Double eventsPositive,
            String claim,
            int size) {
        Optional<Boundaries.Row> efficacy = bound.filter(row -> Double.isFinite(row.z()) || !plan.byHypothesis());
        return new PlannedLook(
                look + 1,
                fraction,
                events,
                trial.enrolled(look),
                trial.time(look),
                efficacy.map(Boundaries.Row::z).orElse(null),
                bound.map(Boundaries.Row::inefficacyZ).orElse(null),
                power,
                efficacy.map(Boundaries.Row::pValue).orElse(null),
                efficacy.map(Boundaries.Row::effect).orElse(null),
                bound.map(Boundaries.Row::inefficacyZ).map(Normal::above).orElse(null),
                bound.map(Boundaries.Row::inefficacyEffect).orElse(null),
                eventsPositive,
                claim,
                size);
    }

    private static ExpectedSize expected(
            ExpectedSize.Under truth, PlannedTrial of, OperatingCharacteristics chances, int size) {
        int last = of.analyses() - 1;
        return new ExpectedSize(
                truth,
                chances.mean(Cells.ALL, (look, cells) -> of.model(0, look).enrolled(cells)),
                of.events(last) == null
                        ? null
                        : chances.mean(
                                of.plan().counted(),
                                (look, cells) -> of.model(0, look).count(cells)),
                of.time(last) == null ? null : chances.mean(look -> Objects.requireNonNull(of.time(look))),
                chances.endedEarly(),
                size);
    }

    /** For the test that is sized. {@code finalPower} is given where the final analysis makes a test that has no boundary. */
    LookTables integrated(@Nullable Double finalPower, int size) {
        double[] cumulative = plan.ownLevelsOnly()
                ? new SequentialPower(plan, trial.last()).cumulative()
                : cumulative(plan.power().probabilities(trial.last()));
        if (finalPower != null) {
            cumulative[cumulative.length - 1] = finalPower;
        }
        return tables(
                cumulative,
                size,
                (truth, model) -> expected(
                        truth,
                        new PlannedTrial(plan, model),
                        plan.ownLevelsOnly()
                                ? new SequentialPower(plan, model).chances()
                                : plan.power().probabilities(model),
                        size));
    }

    private static double[] cumulative(OperatingCharacteristics chances) {
        return IntStream.range(0, chances.looks())
                .mapToDouble(look -> chances.rejectedBy(0, look))
                .toArray();
    }

    LookTables simulated(TrialSize planned, SizeOptions options, int size, Execution execution) {
        Study study = new Study(plan, trial.scenario());
        SimulatedPower given =
                study.experiment(planned).run(options.trials(), options.seed(), Detail.AVERAGES, execution);
        SimulatedPower own = plan.endsAlone(0) || !plan.sharesClaim()
                ? given
                : study.simulate(planned, options.trials(), options.seed(), execution);
        return tables(cumulative(own.chances()), size, (truth, model) -> {
            SimulatedPower trials = truth == ExpectedSize.Under.ALTERNATIVE
                    ? given
                    : study.under(model.population().scenario())
                            .experiment(sameEvents(planned, model))
                            .run(options.trials(), options.seed(), Detail.AVERAGES, execution);
            return new ExpectedSize(
                    truth,
                    Objects.requireNonNull(trials.mean(Simulation.Measure.PATIENTS)),
                    trials.mean(Simulation.Measure.EVENTS),
                    model.duration() == null ? null : trials.mean(Simulation.Measure.DURATION),
                    trials.chances().endedEarly(),
                    size);
        });
    }

    /** A trial keeps its planned events, whatever the truth. One that could never reach them follows everyone to the end. */
    private TrialSize sameEvents(TrialSize size, AsymptoticModel truth) {
        AsymptoticModel model = trial.last();
        TrialSize patients = TrialSize.of((int) model.n()).withNPositive(size.nPositive());
        if (model.events(Cells.ALL) == null) {
            return patients;
        }
        Cells counted = CutRule.of(size).map(CutRule::counted).orElse(Cells.ALL);
        int events = (int) Math.max(1, Math.round(model.count(counted)));
        return truth.duration() == null
                ? patients.withCut(new Cut(null, null, null, 1e12, null))
                : counted.equals(Cells.ALL) ? patients.withEvents(events) : patients.withEventsPositive(events);
    }

    private LookTables tables(
            double[] cumulative, int size, BiFunction<ExpectedSize.Under, AsymptoticModel, ExpectedSize> expected) {
        List<Boundaries.Row> boundaries = plan.startingBoundaries(BoundaryTable.of(trial));
        List<ExpectedSize> sizes = new ArrayList<>();
        plan.nullScenario(plan.power().target().claim(), trial.scenario())
                .ifPresent(untrue -> sizes.add(
                        expected.apply(ExpectedSize.Under.NULL, trial.last().under(untrue))));
        sizes.add(expected.apply(ExpectedSize.Under.ALTERNATIVE, trial.last()));
        Hypothesis lead = plan.hypotheses().get(0);
        boolean ownEvents = !trial.last().population().cells().within(lead.population());
        return new LookTables(
                IntStream.range(0, trial.analyses())
                        .mapToObj(look -> row(
                                look,
                                trial.fractions().get(look),
                                trial.events(look),
                                boundaries.stream()
                                        .filter(row -> row.group().equals(lead.id()))
                                        .skip(look)
                                        .findFirst(),
                                cumulative[look],
                                ownEvents ? trial.model(0, look).events(lead.population()) : null,
                                lead.id(),
                                size))
                        .toList(),
                sizes,
                boundaries);
    }
}

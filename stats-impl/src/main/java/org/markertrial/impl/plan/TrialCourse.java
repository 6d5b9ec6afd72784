package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.markertrial.api.Cut;
import org.markertrial.api.Execution;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.ExpectedSize.Under;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.simulate.Counter;
import org.markertrial.impl.simulate.trial.Detail;

/**
 * One planned trial's looks, and what it takes on average (docs/methods-monitoring.md, "Power and size").
 *
 * @param number which of a result's sizes it is, counted from 1
 */
record TrialCourse(Plannable plan, PlannedTrial trial, int number) {
    /** What interim looks mean for that size. The last of the {@code expected} sizes is under the scenario itself. */
    record Tables(List<PlannedLook> looks, List<ExpectedSize> expected, List<Boundaries.Row> boundaries) {
        Tables expecting(ExpectedSize size) {
            return new Tables(looks, List.of(size), boundaries);
        }
    }

    /** Where the trial's own chances are all that is needed: it has one analysis, or each hypothesis has its own rows. */
    Tables from(OperatingCharacteristics chances) {
        if (!plan.byHypothesis()) {
            Optional<ExpectedSize> expected = Selections.of(trial, chances).map(choice -> choice.expected(number));
            return new Tables(List.of(), expected.stream().toList(), List.of());
        }
        List<Boundaries.Row> boundaries = plan.startingBoundaries(BoundaryTable.of(trial));
        List<PlannedLook> looks = new ArrayList<>();
        for (int place = 0; place < plan.hypotheses().size(); place++) {
            looks.addAll(looks(plan.hypotheses().get(place), boundaries, cumulative(chances, place)));
        }
        List<ExpectedSize> expected =
                trial.analyses() == 1 ? List.of() : List.of(expected(Under.ALTERNATIVE, trial, chances));
        return new Tables(looks, expected, boundaries);
    }

    /** For the test that is sized. A permutation test has no boundary, so {@code power} stands for the final analysis that makes one. */
    Tables integrated(Study study, TrialSize size, double power) {
        Prior prior = study.prior();
        List<AsymptoticModel> rows = study.uncertain()
                ? prior.each(row -> study.under(row).model(size, trial.last().byMoments()))
                : List.of(trial.last());
        List<double[]> each = rows.stream()
                .map(last -> cumulative(
                        plan.ownLevelsOnly() ? new SequentialPower(plan, last).firstTest() : chances(last), 0))
                .toList();
        double[] cumulative = IntStream.range(0, each.get(0).length)
                .mapToDouble(look -> prior.mean(row -> each.get(row)[look]))
                .toArray();
        if (plan.permutes()) {
            cumulative[cumulative.length - 1] = power;
        }
        BiFunction<Under, AsymptoticModel, ExpectedSize> expected =
                (truth, model) -> expected(truth, new PlannedTrial(plan, model), chances(model));
        return tables(
                cumulative,
                (truth, model) -> truth == Under.NULL
                        ? expected.apply(truth, model)
                        : mean(
                                prior,
                                rows.stream()
                                        .map(row -> expected.apply(truth, row))
                                        .toList()));
    }

    private ExpectedSize mean(Prior prior, List<ExpectedSize> rows) {
        return new ExpectedSize(
                Under.ALTERNATIVE,
                prior.mean(row -> rows.get(row).n()),
                prior.meanOf(rows, ExpectedSize::events),
                prior.meanOf(rows, ExpectedSize::duration),
                prior.mean(row -> rows.get(row).earlyStop()),
                number);
    }

    private OperatingCharacteristics chances(AsymptoticModel model) {
        return plan.ownLevelsOnly()
                ? new SequentialPower(plan, model).chances()
                : plan.power().probabilities(model);
    }

    Tables simulated(Study study, TrialSize size, SizeOptions options, Execution execution) {
        Counter given = study.run(size, options.trials(), options.seed(), Detail.AVERAGES, execution);
        Counter own = plan.endsAlone(0) || !plan.sharesClaim()
                ? given
                : study.simulate(size, options.trials(), options.seed(), execution);
        return tables(cumulative(own.chances(), 0), (truth, model) -> {
            Counter trials = truth == Under.ALTERNATIVE
                    ? given
                    : study.under(model.population().scenario())
                            .run(sameEvents(size, model), options.trials(), options.seed(), Detail.AVERAGES, execution);
            return new ExpectedSize(
                    truth,
                    Objects.requireNonNull(trials.mean(Simulation.Measure.PATIENTS)),
                    trials.mean(Simulation.Measure.EVENTS),
                    model.duration() == null ? null : trials.mean(Simulation.Measure.DURATION),
                    trials.chances().endedEarly(),
                    number);
        });
    }

    /** A trial keeps its planned events, whatever the truth. One that could never reach them follows everyone to the end. */
    private TrialSize sameEvents(TrialSize size, AsymptoticModel truth) {
        AsymptoticModel model = trial.last();
        TrialSize patients = TrialSize.of((int) model.n()).withNPositive(size.nPositive());
        if (!trial.countsEvents() || plan.atCuts()) {
            return patients;
        }
        if (truth.duration() == null) {
            return patients.withCut(new Cut(null, null, null, 1e12, null));
        }
        Count counted = CutRule.of(size).map(CutRule::counted).orElse(Count.ALL);
        int events = (int) Math.max(1, Math.round(counted.in(model)));
        return counted.equals(Count.ALL) ? patients.withEvents(events) : patients.withEventsPositive(events);
    }

    private static double[] cumulative(OperatingCharacteristics chances, int place) {
        return IntStream.range(0, chances.looks())
                .mapToDouble(look -> chances.rejectedBy(place, look))
                .toArray();
    }

    private Tables tables(double[] cumulative, BiFunction<Under, AsymptoticModel, ExpectedSize> expected) {
        List<Boundaries.Row> boundaries = plan.startingBoundaries(BoundaryTable.of(trial));
        List<ExpectedSize> sizes = new ArrayList<>();
        plan.nullScenario(plan.power().target().claim(), trial.scenario())
                .flatMap(this::under)
                .ifPresent(untrue -> sizes.add(expected.apply(Under.NULL, untrue)));
        sizes.add(expected.apply(Under.ALTERNATIVE, trial.last()));
        return new Tables(looks(plan.hypotheses().get(0), boundaries, cumulative), sizes, boundaries);
    }

    /** The final analysis in another scenario; empty if its cuts would not work there. */
    private Optional<AsymptoticModel> under(TrialModel truth) {
        if (!plan.atCuts()) {
            return Optional.of(trial.last().under(truth));
        }
        Study other = new Study(plan, truth);
        AsymptoticModel last = trial.last();
        return other.fits(TrialSize.of(trial.n()))
                ? Optional.of(other.solver(last.byMoments())
                        .of(last.randomised().under(truth))
                        .at(last.n()))
                : Optional.empty();
    }

    /** A row for each analysis from a test's first. After its last, it can still be rejected with the level that another passes on. */
    private List<PlannedLook> looks(Hypothesis test, List<Boundaries.Row> boundaries, double[] cumulative) {
        NavigableMap<Integer, Boundaries.Row> byLook = new TreeMap<>();
        boundaries.stream()
                .filter(row -> row.group().equals(test.id()))
                .forEach(row -> byLook.put(row.look() - 1, row));
        boolean own = plan.byHypothesis();
        boolean othersEnrolled = !trial.last().population().cells().within(test.population());
        List<PlannedLook> looks = new ArrayList<>();
        for (int look = byLook.firstKey(); look < trial.analyses(); look++) {
            Boundaries.Row latest = byLook.floorEntry(look).getValue();
            Double events = trial.model(test.comparison(), latest.look() - 1).events(test.population());
            Optional<Boundaries.Row> bound = Optional.ofNullable(byLook.get(look));
            Optional<Boundaries.Row> efficacy = bound.filter(row -> Double.isFinite(row.z()));
            looks.add(new PlannedLook(
                    look + 1,
                    own ? latest.information() : trial.fractions().get(look),
                    own ? events : trial.events(look),
                    trial.enrolled(look),
                    trial.time(look),
                    efficacy.map(Boundaries.Row::z).orElse(null),
                    bound.map(Boundaries.Row::inefficacyZ).orElse(null),
                    cumulative[look],
                    efficacy.map(Boundaries.Row::pValue).orElse(null),
                    efficacy.map(Boundaries.Row::effect).orElse(null),
                    bound.map(Boundaries.Row::inefficacyZ).map(Normal::above).orElse(null),
                    bound.map(Boundaries.Row::inefficacyEffect).orElse(null),
                    !own && othersEnrolled ? events : null,
                    test.id(),
                    number,
                    trial.awaiting(plan.setting().endpoint(test.comparison()), look)));
        }
        return looks;
    }

    private ExpectedSize expected(Under truth, PlannedTrial of, OperatingCharacteristics chances) {
        double patients = chances.mean(
                Count.ALL,
                (look, arm, cells) -> of.allArms(0, look).compared(arm).enrolled(cells));
        double information = chances.mean(
                plan.counted(),
                (look, arm, cells) -> of.allArms(0, look).compared(arm).count(cells));
        Double duration =
                of.time(of.analyses() - 1) == null ? null : chances.mean(look -> Objects.requireNonNull(of.time(look)));
        return new ExpectedSize(
                truth, patients, of.countsEvents() ? information : null, duration, chances.endedEarly(), number);
    }
}

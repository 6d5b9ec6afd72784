package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.theory.LargeSampleTrial;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.rule.theory.Trajectory;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;
import org.markertrial.impl.text.TestWords;

/** The large-sample power and size of any plan whose hypotheses are of treatment effects (docs/methods-graph.md, "Power and size"). */
public final class LargeSamplePower implements PowerModel {
    /** Two powers this near are the same: it is a little over one point of the integral. */
    private static final double RESOLUTION = 5e-5;

    private final Plannable plan;
    /** The claims that must all be made. */
    private final List<Claim> wanted;

    /** With no claim named, it is sized for the first hypothesis that holds the most of the level. */
    public LargeSamplePower(Plannable plan, List<String> named) {
        this.plan = plan;
        List<String> ids = plan.hypotheses().stream().map(Hypothesis::id).toList();
        if (named.isEmpty()) {

            wanted = List.of(plan.claim(ids.get(plan.weightiest())));
        } else if (named.size() == 1 && plan.has(named.get(0))) {
            wanted = List.of(plan.claim(named.get(0)));
        } else {
            named.forEach(name -> Require.among("claim", "`claim` is", name, "the hypotheses", ids));
            wanted = ids.stream().filter(named::contains).map(plan::claim).toList();
        }
    }

    /** The statistics that a planned trial expects, from each band's score. */
    public static LargeSampleTrial statistics(PlannedTrial trial) {
        Map<String, Trajectory> statistics = new HashMap<>();
        Map<Hypothesis.Source, Map<Band, double[]>> variances = new LinkedHashMap<>();
        List<Band> bands = trial.last().bands();
        Map<List<Object>, Score> scores = new HashMap<>();
        for (Hypothesis each : trial.plan().statistics()) {
            variances.computeIfAbsent(each.source(), source -> {
                Map<Band, double[]> walks = new LinkedHashMap<>();
                bands.forEach(band -> walks.put(
                        band,
                        IntStream.range(0, trial.analyses())
                                .mapToDouble(analysis -> score(trial, each, analysis, band, 0, scores)
                                        .variance())
                                .toArray()));
                return walks;
            });
            double none = each.effect().margin(trial.last()::patients).value();
            statistics.put(
                    each.id(),
                    Trajectory.of(IntStream.range(0, trial.analyses())
                            .mapToObj(analysis -> bands.stream()
                                    .filter(band -> band.cells().within(each.population()))
                                    .map(band -> score(trial, each, analysis, band, none, scores))
                                    .reduce(Score.NONE, Score::plus))
                            .toList()));
        }
        return new LargeSampleTrial(0, statistics, variances);
    }

    private static Score score(
            PlannedTrial trial, Hypothesis test, int analysis, Band band, double none, Map<List<Object>, Score> known) {
        AsymptoticModel model = trial.model(test.comparison(), analysis);
        AsymptoticModel last = trial.model(test.comparison(), trial.analyses() - 1);
        int sign = trial.plan().outcome(test).sign();
        return known.computeIfAbsent(
                List.of(test.source(), analysis, band.index(), none),
                key -> model.count(band.cells()) > 0
                        ? test.treatment()
                                .statistic()
                                .accrued(model, last, band, none)
                                .times(sign)
                        : Score.NONE);
    }

    @Override
    public OperatingCharacteristics probabilities(AsymptoticModel model) {
        PlannedTrial trial = new PlannedTrial(plan, model);
        return statistics(trial).run(trial.inZ(trial.bounds()), Progress.START, new ScoreTable(plan, trial.analyses()));
    }

    private boolean made(int rejected) {
        return wanted.stream().allMatch(claim -> claim.made().test(rejected));
    }

    public double chance(OperatingCharacteristics chances) {
        return chances.of(this::made);
    }

    private List<String> ids() {
        return wanted.stream().map(Claim::id).toList();
    }

    /** Words to follow "to reject". */
    private String words() {
        if (wanted.get(0).hypothesis() == null) {
            return wanted.get(0).equals(Claim.ANY) ? "at least one hypothesis" : "every hypothesis";
        }
        return (wanted.size() > 1 ? "all of " : "") + Words.code(ids());
    }

    @Override
    public Target target() {
        return new Target(
                String.join("+", ids()),
                "the rejection of " + words(),
                "to reject " + words(),
                this::chance,
                this::chance);
    }

    /** Refuses a claim that is false in the scenario. */
    public void requireTrue(PlannedTrial trial) {
        int benefiting = 0;
        List<String> untrue = new ArrayList<>();
        for (Hypothesis each : plan.hypotheses()) {
            Cells gaining = new BandEffects(trial, each.comparison()).supporting(each);
            if (gaining.and(each.population()).size() > 0) {
                benefiting |= 1 << plan.place(each.id());
            } else if (wanted.get(0).hypothesis() == null || ids().contains(each.id())) {
                untrue.add(each.id());
            }
        }
        Require.that(
                made(benefiting),
                "claim",
                "No size gives power to reject " + words() + ": in this scenario the treatment "
                        + (untrue.stream().allMatch(id -> plan.claim(id).ofBenefit())
                                ? "has no benefit in any"
                                : "is no better than its null hypothesis in any")
                        + " band of " + Words.code(untrue) + ". Name another `claim`."
                        + TestWords.unparted(plan.hypotheses().stream()
                                .filter(each -> untrue.contains(each.id()))
                                .map(Hypothesis::survivalTest)));
    }

    @Override
    public Size.Row size(SampleSizeSolver solver, double power) {
        CriticalValue.requirePower(power, plan.design().alpha());
        requireTrue(new PlannedTrial(plan, solver.typical()));
        double exact = solver.solve(
                model -> chance(probabilities(model)),
                power,
                RESOLUTION,
                most -> "No size gives a power of " + Words.percent(power) + " to reject " + words() + ": it reaches "
                        + Words.percent(most)
                        + " at most. A guard on a band without benefit, or a true null hypothesis before it in the graph, holds a claim back however large the trial.");
        return row(solver, power, exact, Solve.ceiling(exact));
    }

    @Override
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        List<StatedPower.Figure> figures = new ArrayList<>(StatedPower.everyChance(plan));
        figures.add(0, StatedPower.Figure.ofClaim(target().claim(), this::chance));
        return StatedPower.of(solver.trial(row), figures);
    }

    @Override
    public boolean general() {
        return true;
    }

    @Override
    public void qualifyFormulas(Narrative narrative) {
        narrative.say(Remark.THEORY_STRATIFIED_BY_BAND);
        if (plan.hypotheses().stream().map(Hypothesis::source).distinct().count()
                > plan.hypotheses().stream()
                        .map(Hypothesis::comparison)
                        .distinct()
                        .count()) {
            narrative.say(Remark.THEORY_TESTS_ALIKE);
        }
        if (plan.hypotheses().stream()
                        .map(each -> plan.setting().endpoint(each.comparison()))
                        .distinct()
                        .count()
                > 1) {
            narrative.say(Remark.THEORY_ENDPOINTS_INDEPENDENT);
        }
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        PlannedTrial trial = new PlannedTrial(plan, model);
        ProtocolCourse.analyses(trial).ifPresent(narrative::quote);
    }
}

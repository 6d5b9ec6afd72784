package org.markertrial.impl.plan;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Size;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.ScoreTable;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.LargeSampleTrial;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.rule.theory.Trajectory;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.Remark;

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
        wanted = named.size() == 1 && plan.has(named.get(0))
                ? List.of(plan.claim(named.get(0)))
                : (named.isEmpty()
                                ? IntStream.range(0, ids.size())
                                        .boxed()
                                        .max(Comparator.comparingDouble(each -> plan.held(each, 0)))
                                        .stream()
                                : named.stream()
                                        .map(name -> Require.among("claim", "`claim` is", name, "the hypotheses", ids))
                                        .sorted())
                        .map(each -> plan.claim(ids.get(each)))
                        .toList();
    }

    /** The statistics that a planned trial expects, from each band's score. */
    public static LargeSampleTrial statistics(PlannedTrial trial) {
        TrialPlan plan = trial.plan();
        Map<Integer, Map<Band, Score[]>> scores = new LinkedHashMap<>();
        Map<Integer, Map<Band, double[]>> variances = new LinkedHashMap<>();
        plan.hypotheses().stream()
                .map(Hypothesis::endpoint)
                .distinct()
                .forEach(endpoint -> trial.last().bands().forEach(band -> {
                    Score[] own = IntStream.range(0, trial.analyses())
                            .mapToObj(analysis -> trial.model(endpoint, analysis))
                            .map(model -> model.count(band.cells()) > 0
                                    ? model.score(List.of(band))
                                            .times(plan.setting()
                                                    .outcomes()
                                                    .get(endpoint)
                                                    .sign())
                                    : Score.NONE)
                            .toArray(Score[]::new);
                    scores.computeIfAbsent(endpoint, key -> new LinkedHashMap<>())
                            .put(band, own);
                    variances
                            .computeIfAbsent(endpoint, key -> new LinkedHashMap<>())
                            .put(
                                    band,
                                    Stream.of(own).mapToDouble(Score::variance).toArray());
                }));
        Map<String, Trajectory> statistics = new HashMap<>();
        for (Hypothesis each : plan.statistics()) {
            statistics.put(
                    each.id(),
                    Trajectory.of(IntStream.range(0, trial.analyses())
                            .mapToObj(
                                    analysis -> Objects.requireNonNull(scores.get(each.endpoint())).entrySet().stream()
                                            .filter(band ->
                                                    band.getKey().cells().within(each.population()))
                                            .map(band -> band.getValue()[analysis])
                                            .reduce(Score.NONE, Score::plus))
                            .toList()));
        }
        return new LargeSampleTrial(0, statistics, variances);
    }

    @Override
    public OperatingCharacteristics probabilities(AsymptoticModel model) {
        PlannedTrial trial = new PlannedTrial(plan, model);
        return statistics(trial).run(trial.inZ(trial.bounds()), Progress.START, new ScoreTable(plan, trial.analyses()));
    }

    public double chance(OperatingCharacteristics chances) {
        return chances.of(
                rejected -> wanted.stream().allMatch(claim -> claim.made().test(rejected)));
    }

    private static String names(Stream<String> ids) {
        return Words.code(ids.toList());
    }

    /** Words to follow "to reject". */
    public String words() {
        return wanted.get(0).hypothesis() != null
                ? (wanted.size() > 1 ? "all of " : "") + names(wanted.stream().map(Claim::id))
                : wanted.get(0).equals(Claim.ANY) ? "at least one hypothesis" : "every hypothesis";
    }

    @Override
    public Target target() {
        return new Target(
                wanted.stream().map(Claim::id).collect(Collectors.joining("+")),
                "the rejection of " + words(),
                "to reject " + words(),
                this::chance,
                this::chance);
    }

    /** Refuses a claim that is false in the scenario. */
    public void requireTrue(PlannedTrial trial) {
        int benefiting = Sets.of(IntStream.range(0, plan.hypotheses().size())
                .filter(each ->
                        new BandEffects(trial, plan.hypotheses().get(each).endpoint())
                                        .benefiting()
                                        .and(plan.hypotheses().get(each).population())
                                        .size()
                                > 0));
        Require.that(
                wanted.stream().allMatch(claim -> claim.made().test(benefiting)),
                "claim",
                "No size gives power to reject " + words()
                        + ": in this scenario the treatment has no benefit in any band of "
                        + names(Sets.members(Sets.all(plan.hypotheses().size()) & ~benefiting)
                                .mapToObj(each -> plan.hypotheses().get(each).id())
                                .filter(id -> wanted.get(0).hypothesis() == null
                                        || wanted.stream()
                                                .anyMatch(claim -> claim.id().equals(id))))
                        + ". Name another `claim`.");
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
        return solver.row(target().claim(), power, exact, Solve.ceiling(exact), model -> chance(probabilities(model)));
    }

    @Override
    public List<StatedPower> statedPowers(SampleSizeSolver solver, Size.Row row) {
        return StatedPower.of(
                solver.trial(row),
                Stream.concat(
                                Stream.of(StatedPower.Figure.ofClaim(target().claim(), target().power())),
                                StatedPower.everyChance(plan).stream())
                        .toList());
    }

    @Override
    public boolean general() {
        return true;
    }

    @Override
    public boolean momentsSuffice() {
        return false;
    }

    @Override
    public void qualifyFormulas(Narrative narrative) {
        narrative.say(Remark.THEORY_STRATIFIED_BY_BAND);
        if (plan.hypotheses().stream().map(Hypothesis::endpoint).distinct().count() > 1) {
            narrative.say(Remark.THEORY_ENDPOINTS_INDEPENDENT);
        }
    }

    @Override
    public void advise(AsymptoticModel model, Narrative narrative) {
        PlannedTrial trial = new PlannedTrial(plan, model);
        Protocol.analyses(trial).ifPresent(narrative::quote);
        if (!trial.calendar() && !trial.scenario().timeline().equals(Timeline.COMPLETE)) {
            narrative.say(Remark.NO_TIMED_ENDPOINT);
        }
    }
}

package org.markertrial.impl.rule.theory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.endpoint.response.ResponseAsymptotics;
import org.markertrial.impl.endpoint.survival.SurvivalAsymptotics;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.EffectScale;
import org.markertrial.impl.rule.EffectTest;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.LookBounds;
import org.markertrial.impl.rule.Schedule;
import org.markertrial.impl.rule.Sets;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.rule.TrialPlan;

/** What a plan's trial of one size is expected to have at each analysis, on each endpoint. */
public final class PlannedTrial {
    private final TrialPlan plan;
    private final AsymptoticModel last;
    private final List<Double> fractions;
    /** The time of each analysis, where the hypotheses' own looks set them. */
    private final double @Nullable [] times;

    private final Map<List<Double>, AsymptoticModel> atTimes = new ConcurrentHashMap<>();
    private final Map<Integer, AsymptoticModel> atLooks = new ConcurrentHashMap<>();
    private final StoppingBounds bounds;

    /** {@code last} is the model of the first endpoint at the final analysis. */
    public PlannedTrial(TrialPlan plan, AsymptoticModel last) {
        this.plan = plan;
        this.last = last;
        Optional<List<Double>> fixed = plan.looks(last.n());
        int hypotheses = plan.hypotheses().size();
        double end = calendar() ? timeOf(last) : 1;
        Schedule.Clock clock = (place, time) ->
                at(hypothesis(place).endpoint(), time).count(hypothesis(place).population());
        times = fixed.isPresent()
                ? null
                : Schedule.times(plan, Sets.all(hypotheses), end, clock, PlannedTrial::untimed);
        fractions = fixed.orElseGet(this::scheduled);
        List<List<Information.Look>> looks = IntStream.range(0, hypotheses)
                .mapToObj(each -> plan.byHypothesis() ? ownLooks(each) : everyLook(hypothesis(each)))
                .toList();
        bounds = new StoppingBounds(plan, new Information.Listed(looks, fractions.size() - 1, true, this::shared));
    }

    private Hypothesis hypothesis(int place) {
        return plan.hypotheses().get(place);
    }

    private static double untimed(int analysis) {
        throw new InvalidInputException(
                "at",
                "Nothing says when analysis " + (analysis + 1)
                        + " is held, since no hypothesis has an interim look at it. Give the design a `monitoring`.");
    }

    /** Rounded, so that a share that is meant to be exact gives the same whole number of events everywhere. */
    private List<Double> scheduled() {
        List<Double> shares = Arrays.stream(Objects.requireNonNull(times))
                .mapToObj(time -> Math.rint(1e9 * at(0, time).count(plan.counted()) / last.count(plan.counted())) / 1e9)
                .toList();
        for (int analysis = 0; analysis < shares.size(); analysis++) {
            Require.that(
                    shares.get(analysis) - (analysis == 0 ? 0 : shares.get(analysis - 1))
                            > 0.999 * Monitoring.LEAST_GAP,
                    "monitoring",
                    "The hypotheses' looks put the analyses at "
                            + Words.each(shares, Words::percent)
                            + " of the trial, but each must come after the one before it. Change their `monitoring` or `at`, or give the design a `monitoring`.");
        }
        return shares;
    }

    /** Whether analyses are held at times, and not at numbers of patients. */
    public boolean calendar() {
        return last instanceof SurvivalAsymptotics;
    }

    private static double timeOf(AsymptoticModel model) {
        return Objects.requireNonNullElse(model.duration(), Double.POSITIVE_INFINITY);
    }

    /** Without a calendar, the time is the share of the patients. */
    private AsymptoticModel at(int endpoint, double time) {
        Population population = last.population().under(scenario().alone(endpoint));
        return survival(endpoint)
                ? atTimes.computeIfAbsent(
                        List.of((double) endpoint, time),
                        key -> SurvivalAsymptotics.atCut(population, last.n(), CutRule.at(time), last.byMoments()))
                : new ResponseAsymptotics(
                        population, calendar() ? at(0, time).enrolled(Cells.ALL) : time * last.n(), last.byMoments());
    }

    public AsymptoticModel model(int endpoint, int analysis) {
        if (times != null) {
            return at(endpoint, times[analysis]);
        }
        AsymptoticModel first = atLooks.computeIfAbsent(analysis, key -> last.atLook(fractions.get(key)));
        return endpoint == 0 ? first : at(endpoint, calendar() ? timeOf(first) : fractions.get(analysis));
    }

    /** A hypothesis's events, or patients, at an analysis. */
    private double count(Hypothesis hypothesis, int analysis) {
        return model(hypothesis.endpoint(), analysis).count(hypothesis.population());
    }

    /** The shares of their information that some patients have at the analyses, kept the least distance apart even if they hardly grow. */
    public List<Double> fractions(Cells cells) {
        if (last.population().cells().within(cells)) {
            return fractions;
        }
        List<Double> own = new ArrayList<>();
        for (double look : fractions) {
            double least = (own.isEmpty() ? 0 : own.get(own.size() - 1)) + Monitoring.LEAST_GAP;
            double most = 1 - (fractions.size() - 1 - own.size()) * Monitoring.LEAST_GAP;
            own.add(Math.min(most, Math.max(least, last.fractionAt(look, cells))));
        }
        return own;
    }

    private List<Information.Look> everyLook(Hypothesis hypothesis) {
        return hypothesis.monitored() ? Information.at(hypothesis, fractions(hypothesis.population())) : List.of();
    }

    /** A look with nothing to test is left out, and so is one after the information is complete. */
    private List<Information.Look> ownLooks(int place) {
        Hypothesis hypothesis = hypothesis(place);
        int end = Sets.last(hypothesis.analyses());
        Require.that(
                shared(place, place, end) > 0,
                "scenario",
                "The hypothesis \"" + hypothesis.id()
                        + "\" can never be tested: in this scenario its patients have no events, or all have the same outcome.");
        List<Information.Counted> looks = new ArrayList<>();
        for (int analysis : Sets.members(hypothesis.analyses()).toArray()) {
            double count = count(hypothesis, analysis);
            if (count > 0 && (looks.isEmpty() || looks.get(looks.size() - 1).spendingTime() < 1)) {
                looks.add(new Information.Counted(
                        analysis, count, Information.spendingTime(count / count(hypothesis, end))));
            }
        }
        return Information.of(hypothesis, looks);
    }

    /** Events, or else the variance of the score, which for a response is not in proportion to the patients. */
    private double shared(int first, int second, int analysis) {
        int endpoint = hypothesis(first).endpoint();
        AsymptoticModel model = model(endpoint, analysis);
        Cells common = hypothesis(first).population().and(hypothesis(second).population());
        return model.bands().stream()
                .filter(band -> band.cells().within(common))
                .mapToDouble(band -> survival(endpoint)
                        ? model.count(band.cells())
                        : model.score(List.of(band)).nullVariance())
                .sum();
    }

    public TrialPlan plan() {
        return plan;
    }

    public TrialModel scenario() {
        return last.population().scenario();
    }

    /** The endpoints on which some hypothesis is tested. */
    public List<Integer> tested() {
        return plan.hypotheses().stream().map(Hypothesis::endpoint).distinct().toList();
    }

    /** The patients, rounded up. */
    public int n() {
        return (int) Solve.ceiling(last.n());
    }

    public boolean survival(int endpoint) {
        return scenario().endpoints().get(endpoint).kind() == Endpoint.SURVIVAL;
    }

    /** The model of the final analysis. */
    public AsymptoticModel last() {
        return last;
    }

    /** Each analysis's share of the events that time them, or of the patients. */
    public List<Double> fractions() {
        return fractions;
    }

    public int analyses() {
        return fractions.size();
    }

    /** The events that time an analysis; null without a calendar. */
    public @Nullable Double events(int analysis) {
        return model(0, analysis).events(plan.counted());
    }

    public double enrolled(int analysis) {
        return model(0, analysis).enrolled(Cells.ALL);
    }

    public @Nullable Double time(int analysis) {
        return model(0, analysis).duration();
    }

    public StoppingBounds bounds() {
        return bounds;
    }

    /** What turns a hypothesis's statistic into its estimate at an analysis. */
    public EffectScale scale(int place, int analysis) {
        Hypothesis own = hypothesis(place);
        AsymptoticModel whole = model(own.endpoint(), own.monitored() ? Sets.last(own.analyses()) : analyses() - 1);
        double fraction = bounds.information()
                .look(place, analysis)
                .map(Information.Look::fraction)
                .orElse(1.0);
        EffectTest test = own.effect();
        return new EffectScale(test.margin(whole::patients), fraction * Score.checked(test.information(whole)));
    }

    /** Any boundaries of this trial's hypotheses, as the z values that they are expected to have. */
    public StoppingBounds inZ(StoppingBounds given) {
        return given.inZ(new StoppingBounds.Scales() {
            @Override
            public EffectScale effect(int place, int analysis) {
                return scale(place, analysis);
            }

            @Override
            public double critical(int place) {
                return plan.adjusted(place, hypothesis(place).level(), last::patients)
                        .critical();
            }
        });
    }

    /** Its boundaries, which are refused if they cross, as one on the effect scale may in a trial of this size. */
    public StoppingBounds checkedBounds() {
        StoppingBounds inZ = inZ(bounds);
        String cause = " That z is what the `inefficacy` estimate comes to with "
                + Words.count(Math.round(last.n()), "patient")
                + ". An estimate near or beyond the assumed effect stops most trials, so sizes grow until this happens.";
        for (int place = 0; place < plan.hypotheses().size(); place++) {
            Hypothesis own = hypothesis(place);
            boolean advised = own.monitored() && own.spending().stopsForInefficacy();
            for (int analysis = 0; advised && analysis < analyses(); analysis++) {
                LookBounds bar = inZ.bar(place, analysis).orElse(null);
                if (bar != null && bar.advises() && (place == 0 || plan.byHypothesis())) {
                    bounds.requireApart(own, analysis, bar.efficacy(), bar.inefficacy(), cause);
                }
            }
        }
        return bounds;
    }
}

package org.markertrial.impl.endpoint.survival;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.endpoint.Score;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.CellValues;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.model.Hazard;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.numerics.Solve;

/**
 * The asymptotic model of a survival trial (docs/methods-survival.md, "Planning"). Everything is an integral over the time
 * since entry of the expected patients at risk, so piecewise hazards and mixtures need no formulas of their own.
 */
public final class SurvivalAsymptotics implements AsymptoticModel {
    private final SurvivalProcess process;
    private final double end;

    private final CutRule rule;

    private final boolean byMoments;
    private final Quadrature times;
    private final CellValues[] atRisk;
    private final CellValues[] failing;

    private final Map<Double, SurvivalAsymptotics> cornered = new ConcurrentHashMap<>();
    private final Map<Double, SurvivalAsymptotics> looks = new ConcurrentHashMap<>();

    private SurvivalAsymptotics(SurvivalProcess process, double end, CutRule rule, boolean byMoments) {
        this(process, end, rule, byMoments, 0);
    }

    private SurvivalAsymptotics(SurvivalProcess process, double end, CutRule rule, boolean byMoments, double corner) {
        this.byMoments = byMoments;
        this.rule = rule;
        this.process = process;
        this.end = end;
        times = process.followUp(end, corner);
        atRisk = byNode(process.population.cells());
        failing = byNode(process.population.cells());
        process.visit(times, end, (node, kind, effect, patients, hazard) -> {
            atRisk[node].add(kind.cell(), patients);
            failing[node].add(kind.cell(), patients * hazard);
        });
    }

    /** The same trial, integrated by a rule that has the end of a panel at a time since entry. */
    SurvivalAsymptotics withCorner(double time) {
        return time >= end
                ? this
                : cornered.computeIfAbsent(time, key -> new SurvivalAsymptotics(process, end, rule, byMoments, time));
    }

    /** Whether any patient can have been followed for so long. */
    public boolean follows(double time) {
        return end >= time && process.accrual.entered(end - time) > 0;
    }

    /** The geometric mean of the hazard ratio over the expected events of some kinds of patient; NaN if they have none. */
    public double averageHazardRatio(Predicate<Population.Kind> counted) {

        double[] sums = new double[2];
        process.visit(times, end, (node, kind, effect, patients, hazard) -> {
            if (counted.test(kind) && patients * hazard > 0) {
                int i = node % times.size();
                double events = times.weight(i) * patients * hazard;
                double other = process.otherArm(kind).rate(times.node(i), effect);
                sums[0] += events;
                sums[1] += other > 0 ? events * StrictMath.log(kind.treated() ? hazard / other : other / hazard) : 0;
            }
        });
        return StrictMath.exp(sums[1] / sums[0]);
    }

    private CellValues[] byNode(Cells cells) {
        return Stream.generate(() -> new CellValues(cells))
                .limit((long) times.size()
                        * process.population.factors().distinctStrata().size())
                .toArray(CellValues[]::new);
    }

    /** Analysed when a rule's conditions are expected to hold. */
    public static SurvivalAsymptotics atCut(Population population, double n, CutRule rule, boolean byMoments) {
        SurvivalProcess process = new SurvivalProcess(population, n);
        double end = rule.timeOf(
                process.accrual.end(),
                target -> new SurvivalAsymptotics(process, Double.POSITIVE_INFINITY, rule, byMoments).timeOf(target));
        return new SurvivalAsymptotics(process, end, rule, byMoments);
    }

    /** Analysed when the patients that a rule counts are expected to have so many events; without end, if they never are. */
    public static SurvivalAsymptotics atEvents(
            Population population, double n, double events, CutRule rule, boolean byMoments) {
        SurvivalAsymptotics endless =
                new SurvivalAsymptotics(new SurvivalProcess(population, n), Double.POSITIVE_INFINITY, rule, byMoments);
        return events >= rule.counted().in(endless) * (1 - 1e-9)
                ? endless
                : endless.at(endless.timeOf(events, rule.counted()));
    }

    /** When a target is expected to be met, in this trial that runs for ever. */
    private double timeOf(CutRule.EventTarget target) {
        double most = target.count().in(this);
        Require.that(
                target.events() <= most * (1 + 1e-9) || Double.isFinite(rule.maxTime()),
                target.argument(),
                "The trial can never reach " + Words.count(target.events(), "event") + " in "
                        + (target.count().cells().equals(Cells.ALL)
                                ? "all patients"
                                : population()
                                        .scenario()
                                        .marker()
                                        .names()
                                        .describe(target.count().cells()))
                        + ": with n = " + Words.number(n()) + ", at most "
                        + Words.number(most) + " are expected however long it runs.");
        return target.events() >= most * (1 - 1e-9)
                ? Double.POSITIVE_INFINITY
                : timeOf(target.events(), target.count());
    }

    private double timeOf(double events, Count count) {
        SurvivalAsymptotics counted = compared(count.arm());
        double guess = process.accrual.end() + process.hazards.get(0).lastTime(1, 1);
        return Solve.firstReach(time -> counted.at(time).events(count.cells()) - events, guess, Double.MAX_VALUE);
    }

    /** The same trial at another calendar time. */
    private SurvivalAsymptotics at(double time) {
        return new SurvivalAsymptotics(process, time, rule, byMoments);
    }

    SurvivalProcess process() {
        return process;
    }

    @Override
    public SurvivalAsymptotics compared(int arm) {
        Population own = population().compared(arm);
        return own.kinds().size() == population().kinds().size()
                ? this
                : new SurvivalAsymptotics(new SurvivalProcess(own, n()), end, rule, byMoments);
    }

    @Override
    public SurvivalAsymptotics withMoments() {
        return byMoments ? this : new SurvivalAsymptotics(process, end, rule, true);
    }

    /** Whether some trials of these patients could never give the events that they wait for: six standard deviations are allowed. */
    public boolean mayFallShort() {
        return rule.targets().stream().anyMatch(target -> {
            double most = target.count().in(at(Double.POSITIVE_INFINITY));
            return most - 6 * Math.sqrt(most) < target.events();
        });
    }

    public double accrualTime() {
        return process.accrual.end();
    }

    public CutRule rule() {
        return rule;
    }

    /** The events that interim looks are fractions of: the rule's own number, where that is what decides the cut. */
    double plannedEvents() {
        double expected = rule.counted().in(this);
        return rule.targets().stream()
                .filter(target ->
                        target.count().equals(rule.counted()) && Math.abs(target.events() / expected - 1) < 1e-6)
                .mapToDouble(CutRule.EventTarget::events)
                .findFirst()
                .orElse(expected);
    }

    @Override
    public SurvivalAsymptotics atLook(double look) {
        return look == 1
                ? this
                : looks.computeIfAbsent(
                        look, key -> at(timeOf(look * rule.counted().in(this), rule.counted())));
    }

    @Override
    public double fractionAt(double look, Cells cells) {
        return Count.of(cells).equals(rule.counted()) ? look : AsymptoticModel.super.fractionAt(look, cells);
    }

    @Override
    public SurvivalAsymptotics under(TrialModel truth) {
        return atEvents(population().under(truth), n(), rule.counted().in(this), rule, byMoments);
    }

    @Override
    public double enrolled(Cells cells) {
        return n() * population().total(cells, kind -> population().entered(kind, process.accrual.entered(end)));
    }

    /** The median survival of all the randomised patients; infinite if over half are cured. */
    public double median() {
        return median(process.population.shares());
    }

    /** The same in some cells. */
    public double median(Cells cells) {
        double share = population().share(cells);
        return median(population().kinds().stream()
                .mapToDouble(kind -> cells.flag(kind.cell()) * kind.share() / share)
                .toArray());
    }

    private double median(double[] shares) {
        Factors factors = population().factors();
        DoubleUnaryOperator survival = time -> IntStream.range(0, shares.length)
                .mapToDouble(k -> {
                    Hazard hazard = process.hazards.get(k);
                    return shares[k] * factors.average(effect -> Math.exp(-hazard.total(time, effect)));
                })
                .sum();
        return Solve.firstReach(
                time -> 0.5 - survival.applyAsDouble(time),
                process.hazards.get(0).lastTime(1, 1),
                Double.MAX_VALUE);
    }

    @Override
    public Population population() {
        return process.population;
    }

    @Override
    public boolean byMoments() {
        return byMoments;
    }

    @Override
    public double n() {
        return process.n;
    }

    @Override
    public Double events(Cells cells) {
        double events = 0;
        for (int stratum = 0; stratum < failing.length; stratum += times.size()) {
            int first = stratum;
            events += times.sum(i -> failing[first + i].sum(cells));
        }
        return events;
    }

    @Override
    public double informative(Cells cells) {
        return events(cells);
    }

    @Override
    public @Nullable Double duration() {
        return Double.isInfinite(end) ? null : end;
    }

    @Override
    public double mean(Cells cells) {
        return events(cells) / patients(cells);
    }

    @Override
    public double variance(Cells cells) {
        return 1 / mean(cells);
    }

    ExpectedRiskSets riskSets(Cells cells, Cells first) {
        return ExpectedRiskSets.of(times, atRisk, failing, cells, first);
    }

    /** Minus the limit of the Cox estimate, which is the log hazard ratio itself if that is constant. */
    @Override
    public double benefit(Cells cells) {
        return -ExpectedRiskSets.estimate(riskSets(cells, Cells.TREATED));
    }

    /** Schoenfeld's approximation. */
    @Override
    public double information(Cells cells) {
        double treated = patients(cells.treated()) / patients(cells);
        return events(cells) * treated * (1 - treated);
    }

    @Override
    public Score score(List<Band> strata, double nullValue) {
        if (byMoments) {
            return logRank(Band.cellsOfEach(strata), Cells.TREATED, nullValue);
        }
        Score sum = Score.NONE;
        for (Band group : strata) {
            double information = information(group.cells());
            sum = sum.plus(new Score(information * (benefit(group.cells()) + nullValue), information, information));
        }
        return sum;
    }

    @Override
    public Score strategies(double nullValue, boolean byBand) {
        return byMethod(logRank(byBand ? Band.cellsOfEach(bands()) : List.of(Cells.ALL), Cells.GUIDED, 0));
    }

    @Override
    public Score pooled(double nullValue) {
        return byMethod(logRank(List.of(Cells.ALL), Cells.TREATED, nullValue));
    }

    /** The formula takes only a log-rank statistic's mean. */
    private Score byMethod(Score score) {
        return byMoments ? score : Score.unit(score.drift());
    }

    /** Against a log hazard ratio other than 0, this is the Cox score. */
    private Score logRank(List<Cells> strata, Cells first, double beta) {
        return ExpectedRiskSets.score(
                strata.stream().map(cells -> riskSets(cells, first)).toArray(ExpectedRiskSets[]::new),
                beta,
                strata.stream().mapToDouble(this::patients).sum());
    }

    /** The limit of the Cox statistic for the interaction: Wald's, or else the signed root of the likelihood ratio. */
    public double interactionDrift(boolean wald) {
        ExpectedRiskSets positive = riskSets(Cells.POSITIVE, Cells.TREATED);
        ExpectedRiskSets negative = riskSets(Cells.NEGATIVE, Cells.TREATED);
        double inPositives = ExpectedRiskSets.estimate(positive);
        double inNegatives = ExpectedRiskSets.estimate(negative);
        double difference = inNegatives - inPositives;
        // So small a difference would be lost in the rounding of the likelihoods, and the tests agree on it.
        if (wald || Math.abs(difference) < 1e-3) {
            return difference
                    / Math.sqrt(1 / positive.information(inPositives) + 1 / negative.information(inNegatives));
        }
        double common = ExpectedRiskSets.estimate(positive, negative);
        double gain = positive.logLikelihood(inPositives)
                - positive.logLikelihood(common)
                + negative.logLikelihood(inNegatives)
                - negative.logLikelihood(common);
        return Math.copySign(Math.sqrt(2 * Math.max(0, gain)), difference);
    }
}

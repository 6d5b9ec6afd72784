package org.markertrial.impl.designs.enrichment;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Bounds;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.GroupEffects;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.Assumptions;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.rule.theory.Stages;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.OptimumFinding;
import org.markertrial.impl.text.Remark;

/**
 * Finds the timing of the interim look, and the bars, that give a claim the most power (docs/methods-enrichment.md,
 * "The best timing and bars"). Bars that suit one scenario alone would simply assume its answer, so they must do as well
 * as the given ones where it is wrong.
 */
final class InterimSearch {
    /** Timings go from 2 to 18 of these steps. */
    private static final int STEPS = 20;

    /** What a safeguard may lose: a little over the error of the integrals. */
    private static final double SLACK = 0.002;

    /** A formula that is this far from the simulated power cannot rank designs. */
    private static final double ROUGH = 0.02;

    /** The bars are tried this many standard errors apart, either way. */
    private static final int REACH = 4;

    private final EnrichmentPlan given;
    private final String claim;
    private final TrialModel scenario;
    private final int n;
    private final Map<Double, Optional<Truths>> byTiming = new HashMap<>();

    /** One timing's trial in the scenario, and where negatives gain nothing, everyone gains alike, or nobody gains. */
    private record Truths(
            PlannedSelection assumed, PlannedSelection onlyPositives, PlannedSelection all, PlannedSelection none) {}

    /** {@code gap} is how far the other bar is above the positives', in standard errors. */
    private record Candidate(AdaptiveEnrichmentDesign design, double gap, double power) {}

    private InterimSearch(EnrichmentPlan given, String claim, TrialModel scenario, int n) {
        this.claim = claim;
        this.given = given;
        this.scenario = scenario;
        this.n = n;
    }

    static Optimum optimize(EnrichmentPlan given, TrialModel scenario, OptimizeOptions options, OptimumReview review) {
        Require.that(
                options.objective() == OptimizeOptions.Objective.POWER,
                "objective",
                "An adaptive enrichment design is optimised for its power.");
        Require.that(
                options.pUnguided().equals(Bounds.ALL) && options.pTreated().equals(Bounds.ALL),
                "p_treated",
                "An adaptive enrichment design is optimised over its `interim` and `threshold`, so it takes no bounds on `p_treated` or `p_unguided`.");
        SampleSizeSolver solver = new SampleSizeSolver(given.population(scenario));
        PowerModel theory = given.power(options.claim());
        int n = options.n() != null
                ? options.n()
                : theory.size(solver, options.power()).n();
        return new InterimSearch(given, theory.target().claim(), scenario, n).search(solver, options.power(), review);
    }

    private Optimum search(SampleSizeSolver solver, double power, OptimumReview review) {
        AdaptiveEnrichmentDesign start = given.design();
        byTiming.put(start.interim(), Optional.of(truths(start)));
        Candidate asGiven = candidate(start, gap(start));
        Optimum.Tuning held = tuning(start);
        List<Candidate> byFormula = IntStream.rangeClosed(2, STEPS - 2)
                .mapToObj(step -> best(start.withInterim(step / (double) STEPS), asGiven.gap, held))
                .flatMap(Optional::stream)
                .toList();
        boolean rough = Stream.of(asGiven, mostPowerful(asGiven, byFormula))
                .anyMatch(each -> Math.abs(simulated(each, review).power - each.power) > ROUGH);
        Candidate first = rough ? simulated(asGiven, review) : asGiven;
        List<Candidate> curve =
                rough ? byFormula.stream().map(each -> simulated(each, review)).toList() : byFormula;
        Candidate best = mostPowerful(first, curve);
        EnrichmentPlan optimal = given.with(best.design);
        Narrative narrative = optimal.narrative();
        narrative.conclude(new OptimumFinding.BestTiming(n, claim, best.design.interim(), best.power, first.power));
        if (!best.equals(first) && (best.design.interim() <= 2.0 / STEPS || best.design.interim() >= 1 - 2.0 / STEPS)) {
            narrative.qualify(Remark.TIMING_AT_END_OF_RANGE);
        }
        narrative.say(new OptimumFinding.Safeguards(start.threshold() == null));
        Assumptions.advise(optimal, solver.at(n), TrialSize.of(n), narrative);
        OperatingCharacteristics chances = at(best.design).orElseThrow().assumed.chances(best.design);
        if (rough) {
            narrative.say(new OptimumFinding.RankedBySimulation(ROUGH));
        }
        List<BandCoverage> bands = rough
                ? review.of(optimal, n, review.simulated(optimal, n).orElse(chances), narrative)
                : review.of(optimal, n, narrative);
        return new Optimum(
                best.design,
                narrative.account(),
                List.of(
                        row("given", first, rough ? null : needed(first, solver, power)),
                        row("optimal", best, rough ? null : needed(best, solver, power))),
                curve.stream()
                        .map(each -> new Optimum.Point(null, null, each.power, tuning(each.design)))
                        .toList(),
                List.of(),
                bands);
    }

    private static Candidate mostPowerful(Candidate first, List<Candidate> others) {
        return others.stream()
                .max(Comparator.comparingDouble(Candidate::power))
                .filter(found -> found.power > first.power)
                .orElse(first);
    }

    private Candidate simulated(Candidate candidate, OptimumReview review) {
        return new Candidate(
                candidate.design,
                candidate.gap,
                review.simulated(given.with(candidate.design), n)
                        .map(chances -> chances.of(claim))
                        .orElse(candidate.power));
    }

    /** Null if no size gives the power. */
    private @Nullable Double needed(Candidate candidate, SampleSizeSolver solver, double power) {
        try {
            return given.with(candidate.design)
                    .power(List.of(claim))
                    .size(solver, power)
                    .nExact();
        } catch (InvalidInputException noSize) {
            return null;
        }
    }

    private Optimum.Row row(String name, Candidate candidate, @Nullable Double needed) {
        return new Optimum.Row(name, null, null, needed, n, candidate.power, null, tuning(candidate.design));
    }

    /** The best design at one timing; empty if no trial can have that timing, or no bars keep the safeguards. */
    private Optional<Candidate> best(AdaptiveEnrichmentDesign timed, double givenGap, Optimum.Tuning held) {
        Parallel.checkpoint();
        if (at(timed).isEmpty()) {
            return Optional.empty();
        }
        if (timed.threshold() == null) {
            return Optional.of(candidate(timed, 0));
        }
        return bestOf(
                        DoubleStream.concat(
                                DoubleStream.of(givenGap),
                                IntStream.rangeClosed(-4 * REACH, 4 * REACH).mapToDouble(step -> step / 4.0)),
                        timed,
                        held)
                .flatMap(rough ->
                        bestOf(IntStream.rangeClosed(-4, 4).mapToDouble(step -> rough.gap + step / 20.0), timed, held));
    }

    private Optional<Candidate> bestOf(DoubleStream gaps, AdaptiveEnrichmentDesign timed, Optimum.Tuning held) {
        Truths truths = at(timed).orElseThrow();
        return gaps.mapToObj(gap -> candidate(timed.withThreshold(bars(timed, gap, held.stopIfNone())), gap))
                .sorted(Comparator.comparingDouble(Candidate::power).reversed())
                .filter(each -> truths.all.chances(each.design).of(Claims.OVERALL) >= held.ifAllGain() - SLACK
                        && truths.onlyPositives.chances(each.design).of(Claims.ANY) >= held.ifOnlyPositives() - SLACK)
                .findFirst();
    }

    /** The bars that are this far apart, and stop a trial with this chance if nobody gains. Stopping more often only costs power. */
    private AdaptiveEnrichmentDesign.Bars bars(AdaptiveEnrichmentDesign timed, double gap, double stop) {
        PlannedSelection none = at(timed).orElseThrow().none;
        String other = other(Objects.requireNonNull(timed.threshold()));
        double chance = Math.max(1e-4, Math.min(1 - 1e-4, stop));
        double z =
                Solve.root(bar -> Normal.bothAbove(-bar, -bar - gap, none.correlation(other)) - chance, -12, 12, 1e-6);
        double positive = bar(z * none.stdError(Claims.POSITIVE));
        double second = bar((z + gap) * none.stdError(other));
        return other.equals(Claims.NEGATIVE)
                ? AdaptiveEnrichmentDesign.Bars.byGroup(positive, second)
                : AdaptiveEnrichmentDesign.Bars.byPopulation(positive, second);
    }

    private static String other(AdaptiveEnrichmentDesign.Bars bars) {
        return bars.negative() != null ? Claims.NEGATIVE : Claims.OVERALL;
    }

    /** Near the given timing, few gaps but the given one keep the safeguards. */
    private double gap(AdaptiveEnrichmentDesign design) {
        AdaptiveEnrichmentDesign.Bars bars = design.threshold();
        if (bars == null) {
            return 0;
        }
        PlannedSelection none = at(design).orElseThrow().none;
        SelectionRule rule = new SelectionRule(design, NullHypothesis.of(null, scenario));
        double gap = rule.benefit(bars.other()) / none.stdError(other(bars))
                - rule.benefit(bars.positive()) / none.stdError(Claims.POSITIVE);
        return Double.isNaN(gap) ? 0 : Math.max(-REACH, Math.min(REACH, gap));
    }

    /** Rounded, so that a protocol can state the very design that was judged. */
    private double bar(double benefit) {
        return Double.parseDouble(Words.number(NullHypothesis.of(null, scenario).estimateAt(benefit)));
    }

    private Candidate candidate(AdaptiveEnrichmentDesign design, double gap) {
        return new Candidate(
                design, gap, at(design).orElseThrow().assumed.chances(design).of(claim));
    }

    private Optimum.Tuning tuning(AdaptiveEnrichmentDesign design) {
        Truths truths = at(design).orElseThrow();
        AdaptiveEnrichmentDesign.Bars bars = design.threshold();
        return new Optimum.Tuning(
                design.interim(),
                bars == null ? null : bars.positive(),
                bars == null ? null : bars.negative(),
                bars == null ? null : bars.overall(),
                truths.onlyPositives.chances(design).of(Claims.ANY),
                truths.all.chances(design).of(Claims.OVERALL),
                truths.none.chances(design).of(Selection.NONE));
    }

    private Optional<Truths> at(AdaptiveEnrichmentDesign design) {
        return byTiming.computeIfAbsent(design.interim(), timing -> {
            try {
                return Optional.of(truths(design));
            } catch (InvalidInputException impossible) {
                return Optional.empty();
            }
        });
    }

    private Truths truths(AdaptiveEnrichmentDesign design) {
        TrialPlan plan = given.with(design);
        Function<TrialModel, PlannedSelection> planned = truth ->
                new PlannedSelection(design, Stages.of(plan, new SampleSizeSolver(plan.population(truth)).at(n)));
        return new Truths(
                planned.apply(scenario),
                planned.apply(gaining(true, false)),
                planned.apply(gaining(true, true)),
                planned.apply(gaining(false, false)));
    }

    /** The scenario in which each group has the positives' effect, or none. */
    private TrialModel gaining(boolean positives, boolean negatives) {
        return new GroupEffects(scenario)
                .changed(
                        effect -> new ByMarker(positives ? effect.positive() : 0, negatives ? effect.positive() : 0),
                        group -> true)
                .orElseThrow();
    }
}

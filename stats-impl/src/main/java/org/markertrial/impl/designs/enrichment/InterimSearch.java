package org.markertrial.impl.designs.enrichment;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Bounds;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.design.AdaptiveEnrichmentDesign.Bars;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Selection;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.model.GroupEffects;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Parallel;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.plan.Assumptions;
import org.markertrial.impl.plan.OptimumReview;
import org.markertrial.impl.plan.PowerModel;
import org.markertrial.impl.rule.theory.SampleSizeSolver;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.OptimumFinding;
import org.markertrial.impl.text.Remark;

/**
 * Finds the timing of the interim look, and the bars, that give a claim the most power (docs/methods-enrichment.md,
 * "The best timing and bars"). Bars that suit one scenario alone would simply assume its answer, so they must do as well
 * as the given ones where it is wrong.
 */
record InterimSearch(EnrichmentPlan given, String claim, int n, OptimumReview review, Prior searched) {
    /** Timings go from 2 to 18 of these steps. */
    private static final int STEPS = 20;

    /** What a safeguard may lose: a little over the error of the integrals. */
    private static final double SLACK = 0.002;

    /** A formula that is this far from the simulated power cannot rank designs. */
    private static final double ROUGH = 0.02;

    /** The bars are tried this many standard errors apart, either way. */
    private static final int REACH = 4;

    /** The rows of a prior that are searched over. */
    private static final int ROWS = 8;

    /** One timing's trial in the scenario, or in each of those rows, and where negatives gain nothing, everyone gains alike, or nobody gains. */
    private record Timing(
            double interim,
            List<PlannedSelection> assumed,
            PlannedSelection onlyPositives,
            PlannedSelection all,
            PlannedSelection none) {}

    /** {@code gap} is how far the other bar is above the positives', in standard errors. */
    private record Candidate(Timing timing, @Nullable Bars bars, double gap, double power) {
        double ifOnlyPositives() {
            return timing.onlyPositives.chances(bars).of(Claims.ANY);
        }

        double ifAllGain() {
            return timing.all.chances(bars).of(Claims.OVERALL);
        }

        Optimum.Tuning tuning() {
            return new Optimum.Tuning(
                    timing.interim,
                    bars == null ? null : bars.positive(),
                    bars == null ? null : bars.negative(),
                    bars == null ? null : bars.overall(),
                    ifOnlyPositives(),
                    ifAllGain(),
                    timing.none.chances(bars).of(Selection.NONE));
        }
    }

    static Optimum optimize(EnrichmentPlan given, OptimizeOptions options, OptimumReview review) {
        Require.that(
                options.objective() == OptimizeOptions.Objective.POWER,
                "objective",
                "An adaptive enrichment design is optimised for its power.");
        Require.that(
                options.pUnguided().equals(Bounds.ALL) && options.pTreated().equals(Bounds.ALL),
                "p_treated",
                "An adaptive enrichment design is optimised over its `interim` and `threshold`, so it takes no bounds on `p_treated` or `p_unguided`.");
        SampleSizeSolver solver = new SampleSizeSolver(given.population(review.scenario()));
        PowerModel theory = review.given().theory(options.claim());
        int n = options.n() != null
                ? options.n()
                : review.given()
                        .thinned(4 * ROWS)
                        .theory(options.claim())
                        .size(solver, options.power())
                        .n();
        return new InterimSearch(
                        given,
                        theory.target().claim(),
                        n,
                        review,
                        review.given().thinned(ROWS).prior())
                .search(solver, options.power());
    }

    private Optimum search(SampleSizeSolver solver, double power) {
        Timing start = timing(given.design().interim());
        Candidate asGiven = candidate(start, given.design().threshold(), gap(start));
        Optimum.Tuning held = asGiven.tuning();
        List<Candidate> byFormula = IntStream.rangeClosed(2, STEPS - 2)
                .mapToObj(step -> best(step / (double) STEPS, asGiven.gap, held))
                .flatMap(Optional::stream)
                .toList();
        boolean rough = Stream.of(asGiven, mostPowerful(asGiven, byFormula))
                .anyMatch(each -> Math.abs(simulated(each).power - each.power) > ROUGH);
        Candidate first = rough ? simulated(asGiven) : asGiven;
        List<Candidate> curve = rough ? byFormula.stream().map(this::simulated).toList() : byFormula;
        Candidate best = mostPowerful(first, curve);

        EnrichmentPlan optimal = plan(best);
        double interim = best.timing.interim;
        Narrative narrative = optimal.narrative();
        narrative.conclude(new OptimumFinding.BestTiming(n, claim, interim, best.power, first.power));
        if (best.power > first.power && (interim <= 2.0 / STEPS || interim >= 1 - 2.0 / STEPS)) {
            narrative.qualify(Remark.TIMING_AT_END_OF_RANGE);
        }
        narrative.say(new OptimumFinding.Safeguards(best.bars == null));
        Assumptions.advise(optimal, solver.at(n), TrialSize.of(n), narrative);
        if (rough) {
            narrative.say(new OptimumFinding.RankedBySimulation(ROUGH));
        }
        List<BandCoverage> bands = rough
                ? review.of(optimal, n, review.simulated(optimal, n).orElseThrow(), narrative)
                : review.of(optimal, n, narrative);
        List<Optimum.Row> rows = List.of(
                row("given", first, rough ? null : needed(first, solver, power)),
                row("optimal", best, rough ? null : needed(best, solver, power)));
        List<Optimum.Point> surface = curve.stream()
                .map(each -> new Optimum.Point(null, null, each.power, each.tuning()))
                .toList();
        return new Optimum(optimal.design(), narrative.account(), rows, surface, List.of(), bands);
    }

    private EnrichmentPlan plan(Candidate candidate) {
        return given.with(given.design().withInterim(candidate.timing.interim).withThreshold(candidate.bars));
    }

    private static Candidate mostPowerful(Candidate first, List<Candidate> others) {
        return others.stream().reduce(first, (best, other) -> other.power > best.power ? other : best);
    }

    private Candidate simulated(Candidate candidate) {
        double power = review.simulated(plan(candidate), n)
                .map(chances -> chances.of(claim))
                .orElse(candidate.power);
        return new Candidate(candidate.timing, candidate.bars, candidate.gap, power);
    }

    /** Null if no size gives the power. */
    private @Nullable Double needed(Candidate candidate, SampleSizeSolver solver, double power) {
        try {
            return review.given()
                    .with(plan(candidate))
                    .thinned(4 * ROWS)
                    .theory(List.of(claim))
                    .size(solver, power)
                    .nExact();
        } catch (InvalidInputException noSize) {
            return null;
        }
    }

    private Optimum.Row row(String name, Candidate candidate, @Nullable Double needed) {
        return new Optimum.Row(name, null, null, needed, n, candidate.power, null, candidate.tuning());
    }

    /** The best design at one timing; empty if no trial can have that timing, or no bars keep the safeguards. */
    private Optional<Candidate> best(double interim, double givenGap, Optimum.Tuning held) {
        Parallel.checkpoint();
        Timing timing;
        try {
            timing = timing(interim);
        } catch (InvalidInputException impossible) {
            return Optional.empty();
        }
        if (given.design().threshold() == null) {
            return Optional.of(candidate(timing, null, 0));
        }
        DoubleStream coarse = IntStream.rangeClosed(-4 * REACH, 4 * REACH).mapToDouble(step -> step / 4.0);
        return bestOf(DoubleStream.concat(DoubleStream.of(givenGap), coarse), timing, held)
                .flatMap(near ->
                        bestOf(IntStream.rangeClosed(-4, 4).mapToDouble(step -> near.gap + step / 20.0), timing, held));
    }

    private Optional<Candidate> bestOf(DoubleStream gaps, Timing timing, Optimum.Tuning held) {
        return gaps.mapToObj(gap -> candidate(timing, bars(timing.none, gap, held.stopIfNone()), gap))
                .sorted(Comparator.comparingDouble(Candidate::power).reversed())
                .filter(each -> each.ifAllGain() >= held.ifAllGain() - SLACK
                        && each.ifOnlyPositives() >= held.ifOnlyPositives() - SLACK)
                .findFirst();
    }

    /** The bars that are this far apart, and stop a trial with this chance if nobody gains. Stopping more often only costs power. */
    private Bars bars(PlannedSelection none, double gap, double stop) {
        String other = other(Objects.requireNonNull(given.design().threshold()));
        double chance = Math.max(1e-4, Math.min(1 - 1e-4, stop));
        double z =
                Solve.root(bar -> Normal.bothAbove(-bar, -bar - gap, none.correlation(other)) - chance, -12, 12, 1e-6);
        double positive = bar(z * none.stdError(Claims.POSITIVE));
        double second = bar((z + gap) * none.stdError(other));
        return other.equals(Claims.NEGATIVE) ? Bars.byGroup(positive, second) : Bars.byPopulation(positive, second);
    }

    private static String other(Bars bars) {
        return bars.negative() != null ? Claims.NEGATIVE : Claims.OVERALL;
    }

    /** That of the given bars. Near the given timing, few other gaps keep the safeguards. */
    private double gap(Timing start) {
        Bars bars = given.design().threshold();
        if (bars == null) {
            return 0;
        }
        SelectionRule rule = given.selectionRule();
        double gap = rule.benefit(bars.other()) / start.none.stdError(other(bars))
                - rule.benefit(bars.positive()) / start.none.stdError(Claims.POSITIVE);
        return Double.isNaN(gap) ? 0 : Math.max(-REACH, Math.min(REACH, gap));
    }

    /** Rounded, so that a protocol can state the very design that was judged. */
    private double bar(double benefit) {
        return Double.parseDouble(Words.number(given.test().scale.estimateAt(benefit)));
    }

    private Candidate candidate(Timing timing, @Nullable Bars bars, double gap) {
        return new Candidate(
                timing,
                bars,
                gap,
                searched.mean(row -> timing.assumed.get(row).chances(bars).of(claim)));
    }

    private Timing timing(double interim) {
        EnrichmentPlan plan = given.with(given.design().withInterim(interim));
        Function<TrialModel, PlannedSelection> under =
                truth -> new PlannedSelection(plan, new SampleSizeSolver(plan.population(truth)).at(n));
        return new Timing(
                interim,
                searched.rows().stream().map(row -> row.named(under)).toList(),
                under.apply(gaining(true, false)),
                under.apply(gaining(true, true)),
                under.apply(gaining(false, false)));
    }

    /** The scenario in which each group has the positives' effect, or none. */
    private TrialModel gaining(boolean positives, boolean negatives) {
        UnaryOperator<ByMarker> change =
                effect -> new ByMarker(positives ? effect.positive() : 0, negatives ? effect.positive() : 0);
        return new GroupEffects(review.scenario())
                .changed(change, group -> true)
                .orElseThrow();
    }
}

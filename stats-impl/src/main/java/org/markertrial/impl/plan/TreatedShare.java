package org.markertrial.impl.plan;

import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.markertrial.api.Bounds;
import org.markertrial.api.Execution;
import org.markertrial.api.OptimizeOptions;
import org.markertrial.api.SizeOptions;
import org.markertrial.api.TrialSize;
import org.markertrial.api.internal.Blocks;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.BandCoverage;
import org.markertrial.api.result.Optimum;
import org.markertrial.api.result.Size;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.OperatingCharacteristics;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.OptimumFinding;

/** Finds the share treated that gives the most power to the test for which a plan is sized: by moments or, where they fail their check, by simulation. */
record TreatedShare(Study given, Prior searched, OptimizeOptions options, OptimumReview review) {
    /** Beyond these, an arm is too small to be worth trying. */
    private static final Bounds USUAL = new Bounds(0.1, 0.9);

    private static final int STEPS = 16;

    /** Under a prior, the search is over some of its rows. Its result is checked under them all. */
    TreatedShare(Study given, OptimizeOptions options, OptimumReview review) {
        this(given, given.thinned(Assurance.integrates(given.plan()) ? 16 : 256).prior(), options, review);
    }

    private Plannable whole(double share) {
        return given.plan().with(given.plan().design().withPTreated(share));
    }

    /** The part of the design that has a formula. */
    private Study at(double share) {
        return given.with(whole(share).formulaPart());
    }

    private Target target() {
        return given.plan().formulaPart().power(options.claim()).target();
    }

    private double byMoments(double share, int n) {
        Study study = new Study(at(share).plan(), given.scenario(), searched);
        return target().power()
                .applyAsDouble(study.theory(options.claim()).probabilities(study.solver(true), TrialSize.of(n)));
    }

    /** A trial that is too large to simulate has its moments. */
    private double simulated(double share, int n) {
        return review.simulated(at(share).plan(), n)
                .map(target().power()::applyAsDouble)
                .orElseGet(() -> byMoments(share, n));
    }

    private Size.Row size(double share, SizeOptions.Method method) {
        return methods(share, options.claim(), method)
                .size(options.power(), Execution.standard())
                .row();
    }

    /** What they say is not part of the result. */
    private PowerMethods methods(double share, List<String> claim, SizeOptions.Method method) {
        Study study = at(share);
        return new PowerMethods(
                study,
                SizeOptions.defaults().withClaim(claim).withMethod(method),
                study.plan().narrative());
    }

    private static double most(List<Double> shares, DoubleUnaryOperator power) {
        return shares.stream()
                .max(Comparator.comparingDouble(power::applyAsDouble))
                .orElseThrow();
    }

    Optimum optimum() {
        Require.that(
                options.objective() == OptimizeOptions.Objective.POWER,
                "objective",
                "This design is optimised for its power.");
        Require.that(
                options.pUnguided().equals(Bounds.ALL),
                "p_unguided",
                "This design has no unguided arm, so `p_unguided` has no use.");
        Require.that(
                given.plan().power().hasFormula(),
                "design",
                "This design's test has no formula for its power, so it cannot be optimised. Compare it at several values of `p_treated`.");
        double low = Math.max(USUAL.low(), options.pTreated().low());
        double high = Math.min(USUAL.high(), options.pTreated().high());
        List<Double> blocked = Blocks.shares(given.plan().design().randomization());
        List<Double> grid = (blocked.isEmpty()
                        ? IntStream.rangeClosed(0, STEPS)
                                .mapToObj(step -> Math.min(high, low + (high - low) * step / STEPS))
                        : blocked.stream())
                .filter(share -> share >= low && share <= high)
                .distinct()
                .toList();
        Require.that(
                !grid.isEmpty(),
                "p_treated",
                "The bounds on `p_treated` hold no share from 0.1 to 0.9 that the design's randomisation can keep.");
        double own = given.plan().design().pTreated();
        int n = options.n() != null
                ? options.n()
                : size(own, SizeOptions.Method.AUTO).n();
        double theory = blocked.isEmpty()
                ? Solve.maximum(share -> byMoments(share, n), low, high, STEPS)
                : most(grid, share -> byMoments(share, n));
        boolean rough = DoubleStream.of(own, theory)
                .anyMatch(share -> Math.abs(simulated(share, n) - byMoments(share, n)) > PowerCheck.TOLERATED);
        DoubleUnaryOperator power = share -> rough ? simulated(share, n) : byMoments(share, n);
        // A formula's size can rank two shares the other way round from their true powers.
        SizeOptions.Method sizing = rough ? SizeOptions.Method.SIMULATION : SizeOptions.Method.MOMENTS;
        double best = rough ? most(grid, power) : theory;

        Plannable optimal = whole(best);
        Narrative narrative = optimal.narrative();
        narrative.conclude(new OptimumFinding.BestShare(target().test()));
        narrative.say(new OptimumFinding.ShareMethod(rough, grid.size()));
        narrative.say(new OptimumFinding.Columns(options.power(), n));
        Study part = at(best);
        TrialSize size = TrialSize.of(n);
        OperatingCharacteristics chances = methods(best, List.of(), SizeOptions.Method.AUTO)
                .power(size, Execution.standard())
                .chances();
        List<BandCoverage> bands = review.of(part.plan(), n, chances, narrative);
        Assumptions.advise(optimal, part.model(size, true), size, narrative);
        return new Optimum(
                optimal.design(),
                narrative.account(),
                List.of(
                        new Optimum.Row(
                                "given", null, own, size(own, sizing).nExact(), n, power.applyAsDouble(own), null),
                        new Optimum.Row(
                                "optimal",
                                null,
                                best,
                                size(best, sizing).nExact(),
                                n,
                                power.applyAsDouble(best),
                                null)),
                grid.stream()
                        .map(share -> new Optimum.Point(null, share, power.applyAsDouble(share), null))
                        .toList(),
                List.of(),
                bands);
    }
}

package org.markertrial.impl.rule.theory;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.CutRule;
import org.markertrial.impl.numerics.Solve;

/** Finds the patients of a trial whose analyses are cuts. Too few never reach their events, and too many can reach them out of order. */
record CutSize(SampleSizeSolver solver) {
    private static final double JUMP = 0.002;

    private static final String REMEDY =
            " Use `trial_power()` for these cuts, or give the looks as information fractions, so that a size can find the events.";

    /** A size at which the cuts come in order: the nearest to 1,000 patients, by factors of a quarter. */
    double typical() {
        double usual = Math.min(1000, solver.largest());
        return IntStream.range(0, 100)
                .mapToDouble(step -> usual * Math.pow(1.25, step % 2 == 0 ? step / 2.0 : -(step + 1) / 2.0))
                .filter(n -> n >= 2 && n <= solver.largest() && inOrder(n).isPresent())
                .findFirst()
                .orElse(usual);
    }

    private Optional<AsymptoticModel> inOrder(double n) {
        try {
            new TrialCalendar(solver.population(), n, false).times(solver.cuts());
            return Optional.of(solver.at(n));
        } catch (InvalidInputException unfit) {
            if (!unfit.argument().equals("looks")) {
                throw unfit;
            }
            return Optional.empty();
        }
    }

    /** The size at which a surplus of power reaches zero. */
    double solve(ToDoubleFunction<AsymptoticModel> surplus) {
        CutRule last = solver.cuts().get(solver.cuts().size() - 1);
        Require.that(
                last.time() > 0 || last.followUp() >= 0,
                "looks",
                "The final analysis waits for its events alone, so they set the power, and the patients only how long the trial takes."
                        + REMEDY);
        solver.requireFreePatients("With a `cut_at()` for each analysis, a size can only find the patients");
        double start = typical();
        new TrialCalendar(solver.population(), start, false).times(solver.cuts());
        // Where the cuts fail, the size is taken to be too small below one at which they work, and too large above it.
        DoubleUnaryOperator at = n -> inOrder(n).map(surplus::applyAsDouble).orElse(n < start ? -1.0 : 1.0);
        double n = Solve.firstReach(at, start, solver.largest());
        Require.that(
                Double.isFinite(n),
                "looks",
                "No number of patients gives this power by the time of the final `cut_at()`. Make it later, or accrual faster.");
        Require.that(
                Math.abs(at.applyAsDouble(n)) < JUMP,
                "looks",
                (n < start
                                ? "The cuts' events give more than this power with the fewest patients who can reach them, about "
                                : "The cuts give less than this power with the most patients who can enter by the final one and keep the analyses in order, about ")
                        + Words.count(Math.round(n), "patient") + "." + REMEDY);
        return n;
    }
}

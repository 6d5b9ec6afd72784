package org.markertrial.impl.rule;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.MonteCarlo;

/**
 * How often a plan's trials reject each set of hypotheses, and what happens at each look. Simulation and integration both
 * add their trials to one of these, each with its weight.
 */
public final class OperatingCharacteristics {
    private static final int BANDS = Band.MOST + 1;
    private static final List<Selection> SELECTIONS = List.of(Selection.values());

    private final TrialPlan plan;
    private final int hypotheses;
    /** For each look: the rejections and the stops of each hypothesis, the closings of each band, and the trials that end. */
    private final int perLook;

    private final int looksAt;
    /** By the set that is rejected in the end; then by selection; then by look. */
    private final double[] weights;

    private boolean simulated;
    private @Nullable Double ownTest;

    public OperatingCharacteristics(TrialPlan plan, int looks) {
        this.plan = plan;
        hypotheses = plan.hypotheses().size();
        perLook = 2 * hypotheses + BANDS + 1;
        looksAt = (1 << hypotheses) + SELECTIONS.size();
        weights = new double[looksAt + looks * perLook];
    }

    /** Those of a trial with one analysis, from the chance of each set of rejections in turn. */
    public static OperatingCharacteristics of(TrialPlan plan, double... bySet) {
        OperatingCharacteristics chances = new OperatingCharacteristics(plan, 1);
        for (int set = 0; set < bySet.length; set++) {
            chances.add(0, Progress.START, new Progress(set, 0), Cells.ALL, bySet[set]);
        }
        return chances;
    }

    /** Reads back the {@link #counts} of simulated trials. */
    public static OperatingCharacteristics counted(TrialPlan plan, int looks, IntToDoubleFunction counts) {
        OperatingCharacteristics chances = new OperatingCharacteristics(plan, looks);
        Arrays.setAll(chances.weights, counts);
        chances.simulated = true;
        return chances;
    }

    public LongStream counts() {
        return Arrays.stream(weights).mapToLong(Math::round);
    }

    /** Adds what trials decide at a look, and whom they go on without. If that is everyone, they end there. */
    public void add(int look, Progress before, Progress after, Cells closed, double weight) {
        int at = looksAt + look * perLook;
        int changed = (after.rejections() & ~before.rejections()) | (after.stops() & ~before.stops()) << hypotheses;
        for (int rest = changed; rest != 0; rest &= rest - 1) {
            weights[at + Integer.numberOfTrailingZeros(rest)] += weight;
        }
        if (closed.equals(Cells.ALL)) {
            weights[after.rejections()] += weight;
            weights[at + perLook - 1] += weight;
            return;
        }
        for (int band = 0; closed.size() > 0 && band < BANDS; band++) {
            weights[at + 2 * hypotheses + band] += Band.numbered(band).cells().within(closed) ? weight : 0;
        }
    }

    public void select(Selection selection, double weight) {
        weights[(1 << hypotheses) + SELECTIONS.indexOf(selection)] += weight;
    }

    /** Gives the first hypothesis the power that it has if no other ends the trial. */
    public OperatingCharacteristics withOwnTest(double power) {
        ownTest = power;
        return this;
    }

    public TrialPlan plan() {
        return plan;
    }

    private double total() {
        return Arrays.stream(weights, 0, 1 << hypotheses).sum();
    }

    /** Simulated weights are counts. Any others are chances already. */
    private double share(double weight) {
        return Math.max(0, Math.min(1, simulated ? weight / total() : weight));
    }

    /** The trials that were simulated; 0 if none were. */
    public long trials() {
        return simulated ? (long) total() : 0;
    }

    /** The Monte Carlo standard error of one of these chances; null if they were not simulated. */
    public @Nullable Double stdError(double chance) {
        return simulated ? MonteCarlo.stdError(chance, trials()) : null;
    }

    /** The chance that the set of rejections is an event. */
    public double of(IntPredicate event) {
        return share(IntStream.range(0, 1 << hypotheses)
                .filter(set -> weights[set] != 0 && event.test(set))
                .mapToDouble(set -> weights[set])
                .sum());
    }

    public double of(String claim) {
        return of(plan.claim(claim).made());
    }

    public double of(Selection selection) {
        return share(weights[(1 << hypotheses) + SELECTIONS.indexOf(selection)]);
    }

    /** The chance that the first hypothesis is rejected by its own test. */
    public double ownTest() {
        return ownTest != null ? ownTest : of(rejected -> Sets.holds(rejected, 0));
    }

    /** The chance that some claim on an endpoint covers a band. */
    public double covered(int endpoint, Band band) {
        List<Claim> covering = plan.claims().stream()
                .filter(claim -> claim.endpoint() == endpoint && band.cells().within(claim.covers()))
                .toList();
        return of(rejected -> covering.stream().anyMatch(claim -> claim.made().test(rejected)));
    }

    private double at(int look, int place) {
        return share(weights[looksAt + look * perLook + place]);
    }

    public double rejectedAt(int hypothesis, int look) {
        return at(look, hypothesis);
    }

    public double rejectedBy(int hypothesis, int look) {
        return Math.min(
                1,
                IntStream.rangeClosed(0, look)
                        .mapToDouble(each -> rejectedAt(hypothesis, each))
                        .sum());
    }

    public double stoppedAt(int hypothesis, int look) {
        return at(look, hypotheses + hypothesis);
    }

    public double endedAt(int look) {
        return at(look, perLook - 1);
    }

    public int looks() {
        return (weights.length - looksAt) / perLook;
    }

    /** The chance of ending before the final analysis. */
    public double endedEarly() {
        return IntStream.range(0, looks() - 1).mapToDouble(this::endedAt).sum();
    }

    /** The mean of something that a trial has by the look at which it ends. */
    public double mean(IntToDoubleFunction byLook) {
        return IntStream.range(0, looks())
                .mapToDouble(look -> endedAt(look) * byLook.applyAsDouble(look))
                .sum();
    }

    /** The same for a count of some patients, which gains nothing from a band after it has closed. */
    public double mean(Cells cells, ToDoubleBiFunction<Integer, Cells> count) {
        double total = mean(look -> count.applyAsDouble(look, cells));
        for (int look = 1; look < looks(); look++) {
            for (int band = 0; band < BANDS; band++) {
                double closed = at(look - 1, 2 * hypotheses + band);
                Cells own = cells.and(Band.numbered(band).cells());
                total -= closed == 0
                        ? 0
                        : closed * (count.applyAsDouble(look, own) - count.applyAsDouble(look - 1, own));
            }
        }
        return total;
    }
}

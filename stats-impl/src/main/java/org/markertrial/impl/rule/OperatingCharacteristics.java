package org.markertrial.impl.rule;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Selection;
import org.markertrial.impl.endpoint.Count;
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

    private static final int LOOKS_AT = SELECTIONS.size();

    private final TrialPlan plan;
    private final int hypotheses;
    /** For each look: the rejections and the stops of each hypothesis, the closings of each band in all the arms and then in each alone, and the trials that end. */
    private final int perLook;

    /** By selection, and then by look. */
    private final double[] weights;

    /** The weight of each set that is rejected in the end. Of the millions that a large graph has, few ever are. Under a prior, the bits above the hypotheses' hold the trial's case. */
    private final Map<Integer, double[]> bySet = new HashMap<>();

    private boolean simulated;
    private int entered;
    private @Nullable Double ownTest;

    public OperatingCharacteristics(TrialPlan plan, int looks) {
        this.plan = plan;
        hypotheses = plan.hypotheses().size();
        perLook = 2 * hypotheses + BANDS * (1 + plan.setting().arms().size()) + 1;

        weights = new double[LOOKS_AT + looks * perLook];
    }

    /** Those of a trial with one analysis, from the chance of each set of rejections in turn. */
    public static OperatingCharacteristics of(TrialPlan plan, double... bySet) {
        OperatingCharacteristics chances = new OperatingCharacteristics(plan, 1);
        for (int set = 0; set < bySet.length; set++) {
            chances.add(0, Progress.START, new Progress(set, 0), Cells.ALL, bySet[set]);
        }
        return chances;
    }

    /** The mean of those in each row of a prior, which has a weight and is of a case. */
    public static OperatingCharacteristics mixed(
            List<OperatingCharacteristics> rows, IntToDoubleFunction weight, IntUnaryOperator caseOf) {
        OperatingCharacteristics mean =
                new OperatingCharacteristics(rows.get(0).plan, rows.get(0).looks());
        double ownTest = 0;
        for (int row = 0; row < rows.size(); row++) {
            OperatingCharacteristics own = rows.get(row);
            double share = weight.applyAsDouble(row);
            mean.enter(caseOf.applyAsInt(row));
            Arrays.setAll(mean.weights, place -> mean.weights[place] + share * own.weights[place]);
            own.bySet.forEach((set, chance) -> mean.end(set, share * chance[0]));
            ownTest += share * own.ownTest();
        }
        return mean.withOwnTest(ownTest);
    }

    /** The trials that are added from now on are of this case of a prior. */
    public void enter(int place) {
        entered = place << hypotheses;
    }

    private void end(int rejections, double weight) {
        bySet.computeIfAbsent(entered | rejections, set -> new double[1])[0] += weight;
    }

    /** Reads back the {@link #countsBySet} and the {@link #counts} of simulated trials. */
    public static OperatingCharacteristics counted(
            TrialPlan plan, int looks, Map<Integer, Long> bySet, IntToDoubleFunction counts) {
        OperatingCharacteristics chances = new OperatingCharacteristics(plan, looks);
        Arrays.setAll(chances.weights, counts);
        bySet.forEach((set, trials) -> chances.bySet.put(set, new double[] {trials.doubleValue()}));
        chances.simulated = true;
        return chances;
    }

    public Map<Integer, Long> countsBySet() {
        return bySet.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, set -> Math.round(set.getValue()[0])));
    }

    public LongStream counts() {
        return Arrays.stream(weights).mapToLong(Math::round);
    }

    /** Adds what trials decide at a look, and whom they go on without. If that is everyone, they end there. */
    public void add(int look, Progress before, Progress after, Cells closed, double weight) {
        int at = LOOKS_AT + look * perLook;
        addToEach(after.rejections() & ~before.rejections(), at, weight);
        addToEach(after.stops() & ~before.stops(), at + hypotheses, weight);
        if (closed.equals(Cells.ALL)) {
            end(after.rejections(), weight);
            weights[at + perLook - 1] += weight;
            return;
        }
        close(look, 0, closed, weight);
    }

    /** Adds the bands that trials go on without in one experimental arm alone; with arm 0, in all the arms. */
    public void close(int look, int arm, Cells closed, double weight) {
        for (int band = 0; closed.size() > 0 && band < BANDS; band++) {
            weights[LOOKS_AT + look * perLook + 2 * hypotheses + arm * BANDS + band] +=
                    Band.numbered(band).cells().within(closed) ? weight : 0;
        }
    }

    private void addToEach(int set, int at, double weight) {
        for (int rest = set; rest != 0; rest &= rest - 1) {
            weights[at + Integer.numberOfTrailingZeros(rest)] += weight;
        }
    }

    public void select(Selection selection, double weight) {
        weights[SELECTIONS.indexOf(selection)] += weight;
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
        return IntStream.range(0, looks())
                .mapToDouble(look -> weights[LOOKS_AT + (look + 1) * perLook - 1])
                .sum();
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
        return inCases((place, rejected) -> event.test(rejected));
    }

    /** An event that may depend on the place of a trial's case of a prior, as well as on its rejections. */
    public interface Judged {
        boolean holds(int place, int rejected);
    }

    public double inCases(Judged event) {
        return share(bySet.entrySet().stream()
                .filter(set -> event.holds(set.getKey() >> hypotheses, set.getKey() & Sets.all(hypotheses)))
                .mapToDouble(set -> set.getValue()[0])
                .sum());
    }

    public double of(String claim) {
        return of(plan.claim(claim).made());
    }

    public double of(Selection selection) {
        return share(weights[SELECTIONS.indexOf(selection)]);
    }

    /** The chance that the first hypothesis is rejected by its own test. */
    public double ownTest() {
        return ownTest != null ? ownTest : of(rejected -> Sets.holds(rejected, 0));
    }

    /** The chance that some of a comparison's claims that {@code count} cover a band. */
    public double covered(int comparison, Band band, Predicate<Claim> count) {
        List<Claim> covering = plan.claims().stream()
                .filter(claim -> claim.comparison() == comparison
                        && count.test(claim)
                        && band.cells().within(claim.covers()))
                .toList();
        return of(rejected -> covering.stream().anyMatch(claim -> claim.made().test(rejected)));
    }

    private double at(int look, int place) {
        return share(weights[LOOKS_AT + look * perLook + place]);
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
        return (weights.length - LOOKS_AT) / perLook;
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

    /** An amount that a trial has by a look, in some cells of control and one experimental arm, or with arm 0 of all the arms. */
    public interface Amount {
        double by(int look, int arm, Cells cells);
    }

    /** The same for an amount in some patients, which gains nothing from a band or an arm after it has closed. */
    public double mean(Count count, Amount amount) {
        double total = mean(look -> amount.by(look, count.arm(), count.cells()));
        for (int look = 1; look < looks(); look++) {
            for (int place = 0; place < BANDS * (1 + plan.setting().arms().size()); place++) {
                double closed = at(look - 1, 2 * hypotheses + place);
                int alone = place / BANDS;
                if (closed > 0 && (alone == 0 || count.arm() == 0 || alone == count.arm())) {
                    Cells band = count.cells().and(Band.numbered(place % BANDS).cells());
                    Cells own = alone == 0 ? band : band.treated();
                    int arm = Math.max(alone, count.arm());
                    total -= closed * (amount.by(look, arm, own) - amount.by(look - 1, arm, own));
                }
            }
        }
        return total;
    }
}

package org.markertrial.impl.rule;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.Observation;

/**
 * The information that one simulated trial has had so far. Where its analyses are cuts, that differs from trial to trial, and the
 * boundaries follow it as a real trial's do (docs/methods-monitoring.md, "Analyses at cuts"). Each thread has its own.
 */
public final class SeenInformation implements Information {
    private final StoppingBounds planned;
    private final List<Hypothesis> hypotheses;
    private final double[] whole;
    private final List<List<Counted>> counts;
    private final int[] analyses;
    /** For a test for a delayed effect, its variance at each analysis, and then the final one that is planned. */
    private final double[][] variances;

    /** The set that has each hypothesis's last planned look. */
    private final int[] lastLook;

    private int finished;

    /** {@code whole} gives the information that each hypothesis is planned to have in the end, and {@code variance} that of its score. */
    public SeenInformation(StoppingBounds planned, IntToDoubleFunction whole, IntToDoubleFunction variance) {
        this.planned = planned;
        hypotheses = planned.plan().hypotheses();
        this.whole = IntStream.range(0, hypotheses.size()).mapToDouble(whole).toArray();
        counts = Stream.<List<Counted>>generate(ArrayList::new)
                .limit(hypotheses.size())
                .toList();
        analyses = new int[hypotheses.size()];
        variances = new double[hypotheses.size()][planned.information().last() + 2];
        for (int place = 0; place < variances.length; place++) {
            variances[place][planned.information().last() + 1] =
                    hypotheses.get(place).survivalTest() == null ? 0 : variance.applyAsDouble(place);
        }
        lastLook = IntStream.range(0, analyses.length)
                .map(planned.information()::analyses)
                .map(Integer::highestOneBit)
                .toArray();
    }

    /** Adds a look of the hypotheses that are still tested. The first look begins a new trial. One that has a {@code weighting} has the information that its weights stand for. */
    public void add(int analysis, Observation data, Progress progress, IntFunction<@Nullable Weighting> weighting) {
        if (analysis == 0) {
            counts.forEach(List::clear);
            Arrays.fill(analyses, 0);
            finished = 0;
        }
        for (int place = 0; place < analyses.length; place++) {
            Hypothesis own = hypotheses.get(place);
            if (own.monitored()
                    && Sets.holds(own.analyses(), analysis)
                    && !Sets.holds(finished, place)
                    && !progress.ended(place)) {
                Weighting weights = weighting.apply(place);
                double count = weights != null
                        ? weights.unchanged()
                        : data.comparison(own.comparison()).information(own.population());
                double time =
                        Sets.holds(lastLook[place], analysis) ? 1 : own.spendingTime(analysis, count / whole[place]);
                if (time >= 1 && !Sets.holds(lastLook[place], analysis) && waits(place, progress)) {
                    continue;
                }
                if (count > 0) {
                    counts.get(place).add(new Counted(analysis, count, time));
                    analyses[place] |= 1 << analysis;
                }
                if (own.survivalTest() != null) {
                    variances[place][analysis] = own.treatment().variance(data.comparison(own.comparison()));
                }
                finished |= time >= 1 ? 1 << place : 0;
            }
        }
    }

    /** A marker group that passes its plan while it waits for another is not tested then, and keeps its level. */
    private boolean waits(int place, Progress progress) {
        return !planned.plan().byHypothesis() && planned.plan().held(place, progress.rejections()) == 0;
    }

    /** The set of the hypotheses that have had their last look. */
    public int finished() {
        return finished;
    }

    /** Whether a statistic {@code passes} its boundary at an analysis, if it holds a level on each side. */
    public boolean crosses(int hypothesis, double alpha, int analysis, DoublePredicate passes) {
        Boundary.Terms terms = Boundary.Terms.of(hypotheses.get(hypothesis), alpha, seenAt(hypothesis, analysis));
        return terms.crossed(analysis, passes, () -> new Boundary(terms));
    }

    @Override
    public List<Look> seenAt(int hypothesis, int analysis) {
        List<Look> looks = Information.of(
                hypotheses.get(hypothesis),
                counts.get(hypothesis).subList(0, Integer.bitCount(analyses[hypothesis] & Sets.all(analysis + 1))));
        double[] own = variances[hypothesis];
        return hypotheses.get(hypothesis).survivalTest() == null
                ? looks
                : Information.varying(looks, look -> own[look.analysis()], own[own.length - 1]);
    }

    @Override
    public List<Look> plannedLooks(int hypothesis, Hypothesis own) {
        return planned.information().looks(hypothesis);
    }

    @Override
    public int analyses(int hypothesis) {
        return analyses[hypothesis];
    }

    @Override
    public int last() {
        return planned.information().last();
    }
}

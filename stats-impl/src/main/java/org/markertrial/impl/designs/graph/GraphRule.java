package org.markertrial.impl.designs.graph;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.markertrial.api.design.GraphDesign;
import org.markertrial.impl.rule.DecisionRule;
import org.markertrial.impl.rule.History;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Progress;
import org.markertrial.impl.rule.SeenInformation;
import org.markertrial.impl.rule.Sets;

/**
 * Says which of a graph's hypotheses are rejected at an analysis (docs/methods-graph.md). */
public final class GraphRule implements DecisionRule {
    /** Whether a hypothesis's statistic at an analysis crosses its boundary in an intersection. */
    public interface LocalTest {
        boolean crosses(int intersection, int hypothesis, int analysis);
    }

    private final Family family;
    private final int[] looks;
    private final int last;
    private final boolean lookBack;
    private final boolean shortcut;
    private final GraphBounds bounds;

    public GraphRule(Family family, Information information) {
        this.family = family;
        looks = family.hypotheses().map(information::analyses).toArray();
        last = information.last();
        lookBack = family.design().lookBack();
        shortcut = family.design().test() == GraphDesign.Test.BONFERRONI;
        bounds = new GraphBounds(family, information, family.design().alpha());
        // A plan is refused if any level that a hypothesis can hold cannot afford its truncation, however rarely it is
        // held.
        int truncated = Sets.of(family.hypotheses()
                .filter(each -> information.planned() && family.spending(each).truncate() != null));
        if (truncated != 0) {
            List<List<Double>> weights = family.graph().weights(Long.MAX_VALUE).each();
            Sets.members(truncated)
                    .forEach(each -> bounds.bonferroni(each, weights.get(each).get(0)));
        }
    }

    public GraphBounds bounds() {
        return bounds;
    }

    @Override
    public Progress decide(Progress before, int look, History history) {
        // A later look may test these statistics again, when their patients are no longer as they are now.
        for (int hypothesis = 0; look < last && hypothesis < looks.length; hypothesis++) {
            if (Sets.holds(looks(hypothesis, history), look)
                    && !before.ended(hypothesis)
                    && history.z(hypothesis, look) > Double.NEGATIVE_INFINITY) {
                failingGuard(hypothesis, look, 0, history);
            }
        }
        return new Progress(
                advance(before.rejections(), look, history, unless(before.stops(), bounds.against(history))),
                before.stops());
    }

    private int looks(int hypothesis, History history) {
        SeenInformation seen = history.seen();
        return seen == null ? looks[hypothesis] : seen.analyses(hypothesis);
    }

    /** The same test, which a set of hypotheses that have stopped cannot pass. */
    public static LocalTest unless(int stopped, LocalTest test) {
        return stopped == 0
                ? test
                : (intersection, hypothesis, analysis) ->
                        !Sets.holds(stopped, hypothesis) && test.crosses(intersection, hypothesis, analysis);
    }

    /** The analyses whose statistics a hypothesis may use at this one: its latest, or all of them so far. */
    public int usable(int hypothesis, int analysis, History history) {
        int sofar = looks(hypothesis, history) & Sets.all(analysis + 1);
        return lookBack ? sofar : Integer.highestOneBit(sofar);
    }

    /** The bands that a claim would newly cover, and whose own statistics at an analysis fail its guard. */
    public int failingGuard(int hypothesis, int analysis, int rejected, History statistics) {
        if (!family.guarded(hypothesis)) {
            return 0;
        }
        int comparison = family.comparison(hypothesis);
        int failing = 0;
        for (int rest = family.population(hypothesis) & ~family.covered(rejected, comparison);
                rest != 0;
                rest &= rest - 1) {
            int band = Integer.numberOfTrailingZeros(rest);
            failing |= statistics.z(family.statistic(comparison, band), analysis) > family.guard(hypothesis)
                    ? 0
                    : 1 << band;
        }
        return failing;
    }

    /** The latest usable analysis at which a hypothesis rejects an intersection, and passes its guard; -1 if there is none. */
    public int passing(
            int intersection, int hypothesis, int analysis, int rejected, History statistics, LocalTest test) {
        for (int rest = usable(hypothesis, analysis, statistics); rest != 0; rest -= Integer.highestOneBit(rest)) {
            int look = Sets.last(rest);
            if (statistics.z(hypothesis, look) > Double.NEGATIVE_INFINITY
                    && failingGuard(hypothesis, look, rejected, statistics) == 0
                    && test.crosses(intersection, hypothesis, look)) {
                return look;
            }
        }
        return -1;
    }

    /** The first member of an intersection that rejects it; -1 if it stands. */
    private int firstPassing(int intersection, int analysis, int rejected, History statistics, LocalTest test) {
        for (int rest = intersection; rest != 0; rest &= rest - 1) {
            int member = Integer.numberOfTrailingZeros(rest);
            if (family.graph().weight(intersection, member) > 0
                    && passing(intersection, member, analysis, rejected, statistics, test) >= 0) {
                return member;
            }
        }
        return -1;
    }

    /** The hypotheses that are rejected after an analysis, given those that were before it. */
    public int advance(int before, int analysis, History statistics, LocalTest test) {
        int rejected = before;
        while (true) {
            int remaining = family.all() & ~rejected;
            int first = firstPassing(remaining, analysis, rejected, statistics, test);
            int newlyRejected =
                    first < 0 ? 0 : shortcut ? 1 << first : closedTest(remaining, analysis, rejected, statistics, test);
            if (newlyRejected == 0) {
                return rejected;
            }
            rejected |= newlyRejected;
        }
    }

    /** Those that are in no intersection which stands. */
    private int closedTest(int remaining, int analysis, int rejected, History statistics, LocalTest test) {
        int standing = 0;
        for (int intersection = remaining;
                intersection != 0 && standing != remaining;
                intersection = (intersection - 1) & remaining) {
            if (!Sets.within(intersection, standing)
                    && firstPassing(intersection, analysis, rejected, statistics, test) < 0) {
                standing |= intersection;
            }
        }
        return remaining & ~standing;
    }

    /** The hypotheses that are rejected by an analysis, after all those before it. {@code stoppedBy} gives the set that has stopped after each. */
    public int run(int analysis, History statistics, LocalTest test, IntUnaryOperator stoppedBy) {
        int rejected = 0;
        for (int each = 0; each <= analysis; each++) {
            rejected = advance(rejected, each, statistics, unless(stoppedBy.applyAsInt(each - 1), test));
        }
        return rejected;
    }
}

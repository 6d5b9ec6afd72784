package org.markertrial.impl.graph;

import org.markertrial.api.design.GraphDesign;

/**
 * Says which hypotheses fall at an analysis (docs/methods-graph.md). Simulated, large-sample and real trials are all
 * judged here.
 */
public final class GraphRule {
    /** Whether a hypothesis's statistic at an analysis crosses its boundary in an intersection. */
    public interface LocalTest {
        boolean crosses(int intersection, int hypothesis, int analysis);
    }

    private final Family family;
    private final int[] looks;
    private final boolean lookBack;
    private final boolean shortcut;

    public GraphRule(Family family, Information information) {
        this.family = family;
        looks = family.hypotheses().map(information::analyses).toArray();
        lookBack = family.design().lookBack();
        shortcut = family.design().test() == GraphDesign.Test.BONFERRONI;
    }

    /** The analyses whose statistics a hypothesis may use at this one: its latest, or all of them so far. */
    public int usable(int hypothesis, int analysis) {
        int sofar = looks[hypothesis] & Sets.all(analysis + 1);
        return lookBack ? sofar : Integer.highestOneBit(sofar);
    }

    /** The bands that a claim would newly cover, and whose own statistics at an analysis fail its guard. */
    public int failingGuard(int hypothesis, int analysis, int rejected, Statistics statistics) {
        if (!family.guarded(hypothesis)) {
            return 0;
        }
        int endpoint = family.endpoint(hypothesis);
        int failing = 0;
        for (int rest = family.population(hypothesis) & ~family.covered(rejected, endpoint);
                rest != 0;
                rest &= rest - 1) {
            int band = Integer.numberOfTrailingZeros(rest);
            failing |= statistics.bandZ(endpoint, band, analysis) > family.guard(hypothesis) ? 0 : 1 << band;
        }
        return failing;
    }

    /** The latest usable analysis at which a hypothesis rejects an intersection, and passes its guard; -1 if there is none. */
    public int passing(
            int intersection, int hypothesis, int analysis, int rejected, Statistics statistics, LocalTest test) {
        for (int rest = usable(hypothesis, analysis); rest != 0; rest -= Integer.highestOneBit(rest)) {
            int look = Sets.last(rest);
            if (!Double.isNaN(statistics.z(hypothesis, look))
                    && failingGuard(hypothesis, look, rejected, statistics) == 0
                    && test.crosses(intersection, hypothesis, look)) {
                return look;
            }
        }
        return -1;
    }

    /** The first member of an intersection that rejects it; -1 if it stands. */
    private int firstPassing(int intersection, int analysis, int rejected, Statistics statistics, LocalTest test) {
        for (int rest = intersection; rest != 0; rest &= rest - 1) {
            int member = Integer.numberOfTrailingZeros(rest);
            if (passing(intersection, member, analysis, rejected, statistics, test) >= 0) {
                return member;
            }
        }
        return -1;
    }

    /** The hypotheses that are rejected after an analysis, given those that were before it. */
    public int advance(int before, int analysis, Statistics statistics, LocalTest test) {
        int rejected = before;
        while (true) {
            int remaining = family.all() & ~rejected;
            int first = firstPassing(remaining, analysis, rejected, statistics, test);
            int falling =
                    first < 0 ? 0 : shortcut ? 1 << first : closedTest(remaining, analysis, rejected, statistics, test);
            if (falling == 0) {
                return rejected;
            }
            rejected |= falling;
        }
    }

    /** Those that are in no intersection which stands. */
    private int closedTest(int remaining, int analysis, int rejected, Statistics statistics, LocalTest test) {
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

    /** The hypotheses that are rejected by an analysis, after all those before it. */
    public int run(int analysis, Statistics statistics, LocalTest test) {
        int rejected = 0;
        for (int each = 0; each <= analysis; each++) {
            rejected = advance(rejected, each, statistics, test);
        }
        return rejected;
    }

    /** Whether no hypothesis that is left has a later look. */
    public boolean over(int rejected, int analysis) {
        for (int hypothesis = 0; hypothesis < looks.length; hypothesis++) {
            if (!Sets.holds(rejected, hypothesis) && Sets.last(looks[hypothesis]) > analysis) {
                return false;
            }
        }
        return true;
    }
}

package org.markertrial.impl.graph;

import java.util.List;
import org.markertrial.api.design.Monitoring;

/** What each hypothesis of a graph rests on at each of its looks, in a planned trial or a real one. */
public record Information(List<List<Look>> looks, Overlap overlap) {
    /**
     * One look of one hypothesis.
     *
     * @param analysis the trial's, counted from 0
     * @param count its events or patients, or anything in proportion to them
     * @param spendingTime the argument of its spending function; 1 at its final look
     */
    public record Look(int analysis, double count, double spendingTime) {
        /** One whose information is all but complete is the final one. */
        public static double spendingTime(double fraction) {
            return fraction > 1 - Monitoring.LEAST_GAP / 2 ? 1 : fraction;
        }
    }

    /** What the parametric test needs. */
    public interface Overlap {
        /** The information that two hypotheses on one endpoint share at an analysis; for one with itself, all that it has. */
        double shared(int first, int second, int analysis);
    }

    /** Each hypothesis at the fractions of its plan. */
    public static Information asPlanned(Family family, Overlap overlap) {
        return new Information(
                family.hypotheses()
                        .mapToObj(hypothesis -> Sets.members(family.planned(hypothesis))
                                .mapToObj(analysis -> new Look(
                                        analysis,
                                        family.fraction(hypothesis, analysis),
                                        family.fraction(hypothesis, analysis)))
                                .toList())
                        .toList(),
                overlap);
    }

    /** The set of the analyses at which a hypothesis has a look. */
    public int analyses(int hypothesis) {
        return Sets.of(looks.get(hypothesis).stream().mapToInt(Look::analysis));
    }

    public Look look(int hypothesis, int analysis) {
        return looks.get(hypothesis).stream()
                .filter(look -> look.analysis == analysis)
                .findFirst()
                .orElseThrow();
    }
}

package org.markertrial.impl.monitoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.InterimLook;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Quadrature;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.trial.Narrative;

/**
 * One-sided Lan-DeMets O'Brien-Fleming boundaries, by recursive integration over the trials that have not stopped
 * (docs/methods-subgroup.md, "Monitoring").
 */
public final class Spending {
    /** No probability that a double can hold lies beyond this z. */
    private static final double FARTHEST = 37;

    private final List<Double> looks;
    private final double[] critical;
    private final double[] spent;

    /** Where the score of a trial still running may lie, and its density there. */
    private Quadrature scores = Quadrature.over(0, 0, 1);

    private double[] density = {};

    /**
     * @param looks increasing information fractions
     * @param ends whether the last of them is the final analysis, which spends all that is left
     */
    public Spending(List<Double> looks, boolean ends, double alpha, @Nullable Double truncate) {
        this.looks = looks;
        critical = new double[looks.size()];
        spent = new double[looks.size()];
        for (int look = 0; look < looks.size(); look++) {
            boolean last = ends && look == looks.size() - 1;
            double before = look == 0 ? 0 : spent[look - 1];
            double due = last
                    ? alpha
                    : 2 * Normal.above(Normal.critical(alpha / 2) / Math.sqrt(Math.min(1, looks.get(look))));
            critical[look] = solve(look, due - before);
            if (truncate != null && !last) {
                critical[look] = Math.min(critical[look], Normal.critical(truncate));
            }
            spent[look] = before + crossing(look, critical[look]);
            if (truncate != null && !last) {
                Require.value(
                        spent[look] < alpha,
                        "truncate",
                        truncate,
                        "small enough to leave some of the level " + Words.number(alpha) + " for the final analysis");
            }
            if (look + 1 < looks.size()) {
                advance(look);
            }
        }
    }

    public static Spending planned(Monitoring monitoring, double alpha) {
        return new Spending(monitoring.looks(), true, alpha, monitoring.truncate());
    }

    /** The boundaries of a real trial's group, up to the information that it has now. */
    public static Spending reached(
            Monitoring monitoring, double alpha, InterimLook look, boolean positive, double now, boolean last) {
        double planned = look.planned().in(positive);
        List<Double> earlier = assumesPlan(look)
                ? plannedBefore(monitoring, now / planned, last).stream()
                        .map(fraction -> fraction * planned)
                        .toList()
                : positive ? look.earlier().positive() : look.earlier().negative();
        double latest = earlier.isEmpty() ? 0 : earlier.get(earlier.size() - 1);
        Require.that(
                now >= latest,
                "earlier",
                "The looks are out of order: the information now, " + Words.number(now)
                        + ", is below that of the look before.");
        Require.value(
                !positive || latest < planned, "earlier", latest, "below `planned` (" + Words.exact(planned) + ")");
        Require.value(
                now <= 10 * planned,
                "planned",
                planned,
                "at least a tenth of the information reached, " + Words.number(now));
        // A look that adds no information is the same look. Negatives who had passed their plan while the trial went on
        // were not tested then.
        List<Double> looks = new ArrayList<>(List.of(Math.max(Monitoring.LEAST_GAP, now / planned)));
        for (int k = earlier.size() - 1; k >= 0; k--) {
            double fraction = earlier.get(k) / planned;
            if (fraction < 1 && Math.min(fraction, looks.get(0) - fraction) > 0.999 * Monitoring.LEAST_GAP) {
                looks.add(0, fraction);
            }
        }
        return new Spending(looks, last || now >= planned, alpha, monitoring.truncate());
    }

    /** Whether a look leaves the earlier ones to be taken from the plan. */
    private static boolean assumesPlan(InterimLook look) {
        return !look.first()
                && look.earlier().positive().isEmpty()
                && look.earlier().negative().isEmpty();
    }

    /** The planned looks that come before one at this fraction. An interim look stands for the planned one nearest it. */
    private static List<Double> plannedBefore(Monitoring monitoring, double fraction, boolean last) {
        double own = last || fraction >= 1 ? 1 : monitoring.looks().get(nearestInterim(monitoring, fraction));
        return monitoring.looks().stream()
                .filter(look -> look < Math.min(own, fraction))
                .toList();
    }

    /** The planned interim look that is nearest in information, counted from 0. */
    public static int nearestInterim(Monitoring monitoring, double fraction) {
        return IntStream.range(0, monitoring.looks().size() - 1)
                .boxed()
                .min(Comparator.comparingDouble(k -> Math.abs(monitoring.looks().get(k) - fraction)))
                .orElseThrow();
    }

    private double step(int look) {
        return Math.sqrt(looks.get(look) - (look == 0 ? 0 : looks.get(look - 1)));
    }

    /** The chance of first crossing z at this look. */
    private double crossing(int look, double z) {
        double bound = z * Math.sqrt(looks.get(look));
        double step = step(look);
        return look == 0
                ? Normal.above(z)
                : scores.sum(i -> density[i] * Normal.above((bound - scores.node(i)) / step));
    }

    private double solve(int look, double spend) {
        if (spend < 1e-250) {
            return Double.POSITIVE_INFINITY;
        }
        // Earlier stopping can only lower the boundary below that of a single look.
        double single = Normal.critical(spend);
        DoubleUnaryOperator excess = z -> Math.log(Math.max(1e-300, crossing(look, z)) / spend);
        return look == 0 ? single : Solve.root(excess, -1, single + 0.01);
    }

    private void advance(int look) {
        double spread = Math.sqrt(looks.get(look));
        double step = step(look);
        Quadrature next = Quadrature.over(
                -8 * spread, Math.min(critical[look], FARTHEST) * spread, 3 * Math.min(step, step(look + 1)));
        double[] moved = new double[next.size()];
        Arrays.setAll(
                moved,
                j -> (look == 0
                                ? Normal.density(next.node(j) / step)
                                : scores.sum(i -> density[i] * Normal.density((next.node(j) - scores.node(i)) / step)))
                        / step);
        scores = next;
        density = moved;
    }

    public int looks() {
        return critical.length;
    }

    public double fraction(int look) {
        return looks.get(look);
    }

    public double critical(int look) {
        return critical[look];
    }

    public double latest() {
        return critical[critical.length - 1];
    }

    /** The level spent up to and including a look. */
    public double spent(int look) {
        return look < 0 ? 0 : spent[look];
    }

    /** States where a real look stands in one group, which {@code who} names, and shows its working. */
    public void explain(String name, String who, InterimLook look, Narrative narrative) {
        List<String> earlier =
                looks.subList(0, looks() - 1).stream().map(Words::percent).toList();
        narrative.say("In " + who + " the information is " + Words.percent(fraction(looks() - 1))
                + " of that planned, and the efficacy boundary is z = " + Words.number(latest()) + "."
                + (assumesPlan(look) && !earlier.isEmpty()
                        ? " With no `earlier`, the planned looks at " + Words.list(earlier, "and")
                                + " are assumed to have been made; if none was, set `first`."
                        : ""));
        narrative.show(
                name + ": information fractions",
                looks.stream().mapToDouble(Double::doubleValue).toArray());
        narrative.show(name + ": efficacy boundaries", critical);
        narrative.show(name + ": one-sided level spent", spent);
    }
}

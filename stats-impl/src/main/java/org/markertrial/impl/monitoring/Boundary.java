package org.markertrial.impl.monitoring;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.trial.Narrative;

/** One test's efficacy boundary, by alpha spending (docs/methods-monitoring.md, "Boundaries"). The levels spent are those of one side. */
public final class Boundary {
    private final List<Double> fractions;
    private final int sides;
    private final double[] critical;
    private final double[] spent;

    /**
     * @param fractions increasing information fractions
     * @param ends whether the last of them is the final analysis, which spends all that is left
     * @param alpha the level on each side
     */
    public Boundary(Monitoring monitoring, MonitoredTest test, double alpha, List<Double> fractions, boolean ends) {
        this(monitoring, test.nullProcess(), test.level().sides(), alpha, fractions, fractions, ends);
    }

    /** A one-sided z test that spends its level by other times than its information. A time of 1 spends all that is left. */
    public static Boundary oneSided(
            Monitoring monitoring, double alpha, List<Double> fractions, List<Double> spendingTimes) {
        return new Boundary(
                monitoring,
                Walk.START,
                1,
                alpha,
                fractions,
                spendingTimes,
                spendingTimes.get(spendingTimes.size() - 1) >= 1);
    }

    private Boundary(
            Monitoring monitoring,
            NullProcess start,
            int sides,
            double alpha,
            List<Double> fractions,
            List<Double> spendingTimes,
            boolean ends) {
        this.fractions = fractions;
        this.sides = sides;
        critical = new double[looks()];
        spent = new double[looks()];
        SpendingFunction spending = SpendingFunction.ofAlpha(monitoring);
        Double truncate = monitoring.truncate();
        // Next to no trial crosses both of O'Brien and Fleming's sides, and released two-sided designs take each alone.
        boolean mirrored = sides == 2 && monitoring.spending() != Monitoring.Spending.OBRIEN_FLEMING;
        NullProcess running = start;
        for (int look = 0; look < looks(); look++) {
            boolean last = ends && look == looks() - 1;
            double time = fraction(look);
            critical[look] = solve(
                    running, look, (last ? alpha : spending.spent(alpha, spendingTimes.get(look))) - spent(look - 1));
            if (truncate != null && !last) {
                critical[look] = Math.min(critical[look], running.critical(truncate));
            }
            spent[look] = spent(look - 1) + running.above(time, critical[look]);
            if (truncate != null && !last) {
                Require.value(
                        spent[look] < alpha,
                        "truncate",
                        truncate,
                        "small enough to leave some of the level " + Words.number(alpha) + " for the final analysis");
            }
            if (look + 1 < looks()) {
                running = running.between(
                        time,
                        mirrored ? -critical[look] : Double.NEGATIVE_INFINITY,
                        Math.min(critical[look], Walk.FARTHEST),
                        fraction(look + 1));
            }
        }
    }

    private double solve(NullProcess running, int look, double spend) {
        if (spend < 1e-250) {
            return Double.POSITIVE_INFINITY;
        }
        // Earlier stopping can only lower the boundary below that of a single look.
        double single = running.critical(spend);
        DoubleUnaryOperator excess = z -> Math.log(Math.max(1e-300, running.above(fraction(look), z)) / spend);
        if (look == 0) {
            return single;
        }
        // Only the search for an adjusted p-value tries a level so large that the boundary is far below zero.
        boolean usual = spend + spent(look - 1) < 0.5;
        return usual || excess.applyAsDouble(-Walk.FAR) > 0
                ? Solve.root(excess, usual ? -1 : -Walk.FAR, single + 0.01)
                : -Walk.FAR;
    }

    public int looks() {
        return fractions.size();
    }

    public double fraction(int look) {
        return fractions.get(look);
    }

    int sides() {
        return sides;
    }

    public double critical(int look) {
        return critical[look];
    }

    public double latest() {
        return critical[looks() - 1];
    }

    /** The level spent up to and including a look. */
    public double spent(int look) {
        return look < 0 ? 0 : spent[look];
    }

    /** Shows the working. */
    public void show(String name, Narrative narrative) {
        narrative.show(
                name + ": information fractions",
                fractions.stream().mapToDouble(Double::doubleValue).toArray());
        narrative.show(name + ": efficacy boundaries", critical);
        narrative.show(name + ": one-sided level spent", spent);
    }
}

package org.markertrial.impl.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.markertrial.api.Limits;
import org.markertrial.api.design.Monitoring;
import org.markertrial.impl.monitoring.Boundary;

/** One hypothesis's boundary when it spends a level on its own, by the trial's analyses. */
public final class OwnBoundary {
    private final double[] critical = new double[Limits.LOOKS];
    private final double[] spent = new double[Limits.LOOKS];

    public OwnBoundary(Monitoring spending, List<Information.Look> looks, double level) {
        Arrays.fill(critical, Double.POSITIVE_INFINITY);
        if (level == 0 || looks.isEmpty()) {
            return;
        }
        // A look that adds next to nothing is taken to add the least gap, which can only raise its boundary.
        List<Double> fractions = new ArrayList<>();
        double latest = looks.get(looks.size() - 1).count();
        for (Information.Look look : looks) {
            double before = fractions.isEmpty() ? 0 : fractions.get(fractions.size() - 1);
            fractions.add(Math.max(look.count() / latest, before * (1 + Monitoring.LEAST_GAP)));
        }
        Boundary boundary = Boundary.oneSided(
                spending,
                level,
                fractions,
                looks.stream().map(Information.Look::spendingTime).toList());
        for (int look = 0; look < looks.size(); look++) {
            critical[looks.get(look).analysis()] = boundary.critical(look);
            Arrays.fill(spent, looks.get(look).analysis(), spent.length, boundary.spent(look));
        }
    }

    /** Infinite where nothing is spent. */
    public double critical(int analysis) {
        return critical[analysis];
    }

    /** The level spent up to and including an analysis. */
    public double spent(int analysis) {
        return analysis < 0 ? 0 : spent[analysis];
    }
}

package org.markertrial.impl.endpoint.response;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleSupplier;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.model.Cells;

/** The default tests of means, which pool variances only among groups of equal size (docs/methods-tests.md, "A mean"). */
record NormalDefault(NormalData data, DefaultTest rule) {
    /** The largest cell may be so many times the smallest in an interaction that pools their variances. */
    private static final double EQUAL_CELLS = 1.1;

    Contrast compare(ArmComparison comparison) {
        List<Arms> parts = new ArrayList<>();
        // The classical test of two strategies is a z test, whatever their sizes.
        boolean pools = comparison.classical() instanceof StudentContrast;
        double total = 0;
        for (Cells population : comparison.populations()) {
            Arms arms = comparison.arms().in(population);
            if (data.comparable(arms)) {
                parts.add(arms);
                pools &= rule.pools(data.patients(arms.first()), data.patients(arms.second()));
                total += data.weight(arms);
            }
        }
        if (pools) {
            return comparison.classical();
        }
        WelchTest test = new WelchTest();
        for (Arms arms : parts) {
            add(test, arms, data.weight(arms) / total, parts);
        }
        return test.against(comparison.nullValue(), comparison.classical());
    }

    Contrast interaction(Contrast classical) {
        DoubleSummaryStatistics sizes =
                Cells.split(Cells.KNOWN).stream().mapToDouble(data::patients).summaryStatistics();
        if (sizes.getMax() <= EQUAL_CELLS * sizes.getMin()) {
            return classical;
        }
        WelchTest test = new WelchTest();
        add(test, Arms.BY_MARKER.get(0), 1, Arms.BY_MARKER);
        add(test, Arms.BY_MARKER.get(1), -1, Arms.BY_MARKER);
        return test.against(0, classical);
    }

    /** A patient who is alone in an arm says nothing of its variance, and takes that of {@code all} the comparisons together. */
    private void add(WelchTest test, Arms arms, double weight, List<Arms> all) {
        DoubleSupplier pooled = () -> data.pooledVariance(all);
        if (data.adjusted()) {
            data.fit(arms).addTo(test, weight, pooled);
            return;
        }
        addMean(test, arms.first(), weight, pooled);
        addMean(test, arms.second(), -weight, pooled);
    }

    private void addMean(WelchTest test, Cells arm, double weight, DoubleSupplier pooled) {
        double patients = data.patients(arm);
        double unit = weight * weight / patients;
        test.addEstimate(weight * data.mean(arm));
        test.addVariance(unit * (patients > 1 ? data.variance(arm) : pooled.getAsDouble()), unit, patients - 1);
    }
}

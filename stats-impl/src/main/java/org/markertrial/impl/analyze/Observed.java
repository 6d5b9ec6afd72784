package org.markertrial.impl.analyze;

import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.model.Cells;

/** One comparison of a real trial. {@code cohort} is null for published estimates. */
public record Observed(AnalysisData data, @Nullable Cohort cohort) {
    /** The patients who are analysed on its endpoint, with those of any other experimental arms. */
    double inEveryArm() {
        return data.patients(Cells.ALL) + (cohort == null ? 0 : cohort.inOtherArms());
    }
}

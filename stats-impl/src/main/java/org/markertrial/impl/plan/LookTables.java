package org.markertrial.impl.plan;

import java.util.List;
import java.util.Optional;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;

/** What interim looks mean for one size of a trial. */
record LookTables(List<PlannedLook> looks, List<ExpectedSize> expected, List<Boundaries.Row> boundaries) {
    static final LookTables NONE = new LookTables(List.of(), List.of(), List.of());

    Optional<ExpectedSize> under(ExpectedSize.Under truth) {
        return expected.stream().filter(row -> row.under() == truth).findFirst();
    }
}

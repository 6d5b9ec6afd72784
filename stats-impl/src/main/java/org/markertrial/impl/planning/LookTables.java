package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;

/** What interim looks mean for one or more sizes of a trial. A single size has every test's {@code boundaries} too. */
record LookTables(List<PlannedLook> looks, List<ExpectedSize> expected, List<Boundaries.Row> boundaries) {
    static final LookTables NONE = new LookTables(List.of(), List.of(), List.of());

    /** The tables of single sizes as one, each row with its size's number. */
    static LookTables joined(List<LookTables> sizes) {
        List<PlannedLook> looks = new ArrayList<>();
        List<ExpectedSize> expected = new ArrayList<>();
        for (int i = 0; i < sizes.size(); i++) {
            int size = i + 1;
            sizes.get(i)
                    .looks
                    .forEach(row -> looks.add(new PlannedLook(
                            row.look(),
                            row.fraction(),
                            row.events(),
                            row.n(),
                            row.time(),
                            row.efficacyZ(),
                            row.inefficacyZ(),
                            row.cumulativePower(),
                            row.efficacyP(),
                            row.efficacyEffect(),
                            row.inefficacyP(),
                            row.inefficacyEffect(),
                            row.eventsPositive(),
                            row.claim(),
                            size,
                            row.claimName())));
            sizes.get(i)
                    .expected
                    .forEach(row -> expected.add(new ExpectedSize(
                            row.under(), row.n(), row.events(), row.duration(), row.earlyStop(), size)));
        }
        return new LookTables(looks, expected, List.of());
    }

    Optional<ExpectedSize> under(ExpectedSize.Under truth) {
        return expected.stream().filter(row -> row.under() == truth).findFirst();
    }
}

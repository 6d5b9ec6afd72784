package org.markertrial.impl.planning;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Claim;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.preset.Preset;
import org.markertrial.impl.preset.Stages;
import org.markertrial.impl.trial.AsymptoticModel;

/** The information that a preset's planned trial has at each look. */
final class PlannedAmounts {
    private PlannedAmounts() {}

    /** Null if it has no interim look. */
    static @Nullable PlannedInformation of(Preset preset, AsymptoticModel model, int n) {
        List<PlannedInformation.Amount> amounts = new ArrayList<>();
        if (preset.pipeline().staging() != null) {
            Stages stages = Stages.of(preset.pipeline(), model);
            double first = stages.first().count(Cells.ALL);
            amounts.add(amount(Claim.OVERALL, 1, first));
            amounts.add(amount(Claim.OVERALL, 2, first + stages.everyone().count(Cells.ALL)));
        }
        preset.plannedLooks(model.population().scenario()).ifPresent(planned -> {
            List<Double> looks = planned.monitoring().looks();
            for (int look = 0; look < looks.size(); look++) {
                AsymptoticModel then = model.atLook(looks.get(look));
                if (planned.rule().tests().size() == 1) {
                    Cells tested = planned.rule().lead().population();
                    amounts.add(amount(
                            tested.equals(Cells.ALL) ? Claim.OVERALL : Claim.POSITIVE, look + 1, then.count(tested)));
                } else {
                    amounts.add(amount(Claim.POSITIVE, look + 1, then.count(Cells.POSITIVE)));
                    amounts.add(amount(Claim.NEGATIVE, look + 1, then.count(Cells.NEGATIVE)));
                }
            }
        });
        return amounts.isEmpty() ? null : new PlannedInformation(n, amounts);
    }

    /** Rounded, so that a whole number of events is not missed by a last digit. */
    private static PlannedInformation.Amount amount(Claim of, int look, double information) {
        return new PlannedInformation.Amount(Words.label(of), look, Math.rint(1e6 * information) / 1e6);
    }
}

package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Stages;

/** The information that a planned trial has at each look. */
final class PlannedAmounts {
    private PlannedAmounts() {}

    /** Null if it has no interim look. */
    static @Nullable PlannedInformation of(PlannedTrial trial, int n) {
        TrialPlan plan = trial.plan();
        List<PlannedInformation.Amount> amounts = new ArrayList<>();
        if (plan.staging() != null) {
            Stages stages = Stages.of(plan, trial.last());
            double first = stages.first().count(Cells.ALL);
            amounts.add(amount(Claims.OVERALL, 0, first, trial.calendar()));
            amounts.add(amount(Claims.OVERALL, 1, first + stages.everyone().count(Cells.ALL), trial.calendar()));
        }
        Information information = trial.bounds().information();
        for (int look = 0; plan.analyses() > 1 && look < trial.analyses(); look++) {
            for (TrialPlan.Tracked each : plan.tracked()) {
                if (plan.byHypothesis()
                        ? information.look(plan.place(each.name()), look).isPresent()
                        : trial.last().patients(each.cells()) > 0) {
                    double count = trial.model(each.endpoint(), look).count(each.cells());
                    amounts.add(amount(each.name(), look, count, trial.survival(each.endpoint())));
                }
            }
        }
        return amounts.isEmpty() ? null : new PlannedInformation(n, amounts);
    }

    /** Rounded, so that a whole number of events is not missed by a last digit. */
    private static PlannedInformation.Amount amount(String of, int look, double count, boolean events) {
        PlannedInformation.Unit unit = events ? PlannedInformation.Unit.EVENTS : PlannedInformation.Unit.PATIENTS;
        return new PlannedInformation.Amount(of, look + 1, Math.rint(1e6 * count) / 1e6, unit);
    }
}

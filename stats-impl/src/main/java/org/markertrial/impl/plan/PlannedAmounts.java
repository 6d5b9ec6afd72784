package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.model.Cells;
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
            amounts.add(amount(Claims.OVERALL, 0, first, plan.setting().endpoint()));
            amounts.add(amount(
                    Claims.OVERALL,
                    1,
                    first + stages.everyone().count(Cells.ALL),
                    plan.setting().endpoint()));
        }
        for (int look = 0; plan.analyses() > 1 && look < trial.analyses(); look++) {
            for (TrialPlan.Tracked each : plan.tracked()) {
                if (plan.byHypothesis()
                        ? trial.bounds()
                                .information()
                                .look(plan.place(each.name()), look)
                                .isPresent()
                        : trial.last().patients(each.cells()) > 0) {
                    amounts.add(amount(
                            each.name(),
                            look,
                            trial.model(each.endpoint(), look).count(each.cells()),
                            plan.setting().outcomes().get(each.endpoint()).kind()));
                }
            }
        }
        return amounts.isEmpty() ? null : new PlannedInformation(n, amounts);
    }

    /** Rounded, so that a whole number of events is not missed by a last digit. */
    private static PlannedInformation.Amount amount(String of, int look, double information, Endpoint kind) {
        return new PlannedInformation.Amount(
                of,
                look + 1,
                Math.rint(1e6 * information) / 1e6,
                kind == Endpoint.SURVIVAL ? PlannedInformation.Unit.EVENTS : PlannedInformation.Unit.PATIENTS);
    }
}

package org.markertrial.impl.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.rule.TrialPlan;

/**
 * What a design promises about false claims, for the checks of its level and power.
 *
 * @param level the test's critical value, which also sets the scale on which a search for a size moves
 * @param comparisons the comparisons of two arms that the tests rest on
 * @param controlled the claims whose type I error rate a plan checks; none if the tests are known to hold their level
 * @param test how the comparisons choose their test
 * @param margin that of a design whose tests are of non-inferiority
 */
public record ErrorControl(
        CriticalValue level,
        List<Arms> comparisons,
        List<String> controlled,
        DefaultTest test,
        @Nullable Double margin) {
    /** For one-sided tests of superiority, each by the default test. */
    static ErrorControl of(TrialPlan plan) {
        CriticalValue level = CriticalValue.oneSided(plan.design().alpha());
        return new ErrorControl(
                level,
                plan.hypotheses().stream()
                        .map(each -> Arms.within(each.population()))
                        .distinct()
                        .toList(),
                List.of(),
                DefaultTest.of(true, level, plan.analyses(), plan.design().pTreated()),
                null);
    }
}

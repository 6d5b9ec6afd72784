package org.markertrial.impl.preset;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.DefaultTest;
import org.markertrial.impl.trial.Level;

/**
 * What a design promises about false claims, for the checks of its level and power.
 *
 * @param level the test's critical value, which also sets the scale on which a search for a size moves
 * @param comparisons the comparisons of two arms that the tests rest on
 * @param controlled the claims whose type I error rate a plan checks; none if the tests are known to hold their level
 * @param nullEffect the effect that both groups have under the null hypothesis of the between-strategy test
 * @param test how the comparisons choose their test
 * @param margin that of a design whose tests are of non-inferiority
 */
public record ErrorControl(
        Level level,
        List<Arms> comparisons,
        List<Claim> controlled,
        double nullEffect,
        DefaultTest test,
        @Nullable Double margin) {}

package org.markertrial.impl.preset;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Claim;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.Level;

/**
 * What a design promises about false claims, for the checks of its level and power.
 *
 * @param level the test's critical value, which also sets the scale on which a search for a size moves
 * @param comparisons the comparisons of two arms that the tests rest on
 * @param controlled the claims that should each be made with chance {@code alpha} at most, when they are false
 * @param nullEffect the effect that both groups have under the null hypothesis of the between-strategy test
 * @param remedy what to do if the test does not hold its level
 * @param margin that of a design whose tests are of non-inferiority
 */
public record ErrorControl(
        Level level,
        List<Arms> comparisons,
        List<Claim> controlled,
        double nullEffect,
        String remedy,
        @Nullable Double margin) {}

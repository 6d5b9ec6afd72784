package org.markertrial.impl.endpoint;

import org.jspecify.annotations.Nullable;
import org.markertrial.impl.model.Cells;

/**
 * What an analysis can wait for: the events on one endpoint in some patients, or for a response their known outcomes.
 *
 * @param arm the experimental arm that is counted together with control; 0 for every arm
 */
public record Count(int endpoint, int arm, Cells cells) {
    public static final Count ALL = of(Cells.ALL);

    /** On the first endpoint, in every arm. */
    public static Count of(Cells cells) {
        return new Count(0, 0, cells);
    }

    /** What is expected, in a model of its endpoint that has every arm. */
    public double in(AsymptoticModel model) {
        return model.compared(arm).count(cells);
    }

    /** The same; null unless they are events. */
    public @Nullable Double events(AsymptoticModel model) {
        return model.compared(arm).events(cells);
    }

    /** Whether it counts some of the patients who are {@code closed} in an experimental arm, or for arm 0 in every arm. */
    public boolean meets(Cells closed, int closedArm) {
        return cells.and(closed).size() > 0 && (arm == 0 || closedArm == 0 || arm == closedArm);
    }
}

package org.markertrial.impl.trial;

import java.util.List;

/** Two sets of cells that a test compares. */
public record Arms(int first, int second) {
    /** Treated against control, in each marker group. */
    public static final List<Arms> BY_MARKER = List.of(within(Cells.POSITIVE), within(Cells.NEGATIVE));

    /** Treated against control. */
    public static Arms within(int cells) {
        return new Arms(cells & Cells.TREATED, cells & Cells.CONTROL);
    }

    public int cells() {
        return first | second;
    }
}

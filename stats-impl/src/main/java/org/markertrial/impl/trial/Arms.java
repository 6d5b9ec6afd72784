package org.markertrial.impl.trial;

import java.util.List;

/** Two sets of cells that a test compares. */
public record Arms(Cells first, Cells second) {
    /** Treated against control, in each marker group. */
    public static final List<Arms> BY_MARKER = List.of(within(Cells.POSITIVE), within(Cells.NEGATIVE));

    /** Treated against control. */
    public static Arms within(Cells cells) {
        return new Arms(cells.treated(), cells.control());
    }

    /** The same comparison in some of the patients. */
    public Arms in(Cells population) {
        return new Arms(first.and(population), second.and(population));
    }

    public Arms reversed() {
        return new Arms(/* first= */ second, /* second= */ first);
    }

    public Cells cells() {
        return first.or(second);
    }
}

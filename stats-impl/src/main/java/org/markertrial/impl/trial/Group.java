package org.markertrial.impl.trial;

import java.util.List;

/** A marker group, as the assay sees it. */
public enum Group {
    POSITIVE,
    NEGATIVE,
    UNKNOWN;

    public static final List<Group> KNOWN = List.of(POSITIVE, NEGATIVE);
    public static final List<Group> ALL = List.of(values());

    /** The group of a marker that is 1, 0 or missing. */
    public static Group of(double marker) {
        return Double.isNaN(marker) ? UNKNOWN : marker == 1 ? POSITIVE : NEGATIVE;
    }

    public double marker() {
        return this == UNKNOWN ? Double.NaN : this == POSITIVE ? 1 : 0;
    }

    /** This group's cells. */
    public int cells() {
        return switch (this) {
            case POSITIVE -> Cells.POSITIVE;
            case NEGATIVE -> Cells.NEGATIVE;
            case UNKNOWN -> Cells.UNKNOWN;
        };
    }
}

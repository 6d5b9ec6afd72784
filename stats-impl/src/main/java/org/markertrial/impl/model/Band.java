package org.markertrial.impl.model;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One of the disjoint bands into which the assay puts patients. A marker that is positive or negative has two, and
 * patients without a result make one of their own. There is one instance of each band.
 */
public final class Band {
    /** The most bands that a marker can have. */
    public static final int MOST = 15;

    private static final List<Band> NUMBERED =
            IntStream.rangeClosed(0, MOST).mapToObj(Band::new).toList();

    public static final Band POSITIVE = NUMBERED.get(0);
    public static final Band NEGATIVE = NUMBERED.get(1);
    public static final Band UNKNOWN = NUMBERED.get(MOST);
    public static final List<Band> KNOWN = List.of(POSITIVE, NEGATIVE);
    public static final List<Band> ALL = List.of(POSITIVE, NEGATIVE, UNKNOWN);

    private final int index;

    private final Cells cells;

    private Band(int index) {
        this.index = index;
        cells = Cells.ofBand(index);
    }

    /** Counted from 0. */
    public static Band numbered(int index) {
        return NUMBERED.get(index);
    }

    /** The band of a marker that is 1, 0 or missing. */
    public static Band of(double marker) {
        return Double.isNaN(marker) ? UNKNOWN : marker == 1 ? POSITIVE : NEGATIVE;
    }

    /** Each band's cells, kept apart as populations. */
    public static List<Cells> cellsOfEach(List<Band> bands) {
        return bands.stream().map(Band::cells).toList();
    }

    public int index() {
        return index;
    }

    /** 1, 0 or missing. */
    public double marker() {
        return this == UNKNOWN ? Double.NaN : this == POSITIVE ? 1 : 0;
    }

    public String label() {
        return this == UNKNOWN
                ? "unknown"
                : this == POSITIVE ? "positive" : this == NEGATIVE ? "negative" : "band-" + (index + 1);
    }

    public Cells cells() {
        return cells;
    }
}

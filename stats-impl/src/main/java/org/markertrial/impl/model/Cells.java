package org.markertrial.impl.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of patients, by what the design knows of them. A cell is a strategy arm, a marker band and a treatment, and has
 * a number below {@link #COUNT}. A design without strategy arms has everyone in the unguided one. Any union of bands is
 * such a set, and so is {@code POSITIVE.treated()}.
 */
public final class Cells {
    public static final int COUNT = 64;

    private static final int PER_ARM = COUNT / 2;
    private static final long TREATED_BITS = 0xAAAA_AAAA_AAAA_AAAAL;

    public static final Cells NONE = new Cells(0);
    public static final Cells ALL = new Cells(-1);
    public static final Cells TREATED = ALL.treated();
    public static final Cells CONTROL = ALL.control();
    public static final Cells GUIDED = new Cells(-1L << PER_ARM);
    public static final Cells UNGUIDED = ALL.without(GUIDED);
    public static final Cells POSITIVE = ofBand(0);
    public static final Cells NEGATIVE = ofBand(1);
    public static final Cells UNKNOWN = ofBand(Band.MOST);
    public static final Cells KNOWN = POSITIVE.or(NEGATIVE);

    /** A bit for each cell, so that a hot loop can test a patient without a branch. */
    private final long bits;

    private Cells(long bits) {
        this.bits = bits;
    }

    static Cells ofBand(int index) {
        return new Cells((3L << PER_ARM | 3L) << (2 * index));
    }

    /** The population that is the union of these bands. */
    public static Cells of(List<Band> bands) {
        Cells union = NONE;
        for (Band band : bands) {
            union = union.or(band.cells());
        }
        return union;
    }

    public static Cells only(int cell) {
        return new Cells(1L << cell);
    }

    /** The cells with these numbers, which may repeat. */
    public static Cells holding(int[] numbers) {
        long bits = 0;
        for (int cell : numbers) {
            bits |= 1L << cell;
        }
        return new Cells(bits);
    }

    /** The number of a cell. */
    public static int cell(boolean guided, Band band, boolean treated) {
        return (guided ? PER_ARM : 0) + 2 * band.index() + (treated ? 1 : 0);
    }

    /** 1 if a cell is a treated one, else 0. */
    public static int treated(int cell) {
        return cell & 1;
    }

    public static Band band(int cell) {
        return Band.numbered(cell % PER_ARM / 2);
    }

    public Cells and(Cells other) {
        return new Cells(bits & other.bits);
    }

    public Cells or(Cells other) {
        return new Cells(bits | other.bits);
    }

    public Cells without(Cells other) {
        return new Cells(bits & ~other.bits);
    }

    public Cells treated() {
        return new Cells(bits & TREATED_BITS);
    }

    public Cells control() {
        return new Cells(bits & ~TREATED_BITS);
    }

    /** 1 if the set holds the cell, else 0. */
    public int flag(int cell) {
        return (int) (bits >>> cell) & 1;
    }

    public boolean holds(int cell) {
        return flag(cell) == 1;
    }

    public boolean within(Cells other) {
        return (bits & ~other.bits) == 0;
    }

    public int size() {
        return Long.bitCount(bits);
    }

    /** One more than the highest cell's number. */
    int span() {
        return Long.SIZE - Long.numberOfLeadingZeros(bits);
    }

    /** The sum of a value that is held by cell, over the cells that are in both sets. */
    double sum(double[] byCell, Cells other) {
        double sum = 0;
        for (long rest = bits & other.bits; rest != 0; rest &= rest - 1) {
            sum += byCell[Long.numberOfTrailingZeros(rest)];
        }
        return sum;
    }

    /** The number of the first cell after this one, or {@link #COUNT} if there is none. It allocates nothing. */
    public int after(int cell) {
        return Long.numberOfTrailingZeros(bits & (-2L << cell));
    }

    public int first() {
        return Long.numberOfTrailingZeros(bits);
    }

    /** The cells' numbers, in order. */
    public int[] numbers() {
        int[] numbers = new int[size()];
        for (int i = 0, cell = first(); i < numbers.length; i++, cell = after(cell)) {
            numbers[i] = cell;
        }
        return numbers;
    }

    /** The strategy arm that the whole set lies in, if it lies in one. */
    public @Nullable String arm() {
        return within(GUIDED) ? "guided" : within(UNGUIDED) ? "unguided" : null;
    }

    public String marker() {
        Band first = band(first());
        return within(first.cells()) ? first.label() : "all";
    }

    public String treatment() {
        return within(TREATED) ? "treated" : within(CONTROL) ? "control" : "all";
    }

    /** Such as "treated marker-negative patients in the unguided arm". */
    public String describe() {
        return (treatment().equals("all") ? "" : treatment() + " ")
                + (marker().equals("all") ? "" : "marker-" + marker() + " ") + "patients"
                + (arm() == null ? "" : " in the " + arm() + " arm");
    }

    /** Treated and control in each marker group, within each of these sets. */
    public static List<Cells> split(Cells... sets) {
        return Arrays.stream(sets)
                .flatMap(set -> Band.ALL.stream().map(band -> set.and(band.cells())))
                .flatMap(cells -> Stream.of(cells.treated(), cells.control()))
                .filter(cells -> cells.size() > 0)
                .toList();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cells that && bits == that.bits;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(bits);
    }
}

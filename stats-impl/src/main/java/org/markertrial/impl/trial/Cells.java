package org.markertrial.impl.trial;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;

/**
 * A cell is an arm, a marker group and a treatment, numbered from 0 to 11. A set of cells is a bit mask, so
 * {@code TREATED & POSITIVE} is the treated positives of both arms. A design without strategy arms has everyone in the
 * unguided one.
 */
public final class Cells {
    public static final int COUNT = 12;
    public static final int ALL = 0b111111_111111;
    public static final int TREATED = 0b101010_101010;
    public static final int CONTROL = ALL & ~TREATED;
    public static final int POSITIVE = 0b000011_000011;
    public static final int NEGATIVE = 0b001100_001100;
    public static final int UNKNOWN = 0b110000_110000;
    public static final int KNOWN = POSITIVE | NEGATIVE;
    public static final int GUIDED = 0b111111_000000;
    public static final int UNGUIDED = ALL & ~GUIDED;

    private Cells() {}

    public static int of(boolean guided, Group group, boolean treated) {
        return (guided ? 6 : 0) + 2 * Group.ALL.indexOf(group) + (treated ? 1 : 0);
    }

    /** 1 if the set holds the cell, else 0. */
    public static int flag(int cells, int cell) {
        return (cells >>> cell) & 1;
    }

    public static boolean holds(int cells, int cell) {
        return flag(cells, cell) == 1;
    }

    public static Group group(int cell) {
        return Group.ALL.get(cell % 6 / 2);
    }

    /** The sum over a set of a value that is held by cell. */
    public static double sum(double[] byCell, int cells) {
        double sum = 0;
        for (int rest = cells; rest != 0; rest &= rest - 1) {
            sum += byCell[Integer.numberOfTrailingZeros(rest)];
        }
        return sum;
    }

    /** The arm that a whole set lies in, if it lies in one. */
    public static @Nullable String arm(int cells) {
        return (cells & UNGUIDED) == 0 ? "guided" : (cells & GUIDED) == 0 ? "unguided" : null;
    }

    public static String marker(int cells) {
        return Group.ALL.stream()
                .filter(group -> (cells & ~group.cells()) == 0)
                .map(Words::label)
                .findFirst()
                .orElse("all");
    }

    public static String treatment(int cells) {
        return (cells & CONTROL) == 0 ? "treated" : (cells & TREATED) == 0 ? "control" : "all";
    }

    /** Such as "treated marker-negative patients in the unguided arm". */
    public static String describe(int cells) {
        String arm = arm(cells);
        return (treatment(cells).equals("all") ? "" : treatment(cells) + " ")
                + (marker(cells).equals("all") ? "" : "marker-" + marker(cells) + " ")
                + "patients"
                + (arm == null ? "" : " in the " + arm + " arm");
    }

    /** Treated and control in each marker group, within each of these arms. */
    public static List<Integer> split(int... arms) {
        return Arrays.stream(arms)
                .boxed()
                .flatMap(arm -> Group.ALL.stream().map(group -> arm & group.cells()))
                .flatMap(cells -> Stream.of(cells & TREATED, cells & CONTROL))
                .filter(cells -> cells != 0)
                .toList();
    }
}

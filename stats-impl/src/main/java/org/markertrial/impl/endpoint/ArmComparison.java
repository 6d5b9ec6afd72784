package org.markertrial.impl.endpoint;

import java.util.List;
import java.util.function.DoubleSupplier;
import org.markertrial.impl.model.Cells;

/**
 * The classical test of two arms, with what it compares.
 *
 * @param populations the disjoint sets of cells that it is stratified by, besides any strata of the data
 * @param direction 1 or -1 for a one-sided test that the first arm's outcome is the higher or the lower, and 0 for a two-sided test
 * @param nullValue a difference, or the logarithm of a ratio
 */
public record ArmComparison(Contrast classical, Arms arms, List<Cells> populations, int direction, double nullValue) {
    /** Treated against control. */
    public static ArmComparison of(Contrast classical, List<Cells> populations, int direction, double nullValue) {
        Cells cells = Cells.NONE;
        for (Cells population : populations) {
            cells = cells.or(population);
        }
        return new ArmComparison(classical, Arms.within(cells), populations, direction, nullValue);
    }

    /** With a second test beside the classical one, as in {@link SaferContrast}. */
    public Contrast safer(String second, DoubleSupplier secondZ) {
        return new SaferContrast(classical, direction, second, secondZ);
    }
}

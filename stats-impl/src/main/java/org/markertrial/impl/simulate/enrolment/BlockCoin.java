package org.markertrial.impl.simulate.enrolment;

import java.util.Arrays;
import org.markertrial.api.design.Randomization;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;

/** Permuted blocks. A block is an urn that each patient draws from, which makes all its orders equally likely. */
final class BlockCoin implements Coin {
    /** An urn is one number, so that a toss reads and writes once: the places left, then above them those of the first arm. */
    private static final int FIRST_ARM = Integer.SIZE;

    private final Patients patients;
    private final boolean byMarker;

    /** A full urn for each size of block, and each stratum's current one. */
    private final long[] full;

    private final long[] urns;

    BlockCoin(Randomization.PermutedBlocks blocks, double share, Factors factors, Patients patients) {
        this.patients = patients;
        full = blocks.size().stream()
                .mapToLong(size -> size + (Math.round(size * share) << FIRST_ARM))
                .toArray();
        byMarker = blocks.by().contains(Randomization.MARKER);
        urns = new long[Math.max(1, factors.strata()) * (byMarker ? Band.MOST + 1 : 1)];
    }

    @Override
    public void start() {
        Arrays.fill(urns, 0);
    }

    @Override
    public int toss(int patient, Draws draws) {
        int stratum = byMarker
                ? patients.stratum[patient] * (Band.MOST + 1) + patients.band[patient]
                : patients.stratum[patient];
        long urn = urns[stratum];
        int size = full.length > 1 && urn == 0 ? draws.below(full.length) : 0;
        // The mask fills an empty urn. A branch would often be mispredicted.
        urn += full[size] & ((urn - 1) >> 63);
        long first = (draws.below((int) urn) - (urn >> FIRST_ARM)) >>> 63;
        urns[stratum] = urn - 1 - (first << FIRST_ARM);
        return (int) first;
    }
}

package org.markertrial.impl.simulate.enrolment;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.markertrial.api.design.Randomization;
import org.markertrial.impl.endpoint.Patients;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Factors;
import org.markertrial.impl.numerics.random.Draws;

/** Permuted blocks. A block is an urn that each patient draws from, which makes all its orders equally likely. */
final class BlockCoin implements Coin {
    /**
     * An urn is one number, so that a toss reads and writes once. Its lowest field has the places left, and field a those of
     * arms 1 to a.
     */
    private static final int FIELD = 10;

    private static final int MASK = (1 << FIELD) - 1;

    private final Patients patients;
    private final boolean byMarker;
    private final int arms;

    /** A full urn for each size of block, and each stratum's current one. */
    private final long[] full;

    private final long[] urns;

    /** What each arm's patient takes out of an urn. */
    private final long[] taken;

    BlockCoin(Randomization.PermutedBlocks blocks, double[] shares, Factors factors, Patients patients) {
        this.patients = patients;
        arms = shares.length;
        taken = new long[arms + 1];
        for (int place = arms; place >= 0; place--) {
            taken[place] = place == arms ? 1 : taken[place + 1] + (1L << (FIELD * (place + 1)));
        }
        full = blocks.size().stream()
                .mapToLong(size -> size
                        + IntStream.range(0, arms)
                                .mapToLong(place -> Math.round(size * shares[place]) * (taken[place] - 1))
                                .sum())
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
        // Masks and signs stand in for branches, which would often be mispredicted. The first fills an empty urn.
        urn += full[size] & ((urn - 1) >> 63);
        int drawn = draws.below((int) urn & MASK);
        int passed = 0;
        for (int arm = 1; arm <= arms; arm++) {
            passed += (((int) (urn >> (FIELD * arm)) & MASK) - 1 - drawn) >>> 31;
        }
        urns[stratum] = urn - taken[passed];
        return (passed + 1) & ((passed - arms) >> 31);
    }
}

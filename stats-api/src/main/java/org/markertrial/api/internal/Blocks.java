package org.markertrial.api.internal;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.markertrial.api.design.Randomization;

/** The shares of an arm that a randomisation can keep exactly. Only blocks limit them. */
public final class Blocks {
    /** So that 0.667 stands for two in three. */
    private static final double ROUNDING = 5e-4;

    private Blocks() {}

    /** Refuses a share that is not a whole number of patients in every block. */
    public static void require(Randomization randomization, String argument, double share) {
        if (randomization instanceof Randomization.PermutedBlocks blocks) {
            for (int size : blocks.size()) {
                Require.that(
                        holds(size, share),
                        "size",
                        "A block of `size` " + size + " cannot keep `" + argument + "` at " + Words.number(share)
                                + ", which would be " + Words.number(size * share) + " patients."
                                + remedy(share));
            }
        }
    }

    /** The same for the allocation ratios of named arms. */
    public static void require(Randomization randomization, List<Double> ratios) {
        double total = ratios.stream().mapToDouble(Double::doubleValue).sum();
        IntPredicate fits = size -> ratios.stream().allMatch(ratio -> holds(size, ratio / total));
        for (int size :
                randomization instanceof Randomization.PermutedBlocks blocks ? blocks.size() : List.<Integer>of()) {
            Require.that(
                    fits.test(size),
                    "size",
                    "A block of `size` " + size + " cannot keep the `arms` at "
                            + ratios.stream().map(Words::number).collect(Collectors.joining(":")) + ". "
                            + IntStream.rangeClosed(2, 100)
                                    .filter(fits)
                                    .mapToObj(least -> "Use multiples of " + least + ".")
                                    .findFirst()
                                    .orElse("Give them as small whole numbers."));
        }
    }

    /** A share such as 0.67 more likely stands for a simple ratio than for blocks of 100. */
    private static String remedy(double share) {
        for (int size = 2; size <= 20; size++) {
            if (holds(size, share)) {
                return " Use multiples of " + size + ".";
            }
        }
        return " Give the share of a simple ratio to three decimals or more, such as 0.667 for 2:1.";
    }

    private static boolean holds(int size, double share) {
        long patients = Math.round(size * share);
        return patients % size == 0 ? patients == size * share : Math.abs(patients / (double) size - share) <= ROUNDING;
    }

    /** Every share from 0 to 1 that all the blocks can keep; none for a randomisation that can keep any. */
    public static List<Double> shares(Randomization randomization) {
        if (!(randomization instanceof Randomization.PermutedBlocks blocks)) {
            return List.of();
        }
        return IntStream.rangeClosed(0, blocks.size().get(0))
                .filter(patients -> blocks.size().stream()
                        .allMatch(size -> size * patients % blocks.size().get(0) == 0))
                .mapToObj(patients -> patients / (double) blocks.size().get(0))
                .toList();
    }
}

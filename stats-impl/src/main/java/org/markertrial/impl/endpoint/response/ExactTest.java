package org.markertrial.impl.endpoint.response;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Fisher's one-sided test, and its stratified form (docs/methods-subgroup.md, "Tests that hold their level"). Given
 * each table's margins, its treated responders are hypergeometric, and the statistic is their sum.
 */
final class ExactTest {
    /** Counts less likely than this, relative to the likeliest, are left out. */
    private static final double NEGLIGIBLE = 1e-290;

    private ExactTest() {}

    /** The chances of the counts from {@code least} upwards. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Counts(long least, double[] chances) {
        Counts plus(Counts other) {
            return new Counts(least + other.least, MathArrays.convolve(chances, other.chances));
        }
    }

    /** The chance of at least as many treated responders as were seen, or with a {@code sign} of -1, at most as many. */
    static double pValue(List<FourfoldTable> tables, int sign) {
        List<FourfoldTable> upward = tables.stream()
                .map(table -> sign > 0 ? table : table.ofNonResponders())
                .toList();
        long seen = (long)
                upward.stream().mapToDouble(FourfoldTable::treatedResponders).sum();
        Counts others =
                upward.stream().skip(1).map(ExactTest::counts).reduce(new Counts(0, new double[] {1}), Counts::plus);
        // The first table enters by its tails, which spares the longest convolution.
        Counts first = counts(upward.get(0));
        double[] tail = Arrays.copyOf(first.chances, first.chances.length + 1);
        for (int i = tail.length - 2; i >= 0; i--) {
            tail[i] += tail[i + 1];
        }
        double p = 0;
        for (int j = 0; j < others.chances.length; j++) {
            long needed = seen - others.least - j - first.least;
            p += others.chances[j] * tail[(int) Math.max(0, Math.min(tail.length - 1, needed))];
        }
        return Math.min(1, p);
    }

    /** Works outwards from the likeliest count, by the ratio of neighbouring chances. */
    private static Counts counts(FourfoldTable table) {
        double treated = table.treated();
        double responders = table.responders();
        double spare = table.control() - responders;
        long mode = (long) ((treated + 1) * (responders + 1) / (table.patients() + 2));
        double[] below = outwards(mode, -1, x -> x * (spare + x) / ((treated - x + 1) * (responders - x + 1)));
        double[] above = outwards(mode, 1, x -> (treated - x) * (responders - x) / ((x + 1) * (spare + x + 1)));
        double total = Arrays.stream(below).sum() + Arrays.stream(above).sum() - 1;
        int middle = below.length - 1;
        double[] chances = new double[middle + above.length];
        Arrays.setAll(chances, i -> (i < middle ? below[middle - i] : above[i - middle]) / total);
        return new Counts(mode - middle, chances);
    }

    private static double[] outwards(long mode, int step, DoubleUnaryOperator ratio) {
        DoubleStream.Builder chances = DoubleStream.builder();
        double count = (double) mode;
        for (double chance = 1; chance > NEGLIGIBLE; count += step) {
            chances.add(chance);
            chance *= ratio.applyAsDouble(count);
        }
        return chances.build().toArray();
    }
}

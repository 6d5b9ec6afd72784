package org.markertrial.impl.numerics;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/** The first points of Sobol's sequence, moved off the edges of the cube. They fill it evenly, and are the same on every run. */
public final class SobolPoints {
    /** The most dimensions that the library has direction numbers for. */
    public static final int MOST_DIMENSIONS = 1000;

    private SobolPoints() {}

    /** {@code count} should be a power of two, which makes each coordinate the midpoint rule. */
    public static Stream<double[]> of(int dimensions, int count) {
        SobolSequenceGenerator sequence = new SobolSequenceGenerator(dimensions);
        return Stream.generate(() -> {
                    double[] point = sequence.nextVector();
                    Arrays.setAll(point, i -> point[i] + 0.5 / count);
                    return point;
                })
                .limit(count);
    }
}

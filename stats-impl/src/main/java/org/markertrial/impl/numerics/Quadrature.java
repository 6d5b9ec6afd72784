package org.markertrial.impl.numerics;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Composite 16-point Gauss-Legendre quadrature, with its nodes on show so that they can be used more than once. */
public final class Quadrature {
    private static final int ORDER = 16;
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(ORDER);
    private static final double[][] AT_NODES = byNode(Quadrature::legendre);
    private static final double[][] PARTIAL = byNode(Quadrature::partialWeights);

    private final double[] nodes;
    private final double[] weights;

    /** One panel between each two of these increasing edges. */
    public Quadrature(double[] edges) {
        nodes = new double[(edges.length - 1) * ORDER];
        weights = new double[nodes.length];
        for (int i = 0; i < nodes.length; i++) {
            double from = edges[i / ORDER];
            double half = (edges[i / ORDER + 1] - from) / 2;
            nodes[i] = from + half * (1 + RULE.getPoint(i % ORDER));
            weights[i] = half * RULE.getWeight(i % ORDER);
        }
    }

    /** Equal panels no wider than {@code width}; none if the range is empty. */
    public static Quadrature over(double from, double to, double width) {
        int panels = to > from ? (int) Math.ceil((to - from) / width) : 0;
        double[] edges = new double[panels + 1];
        Arrays.setAll(edges, i -> from + (to - from) * i / Math.max(panels, 1));
        return new Quadrature(edges);
    }

    /** Panels no wider than {@code width}, which also end at each of these points that lies in the range. */
    public static Quadrature over(double from, double to, double width, DoubleStream breaks) {
        double[] ends = DoubleStream.concat(DoubleStream.of(from, to), breaks.filter(at -> at > from && at < to))
                .sorted()
                .distinct()
                .toArray();
        DoubleStream.Builder edges = DoubleStream.builder().add(from);
        for (int i = 1; i < ends.length; i++) {
            int panels = (int) Math.ceil((ends[i] - ends[i - 1]) / width);
            for (int panel = 1; panel <= panels; panel++) {
                edges.add(ends[i - 1] + (ends[i] - ends[i - 1]) * panel / panels);
            }
        }
        return new Quadrature(edges.build().toArray());
    }

    public int size() {
        return nodes.length;
    }

    public double node(int index) {
        return nodes[index];
    }

    public double weight(int index) {
        return weights[index];
    }

    /** The integral of a function that is given by its value at each node's index. */
    public double sum(IntToDoubleFunction value) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            sum += weights[i] * value.applyAsDouble(i);
        }
        return sum;
    }

    /** The integral from the first edge up to each node, of the polynomials that interpolate a function's values. */
    public double[] running(IntToDoubleFunction value) {
        double[] values = IntStream.range(0, size()).mapToDouble(value).toArray();
        double[] running = new double[size()];
        double before = 0;
        for (int start = 0; start < size(); start += ORDER) {
            double half = weights[start] / RULE.getWeight(0);
            double panel = 0;
            for (int i = 0; i < ORDER; i++) {
                running[start + i] = before;
                for (int j = 0; j < ORDER; j++) {
                    running[start + i] += half * PARTIAL[i][j] * values[start + j];
                }
                panel += weights[start + i] * values[start + i];
            }
            before += panel;
        }
        return running;
    }

    /** The weights that integrate, from the first edge up to a limit, the polynomials that interpolate a function's values. */
    public double[] weightsBelow(double limit) {
        double[] below = new double[size()];
        for (int start = 0; start < size(); start += ORDER) {
            double half = weights[start] / RULE.getWeight(0);
            double along = (limit - (nodes[start] + nodes[start + ORDER - 1]) / 2) / half;
            if (along >= 1) {
                System.arraycopy(weights, start, below, start, ORDER);
            } else if (along > -1) {
                double[] partial = partialWeights(along);
                for (int j = 0; j < ORDER; j++) {
                    below[start + j] = half * partial[j];
                }
            }
        }
        return below;
    }

    /** The integral from -1 to a limit of the polynomial that is 1 at each node in turn, and 0 at the others, by its Legendre series. */
    private static double[] partialWeights(double limit) {
        double[] atLimit = legendre(limit);
        double[] partial = new double[ORDER];
        for (int j = 0; j < ORDER; j++) {
            double sum = limit + 1;
            for (int degree = 1; degree < ORDER; degree++) {
                sum += AT_NODES[j][degree] * (atLimit[degree + 1] - atLimit[degree - 1]);
            }
            partial[j] = RULE.getWeight(j) * sum / 2;
        }
        return partial;
    }

    /** Legendre's polynomials at a point, by degree. */
    private static double[] legendre(double x) {
        double[] values = new double[ORDER + 1];
        values[0] = 1;
        values[1] = x;
        for (int degree = 1; degree < ORDER; degree++) {
            values[degree + 1] = ((2 * degree + 1) * x * values[degree] - degree * values[degree - 1]) / (degree + 1);
        }
        return values;
    }

    private static double[][] byNode(DoubleFunction<double[]> values) {
        return IntStream.range(0, ORDER)
                .mapToObj(i -> values.apply(RULE.getPoint(i)))
                .toArray(double[][]::new);
    }

    public double integrate(DoubleUnaryOperator function) {
        return sum(i -> function.applyAsDouble(nodes[i]));
    }
}

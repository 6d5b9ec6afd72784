package org.markertrial.impl.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Composite 16-point Gauss-Legendre quadrature, with its nodes on show so that they can be used more than once. */
public final class Quadrature {
    private static final int ORDER = 16;
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(ORDER);
    private static final double[][] PARTIAL = partialWeights();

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

    /** The integral from -1 to node i of the polynomial that is 1 at node j, and 0 at the other nodes. */
    private static double[][] partialWeights() {
        double[][] partial = new double[ORDER][ORDER];
        for (int i = 0; i < ORDER; i++) {
            double half = (RULE.getPoint(i) + 1) / 2;
            for (int k = 0; k < ORDER; k++) {
                double x = half * (RULE.getPoint(k) + 1) - 1;
                for (int j = 0; j < ORDER; j++) {
                    double basis = 1;
                    for (int other = 0; other < ORDER; other++) {
                        basis *=
                                other == j ? 1 : (x - RULE.getPoint(other)) / (RULE.getPoint(j) - RULE.getPoint(other));
                    }
                    partial[i][j] += half * RULE.getWeight(k) * basis;
                }
            }
        }
        return partial;
    }

    public double integrate(DoubleUnaryOperator function) {
        return sum(i -> function.applyAsDouble(nodes[i]));
    }
}

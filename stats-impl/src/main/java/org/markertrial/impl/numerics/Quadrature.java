package org.markertrial.impl.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Composite 16-point Gauss-Legendre quadrature, with its nodes on show so that they can be used more than once. */
public final class Quadrature {
    private static final int ORDER = 16;
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(ORDER);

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

    public double integrate(DoubleUnaryOperator function) {
        return sum(i -> function.applyAsDouble(nodes[i]));
    }
}

package org.markertrial.impl.analyze;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.markertrial.impl.endpoint.response.NormalData;
import org.markertrial.impl.model.Cells;

/** Sets the pooled variance of a difference between some cells against the one that their own variances give. */
record PooledVariance(NormalData observed, List<Cells> cells, Map<Cells, Double> variances) {
    /** Each set of cells must be one arm of one marker group. */
    PooledVariance(NormalData observed, List<Cells> cells) {
        this(
                observed,
                cells,
                cells.stream()
                        .collect(Collectors.toMap(
                                arm -> arm, arm -> observed.residualVariance(Cells.band(arm.numbers()[0]), arm))));
    }

    double sd(Cells cell) {
        return Math.sqrt(Objects.requireNonNull(variances.get(cell)));
    }

    private double sum(ToDoubleFunction<Cells> term) {
        return cells.stream().mapToDouble(term).sum();
    }

    private double freedom(Cells cell) {
        return observed.patients(cell) - 1;
    }

    private double ownWeight(Cells cell) {
        return 1 / observed.patients(cell);
    }

    private double pooledWeight(Cells cell) {
        return freedom(cell) / sum(this::freedom) * sum(this::ownWeight);
    }

    private double variance(ToDoubleFunction<Cells> weight) {
        return sum(cell -> weight.applyAsDouble(cell) * Objects.requireNonNull(variances.get(cell)));
    }

    /** The pooled standard error over the unpooled one; 1 if the outcome never varies. */
    double errorRatio() {
        double own = variance(this::ownWeight);
        return own == 0 ? 1 : Math.sqrt(variance(this::pooledWeight) / own);
    }

    /** How far the pooled variance falls short, in the standard errors that equal variances would give that gap. */
    double understatement() {
        ToDoubleFunction<Cells> gap = cell -> ownWeight(cell) - pooledWeight(cell);
        double common = variance(this::pooledWeight) / sum(this::ownWeight);
        return variance(gap)
                / (common * Math.sqrt(sum(cell -> 2 * Math.pow(gap.applyAsDouble(cell), 2) / freedom(cell))));
    }
}

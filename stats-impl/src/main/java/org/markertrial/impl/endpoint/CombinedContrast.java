package org.markertrial.impl.endpoint;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.markertrial.impl.text.Narrative;

/** A common effect: the groups' statistics, each weighted by the root of its share of the information. */
public record CombinedContrast(List<? extends Contrast> parts) implements Contrast {

    @Override
    public Contrast against(double other) {
        return new CombinedContrast(
                parts.stream().map(part -> part.against(other)).toList());
    }

    @Override
    public double information() {
        double sum = sum(Contrast::information);
        if (sum == 0) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return sum;
    }

    @Override
    public double z() {
        return sum(part -> Math.sqrt(part.information()) * part.z()) / Math.sqrt(information());
    }

    @Override
    public double value() {
        return sum(part -> part.information() * part.value()) / information();
    }

    private double sum(ToDoubleFunction<Contrast> term) {
        return parts.stream().mapToDouble(term).sum();
    }

    @Override
    public Estimate estimate(double tail) {
        return Estimate.wald(value(), 1 / Math.sqrt(information()), tail);
    }

    @Override
    public void explain(String name, Narrative narrative) {
        narrative.show(
                name + ": each group's z",
                parts.stream().mapToDouble(Contrast::z).toArray());
        narrative.show(
                name + ": each group's share of the information",
                parts.stream()
                        .mapToDouble(part -> part.information() / information())
                        .toArray());
    }
}

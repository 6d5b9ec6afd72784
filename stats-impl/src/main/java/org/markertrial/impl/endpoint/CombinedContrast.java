package org.markertrial.impl.endpoint;

import java.util.List;
import org.markertrial.impl.text.Narrative;

/** A common effect: the groups' statistics, each weighted by the root of its share of the information. */
public class CombinedContrast implements Contrast {
    private final List<Contrast> parts;

    public CombinedContrast(List<Contrast> parts) {
        this.parts = parts;
    }

    @Override
    public Contrast against(double other) {
        return new CombinedContrast(
                parts.stream().map(part -> part.against(other)).toList());
    }

    @Override
    public double information() {
        double sum = 0;
        for (Contrast part : parts) {
            sum += part.information();
        }
        if (sum == 0) {
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_VARIANCE);
        }
        return sum;
    }

    @Override
    public double z() {
        double sum = 0;
        for (Contrast part : parts) {
            sum += Math.sqrt(part.information()) * part.z();
        }
        return sum / Math.sqrt(information());
    }

    @Override
    public double value() {
        return parts.stream()
                        .mapToDouble(part -> part.information() * part.value())
                        .sum()
                / information();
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

package org.markertrial.impl.response;

import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Outlook;
import org.markertrial.impl.trial.Population;

/** The outlook of a trial with a binary or normal outcome. */
public record ResponseOutlook(Population population, double n) implements Outlook {
    /** The response rate or mean outcome of a truly positive or negative patient. */
    public static double meanOf(Scenario scenario, boolean positive, boolean treated) {
        if (scenario instanceof BinaryScenario binary) {
            return (treated ? binary.treated() : binary.control()).in(positive);
        }
        NormalScenario normal = (NormalScenario) scenario;
        return normal.control().in(positive) + (treated ? normal.effect().in(positive) : 0);
    }

    private double meanOf(Population.Kind kind) {
        return meanOf(population.scenario(), kind.positive(), kind.treated());
    }

    @Override
    public double mean(int cells) {
        return population.total(cells, this::meanOf) / population.share(cells);
    }

    @Override
    public double variance(int cells) {
        double mean = mean(cells);
        if (population.scenario() instanceof NormalScenario normal) {
            double between = population.total(cells, kind -> (meanOf(kind) - mean) * (meanOf(kind) - mean));
            return normal.sd() * normal.sd() + between / population.share(cells);
        }
        return Math.max(0, mean * (1 - mean));
    }

    @Override
    public double benefit(int cells) {
        return mean(cells & Cells.TREATED) - mean(cells & Cells.CONTROL);
    }

    @Override
    public double information(int cells) {
        return 1 / benefitVariance(cells);
    }

    @Override
    public double nullInformation(int cells) {
        if (!(population.scenario() instanceof BinaryScenario)) {
            return information(cells);
        }
        return 1 / (variance(cells) * (1 / patients(cells & Cells.TREATED) + 1 / patients(cells & Cells.CONTROL)));
    }

    @Override
    public double strategyDrift(double nullValue) {
        return LinearContrast.strategies(nullValue).drift(this);
    }
}

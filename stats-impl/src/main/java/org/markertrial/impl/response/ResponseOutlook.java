package org.markertrial.impl.response;

import java.util.List;
import org.markertrial.api.scenario.BinaryScenario;
import org.markertrial.api.scenario.NormalScenario;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Group;
import org.markertrial.impl.trial.Outlook;
import org.markertrial.impl.trial.Population;
import org.markertrial.impl.trial.Score;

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
    public Score score(List<Group> strata) {
        Score sum = Score.NONE;
        for (Group group : strata) {
            int cells = group.cells();
            double weight = weight(cells);
            sum = sum.plus(new Score(
                    weight * benefit(cells),
                    binary() ? weight * variance(cells) : weight,
                    weight * weight * benefitVariance(cells)));
        }
        return sum;
    }

    private boolean binary() {
        return population.scenario() instanceof BinaryScenario;
    }

    /** The weight of a stratum's difference: Mantel and Haenszel's for a response, and otherwise its information. */
    private double weight(int cells) {
        return binary()
                ? patients(cells & Cells.TREATED) * patients(cells & Cells.CONTROL) / patients(cells)
                : information(cells);
    }

    @Override
    public double strategyDrift(double nullValue) {
        return LinearContrast.strategies(nullValue).drift(this);
    }
}

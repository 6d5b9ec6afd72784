package org.markertrial.impl.simulate.trial;

import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.ResponseAsymptotics;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.numerics.random.Binomial;
import org.markertrial.impl.numerics.random.Draws;

/** Draws a binary trial's cell counts directly, as a chain of binomials, so that its cost does not grow with n. */
final class CellSampler {
    private final int[] cells;
    private final Binomial[] membership;
    private final Binomial[] response;

    CellSampler(Population population) {
        cells = population.cells().numbers();
        membership = new Binomial[cells.length];
        response = new Binomial[cells.length];
        AsymptoticModel model = new ResponseAsymptotics(population, 1, false);
        Cells rest = Cells.ALL;
        for (int i = 0; i < cells.length; i++) {
            Cells cell = Cells.only(cells[i]);
            membership[i] = new Binomial(population.share(cell) / population.share(rest));
            response[i] = new Binomial(model.mean(cell));
            rest = rest.without(cell);
        }
    }

    /** Adds this many more patients to the data, leaving out those who fall in closed cells. */
    void enrol(int patients, Cells closed, Draws draws, BinaryData observed) {
        int left = patients;
        for (int i = 0; i < cells.length; i++) {
            int count = membership[i].draw(left, draws);
            left -= count;
            if (!closed.holds(cells[i])) {
                observed.addCounts(cells[i], count, response[i].draw(count, draws));
            }
        }
    }
}

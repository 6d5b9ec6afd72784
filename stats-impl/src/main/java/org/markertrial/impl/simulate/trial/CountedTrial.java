package org.markertrial.impl.simulate.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.result.Simulation;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.DataCut;
import org.markertrial.impl.endpoint.PatientRows;
import org.markertrial.impl.endpoint.response.BinaryData;
import org.markertrial.impl.endpoint.response.ResponseAsymptotics;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.random.Binomial;
import org.markertrial.impl.numerics.random.Draws;

/** A binary trial that is drawn as counts, which serves where the order of the patients cannot matter. */
public final class CountedTrial implements SimulatedTrial {
    private final int n;
    private final TrialModel scenario;
    private final Link[] planned;
    private final BinaryData observed;
    private Link[] chain;
    private Draws draws = new Draws(0, 0);
    private int enrolled;
    private Cells closed = Cells.NONE;

    /** A cell, with the chance that a patient who is in no earlier cell is in it, and that of a response there. */
    private record Link(int cell, Binomial membership, Binomial response) {}

    public CountedTrial(Population population, int n) {
        // A later allocation may fill cells that the first leaves empty.
        observed =
                new BinaryData(Cells.of(population.scenario().marker().names().all()), 0);
        this.n = n;
        scenario = population.scenario();
        planned = chain(population);
        chain = planned;
    }

    /** The cells' counts are a chain of binomials, so that the cost of a trial does not grow with n. */
    private static Link[] chain(Population population) {
        AsymptoticModel model = new ResponseAsymptotics(population, 1, false);
        List<Link> links = new ArrayList<>();
        Cells rest = Cells.ALL;
        for (int number : population.cells().numbers()) {
            Cells cell = Cells.only(number);
            double share = population.share(cell) / population.share(rest);
            links.add(new Link(number, new Binomial(share), new Binomial(model.mean(cell))));
            rest = rest.without(cell);
        }
        return links.toArray(Link[]::new);
    }

    @Override
    public void start(Draws stream) {
        draws = stream;
        chain = planned;
        enrolled = 0;
        closed = Cells.NONE;
        observed.clear();
    }

    @Override
    public BinaryData cut(int look, double fraction) {
        int target = DataCut.enrolledBy(fraction, n);
        int left = target - enrolled;
        for (Link link : chain) {
            int count = link.membership.draw(left, draws);
            left -= count;
            if (!closed.holds(link.cell)) {
                observed.addCounts(link.cell, count, link.response.draw(count, draws));
            }
        }
        enrolled = target;
        return observed;
    }

    @Override
    public void reallocate(Allocation allocation) {
        chain = chain(Population.of(allocation, scenario));
    }

    @Override
    public void close(Cells cells, int arm) {
        closed = closed.or(cells);
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        observed.measure(record);
    }

    @Override
    public GeneratedTrial generated(boolean withArms) {
        PatientRows rows = new PatientRows(Endpoint.BINARY, enrolled);
        for (int cell : Cells.ALL.numbers()) {
            int patients = (int) observed.patients(Cells.only(cell));
            int responders = (int) observed.responders(Cells.only(cell));
            for (int i = 0; i < patients; i++) {
                rows.add(cell, i < responders ? 1 : 0, scenario.marker().names().marker(Cells.band(cell)));
            }
        }
        return rows.shuffled(withArms, draws);
    }
}

package org.markertrial.impl.simulate.trial;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.endpoint.OutcomeModel;
import org.markertrial.impl.endpoint.PatientRows;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.numerics.random.Draws;

/**
 * Several endpoints, or several comparisons of arms, on the same patients (docs/methods-bands.md, "Correlation"). The first is the one that is measured,
 * and that times the looks.
 */
public final class JointOutcomes implements OutcomeModel {
    private final OutcomeModel[] models;

    /** The endpoints in the order of their drawing, in which overall survival comes after progression. */
    private final int[] order;

    /** What turns a latent score into each endpoint's own: 1 or -1, or 0 for an endpoint that is drawn without one. */
    private final int[] signs;

    private final double common;
    private final double own;
    private final int experimental;
    private @Nullable Observed latest;

    public JointOutcomes(TrialModel scenario, List<OutcomeModel> models) {
        experimental = scenario.experimentalArms();
        this.models = models.toArray(OutcomeModel[]::new);
        order = order(scenario);
        signs = scenario.endpoints().stream()
                .mapToInt(endpoint ->
                        scenario.correlation() == 0 || endpoint.follows() ? 0 : NullHypothesis.sign(endpoint.benefit()))
                .toArray();
        common = Math.sqrt(scenario.correlation());
        own = Math.sqrt(1 - scenario.correlation());
    }

    /** The order in which a scenario's endpoints are drawn. */
    public static int[] order(TrialModel scenario) {
        return IntStream.range(0, scenario.endpoints().size())
                .boxed()
                .sorted(Comparator.comparing(
                        index -> scenario.endpoints().get(index).follows()))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    @Override
    public OutcomeModel endpoint(int index) {
        return models[index];
    }

    @Override
    public void start() {
        for (OutcomeModel model : models) {
            model.start();
        }
    }

    @Override
    public void makeRoom() {
        for (OutcomeModel model : models) {
            model.makeRoom();
        }
    }

    @Override
    public void draw(int patient, Draws draws) {
        double shared = common == 0 ? 0 : common * draws.normal();
        for (int index : order) {
            if (signs[index] == 0) {
                models[index].draw(patient, draws);
            } else {
                models[index].place(patient, signs[index] * (shared + own * draws.normal()));
            }
        }
    }

    @Override
    public void finish(int from, Draws draws) {
        for (int index : order) {
            models[index].finish(from, draws);
        }
    }

    @Override
    public Observation observe(double time) {
        latest = new Observed(time);
        return latest;
    }

    /** Every comparison's data at one time. Each is made when it is first asked for. */
    private final class Observed implements Observation {
        private final double time;
        private final @Nullable Observation[] endpoints = new Observation[models.length];
        private final @Nullable AnalysisData[] each = new AnalysisData[models.length * experimental];

        Observed(double time) {
            this.time = time;
            endpoints[0] = models[0].observe(time);
        }

        Observation endpoint(int index) {
            Observation whole = endpoints[index];
            if (whole == null) {
                whole = models[index].observe(time);
                endpoints[index] = whole;
            }
            return whole;
        }

        @Override
        public AnalysisData comparison(int index) {
            AnalysisData data = each[index];
            if (data == null) {
                Observation whole = endpoint(index / experimental);
                data = experimental == 1
                        ? whole.comparison(0)
                        : models[index / experimental].compared(index % experimental + 1);
                each[index] = data;
            }
            return data;
        }
    }

    @Override
    public double timeOf(long number, Count count) {
        return models[count.endpoint()].timeOf(number, count);
    }

    @Override
    public void close(Cells cells, int arm) {
        for (int index = 0; index < models.length && cells.size() > 0; index++) {
            // A model closes at the time when it was last observed, so one that this look did not ask for must catch
            // up.
            Objects.requireNonNull(latest).endpoint(index);
            models[index].close(cells, arm);
        }
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        models[0].measure(record);
    }

    @Override
    public PatientRows rows() {
        return models[0].rows();
    }

    @Override
    public OptionalDouble time() {
        return models[0].time();
    }
}

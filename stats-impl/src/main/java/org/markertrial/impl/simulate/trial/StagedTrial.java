package org.markertrial.impl.simulate.trial;

import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.GeneratedTrial;
import org.markertrial.api.result.Selection;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.Observation;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.random.Draws;

/**
 * A trial whose two stages are trials of their own, each with its own patients, randomisation and cut. The second is not
 * drawn until the look has selected its patients, and its calendar starts at that look.
 */
public final class StagedTrial implements SimulatedTrial {
    /** A stage, and the share of the screened patients that it enrols. */
    public record Stage(SimulatedTrial trial, double enrolled) {}

    private final Stage first;
    private final double share;
    private final double maturity;
    private final Function<Selection, Stage> newSecond;
    private final Map<Selection, Stage> seconds = new EnumMap<>(Selection.class);
    private Draws draws = new Draws(0, 0);
    private @Nullable Stage second;
    private double lookTime;

    /** {@code share} is the first stage's of the planned patients, and {@code maturity} is the fraction at which the first stage is cut for the look. */
    public StagedTrial(Stage first, double share, double maturity, Function<Selection, Stage> newSecond) {
        this.first = first;
        this.share = share;
        this.maturity = maturity;
        this.newSecond = newSecond;
    }

    @Override
    public void start(Draws stream) {
        draws = stream;
        second = null;
        first.trial.start(draws);
    }

    @Override
    public Observation cut(int look, double fraction) {
        if (second == null) {
            return first.trial.cut(look, maturity);
        }
        return new StagedData(first.trial.cut(look, 1), second.trial.cut(look, 1 + (fraction - 1) / (1 - share)));
    }

    @Override
    public void select(Selection selection) {
        lookTime = first.trial.time().orElse(0);
        second = seconds.computeIfAbsent(selection, newSecond);
        second.trial.start(draws);
    }

    /** A first stage that cannot reach its events is followed to its end, which is no less fixed in advance. */
    @Override
    public boolean reached() {
        return second == null || second.trial.reached();
    }

    @Override
    public void close(Cells cells, int arm) {
        first.trial.close(cells, arm);
    }

    @Override
    public OptionalDouble time() {
        OptionalDouble own = first.trial.time();
        return second == null || own.isEmpty()
                ? own
                : OptionalDouble.of(Math.max(
                        own.getAsDouble(), lookTime + second.trial.time().orElseThrow()));
    }

    /** Counts add up over the stages, and a mean is weighted by their patients. A median is neither, and is left out. */
    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        Map<Simulation.Measure, Double> totals = new EnumMap<>(Simulation.Measure.class);
        add(first, totals);
        if (second != null) {
            add(second, totals);
        }
        double patients = totals.getOrDefault(Simulation.Measure.PATIENTS, 0.0);
        totals.forEach((measure, total) ->
                record.accept(measure, measure == Simulation.Measure.MEAN_OUTCOME ? total / patients : total));
        time().ifPresent(time -> record.accept(Simulation.Measure.DURATION, time));
    }

    private static void add(Stage stage, Map<Simulation.Measure, Double> totals) {
        Map<Simulation.Measure, Double> own = new EnumMap<>(Simulation.Measure.class);
        stage.trial.measure(own::put);
        double patients = own.getOrDefault(Simulation.Measure.PATIENTS, 0.0);
        own.remove(Simulation.Measure.DURATION);
        own.remove(Simulation.Measure.MEDIAN_SURVIVAL);
        own.put(Simulation.Measure.SCREENED, patients / stage.enrolled);
        own.computeIfPresent(Simulation.Measure.MEAN_OUTCOME, (measure, mean) -> mean * patients);
        own.forEach((measure, value) -> totals.merge(measure, value, Double::sum));
    }

    @Override
    public GeneratedTrial generated(boolean withArms) {
        GeneratedTrial early = first.trial.generated(withArms);
        return new JoinedStages(early, second == null ? early : second.trial.generated(withArms), second != null)
                .trial(lookTime);
    }
}

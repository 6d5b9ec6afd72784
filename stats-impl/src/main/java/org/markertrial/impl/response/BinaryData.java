package org.markertrial.impl.response;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.trial.Arms;
import org.markertrial.impl.trial.AsymptoticModel;
import org.markertrial.impl.trial.Band;
import org.markertrial.impl.trial.CellValues;
import org.markertrial.impl.trial.Cells;
import org.markertrial.impl.trial.Contrast;
import org.markertrial.impl.trial.Estimate;
import org.markertrial.impl.trial.NotAnalysable;
import org.markertrial.impl.trial.WaldContrast;

/** Patients and responders by cell. */
public final class BinaryData extends ResponseData {
    private final CellValues responders;

    private final List<BinaryData> strata;

    private final RateScale scale;

    /** By the first arm that is compared, in one population. A real trial's data never change, and only they have covariates. */
    private final Map<Cells, MarginalRates> standardised = new HashMap<>();

    BinaryData(Cells cells, int strata) {
        this(cells, strata, RateScale.DIFFERENCE);
    }

    BinaryData(Cells cells, int strata, RateScale scale) {
        super(cells);
        this.scale = scale;
        this.strata =
                Stream.generate(() -> new BinaryData(cells, 0)).limit(strata).toList();
        responders = new CellValues(cells);
    }

    /** The counts that a planned trial expects, which need not be whole. */
    public static BinaryData expected(AsymptoticModel model) {
        Cells cells = model.population().cells();
        BinaryData expected = new BinaryData(cells, 0);
        for (int cell : cells.numbers()) {
            double patients = model.patients(Cells.only(cell));
            expected.addCounts(cell, patients, patients * Math.min(1, model.mean(Cells.only(cell))));
        }
        return expected;
    }

    @Override
    List<BinaryData> strata() {
        return strata;
    }

    @Override
    void clear() {
        for (BinaryData stratum : strata) {
            stratum.clear();
        }
        patients.clear();
        responders.clear();
    }

    void addCounts(int cell, double count, double responding) {
        patients.add(cell, count);
        responders.add(cell, responding);
    }

    @Override
    void add(int cell, double outcome, long count) {
        patients.add(cell, (double) count);
        responders.add(cell, outcome * (double) count);
    }

    public double responders(Cells cells) {
        return responders.sum(cells);
    }

    @Override
    double mean(Cells cells, double count) {
        return responders(cells) / count;
    }

    @Override
    double squares(Cells cells) {
        return patients(cells) * variance(cells);
    }

    @Override
    double variance(Cells cells, double rate) {
        return rate * (1 - rate);
    }

    @Override
    Contrast test(LinearContrast contrast, TestMethod test) {
        return test == TestMethod.WALD ? unpooled(contrast) : new BinomialContrast(this, contrast, test);
    }

    /** The tables of the strata that have both arms. The others say nothing of a difference; there must be one that does. */
    private List<FourfoldTable> tables(Arms arms, List<Cells> populations) {
        List<FourfoldTable> tables = new ArrayList<>();
        for (Cells population : populations) {
            Cells first = arms.first().and(population);
            Cells second = arms.second().and(population);
            for (BinaryData counts : stratified() ? strata : List.of(this)) {
                FourfoldTable table = new FourfoldTable(
                        counts.patients(first),
                        counts.responders(first),
                        counts.patients(second),
                        counts.responders(second));
                if (table.weight() > 0) {
                    tables.add(table);
                }
            }
        }
        if (tables.isEmpty()) {
            requireArms(arms);
            throw new NotAnalysable(NotAnalysable.Obstacle.NO_STRATUM, arms.cells());
        }
        return tables;
    }

    private List<FourfoldTable> tables(List<Band> groups) {
        return tables(
                Arms.within(Cells.ALL),
                compared(groups).stream().map(Band::cells).toList());
    }

    @Override
    boolean modelled() {
        return adjusted() || scale != RateScale.DIFFERENCE;
    }

    @Override
    Contrast withinStrata(Arms arms, List<Cells> populations, double nullValue) {
        if (hasCovariates()) {
            return new StandardisedContrast(standardise(arms, populations), scale, nullValue);
        }
        List<FourfoldTable> tables = tables(arms, populations);
        Contrast difference = new MantelHaenszel(tables, nullValue, stratified());
        if (scale == RateScale.DIFFERENCE) {
            return difference;
        }
        // One population with no strata keeps the score test that it has on the scale of differences.
        boolean plain = !stratified() && populations.equals(List.of(arms.cells()));
        return new MantelHaenszelRatio(tables, scale, plain ? new BinomialContrast(tables.get(0), 0) : difference, 0);
    }

    /** Over the populations that have both arms, each with its own model. */
    private MarginalRates standardise(Arms arms, List<Cells> populations) {
        requireArms(arms);
        return populations.stream()
                .map(population ->
                        new Arms(arms.first().and(population), arms.second().and(population)))
                .filter(own -> patients(own.first()) > 0 && patients(own.second()) > 0)
                .map(own -> standardised.computeIfAbsent(
                        own.first(), key -> MarginalRates.of(sample().within(List.of(own.cells())), own)))
                .reduce(MarginalRates::and)
                .orElseThrow(() -> new NotAnalysable(NotAnalysable.Obstacle.NO_STRATUM, arms.cells()));
    }

    /** Only Mantel-Haenszel risk differences have a score test. */
    @Override
    Contrast modelledInteraction(TestMethod test) {
        if (test != TestMethod.WALD
                && effect(Band.POSITIVE) instanceof MantelHaenszel positive
                && effect(Band.NEGATIVE) instanceof MantelHaenszel negative) {
            return new StratifiedInteraction(positive, negative);
        }
        Estimate positive = effectBeside(Band.POSITIVE, TestMethod.WALD, 0.025);
        Estimate negative = effectBeside(Band.NEGATIVE, TestMethod.WALD, 0.025);
        if (Double.isInfinite(positive.value()) || Double.isInfinite(negative.value())) {
            throw new NotAnalysable(
                    NotAnalysable.Obstacle.UNIFORM_ARM,
                    Double.isInfinite(positive.value()) ? Cells.POSITIVE : Cells.NEGATIVE);
        }
        return new WaldContrast(
                positive.value() - negative.value(), Math.hypot(positive.stdError(), negative.stdError()), 0, 1);
    }

    @Override
    public Estimate effectBeside(Band group, TestMethod test, double tail) {
        if (!modelled()) {
            return contrast(LinearContrast.effect(group), test).estimate(tail);
        }
        Contrast effect = effect(group);
        return test == TestMethod.WALD && effect instanceof MantelHaenszel difference
                ? Estimate.wald(difference.value(), difference.stdError(), tail)
                : effect.estimate(tail);
    }

    @Override
    public Contrast common(List<Band> groups) {
        return withinStrata(
                Arms.within(Cells.ALL),
                compared(groups).stream().map(Band::cells).toList(),
                0);
    }

    @Override
    public void requireComparable(Band group) {
        requireArms(Arms.within(group.cells()));
        if (adjusted()) {
            effect(group);
        }
    }

    /** See {@link WaldSkew}. */
    public double waldExcess(Arms arms, double nullValue, double critical) {
        return WaldSkew.excess(
                new FourfoldTable(
                        patients(arms.first()),
                        responders(arms.first()),
                        patients(arms.second()),
                        responders(arms.second())),
                scale,
                nullValue,
                critical);
    }

    /** The intercepts and covariates that standardisation fits in these patients. */
    public int terms(Cells cells) {
        ResponseSample part = sample().within(List.of(cells));
        return new Projection(part.starts, part.count, part.terms(List.of())).rank();
    }

    /** The one-sided exact p-value for benefit in these groups; {@code sign} is -1 if a lower rate is benefit. */
    public double exactPValue(List<Band> groups, int sign) {
        return ExactTest.pValue(tables(groups), sign);
    }

    @Override
    void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        record.accept(Simulation.Measure.PATIENTS, patients(Cells.ALL));
        record.accept(Simulation.Measure.RESPONDERS, responders(Cells.ALL));
    }

    @Override
    public OptionalDouble events(Cells cells) {
        return OptionalDouble.of(responders(cells));
    }
}

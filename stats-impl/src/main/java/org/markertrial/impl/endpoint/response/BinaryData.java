package org.markertrial.impl.endpoint.response;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.result.Simulation;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.CriticalValue;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.NotAnalysable;
import org.markertrial.impl.endpoint.WaldContrast;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.CellValues;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.AnalysisFinding;
import org.markertrial.impl.text.Caution;
import org.markertrial.impl.text.Narrative;

/** Patients and responders by cell. */
public final class BinaryData extends ResponseData {
    private final CellValues responders;

    private final RateScale scale;

    /** By the first arm that is compared, in one population. A real trial's data never change, and only they have covariates. */
    private final Map<Cells, Optional<MarginalRates>> standardised = new HashMap<>();

    private @Nullable Narrative narrative;
    private BandNames names = BandNames.MARKER;

    public BinaryData(Cells cells, int strata) {
        this(Analysis.Measure.RISK_DIFFERENCE, cells, strata);
    }

    BinaryData(Analysis.Measure measure, Cells cells, int strata) {
        super(measure, cells, strata);
        scale = RateScale.of(measure);
        responders = new CellValues(cells);
    }

    /** The counts that a planned trial expects, which need not be whole. */
    public static BinaryData expected(AsymptoticModel model) {
        return expected(model, Cells.NONE, 0);
    }

    /** The same with the rate in some cells moved by an amount, but kept just inside 0 and 1 so that it has a variance. */
    public static BinaryData expected(AsymptoticModel model, Cells moved, double by) {
        Cells cells = model.population().cells();
        BinaryData expected = new BinaryData(cells, 0);
        for (int cell : cells.numbers()) {
            double patients = model.patients(Cells.only(cell));
            double rate = Math.min(1, model.mean(Cells.only(cell)));
            expected.addCounts(
                    cell,
                    patients,
                    patients * (moved.holds(cell) ? Math.max(1e-9, Math.min(1 - 1e-9, rate + by)) : rate));
        }
        return expected;
    }

    @Override
    public void clear() {
        super.clear();
        responders.clear();
    }

    public void addCounts(int cell, double count, double responding) {
        patients.add(cell, count);
        responders.add(cell, responding);
    }

    @Override
    void add(int cell, double outcome, long count) {
        addCounts(cell, (double) count, outcome * (double) count);
    }

    @Override
    void addTotals(ResponseData other) {
        for (int cell : numbers) {
            addCounts(cell, other.patients.get(cell), ((BinaryData) other).responders.get(cell));
        }
    }

    public double responders(Cells cells) {
        return responders.sum(cells);
    }

    RateScale scale() {
        return scale;
    }

    @Override
    double mean(Cells cells, double count) {
        return responders(cells) / count;
    }

    @Override
    double squares(Cells cells, double rate) {
        return patients(cells) * variance(cells, rate);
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
    List<FourfoldTable> tables(Arms arms, List<Cells> populations) {
        List<FourfoldTable> tables = new ArrayList<>();
        for (Cells population : populations) {
            Arms own = arms.in(population);
            for (ResponseData counts : strata()) {
                FourfoldTable table = ((BinaryData) counts).table(own);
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

    @Override
    boolean modelled() {
        return adjusted() || scale != RateScale.DIFFERENCE;
    }

    @Override
    Contrast withinStrata(Arms arms, List<Cells> populations, double nullValue) {
        Optional<MarginalRates> rates = hasCovariates() ? standardise(arms, populations) : Optional.empty();
        return rates.isPresent()
                ? new StandardisedContrast(rates.get(), scale, nullValue)
                : mantelHaenszel(arms, populations, nullValue);
    }

    Contrast mantelHaenszel(Arms arms, List<Cells> populations, double nullValue) {
        List<FourfoldTable> tables = tables(arms, populations);
        Contrast difference = new MantelHaenszel(tables, nullValue, stratified());
        if (scale == RateScale.DIFFERENCE) {
            return difference;
        }
        // One population with no strata keeps the score test that it has on the scale of differences.
        boolean plain = !stratified() && populations.equals(List.of(arms.cells()));
        return new MantelHaenszelRatio(tables, scale, plain ? new BinomialContrast(tables.get(0), 0) : difference, 0);
    }

    /** Lets a comparison go without its covariates if they cannot be fitted, since there is now somewhere to say so. */
    public void explainIn(Narrative account, BandNames bands) {
        names = bands;
        narrative = account;
    }

    /** Over the populations that have both arms, each with its own model. Empty if one of those is separated. */
    private Optional<MarginalRates> standardise(Arms arms, List<Cells> populations) {
        requireArms(arms);
        List<Optional<MarginalRates>> parts = arms.inEach(populations, this::patients).stream()
                .map(own -> standardised.computeIfAbsent(own.first(), key -> standardise(own)))
                .toList();
        return parts.contains(Optional.<MarginalRates>empty())
                ? Optional.empty()
                : parts.stream().map(Optional::orElseThrow).reduce(MarginalRates::and);
    }

    private Optional<MarginalRates> standardise(Arms arms) {
        Optional<MarginalRates> rates = MarginalRates.of(sample().within(List.of(arms.cells())), arms);

        if (rates.isEmpty()) {
            if (narrative == null) {
                throw new NotAnalysable(NotAnalysable.Obstacle.SEPARATION, arms.cells());
            }
            narrative.warn(Caution.SEPARATION);
            narrative.say(new AnalysisFinding.CovariatesNotFitted(names, arms.cells()));
        } else if (rates.get().uneven() && narrative != null) {
            narrative.say(new AnalysisFinding.UnevenArms(names, arms.cells()));
        }
        return rates;
    }

    @Override
    public Contrast pooled(Cells population) {
        return modelled() ? super.pooled(population) : contrast(LinearContrast.effect(population), TestMethod.SCORE);
    }

    @Override
    public Contrast interaction(TestMethod test) {
        if (!modelled()) {
            return contrast(LinearContrast.INTERACTION, test);
        }
        List<Contrast> effects = Band.KNOWN.stream().map(this::effect).toList();
        return effects.stream().allMatch(StandardisedContrast.class::isInstance)
                ? interaction(effects, test)
                : interactionWithoutCovariates(test);
    }

    Contrast interactionWithoutCovariates(TestMethod test) {
        return interaction(
                Band.KNOWN.stream()
                        .map(group -> mantelHaenszel(Arms.within(group.cells()), List.of(group.cells()), 0))
                        .toList(),
                test);
    }

    /** Only Mantel-Haenszel risk differences have a score test. */
    private static Contrast interaction(List<Contrast> effects, TestMethod test) {
        if (test != TestMethod.WALD
                && effects.get(0) instanceof MantelHaenszel first
                && effects.get(1) instanceof MantelHaenszel second) {
            return new StratifiedInteraction(first, second);
        }
        Estimate positive = wald(effects.get(0), 0.025);
        Estimate negative = wald(effects.get(1), 0.025);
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
            return contrast(LinearContrast.effect(group.cells()), test).estimate(tail);
        }
        return test == TestMethod.WALD
                ? wald(effect(group), tail)
                : effect(group).estimate(tail);
    }

    private static Estimate wald(Contrast effect, double tail) {
        return effect instanceof MantelHaenszel difference
                ? Estimate.wald(difference.value(), difference.stdError(), tail)
                : effect.estimate(tail);
    }

    @Override
    public Contrast common(List<Band> groups) {
        return withinStrata(Arms.within(Cells.ALL), Band.cellsOfEach(compared(groups)), 0);
    }

    @Override
    public void requireComparable(Band group) {
        requireArms(Arms.within(group.cells()));
        if (adjusted()) {
            effect(group);
        }
    }

    private FourfoldTable table(Arms arms) {
        return new FourfoldTable(
                patients(arms.first()), responders(arms.first()), patients(arms.second()), responders(arms.second()));
    }

    @Override
    public Contrast byDefault(ArmComparison comparison, DefaultTest rule) {
        return new BinaryDefault(this, rule).compare(comparison);
    }

    @Override
    public Contrast interactionByDefault(Contrast classical, DefaultTest rule) {
        return new BinaryDefault(this, rule).interaction(classical);
    }

    /** How far skewness takes Wald's test of two rates above its level, as a share of that. */
    public double waldSkew(ArmComparison comparison, CriticalValue level) {
        double skew = WaldSkew.excess(table(comparison.arms()), scale, comparison.nullValue(), level.critical());
        return comparison.direction() * skew + skew * skew / 3;
    }

    /** The same for its standard error, which each term that is fitted makes too small. */
    public double waldOverfit(ArmComparison comparison, CriticalValue level) {
        int terms = 0;
        for (Arms arms : comparison.arms().inEach(comparison.populations(), this::patients)) {
            terms += hasCovariates()
                    ? sample().within(List.of(arms.cells())).projection().rank() + 1
                    : 2;
        }
        return LevelApproximation.understated(
                level, terms / (4 * table(comparison.arms()).weight()));
    }

    /** The one-sided exact p-value for benefit in these groups; {@code sign} is -1 if a lower rate is benefit. */
    public double exactPValue(List<Band> groups, int sign) {
        return ExactTest.pValue(tables(Arms.within(Cells.ALL), Band.cellsOfEach(compared(groups))), sign);
    }

    @Override
    public void measure(ObjDoubleConsumer<Simulation.Measure> record) {
        record.accept(Simulation.Measure.PATIENTS, patients(Cells.ALL));
        record.accept(Simulation.Measure.RESPONDERS, responders(Cells.ALL));
    }

    @Override
    public OptionalDouble events(Cells cells) {
        return OptionalDouble.of(responders(cells));
    }
}

package org.markertrial.impl.endpoint.survival;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.endpoint.AnalysisData;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.DefaultTest;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.TimeCourse;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.AnalysisFinding;
import org.markertrial.impl.text.Narrative;

/** A survival trial with covariates. Where the unadjusted analysis has a log-rank test, this has a Cox score test. */
public final class AdjustedSurvivalData implements AnalysisData {
    private final SurvivalSample sample;
    private final List<Variable> covariates;
    private final Ties ties;

    /** Raises the same obstacles, such as an empty arm, with the names of the cells. */
    private final SurvivalData unadjusted;

    private final Map<Comparison, Contrast> tests = new HashMap<>();
    private final Map<Cells, Part> parts = new HashMap<>();
    private @Nullable Joint joint;

    /** The cells {@code first} against the rest, within each of the populations. */
    private record Comparison(Cells first, List<Cells> populations) {}

    /** Some of the patients, and the places of the covariates that a model of them can estimate. */
    private record Part(SurvivalSample sample, List<Integer> kept) {}

    /** The model with an effect for each group and covariates that they share, and the fit with one effect. */
    private record Joint(List<Integer> kept, CoxModel model, CoxModel.Fit full, CoxModel.Fit common) {}

    public AdjustedSurvivalData(SurvivalSample sample, List<Variable> covariates, Ties ties) {
        this.sample = sample;
        this.covariates = covariates;
        this.ties = ties;
        unadjusted = new SurvivalData(sample, ties);
    }

    /** A model with an indicator for each set of cells, then the covariates. */
    private CoxModel model(Part part, Cells... indicators) {
        SurvivalSample patients = part.sample;
        List<IntToDoubleFunction> terms = new ArrayList<>();
        for (Cells cells : indicators) {
            terms.add(i -> cells.flag(patients.cell[i]));
        }
        part.kept.stream().map(covariates::get).forEach(covariate -> terms.add(i -> covariate.get(patients.row[i])));
        return new CoxModel(patients, terms, ties);
    }

    private Part part(SurvivalSample patients) {
        return new Part(
                patients,
                Aliasing.estimable(
                        patients,
                        covariates.stream()
                                .<IntToDoubleFunction>map(covariate -> i -> covariate.get(patients.row[i]))
                                .toList()));
    }

    /** Groups with no patients change nothing, so they are no part of the key. */
    private Part byGroup(List<Band> groups) {
        Cells cells = Cells.of(groups.stream()
                .filter(group -> sample.patients(group.cells()) > 0)
                .toList());
        return parts.computeIfAbsent(cells, key -> part(sample.splitByBand(key)));
    }

    /** Names the covariates that are left out of the model of all patients, or of one marker group's. */
    public void sayAliased(Narrative narrative, BandNames names) {
        List<Integer> inAll = byGroup(names.all()).kept;
        dropped(IntStream.range(0, covariates.size()).boxed().toList(), inAll)
                .ifPresent(aliased -> narrative.say(new AnalysisFinding.Aliased(
                        aliased, names, sample.patients(Cells.of(names.known())) > 0 ? null : Cells.ALL)));
        for (Band group : names.known()) {
            if (sample.events(group.cells()) > 0) {
                dropped(inAll, byGroup(List.of(group)).kept)
                        .ifPresent(
                                aliased -> narrative.say(new AnalysisFinding.Aliased(aliased, names, group.cells())));
            }
        }
    }

    private Optional<List<String>> dropped(List<Integer> given, List<Integer> kept) {
        return Optional.of(given.stream()
                        .filter(covariate -> !kept.contains(covariate))
                        .map(covariate -> covariates.get(covariate).name())
                        .toList())
                .filter(names -> !names.isEmpty());
    }

    /** Each comparison is fitted once. Its {@code patients} are asked for only then, and may name an obstacle. */
    private Contrast scoreTest(Cells first, List<Cells> populations, Supplier<Part> patients) {
        return tests.computeIfAbsent(
                new Comparison(first, populations), key -> fit(patients.get(), first, populations));
    }

    private Contrast fit(Part part, Cells first, List<Cells> populations) {
        CoxModel model = model(part, first);
        CoxModel.Fit full = model.fit();
        return new Adjusted(
                        model,
                        full,
                        new CoxCourse(
                                () -> full, 0, part.sample, new Arms(first, Cells.ALL.without(first)), populations))
                .against(0);
    }

    /** A model whose first term compares the arms, with its fit. */
    private record Adjusted(CoxModel model, CoxModel.Fit full, TimeCourse course) implements CoxContrast.Model {
        @Override
        public double value() {
            return full.coefficient(0);
        }

        @Override
        public Estimate estimate(double tail) {
            return Estimate.wald(value(), full.stdError(0), tail).with(course);
        }

        @Override
        public CoxContrast against(double nullValue) {
            CoxModel.Fit atNull = model.fitHolding(nullValue);
            double information = 1 / atNull.covariance(0, 0);
            return new CoxContrast(
                    this,
                    nullValue,
                    atNull.step(0) * information,
                    information,
                    () -> 2 * (full.logLikelihood() - atNull.logLikelihood()));
        }
    }

    private Joint joint() {
        if (joint == null) {
            Band.KNOWN.forEach(group -> unadjusted.effect(group).value());
            Part part = byGroup(Band.KNOWN);
            CoxModel model = model(part, Cells.POSITIVE.treated(), Cells.NEGATIVE.treated());
            joint = new Joint(
                    part.kept, model, model.fit(), model(part, Cells.TREATED).fit());
        }
        return joint;
    }

    @Override
    public double patients(Cells cells) {
        return sample.patients(cells);
    }

    @Override
    public boolean inHazardRatios() {
        return true;
    }

    @Override
    public double information(Cells cells) {
        return sample.events(cells);
    }

    @Override
    public Contrast effect(Band group) {
        return common(List.of(group));
    }

    /** The groups share their covariates, so one can add to a test of all although its own model cannot be fitted. */
    @Override
    public void requireComparable(Band group) {
        unadjusted.requireComparable(group);
    }

    @Override
    public Contrast common(List<Band> groups) {
        return scoreTest(Cells.TREATED, Band.cellsOfEach(groups), () -> {
            compared(groups);
            return byGroup(groups);
        });
    }

    @Override
    public Contrast interaction(TestMethod test) {
        Joint fits = joint();
        CoxModel.Fit full = fits.full;
        double value = full.coefficient(0) - full.coefficient(1);
        double variance = full.covariance(0, 0) + full.covariance(1, 1) - 2 * full.covariance(0, 1);
        return new CoxInteraction(
                test,
                value,
                () -> Double.isInfinite(value) ? Double.POSITIVE_INFINITY : Math.sqrt(variance),
                full.logLikelihood(),
                fits.common.logLikelihood(),
                () -> {
                    CoxModel.Fit atNull = fits.model.at(term -> fits.common.finiteCoefficient(Math.max(0, term - 1)));
                    return Math.copySign(Math.sqrt(atNull.scoreChiSquare()), atNull.step(1) - atNull.step(0));
                },
                full::information);
    }

    @Override
    public Estimate effectBeside(Band group, TestMethod test, double tail) {
        int term = Band.KNOWN.indexOf(group);
        return Estimate.wald(joint().full.coefficient(term), joint().full.stdError(term), tail)
                .with(new CoxCourse(joint()::full, term, sample, Arms.within(Cells.ALL), List.of(group.cells())));
    }

    @Override
    public boolean groupsShareTerms() {
        return true;
    }

    @Override
    public Contrast pooled(Cells population) {
        return scoreTest(Cells.TREATED, List.of(population), () -> {
            unadjusted.pooled(population).value();
            return part(sample.within(List.of(population)));
        });
    }

    @Override
    public Contrast byDefault(ArmComparison comparison, DefaultTest rule) {
        return SurvivalDefault.of(this, comparison, rule, covariates.size(), () -> {
            Part part = part(sample.within(comparison.populations()));
            return SurvivalDefault.permuted(
                    part.sample,
                    comparison,
                    part.kept.isEmpty() ? position -> 1 : model(part).fit()::risk);
        });
    }

    @Override
    public Contrast interactionByDefault(Contrast classical, DefaultTest rule) {
        return SurvivalDefault.interaction(this, classical, rule, covariates.size());
    }

    @Override
    public Contrast strategies(double nullValue, boolean byBand) {
        return scoreTest(Cells.GUIDED, byBand ? Band.cellsOfEach(Band.ALL) : List.of(Cells.ALL), () -> {
            unadjusted.strategies(nullValue, byBand).value();
            return byBand ? byGroup(Band.ALL) : part(sample);
        });
    }

    @Override
    public List<Analysis.Coefficient> coefficients() {
        List<Analysis.Coefficient> terms = CoxInteraction.treatmentTerms(this);
        CoxModel.Fit full = joint().full;
        for (int place = 0; place < covariates.size(); place++) {
            Variable covariate = covariates.get(place);
            int j = joint().kept.indexOf(place);
            boolean fitted = j >= 0;
            terms.add(new Analysis.Coefficient(
                    covariate.name(),
                    fitted ? full.coefficient(j + 2) : Double.NaN,
                    fitted ? full.stdError(j + 2) : Double.NaN));
        }
        return terms;
    }
}

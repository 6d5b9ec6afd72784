package org.markertrial.impl.endpoint.survival;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.TestMethod;
import org.markertrial.api.design.Ties;
import org.markertrial.api.result.Analysis;
import org.markertrial.impl.endpoint.ArmComparison;
import org.markertrial.impl.endpoint.Contrast;
import org.markertrial.impl.endpoint.Estimate;
import org.markertrial.impl.endpoint.TimeCourse;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.BandNames;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.text.AnalysisFinding;
import org.markertrial.impl.text.Narrative;

/** A survival trial with covariates. Where the unadjusted analysis has a log-rank test, this has a Cox score test. */
public final class AdjustedSurvivalData extends SurvivalData {
    private final List<Variable> covariates;

    /** By the arms and the populations, so that each comparison is fitted once. */
    private final Map<List<Object>, Contrast> tests = new HashMap<>();

    private final Map<List<Cells>, CoxCovariates> estimable = new HashMap<>();
    private @Nullable Joint joint;

    /** The model with an effect for each group and covariates that they share, and the fit with one effect. */
    private record Joint(List<Integer> kept, CoxModel model, CoxModel.Fit full, CoxModel.Fit common) {}

    public AdjustedSurvivalData(SurvivalSample sample, List<Variable> covariates, Ties ties) {
        super(sample, ties);
        this.covariates = covariates;
    }

    @Override
    List<Variable> covariates() {
        return covariates;
    }

    /** Populations with no patients change nothing, so they are no part of the key. */
    private CoxCovariates within(List<Cells> populations) {
        return estimable.computeIfAbsent(
                populations.stream().filter(cells -> patients(cells) > 0).toList(),
                present -> CoxCovariates.of(sample.within(present), covariates, ties));
    }

    /** Names the covariates that are left out of the model of all patients, or of one marker group's. */
    public void sayAliased(Narrative narrative, BandNames names) {
        List<Integer> inAll = within(Band.cellsOfEach(names.all())).kept();
        List<String> aliased = names(place -> !inAll.contains(place));
        if (!aliased.isEmpty()) {
            narrative.say(new AnalysisFinding.Aliased(
                    aliased, names, patients(Cells.of(names.known())) > 0 ? null : Cells.ALL));
        }
        for (Cells group : Band.cellsOfEach(names.known())) {
            List<Integer> inGroup =
                    sample.events(group) > 0 ? within(List.of(group)).kept() : inAll;
            List<String> own = names(place -> inAll.contains(place) && !inGroup.contains(place));
            if (!own.isEmpty()) {
                narrative.say(new AnalysisFinding.Aliased(own, names, group));
            }
        }
    }

    private List<String> names(IntPredicate chosen) {
        return IntStream.range(0, covariates.size())
                .filter(chosen)
                .mapToObj(place -> covariates.get(place).name())
                .toList();
    }

    @Override
    Contrast adjusted(LogRankContrast unadjusted) {
        return tests.computeIfAbsent(List.of(unadjusted.arms, unadjusted.populations), key -> {
            unadjusted.requireComparable();
            CoxModel model = within(unadjusted.populations).comparing(unadjusted.arms.first());
            CoxModel.Fit full = model.fit();
            return new Adjusted(model, full, unadjusted.course(() -> full, 0)).against(0);
        });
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

    @Override
    double permuted(ArmComparison comparison) {
        CoxCovariates patients = within(comparison.populations());
        return SurvivalDefault.permuted(
                patients.sample(),
                comparison,
                patients.kept().isEmpty()
                        ? position -> 1
                        : patients.model(List.of()).fit()::risk);
    }

    @Override
    public Contrast effect(Band group) {
        return common(List.of(group));
    }

    private Joint joint() {
        if (joint == null) {
            Band.KNOWN.forEach(this::requireComparable);
            CoxCovariates patients = within(Band.cellsOfEach(Band.KNOWN));
            CoxModel model = patients.comparing(Cells.POSITIVE.treated(), Cells.NEGATIVE.treated());
            joint = new Joint(
                    patients.kept(),
                    model,
                    model.fit(),
                    patients.comparing(Cells.TREATED).fit());
        }
        return joint;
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
        CoxModel.Fit full = joint().full;
        return Estimate.wald(full.coefficient(term), full.stdError(term), tail)
                .with(group(group).course(() -> full, term));
    }

    @Override
    public boolean groupsShareTerms() {
        return true;
    }

    @Override
    public List<Analysis.Coefficient> coefficients() {
        List<Analysis.Coefficient> terms = super.coefficients();
        CoxModel.Fit full = joint().full;
        for (int place = 0; place < covariates.size(); place++) {
            int j = joint().kept.indexOf(place);
            boolean fitted = j >= 0;
            terms.add(new Analysis.Coefficient(
                    covariates.get(place).name(),
                    fitted ? full.coefficient(j + 2) : Double.NaN,
                    fitted ? full.stdError(j + 2) : Double.NaN));
        }
        return terms;
    }
}

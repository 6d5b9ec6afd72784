package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.PlannedVariance;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.PlannedInformation;
import org.markertrial.impl.endpoint.survival.CurveStatistic;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Tracked;
import org.markertrial.impl.rule.TrialPlan;
import org.markertrial.impl.rule.theory.PlannedTrial;
import org.markertrial.impl.rule.theory.Stages;

/** The information that a planned trial has at each look. */
final class PlannedAmounts {
    private PlannedAmounts() {}

    static PlannedInformation of(PlannedTrial trial, int n) {
        TrialPlan plan = trial.plan();
        List<PlannedInformation.Amount> amounts = new ArrayList<>();
        if (plan.staging() != null) {
            Stages stages = Stages.of(plan, trial.last());
            double first = stages.first().count(Cells.ALL);
            amounts.add(amount(Claims.OVERALL, 0, first, trial.countsEvents()));
            amounts.add(amount(Claims.OVERALL, 1, first + stages.everyone().count(Cells.ALL), trial.countsEvents()));
        }
        Information information = trial.bounds().information();
        for (int look = 0; plan.staging() == null && look < trial.analyses(); look++) {
            for (Tracked each : plan.tracked()) {
                if (plan.byHypothesis()
                        ? information.look(plan.place(each.name()), look).isPresent()
                        : trial.last().patients(each.cells()) > 0) {
                    double count = trial.model(each.comparison(), look).count(each.cells());
                    amounts.add(amount(each.name(), look, count, trial.survival(each.comparison())));
                }
            }
        }
        return new PlannedInformation(n, amounts, variances(trial), ExpectedCourse.of(trial));
    }

    private static List<PlannedVariance> variances(PlannedTrial trial) {
        List<PlannedVariance> rows = new ArrayList<>();
        for (Hypothesis own : trial.plan().staging() == null ? trial.plan().hypotheses() : List.<Hypothesis>of()) {
            double before = 0;
            for (int look = 0; own.survivalTest() != null && look <= trial.lastOf(own); look++) {
                double fraction = trial.count(own, look) / trial.count(own, trial.lastOf(own));
                CurveStatistic.Expected expected = trial.expected(own, look);
                if (fraction > before + 1e-9) {
                    rows.add(new PlannedVariance(own.id(), fraction, expected.variance(), expected.slope()));
                }
                before = fraction;
            }
        }
        return rows;
    }

    /** A design with what a trial expects at each of its cuts, if it has any; with nothing, if there is no one trial. */
    static Design within(Design design, @Nullable PlannedTrial trial) {
        Monitoring monitoring = design.monitoring();
        if (monitoring == null || monitoring.cuts().isEmpty()) {
            return design;
        }
        Map<String, List<Double>> amounts = new HashMap<>();
        if (trial != null && trial.plan().byHypothesis()) {
            trial.plan()
                    .hypotheses()
                    .forEach(own -> amounts.put(own.id(), each(trial, look -> trial.count(own, look))));
        } else if (trial != null) {
            amounts.put(
                    Claims.OVERALL, each(trial, look -> trial.allArms(0, look).count(Cells.ALL)));
        }
        return design.withMonitoring(monitoring.withInformation(amounts));
    }

    private static List<Double> each(PlannedTrial trial, IntToDoubleFunction count) {
        double[] counts = IntStream.range(0, trial.analyses())
                .mapToDouble(count)
                .map(PlannedAmounts::rounded)
                .toArray();
        Arrays.parallelPrefix(counts, Math::max);
        return Arrays.stream(counts).boxed().toList();
    }

    /** Rounded, so that a whole number of events is not missed by a last digit. */
    static double rounded(double count) {
        return Math.rint(1e6 * count) / 1e6;
    }

    private static PlannedInformation.Amount amount(String of, int look, double count, boolean events) {
        PlannedInformation.Unit unit = events ? PlannedInformation.Unit.EVENTS : PlannedInformation.Unit.PATIENTS;
        return new PlannedInformation.Amount(of, look + 1, rounded(count), unit);
    }
}

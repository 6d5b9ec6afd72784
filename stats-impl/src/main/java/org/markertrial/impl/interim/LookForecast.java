package org.markertrial.impl.interim;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.data.Recruitment;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Analysis;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.impl.analysis.Cohort;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.monitoring.MonitoredTest;
import org.markertrial.impl.monitoring.MonitoringWords;
import org.markertrial.impl.numerics.Normal;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.pipeline.Progress;
import org.markertrial.impl.trial.AnalysisData;
import org.markertrial.impl.trial.Narrative;

/** Predicts when the looks to come will be made, from the events and the accrual so far (docs/methods-interim.md, "The next look"). */
record LookForecast(AnalysisData observed, @Nullable Cohort cohort, Recruitment recruitment, Narrative narrative) {
    private static final double Z_95 = Normal.critical(0.025);

    /** Each group's information at the end, if the trial's patients cannot give what was planned; otherwise null. */
    @Nullable
    ByMarker reachable(LookHistory history, Progress progress) {
        if (cohort == null || recruitment.n() == null) {
            return null;
        }
        check();
        ByMarker most = LookHistory.together(history.rule())
                ? ByMarker.both(most(Cells.ALL))
                : new ByMarker(most(Cells.POSITIVE), most(Cells.NEGATIVE));
        ByMarker planned = history.planned();
        List<MonitoredTest> lacking = history.lacking(progress, most);
        // A trial that waits in vain for one group's patients enrols all of the other's.
        boolean enrolsAll = !observed.inHazardRatios()
                && !history.rule().independent()
                && lacking.contains(history.pacing(progress));
        return lacking.isEmpty()
                ? null
                : enrolsAll
                        ? most
                        : new ByMarker(
                                Math.min(most.positive(), planned.positive()),
                                Math.min(most.negative(), planned.negative()));
    }

    /** The information that some patients are expected to have once everyone has entered, and been followed to the end. */
    private double most(Cells cells) {
        if (!observed.inHazardRatios()) {
            return observed.patients(cells) * (1 + remaining() / observed.patients(Cells.ALL));
        }
        return observed.information(cells)
                + Cells.split(cells).stream()
                        .filter(arm -> observed.patients(arm) > 0)
                        .mapToDouble(arm -> {
                            double hazard = observed.information(arm) / exposure(arm);
                            double failing = lost() == 0 ? 1 : hazard / (hazard + lost() / exposure(Cells.ALL));
                            return failing
                                    * (atRisk(arm)
                                            + remaining() * observed.patients(arm) / observed.patients(Cells.ALL));
                        })
                        .sum();
    }

    /** None if the data cannot say. */
    List<Analysis.Prediction> rows(LookHistory history, Progress progress, @Nullable ByMarker reachable) {
        if (cohort == null) {
            Require.that(
                    recruitment.equals(Recruitment.UNKNOWN),
                    "look",
                    "The date of the next look is predicted from patients' data, so `time`, `n`, `accrual_rate` and `at_risk` have no use here.");
            return List.of();
        }
        check();
        if (observed.inHazardRatios() ? observed.information(Cells.ALL) == 0 : rate() == 0) {
            return List.of();
        }
        if (remaining() > 0 && rate() == 0) {
            narrative.say(
                    "To have the dates of later looks predicted, give `accrual_rate`, or the `time` since accrual began.");
            return List.of();
        }
        MonitoredTest test = history.pacing(progress);
        List<LookHistory> future = history.future(progress, reachable);
        List<Analysis.Prediction> rows = new ArrayList<>();
        for (LookHistory look : future) {
            double target = look.amount(test, look.now());
            double needed = target - history.amount(test, history.now());
            boolean estimated = observed.inHazardRatios() || recruitment.accrualRate() == null;
            double spread = Math.exp(Z_95
                    * Math.sqrt(
                            1 / needed + (estimated ? 1 / Math.max(1, observed.information(test.population())) : 0)));
            double delay = delay(test.population(), needed, 1);
            Double now = recruitment.time();
            double latest = delay(test.population(), needed, 1 / spread);
            // The last event that is expected has no date.
            boolean exhausts =
                    observed.inHazardRatios() && look.last() && look.fraction(test) < 1 - Monitoring.LEAST_GAP;
            if (Double.isFinite(delay) && !exhausts) {
                rows.add(new Analysis.Prediction(
                        look.last() ? history.monitoring().looks().size() : history.planLook(look.fraction(test)),
                        target,
                        delay,
                        delay(test.population(), needed, spread),
                        Double.isFinite(latest) ? latest : null,
                        now == null ? null : now + delay));
            }
        }
        explain(test, reachable == null && rows.size() < future.size());
        return rows;
    }

    private void check() {
        double enrolled = observed.patients(Cells.ALL);
        Integer n = recruitment.n();
        Require.value(
                n == null || n >= enrolled,
                "n",
                Objects.requireNonNullElse(n, 0),
                "at least the " + Words.number(enrolled) + " patients so far");

        Integer atRisk = recruitment.atRisk();
        if (atRisk != null) {
            Require.that(observed.inHazardRatios(), "at_risk", "`at_risk` needs a survival endpoint.");
            Require.between("at_risk", atRisk, 0, (long) censored(Cells.ALL));
        }
    }

    /** Patients randomised per unit of time; 0 if nothing says. */
    private double rate() {
        Double time = recruitment.time();
        return recruitment.accrualRate() != null
                ? recruitment.accrualRate()
                : time == null ? 0 : observed.patients(Cells.ALL) / time;
    }

    /** The patients who are still to enter. A rate without a number goes on for as long as it is needed. */
    private double remaining() {
        Integer n = recruitment.n();
        return n != null
                ? n - observed.patients(Cells.ALL)
                : recruitment.accrualRate() != null || !observed.inHazardRatios() ? Double.POSITIVE_INFINITY : 0;
    }

    private double censored(Cells cells) {
        return observed.patients(cells) - observed.information(cells);
    }

    /** The time until some patients are expected to add so much information, if it comes {@code speed} times as fast as it has. */
    private double delay(Cells cells, double needed, double speed) {
        if (!observed.inHazardRatios()) {
            double patients = needed * observed.patients(Cells.ALL) / observed.patients(cells);
            return patients > remaining() * (1 + 1e-9) ? Double.POSITIVE_INFINITY : patients / (speed * rate());
        }
        List<DoubleUnaryOperator> arms = Cells.split(cells).stream()
                .filter(arm -> observed.information(arm) > 0)
                .map(arm -> events(arm, speed))
                .toList();
        double typical = exposure(Cells.ALL) / observed.information(Cells.ALL);
        return Solve.firstReach(
                time -> arms.stream()
                                .mapToDouble(arm -> arm.applyAsDouble(time))
                                .sum()
                        - needed,
                typical,
                1e6 * typical);
    }

    private double lost() {
        return recruitment.atRisk() == null ? 0 : censored(Cells.ALL) - recruitment.atRisk();
    }

    private double atRisk(Cells arm) {
        return censored(arm) * (1 - lost() / Math.max(1, censored(Cells.ALL)));
    }

    private double exposure(Cells cells) {
        return Math.max(1e-100, Objects.requireNonNull(cohort).exposure(cells));
    }

    /** The further events that one arm of one marker group expects within a time, with constant hazards of the event and of dropout. */
    private DoubleUnaryOperator events(Cells arm, double speed) {
        double atRisk = atRisk(arm);
        double hazard = speed * observed.information(arm) / exposure(arm);
        double exit = hazard + lost() / exposure(Cells.ALL);
        double entering = remaining() == 0 ? 0 : rate() * observed.patients(arm) / observed.patients(Cells.ALL);
        double accrual = remaining() == 0 ? 0 : remaining() / rate();
        return time -> {
            double open = Math.min(time, accrual);
            double newcomers = entering * (open + Math.exp(-exit * (time - open)) * Math.expm1(-exit * open) / exit);
            return hazard / exit * (newcomers - atRisk * Math.expm1(-exit * time));
        };
    }

    private void explain(MonitoredTest test, boolean unreached) {
        String accrual = remaining() == 0
                ? "no further patients (give `n` and `time` if accrual goes on)"
                : "accrual of " + Words.number(rate(), 3) + " patients per unit of time"
                        + (Double.isFinite(remaining()) ? " up to " + recruitment.n() : "");
        narrative.say("The dates of later looks are those of "
                + (observed.inHazardRatios() ? "the events in " : "the number of ")
                + MonitoringWords.patients(test.population()) + ". They assume " + accrual
                + (!observed.inHazardRatios()
                        ? "."
                        : ", constant hazards as seen so far, and "
                                + (recruitment.atRisk() == null
                                        ? "that every censored patient is still followed (or give `at_risk`)."
                                        : "dropout as so far."))
                + (unreached
                        ? " These patients are not expected ever to give the planned information, so a look that waits for it has no date."
                        : ""));
    }
}

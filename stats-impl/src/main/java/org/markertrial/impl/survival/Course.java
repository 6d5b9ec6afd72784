package org.markertrial.impl.survival;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.scenario.Scenario;
import org.markertrial.api.scenario.SurvivalScenario;
import org.markertrial.api.scenario.ThresholdScenario;
import org.markertrial.api.scenario.Timeline;
import org.markertrial.impl.random.Draws;
import org.markertrial.impl.trial.Population;

/** How a survival trial of n patients unfolds: when they enter, and the hazards of each kind of them. */
final class Course {
    final Population population;
    final Timeline timeline;
    final double n;
    final List<Double> hazardBreaks;
    final List<Piecewise> hazards;

    /** The time at which accrual ends. */
    final double accrualTime;

    /** Null when everyone enters at once. */
    private final @Nullable Piecewise accrual;

    Course(Population population, double n) {
        this.population = population;
        this.n = n;
        Scenario scenario = population.scenario();
        timeline = SurvivalOutlook.timeline(scenario);
        hazardBreaks = scenario instanceof SurvivalScenario survival ? survival.hazardBreaks() : List.of();
        hazards = population.kinds().stream()
                .map(kind -> new Piecewise(
                        hazardBreaks,
                        period -> scenario instanceof SurvivalScenario survival
                                ? survival.hazard(kind.positive(), kind.treated(), period)
                                : ((ThresholdScenario) scenario).hazard(kind.marker(), kind.treated())))
                .toList();
        double fixedTime = Objects.requireNonNullElse(timeline.accrualTime(), 0.0);
        if (timeline.accrualRate().isEmpty()) {
            accrual = fixedTime > 0 ? new Piecewise(List.of(), period -> n / fixedTime) : null;
            accrualTime = fixedTime;
        } else {
            accrual = new Piecewise(
                    timeline.accrualBreaks(), period -> timeline.accrualRate().get(period) * population.enrolled());
            accrualTime = accrual.timeOf(n);
        }
    }

    /** The share of the patients who have entered by a calendar time. */
    double entered(double time) {
        return accrual == null || time >= accrualTime ? 1 : accrual.total(time) / n;
    }

    double drawEntry(Draws draws) {
        return accrual == null ? 0 : entryOf(n * draws.uniform());
    }

    /** The time by which this many patients are expected to have entered, if accrual went on past n. */
    double entryOf(double patients) {
        return accrual == null ? 0 : accrual.timeOf(patients);
    }

    /** The calendar time at which follow-up ends; infinite if it goes on to the last event. */
    double plannedEnd() {
        return accrualTime + Objects.requireNonNullElse(timeline.followUp(), Double.POSITIVE_INFINITY);
    }
}

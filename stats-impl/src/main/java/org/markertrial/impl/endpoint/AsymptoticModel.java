package org.markertrial.impl.endpoint;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.Population;
import org.markertrial.impl.model.TrialModel;

/** What a trial of one size is expected to show, by large-sample theory. */
public interface AsymptoticModel {
    Population population();

    /** All the patients to be randomised, where {@link #population} has only the first of them. */
    default Population randomised() {
        return population();
    }

    /** The same trial with only control and one experimental arm in view; with arm 0, all of them. Its {@link #n} still counts every arm. */
    AsymptoticModel compared(int arm);

    /** The same trial, in which statistics have their own moments. */
    AsymptoticModel withMoments();

    /** Whether statistics have their own moments, and not those of the papers' formulas. */
    boolean byMoments();

    /** The patients planned, not necessarily a whole number. */
    double n();

    /** The response rate or mean outcome in some cells; for survival, the chance that the event is seen. */
    double mean(Cells cells);

    /** The variance that one patient in these cells brings: λ in the formulas. */
    double variance(Cells cells);

    /** How much the treatment raises the outcome in these cells: a difference, or minus a log hazard ratio. */
    double benefit(Cells cells);

    /** The inverse of the variance that the test of {@link #benefit} has. */
    double information(Cells cells);

    /** The score of treated against control, summed over these strata. */
    default Score score(List<Band> strata) {
        return score(strata, 0);
    }

    /** The same against another null value: a difference, or a log hazard ratio. */
    Score score(List<Band> strata, double nullValue);

    /** The score of treated against control in all patients, ignoring the marker. A response has it only with a continuous marker. */
    Score pooled(double nullValue);

    /** The score that compares the guided arm with the unguided arm; with {@code byBand}, within marker bands. */
    Score strategies(double nullValue, boolean byBand);

    default double patients(Cells cells) {
        return n() * population().share(cells);
    }

    /** What a normal approximation in some cells rests on: events, patients, or the fewer of responders and non-responders. */
    double informative(Cells cells);

    /** The variance of the estimated benefit: the sum of λ over patients, for treated and control. */
    default double benefitVariance(Cells cells) {
        Cells treated = cells.treated();
        Cells control = cells.control();
        return variance(treated) / patients(treated) + variance(control) / patients(control);
    }

    /** One group's two-sided test, which the papers' formula takes to be Wald's. */
    default Score own(Band group) {
        return byMoments()
                ? score(List.of(group))
                : Score.unit(benefit(group.cells()) * Math.sqrt(information(group.cells())));
    }

    /** The mean of one group's statistic. */
    default double drift(Band group) {
        return own(group).drift();
    }

    /** The expected events in some cells, for a survival endpoint. */
    default @Nullable Double events(Cells cells) {
        return null;
    }

    /** The same trial at the look that comes at a share of its patients, or of the events that time its looks. */
    AsymptoticModel atLook(double look);

    /** The same patients, quotas and looks with other effects, which may take another time to reach them. */
    AsymptoticModel under(TrialModel truth);

    /** The patients in some cells who have entered by the analysis. */
    default double enrolled(Cells cells) {
        return patients(cells);
    }

    /** What information is counted in: events for a survival endpoint, and patients otherwise. */
    default double count(Cells cells) {
        Double events = events(cells);
        return events != null ? events : patients(cells);
    }

    /** The share of their final information that some cells are expected to have at a look. */
    default double fractionAt(double look, Cells cells) {
        return look == 1 || population().cells().within(cells)
                ? look
                : atLook(look).count(cells) / count(cells);
    }

    /** The time from the start of accrual to the analysis, where there is one. */
    default @Nullable Double duration() {
        return null;
    }

    /** The bands that have patients. */
    default List<Band> bands() {
        return population().scenario().marker().names().all().stream()
                .filter(band -> patients(band.cells()) > 0)
                .toList();
    }
}

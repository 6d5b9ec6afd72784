package org.markertrial.impl.analyze.calendar;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.data.Dates;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.result.TrialStatus;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.impl.analyze.Analysable;
import org.markertrial.impl.endpoint.Count;
import org.markertrial.impl.model.Allocation;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.numerics.Solve;

/** One endpoint's patients so far, in every arm, gathered by band and arm. */
final class Participants {
    /** The patients of one band in one arm. */
    static final class Group {
        final Band band;
        final int arm;
        final List<Integer> rows = new ArrayList<>();

        /** With those whose outcome is not known. */
        double enrolled;

        double known;

        /** Events, or known outcomes. */
        double information;

        /** The sum of their survival times or other outcomes, and of the squares of those. */
        double exposure;

        double squares;

        Group(Band band, int arm) {
            this.band = band;
            this.arm = arm;
        }

        double censored() {
            return known - information;
        }

        boolean in(Count count) {
            return count.cells().holds(Cells.cell(false, band, arm > 0));
        }
    }

    final TrialData data;
    private final Analysable plan;
    private final Map<Integer, Group> groups = new TreeMap<>();

    /** The days of entry of the patients who were randomised, but whom the design does not analyse. */
    private final List<Double> others = new ArrayList<>();

    /** Those of the chosen rows that the design analyses. A dated trial's patients must have entered by {@code today}. */
    Participants(Analysable plan, TrialData data, IntPredicate chosen, double today) {
        this.plan = plan;
        this.data = data;
        Variable arms = Objects.requireNonNullElse(data.arm(), data.treatment());
        IntFunction<@Nullable Band> bands = plan.bands(data);
        Dates dates = data.dates();
        for (int row = 0; row < data.size(); row++) {
            if (!chosen.test(row) || (dates != null && dates.entry().get(row) > today)) {
                continue;
            }
            Band band = bands.apply(row);
            if (band != null) {
                int arm = (int) arms.get(row);
                add(groups.computeIfAbsent(band.index() * Limits.ARMS + arm, key -> new Group(band, arm)), row);
            } else if (dates != null && lacksMarker(data, row)) {
                others.add(dates.entry().get(row));
            }
        }
        if (dates != null && data.stage() == null) {
            Arrays.stream(dates.leftOut().toArray()).filter(day -> day <= today).forEach(others::add);
        }
    }

    static boolean lacksMarker(TrialData data, int row) {
        return data.markers().stream().anyMatch(marker -> Double.isNaN(marker.get(row)));
    }

    private void add(Group group, int row) {
        if (data.dates() != null) {
            group.rows.add(row);
        }
        group.enrolled += data.dates() != null ? 1 : data.weight(row);
        group.known += data.weight(row);
        group.information += information(data, row);
        group.exposure += data.weight(row) * data.outcome().get(row);
        group.squares += data.weight(row) * Math.pow(data.outcome().get(row), 2);
    }

    /** A row's events, or known outcomes. */
    static double information(TrialData data, int row) {
        return data.weight(row) * (data.event() == null ? 1 : data.event().get(row));
    }

    boolean survival() {
        return data.endpoint() == Endpoint.SURVIVAL;
    }

    TrialStatus.Quantity quantity() {
        return survival() ? TrialStatus.Quantity.EVENTS : TrialStatus.Quantity.OUTCOMES;
    }

    Collection<Group> groups() {
        return groups.values();
    }

    Stream<Group> groups(Count count) {
        return groups().stream()
                .filter(group -> group.in(count) && (count.arm() == 0 || group.arm == 0 || group.arm == count.arm()));
    }

    double sum(ToDoubleFunction<Group> figure) {
        return groups().stream().mapToDouble(figure).sum();
    }

    /** The known outcomes in some cells, in every arm. */
    double outcomes(Cells cells) {
        return groups(Count.of(cells)).mapToDouble(group -> group.known).sum();
    }

    /** Their variance, as the tests of a response estimate it. */
    double variance(Cells cells) {
        double known = outcomes(cells);
        double sum =
                groups(Count.of(cells)).mapToDouble(group -> group.exposure).sum();
        double squares =
                groups(Count.of(cells)).mapToDouble(group -> group.squares).sum();
        return (squares - sum * sum / known) / (data.endpoint() == Endpoint.BINARY ? known : known - 1);
    }

    /** The share of the counted patients who are in a count's arms: 1, unless there are several and they are not known. */
    double armShare(Count count) {
        Allocation allocation = plan.allocation();
        return count.arm() == 0 || data.arm() != null
                ? 1
                : 1 - allocation.positivesTreated() * (1 - allocation.arms().get(count.arm() - 1));
    }

    double information(Count count) {
        return armShare(count)
                * groups(count).mapToDouble(group -> group.information).sum();
    }

    /** The rows of dated patients. */
    IntStream rows(Count count) {
        return groups(count).flatMapToInt(group -> group.rows.stream().mapToInt(Integer::intValue));
    }

    /** Those of the patients whose outcome is known. */
    int[] known() {
        return rows(Count.ALL).filter(row -> data.weight(row) > 0).toArray();
    }

    double entry(int row) {
        return TrialClock.dates(data).entry().get(row);
    }

    /** The day of an event or of censoring, or that on which a response is due. */
    double outcomeDay(int row) {
        return Objects.requireNonNull(TrialClock.dates(data).outcome()).get(row);
    }

    /** Those of every randomised patient, in order. */
    double[] entries() {
        return DoubleStream.concat(
                        rows(Count.ALL).mapToDouble(this::entry),
                        others.stream().mapToDouble(Double::doubleValue))
                .sorted()
                .toArray();
    }

    /** The days of the events, or of the known outcomes, in order. */
    double[] days(Count count) {
        return rows(count)
                .filter(row -> information(data, row) > 0)
                .mapToDouble(this::outcomeDay)
                .sorted()
                .toArray();
    }

    /** The day on which a count reaches an amount; infinite if it has not. */
    double dayOf(Count count, double amount) {
        double[] days = days(count);
        long place = Math.max(1, Solve.ceiling(amount / armShare(count)));
        return place > days.length ? Double.POSITIVE_INFINITY : days[(int) place - 1];
    }
}

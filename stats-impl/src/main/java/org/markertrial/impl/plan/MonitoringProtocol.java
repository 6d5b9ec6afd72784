package org.markertrial.impl.plan;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.design.Monitoring;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Boundaries;
import org.markertrial.api.result.ExpectedSize;
import org.markertrial.api.result.PlannedLook;
import org.markertrial.impl.numerics.Solve;
import org.markertrial.impl.rule.Hypothesis;
import org.markertrial.impl.text.MonitoringWords;
import org.markertrial.impl.text.TimeWords;

/** Writes a size's interim looks as sentences for a protocol. */
record MonitoringProtocol(Plannable plan, LookTables tables, TimeWords times) {
    /** Each begins with a space. */
    String sentences() {
        List<PlannedLook> interim = tables.looks().subList(0, tables.looks().size() - 1);
        PlannedLook first = interim.get(0);
        String when = first.events() == null
                ? each(interim, PlannedLook::n, MonitoringProtocol::whole) + " patients"
                : each(interim, PlannedLook::events, MonitoringProtocol::whole) + " events, expected "
                        + times.length("at time", each(interim, PlannedLook::time, time -> Words.number(time, 3)))
                        + " from the start of accrual";

        return " " + (interim.size() == 1 ? "An interim analysis is" : "Interim analyses are") + " planned at "
                + each(interim, PlannedLook::fraction, Words::percent) + " of the information, after " + when + ". "
                + MonitoringWords.spending(plan.hypotheses().get(0).spending())
                + plan.hypotheses().stream()
                        .filter(Hypothesis::monitored)
                        .map(this::boundaries)
                        .collect(Collectors.joining())
                + plan.stopping().map(" "::concat).orElse("")
                + " Boundaries will be recomputed at the information that each analysis really has. On average the trial takes "
                + Words.each(tables.expected(), this::expected) + ".";
    }

    private String boundaries(Hypothesis test) {
        List<Boundaries.Row> rows = tables.boundaries().stream()
                .filter(row -> row.group().equals(test.id()))
                .toList();
        List<Boundaries.Row> interim = rows.subList(0, tables.looks().size() - 1);
        Monitoring monitoring = test.spending();
        String inefficacy = monitoring.inefficacy() != null && monitoring.inefficacyScale() == Monitoring.Scale.EFFECT
                ? "an estimate no better than " + each(interim, Boundaries.Row::inefficacyEffect, Words::number)
                : "or below z = " + each(interim, Boundaries.Row::inefficacyZ, Words::number);
        return " For " + plan.describe(test) + ", the efficacy boundaries are z = "
                + each(rows, Boundaries.Row::z, Words::number)
                + (test.level().sides() == 2 ? " in either direction" : "")
                + (monitoring.stopsForInefficacy() ? "; stopping for inefficacy is advised at " + inefficacy : "")
                + ".";
    }

    private String expected(ExpectedSize size) {
        return Math.round(size.n()) + " patients"
                + (size.duration() == null
                        ? ""
                        : " over " + times.length("a time of", Words.number(size.duration(), 3)))
                + (size.under() == ExpectedSize.Under.NULL ? " under the null hypothesis" : " under the assumptions");
    }

    private static String whole(double count) {
        return String.valueOf(Solve.ceiling(count));
    }

    private static <T> String each(List<T> looks, Function<T, @Nullable Double> value, DoubleFunction<String> words) {
        return Words.each(
                looks,
                look -> Optional.ofNullable(value.apply(look)).map(words::apply).orElse("none"));
    }
}

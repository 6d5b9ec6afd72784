package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Trees;

/** Refuses a reading of the outcome that the data's own censoring column contradicts. */
record Censoring(Reading reading) {
    private static final Pattern CENSORING =
            Pattern.compile("(?<!un|no[nt]|no[nt][ ._-])(cnsr|censor|cens(fl|(?![a-z]))|alive|survived|event.?free)");
    private static final String EVENTS = "eve?nt|dea(d|th)|died|dthfl|relapse|recurrence|progression";
    private static final Pattern STATUS =
            Pattern.compile("(fu|os|pfs|dfs|efs|rfs|vital)?[ ._-]?(stat(us)?|delta|" + EVENTS + ")|os|pfs|dfs|efs|rfs");
    private static final Pattern EVENT = Pattern.compile(EVENTS + "|^(" + STATUS.pattern() + ")$");
    private static final Pattern TIME = Pattern.compile(
            "(?<![a-z])(aval|[a-z]*time|(os|pfs|dfs|efs|rfs|fu)?(days|weeks|months|years)|os|pfs|dfs|efs|rfs|fu|tt[ep]|duration|survival|follow.?up)(?![a-z])");

    /** A column from outside the data, or a test that it is set. */
    private static final Pattern AS_IT_IS = Pattern.compile("[\\w.$]+( *(== *(1|TRUE)|> *0))?");

    /** CDISC numbers the reasons for censoring. More values than this are no such code. */
    private static final int MOST_CODES = 10;

    static boolean isName(String name) {
        return CENSORING.matcher(Column.key(name)).find();
    }

    /** Before a status is decoded: its own name may say that it marks the censored patients. */
    void requireNotNamedSo(Column status) {
        String name = status.name();
        boolean itself = isName(name)
                && (reading.table.names().contains(name)
                        || AS_IT_IS.matcher(name).matches());
        if (itself
                && !stated()
                && !reading.distinct(status).stream().allMatch(value -> Role.EVENT.inWords(status, value))) {
            String finding = status + " is given as the event, but its name says that it marks the censored patients";
            throw swapped(finding, name.replaceFirst(" *[=>].*", ""));
        }
    }

    /** After it is decoded: its events may be the patients whom another column marks as censored. */
    void requireNotReversed(Column status) {
        if (stated()) {
            return;
        }
        List<Column> inputs = columns().stream()
                .filter(column -> status.name().contains(column.name()))
                .toList();
        boolean computedFromIt = !inputs.isEmpty();
        for (Column column : computedFromIt ? inputs : columns()) {
            Map<Double, Boolean> censored = censored(column);
            int[] known = Arrays.stream(reading.filter.rows())
                    .filter(row -> censored.containsKey(column.at(row)))
                    .toArray();
            IntPredicate event = row -> status.at(row) == 1;
            IntPredicate marked = row -> censored.getOrDefault(column.at(row), false);
            IntPredicate reversed = row -> event.test(row) ? marked.test(row) : computedFromIt || !marked.test(row);
            if (!column.name().equals(status.name())
                    && censored.containsValue(false)
                    && Arrays.stream(known).anyMatch(event)
                    && Arrays.stream(known).allMatch(reversed)) {
                throw swapped(
                        "The events of " + status + " are patients whom " + column + " marks as censored",
                        column.name());
            }
        }
    }

    private boolean stated() {
        return Role.EVENT.isNamedIn(reading.columns.given());
    }

    private InvalidInputException swapped(String finding, String column) {
        return new InvalidInputException(
                "event_value",
                finding + ", so events and censoring may be swapped. If 0 in `" + column
                        + "` is the event, as in CDISC data, give that column as `censor`"
                        + reading.remedy(", with the time alone as the outcome", "")
                        + ". If the events are as given, say so with `event_value`, set to 1.");
    }

    /** The same mistake the other way round. */
    static void requireNotStatus(Column censor) {
        Require.that(
                isName(censor.name())
                        || !EVENT.matcher(Column.key(censor.name())).find()
                        || !AS_IT_IS.matcher(censor.name()).matches(),
                "censor",
                censor
                        + " is given as `censor`, in which 0 is the event, but its name says that it marks the events. Give it as the status instead, with `event_value` to say which value is an event.");
        String zero = censor.labels().getOrDefault(0.0, "");
        Require.that(
                censor.text() || !Column.key(zero).matches("(censor|alive).*"),
                "censor",
                "In a censoring column 0 is the event, but " + censor + " labels it " + Trees.show(zero)
                        + ". Give the column as the status instead.");
    }

    /** Before an outcome is taken as a measurement: it may be a time, of which some are censored. */
    void requireNotTime(Column outcome) {
        String name = Column.key(outcome.name());
        if (!name.startsWith("log") && Arrays.stream(reading.filter.rows()).anyMatch(row -> outcome.at(row) < 0)) {
            return;
        }
        List<String> others = reading.table.names().stream()
                .filter(other -> !other.equals(outcome.name()))
                .toList();
        boolean timed = TIME.matcher(name).find();
        Predicate<String> otherTime =
                other -> !isName(other) && TIME.matcher(Column.key(other)).find();
        List<String> statuses = new ArrayList<>();
        if (timed || others.stream().noneMatch(otherTime)) {
            columns().stream()
                    .filter(column -> !censored(column).isEmpty())
                    .forEach(column -> statuses.add(column.name()));
        }
        Set<String> used = Mapping.named(Map.of("columns", reading.columns.given()));
        for (String other : others) {
            if (timed
                    && !used.contains(other)
                    && STATUS.matcher(Column.key(other)).matches()) {
                statuses.add(other);
            }
        }
        if (!statuses.isEmpty()) {
            String remedy = reading.remedy(
                    "`Surv(time, status)` as the outcome, or the censoring column as `censor`",
                    "it as `time`, with `event` or `censor`");
            throw new InvalidInputException(
                    "endpoint",
                    outcome + " would be analysed as a measurement, but the data have `" + statuses.get(0)
                            + "`, so it may be a survival time. If it is, give " + remedy
                            + ". If not, set `endpoint` to \"normal\".");
        }
    }

    private List<Column> columns() {
        return reading.table.columns().stream()
                .filter(column -> isName(column.name()) && reading.table.names().contains(column.name()))
                .toList();
    }

    /** Whether each value in the rows that are left says censored. Empty for a column of dates, reasons or the like. */
    private Map<Double, Boolean> censored(Column column) {
        Map<Double, Boolean> censored = new HashMap<>();
        for (double value : reading.distinct(column)) {
            double plain = Role.RESPONSE.plainMeaning(column.withLabels(Map.of()), value);
            double code = Double.isNaN(plain) ? Numbers.parseCode(column.cell(value)) : plain;
            if (!(code >= 0 && code < MOST_CODES && code == Math.rint(code))) {
                return Map.of();
            }
            censored.put(value, code > 0);
        }
        return censored;
    }
}

package org.markertrial.io.table;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.io.tree.Fields;

/** A trial's decoded outcome: a response, a measurement, or a time with its {@code event}. */
record Outcome(Endpoint endpoint, Column value, @Nullable Column event) {
    /** How a response column is read; {@code AUTO} tells by its values, and refuses if it cannot. */
    private enum Kind {
        AUTO,
        BINARY,
        NORMAL
    }

    static Outcome read(Reading reading) {
        Fields columns = reading.columns;
        Table table = reading.table;
        boolean timed = columns.has("time") || columns.has("event") || columns.has("censor");
        Require.that(
                !(timed && columns.has("response")), "response", "Give `response`, or `time` with `event`, not both.");
        Require.that(
                timed || columns.has("response") || (table.find("time") == null) != (table.find("response") == null),
                "response",
                "Say which column is the outcome: `response`, or `time` with `event` or `censor`.");
        if (!timed && (columns.has("response") || table.find("time") == null)) {
            return response(reading);
        }
        Column time = reading.filter.present("time", reading.numbers(reading.column("time"), ""));
        reading.filter.requireEach(time, value -> value >= 0, "a time of 0 or more");
        Column status = columns.has("censor") ? fromCensoring(reading) : fromStatus(reading);
        new Censoring(reading).requireNotReversed(status);
        return new Outcome(Endpoint.SURVIVAL, time, status);
    }

    private static Column fromCensoring(Reading reading) {
        String rule = reading.remedy(
                "With `censor`, the outcome is the time alone, with no status.", "Give `event` or `censor`, not both.");
        Require.that(!reading.columns.has("event"), "censor", rule);
        Column column = reading.column("censor");
        Censoring.requireNotStatus(column);
        boolean numbered = reading.hasNumbers(column);
        Column censor = numbered ? reading.numbers(column, "") : Coding.decode(Role.CENSOR, column, reading);
        reading.filter.present("event", censor);
        reading.filter.requireEach(
                censor, value -> value >= 0, "0 for an event or a positive number for a censored time");
        if (numbered) {
            Require.that(
                    named(reading, column, Role.EVENT.yes()).allMatch(code -> code == 0)
                            && named(reading, column, Role.EVENT.no()).noneMatch(code -> code == 0),
                    "censor",
                    "In `censor`, 0 is the event, which `event_value` or `censored_value` contradicts. Leave that out, or give "
                            + censor + " as the status.");
            reading.say("Event: " + censor + " is 0; any positive number is censored.");
        }
        return censor.decodedAs(censor.mapped(value -> value == 0 ? 1 : 0));
    }

    /** The numbers in a column that an argument names, by their value or their label. */
    private static DoubleStream named(Reading reading, Column column, String argument) {
        return reading.columns.texts(argument).stream()
                .flatMap(word -> new Lookup(column, reading::say).exactOrAlike(word).stream())
                .mapToDouble(value -> Lookup.number(column.cell(value)));
    }

    private static Column fromStatus(Reading reading) {
        Column event = reading.column("event");
        new Censoring(reading).requireNotNamedSo(event);
        return reading.filter.present("event", Coding.decode(Role.EVENT, event, reading));
    }

    private static Outcome response(Reading reading) {
        Fields columns = reading.columns;
        Column column = reading.column("response");
        Kind kind = columns.choice("endpoint", Kind.AUTO);
        boolean stated = kind != Kind.AUTO;
        if (!stated) {
            List<Double> values = reading.distinct(column);
            boolean binary = Role.RESPONSE.isNamedIn(columns.given())
                    || Role.RESPONSE.isPlain(column, values)
                    || !reading.hasNumbers(column);
            Require.that(
                    binary || values.size() > 3,
                    "responder",
                    column + " holds only " + column.list(values)
                            + ". Say which is a response with `responder`, or set `endpoint` to \"normal\" for a measurement.");
            kind = columns.note("endpoint", binary ? Kind.BINARY : Kind.NORMAL);
        }
        if (kind == Kind.BINARY) {
            Column response = Coding.decode(Role.RESPONSE, column, reading);
            return new Outcome(Endpoint.BINARY, reading.filter.present("response", response), null);
        }
        reading.say(column + " is taken as a normal measurement.");
        Column measurement = reading.numbers(column, " For a binary outcome, give `responder`.");
        reading.filter.present("response", measurement);
        if (!stated) {
            new Censoring(reading).requireNotTime(measurement);
        }
        return new Outcome(Endpoint.NORMAL, measurement, null);
    }
}

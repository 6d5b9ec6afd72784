package org.markertrial.io.table;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.io.table.Parts.Decoded;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Decodes a trial's outcome: a response, a measurement, or a time with its status. */
final class Outcomes {
    private final Reading reading;
    private final Parts parts;
    private final Fields columns;
    private final Censoring censoring;

    /** How a response column is read; {@code AUTO} tells by its values, and refuses if it cannot. */
    private enum Kind {
        AUTO,
        BINARY,
        NORMAL
    }

    /** The event is there for a time only. */
    record Outcome(
            Endpoint endpoint, Decoded value, @Nullable Decoded event) {}

    Outcomes(Parts parts) {
        this.parts = parts;
        reading = parts.reading();
        columns = reading.columns;
        censoring = new Censoring(reading);
    }

    Outcome read() {
        Table table = reading.table;
        boolean timed = columns.has("time") || columns.has("event") || columns.has("censor");
        Require.that(
                !(timed && columns.has("response")), "response", "Give `response`, or `time` with `event`, not both.");
        Require.that(
                timed || columns.has("response") || (table.find("time") == null) != (table.find("response") == null),
                "response",
                "Say which column is the outcome: `response`, or `time` with `event` or `censor`.");
        if (!timed && (columns.has("response") || table.find("time") == null)) {
            return response();
        }
        Decoded time = parts.present("time", parts.numbers(parts.column("time"), ""));
        parts.requireEach(time, value -> value >= 0, "a time of 0 or more");
        return new Outcome(Endpoint.SURVIVAL, time, columns.has("censor") ? fromCensoring() : fromStatus());
    }

    private Decoded fromCensoring() {
        Require.that(
                !columns.has("event"),
                "censor",
                reading.remedy(
                        "With `censor`, the outcome is the time alone, with no status.",
                        "Give `event` or `censor`, not both."));
        Column column = parts.column("censor");
        censoring.requireNotStatus(column);
        int[] rows = reading.filter.rows();
        String zero = column.labels().getOrDefault(0.0, "");
        Require.that(
                column.text() || !Column.key(zero).matches("(censor|alive).*"),
                "censor",
                "In a censoring column 0 is the event, but `" + column.name() + "` labels it " + Trees.show(zero)
                        + ". Give the column as the status instead.");
        boolean numbered = !column.text() || Numbers.anyIn(column, rows);
        Decoded censor = parts.present("event", numbered ? parts.numbers(column, "") : parts.flag(Role.CENSOR, column));
        parts.requireEach(censor, value -> value >= 0, "0 for an event or a positive number for a censored time");
        if (numbered) {
            reading.say("Event: `" + censor.name() + "` is 0; any positive number is censored.");
        }
        Decoded status = new Decoded(
                censor.name(),
                Arrays.stream(censor.values()).map(value -> value == 0 ? 1 : 0).toArray());
        censoring.requireNotReversed(status);
        return status;
    }

    private Decoded fromStatus() {
        Column event = parts.column("event");
        censoring.requireNotNamedSo(event);
        Decoded status = parts.present("event", parts.flag(Role.EVENT, event));
        censoring.requireNotReversed(status);
        return status;
    }

    private Outcome response() {
        Column column = parts.column("response");
        Kind kind = columns.choice("endpoint", Kind.AUTO);
        boolean stated = kind != Kind.AUTO;
        if (!stated) {
            List<Double> values = column.distinct(reading.filter.rows());
            boolean binary = columns.has("responder")
                    || columns.has("non_responder")
                    || Role.RESPONSE.isPlain(column, values)
                    || (column.text() && !Numbers.anyIn(column, reading.filter.rows()));
            Require.that(
                    binary || values.size() > 3,
                    "responder",
                    "`" + column.name() + "` holds only " + column.list(values)
                            + ". Say which is a response with `responder`, or set `endpoint` to \"normal\" for a measurement.");
            kind = columns.note("endpoint", binary ? Kind.BINARY : Kind.NORMAL);
        }
        if (kind == Kind.BINARY) {
            return new Outcome(Endpoint.BINARY, parts.present("response", parts.flag(Role.RESPONSE, column)), null);
        }
        reading.say("`" + column.name() + "` is taken as a normal measurement.");
        Decoded measurement =
                parts.present("response", parts.numbers(column, " For a binary outcome, give `responder`."));
        if (!stated) {
            censoring.requireNotTime(measurement);
        }
        return new Outcome(Endpoint.NORMAL, measurement, null);
    }
}

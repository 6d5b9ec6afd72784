package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.data.Variable;
import org.markertrial.api.design.Design;
import org.markertrial.api.design.StrategyDesign;
import org.markertrial.api.design.ThresholdDesign;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Endpoint;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Spelling;
import org.markertrial.io.tree.Trees;

/** Turns a user's table into a trial's data, saying how it read each column and whom it left out. */
public final class Decoder {
    private final Table table;
    private final Fields columns;
    private final Design design;
    private final RowFilter filter;
    private final List<String> coding = new ArrayList<>();
    private final List<Notice> warnings;
    private final @Nullable String decimal;

    /** How a response column is read; {@code AUTO} tells by its values, and refuses if it cannot. */
    private enum Kind {
        AUTO,
        BINARY,
        NORMAL
    }

    /** A column's name and its decoded value in every row of the table. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Decoded(String name, double[] values) {}

    private record Outcome(
            Endpoint endpoint, Decoded value, @Nullable Decoded event) {}

    private Decoder(Table table, Fields columns, Design design) {
        this.table = table;
        this.columns = Mapping.check(columns);
        this.design = design;
        filter = new RowFilter(table.size());
        warnings = new ArrayList<>(table.warnings());
        decimal = columns.text("decimal");
        Require.that(
                decimal == null || decimal.equals(".") || decimal.equals(","),
                "decimal",
                "`decimal` is " + Trees.show(decimal) + ", but must be \".\" or \",\".");
    }

    public static TrialData decode(Table table, Fields columns, Design design) {
        return new Decoder(table, columns, design).decode();
    }

    private TrialData decode() {
        Column treatmentColumn = column("treatment");
        Require.that(table.size() > 0, "data", "The data have no rows.");
        select();
        Decoded weights = weights();
        Decoded treatment = flag(Role.TREATMENT, treatmentColumn, true);
        checkSubjects();
        Outcome outcome = outcome();
        boolean armed = columns.has("strategy") || (design instanceof StrategyDesign && table.find("strategy") != null);
        Decoded guided = armed ? flag(Role.STRATEGY, column("strategy"), true) : null;
        List<Decoded> markers = markers();
        Adjustment adjustment = adjustment();
        int[] rows = filter.rows();
        Require.that(
                rows.length > 0,
                "data",
                "No patient can be analysed: "
                        + filter.excluded().stream()
                                .map(left -> left.patients() + " left out for " + left.reason())
                                .collect(Collectors.joining(", "))
                        + ".");
        return new TrialData(
                outcome.endpoint,
                keep(outcome.value),
                outcome.event == null ? null : keep(outcome.event),
                keep(treatment),
                markers.stream().map(this::keep).toList(),
                guided == null ? null : keep(guided),
                weights == null ? null : keep(weights),
                adjustment.strata(),
                adjustment.covariates(),
                new TrialData.Source(
                        coding, filter.excluded(), warnings, Variable.of("row", rows.length, i -> rows[i] + 1)));
    }

    private Variable keep(Decoded decoded) {
        return filter.keep(decoded.name, decoded.values);
    }

    /** The column named for a part, or else the one with the part's own name. */
    private Column column(String part) {
        String name = columns.text(part);
        Require.that(
                name != null || table.find(part) != null,
                part,
                "Say which column is `" + part + "`. " + Spelling.suggest("", table.names()));
        return table.get(part, name != null ? name : columns.note(part, part));
    }

    private void select() {
        if (!columns.has("where")) {
            return;
        }
        Fields where = columns.section("where");
        for (String name : Trees.map(columns.raw("where")).keySet()) {
            List<String> words = where.texts(name);
            filter.select(table.get("where", name), words);
            coding.add("Only rows where `" + name + "` is "
                    + Words.list(words.stream().map(Trees::show).toList(), "or") + " are used.");
        }
    }

    private Decoded numbers(Column column, String hint) {
        return new Decoded(column.name(), Numbers.read(column, filter.rows(), table, decimal, hint));
    }

    private Decoded present(String part, Decoded decoded) {
        filter.exclude("missing " + part, row -> Double.isNaN(decoded.values[row]));
        return decoded;
    }

    private @Nullable Decoded weights() {
        if (!columns.has("weights")) {
            return null;
        }
        Decoded weights = numbers(column("weights"), "");
        requireEach(weights, weight -> weight >= 0 && weight == Math.rint(weight), "a whole number of patients");
        filter.weigh(weights.values);
        return weights;
    }

    private void requireEach(Decoded decoded, DoublePredicate rule, String allowed) {
        for (int row : filter.rows()) {
            if (!rule.test(decoded.values[row])) {
                throw new InvalidInputException(
                        "data",
                        "`" + decoded.name + "` is " + Words.exact(decoded.values[row]) + " in row " + (row + 1)
                                + ", but must be " + allowed + ".");
            }
        }
    }

    private Decoded flag(Role role, Column column, boolean needed) {
        Coding read = new Coding(role, column, filter.rows(), columns.texts(role.yes()), columns.texts(role.no()));
        coding.add(read.sentence());
        Decoded decoded = new Decoded(column.name(), read.decoded());
        filter.exclude("other " + role.argument() + " value", row -> decoded.values[row] == Coding.NEITHER);
        return needed ? present(role.argument(), decoded) : decoded;
    }

    private void checkSubjects() {
        Column id = columns.has("id")
                ? column("id")
                : Mapping.IDS.stream()
                        .map(table::find)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
        if (id == null || columns.has("weights")) {
            return;
        }
        double[] sorted = Arrays.stream(filter.rows())
                .mapToDouble(row -> id.values()[row])
                .sorted()
                .toArray();
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] == sorted[i - 1] && id.display(sorted[i]) != null) {
                warnings.add(new Notice(
                        Notice.Code.REPEATED_SUBJECT,
                        "Subject " + Trees.show(id.display(sorted[i])) + " of `" + id.name()
                                + "` is in more than one row, and each row counts as a patient."
                                + " If the data hold several endpoints, choose one with `subset` (R) or `--where`."));
                return;
            }
        }
    }

    private Outcome outcome() {
        boolean timed = columns.has("time") || columns.has("event") || columns.has("censor");
        Require.that(
                !(timed && columns.has("response")), "response", "Give `response`, or `time` with `event`, not both.");
        Require.that(
                timed || columns.has("response") || (table.find("time") == null) != (table.find("response") == null),
                "response",
                "Say which column is the outcome: `response`, or `time` with `event` or `censor`.");
        return timed || (!columns.has("response") && table.find("time") != null) ? survival() : response();
    }

    private Outcome survival() {
        Decoded time = present("time", numbers(column("time"), ""));
        requireEach(time, value -> value >= 0, "a time of 0 or more");
        if (columns.has("censor")) {
            Require.that(!columns.has("event"), "censor", "Give `event` or `censor`, not both.");
            Column column = column("censor");
            Decoded censor = present(
                    "event",
                    column.text()
                                    && !Numbers.anyIn(column, filter.rows())
                                    && Coding.plain(Role.RESPONSE, column, column.distinct(filter.rows()))
                            ? new Decoded(
                                    column.name(),
                                    new Coding(Role.RESPONSE, column, filter.rows(), List.of(), List.of()).decoded())
                            : numbers(column, ""));
            requireEach(censor, value -> value >= 0, "0 for an event or a positive number for a censored time");
            coding.add("Event: `" + censor.name + "` is 0; any positive number is censored.");
            return new Outcome(
                    Endpoint.SURVIVAL,
                    time,
                    new Decoded(
                            censor.name,
                            Arrays.stream(censor.values)
                                    .map(value -> value == 0 ? 1 : 0)
                                    .toArray()));
        }
        Column event = column("event");
        if (Column.key(event.name()).matches("(.*\\$)?(cnsr|censor|censored)") && !columns.has("event_value")) {
            warnings.add(new Notice(
                    Notice.Code.CENSORING_AS_EVENT,
                    "`" + event.name()
                            + "` was given as the event, but in CDISC data 0 is the event and 1 is censored, so this analysis is probably"
                            + " reversed. Give the column as `censor` instead."));
        }
        return new Outcome(Endpoint.SURVIVAL, time, flag(Role.EVENT, event, true));
    }

    private Outcome response() {
        Column column = column("response");
        Kind kind = columns.choice("endpoint", Kind.AUTO);
        if (kind == Kind.AUTO) {
            List<Double> values = column.distinct(filter.rows());
            boolean binary = columns.has("responder")
                    || columns.has("non_responder")
                    || Coding.plain(Role.RESPONSE, column, values)
                    || (column.text() && !Numbers.anyIn(column, filter.rows()));
            Require.that(
                    binary || values.size() > 3,
                    "responder",
                    "`" + column.name() + "` holds only " + column.list(values)
                            + ". Say which is a response with `responder`, or set `endpoint` to \"normal\" for a measurement.");
            kind = columns.note("endpoint", binary ? Kind.BINARY : Kind.NORMAL);
        }
        if (kind == Kind.BINARY) {
            return new Outcome(Endpoint.BINARY, flag(Role.RESPONSE, column, true), null);
        }
        coding.add("`" + column.name() + "` is taken as a normal measurement.");
        return new Outcome(
                Endpoint.NORMAL,
                present("response", numbers(column, " For a binary outcome, give `responder`.")),
                null);
    }

    private List<Decoded> markers() {
        List<Column> markers = columns.has("marker")
                ? Require.some("marker", columns.texts("marker"), 3).stream()
                        .map(name -> table.get("marker", name))
                        .toList()
                : List.of(column("marker"));
        if (design instanceof ThresholdDesign) {
            Require.that(
                    !columns.has("positive") && !columns.has("negative"),
                    "positive",
                    "A threshold design finds its own cut-off, so it takes no `positive` or `negative`.");
            return markers.stream()
                    .map(
                            marker -> numbers(
                                    marker,
                                    " Give a graded marker as numbers, and replace values such as \"<0.5\" by one that keeps their order."))
                    .toList();
        }
        Require.that(markers.size() == 1, "marker", "Only a threshold design takes several markers.");
        return List.of(flag(Role.MARKER, markers.get(0), false));
    }

    private Adjustment adjustment() {
        Adjustment adjustment = new Adjustment(filter);
        columns.texts("strata").forEach(name -> adjustment.addStratum(table.get("strata", name)));
        List<Column> categorical = columns.texts("categorical").stream()
                .map(name -> table.get("categorical", name))
                .toList();
        for (String name : columns.texts("covariates")) {
            Column column = table.get("covariates", name);
            if (categorical.contains(column) || (column.text() && !Numbers.anyIn(column, filter.rows()))) {
                adjustment.addCategorical(column);
            } else {
                adjustment.addNumeric(
                        column.name(), numbers(column, " If it holds categories, name it in `categorical`.").values);
            }
        }
        return adjustment;
    }
}

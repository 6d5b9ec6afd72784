package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Trees;

/** What each value of a column means for a yes-or-no role: 1, 0, or neither. */
final class Coding {
    /** A value that the user's arguments give to neither side, such as a third arm. */
    private static final double NEITHER = -1;

    private static final Pattern BARE_CODE = Pattern.compile("(?i)(?:[-+\\d.,]+|true|false|yes|no|[ynft])(?: or .*)?");

    private final Role role;
    private final Column column;
    private final Reading reading;
    private final List<Double> values;
    private final Map<Double, Double> meaning = new HashMap<>();

    private Coding(Role role, Column column, Reading reading) {
        this.role = role;
        this.column = column;
        this.reading = reading;
        values = reading.distinct(column);
    }

    /** A column as 1 and 0, or NaN where its value is missing. Leaves out the rows on neither side. */
    static Column decode(Role role, Column given, Reading reading) {
        List<String> yes = reading.columns.texts(role.yes());
        List<String> no = reading.columns.texts(role.no());
        Column column = given.keeping(Stream.concat(yes.stream(), no.stream())
                .filter(Column::isPlaceholder)
                .toList());
        Coding coding = new Coding(role, column, reading);
        coding.read(yes, no);
        reading.say(role.meaning() + ": " + column + " is " + coding.side(1) + ", against " + coding.side(0) + ".");
        if (role.equals(Role.TREATMENT) || role.equals(Role.MARKER)) {
            coding.label(role.yes(), 1);
            coding.label(role.no(), 0);
        }
        Column decoded = column.decodedAs(column.mapped(value -> coding.meaning.getOrDefault(value, Double.NaN)));
        reading.filter.exclude("other " + role.argument() + " value", row -> decoded.at(row) == NEITHER);
        return decoded;
    }

    private void read(List<String> yes, List<String> no) {
        if (yes.isEmpty() && no.isEmpty()) {
            readPlainly();
        } else {
            readAsNamed(yes, no);
        }
        boolean oneSided = Set.copyOf(meaning.values()).size() == 1 && (yes.isEmpty() || no.isEmpty());
        List<Double> unset = oneSided ? unset() : List.of();
        // Any other value has to be named anyway, so naming it says nothing of the empty cells.
        boolean flag = meaning.containsValue(1.0) && values.stream().allMatch(value -> Role.isSet(column.cell(value)));
        if (!unset.isEmpty() && flag && !yes.isEmpty()) {
            unset.forEach(value -> meaning.put(value, 0.0));
            return;
        }
        reading.sayMissing(column, true);
        String remedy = flag ? "say which value is set with `" + role.yes() + "`" : "fill it in";
        Require.that(
                unset.isEmpty(),
                role.yes(),
                column + " is either " + column.list(values, "or")
                        + " or its cell is empty. If an empty cell is the other side, " + remedy
                        + ". If it is missing, give both `" + role.yes() + "` and `" + role.no() + "`."
                        + reading.doubts());
    }

    /** What a flag holds where it is not set: its blanks or, if it has none, whatever is missing. */
    private List<Double> unset() {
        List<Double> missing = Arrays.stream(reading.filter.rows())
                .mapToDouble(column::at)
                .distinct()
                .filter(column::missing)
                .boxed()
                .toList();
        List<Double> blank = missing.stream()
                .filter(value ->
                        !value.isNaN() && Column.tidy(column.cell(value)).isEmpty())
                .toList();
        return blank.isEmpty() ? missing : blank;
    }

    private void readAsNamed(List<String> yes, List<String> no) {
        Lookup lookup = new Lookup(column, reading::say);
        List<String> absentYes = assign(lookup, role.yes(), yes, 1);
        List<String> absentNo = assign(lookup, role.no(), no, 0);
        List<Double> rest =
                values.stream().filter(value -> !meaning.containsKey(value)).toList();
        boolean both = !yes.isEmpty() && !no.isEmpty();
        sayAbsent(role.yes(), absentYes, absentYes.size() < yes.size() || (both && rest.isEmpty()));
        sayAbsent(role.no(), absentNo, absentNo.size() < no.size() || (both && rest.isEmpty()));
        String other = yes.isEmpty() ? role.yes() : role.no();
        Require.that(
                both || areOne(rest),
                other,
                column + " also holds " + column.list(rest) + ". Say with `" + other
                        + "` which of them to compare; the others are left out.");
        if (both && !rest.isEmpty()) {
            reading.keepApart(column, meaning.keySet(), values);
            reading.say("Patients whose " + column + " is " + column.list(rest, "or") + " are left out.");
        }
        rest.forEach(value -> meaning.put(value, yes.isEmpty() ? 1 : no.isEmpty() ? 0 : NEITHER));
    }

    /** A protocol lists every code, and an early look may not have them all. A side with none may be a slip. */
    private void sayAbsent(String argument, List<String> absent, boolean allowed) {
        if (!absent.isEmpty()) {
            String words = Trees.showEither(absent);
            Require.that(
                    allowed,
                    argument,
                    "`" + argument + "` is " + words + ", but " + column + " holds only " + column.list(values) + ".");
            reading.say("No patient's " + column + " is " + words + ", which `" + argument + "` names.");
        }
    }

    /** Whether values are spellings of one thing. They are not where spelling is all that tells the named side from them. */
    private boolean areOne(List<Double> rest) {
        if (column.levels(rest).size() <= 1) {
            return true;
        }
        Set<String> keys = keys(rest);
        double first = role.plainMeaning(column, rest.get(0));
        return Collections.disjoint(keys, keys(meaning.keySet()))
                && (keys.size() == 1 || rest.stream().allMatch(value -> role.plainMeaning(column, value) == first));
    }

    private Set<String> keys(Collection<Double> some) {
        return some.stream().map(column::label).map(Column::key).collect(Collectors.toSet());
    }

    private double number(double value) {
        return column.text() ? Numbers.parseCode(column.cell(value)) : value;
    }

    private void readPlainly() {
        // As in R's Surv, a status whose largest value is 2, in any row of the table, has 1 for censored and 2 for
        // dead.
        List<Double> whole = role.equals(Role.EVENT) ? column.distinct() : List.of();
        if (whole.stream().mapToDouble(this::number).max().orElse(0) == 2
                && (column.labels().isEmpty() || !role.isPlain(column, whole))) {
            boolean oneOrTwo = whole.stream().allMatch(value -> number(value) == 1 || number(value) == 2);
            requirePlain(column.labels().isEmpty() && oneOrTwo, whole);
            values.forEach(value -> meaning.put(value, number(value) - 1));
            return;
        }
        requirePlain(role.isPlain(column, values), values);
        values.forEach(value -> meaning.put(value, role.plainMeaning(column, value)));
        checkLabels();
    }

    private void requirePlain(boolean plain, List<Double> shown) {
        String opposite = shown.size() > 2 ? ", and its opposite with `" + role.no() + "`" : "";
        Require.that(
                plain,
                role.yes(),
                column + " holds " + column.list(shown) + ", so its meaning as `" + role.argument()
                        + "` is not plain. Say which value is meant with `" + role.yes() + "`" + opposite + ".");
    }

    /** Labelled numbers are taken at their word only if their labels say the same. */
    private void checkLabels() {
        List<Double> labelled =
                values.stream().filter(column.labels()::containsKey).toList();
        if (labelled.isEmpty()) {
            return;
        }
        ToIntFunction<Double> agrees = value -> role.leaning(column.labels().getOrDefault(value, ""))
                * (role.plainMeaning(column, value) == 1 ? 1 : -1);
        int agreement = labelled.stream().mapToInt(agrees).sum();
        boolean shown = labelled.stream()
                .allMatch(value -> !role.mustShow(role.plainMeaning(column, value)) || agrees.applyAsInt(value) > 0);
        Require.that(
                agreement > 0 && shown,
                role.yes(),
                column + " is coded so that " + side(1) + " would count as `" + role.yes()
                        + "`, but the labels " + column.list(values)
                        + (agreement < 0 ? " suggest the opposite." : " do not show whether that is right.")
                        + " Say which value is meant with `" + role.yes() + "`.");
    }

    /** Gives back the words that name no value. */
    private List<String> assign(Lookup lookup, String argument, List<String> words, double side) {
        List<String> absent = new ArrayList<>();
        Set<Double> present = new HashSet<>(values);
        for (String word : words) {
            List<Double> found = lookup.find(argument, word).stream()
                    .filter(present::contains)
                    .toList();
            if (found.isEmpty()) {
                absent.add(word);
            }
            for (double value : found) {
                Double before = meaning.put(value, side);
                Require.that(
                        before == null || before == side,
                        argument,
                        "`" + role.yes() + "` and `" + role.no() + "` both name " + column.show(value) + ".");
            }
        }
        return absent;
    }

    /** Notes what the data call a side. A bare code is given with its column's name. */
    private void label(String argument, double side) {
        String label = on(side).stream()
                .map(column::label)
                .map(String::strip)
                .distinct()
                .collect(Collectors.joining(" or "));
        if (!label.isEmpty()) {
            reading.labels.put(argument, BARE_CODE.matcher(label).matches() ? column.name() + " = " + label : label);
        }
    }

    private List<Double> on(double side) {
        return values.stream()
                .filter(value -> Objects.equals(meaning.get(value), side))
                .toList();
    }

    private String side(double side) {
        List<Double> found = on(side);
        String none = meaning.containsValue(side) ? "an empty cell" : "no value";
        return found.isEmpty() ? none : column.list(found, "or");
    }
}

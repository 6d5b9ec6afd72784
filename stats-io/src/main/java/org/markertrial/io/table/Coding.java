package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Trees;

/** What each value of a column means for a yes-or-no role: 1, 0, or neither. */
final class Coding {
    /** A value that the user's arguments give to neither side, such as a third arm. */
    static final double NEITHER = -1;

    private static final Pattern BARE_CODE = Pattern.compile("(?i)(?:[-+\\d.,]+|true|false|yes|no|[ynft])(?: or .*)?");

    private final Role role;
    private final Column column;
    private final Reading reading;
    private final List<Double> values;
    private final Map<Double, Double> meaning = new HashMap<>();

    Coding(Role role, Column given, Reading reading, List<String> yes, List<String> no) {
        this.role = role;
        this.reading = reading;
        column = given.keeping(Stream.concat(yes.stream(), no.stream())
                .filter(Column::isPlaceholder)
                .toList());
        values = column.distinct(reading.filter.rows());
        if (yes.isEmpty() && no.isEmpty()) {
            readPlainly();
        } else {
            readAsNamed(yes, no);
        }
        boolean oneSided = Set.copyOf(meaning.values()).size() == 1 && (yes.isEmpty() || no.isEmpty());
        List<Double> unset = oneSided ? unset() : List.of();
        if (unset.isEmpty()) {
            reading.categories(column);
            return;
        }
        // Any other value has to be named anyway, so naming it says nothing of the empty cells.
        boolean flag = meaning.containsValue(1.0) && values.stream().allMatch(value -> Role.isSet(column.cell(value)));
        if (!flag || yes.isEmpty()) {
            reading.categories(column);
            throw new InvalidInputException(
                    role.yes(),
                    "`" + column.name() + "` is either " + column.list(values, "or")
                            + " or its cell is empty. If an empty cell is the other side, "
                            + (flag ? "say which value is set with `" + role.yes() + "`" : "fill it in")
                            + ". If it is missing, give both `" + role.yes() + "` and `" + role.no() + "`."
                            + reading.doubts());
        }
        unset.forEach(value -> meaning.put(value, 0.0));
    }

    /** What a flag holds where it is not set: its blanks or, if it has none, whatever is missing. */
    private List<Double> unset() {
        List<Double> missing = Arrays.stream(reading.filter.rows())
                .mapToDouble(row -> column.values()[row])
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
                "`" + column.name() + "` also holds " + column.list(rest) + ". Say with `" + other
                        + "` which of them to compare; the others are left out.");
        if (both && !rest.isEmpty()) {
            reading.keepApart(column, meaning.keySet(), values);
            reading.say("Patients whose `" + column.name() + "` is " + column.list(rest, "or") + " are left out.");
        }
        rest.forEach(value -> meaning.put(value, yes.isEmpty() ? 1 : no.isEmpty() ? 0 : NEITHER));
    }

    /** A protocol lists every code, and an early look may not have them all. A side with none may be a slip. */
    private void sayAbsent(String argument, List<String> absent, boolean allowed) {
        if (!absent.isEmpty()) {
            String words = Words.list(absent.stream().map(Trees::show).toList(), "or");
            Require.that(
                    allowed,
                    argument,
                    "`" + argument + "` is " + words + ", but `" + column.name() + "` holds only " + column.list(values)
                            + ".");
            reading.say("No patient's `" + column.name() + "` is " + words + ", which `" + argument + "` names.");
        }
    }

    /** Whether values are spellings of one thing. They are not where spelling is all that tells the named side from them. */
    private boolean areOne(List<Double> rest) {
        if (rest.stream().map(column::display).distinct().count() <= 1) {
            return true;
        }
        Set<String> keys = keys(rest.stream());
        double first = role.plainMeaning(column, rest.get(0));
        return keys(meaning.keySet().stream()).stream().noneMatch(keys::contains)
                && (keys.size() == 1 || rest.stream().allMatch(value -> role.plainMeaning(column, value) == first));
    }

    private Set<String> keys(Stream<Double> some) {
        return some.map(value -> Column.key(column.labels().getOrDefault(value, column.cell(value))))
                .collect(Collectors.toSet());
    }

    private double number(double value) {
        return column.text() ? Numbers.parseCode(column.cell(value)) : value;
    }

    private void readPlainly() {
        // As in R's Surv, a status whose largest value is 2, in any row of the table, has 1 for censored and 2 for
        // dead.
        List<Double> whole = role.equals(Role.EVENT) ? column.distinct(column.allRows()) : List.of();
        if (whole.stream().mapToDouble(this::number).max().orElse(0) == 2
                && (column.labels().isEmpty() || !role.isPlain(column, whole))) {
            requirePlain(
                    column.labels().isEmpty()
                            && whole.stream().allMatch(value -> number(value) == 1 || number(value) == 2),
                    whole);
            values.forEach(value -> meaning.put(value, number(value) - 1));
            return;
        }
        requirePlain(role.isPlain(column, values), values);
        values.forEach(value -> meaning.put(value, role.plainMeaning(column, value)));
        checkLabels();
    }

    private void requirePlain(boolean plain, List<Double> shown) {
        if (!plain) {
            throw new InvalidInputException(
                    role.yes(),
                    "`" + column.name() + "` holds " + column.list(shown) + ", so its meaning as `" + role.argument()
                            + "` is not plain. Say which value is meant with `" + role.yes() + "`"
                            + (shown.size() > 2 ? ", and its opposite with `" + role.no() + "`." : "."));
        }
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
        Require.that(
                agreement > 0
                        && labelled.stream()
                                .allMatch(value -> !role.mustShow(role.plainMeaning(column, value))
                                        || agrees.applyAsInt(value) > 0),
                role.yes(),
                "`" + column.name() + "` is coded so that " + side(1) + " would count as `" + role.yes()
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

    /** Each row's meaning; NaN where the value is missing. */
    double[] decoded() {
        double[] known = meaning.keySet().stream()
                .mapToDouble(Double::doubleValue)
                .sorted()
                .toArray();
        double[] meant = Arrays.stream(known)
                .map(value -> meaning.getOrDefault(value, Double.NaN))
                .toArray();
        double[] decoded = column.values().clone();
        for (int row = 0; row < decoded.length; row++) {
            int place = Arrays.binarySearch(known, decoded[row]);
            decoded[row] = place < 0 ? Double.NaN : meant[place];
        }
        return decoded;
    }

    /** Which values were taken as yes and as no. */
    String sentence() {
        return role.meaning() + ": `" + column.name() + "` is " + side(1) + ", against " + side(0) + ".";
    }

    /** What the data call each side, under the name of its argument. A bare code is given with its column's name. */
    Map<String, String> labels() {
        Map<String, String> labels = new HashMap<>();
        Map.of(role.yes(), 1.0, role.no(), 0.0).forEach((argument, side) -> {
            String label = on(side).stream()
                    .map(value -> column.labels()
                            .getOrDefault(value, column.cell(value))
                            .strip())
                    .distinct()
                    .collect(Collectors.joining(" or "));
            if (!label.isEmpty()) {
                labels.put(argument, BARE_CODE.matcher(label).matches() ? column.name() + " = " + label : label);
            }
        });
        return labels;
    }

    private List<Double> on(double side) {
        return values.stream()
                .filter(value -> Objects.equals(meaning.get(value), side))
                .toList();
    }

    private String side(double side) {
        List<Double> found = on(side);
        return found.isEmpty()
                ? (meaning.containsValue(side) ? "an empty cell" : "no value")
                : column.list(found, "or");
    }
}

package org.markertrial.io.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Notice;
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
        values = reading.categories(column);
        if (yes.isEmpty() && no.isEmpty()) {
            readPlainly();
            return;
        }
        Lookup lookup = new Lookup(column, reading::say);
        assign(lookup, role.yes(), yes, 1);
        assign(lookup, role.no(), no, 0);
        List<Double> rest =
                values.stream().filter(value -> !meaning.containsKey(value)).toList();
        String other = yes.isEmpty() ? role.yes() : role.no();
        Require.that(
                !(yes.isEmpty() || no.isEmpty()) || areOne(rest),
                other,
                "`" + column.name() + "` also holds " + column.list(rest) + ". Say with `" + other
                        + "` which of them to compare; the others are left out.");
        if (!yes.isEmpty() && !no.isEmpty()) {
            reading.keepApart(column, meaning.keySet(), values);
        }
        rest.forEach(value -> meaning.put(value, yes.isEmpty() ? 1 : no.isEmpty() ? 0 : NEITHER));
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

    /** Numbers are taken at their word only if their labels do not say the opposite. */
    private void checkLabels() {
        List<Double> labelled =
                values.stream().filter(column.labels()::containsKey).toList();
        if (labelled.isEmpty()) {
            return;
        }
        int agreement = labelled.stream()
                .mapToInt(value -> role.leaning(column.labels().getOrDefault(value, ""))
                        * (role.plainMeaning(column, value) == 1 ? 1 : -1))
                .sum();
        String coded = "`" + column.name() + "` is coded so that " + side(1) + " counts as `" + role.yes() + "`";
        String remedy = " Say which value is meant with `" + role.yes() + "`.";
        Require.that(
                agreement >= 0,
                role.yes(),
                coded + ", but the labels " + column.list(values) + " suggest the opposite." + remedy);
        if (agreement == 0) {
            reading.warn(
                    Notice.Code.UNCHECKED_LABELS,
                    coded + ", and its labels do not show whether that is right." + remedy);
        }
    }

    private void assign(Lookup lookup, String argument, List<String> words, double side) {
        Set<Double> present = new HashSet<>(values);
        for (String word : words) {
            List<Double> found = lookup.find(argument, word).stream()
                    .filter(present::contains)
                    .toList();
            Require.that(
                    !found.isEmpty(),
                    argument,
                    "`" + argument + "` is " + Trees.show(word) + ", but `" + column.name() + "` holds only "
                            + column.list(values) + ".");
            for (double value : found) {
                Double before = meaning.put(value, side);
                Require.that(
                        before == null || before == side,
                        argument,
                        "`" + role.yes() + "` and `" + role.no() + "` both name " + column.show(value) + ".");
            }
        }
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
        return found.isEmpty() ? "no value" : column.list(found, "or");
    }
}

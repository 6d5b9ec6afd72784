package org.markertrial.io.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Trees;

/** What each value of a column means for a yes-or-no role: 1, 0, or neither. It never guesses. */
final class Coding {
    /** A value that the user's arguments give to neither side, such as a third arm. */
    static final double NEITHER = -1;

    private final Role role;
    private final Column column;
    private final List<Double> values;
    private final Map<Double, Double> meaning = new HashMap<>();

    Coding(Role role, Column column, int[] rows, List<String> yes, List<String> no) {
        this.role = role;
        this.column = column;
        values = column.distinct(rows);
        if (yes.isEmpty() && no.isEmpty()) {
            readPlainly();
            return;
        }
        assign(role.yes(), yes, 1);
        assign(role.no(), no, 0);
        List<Double> rest =
                values.stream().filter(value -> !meaning.containsKey(value)).toList();
        boolean alike = rest.stream()
                                .map(value -> Column.key(String.valueOf(column.display(value))))
                                .distinct()
                                .count()
                        <= 1
                || rest.stream()
                        .allMatch(value -> role.plainMeaning(column, value) == role.plainMeaning(column, rest.get(0)));
        String other = yes.isEmpty() ? role.yes() : role.no();
        Require.that(
                alike || !(yes.isEmpty() || no.isEmpty()),
                other,
                "`" + column.name() + "` also holds " + column.list(rest) + ". Say with `" + other
                        + "` which of them to compare; the others are left out.");
        rest.forEach(value -> meaning.put(value, yes.isEmpty() ? 1 : no.isEmpty() ? 0 : NEITHER));
    }

    static boolean plain(Role role, Column column, List<Double> values) {
        return values.stream().noneMatch(value -> Double.isNaN(role.plainMeaning(column, value)));
    }

    private double number(double value) {
        return column.text() ? Numbers.parse(String.valueOf(column.display(value))) : value;
    }

    private void readPlainly() {
        if (plain(role, column, values)) {
            values.forEach(value -> meaning.put(value, role.plainMeaning(column, value)));
            return;
        }
        // As in R's Surv, an unlabelled status of 1 and 2 means censored and dead.
        boolean status = role.equals(Role.EVENT)
                && (column.text() || column.labels().isEmpty())
                && values.stream().allMatch(value -> number(value) == 1 || number(value) == 2);
        Require.that(
                status,
                role.yes(),
                "`" + column.name() + "` holds " + column.list(values) + ", so its meaning as `" + role.argument()
                        + "` is not plain. Say which value is meant with `" + role.yes() + "`"
                        + (values.size() > 2 ? ", and its opposite with `" + role.no() + "`." : "."));
        values.forEach(value -> meaning.put(value, number(value) - 1));
    }

    private void assign(String argument, List<String> words, double side) {
        for (String word : words) {
            List<Double> found =
                    values.stream().filter(value -> column.matches(value, word)).toList();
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
                        "`" + role.yes() + "` and `" + role.no() + "` both name " + Trees.show(word) + ".");
            }
        }
    }

    /** Each row's meaning; NaN where the value is missing. */
    double[] decoded() {
        return Arrays.stream(column.values())
                .map(value -> meaning.getOrDefault(value, Double.NaN))
                .toArray();
    }

    /** Which values were taken as yes and as no. */
    String sentence() {
        return role.meaning() + ": `" + column.name() + "` is " + side(1) + ", against " + side(0) + ".";
    }

    private String side(double side) {
        List<Double> found = values.stream()
                .filter(value -> Objects.equals(meaning.get(value), side))
                .toList();
        return found.isEmpty() ? "no value" : column.list(found).replace("\" and \"", "\" or \"");
    }
}

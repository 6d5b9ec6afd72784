package org.markertrial.io.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** Puts patients into a design's named arms: by the values that `treated` and `control` give, or else by the arms' own names. */
final class ArmColumn {
    /** A value that belongs to no arm of the design. */
    private static final double OTHER = -1;

    private final List<String> arms;
    private final Column column;
    private final Reading reading;
    private final List<Double> values;
    private final Map<Double, Double> places = new HashMap<>();

    private ArmColumn(List<String> arms, Column column, Reading reading) {
        this.arms = arms;
        this.column = column;
        this.reading = reading;
        values = reading.distinct(column);
    }

    /** Each row's place among the arms, where control is 0. Two arms that are not given by name are read as any treatment is. */
    static Column decode(List<String> arms, Column given, Reading reading) {
        Fields columns = reading.columns;
        boolean byName = columns.raw("treated") instanceof Map;
        Require.that(
                !byName || !arms.isEmpty(),
                "treated",
                "`treated` names arms, but the design has no `arms`. Give only the treatment's value.");
        if (arms.size() <= 2
                && !byName
                && (arms.isEmpty()
                        || columns.has("treated")
                        || new Lookup(given, sentence -> {})
                                .exactOrAlike(arms.get(1))
                                .isEmpty())) {
            return Coding.decode(Role.TREATMENT, given, reading);
        }
        Require.that(
                byName || !columns.has("treated"),
                "treated",
                "The design has several experimental arms, so give each one's value under its name, "
                        + example(arms, reading));
        Fields treated = (byName ? columns.section("treated") : new Fields("treated", Map.of()))
                .allowing(arms.subList(1, arms.size()));
        List<List<String>> words = IntStream.range(0, arms.size())
                .mapToObj(arm -> arm == 0 ? columns.texts("control") : treated.texts(arms.get(arm)))
                .toList();
        Column column = given.keeping(words.stream()
                .flatMap(List::stream)
                .filter(Column::isPlaceholder)
                .toList());
        return new ArmColumn(arms, column, reading).read(words);
    }

    private static String example(List<String> arms, Reading reading) {
        return "as in "
                + reading.remedy(
                        "`treated = c(" + arms.get(1) + " = \"...\")`.", "`--treated " + arms.get(1) + "=VALUE`.");
    }

    private Column read(List<List<String>> words) {
        for (int arm = 0; arm < arms.size(); arm++) {
            assign(arm, words.get(arm));
        }
        List<Double> rest =
                values.stream().filter(value -> !places.containsKey(value)).toList();
        // An experimental arm that is missing is refused first, so that its patients cannot be taken for controls.
        IntStream.range(1, arms.size()).forEach(arm -> requirePatients(arm, words.get(arm)));
        boolean named = !words.get(0).isEmpty();
        if (!named && on(0).isEmpty() && column.levels(rest).size() == 1) {
            rest.forEach(value -> places.put(value, 0.0));
        } else if (!rest.isEmpty()) {
            Require.that(
                    named,
                    "control",
                    column + " also holds " + column.list(rest)
                            + ". Say with `control` which value is the control arm; any others are left out.");
            reading.keepApart(column, places.keySet(), values);
            reading.say("Patients whose " + column + " is " + column.list(rest, "or") + " are left out.");
            rest.forEach(value -> places.put(value, OTHER));
        }
        requirePatients(0, words.get(0));
        reading.sayMissing(column, true);
        reading.say("Arms of " + column + ": "
                + IntStream.range(0, arms.size())
                        .mapToObj(arm -> arms.get(arm) + " is " + column.list(on(arm), "or"))
                        .collect(Collectors.joining("; "))
                + ".");
        reading.labels.put("control", arms.get(0));
        if (arms.size() == 2) {
            reading.labels.put("treated", arms.get(1));
        }
        Column decoded = column.decodedAs(column.mapped(value -> places.getOrDefault(value, Double.NaN)));
        reading.filter.exclude("other treatment value", row -> decoded.at(row) == OTHER);
        return decoded;
    }

    private static String argument(int arm) {
        return arm == 0 ? "control" : "treated";
    }

    private void assign(int arm, List<String> words) {
        Lookup lookup = new Lookup(column, reading::say);
        for (String word : words.isEmpty() ? List.of(arms.get(arm)) : words) {
            for (double value : lookup.find(argument(arm), word).stream()
                    .filter(values::contains)
                    .toList()) {
                Double before = places.put(value, (double) arm);
                if (before != null && before != arm) {
                    throw new InvalidInputException(
                            argument(arm),
                            column.show(value) + " of " + column + " stands for two arms, "
                                    + Words.quoted(List.of(arms.get(before.intValue()), arms.get(arm)))
                                    + ". Give each arm its own value.");
                }
            }
        }
    }

    private void requirePatients(int arm, List<String> words) {
        Require.that(
                !on(arm).isEmpty(),
                argument(arm),
                "No patient is in the arm \"" + arms.get(arm) + "\": " + column + " holds " + column.list(values)
                        + (words.isEmpty()
                                ? ". Say which value is each arm, "
                                        + (arm == 0 ? "with `control`." : example(arms, reading))
                                : ", but never " + Trees.showEither(words) + ".")
                        + " An arm that has closed keeps its patients in the data.");
    }

    private List<Double> on(int arm) {
        return values.stream()
                .filter(value -> Objects.equals(places.get(value), (double) arm))
                .toList();
    }
}

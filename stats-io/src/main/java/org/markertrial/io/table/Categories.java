package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/** A column's values as categories. Two are the same only if they are written the same, as {@link Column#tidy} has it. */
final class Categories {
    private final Column column;
    private final Reading reading;
    private final Map<Double, String> names = new HashMap<>();

    Categories(Column column, Reading reading) {
        this.column = column;
        this.reading = reading;
        Map<String, Double> bySpelling = new HashMap<>();
        boolean told = false;
        reading.sayMissing(column, true);
        List<Double> values = reading.distinct(column);
        for (double value : values) {
            requireLegible(value);
            names.put(value, column.display(value));
            Double alike = column.text() ? bySpelling.putIfAbsent(Lookup.likeness(column.cell(value)), value) : null;
            if (alike != null && Objects.equals(names.get(alike), names.get(value))) {
                reading.say("In " + column + ", spaces around a value, and how its accents are encoded, are ignored.");
            } else if (alike != null && !told) {
                reading.keepApart(column, alike, value);
                told = reading.table.origin().settled();
            }
        }
        List<Double> blank = values.stream()
                .filter(value -> column.text() && Column.isPlaceholder(column.cell(value)))
                .toList();
        if (!blank.isEmpty()) {
            reading.say(reading.howMany(column, blank) + " is taken as a level, and not as missing.");
        }
    }

    /** Bytes that could not be decoded all become one character, so different values may have become the same. */
    private void requireLegible(double value) {
        boolean lost = column.text() && column.cell(value).indexOf('\ufffd') >= 0;
        if (lost && !reading.table.origin().settled() && !column.keeps(value)) {
            throw new InvalidInputException(
                    "data",
                    column + " holds " + column.show(value)
                            + ", in which a character has been lost, so different values may look the same. Save the file again as UTF-8. If the values are still distinct, say so with `--keep COLUMN=VALUE`.");
        }
    }

    String name() {
        return column.name();
    }

    @Nullable
    String at(int row) {
        return names.get(column.at(row));
    }

    /** Alphabetical order, in which case and the way a number is written count last. */
    private static String sortKey(String level) {
        double number = Numbers.parse(level);
        return Double.isNaN(number) ? Column.key(level) : Words.exact(number);
    }

    /**
     * A regression's terms, each with its value by row: those that `contrasts` gives, or else an indicator for each
     * level in the rows that are left but the first.
     */
    Map<String, IntToDoubleFunction> terms() {
        List<String> words = reading.wordsOf("levels", name());
        Map<String, Integer> listed = listed(words);
        List<String> levels = new ArrayList<>(column.levels(reading.distinct(column)));
        Map<String, IntToDoubleFunction> terms = new LinkedHashMap<>();
        Object contrasts = reading.settingOf("contrasts", name());
        if (levels.size() == 1) {
            reading.say("The covariate " + column + " has one level only, so it is left out.");
        } else if (contrasts != null) {
            Require.that(
                    listed.keySet().containsAll(levels),
                    "levels",
                    "`levels` must list every level of " + column + ", since it has `contrasts`.");
            String needs = " needs " + words.size() + " numbers, one for each of its `levels`.";
            Fields.toMap("contrasts", contrasts).forEach((suffix, given) -> {
                List<Double> values = Fields.toNumbers("contrasts", given);
                Require.that(
                        values.size() == words.size(), "contrasts", "Each of the `contrasts` of " + column + needs);
                terms.put(name() + " " + suffix, row -> values.get(listed.getOrDefault(at(row), 0)));
            });
        } else {
            Require.that(
                    levels.size() <= Limits.COVARIATES,
                    "covariates",
                    "The covariate " + column + " has " + levels.size() + " levels, but may have at most "
                            + Limits.COVARIATES + "."
                            + reading.remedy(" If it holds numbers, convert it to numbers first.", ""));
            levels.sort(Comparator.<String>comparingInt(level -> listed.getOrDefault(level, Integer.MAX_VALUE))
                    .thenComparing(Categories::sortKey)
                    .thenComparing(Comparator.naturalOrder()));
            for (String level : levels.subList(1, levels.size())) {
                terms.put(name() + " = " + level, row -> level.equals(at(row)) ? 1 : 0);
            }
            String reference = Trees.show(levels.get(0));
            reading.say(
                    column + " is taken as " + levels.size() + " categories, with " + reference + " as the reference.");
        }
        return terms;
    }

    /** The place of each category that `levels` names. */
    private Map<String, Integer> listed(List<String> words) {
        Lookup lookup = new Lookup(column, reading::say);
        Map<String, Integer> places = new HashMap<>();
        for (int place = 0; place < words.size(); place++) {
            List<Double> found = lookup.exactOrAlike(words.get(place));
            if (found.isEmpty()) {
                throw new InvalidInputException(
                        "levels",
                        "`levels` names " + Trees.show(words.get(place)) + ", but " + column + " holds only "
                                + column.list(column.distinct()) + ".");
            }
            for (double value : found) {
                places.putIfAbsent(String.valueOf(column.display(value)), place);
            }
        }
        return places;
    }
}

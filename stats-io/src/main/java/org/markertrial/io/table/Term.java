package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.tree.Trees;

/**
 * A column computed from others, written as in R: a condition, or a column taken as a factor. There is no other arithmetic than {@link #complement}, since its last digits would differ from R's, and a replay would then take the data for changed.
 */
interface Term {
    /**
     * Where a term finds its columns.
     *
     * @param argument the one that gives the term
     * @param kept the texts that stand as they are written in each of its columns
     */
    record Inputs(Reading reading, String argument, List<String> kept) {
        private double[] byRow(IntToDoubleFunction value) {
            return IntStream.range(0, reading.table.size()).mapToDouble(value).toArray();
        }
    }

    Column evaluate(Inputs inputs);

    /** The columns that a name is computed from; none if it is not a term. */
    static Set<String> inputs(String name) {
        TermParser parser = new TermParser(name);
        return parser.parse() == null ? Set.of() : parser.columns();
    }

    /** Null for a plain name, and for anything that is not a term. */
    static @Nullable Term parse(String name) {
        TermParser parser = new TermParser(name);
        Term term = parser.parse();
        return parser.columns().contains(name) ? null : term;
    }

    /** A column of the table. */
    static Term column(String name) {
        return inputs -> {
            Column column = inputs.reading.table.get(inputs.argument, name);
            List<String> kept = new ArrayList<>(inputs.kept);
            kept.addAll(inputs.reading.wordsOf("keep", column.name()));
            return column.keeping(kept);
        };
    }

    /** The same number in every row. */
    static Term constant(double value) {
        return inputs -> Column.ofNumbers("constant", inputs.byRow(row -> value));
    }

    /** One less a column, as a status is made from a censoring column. It is exact, unlike arithmetic in general. */
    default Term complement() {
        return inputs -> Column.ofNumbers(
                "complement",
                Arrays.stream(numbers(inputs)).map(value -> 1 - value).toArray());
    }

    /** The median of all the rows; unknown if a value is missing, unless those are skipped. */
    default Term median(boolean skipMissing) {
        return inputs -> {
            double[] all = numbers(inputs);
            double[] sorted = Arrays.stream(all)
                    .filter(value -> !Double.isNaN(value))
                    .sorted()
                    .toArray();
            int count = sorted.length;
            boolean known = count > 0 && (skipMissing || count == all.length);
            return constant(known ? (sorted[(count - 1) / 2] + sorted[count / 2]) / 2 : Double.NaN)
                    .evaluate(inputs);
        };
    }

    /** An operator on two numbers or conditions. */
    default Term with(Term right, DoubleBinaryOperator truth) {
        return inputs -> {
            double[] first = numbers(inputs);
            double[] second = right.numbers(inputs);
            return logical(inputs.byRow(row -> truth.applyAsDouble(first[row], second[row])));
        };
    }

    /** Whether a value is one of some texts or numbers; {@code ifMissing} is the answer where there is no value. */
    default Term among(Set<String> texts, Set<Double> numbers, double ifMissing) {
        return inputs -> {
            Column given = evaluate(inputs);
            Set<String> words = texts.stream().map(given::asWritten).collect(Collectors.toSet());
            // Among texts a blank is one more, as in ADaM's DTYPE != "LOCF".
            Column column = given.keeping(words).keeping(words.isEmpty() ? Set.of() : Set.of(""));
            checkComparison(inputs.reading, column, words);
            return logical(column.mapped(value -> {
                String shown = column.display(value);
                if (shown == null) {
                    return ifMissing;
                }
                return words.contains(shown) || numbers.contains(column.text() ? Lookup.number(shown) : value) ? 1 : 0;
            }));
        };
    }

    /** A text that is compared may look like another of the column's values, or be none of them. */
    private static void checkComparison(Reading reading, Column column, Set<String> words) {
        reading.sayMissing(column, true);
        List<Double> values = reading.distinct(column);
        Set<Double> chosen = values.stream()
                .filter(value -> words.contains(column.display(value)))
                .collect(Collectors.toSet());
        reading.keepApart(column, chosen, values);
        Set<String> absent = new TreeSet<>(words);
        column.levels(column.distinct()).forEach(absent::remove);
        absent.forEach(word -> reading.say(column + " is never " + Trees.show(word) + "."));
    }

    /** 1 is true, 0 is false and NaN is unknown. */
    private static Column logical(double[] truth) {
        return Column.ofTexts("condition", truth, List.of("FALSE", "TRUE"));
    }

    private double[] numbers(Inputs inputs) {
        Column column = evaluate(inputs);
        Predicate<Double> logical = value -> Column.key(column.cell(value)).matches("true|false");
        if (column.text() && column.distinct().stream().allMatch(logical)) {
            return column.mapped(value -> column.missing(value) ? Double.NaN : Lookup.number(column.cell(value)));
        }
        inputs.reading.sayMissing(column, false);
        return Numbers.read(column, column.allRows(), inputs.reading, "");
    }

    /** A column taken as categories, of which a missing value may be one. */
    record Factor(Term of, boolean missingIsLevel) implements Term {
        @Override
        public Column evaluate(Inputs inputs) {
            Column column = of.evaluate(inputs);
            if (!missingIsLevel) {
                return column;
            }
            String level = column.kept().contains("NA") ? "<NA>" : "NA";
            Column.Builder builder = new Column.Builder();
            Arrays.stream(column.values())
                    .forEach(value -> builder.add(column.missing(value) ? level : column.cell(value), false));
            return builder.build(column.name()).keeping(column.kept()).keeping(Set.of(level));
        }
    }
}

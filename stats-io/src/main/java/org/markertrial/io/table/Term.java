package org.markertrial.io.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A column computed from others, written as in R: a condition, or a column taken as a factor. There is no other arithmetic than {@link Complement}, since its last digits would differ from R's, and a replay would then take the data for changed.
 */
sealed interface Term {
    /** Where a term finds its columns. */
    interface Inputs {
        int size();

        Column column(String name);

        double[] numbers(Column column);

        /** Is told of each column that is compared with texts. */
        void compared(Column column, Set<String> texts);
    }

    Column evaluate(Inputs inputs);

    /** The columns that a name is computed from; none if it is not a term. */
    static Set<String> inputs(String name) {
        TermParser parser = new TermParser(name);
        return parser.parse() == null ? Set.of() : parser.columns();
    }

    /** Null for a plain name, and for anything that is not a term. */
    static @Nullable Term parse(String name) {
        Term term = new TermParser(name).parse();
        return term instanceof Name plain && plain.name.equals(name) ? null : term;
    }

    /** 1 is true, 0 is false and NaN is unknown. */
    private static Column logical(Inputs inputs, IntToDoubleFunction truth) {
        double[] values = new double[inputs.size()];
        Arrays.setAll(values, truth);
        return Column.ofTexts("condition", values, List.of("FALSE", "TRUE"));
    }

    /** Maps each distinct value of a column once. */
    private static double[] mapped(Column column, DoubleUnaryOperator map) {
        List<String> texts = column.texts();
        double[] byCode = new double[texts == null ? 0 : texts.size()];
        Arrays.setAll(byCode, map::applyAsDouble);
        return Arrays.stream(column.values())
                .map(value -> texts == null || Double.isNaN(value) ? map.applyAsDouble(value) : byCode[(int) value])
                .toArray();
    }

    private static double[] numbers(Term term, Inputs inputs) {
        Column column = term.evaluate(inputs);
        boolean words = column.text()
                && column.distinct(column.allRows()).stream()
                        .allMatch(value -> Set.of("true", "false").contains(Column.key(column.cell(value))));
        return words
                ? mapped(column, value -> column.missing(value) ? Double.NaN : Lookup.number(column.cell(value)))
                : inputs.numbers(column);
    }

    private static Column constant(Inputs inputs, double value) {
        double[] values = new double[inputs.size()];
        Arrays.fill(values, value);
        return Column.ofNumbers("constant", values);
    }

    /** A column of the table. */
    record Name(String name) implements Term {
        @Override
        public Column evaluate(Inputs inputs) {
            return inputs.column(name);
        }
    }

    /** The same number in every row. */
    record Constant(double value) implements Term {
        @Override
        public Column evaluate(Inputs inputs) {
            return constant(inputs, value);
        }
    }

    /** One less a column, as a status is made from a censoring column. It is exact, unlike arithmetic in general. */
    record Complement(Term of) implements Term {
        @Override
        public Column evaluate(Inputs inputs) {
            return Column.ofNumbers(
                    "complement",
                    Arrays.stream(numbers(of, inputs)).map(value -> 1 - value).toArray());
        }
    }

    /** The median of all the rows; unknown if a value is missing, unless those are skipped. */
    record Median(Term of, boolean skipMissing) implements Term {
        @Override
        public Column evaluate(Inputs inputs) {
            double[] sorted = Arrays.stream(numbers(of, inputs))
                    .filter(value -> !Double.isNaN(value))
                    .sorted()
                    .toArray();
            int count = sorted.length;
            boolean known = count > 0 && (skipMissing || count == inputs.size());
            return constant(inputs, known ? (sorted[(count - 1) / 2] + sorted[count / 2]) / 2 : Double.NaN);
        }
    }

    /** An operator on two numbers or conditions. */
    record Binary(Term left, Term right, DoubleBinaryOperator truth) implements Term {
        @Override
        public Column evaluate(Inputs inputs) {
            double[] first = numbers(left, inputs);
            double[] second = numbers(right, inputs);
            return logical(inputs, row -> truth.applyAsDouble(first[row], second[row]));
        }
    }

    /** Whether a value is one of some texts or numbers; {@code ifMissing} is the answer where there is no value. */
    record Among(Term of, Set<String> texts, Set<Double> numbers, double ifMissing) implements Term {
        @Override
        public Column evaluate(Inputs inputs) {
            // Among texts a blank is one more, as in ADaM's DTYPE != "LOCF".
            Column given = of.evaluate(inputs);
            Set<String> words = texts.stream()
                    .map(text -> given.kept().contains(text) ? text : Column.composed(text))
                    .collect(Collectors.toSet());
            Column column = given.keeping(words).keeping(words.isEmpty() ? Set.of() : Set.of(""));
            inputs.compared(column, words);
            double[] truth = mapped(column, value -> {
                String shown = column.display(value);
                if (shown == null) {
                    return ifMissing;
                }
                return words.contains(shown) || numbers.contains(column.text() ? Lookup.number(shown) : value) ? 1 : 0;
            });
            return logical(inputs, row -> truth[row]);
        }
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
            Set<String> kept = new HashSet<>(column.kept());
            kept.add(level);
            return builder.build(column.name()).keeping(kept);
        }
    }
}

package org.markertrial.io.table;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Spelling;
import org.markertrial.io.tree.Trees;

/** A table's columns as a request says to read them, with a sentence for everything that had to be assumed. */
final class Reading {
    final Table table;
    final Fields columns;
    final RowFilter filter;

    /** What the data call the arms and the marker groups. */
    final Map<String, String> labels = new HashMap<>();

    /** The decimal mark, if the user has said which it is. */
    final @Nullable String decimal;

    private final Set<String> sentences = new LinkedHashSet<>();

    /** What may explain a later refusal: the patients who were lost to a placeholder that could be a real value. */
    private final Set<String> doubts = new LinkedHashSet<>();

    Reading(Table table, Fields columns) {
        this.table = table;
        this.columns = Mapping.check(columns);
        filter = new RowFilter(table.size());
        sentences.addAll(table.origin().guesses());

        decimal = columns.text("decimal");
        Require.that(
                decimal == null || decimal.equals(".") || decimal.equals(","),
                "decimal",
                "`decimal` is " + Trees.show(decimal) + ", but must be \".\" or \",\".");
        for (String setting : Mapping.BY_COLUMN) {
            if (columns.has(setting)) {
                Fields.toMap(setting, columns.raw(setting)).keySet().forEach(name -> table.requireKnown(setting, name));
                columns.note(setting, columns.required(setting));
            }
        }
    }

    void say(String sentence) {
        sentences.add(sentence);
    }

    List<String> sentences() {
        return List.copyOf(sentences);
    }

    String doubts() {
        return String.join("", doubts);
    }

    /** Does some work. If the data are refused, the message tells of the values that these readings took as missing. */
    static <T> T withDoubts(Collection<Reading> readings, Supplier<T> work) {
        try {
            return work.get();
        } catch (InvalidInputException refusal) {
            String doubts = readings.stream().map(Reading::doubts).distinct().collect(Collectors.joining());
            throw refusal.argument().equals("data")
                    ? new InvalidInputException("data", refusal.getMessage() + doubts)
                    : refusal;
        }
    }

    /** A remedy in the words of the user's front end. */
    String remedy(String inR, String onTheCommandLine) {
        return table.origin().frame() ? inR : onTheCommandLine;
    }

    /** A column's entry in a setting such as `levels`. */
    @Nullable
    Object settingOf(String setting, String column) {
        Map<String, Object> entries = Trees.map(columns.raw(setting));
        if (entries.containsKey(column)) {
            return entries.get(column);
        }
        return entries.keySet().stream()
                .filter(name ->
                        !table.names().contains(name) && Column.key(name).equals(Column.key(column)))
                .findFirst()
                .map(entries::get)
                .orElse(null);
    }

    List<String> wordsOf(String setting, String column) {
        return Fields.toTexts(setting, settingOf(setting, column));
    }

    /** The column named for a part, such as the treatment, or else the one with the part's own name. */
    Column column(String part) {
        String name = columns.text(part);
        if (name == null && table.find(part) == null) {
            throw new InvalidInputException(
                    part, "Say which column is `" + part + "`. " + Spelling.suggest("", table.names()));
        }
        return get(part, name != null ? name : columns.note(part, part));
    }

    /** The column that an argument names, or that its term computes. */
    Column get(String argument, String name) {
        Term term = table.find(name) == null ? Term.parse(name) : null;
        Column column = term == null
                ? table.get(argument, name)
                : term.evaluate(new Term.Inputs(this, argument, wordsOf("keep", name)))
                        .named(name);
        return labelled(column.keeping(wordsOf("keep", column.name())));
    }

    private Column labelled(Column column) {
        Object given = settingOf("labels", column.name());
        if (given == null) {
            return column;
        }
        Lookup lookup = new Lookup(column.withLabels(Map.of()), sentence -> {});
        Map<Double, String> labels = new HashMap<>();
        Fields.toMap("labels", given)
                .forEach((cell, label) -> lookup.find("labels", cell)
                        .forEach(value -> labels.put(value, Fields.toText("labels", label))));
        return column.withLabels(labels);
    }

    /** A column's numbers in the rows that are left, at their places. {@code hint} ends the refusal of any other text. */
    Column numbers(Column column, String hint) {
        sayMissing(column, false);
        if (column.text() && table.origin().frame()) {
            say(column + " holds text, which is read as numbers.");
        }
        return column.decodedAs(Numbers.read(column, filter.rows(), this, hint));
    }

    /** A column's distinct values in the rows that are left. */
    List<Double> distinct(Column column) {
        return column.distinct(filter.rows());
    }

    /** Whether any of those values is a number. */
    boolean hasNumbers(Column column) {
        return !column.text() || Numbers.anyIn(column, filter.rows());
    }

    /** Says which of a column's texts are taken as missing, and for categories how to keep them. */
    void sayMissing(Column column, boolean categories) {
        List<Double> written = column.text() ? column.written(filter.rows()) : List.of();
        List<Double> missing = written.stream().filter(column::missing).toList();
        if (missing.isEmpty()) {
            return;
        }
        String sentence = howMany(column, missing) + " is taken as missing.";
        if (categories && !hasNumbers(column)) {
            sentence += remedy(
                    " To use such a value, name it as one of the two sides.",
                    " To keep such a value, use `--keep COLUMN=VALUE`.");
            doubts.add(" " + sentence);
        }
        say(sentence);
    }

    /** The start of a sentence about some values of a column. */
    String howMany(Column column, List<Double> some) {
        Set<Double> values = new HashSet<>(some);
        long patients = filter.count(row -> values.contains(column.at(row)));
        return "In " + column + ", for " + Words.count(patients, "patient") + ", " + column.list(some, "or");
    }

    /** In a file, values that look alike may be slips of the pen. In a data frame, they are what R takes them for. */
    void keepApart(Column column, double one, double other) {
        String both = column.list(List.of(one, other));
        Require.that(
                table.origin().settled() || (column.keeps(one) && column.keeps(other)),
                "keep",
                column + " holds " + both
                        + ", which differ only in how they are written. If they are the same, write them alike in the file. If they are different, say so with `--keep COLUMN=VALUE` for each.");
        say("In " + column + ", values such as " + both + " are taken as different.");
    }

    /** The same for the values that are left out although they look like one that is chosen. */
    void keepApart(Column column, Collection<Double> chosen, List<Double> values) {
        Map<String, Double> alike = new HashMap<>();
        chosen.forEach(value -> alike.put(Lookup.likeness(column.cell(value)), value));
        for (double value : column.text() ? values : List.<Double>of()) {
            Double like = chosen.contains(value) ? null : alike.get(Lookup.likeness(column.cell(value)));
            if (like != null) {
                keepApart(column, like, value);
                if (table.origin().settled()) {
                    return;
                }
            }
        }
    }
}

package org.markertrial.io.table;

import java.util.List;
import java.util.regex.Pattern;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Trees;

/** Reads a column as numbers, whether it holds them as numbers or as text. */
final class Numbers {
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})++(\\.\\d*)?");

    /** Thousands that are set apart by spaces or apostrophes, which cannot be decimal marks. */
    private static final Pattern SPACED = Pattern.compile("[+-]?[1-9]\\d{0,2}([ \u202f'\u2019]\\d{3})++([.,]\\d*)?");

    private Numbers() {}

    /** NaN if the text is not a plain number. */
    static double parse(String text) {
        String plain = Column.key(text);
        return PLAIN.matcher(plain).matches() ? Double.parseDouble(plain) : Double.NaN;
    }

    /** The same for a code such as 0 or 1, which a spreadsheet may have written as 1,0 or 1,00. */
    static double parseCode(String text) {
        return parse(text.replaceFirst(",0{1,2}$", ""));
    }

    /** Whether any value in these rows of a column of text is a number. */
    static boolean anyIn(Column column, int[] rows) {
        return column.distinct(rows).stream()
                .anyMatch(value -> !Double.isNaN(
                        parse(String.valueOf(column.display(value)).replace(',', '.'))));
    }

    /** The numbers in these rows, at their places in the column. */
    static double[] read(Column column, int[] rows, Reading reading, String hint) {
        if (!column.text()) {
            return column.values();
        }
        List<String> texts = column.distinct(rows).stream()
                .map(value -> unspaced(String.valueOf(column.display(value))))
                .toList();
        boolean comma = commaMarksDecimals(column, texts, reading);
        double[] numbers = new double[column.values().length];
        for (int row : rows) {
            String text = column.display(column.at(row));
            numbers[row] = text == null ? Double.NaN : parse(unspaced(text), comma);
            if (text != null && Double.isNaN(numbers[row])) {
                throw new InvalidInputException(
                        "data",
                        column + " is " + Trees.show(text) + " in row " + (row + 1) + ", but must be a number." + hint);
            }
        }
        return numbers;
    }

    private static String unspaced(String text) {
        return text.length() > 4 && SPACED.matcher(text).matches() ? text.replaceAll("[ \u202f'\u2019]", "") : text;
    }

    private static double parse(String text, boolean comma) {
        String pointed = comma ? text.replace('.', '\0').replace(',', '.').replace('\0', ',') : text;
        return parse(
                pointed.indexOf(',') >= 0 && GROUPED.matcher(pointed).matches() ? pointed.replace(",", "") : pointed);
    }

    private static boolean commaMarksDecimals(Column column, List<String> texts, Reading reading) {
        if (".".equals(reading.decimal)) {
            return false;
        }
        if (texts.stream().noneMatch(text -> text.contains(","))) {
            return pointsMarkThousands(column, texts, reading);
        }
        boolean comma = reading.decimal != null || usesComma(column, texts, reading.table);
        if (comma && reading.decimal == null) {
            reading.say("In " + column + ", a comma is taken as the decimal mark.");
        }
        return comma;
    }

    private static void requireClear(boolean clear, Column column, String text, String mark) {
        Require.that(
                clear,
                "decimal",
                column + " holds " + Trees.show(text) + ", whose " + mark
                        + " may mark decimals or thousands. Set `decimal` to \",\" or \".\".");
    }

    /**
     * For a column with no comma. Its points mark decimals if any could not mark thousands, and otherwise as the user said.
     * Unsaid, 906 beside 1.451 is refused where a decimal comma is to be expected, or where many values are like those.
     */
    private static boolean pointsMarkThousands(Column column, List<String> texts, Reading reading) {
        boolean saidComma = reading.decimal != null;
        List<String> pointed =
                texts.stream().filter(text -> text.indexOf('.') >= 0).toList();
        if (pointed.isEmpty()) {
            return false;
        }
        boolean couldBe = pointed.stream()
                .allMatch(text -> GROUPED.matcher(text.replace('.', ',')).matches());
        boolean expected = saidComma || reading.table.origin().decimalComma();
        int whole = texts.size() - pointed.size();
        if (couldBe && saidComma) {
            return true;
        }
        boolean ungrouped = texts.stream().anyMatch(text -> text.matches("[+-]?\\d{4,}+"));
        boolean few = Math.min(whole, pointed.size()) < (expected ? 1 : 5);
        requireClear(!couldBe || few || ungrouped, column, pointed.get(0), "point");
        if (expected) {
            reading.say("In " + column + ", a point is taken as the decimal mark.");
        }
        return false;
    }

    private static boolean usesComma(Column column, List<String> texts, Table table) {
        List<String> commas = texts.stream()
                .filter(text -> text.indexOf(',') >= 0 && text.matches("[\\d.,eE+-]+"))
                .toList();
        if (commas.isEmpty()) {
            return false;
        }
        // A number with both marks shows which is which.
        for (String text : commas) {
            if (text.indexOf('.') >= 0) {
                return text.lastIndexOf(',') > text.lastIndexOf('.');
            }
        }
        boolean points = texts.stream().anyMatch(text -> text.indexOf('.') >= 0);
        boolean certain = table.origin().decimalComma()
                || commas.stream().anyMatch(text -> !GROUPED.matcher(text).matches());
        requireClear(certain && !points, column, commas.get(0), "comma");
        return true;
    }
}

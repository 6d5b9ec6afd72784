package org.markertrial.api.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Numbers and names as messages show them, the same in every locale. */
public final class Words {
    private static final Pattern INNER_CAPITAL = Pattern.compile("(?<=.)([A-Z])");

    private Words() {}

    /** A Java name as users write it: {@code WorstCase} is {@code worst_case}. */
    public static String snakeCase(String name) {
        return INNER_CAPITAL.matcher(name).replaceAll("_$1").toLowerCase(Locale.ROOT);
    }

    /** A constant's name as users write it: {@code BETWEEN_STRATEGY} is {@code between_strategy}. */
    public static String label(Enum<?> constant) {
        String name = constant.name();
        return name.length() == 1 ? name : name.toLowerCase(Locale.ROOT);
    }

    /** Four significant digits, but every digit before the decimal point. */
    public static String number(double value) {
        return number(value, 4);
    }

    public static String number(double value, int digits) {
        if (Double.isNaN(value)) {
            return "NaN";
        }
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        BigDecimal exact = BigDecimal.valueOf(value);
        double size = Math.abs(value);
        boolean plain = size == 0 || (size >= 1e-4 && size < 1e16);
        int kept = plain ? Math.max(digits, exact.precision() - exact.scale()) : digits;
        BigDecimal rounded = exact.round(new MathContext(kept)).stripTrailingZeros();
        return plain ? rounded.toPlainString() : rounded.toString().replace('E', 'e');
    }

    /** A value as the user gave it. */
    public static String exact(double value) {
        return number(value, 15);
    }

    public static String percent(double share) {
        return number(100 * share, share > 0.9995 && share < 1 ? 5 : 3) + "%";
    }

    /** "1 patient", "2 patients". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    /** Names in quotation marks, joined by "and". */
    public static String quoted(List<String> names) {
        return each(names, name -> "\"" + name + "\"");
    }

    /** The same for names that a user types, in backticks. */
    public static String code(List<String> names) {
        return each(names, name -> "`" + name + "`");
    }

    /** Some things in words, joined by "and". */
    public static <T> String each(List<T> items, Function<T, String> words) {
        return list(items.stream().map(words).toList(), "and");
    }

    /** "a, b or c". */
    public static String list(List<String> items, String conjunction) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " " + conjunction + " " + items.get(last);
    }
}

package org.markertrial.io.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Bounds;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.scenario.ByMarker;
import org.markertrial.api.scenario.SeriesByMarker;

/**
 * Reads typed values from one map of a request. It notes each value as it was resolved, defaults included, which
 * gives the audit record its request.
 */
public final class Fields {
    private static final Pattern NUMBER = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?|NaN");

    private static final Pattern HEXADECIMAL = Pattern.compile("0x\\p{XDigit}{1,14}");

    private final String name;
    private final Map<String, Object> given;
    private final Map<String, Object> resolved = new LinkedHashMap<>();

    /** {@code name} is what messages call the map. */
    public Fields(String name, @Nullable Object value) {
        this.name = name;
        given = toMap(name, value);
    }

    public static Map<String, Object> toMap(String name, @Nullable Object value) {
        if (value instanceof Map || (value instanceof List<?> list && list.isEmpty())) {
            return Trees.map(value);
        }
        throw new InvalidInputException(
                name, "`" + name + "` is " + Trees.show(value) + ", but must be a set of named values.");
    }

    /** Refuses any other key, suggesting the one that was meant. */
    public Fields allowing(Collection<String> keys) {
        for (String key : given.keySet()) {
            if (!keys.contains(key)) {
                throw new InvalidInputException(
                        key, "`" + name + "` has no setting " + Trees.show(key) + ". " + Spelling.suggest(key, keys));
            }
        }
        return this;
    }

    public Fields allowing(String... keys) {
        return allowing(List.of(keys));
    }

    public Map<String, Object> given() {
        return given;
    }

    public Map<String, Object> resolved() {
        return resolved;
    }

    public boolean has(String key) {
        return given.get(key) != null;
    }

    public @Nullable Object raw(String key) {
        return given.get(key);
    }

    /** Notes how a key was resolved. */
    public <T> T note(String key, T value) {
        resolved.put(key, Trees.plain(value));
        return value;
    }

    public Object required(String key) {
        Object value = given.get(key);
        if (value == null) {
            throw new InvalidInputException(
                    key, "`" + key + "` is missing" + (name.equals("plan") ? "." : " from `" + name + "`."));
        }
        return value;
    }

    /** The `type`. Where it is missing, a key that no type takes is refused first, since it may be a slip for that word. */
    public <E extends Enum<E>> E type(Class<E> types, Function<E, List<String>> keys) {
        if (!has("type")) {
            allowing(EnumSet.allOf(types).stream()
                    .map(keys)
                    .flatMap(List::stream)
                    .distinct()
                    .toList());
        }
        return choice("type", types);
    }

    /** A nested map, whose own resolved values become this key's. */
    public Fields section(String key) {
        Fields section = new Fields(key, required(key));
        resolved.put(key, section.resolved);
        return section;
    }

    private static InvalidInputException wrong(String key, @Nullable Object value, String allowed) {
        return new InvalidInputException(
                key,
                "`" + key + "` is " + (value == null ? "NA" : Trees.show(value)) + ", but must be " + allowed + ".");
    }

    private static @Nullable Object single(@Nullable Object value) {
        return value instanceof List<?> list && list.size() == 1 ? list.get(0) : value;
    }

    public static double toNumber(String key, @Nullable Object value) {
        Object one = single(value);
        if (one instanceof Number number) {
            return number.doubleValue();
        }
        if (one instanceof String text && text.length() < 100) {
            String digits = text.strip().replaceAll("(?<=\\d)_(?=\\d)", "");
            if (NUMBER.matcher(digits).matches()) {
                return Double.parseDouble(digits);
            }
            if (digits.matches("[+-]?\\.(inf|Inf|INF)")) {
                return digits.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
            }
            if (HEXADECIMAL.matcher(digits).matches()) {
                return (double) Long.decode(digits);
            }
        }
        throw wrong(key, one, "a number");
    }

    private static long toWhole(String key, @Nullable Object value, long most) {
        double number = toNumber(key, value);
        Require.value(number == Math.rint(number), key, number, "a whole number");
        Require.value(Math.abs(number) <= most, key, number, "a whole number no larger than " + most);
        return (long) number;
    }

    public double number(String key) {
        return note(key, toNumber(key, required(key)));
    }

    public double number(String key, double otherwise) {
        return has(key) ? number(key) : note(key, otherwise);
    }

    public @Nullable Double optionalNumber(String key) {
        return has(key) ? number(key) : null;
    }

    /** At most 2^53 - 1, so that R and JSON hold it exactly. */
    public long whole(String key, long otherwise) {
        return note(key, has(key) ? toWhole(key, raw(key), (1L << 53) - 1) : otherwise);
    }

    public int integer(String key, int otherwise) {
        return note(key, has(key) ? (int) toWhole(key, raw(key), Integer.MAX_VALUE) : otherwise);
    }

    public @Nullable Integer optionalInteger(String key) {
        return has(key) ? integer(key, 0) : null;
    }

    public static List<Double> toNumbers(String key, @Nullable Object value) {
        return Trees.list(value).stream().map(item -> toNumber(key, item)).toList();
    }

    /** One value or several; none if the key is absent. */
    public <T> List<T> each(String key, Function<@Nullable Object, T> reader) {
        return has(key) ? note(key, Trees.list(raw(key)).stream().map(reader).toList()) : List.of();
    }

    public List<Double> numbers(String key) {
        return each(key, item -> toNumber(key, item));
    }

    public List<Integer> integers(String key) {
        return each(key, item -> (int) toWhole(key, item, Integer.MAX_VALUE));
    }

    public boolean flag(String key) {
        Object value = has(key) ? single(raw(key)) : (Object) false;
        String word = String.valueOf(value).toLowerCase(Locale.ROOT);
        // These are YAML 1.1's words, in which R's yaml package writes.
        if (word.matches("true|yes|on|false|no|off")) {
            return note(key, word.matches("true|yes|on"));
        }
        throw wrong(key, value, "true or false");
    }

    public static String toText(String key, @Nullable Object value) {
        if (value == null || value instanceof Map || value instanceof List) {
            throw wrong(key, value, "a name or a value");
        }
        return value instanceof Double number ? Words.exact(number) : value.toString();
    }

    public @Nullable String text(String key) {
        return has(key) ? note(key, toText(key, single(raw(key)))) : null;
    }

    public static List<String> toTexts(String key, @Nullable Object value) {
        return Trees.list(value).stream().map(item -> toText(key, item)).toList();
    }

    public List<String> texts(String key) {
        return each(key, item -> toText(key, item));
    }

    /** One of the constants of an enum. */
    public static <E> E toChoice(String key, @Nullable Object value, Class<E> type) {
        Object one = single(value);
        List<String> labels = new ArrayList<>();
        for (E constant : type.getEnumConstants()) {
            String label = Words.label((Enum<?>) constant);
            if (one instanceof String text && label.equalsIgnoreCase(text)) {
                return constant;
            }
            labels.add(label);
        }
        throw wrong(key, one, Trees.showEither(labels));
    }

    public <E extends Enum<E>> E choice(String key, Class<E> type) {
        return note(key, toChoice(key, required(key), type));
    }

    public <E extends Enum<E>> E choice(String key, E otherwise) {
        return has(key) ? choice(key, otherwise.getDeclaringClass()) : note(key, otherwise);
    }

    /** One series for both marker groups, or one under each of `positive` and `negative`. */
    public SeriesByMarker series(String key) {
        Object value = required(key);
        List<?> groups =
                value instanceof Map ? inOrder(key, value, List.of("positive", "negative")) : List.of(value, value);
        return note(key, new SeriesByMarker(toNumbers(key, groups.get(0)), toNumbers(key, groups.get(1))));
    }

    public ByMarker byMarker(String key) {
        SeriesByMarker series = series(key);
        if (series.positive().size() != 1 || series.negative().size() != 1) {
            throw wrong(key, raw(key), "one number for both groups, or two that are named `positive` and `negative`");
        }
        return note(key, new ByMarker(series.at(true, 0), series.at(false, 0)));
    }

    /**
     * Settings under their names, or a list of settings that each have a `name`. A record holds the list, since JSON
     * does not keep names in order.
     */
    public List<Fields> named(String key) {
        List<Fields> items = new ArrayList<>();
        if (required(key) instanceof Map) {
            Trees.map(raw(key))
                    .forEach((own, item) -> items.add(new Fields(own, Trees.with(toMap(own, item), "name", own))));
        } else {
            for (Object item : Trees.list(raw(key))) {
                Object own = toMap(key, item).get("name");
                Require.that(own != null, key, "Each of the `" + key + "` needs a name.");
                items.add(new Fields(toText("name", own), item));
            }
        }
        items.forEach(item -> item.note("name", item.name));
        resolved.put(key, items.stream().map(Fields::resolved).toList());
        return items;
    }

    /** What messages call the map. */
    public String name() {
        return name;
    }

    /** Values in the order of some names: as they are listed, or else each from under its name. */
    public static List<?> inOrder(String key, @Nullable Object value, List<String> names) {
        return inOrder(key, value, names, null);
    }

    /** The same, where a name that is left out has the value {@code absent}, if there is one. */
    public static List<?> inOrder(String key, @Nullable Object value, List<String> names, @Nullable Object absent) {
        if (!(value instanceof Map)) {
            return Trees.list(value);
        }
        Fields named = new Fields(key, value).allowing(names);
        return names.stream()
                .map(name -> absent == null || named.has(name) ? named.required(name) : absent)
                .toList();
    }

    /** A lower and an upper bound, or one number for both. */
    public Bounds bounds(String key) {
        List<Double> ends = numbers(key);
        if (ends.isEmpty() || ends.size() > 2) {
            throw wrong(key, raw(key), "a lower and an upper bound");
        }
        return new Bounds(ends.get(0), ends.get(ends.size() - 1));
    }
}

package org.markertrial.io.tree;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes one tree as {@link Json}. */
final class JsonWriter {
    /** The characters that are gathered before a long text is passed on. */
    private static final int PIECE = 1 << 16;

    private static final int MOST_KNOWN = 1000;

    private final Consumer<CharSequence> out;
    private final StringBuilder text = new StringBuilder();

    /** The first texts as they are written, since the rows of a table repeat their keys and labels. */
    private final Map<String, String> known = new HashMap<>();

    JsonWriter(Consumer<CharSequence> out) {
        this.out = out;
    }

    void document(@Nullable Object tree) {
        value(tree, "\n", false);
        out.accept(text.append('\n'));
    }

    private void value(@Nullable Object value, String indent, boolean row) {
        if (value instanceof Double number) {
            text.append(number(number));
        } else if (value instanceof String string) {
            text.append(quoted(string));
        } else if (value instanceof Map) {
            map(Trees.map(value), indent, row);
        } else if (value instanceof List<?> list) {
            list(list, indent);
        } else {
            text.append(value);
        }
    }

    private static String number(double number) {
        if (Double.isFinite(number)) {
            return NumberOutput.toString(number, true);
        }
        return Double.isNaN(number) ? "null" : number > 0 ? "1e999" : "-1e999";
    }

    private String quoted(String string) {
        String quoted = known.get(string);
        if (quoted == null) {
            quoted = '"' + new String(JsonStringEncoder.getInstance().quoteAsString(string)) + '"';
            if (known.size() < MOST_KNOWN) {
                known.put(string, quoted);
            }
        }
        return quoted;
    }

    private void map(Map<String, Object> map, String indent, boolean row) {
        boolean flat = map.isEmpty() || (row && !holdsMap(map));
        String inner = indent + "  ";
        String between = flat ? ", " : "," + inner;
        String separator = flat ? "" : inner;
        text.append('{');
        for (Map.Entry<String, Object> entry : map.entrySet()) {
            text.append(separator).append(quoted(entry.getKey())).append(": ");
            value(entry.getValue(), inner, false);
            separator = between;
        }
        text.append(flat ? "" : indent).append('}');
    }

    private static boolean holdsMap(Map<String, Object> map) {
        for (Object item : map.values()) {
            if (item instanceof Map) {
                return true;
            }
        }
        return false;
    }

    private void list(List<?> list, String indent) {
        boolean flat = list.isEmpty() || !(list.get(0) instanceof Map);
        String inner = indent + "  ";
        String between = flat ? ", " : "," + inner;
        String separator = flat ? "" : inner;
        text.append('[');
        for (Object item : list) {
            text.append(separator);
            value(item, inner, true);
            if (text.length() > PIECE) {
                out.accept(text);
                text.setLength(0);
            }
            separator = between;
        }
        text.append(flat ? "" : indent).append(']');
    }
}

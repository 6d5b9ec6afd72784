package org.markertrial.io.tree;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;

/** Reads and writes trees as JSON. Whole numbers are {@code Long}, others {@code Double}; infinity is written 1e999. */
public final class Json {
    public static final int DEEPEST = 20;

    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private Json() {}

    /** {@code name} is what messages call the text. */
    public static Map<String, Object> read(String text, String name) {
        try (JsonParser parser = FACTORY.createParser(text)) {
            JsonToken first = parser.nextToken();
            Require.that(first != null, "file", name + " is empty.");
            Require.that(first == JsonToken.START_OBJECT, "file", name + " must be JSON that starts with `{`.");
            Map<String, Object> tree = object(parser, name, 1);
            Require.that(parser.nextToken() == null, "file", name + " has more text after its end.");
            return tree;
        } catch (JsonProcessingException e) {
            throw SyntaxErrors.inJson(e, text, name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void checkDepth(int depth, String name) {
        if (depth > DEEPEST) {
            throw new InvalidInputException("file", name + " is nested more than " + DEEPEST + " levels deep.");
        }
    }

    private static Map<String, Object> object(JsonParser parser, String name, int depth) throws IOException {
        Map<String, Object> map = new LinkedHashMap<>();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = parser.currentName();
            Require.that(!map.containsKey(key), key, name + " gives `" + key + "` twice.");
            parser.nextToken();
            map.put(key, value(parser, name, depth));
        }
        return map;
    }

    private static @Nullable Object value(JsonParser parser, String name, int depth) throws IOException {
        checkDepth(depth, name);
        JsonToken token = parser.currentToken();
        if (token == null) {
            throw new InvalidInputException("file", name + " is truncated.");
        }
        return switch (token) {
            case START_OBJECT -> object(parser, name, depth + 1);
            case START_ARRAY -> {
                List<@Nullable Object> list = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    list.add(value(parser, name, depth + 1));
                }
                yield list;
            }
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? (Object) parser.getDoubleValue()
                        : (Object) parser.getLongValue();
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> token == JsonToken.VALUE_TRUE;
            case VALUE_NULL -> null;
            default -> parser.getText();
        };
    }

    /** Indented, with each list or row of plain values on one line. */
    public static String write(@Nullable Object tree) {
        StringWriter whole = new StringWriter();
        write(tree, whole);
        return whole.toString();
    }

    /** The same in pieces, so that a long table is never held as text. */
    public static void write(@Nullable Object tree, Writer out) {
        try (JsonGenerator json = FACTORY.createGenerator(out)) {
            // Jackson writes each name and plain value as if it stood alone, and the layout is added around them.
            write(json.setRootValueSeparator(null), tree, "\n", false);
            json.writeRaw('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** {@code margin} starts a new line at the value's own indentation. */
    private static void write(JsonGenerator json, @Nullable Object value, String margin, boolean inList)
            throws IOException {
        if (value instanceof Double number && !Double.isFinite(number)) {
            json.writeRaw(number.isNaN() ? "null" : number > 0 ? "1e999" : "-1e999");
        } else if (value instanceof Double number) {
            json.writeNumber(number);
        } else if (value instanceof Map<?, ?> map) {
            boolean row = inList && map.values().stream().noneMatch(Map.class::isInstance);
            writeItems(json, map.entrySet(), "{}", margin, map.isEmpty() || row);
        } else if (value instanceof List<?> list) {
            writeItems(json, list, "[]", margin, Trees.rows(list).isEmpty());
        } else {
            json.writeObject(value);
        }
    }

    private static void writeItems(
            JsonGenerator json, Collection<?> items, String brackets, String margin, boolean oneLine)
            throws IOException {
        String inner = margin + "  ";
        String between = oneLine ? ", " : "," + inner;
        String gap = oneLine ? "" : inner;
        json.writeRaw(brackets.charAt(0));
        for (Object item : items) {
            json.writeRaw(gap);
            if (item instanceof Map.Entry<?, ?> entry) {
                json.writeString(String.valueOf(entry.getKey()));
                json.writeRaw(": ");
                write(json, entry.getValue(), inner, false);
            } else {
                write(json, item, inner, true);
            }
            gap = between;
        }
        json.writeRaw(oneLine ? "" : margin);
        json.writeRaw(brackets.charAt(1));
    }
}

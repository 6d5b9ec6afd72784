package org.markertrial.io.tree;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives a tree to Jackson, and lays it out with each list or row of plain values on one line. */
final class JsonWriter extends MinimalPrettyPrinter {
    private static final long serialVersionUID = 1L;

    /** Jackson keeps one of these with each map or list that is open. */
    private enum Layout {
        ONE_LINE,
        INDENTED
    }

    static void value(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value instanceof Double number) {
            if (Double.isFinite(number)) {
                json.writeNumber(number);
            } else {
                json.writeRawValue(number.isNaN() ? "null" : number > 0 ? "1e999" : "-1e999");
            }
        } else if (value instanceof Map) {
            Map<String, Object> map = Trees.map(value);
            boolean row =
                    json.getOutputContext().inArray() && map.values().stream().noneMatch(Map.class::isInstance);
            json.writeStartObject(map.isEmpty() || row ? Layout.ONE_LINE : Layout.INDENTED);
            for (Map.Entry<String, Object> entry : map.entrySet()) {
                json.writeFieldName(entry.getKey());
                value(json, entry.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray(Trees.rows(list).isEmpty() ? Layout.ONE_LINE : Layout.INDENTED);
            for (Object item : list) {
                value(json, item);
            }
            json.writeEndArray();
        } else {
            json.writeObject(value);
        }
    }

    /** What stands between two items, or between a bracket and an item, which is {@code out} levels further out. */
    private static void gap(JsonGenerator json, String mark, int out) throws IOException {
        json.writeRaw(mark);
        if (json.currentValue() == Layout.INDENTED) {
            json.writeRaw("\n" + "  ".repeat(json.getOutputContext().getNestingDepth() - out));
        } else if (!mark.isEmpty()) {
            json.writeRaw(' ');
        }
    }

    @Override
    public void beforeObjectEntries(JsonGenerator json) throws IOException {
        gap(json, "", 0);
    }

    @Override
    public void beforeArrayValues(JsonGenerator json) throws IOException {
        gap(json, "", 0);
    }

    @Override
    public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
        json.writeRaw(": ");
    }

    @Override
    public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
        gap(json, ",", 0);
    }

    @Override
    public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
        gap(json, ",", 0);
    }

    @Override
    public void writeEndObject(JsonGenerator json, int entries) throws IOException {
        gap(json, "", 1);
        json.writeRaw('}');
    }

    @Override
    public void writeEndArray(JsonGenerator json, int values) throws IOException {
        gap(json, "", 1);
        json.writeRaw(']');
    }
}

package org.markertrial.io.view;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;

/** Rows as CSV, at full precision. */
public final class CsvView {
    private CsvView() {}

    public static String of(List<Map<String, Object>> rows) {
        StringWriter text = new StringWriter();
        write(rows, text);
        return text.toString();
    }

    /** The same, a row at a time. The writer is left open. */
    public static void write(List<Map<String, Object>> rows, Writer out) {
        CsvWriter writer = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        if (!rows.isEmpty()) {
            writer.writeRecord(cells(rows.get(0).keySet()));
        }
        rows.forEach(row -> writer.writeRecord(cells(row.values())));
        try {
            writer.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> cells(Collection<?> values) {
        return values.stream().map(CsvView::cell).toList();
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof Double number) {
            return number.isInfinite() || (number == Math.rint(number) && Math.abs(number) < 1e15)
                    ? Words.exact(number)
                    : number.toString();
        }
        if (value instanceof String text) {
            // A leading apostrophe stops a spreadsheet from running the text as a formula.
            return text.matches("(?s)\\s*[=+@-].*|[\t\r].*") ? "'" + text : text;
        }
        return value == null ? "" : value.toString().toUpperCase(Locale.ROOT);
    }
}

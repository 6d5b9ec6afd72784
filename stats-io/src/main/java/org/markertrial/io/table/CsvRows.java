package org.markertrial.io.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.Reader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Splits a delimited text into rows of any width, making strings of the wanted fields only. */
final class CsvRows extends CsvCallbackHandler<CsvRows.Row> {
    private final Dialect dialect;
    private final IntPredicate wanted;
    private Row row = new Row(0);

    /**
     * How fields are separated.
     *
     * @param aligned whether a run of separators counts as one, as between columns that are lined up with spaces
     * @param padded whether spaces may stand outside the quotation marks
     */
    record Dialect(char separator, boolean aligned, boolean padded) {}

    /** One row that is not blank. */
    static final class Row {
        final long line;
        /** The wanted fields, and which of them were in quotation marks. */
        final List<String> fields = new ArrayList<>();

        final BitSet quoted = new BitSet(0);
        /** The number of fields, and the number up to the last that is not blank. */
        int width;

        int filled;
        /** Whether the last field is in quotation marks and runs over a line's end. */
        boolean spansLines;

        /** The ends of lines that lie within its fields. */
        int lineEnds;

        /** The fewest fields that any of its finished lines would have without the quotation marks, and those of its last. */
        private int narrowest = Integer.MAX_VALUE;

        private int onLine;

        private Row(long line) {
            this.line = line;
        }

        /** Whether it runs over several lines, each of which would be a row of this width. Stray quotation marks do that. */
        boolean holdsRows(int fields) {
            return lineEnds > 0 && fields > 1 && Math.min(narrowest, onLine) >= fields;
        }
    }

    private CsvRows(Dialect dialect, IntPredicate wanted) {
        this.dialect = dialect;
        this.wanted = wanted;
    }

    /** A lenient reading takes any quotation marks, since it only looks for the header. */
    static Stream<Row> of(Reader text, Dialect dialect, boolean lenient, IntPredicate wanted) {
        return CsvReader.builder()
                .fieldSeparator(dialect.separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(lenient)
                .trimWhitespacesAroundQuotes(dialect.padded)
                .build(new CsvRows(dialect, wanted), text)
                .stream()
                .filter(row -> row.filled > 0);
    }

    @Override
    protected void beginRecord(long line) {
        row = new Row(line);
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
        if (dialect.aligned && length == 0 && !quoted) {
            return;
        }
        if (wanted.test(row.width)) {
            row.quoted.set(row.fields.size(), quoted);
            row.fields.add(new String(buffer, offset, length));
        }
        row.width++;
        row.onLine++;
        int before = row.lineEnds;
        for (int i = offset; i < offset + length && (quoted || row.filled < row.width); i++) {
            if (buffer[i] == '\r' || (buffer[i] == '\n' && (i == offset || buffer[i - 1] != '\r'))) {
                row.lineEnds++;
                // Blank lines, and notes with no separator, may stand between any rows.
                row.narrowest =
                        row.onLine == 1 && row.lineEnds > 1 ? row.narrowest : Math.min(row.narrowest, row.onLine);
                row.onLine = 1;
            }
            row.onLine += buffer[i] == dialect.separator ? 1 : 0;
            if (!Character.isWhitespace(buffer[i]) && buffer[i] != '\u00a0') {
                row.filled = row.width;
            }
        }
        row.spansLines = row.lineEnds > before;
    }

    @Override
    protected Row buildRecord() {
        return row;
    }

    @Override
    protected RecordType getRecordType() {
        return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return row.width;
    }

    @Override
    protected void setEmpty() {}

    @Override
    protected void setComment(char[] buffer, int offset, int length) {}
}

package org.markertrial.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Words;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.table.CsvRows.Dialect;
import org.markertrial.io.table.CsvRows.Row;

/** Reads a delimited file as a stream, keeping only the columns that are wanted. */
public final class CsvTable {
    private static final Map<Character, String> SEPARATORS =
            Map.of(',', "commas", ';', "semicolons", '\t', "tabs", '|', "bars", ' ', "spaces");

    private final TextSource source;
    private final CsvHeader header;
    private final Survey survey;
    /** The fields in each row that come before the first column. */
    private final int skipped;

    private final int width;

    private @Nullable Row last;

    /** What one pass over the characters shows. */
    private record Survey(long lines, boolean spaceBeforeQuote, boolean endsInQuote, boolean backslashQuote) {
        static Survey of(Reader text, char separator) throws IOException {
            char[] buffer = new char[8192];
            long lines = 0;
            boolean padded = false;
            boolean escaped = false;
            char previous = 0;
            char visible = 0;
            for (int length = text.read(buffer); length >= 0; length = text.read(buffer)) {
                for (int i = 0; i < length; i++) {
                    char next = buffer[i];
                    lines += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
                    padded |= next == '"' && previous == ' ' && visible == separator;
                    escaped |= next == '"' && previous == '\\';
                    visible = next > ' ' ? next : visible;
                    previous = next;
                }
            }
            return new Survey(lines, padded, visible == '"', escaped);
        }
    }

    private CsvTable(TextSource source, CsvHeader header) {
        this.source = source;
        this.header = header;
        survey = source.read(text -> Survey.of(text, header.dialect().separator()));
        skipped = header.rowNames() ? 1 : 0;
        width = header.width() + skipped;
    }

    public static Table read(Path file, Set<String> wanted) {
        return read(TextSource.of(file, TextSource.LARGEST), wanted);
    }

    /** Keeps the wanted columns, those that they are computed from, and those that are used without being named. */
    public static Table read(TextSource source, Set<String> wanted) {
        Set<String> keys = wanted.stream()
                .flatMap(name -> Stream.concat(Stream.of(name), Term.inputs(name).stream()))
                .map(Column::key)
                .collect(Collectors.toSet());
        Predicate<String> used = key -> keys.contains(key) || Mapping.implicit(key);
        return read(source, used, used);
    }

    public static Table readAll(TextSource source) {
        return read(source, key -> false, key -> true);
    }

    private static Table read(TextSource source, Predicate<String> sought, Predicate<String> kept) {
        CsvTable table = null;
        try {
            table = new CsvTable(source, CsvHeader.find(source, sought));
            return table.table(kept);
        } catch (CsvParseException fault) {
            if (fault.getCause() instanceof InvalidInputException refusal) {
                throw refusal;
            }
            throw new InvalidInputException(
                    "data",
                    source.name() + " has a stray quotation mark, or a value of over 16 million characters"
                            + (table == null || table.last == null ? "" : ", in the row after line " + table.last.line)
                            + ". Inside a quoted value, a quotation mark must be doubled.");
        }
    }

    private Stream<Row> rows(Reader text, IntPredicate wanted) {
        Dialect dialect =
                new Dialect(header.dialect().separator(), header.dialect().aligned(), survey.spaceBeforeQuote);
        return CsvRows.of(text, dialect, false, wanted).filter(row -> row.line > header.line());
    }

    private Table table(Predicate<String> kept) {
        // Counting is quick and takes no memory, so a file that is too long is refused before it can fill the heap.
        if (survey.lines > Limits.PATIENTS) {
            Table.checkSize(source.read(text -> rows(text, field -> false).count()));
        }
        List<String> names = header.names();
        int[] places = IntStream.range(0, header.width())
                .filter(i -> kept.test(Column.key(names.get(i))))
                .toArray();
        BitSet wanted = new BitSet();
        IntStream.of(places).forEach(place -> wanted.set(place + skipped));
        List<Column.Builder> builders =
                Stream.generate(Column.Builder::new).limit(places.length).toList();
        source.read(text -> {
            rows(text, wanted::get).forEach(row -> {
                check(row);
                for (int j = 0; j < places.length; j++) {
                    builders.get(j).add(row.fields.get(j), row.quoted.get(j));
                }
            });
            return builders;
        });
        // A quotation mark that is never closed would swallow every later row into the last row's last field.
        if (last != null && last.spansLines && !survey.endsInQuote && last.filled == last.width) {
            throw new InvalidInputException("data", lineOf(last) + " opens a quotation mark that is never closed.");
        }
        List<Column> columns = IntStream.range(0, places.length)
                .mapToObj(j -> builders.get(j).build(names.get(places[j])))
                .toList();
        return new Table(
                columns, names, new Table.Origin(false, false, header.dialect().separator() == ';', guesses()));
    }

    private String lineOf(Row row) {
        return "Line " + row.line + " of " + source.name();
    }

    private void check(Row row) {
        last = row;
        if (row.holdsRows(width)) {
            throw new InvalidInputException(
                    "data",
                    lineOf(row) + " opens a quotation mark that is not closed until line " + (row.line + row.lineEnds)
                            + ", and the lines between look like rows of their own. If the marks are strays, remove them. If they enclose one value, remove its line breaks.");
        }
        if (row.width < width || row.filled > width) {
            throw new InvalidInputException(
                    "data",
                    lineOf(row) + " has " + Words.count(row.width, "field") + ", but the header, in line "
                            + header.line()
                            + ", has " + header.width() + (skipped > 0 ? " and each row a name. " : ". ")
                            + (survey.backslashQuote
                                    ? "The file has a quotation mark after a backslash; inside a quoted value it must be doubled instead."
                                    : row.spansLines
                                            ? "It may open a quotation mark that is never closed."
                                            : "The file may be cut short, or have a note under the data or a separator inside a value."));
        }
    }

    private List<String> guesses() {
        char separator = header.dialect().separator();
        List<String> guesses = new ArrayList<>();
        if (separator != ',') {
            guesses.add("The file's fields are taken to be separated by " + SEPARATORS.get(separator) + ".");
        }
        if (header.titled()) {
            guesses.add("The header is taken to be line " + header.line() + "; the lines above it are skipped.");
        }
        if (skipped > 0) {
            guesses.add("Each row has one field more than the header, so its first is taken as a row name.");
        }
        return guesses;
    }
}

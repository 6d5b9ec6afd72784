package org.markertrial.io.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;
import org.markertrial.api.result.Notice;
import org.markertrial.io.file.TextFiles;

/** Reads a delimited file, finding its separator and its header row by the columns that are wanted. */
public final class CsvTable {
    /** The header may lie under this many title rows. */
    private static final int TITLE_ROWS = 50;

    private final String text;
    private final String name;
    private final Set<String> wanted;

    private record Header(char separator, long line, List<String> names, long matches) {}

    private CsvTable(String text, String name, Set<String> wanted) {
        this.text = text;
        this.name = name;
        this.wanted = wanted.stream().map(Column::key).collect(Collectors.toSet());
    }

    public static Table read(Path file, Set<String> wanted) {
        return read(TextFiles.read(file, TextFiles.LARGEST), file.toString(), wanted);
    }

    /** Keeps the wanted columns and those that are used without being named; all of them, if none is wanted. */
    public static Table read(TextFiles.Text text, String name, Set<String> wanted) {
        List<Notice> warnings = text.assumed()
                ? List.of(new Notice(
                        Notice.Code.ASSUMED_ENCODING,
                        name + " is not UTF-8, so it was read as Windows-1252. Check any accented labels."))
                : List.of();
        try {
            return new CsvTable(text.content(), name, wanted).table(warnings);
        } catch (CsvParseException e) {
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new InvalidInputException(
                    "data", name + " cannot be read as CSV; look for a stray quotation mark. " + cause.getMessage());
        }
    }

    private CsvReader<CsvRecord> reader(char separator, boolean lenient) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(lenient)
                .trimWhitespacesAroundQuotes(!lenient && separator != '\t' && text.contains(separator + " \""))
                .ofCsvRecord(text);
    }

    private boolean keeps(String column) {
        return wanted.isEmpty() || wanted.contains(Column.key(column)) || Mapping.implicit(column);
    }

    /** The row that has the most of the wanted names, and then the most fields. */
    private Header header() {
        Header best = new Header(',', 0, List.of(), -1);
        for (char separator : new char[] {',', ';', '\t'}) {
            for (CsvRecord row :
                    reader(separator, true).stream().limit(TITLE_ROWS + 1).toList()) {
                List<String> names = row.getFields().stream()
                        .map(field -> Column.tidy(field).replaceAll("^\"(.*)\"$", "$1"))
                        .toList();
                long matches = names.stream()
                        .map(Column::key)
                        .distinct()
                        .filter(key -> wanted.contains(key) || Mapping.implicit(key))
                        .count();
                if (!blank(names)
                        && (matches > best.matches || (matches == best.matches && names.size() > best.names.size()))) {
                    best = new Header(separator, row.getStartingLineNumber(), names, matches);
                }
            }
        }
        Require.that(best.matches >= 0, "data", name + " is empty.");
        return best;
    }

    private static boolean blank(List<String> fields) {
        return fields.stream().allMatch(field -> Column.tidy(field).isEmpty());
    }

    private Table table(List<Notice> warnings) {
        Header header = header();
        List<String> names = header.names;
        int[] kept = IntStream.range(0, names.size())
                .filter(i -> keeps(names.get(i)))
                .toArray();
        int width = IntStream.range(0, names.size())
                        .filter(i -> !names.get(i).isEmpty())
                        .max()
                        .orElse(0)
                + 1;
        List<Column.Builder> builders =
                Stream.generate(Column.Builder::new).limit(kept.length).toList();
        int rows = 0;
        for (CsvRecord record : reader(header.separator, false)) {
            List<String> fields = record.getFields();
            if (record.getStartingLineNumber() <= header.line || blank(fields)) {
                continue;
            }
            check(fields, width, record.getStartingLineNumber());
            Require.between("data", ++rows, 0, Limits.PATIENTS);
            for (int j = 0; j < kept.length; j++) {
                builders.get(j).add(kept[j] < fields.size() ? fields.get(kept[j]) : "");
            }
        }
        List<Column> columns = IntStream.range(0, kept.length)
                .mapToObj(j -> builders.get(j).build(names.get(kept[j])))
                .toList();
        return new Table(columns, names, header.separator == ';', warnings);
    }

    private void check(List<String> fields, int width, long line) {
        if (fields.size() < width || !blank(fields.subList(width, fields.size()))) {
            throw new InvalidInputException(
                    "data",
                    "Line " + line + " of " + name + " has " + Words.count(fields.size(), "field")
                            + ", but the header has " + width
                            + ". The file may be cut short, or have a note under the data or a separator inside a value.");
        }
        // A quotation mark that is never closed would swallow every later row into this row's last field.
        String last = fields.get(fields.size() - 1);
        if ((last.indexOf('\n') >= 0 || last.indexOf('\r') >= 0)
                && text.endsWith(last.substring(Math.max(0, last.length() - 200)))
                && !text.stripTrailing().endsWith("\"")) {
            throw new InvalidInputException(
                    "data", "Line " + line + " of " + name + " opens a quotation mark that is never closed.");
        }
    }
}

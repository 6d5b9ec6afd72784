package org.markertrial.io.table;

import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.file.TextSource;
import org.markertrial.io.table.CsvRows.Dialect;
import org.markertrial.io.table.CsvRows.Row;

/**
 * A delimited file's header, found with its separator by the columns that are wanted.
 *
 * @param matches how many of its names are wanted
 * @param below the first rows under it
 * @param titled whether any row stands above it
 */
record CsvHeader(Dialect dialect, long line, List<String> names, long matches, List<Row> below, boolean titled) {
    /** The header may lie under this many title rows. */
    private static final int TITLE_ROWS = 50;

    private static final int SAMPLE_ROWS = 200;
    private static final Comparator<CsvHeader> FIT =
            Comparator.comparingLong(CsvHeader::matches).thenComparingInt(header -> header.names.size());

    static CsvHeader find(TextSource source, Predicate<String> wanted) {
        CsvHeader best =
                best(source, wanted, Stream.of(',', ';', '\t', '|').map(mark -> new Dialect(mark, false, false)));
        // Any title is words between spaces, so spaces count only where no other separator finds the columns.
        if (best.matches < 2) {
            CsvHeader spaced = best(source, wanted, Stream.of(new Dialect(' ', false, false)));
            if (spaced.matches >= 2 || best.names.size() == 1) {
                return spaced.fitsRows() ? spaced : best(source, wanted, Stream.of(new Dialect(' ', true, false)));
            }
        }
        return best;
    }

    /** The first row that has the most of the wanted names, and then the most fields. */
    private static CsvHeader best(TextSource source, Predicate<String> wanted, Stream<Dialect> dialects) {
        return dialects.flatMap(dialect -> candidates(source, wanted, dialect))
                .reduce(BinaryOperator.maxBy(FIT))
                .orElseThrow(() -> new InvalidInputException("data", source.name() + " is empty."));
    }

    private static Stream<CsvHeader> candidates(TextSource source, Predicate<String> wanted, Dialect dialect) {
        List<Row> rows = source.read(text -> CsvRows.of(text, dialect, true, field -> field == 0)
                .limit(TITLE_ROWS + SAMPLE_ROWS)
                .toList());
        // Rows are looked at one by one, since a wide file's would not all fit in memory.
        return source
                .read(text -> CsvRows.of(text, dialect, true, field -> true)
                        .limit(TITLE_ROWS + 1)
                        .map(row -> of(row, dialect, wanted, rows))
                        .reduce(BinaryOperator.maxBy(FIT)))
                .stream();
    }

    private static CsvHeader of(Row row, Dialect dialect, Predicate<String> wanted, List<Row> rows) {
        List<String> names = row.fields.stream()
                .map(Column::tidy)
                .map(name -> name.length() > 1 && name.startsWith("\"") && name.endsWith("\"")
                        ? name.substring(1, name.length() - 1)
                        : name)
                .toList();
        long matches = names.stream().map(Column::key).filter(wanted).distinct().count();
        List<Row> below = rows.stream().filter(other -> other.line > row.line).toList();
        return new CsvHeader(dialect, row.line, names, matches, below, rows.get(0).line < row.line);
    }

    /** The number of names, up to the last that is not blank. */
    int width() {
        int width = names.size();
        while (width > 1 && names.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }

    private boolean fitsRows() {
        return !names.subList(Math.min(1, width()), width()).contains("")
                && (rowNames() || below.stream().allMatch(row -> row.width == names.size()));
    }

    /**
     * Whether each row starts with a name of its own that the header lacks, as R's write.table gives. Between commas,
     * the names must be in quotes: decimal commas would also add a field to every row.
     */
    boolean rowNames() {
        return !below.isEmpty()
                && below.stream().allMatch(row -> row.width == names.size() + 1)
                && ((dialect.separator() == ' ' && below.get(0).quoted.get(0))
                        || below.stream().anyMatch(row -> row.filled == row.width))
                && (dialect.separator() != ',' || below.stream().allMatch(row -> row.quoted.get(0)))
                && below.stream().map(row -> row.fields.get(0)).distinct().count() == below.size();
    }
}

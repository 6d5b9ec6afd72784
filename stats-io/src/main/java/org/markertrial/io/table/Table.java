package org.markertrial.io.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Spelling;
import org.markertrial.io.tree.Trees;

/**
 * The columns of a user's data that an analysis may need.
 *
 * @param names every column of the source, kept or not
 */
public record Table(List<Column> columns, List<String> names, Origin origin) {
    /**
     * Where the table came from.
     *
     * @param frame whether it is R's data frame, whose user has R's arguments and not the command line's
     * @param settled whether values that look alike are known to be different, as they are in a data frame or a replay
     * @param decimalComma whether the source is known to write 1,5 for 1.5
     * @param guesses sentences that say what was assumed of a file's layout
     */
    public record Origin(boolean frame, boolean settled, boolean decimalComma, List<String> guesses) {
        public static final Origin FRAME = new Origin(true, true, false, List.of());
    }

    public Table {
        int size = columns.isEmpty() ? 0 : columns.get(0).values().length;
        checkSize(size);
        for (Column column : columns) {
            Require.that(
                    column.values().length == size,
                    "data",
                    column + " has " + column.values().length + " values, but " + columns.get(0) + " has " + size
                            + ".");
        }
    }

    public static void checkSize(long rows) {
        Require.that(
                rows <= Limits.PATIENTS,
                "data",
                "The data have " + rows + " rows, but at most " + Limits.PATIENTS + " can be read.");
    }

    /** For a replay, where the record's digest shows whether values that look alike were taken as different. */
    public Table settled() {
        return new Table(columns, names, new Origin(origin.frame, true, origin.decimalComma, origin.guesses));
    }

    public int size() {
        return columns.isEmpty() ? 0 : columns.get(0).values().length;
    }

    /** The column of this name, or failing that of this name in another case; null if there is none. */
    public @Nullable Column find(String name) {
        List<Column> found =
                columns.stream().filter(column -> column.name().equals(name)).toList();
        if (found.isEmpty()) {
            String key = Column.key(name);
            found = columns.stream()
                    .filter(column -> Column.key(column.name()).equals(key))
                    .toList();
        }
        Require.that(
                found.size() < 2,
                "data",
                "The data have " + found.size() + " columns called `" + name + "`. Rename all but one.");
        return found.isEmpty() ? null : found.get(0);
    }

    /** The column that an argument names. */
    Column get(String argument, String name) {
        Column column = find(name);
        if (column == null) {
            throw absent(argument, name);
        }
        return column;
    }

    /** Checks a name that need not be among the columns kept. */
    void requireKnown(String argument, String name) {
        String key = Column.key(name);
        if (find(name) == null
                && Term.parse(name) == null
                && names.stream().map(Column::key).noneMatch(key::equals)) {
            throw absent(argument, name);
        }
    }

    private InvalidInputException absent(String argument, String name) {
        return new InvalidInputException(
                argument,
                "The data have no column " + Trees.show(name) + " for `" + argument + "`. "
                        + (name.chars().anyMatch(mark -> "([$*/^".indexOf(mark) >= 0)
                                ? "If R computed it, add it to the data under that name, or replay a record that holds the rows. "
                                : "")
                        + Spelling.suggest(name, names));
    }
}

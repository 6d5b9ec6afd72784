package org.markertrial.io.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.Limits;
import org.markertrial.api.internal.Require;
import org.markertrial.api.result.Notice;
import org.markertrial.io.tree.Spelling;
import org.markertrial.io.tree.Trees;

/**
 * The columns of a user's data that an analysis may need.
 *
 * @param names every column of the source, kept or not
 * @param decimalComma whether the source is known to write 1,5 for 1.5
 */
public record Table(List<Column> columns, List<String> names, boolean decimalComma, List<Notice> warnings) {
    public Table {
        int size = columns.isEmpty() ? 0 : columns.get(0).values().length;
        Require.between("data", size, 0, Limits.PATIENTS);
        for (Column column : columns) {
            Require.that(
                    column.values().length == size,
                    "data",
                    "`" + column.name() + "` has " + column.values().length + " values, but `"
                            + columns.get(0).name() + "` has " + size + ".");
        }
    }

    public static Table of(List<Column> columns) {
        return new Table(columns, columns.stream().map(Column::name).toList(), false, List.of());
    }

    public int size() {
        return columns.isEmpty() ? 0 : columns.get(0).values().length;
    }

    /** The column of this name, or failing that of this name in another case; null if there is none. */
    @Nullable
    Column find(String name) {
        List<Column> found =
                columns.stream().filter(column -> column.name().equals(name)).toList();
        if (found.isEmpty()) {
            found = columns.stream()
                    .filter(column -> Column.key(column.name()).equals(Column.key(name)))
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
            throw new InvalidInputException(
                    argument,
                    "The data have no column " + Trees.show(name) + " for `" + argument + "`. "
                            + Spelling.suggest(name, names));
        }
        return column;
    }
}

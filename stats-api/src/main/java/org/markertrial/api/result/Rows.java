package org.markertrial.api.result;

import java.util.List;
import java.util.function.Function;
import org.markertrial.api.internal.Require;

/** Finds a result's row by its name. */
final class Rows {
    private Rows() {}

    /** The first of that name; if there is none, the refusal lists those that there are. */
    static <R> R first(List<R> rows, String column, Function<R, String> name, String wanted) {
        List<String> names = rows.stream().map(name).toList();
        Require.among(
                column,
                "`" + column + "` is",
                wanted,
                "this result's",
                names.stream().distinct().toList());
        return rows.get(names.indexOf(wanted));
    }
}

package org.markertrial.io.table;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.internal.Require;
import org.markertrial.io.tree.Trees;

/** Subjects' ids: which columns hold them, whether any is in two rows, and whether a request gives any away. */
public final class Subjects {
    private static final String CDISC = "usubjid";
    private static final Pattern NAMES = Pattern.compile(
            "id|pid|mrn|subj|subject|patient|participant|study_id|(u?subj|subject|patient|pat|pt|participant|record|case)[ ._-]?(id|no|nr|num|number)");

    /** A text, which is passed over; or a name within a term, and the equality that follows it, if one does. */
    private static final Pattern WORD =
            Pattern.compile("\"[^\"]*+\"|'[^']*+'|(?:`([^`]++)`|([\\p{L}.][\\p{L}\\d._]*+))[\\s)]*+(==|!=|%in%)?");

    private static final Pattern MATCHING = Pattern.compile("(match|is\\.element|grepl)\\(");

    /** A column with no more values than this names studies or sites, unless the data are tiny. */
    private static final int FEW = 10;

    private Subjects() {}

    static boolean isName(String name) {
        return NAMES.matcher(Column.key(name)).matches();
    }

    /** Whether the value of `id` says that every row is a different patient. */
    static boolean declined(@Nullable Object id) {
        List<?> given = Trees.list(id);
        return given.size() == 1 && Set.of("false", "no").contains(Column.key(String.valueOf(given.get(0))));
    }

    /** Refuses rows that would count a patient twice. */
    static void requireOnce(Reading reading) {
        if (declined(reading.columns.raw("id"))) {
            reading.columns.note("id", false);
            return;
        }
        List<Column> ids = reading.columns.has("id") ? List.of(reading.column("id")) : byName(reading);
        String remedies =
                " and each row would count as a patient. Keep one row for each patient, as by choosing one endpoint with "
                        + reading.remedy("`subset`", "`--where`") + ". If the rows are different patients, say so with "
                        + reading.remedy("`id = FALSE`.", "`--id false`.");
        ids.forEach(id -> requireDistinct(id, reading.filter.rows(), remedies));
        Column parameter = reading.table.find(Mapping.PARAMETER);
        if (parameter != null && !reading.columns.has("id")) {
            List<Double> outcomes = reading.distinct(parameter);
            Require.that(
                    parameter.levels(outcomes).size() < 2,
                    "id",
                    parameter + " holds " + parameter.list(outcomes) + "," + remedies);
        }
    }

    /** CDISC's other ids need be unique only within a study or a site. */
    private static List<Column> byName(Reading reading) {
        Column unique = reading.table.find(CDISC);
        int[] rows = reading.filter.rows();
        return unique != null
                ? List.of(unique)
                : reading.table.columns().stream()
                        .filter(column -> isName(column.name())
                                && !Trees.list(reading.columns.raw("weights")).contains(column.name())
                                && column.distinct(rows).size() > Math.min(FEW, rows.length / 4))
                        .toList();
    }

    private static void requireDistinct(Column id, int[] rows, String remedies) {
        Map<Object, Integer> firstRows = new HashMap<>();
        for (int row : rows) {
            double value = id.at(row);
            Integer first = id.missing(value)
                    ? null
                    : firstRows.putIfAbsent(id.text() ? id.display(value) : (Object) value, row);
            if (first != null) {
                throw new InvalidInputException(
                        "id", "Rows " + (first + 1) + " and " + (row + 1) + " have the same " + id + "," + remedies);
            }
        }
    }

    /** The ids on which a filter rests: a column that is called so, or one that it matches and that tells most rows apart. */
    static Optional<String> behind(String filter, Reading reading) {
        int[] rows = reading.filter.rows();
        return Stream.concat(
                        words(filter, reading.table)
                                .map(Subjects::name)
                                .filter(name -> holdsIds(name, reading.columns.raw("id"))),
                        matched(filter, reading.table)
                                .filter(column -> column.distinct(rows).size() > Math.max(FEW, rows.length / 2))
                                .map(Column::name))
                .findFirst();
    }

    /** Whether a filter picks values of a column that has more than a few. */
    static boolean picksAmongMany(String filter, Table table) {
        return matched(filter, table).anyMatch(column -> column.distinct().size() > FEW);
    }

    /** The columns whose values a filter picks one by one. */
    private static Stream<Column> matched(String filter, Table table) {
        boolean byFunction = MATCHING.matcher(filter).find();
        return words(filter, table)
                .filter(word -> byFunction || word.group(3) != null)
                .flatMap(word -> Stream.ofNullable(table.find(name(word))));
    }

    private static Stream<MatchResult> words(String filter, Table table) {
        return words(table.names().stream().anyMatch(filter::equalsIgnoreCase) ? "`" + filter + "` ==" : filter);
    }

    private static Stream<MatchResult> words(String term) {
        return WORD.matcher(term).results().filter(word -> word.group(1) != null || word.group(2) != null);
    }

    private static String name(MatchResult word) {
        return word.group(1) != null ? word.group(1) : word.group(2);
    }

    private static boolean holdsIds(String name, @Nullable Object id) {
        return isName(name) || Trees.list(id).contains(name);
    }

    /** A term of a request that lists ids, or a column of them whose values the request lists. */
    public static Optional<String> listedIn(Map<String, Object> request) {
        return Mapping.each(request).stream().flatMap(Subjects::listedBy).findFirst();
    }

    private static Stream<String> listedBy(Map<String, Object> columns) {
        Set<Object> listed = new HashSet<>(Trees.list(columns.get("categorical")));
        Role.ALL.stream()
                .filter(role -> role.isNamedIn(columns))
                .forEach(role -> listed.addAll(Trees.list(columns.get(role.argument()))));
        Mapping.NAMING_COLUMNS.forEach(
                setting -> listed.addAll(Trees.map(columns.get(setting)).keySet()));
        return Mapping.named(Map.of("columns", columns)).stream()
                .filter(term -> listed.contains(term)
                        || term.matches("(?s).*(==|!=|%in%|\").*")
                        || MATCHING.matcher(term).find())
                .filter(term -> holdsIds(term, columns.get("id"))
                        || words(term).anyMatch(word -> holdsIds(name(word), columns.get("id"))));
    }
}

package org.markertrial.io.table;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.markertrial.api.InvalidInputException;
import org.markertrial.io.seal.Digest;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/**
 * Puts what a data frame knows, and a file would not, into a request: that its texts stand exactly as they are, and
 * its labels. The decoder then has one set of rules, and the record replays from a file too.
 */
public final class Frames {
    private final Table table;

    private final Map<String, Set<String>> kept = new LinkedHashMap<>();
    private final Map<String, Object> labels = new LinkedHashMap<>();

    private Frames(Table table) {
        this.table = table;
    }

    public static Map<String, Object> described(Map<String, Object> request, Table table) {
        Frames frame = new Frames(table);

        Set<String> named = Mapping.named(request);
        Mapping.each(request).forEach(columns -> frame.describe(new Fields("columns", columns), named));
        Map<String, Object> keep = new LinkedHashMap<>();
        frame.kept.forEach((name, texts) -> keep.put(name, List.copyOf(texts)));
        Map<String, Object> described = keep.isEmpty() ? request : Mapping.with(request, "keep", keep);
        return frame.labels.isEmpty() ? described : Mapping.with(described, "labels", frame.labels);
    }

    /**
     * The columns of a described request that a file of the frame would not give. A term is tried on its inputs as such a
     * file has them, since R may have compared more digits, or compared as text, or called another function of that name.
     */
    public static List<String> computedByR(Map<String, Object> request, Table table) {
        return Mapping.named(request).stream()
                .filter(name -> !table.names().contains(name) && !computable(name, request, table))
                .toList();
    }

    private static boolean computable(String name, Map<String, Object> request, Table table) {
        Set<String> needed = Term.inputs(name);
        List<Column> inputs = table.columns().stream()
                .filter(column -> table.names().contains(column.name()) && needed.contains(column.name()))
                .map(Frames::asInFile)
                .toList();
        if (inputs.isEmpty() || inputs.size() < needed.size()) {
            return false;
        }
        Map<String, Object> keep = Trees.map(Trees.map(request.get("columns")).get("keep"));
        Fields settings = new Fields("columns", Map.of("keep", Map.of(name, Trees.list(keep.get(name)))));
        try {
            Column ours = new Reading(new Table(inputs, table.names(), table.origin()), settings).get("data", name);
            Column theirs = table.get("data", name);
            return IntStream.range(0, table.size())
                    .mapToObj(row -> List.of(ours.at(row), theirs.at(row)))
                    .distinct()
                    .allMatch(pair -> ours.missing(pair.get(0))
                            ? Double.isNaN(pair.get(1))
                            : !Double.isNaN(pair.get(1))
                                    && Lookup.spelling(ours.cell(pair.get(0)))
                                            .equals(Lookup.spelling(theirs.cell(pair.get(1)))));
        } catch (InvalidInputException uncomputable) {
            return false;
        }
    }

    private static Column asInFile(Column column) {
        return column.text() ? column : Column.ofNumbers(column.name(), column.mapped(Digest::rounded));
    }

    private static boolean wouldChange(String text) {
        return Column.isPlaceholder(text) || !Column.tidy(text).equals(text);
    }

    private void describe(Fields columns, Set<String> named) {
        columns.texts("parameter").forEach(name -> label(table.get("parameter", name)));
        Stream.concat(columns.texts("strata").stream(), columns.texts("categorical").stream())
                .forEach(name -> keep(name, table.get("data", name), Frames::wouldChange));
        for (String name : named) {
            for (String input : table.names().contains(name) ? Set.<String>of() : Term.inputs(name)) {
                Column column = table.find(input);
                if (column != null) {
                    keep(name, column, Frames::wouldChange);
                }
            }
        }
        Trees.map(columns.raw("where")).forEach((name, value) -> {
            String word = Fields.toText("subset", value);
            Column column = table.get("subset", name);
            Predicate<String> alike = text -> Lookup.spelling(text).equals(Lookup.spelling(word));
            keep(name, column, alike.and(text -> wouldChange(text) || !text.equals(word)));
            label(column);
        });
        for (Role role : Role.ALL) {
            List<String> names =
                    columns.has(role.argument()) ? columns.texts(role.argument()) : List.of(role.argument());
            Column column = names.size() == 1 ? table.find(names.get(0)) : null;
            if (column != null) {
                describe(columns, role, column);
            }
        }
    }

    /** In a two-valued code a placeholder is missing, unless it is needed as a side, or is an NA that could be one. */
    private void describe(Fields columns, Role role, Column column) {
        label(column);
        if (!column.text() || !role.isNamedIn(columns.given())) {
            return;
        }
        List<Double> values = column.distinct();
        if (column.levels(values).size() < 2) {
            keep(column.name(), column, Frames::wouldChange);
        } else if (!role.isPlain(column, values)) {
            keep(column.name(), column, "NA"::equals);
        }
    }

    private void keep(String name, Column column, Predicate<String> chosen) {
        if (column.text()) {
            column.written(column.allRows()).stream()
                    .map(column::cell)
                    .filter(chosen)
                    .forEach(text -> kept.computeIfAbsent(name, key -> new LinkedHashSet<>())
                            .add(text));
        }
    }

    private void label(Column column) {
        if (!column.labels().isEmpty()) {
            Map<String, Object> byCell = new LinkedHashMap<>();
            column.written(column.allRows()).stream()
                    .filter(column.labels()::containsKey)
                    .forEach(value -> byCell.put(column.cell(value), column.label(value)));
            labels.put(column.name(), byCell);
        }
    }
}

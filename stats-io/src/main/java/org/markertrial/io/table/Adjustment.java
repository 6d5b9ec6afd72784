package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.data.Variable;
import org.markertrial.api.internal.Require;
import org.markertrial.api.internal.Words;

/** Decodes the strata and covariates of a survival analysis. */
final class Adjustment {
    private final RowFilter filter;
    private final List<Categories> strata = new ArrayList<>();
    private final List<Supplier<List<Variable>>> covariates = new ArrayList<>();

    /** A column's values as categories, which differ by more than case, spaces or the way a number is written. */
    private record Categories(Column column, Map<Double, String> names) {
        static Categories of(Column column, int[] rows) {
            Map<Double, String> names = new HashMap<>();
            for (double value : column.distinct(rows)) {
                String shown = Column.key(String.valueOf(column.display(value)));
                double number = Numbers.parse(shown);
                names.put(value, Double.isNaN(number) ? shown : Words.exact(number));
            }
            return new Categories(column, names);
        }

        @Nullable
        String at(int row) {
            return names.get(column.values()[row]);
        }
    }

    Adjustment(RowFilter filter) {
        this.filter = filter;
    }

    void addStratum(Column column) {
        Categories categories = Categories.of(column, filter.rows());
        filter.exclude("missing stratum", row -> categories.at(row) == null);
        strata.add(categories);
    }

    void addNumeric(String name, double[] values) {
        filter.exclude("missing covariate", row -> Double.isNaN(values[row]));
        covariates.add(() -> List.of(filter.keep(name, values)));
    }

    /** One indicator for each category but the first in alphabetical order. */
    void addCategorical(Column column) {
        Categories categories = Categories.of(column, filter.rows());
        filter.exclude("missing covariate", row -> categories.at(row) == null);
        covariates.add(() -> {
            int[] rows = filter.rows();
            List<String> levels = Arrays.stream(rows)
                    .mapToObj(row -> String.valueOf(categories.at(row)))
                    .distinct()
                    .sorted()
                    .toList();
            Require.that(
                    levels.size() != 1 && levels.size() <= Limits.COVARIATES,
                    "covariates",
                    "The covariate `" + column.name() + "` has " + Words.count(levels.size(), "level")
                            + ", but must have from 2 to " + Limits.COVARIATES + ".");
            return levels.stream()
                    .skip(1)
                    .map(level -> Variable.of(
                            column.name() + " = " + level,
                            rows.length,
                            i -> level.equals(categories.at(rows[i])) ? 1 : 0))
                    .toList();
        });
    }

    List<Variable> covariates() {
        return covariates.stream().flatMap(terms -> terms.get().stream()).toList();
    }

    /** Each combination of the strata's values, numbered in order of first appearance. */
    @Nullable
    Variable strata() {
        if (strata.isEmpty()) {
            return null;
        }
        int[] rows = filter.rows();
        Map<List<String>, Integer> numbers = new HashMap<>();
        return Variable.of(
                strata.stream().map(categories -> categories.column.name()).collect(Collectors.joining("` and `")),
                rows.length,
                i -> numbers.computeIfAbsent(
                        strata.stream()
                                .map(categories -> String.valueOf(categories.at(rows[i])))
                                .toList(),
                        key -> numbers.size()));
    }
}

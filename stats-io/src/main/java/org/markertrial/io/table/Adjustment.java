package org.markertrial.io.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.Limits;
import org.markertrial.api.data.Variable;
import org.markertrial.api.internal.Require;

/** Decodes the strata and covariates of an analysis. */
final class Adjustment {
    private final RowFilter filter;
    private final List<Categories> strata = new ArrayList<>();
    /** Each covariate's terms, which depend on the rows that are left at the end. */
    private final List<Supplier<Map<String, IntToDoubleFunction>>> covariates = new ArrayList<>();

    Adjustment(Reading reading) {
        filter = reading.filter;
        List<String> names = reading.columns.texts("covariates");
        checkTerms(names.size());
        for (String name : new LinkedHashSet<>(reading.columns.texts("strata"))) {
            strata.add(present("stratum", new Categories(reading.get("strata", name), reading)));
        }
        Set<String> categorical = new HashSet<>();
        for (String name : reading.columns.texts("categorical")) {
            reading.table.requireKnown("categorical", name);
            Column column = reading.table.find(name);
            categorical.add(column == null ? name : column.name());
        }
        String hint = " If it holds categories, " + reading.remedy("make it a factor.", "name it in `categorical`.");
        for (String name : names) {
            Column column = reading.get("covariates", name);
            if (categorical.contains(column.name())
                    || reading.settingOf("levels", column.name()) != null
                    || Term.parse(name) instanceof Term.Factor
                    || !reading.hasNumbers(column)) {
                covariates.add(present("covariate", new Categories(column, reading))::terms);
            } else {
                Column numbers = filter.present("covariate", reading.numbers(column, hint));
                covariates.add(() -> Map.of(column.name(), numbers::at));
            }
        }
    }

    private static void checkTerms(int terms) {
        Require.that(
                terms <= Limits.COVARIATES,
                "covariates",
                "The covariates make " + terms + " terms, but at most " + Limits.COVARIATES + " can be fitted.");
    }

    private Categories present(String part, Categories categories) {
        filter.exclude("missing " + part, row -> categories.at(row) == null);
        return categories;
    }

    List<Variable> covariates() {
        List<Map.Entry<String, IntToDoubleFunction>> terms = new ArrayList<>();
        covariates.forEach(covariate -> terms.addAll(covariate.get().entrySet()));
        checkTerms(terms.size());
        return terms.stream()
                .map(term -> filter.keep(term.getKey(), term.getValue()))
                .toList();
    }

    /** Each combination of the strata's values, numbered in order of first appearance. */
    @Nullable
    Variable strata() {
        if (strata.isEmpty()) {
            return null;
        }
        Map<List<String>, Integer> numbers = new HashMap<>();
        return filter.keep(strata.stream().map(Categories::name).collect(Collectors.joining("` and `")), row -> {
            List<String> levels =
                    strata.stream().map(stratum -> stratum.at(row)).toList();
            return numbers.computeIfAbsent(levels, key -> numbers.size());
        });
    }
}

package org.markertrial.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Require;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;
import picocli.CommandLine;

/** The flags that say which column is which, and how its values are read. Each overrides the plan's `columns`. */
final class ColumnFlags {
    /** Each flag's key, the kind of its value, and its help. */
    private static final String[][] FLAGS = {
        {"treatment", "COL", "The treatment."},
        {"marker", "COL", "The marker; repeat for up to three in a threshold design."},
        {"response", "COL", "A binary or normal outcome."},
        {"time", "COL", "The time to the event."},
        {"event", "COL", "The status: 1 or yes for an event."},
        {"censor", "COL", "In place of --event: 0 for an event, as in CDISC's CNSR."},
        {"strategy", "COL", "The arm of a strategy design: 1 or guided."},
        {"stage", "COL", "The stage of an adaptive enrichment trial: 1 or 2."},
        {"weights", "COL", "The patients that each row stands for."},
        {"strata", "COL", "Strata of the analysis; repeat for several."},
        {"covariates", "COL", "Covariates to adjust for; repeat for several."},
        {"categorical", "COL", "A covariate whose numbers are categories."},
        {"id", "COL", "The subject id, checked for repeats; false if every row is a different patient."},
        {"parameter", "COL", "For a graph, the column that names each row's endpoint, as CDISC's PARAMCD."},
        {"treated", "VALUE", "The treatment's value in the treated arm."},
        {"control", "VALUE", "Its value in the control arm; other arms are left out."},
        {"positive", "VALUE", "The marker's positive value."},
        {"negative", "VALUE", "The marker's negative value."},
        {"guided", "VALUE", "The strategy's value in the guided arm."},
        {"unguided", "VALUE", "Its value in the unguided arm."},
        {"responder", "VALUE", "The outcome's value for a response."},
        {"non_responder", "VALUE", "Its value for no response."},
        {"event_value", "VALUE", "The status's value for an event."},
        {"censored_value", "VALUE", "Its value for a censored time."},
        {"endpoint", "binary|normal", "How to read --response, where its values do not say."},
        {"decimal", "MARK", "The decimal mark, where it is ambiguous."},
    };

    /** The flags that give values for a column, with their help. */
    private static final String[][] BY_COLUMN = {
        {
            "where",
            "Keep only such rows; repeat for more values or columns. COL= keeps the blank rows, and a condition such as AGE>=65 works too."
        },
        {"keep", "A value to keep as it is written, such as NA for North America, or Aa beside AA."},
        {"levels", "A covariate's reference level; repeat to order the others."},
    };

    private static final Set<String> LISTS = Set.of("marker", "strata", "covariates", "categorical");

    /** An item of a list. A comma within quotation marks or brackets belongs to its term, as in `x %in% c(3, 4)`. */
    private static final Pattern ITEM = Pattern.compile("(?:\"[^\"]*+\"|`[^`]*+`|\\((?:\"[^\"]*+\"|[^)])*+\\)|[^,])++");

    private final CommandLine.Model.CommandSpec spec = CommandLine.Model.CommandSpec.create();

    ColumnFlags() {
        for (String[] flag : FLAGS) {
            spec.addOption(option(flag[0], flag[1], flag[2]).build());
        }
        for (String[] flag : BY_COLUMN) {
            spec.addOption(option(flag[0], "COL=VALUE", flag[1]).build());
        }
        spec.addOption(option("cut_points", "BAND=SCORE", "For a graph, the lowest score of each band.")
                .splitRegex(",")
                .hideParamSyntax(true)
                .build());
    }

    private static CommandLine.Model.OptionSpec.Builder option(String key, String label, String help) {
        return CommandLine.Model.OptionSpec.builder(name(key))
                .paramLabel(label)
                .description(help)
                .type(List.class)
                .auxiliaryTypes(String.class);
    }

    private static String name(String key) {
        return "--" + key.replace('_', '-');
    }

    CommandLine.Model.CommandSpec spec() {
        return spec;
    }

    private @Nullable List<String> values(String key) {
        return spec.findOption(name(key)).getValue();
    }

    void override(Map<String, Object> request) {
        Map<String, Object> columns = new LinkedHashMap<>(Trees.map(request.get("columns")));
        if (request.get("columns") != null) {
            Mapping.check(new Fields("columns", request.get("columns")));
        }
        for (String[] flag : FLAGS) {
            List<String> values = values(flag[0]);
            PlanCommand.set(
                    columns,
                    flag[0],
                    values != null && LISTS.contains(flag[0])
                            ? values.stream().flatMap(ColumnFlags::items).toList()
                            : values);
        }
        for (String[] flag : BY_COLUMN) {
            PlanCommand.set(columns, flag[0], byColumn(flag[0]));
        }
        PlanCommand.set(
                columns,
                "cut_points",
                LookFlags.named("cut-points", values("cut_points"), "must look like middle=1,high=10"));
        request.put("columns", columns);
    }

    private static Stream<String> items(String list) {
        return Mapping.isTerm(list)
                ? Stream.of(list)
                : ITEM.matcher(list).results().map(item -> item.group().strip());
    }

    private @Nullable Map<String, List<String>> byColumn(String key) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (String pair : Objects.requireNonNullElse(values(key), List.<String>of())) {
            // A condition, such as AGE>=65, is a column of its own that must be true.
            String[] sides = key.equals("where") && !pair.matches("[^=<>!&|(]*==[^=<>!&|\"']*") && Mapping.isTerm(pair)
                    ? new String[] {pair, "TRUE"}
                    : pair.split("==?", 2);
            Require.that(
                    sides.length == 2 && !sides[0].matches(".*[!<>]"),
                    key,
                    "`" + name(key) + "` is " + Trees.show(pair) + ", but must look like COLUMN=VALUE"
                            + (key.equals("where")
                                    ? ", or a condition as in R, with its text in quotes: AGE>=65 & SEX!=\"M\"."
                                    : "."));
            values.computeIfAbsent(sides[0].strip(), column -> new ArrayList<>())
                    .add(sides[1]);
        }
        return values.isEmpty() ? null : values;
    }
}

package org.markertrial.io.request;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.markertrial.api.data.TrialData;
import org.markertrial.api.internal.Require;
import org.markertrial.io.table.Column;
import org.markertrial.io.table.Mapping;
import org.markertrial.io.table.Table;
import org.markertrial.io.tree.Fields;
import org.markertrial.io.tree.Trees;

/**
 * What an ADaM data set calls the outcome that was analysed. Its rows may have been chosen before they were handed over,
 * so only the data can show that a later look is of another outcome.
 */
public final class Parameters {
    /** The key of a request that says how the latest look at patients read them. */
    public static final String EARLIER = "earlier_data";

    private Parameters() {}

    /** Adds the names to a record's {@code data}, and refuses any that is not that of the look before. */
    static Map<String, Object> noted(
            Map<String, Object> data, Table table, Map<String, TrialData> outcomes, Fields plan) {
        Column column = table.find(Mapping.PARAMETER);
        List<String> texts = column == null ? null : column.texts();
        if (column == null || texts == null) {
            return data;
        }
        Map<String, Object> earlier = Trees.map(Trees.map(plan.raw(EARLIER)).get("parameters"));
        Map<String, Object> names = new TreeMap<>();
        outcomes.forEach((outcome, patients) -> {
            double code = column.values()[(int) patients.source().row(0) - 1];
            if (!Double.isNaN(code)) {
                String name = texts.get((int) code);
                Require.that(
                        name.equals(earlier.getOrDefault(outcome, name)),
                        "data",
                        "These rows' `" + column.name() + "` is " + Trees.show(name) + ", but was "
                                + Trees.show(earlier.get(outcome))
                                + " at the `previous` look. Every look must analyse the same outcome.");
                names.put(outcome, name);
            }
        });
        return Trees.with(data, "parameters", names);
    }
}

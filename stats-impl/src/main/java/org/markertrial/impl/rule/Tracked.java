package org.markertrial.impl.rule;

import java.util.List;
import java.util.Map;
import org.markertrial.impl.model.Cells;

/** The events, or patients, of one population in one comparison. */
public record Tracked(String name, int comparison, Cells cells) {
    /** That of some amounts; NaN if any is not among them. */
    public static double sum(List<Tracked> parts, Map<String, Double> amounts) {
        return parts.stream()
                .mapToDouble(each -> amounts.getOrDefault(each.name, Double.NaN))
                .sum();
    }
}

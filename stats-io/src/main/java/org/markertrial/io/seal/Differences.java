package org.markertrial.io.seal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.markertrial.api.internal.Words;
import org.markertrial.io.tree.Trees;

/** Finds where a tree differs from a recorded one. Fields that only the newer tree has are no difference. */
public final class Differences {
    /** A larger tolerance than this is for Monte Carlo error, which moves counts too. */
    private static final double ROUNDING = 1e-4;

    private final double tolerance;
    private final List<Difference> found = new ArrayList<>();

    /** One field that differs, by its path. */
    public record Difference(String field, String recorded, String recomputed) {}

    private Differences(double tolerance) {
        this.tolerance = tolerance;
    }

    /** Counts, decisions and names must be equal; other numbers may differ by the tolerance, relative to them above 1. */
    public static List<Difference> between(
            @Nullable Object recorded, @Nullable Object now, String path, double tolerance) {
        Differences differences = new Differences(tolerance);
        differences.compare(recorded, now, path);
        return differences.found;
    }

    private void compare(@Nullable Object recorded, @Nullable Object now, String path) {
        if (recorded instanceof Map && now instanceof Map) {
            Trees.map(recorded)
                    .forEach((key, value) ->
                            compare(value, Trees.map(now).get(key), path.isEmpty() ? key : path + "." + key));
        } else if (recorded instanceof List<?> before && now instanceof List<?> after) {
            if (before.size() != after.size()) {
                found.add(new Difference(path, Words.count(before.size(), "item"), Words.count(after.size(), "item")));
            }
            for (int i = 0; i < Math.min(before.size(), after.size()); i++) {
                compare(before.get(i), after.get(i), path + "[" + (i + 1) + "]");
            }
        } else if (!same(recorded, now)) {
            found.add(new Difference(path, Trees.show(recorded), Trees.show(asWritten(now))));
        }
    }

    private boolean same(@Nullable Object recorded, @Nullable Object now) {
        if (recorded instanceof Number first && now instanceof Number second) {
            double before = first.doubleValue();
            double after = second.doubleValue();
            return Double.compare(before + 0.0, after + 0.0) == 0
                    || ((now instanceof Double || tolerance > ROUNDING)
                            && Double.isFinite(before)
                            && Math.abs(before - after) <= tolerance * Math.max(1, Math.abs(before)));
        }
        return Objects.equals(recorded, asWritten(now));
    }

    private static @Nullable Object asWritten(@Nullable Object value) {
        return value instanceof Double number && number.isNaN() ? null : value;
    }
}

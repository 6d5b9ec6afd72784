package org.markertrial.io.audit;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A fault of earlier releases, and how to recognise a recorded result that it touched.
 *
 * @param name its name in a replay's table and in the changelog
 * @param release the release that corrected it
 * @param touches whether it can have touched a result
 * @param fields the fields that it may change, as {@link Recomputed#byClaim} names them
 * @param reach the most that it may change them by, which is infinite unless the fault was one of rounding
 * @param asReleased turns the request into one that still gives the old figures, where there is such a request. The
 *     record must then match those, so that an edit or a regression cannot pass for the correction.
 */
record Correction(
        String name,
        String release,
        String reason,
        Predicate<Recomputed> touches,
        Pattern fields,
        double reach,
        @Nullable UnaryOperator<Map<String, Object>> asReleased) {

    /** Whether a record comes from before this correction. */
    boolean postdates(AuditRecord record) {
        String version = String.valueOf(record.tree().get("product_version"));
        return version.matches("\\d{1,9}(\\.\\d{1,9})*") && Arrays.compare(numbers(version), numbers(release)) < 0;
    }

    private static int[] numbers(String version) {
        return Arrays.stream(version.split("\\.")).mapToInt(Integer::parseInt).toArray();
    }

    boolean covers(String field, Recomputed result) {
        return fields.matcher(result.byClaim(field)).matches()
                && (Double.isInfinite(reach) || !result.moved(field, reach));
    }
}

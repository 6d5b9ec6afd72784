package org.markertrial.io.audit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.markertrial.io.request.Operation;
import org.markertrial.io.tree.Trees;

/** Every correction of a released result. CHANGELOG.md describes them under the same names. */
final class Corrections {
    private static final String OVERALL_ANALYSED =
            "(rows\\[overall]|effects\\[overall]|path|working).*|effects|rows\\[\\w+]\\.rejected";
    private static final String CHANCES = "rows\\[\\w+]\\.(probability|std_error|power|false_positive.*)"
            + "|failures.*|warnings\\.trials_not_analysed";
    /** An optimum's rows have no claim, and so go by number. */
    private static final String OVERALL_SIZED = "(rows\\[(overall|\\d+)]|cells|working|surface|design\\.p_).*";

    private static final String MANTEL_HAENSZEL = "The binary test of all patients weighted the marker groups by their"
            + " variances, so a group with few responders outvoted the other. It is now the Cochran-Mantel-Haenszel test.";
    private static final String EMPTY_GROUP = "The test of all patients failed when one marker group had no event, or"
            + " an empty arm. Such a group now adds nothing to the test, as in any stratified test.";

    static final List<Correction> ALL = List.of(
            of(
                    "mantel_haenszel",
                    MANTEL_HAENSZEL,
                    result -> result.is(Operation.ANALYZE) && result.binary() && result.testsOverall(),
                    OVERALL_ANALYSED),
            of(
                    "mantel_haenszel",
                    MANTEL_HAENSZEL,
                    result -> !result.is(Operation.ANALYZE) && result.binary() && result.testsOverall(),
                    CHANCES + "|" + OVERALL_SIZED),
            of(
                    "uninformative_group",
                    EMPTY_GROUP,
                    result -> result.is(Operation.ANALYZE)
                            && result.recordedAny(
                                    "rows", row -> "overall".equals(row.get("claim")) && row.get("statistic") == null),
                    OVERALL_ANALYSED),
            of(
                    "uninformative_group",
                    EMPTY_GROUP,
                    result -> result.testsOverall() && result.warned("trials_not_analysed"),
                    CHANCES),
            of(
                    "uninformative_group",
                    EMPTY_GROUP,
                    result -> result.is(Operation.COMPARE) && result.testsOverall() && result.fewEvents(),
                    "rows\\[\\w+]\\.false_positive.*"),
            of(
                    "planned_looks",
                    "A look without `earlier` was tested as if no look had come before it, against too low a boundary. The planned looks are now assumed.",
                    result -> result.request().get("look") != null
                            && Trees.map(result.request().get("look")).get("earlier") == null,
                    request -> with(request, "look", with(Trees.map(request.get("look")), "first", true))),
            of(
                    "group_information",
                    "With a survival scenario, boundaries were printed at the planned fractions, but simulated and applied at each group's own information. They are now printed there too.",
                    result -> result.is(Operation.BOUNDARIES)
                            && result.designHas("type", "mast")
                            && result.scenarioIs("survival"),
                    "rows\\[(positive|negative)]\\.(information|z|p_value|alpha_spent|effect|inefficacy_.*)"),
            of(
                    "level_warning",
                    "The test may not hold its level here, and there was no warning of that.",
                    result -> result.gains("level_inflated"),
                    "warnings\\.level_inflated"),
            of(
                    "harm_warning",
                    "A claim covers a group whose own data contradict it, and there was no warning of that.",
                    result -> result.gains("harm"),
                    "warnings\\.harm"),
            of(
                    "variance_warning",
                    "One marker group's small variance decides the test of all patients, and there was no warning of that.",
                    result -> result.gains("unequal_variances"),
                    "warnings\\.unequal_variances"),
            of(
                    "uninformative_group",
                    EMPTY_GROUP,
                    result -> result.testsOverall() && result.gains("small_cell"),
                    "warnings\\.small_cell")
            /*MORE*/ );

    private Corrections() {}

    private static Correction of(
            String name, String reason, Predicate<Recomputed> touches, UnaryOperator<Map<String, Object>> asReleased) {
        return new Correction(name, "0.2.0", reason, touches, Pattern.compile(""), asReleased);
    }

    private static Map<String, Object> with(Map<String, Object> tree, String key, @Nullable Object value) {
        Map<String, Object> copy = new LinkedHashMap<>(tree);
        copy.put(key, value);
        return copy;
    }

    private static Correction of(String name, String reason, Predicate<Recomputed> touches, String fields) {
        return new Correction(name, "0.2.0", reason, touches, Pattern.compile(fields), null);
    }
}

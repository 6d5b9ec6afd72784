package org.markertrial.io.audit;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.markertrial.io.request.Operation;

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
                    "rows\\[\\w+]\\.false_positive.*")
            /*MORE*/ );

    private Corrections() {}

    private static Correction of(String name, String reason, Predicate<Recomputed> touches, String fields) {
        return new Correction(name, "0.2.0", reason, touches, Pattern.compile(fields), null);
    }
}

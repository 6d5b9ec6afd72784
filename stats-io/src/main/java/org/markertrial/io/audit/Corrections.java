package org.markertrial.io.audit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.markertrial.io.request.Operation;
import org.markertrial.io.seal.Differences;
import org.markertrial.io.tree.Trees;

/** Every correction of a released result. CHANGELOG.md describes them under the same names. */
final class Corrections {
    private static final double ANY_CHANGE = Double.POSITIVE_INFINITY;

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

    private static final String LOST_CLAIMS =
            "A simulated trial lost every claim if one of its tests could not be computed, as in a small group with no event. The other tests now stand.";

    /** Recognised by the data's digest, and not by the result: see {@link Recomputation}. */
    static final Correction EXACT_READING = of(
            "exact_reading",
            "The data were misread: values that differ in case or in how a number is written were merged, a level \"NA\" was dropped, a status was decoded after filtering, labels were ignored, or a point that may mark thousands was taken for a decimal mark.",
            result -> false,
            "");

    static final List<Correction> ALL = List.of(
            EXACT_READING,
            of(
                    "mantel_haenszel",
                    MANTEL_HAENSZEL,
                    result -> result.is(Operation.ANALYZE) && result.binary() && result.testsOverall(),
                    OVERALL_ANALYSED),
            of(
                    "mantel_haenszel",
                    MANTEL_HAENSZEL,
                    result -> !result.is(Operation.ANALYZE, Operation.BOUNDARIES)
                            && result.binary()
                            && result.testsOverall(),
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
                    "uninformative_group",
                    EMPTY_GROUP,
                    result -> result.is(Operation.ANALYZE)
                            && result.designHas("unavailable", "include", "correct")
                            && Trees.map(result.request().get("columns")).get("covariates") != null,
                    OVERALL_ANALYSED),
            of(
                    "lost_claims",
                    LOST_CLAIMS,
                    result -> result.testsSeparately() && result.warned("trials_not_analysed"),
                    CHANCES),
            of(
                    "lost_claims",
                    LOST_CLAIMS,
                    result -> result.is(Operation.COMPARE) && result.testsSeparately() && result.fewEvents(),
                    "rows\\[\\w+]\\.false_positive.*"),
            of(
                    "lost_claims",
                    LOST_CLAIMS,
                    result -> result.is(Operation.SIZE)
                            && "simulation".equals(result.request().get("method"))
                            && result.designHas("procedure", "sequential", "parallel", "positive_then_overall")
                            && result.fewEvents(),
                    "(rows|cells|working).*"),
            of(
                    "aliased_covariate",
                    "A marker group had no estimate if a covariate was constant in it, or a combination of the others. That covariate is now dropped from the group's model.",
                    result -> result.said("because a covariate is constant within strata"),
                    "rows\\[\\w+]\\.(estimate|conf_low|conf_high|statistic|p_value)|(effects|working|coefficients).*|warnings\\.(small_cell|infinite_estimate)"),
            of(
                    "failure_warning",
                    "A size by simulation did not say that some of its trials could not be analysed.",
                    result -> result.is(Operation.SIZE) && result.gains("trials_not_analysed"),
                    "warnings\\.trials_not_analysed"),
            of(
                    "planned_looks",
                    "A look without `earlier` was tested as if no look had come before it, against too low a boundary. The planned looks are now assumed.",
                    result -> result.request().get("look") != null
                            && Trees.map(result.request().get("look")).get("earlier") == null,
                    request -> Trees.with(request, "look", Trees.with(Trees.map(request.get("look")), "first", true))),
            of(
                    "group_information",
                    "With a survival scenario, boundaries were printed at the planned fractions, but simulated and applied at each group's own information. They are now printed there too.",
                    result -> result.is(Operation.BOUNDARIES)
                            && result.designHas("type", "mast")
                            && result.scenarioIs("survival"),
                    "rows\\[(positive|negative)]\\.(information|z|p_value|alpha_spent|effect|inefficacy_.*)"),
            of(
                    "binary_boundaries",
                    "A binary trial's boundaries were put on the effect scale with the scenario's standard error, which is not the one that the test has at the boundary.",
                    result -> result.is(Operation.BOUNDARIES) && result.scenarioIs("binary"),
                    "rows\\[\\w+]\\.(effect|inefficacy_.*)"),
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
                    "warnings\\.small_cell"),
            new Correction(
                    "ignored_looks",
                    "0.2.0",
                    "A size, power or worst case by formula left out the design's interim looks. It now allows for them.",
                    result -> result.is(Operation.SIZE, Operation.POWER, Operation.COMPARE, Operation.WORST_CASE)
                            && result.ignoredLooks(),
                    Pattern.compile("warnings\\.adaptation_ignored|rows\\[\\w+]\\.false_positive.*"),
                    ANY_CHANGE,
                    Corrections::withoutLooks),
            of(
                    "ignored_looks",
                    "The chance of a false claim in negatives left out the design's interim looks. It now allows for them.",
                    Recomputed::monitored,
                    "warnings\\.negative_claim_uncontrolled"),
            of(
                    "formula_check",
                    "The formula is more than 1.5 points from the true power here, so the default method now uses moments or simulation.",
                    result -> result.is(Operation.SIZE, Operation.POWER, Operation.COMPARE) && result.leftTheFormula(),
                    request -> Trees.with(request, "method", "formula")),
            of(
                    "formula_warning",
                    "The check of the formula skipped large trials and some designs, and was too short to be sure. It now covers all of them.",
                    result -> result.is(Operation.SIZE, Operation.POWER, Operation.OPTIMIZE),
                    "warnings\\.rough_formula"),
            of(
                    "sized_test",
                    "A size by simulation powered another test than the formula's: any route to the claim in positives, or only one of two groups. Both methods now power the same test.",
                    result -> result.is(Operation.SIZE)
                            && "simulation".equals(result.request().get("method"))
                            && (result.designHas("type", "mast")
                                    || result.designHas("procedure", "fallback", "overall_and_positive")
                                    || result.designHas("test", "per_group")),
                    "(rows|cells|working).*"),
            of(
                    "enrolment",
                    "Given events and no `n`, many simulated trials enrolled too few patients ever to reach the events, and made no claim. Each now enrols enough.",
                    result -> result.is(Operation.SIMULATE)
                            && result.request().get("n") == null
                            && result.warned("trials_not_analysed"),
                    CHANCES + "|(averages|stops).*"),
            of(
                    "strategy_null",
                    "With `marginal_effect`, the false-positive rate was simulated with no effect at all, which is not that test's null hypothesis.",
                    result -> result.is(Operation.COMPARE)
                            && result.designs().stream().anyMatch(design -> design.get("marginal_effect") != null),
                    "rows\\[strategy]\\.false_positive.*"),
            new Correction(
                    "binary_rounding",
                    "0.2.0",
                    "Binary score and likelihood-ratio tests lost digits in large groups, above all where nearly everyone responded.",
                    result -> result.is(Operation.ANALYZE, Operation.SIMULATE) && result.binary(),
                    Pattern.compile(".*\\.(statistic|p_value|conf_low|conf_high)|working.*"),
                    1e-5,
                    null));

    /** Advice to check a formula by simulation, which 0.1.0 gave where the default method now makes that check itself. */
    private static final Set<String> RETIRED =
            Set.of("result.warnings.adaptation_ignored", "result.warnings.non_proportional_hazards");

    private Corrections() {}

    /** The request that 0.1.0's formula answered. */
    private static Map<String, Object> withoutLooks(Map<String, Object> request) {
        UnaryOperator<Map<String, Object>> fixed = design -> Trees.with(design, "monitoring", null);
        Map<String, Object> byFormula = Trees.with(request, "method", "formula");
        return request.containsKey("designs")
                ? Trees.with(
                        byFormula,
                        "designs",
                        Trees.rows(request.get("designs")).stream().map(fixed).toList())
                : Trees.with(byFormula, "design", fixed.apply(Trees.map(request.get("design"))));
    }

    /** Whether a difference is only a warning that is no longer needed, and so no change in the result. */
    static boolean retired(AuditRecord record, Differences.Difference difference) {
        return "0.1.0".equals(record.tree().get("product_version"))
                && RETIRED.contains(difference.field())
                && difference.recorded().equals("warned")
                && List.of(Operation.SIZE, Operation.POWER).contains(Operation.of(record.request()))
                && "auto".equals(record.request().getOrDefault("method", "auto"));
    }

    private static Correction of(
            String name, String reason, Predicate<Recomputed> touches, UnaryOperator<Map<String, Object>> asReleased) {
        return new Correction(name, "0.2.0", reason, touches, Pattern.compile(""), ANY_CHANGE, asReleased);
    }

    private static Correction of(String name, String reason, Predicate<Recomputed> touches, String fields) {
        return new Correction(name, "0.2.0", reason, touches, Pattern.compile(fields), ANY_CHANGE, null);
    }
}

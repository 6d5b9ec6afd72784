package org.markertrial.impl.designs.subgroup;

import java.util.List;
import java.util.function.IntPredicate;
import org.markertrial.api.design.SubgroupDesign;
import org.markertrial.api.result.Claims;
import org.markertrial.impl.rule.Sets;

/** The order of each procedure's tests. Exact power, simulation and analysis all decide through it. */
final class TestingOrder {
    /** The tests, and the claims of the same names, as members of {@link Sets sets}. */
    static final int POSITIVE = 0;

    static final int NEGATIVE = 1;
    static final int OVERALL = 2;
    static final List<String> IDS = List.of(Claims.POSITIVE, Claims.NEGATIVE, Claims.OVERALL);

    private TestingOrder() {}

    /** The tests that a procedure can make, starting with the one that it is sized for. */
    static List<Integer> tests(SubgroupDesign.Procedure procedure) {
        return switch (procedure) {
            case MAST -> List.of(POSITIVE, NEGATIVE, OVERALL);
            case SEQUENTIAL, PARALLEL -> List.of(POSITIVE, NEGATIVE);
            case FALLBACK, POSITIVE_THEN_OVERALL, OVERALL_AND_POSITIVE -> List.of(POSITIVE, OVERALL);
            case OVERALL -> List.of(OVERALL);
            case ENRICHMENT -> List.of(POSITIVE);
        };
    }

    /** The set of the claims that are made. {@code passes} is asked about a test only if the procedure reaches it. */
    static int decide(SubgroupDesign.Procedure procedure, IntPredicate passes) {
        return switch (procedure) {
            case MAST -> passes.test(POSITIVE) ? 1 | own(NEGATIVE, passes) : overall(passes);
            case SEQUENTIAL -> passes.test(POSITIVE) ? 1 | own(NEGATIVE, passes) : 0;
            case PARALLEL -> own(POSITIVE, passes) | own(NEGATIVE, passes);
            case FALLBACK -> passes.test(OVERALL) ? Sets.all(IDS.size()) : own(POSITIVE, passes);
            case POSITIVE_THEN_OVERALL -> passes.test(POSITIVE) ? 1 | overall(passes) : 0;
            case OVERALL_AND_POSITIVE -> own(POSITIVE, passes) | overall(passes);
            case OVERALL -> overall(passes);
            case ENRICHMENT -> own(POSITIVE, passes);
        };
    }

    /** The same, given the set of the tests that would pass. */
    static int made(SubgroupDesign.Procedure procedure, int passing) {
        return decide(procedure, test -> Sets.holds(passing, test));
    }

    private static int own(int test, IntPredicate passes) {
        return passes.test(test) ? 1 << test : 0;
    }

    private static int overall(IntPredicate passes) {
        return passes.test(OVERALL) ? Sets.all(IDS.size()) : 0;
    }
}

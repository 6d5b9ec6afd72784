package org.markertrial.impl.plan;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.markertrial.api.internal.Require;
import org.markertrial.impl.model.Band;
import org.markertrial.impl.model.Cells;
import org.markertrial.impl.model.EndpointModel;
import org.markertrial.impl.model.Prior;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Claim;
import org.markertrial.impl.rule.theory.PlannedTrial;

/**
 * Sorts a prior's rows into cases by which claims are true in them, so that a claim can be judged in its own trial's
 * scenario (docs/methods-priors.md, "False claims"). A continuous marker has no bands, and so one case.
 */
final class Truths {
    /**
     * The rows in which the same claims are true.
     *
     * @param gaining the bands that benefit, in each comparison that is tested
     * @param supported those of which each claim is true
     */
    record Case(Map<Integer, Cells> gaining, List<Cells> supported) {}

    private final Plannable plan;
    private final Prior prior;
    private final List<Case> cases = new ArrayList<>();
    private final int[] caseOf;

    Truths(Study study) {
        plan = study.plan();
        prior = study.prior();
        // Each of two rows is a case, so that their weights can be varied whatever they share.
        List<Object> keys = prior.size() == 2 ? List.of(0, 1) : prior.each(scenario -> key(study.under(scenario)));
        Map<Object, Integer> places = new HashMap<>();
        caseOf = new int[prior.size()];
        for (int row = 0; row < caseOf.length; row++) {
            if (places.putIfAbsent(keys.get(row), cases.size()) == null) {
                cases.add(prior.rows().get(row).named(scenario -> truth(study.under(scenario))));
            }
            caseOf[row] = Objects.requireNonNull(places.get(keys.get(row)));
        }
        long most = 1L << (Integer.SIZE - 1 - plan.hypotheses().size());
        Require.that(
                cases.size() <= most,
                "prior",
                "The prior has " + cases.size()
                        + " patterns of which bands benefit, but with so many hypotheses there can be at most " + most
                        + ".");
    }

    /** Where each effect's sign says all, that is found without a model of the trial. */
    private Object key(Study row) {
        TrialModel scenario = row.scenario();
        boolean plain = !scenario.marker().continuous()
                && scenario.textbook()
                && !plan.testsDelay()
                && plan.claims().stream().allMatch(Claim::ofBenefit)
                && scenario.endpoints().stream().allMatch(each -> each.proportional() && !each.follows());
        if (!plain) {
            return truth(row);
        }
        List<Double> signs = new ArrayList<>();
        for (EndpointModel endpoint : scenario.endpoints()) {
            for (int arm = 1; arm <= scenario.experimentalArms(); arm++) {
                for (Band band : scenario.marker().names().known()) {
                    signs.add(Math.signum(BandEffects.roughRaise(endpoint.in(arm), band)));
                }
            }
        }
        return signs;
    }

    private Case truth(Study row) {
        if (row.scenario().marker().continuous()) {
            return new Case(Map.of(), List.of());
        }
        PlannedTrial trial = new PlannedTrial(plan, row.solver(false).typical());
        Map<Integer, BandEffects> effects = new TreeMap<>();
        trial.tested().forEach(comparison -> effects.put(comparison, new BandEffects(trial, comparison)));
        Map<Integer, Cells> gaining = new TreeMap<>();
        effects.forEach((comparison, own) -> gaining.put(
                comparison,
                Cells.of(plan.setting().bands().known().stream()
                        .filter(own::gains)
                        .toList())));
        return new Case(
                gaining,
                plan.claims().stream()
                        .map(claim ->
                                claim.hypothesis() == null || claim.covers().equals(Cells.NONE)
                                        ? Cells.ALL
                                        : Objects.requireNonNull(effects.get(claim.comparison()))
                                                .supporting(claim.hypothesis()))
                        .toList());
    }

    int caseOf(int row) {
        return caseOf[row];
    }

    boolean benefits(int place, int comparison, Band band) {
        return band.cells().within(cases.get(place).gaining.getOrDefault(comparison, Cells.NONE));
    }

    /** The prior's chance of some cases, which are given by their places. */
    double chance(IntPredicate among) {
        return Math.min(1, prior.mean(row -> among.test(caseOf[row]) ? 1 : 0));
    }

    /** Whether some rejections make a claim that covers a band; with {@code untrue}, one that is false of it in a case. */
    boolean covers(int place, int rejected, int comparison, Band band, boolean untrue) {
        List<Claim> claims = plan.claims();
        return IntStream.range(0, claims.size())
                .anyMatch(each -> claims.get(each).comparison() == comparison
                        && band.cells().within(claims.get(each).covers())
                        && claims.get(each).made().test(rejected)
                        && !(untrue
                                && band.cells()
                                        .within(cases.get(place).supported.get(each))));
    }

    /** Whether they make any false claim. */
    boolean anyFalse(int place, int rejected) {
        return cases.get(place).gaining.keySet().stream()
                .anyMatch(comparison -> plan.setting().bands().known().stream()
                        .anyMatch(band -> covers(place, rejected, comparison, band, true)));
    }

    /** Whether they make none, and cover every band that benefits. */
    boolean right(int place, int rejected) {
        return !anyFalse(place, rejected)
                && cases.get(place).gaining.keySet().stream()
                        .allMatch(comparison -> plan.setting().bands().known().stream()
                                .allMatch(band -> !benefits(place, comparison, band)
                                        || covers(place, rejected, comparison, band, false)));
    }
}

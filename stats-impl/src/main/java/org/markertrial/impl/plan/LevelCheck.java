package org.markertrial.impl.plan;

import java.util.List;
import org.markertrial.api.Execution;
import org.markertrial.api.InvalidInputException;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Assay;
import org.markertrial.impl.endpoint.Arms;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.text.Narrative;
import org.markertrial.impl.text.PlanWarning;

/**
 * Warns if a test that a design names does not hold its level, or if the scenario biases any test (docs/methods-checks.md,
 * "The level"). One whose counts are ample and even is passed by {@link LevelApproximation}; any other is simulated under
 * its null hypothesis.
 */
record LevelCheck(Plannable plan, TrialModel scenario, Narrative narrative) {
    /** These warnings say already that the level does not hold, and why. */
    private static final List<Notice.Code> SAID = List.of(
            Notice.Code.LEVEL_INFLATED,
            Notice.Code.WALD_LIBERAL,
            Notice.Code.PREVALENCE_MISMATCH,
            Notice.Code.EVENT_SPLIT);
    /** Sizes, as multiples of the level: a warning is due above the first, and must not be missed above the second. */
    private static final double WARNED = 1.15;

    private static final double UNACCEPTABLE = 1.2;
    /** The guide passes a test with no more than this excess, if each arm expects this many events. */
    private static final double SMALL_EXCESS = 0.13;

    private static final int AMPLE = 20;
    private static final int MOST_TRIALS = 256_000;

    /** Inefficacy boundaries do not bind, so the level must hold without them. */
    static LevelCheck of(Study study, Narrative narrative) {
        return new LevelCheck(study.unchanged().plan().formulaPart().withoutInefficacy(), study.scenario(), narrative);
    }

    void run(TrialSize size, Execution execution) {
        for (String claim : plan.errorControl().controlled()) {
            Account said = narrative.account();
            if (SAID.stream().noneMatch(said::warns)
                    && !(claim.equals(Claims.NEGATIVE) && said.warns(Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED))) {
                plan.nullScenario(claim, scenario)
                        .ifPresent(untrue -> run(claim, new Study(plan, unmixed(claim, untrue)), size, execution));
            }
        }
    }

    /**
     * Positives whom the assay misses would give those who test negative a real benefit, so for that test it misses none. A
     * qualitative interaction needs both groups unmixed.
     */
    private static TrialModel unmixed(String claim, TrialModel untrue) {
        Assay given = untrue.marker().assay();
        Assay assay =
                switch (claim) {
                    case Claims.NEGATIVE -> new Assay(1, given.specificity(), given.unavailable());
                    case Claims.QUALITATIVE -> new Assay(1, 1, given.unavailable());
                    default -> given;
                };
        return untrue.withMarker(untrue.marker().withAssay(assay));
    }

    /** The planned size or, if the null hypothesis leaves too few events for it, its patients. */
    private static TrialSize reachable(Study untrue, TrialSize planned) {
        try {
            untrue.model(planned, false);
            return planned;
        } catch (InvalidInputException tooFew) {
            return planned.n() != null ? TrialSize.of(planned.n()).withNPositive(planned.nPositive()) : planned;
        }
    }

    /** The share of the trial by which a quarter of the level is spent, or the smaller stage's. Its counts are the ones that must be ample. */
    private double earlyShare() {
        Staging staging = plan.staging();
        if (plan.analyses() == 1 || plan.byHypothesis() || plan.atCuts()) {
            return staging == null ? 1 : Math.min(staging.share(), 1 - staging.share());
        }
        Boundary boundary = StoppingBounds.asPlanned(plan).efficacy(0);
        int look = 0;
        while (boundary.spent(look) < plan.hypotheses().get(0).alpha() / 4) {
            look++;
        }
        return boundary.fraction(look);
    }

    private void run(String claim, Study untrue, TrialSize planned, Execution execution) {
        ErrorControl control = plan.errorControl();
        TrialSize size = reachable(untrue, planned);
        if (!untrue.fits(size)) {
            return;
        }
        AsymptoticModel model = untrue.model(size, false);
        AsymptoticModel early = model.atLook(earlyShare());
        double excess = Double.NEGATIVE_INFINITY;
        boolean ample = true;
        for (Arms arms : control.comparisons()) {
            LevelApproximation guide = LevelApproximation.of(early, arms);
            excess = Math.max(excess, guide.excess(control.level(), NullHypothesis.sign(scenario.benefit())));
            ample &= guide.fewest() >= AMPLE;
        }
        // These nulls keep an effect, which can bias a test however large the trial.
        boolean unbiased = !List.of(Claims.INTERACTION, Claims.STRATEGY).contains(claim)
                || (plan.power().momentsSuffice()
                        && scenario.textbook()
                        && scenario.factors().isEmpty());
        // The guide is for a test of no effect on one endpoint, in one direction or in both.
        boolean guided = !claim.equals(Claims.QUALITATIVE)
                && control.margin() == null
                && scenario.endpoints().size() == 1
                && scenario.experimentalArms() == 1
                && !plan.atCuts()
                && plan.claim(claim).ofBenefit();
        boolean named = !control.test().used();
        if (unbiased && (!named || (guided && ample && excess <= SMALL_EXCESS))) {
            return;
        }
        double alpha = plan.design().alpha();
        GrowingSimulation simulation = new GrowingSimulation(untrue, model, size, MOST_TRIALS);
        GrowingSimulation.Estimate rate;
        do {
            rate = simulation.of(chances -> chances.of(claim));
        } while (!settled(rate, alpha) && simulation.grow(execution));
        if (rate.value() > WARNED * alpha && rate.value() - 2 * rate.stdError() > alpha) {
            narrative.warn(new PlanWarning.LevelInflated(
                    (long) model.n(), rate.value(), simulation.trials(), claim.equals(Claims.NEGATIVE), alpha, named));
        } else if (!settled(rate, alpha) && rate.margin() > (UNACCEPTABLE - 1) * alpha && 1 + excess > WARNED) {
            narrative.warn(new PlanWarning.LevelInDoubt((long) model.n(), named));
        }
    }

    private static boolean settled(GrowingSimulation.Estimate rate, double alpha) {
        return rate.value() > WARNED * alpha
                ? rate.value() - rate.margin() > (2 * WARNED - UNACCEPTABLE) * alpha
                : rate.value() + rate.margin() < UNACCEPTABLE * alpha;
    }
}

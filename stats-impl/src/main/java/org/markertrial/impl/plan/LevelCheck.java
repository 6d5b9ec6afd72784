package org.markertrial.impl.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.markertrial.api.Execution;
import org.markertrial.api.TrialSize;
import org.markertrial.api.result.Account;
import org.markertrial.api.result.Claims;
import org.markertrial.api.result.Notice;
import org.markertrial.api.scenario.Assay;
import org.markertrial.impl.endpoint.AsymptoticModel;
import org.markertrial.impl.endpoint.LevelApproximation;
import org.markertrial.impl.endpoint.NullHypothesis;
import org.markertrial.impl.model.TrialModel;
import org.markertrial.impl.rule.Boundary;
import org.markertrial.impl.rule.Information;
import org.markertrial.impl.rule.Staging;
import org.markertrial.impl.rule.StoppingBounds;
import org.markertrial.impl.text.Narrative;

/**
 * Warns if a test that a design names does not hold its level, or if the scenario biases any test (docs/methods-checks.md,
 * "The level"). One whose counts are ample and even is passed by {@link LevelApproximation}; any other is simulated under
 * its null hypothesis.
 */
record LevelCheck(Study study, Narrative narrative) {

    /** These warnings say already that the level does not hold, and why. */
    private static final List<Notice.Code> SAID = List.of(
            Notice.Code.LEVEL_INFLATED,
            Notice.Code.WALD_LIBERAL,
            Notice.Code.PREVALENCE_MISMATCH,
            Notice.Code.EVENT_SPLIT);

    /** Inefficacy boundaries do not bind, so the level must hold without them. */
    static LevelCheck of(Study study, Narrative narrative) {
        return new LevelCheck(study.with(study.plan().withoutInefficacy()), narrative);
    }

    void run(TrialSize size, Execution execution) {
        for (String claim : study.plan().errorControl().controlled()) {
            Account said = narrative.account();
            if (SAID.stream().noneMatch(said::warns)
                    && !(claim.equals(Claims.NEGATIVE) && said.warns(Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED))) {
                study.plan()
                        .nullScenario(claim, study.scenario())
                        .ifPresent(untrue -> run(claim, study.under(unmixed(claim, untrue)), size, execution));
            }
        }
    }

    /**
     * Positives whom the assay misses would give those who test negative a real benefit, so for that test it misses none. A
     * qualitative interaction needs both groups unmixed.
     */
    private static TrialModel unmixed(String claim, TrialModel untrue) {
        Assay given = untrue.marker().assay();
        return untrue.withMarker(untrue.marker()
                .withAssay(
                        switch (claim) {
                            case Claims.NEGATIVE -> new Assay(1, given.specificity(), given.unavailable());
                            case Claims.QUALITATIVE -> new Assay(1, 1, given.unavailable());
                            default -> given;
                        }));
    }

    /** The first look by which a quarter of the level is spent, or the smaller stage. Its counts are the ones that must be ample. */
    private AsymptoticModel early(AsymptoticModel model) {
        Plannable plan = study.plan();
        Staging staging = plan.staging();
        if (plan.analyses() == 1 || plan.byHypothesis()) {
            return model.atLook(staging == null ? 1 : Math.min(staging.share(), 1 - staging.share()));
        }
        Boundary boundary =
                new StoppingBounds(plan, Information.asPlanned(plan, Information.Overlap.UNKNOWN)).efficacy(0);
        return model.atLook(boundary.fraction(IntStream.range(0, boundary.looks())
                .filter(look -> boundary.spent(look) >= plan.hypotheses().get(0).alpha() / 4)
                .findFirst()
                .orElseThrow()));
    }

    private void run(String claim, Study untrue, TrialSize planned, Execution execution) {
        ErrorControl control = study.plan().errorControl();
        TrialSize size = SimulatedLevel.reachable(untrue, planned);
        AsymptoticModel model = untrue.model(size, false);
        AsymptoticModel early = early(model);
        List<LevelApproximation> guides = control.comparisons().stream()
                .map(arms -> LevelApproximation.of(early, arms))
                .toList();
        TrialModel scenario = study.scenario();
        double excess = guides.stream()
                .mapToDouble(guide -> guide.excess(control.level(), NullHypothesis.sign(scenario.benefit())))
                .max()
                .orElseThrow();
        // These nulls keep an effect, which can bias a test however large the trial.
        boolean unbiased = !List.of(Claims.INTERACTION, Claims.STRATEGY).contains(claim)
                || (study.plan().power().momentsSuffice()
                        && scenario.textbook()
                        && scenario.factors().isEmpty());
        // The guide is for a test of no effect on one endpoint, in one direction or in both.
        boolean guided = !claim.equals(Claims.QUALITATIVE)
                && control.margin() == null
                && scenario.endpoints().size() == 1;
        boolean named = !control.test().used();
        if (!unbiased
                || (named
                        && (!guided
                                || !guides.stream()
                                        .allMatch(guide -> SimulatedLevel.passes(excess, guide.fewest()))))) {
            new SimulatedLevel(untrue, claim, named, narrative).run(model, size, excess, execution);
        }
    }
}

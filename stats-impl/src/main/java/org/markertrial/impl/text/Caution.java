package org.markertrial.impl.text;

import org.markertrial.api.result.Notice;

/** The warnings that have no figures of their own. */
public enum Caution implements Warning {
    WEIGHTS_NO_BETTER(
            Notice.Code.ROUGH_FORMULA,
            "In simulated trials these weights give less power than the ones that were given, so the large-sample search misleads here. Keep the given ones."),
    INFORMATION_UNREACHABLE(
            Notice.Code.INFORMATION_UNREACHABLE,
            "The trial's patients are not expected to give the planned information. Enrol more, or end with less power by marking the final analysis `last`. Decide that while the trial is still blind."),
    STRATEGY_NOT_PREDICTIVE(
            Notice.Code.STRATEGY_NOT_PREDICTIVE,
            "The between-strategy test asks whether guiding treatment by the marker helps. It does not test the predictive effect: a treatment that helps everyone equally also makes the arms differ. For that question, test the interaction."),
    WALD_LIBERAL(
            Notice.Code.WALD_LIBERAL,
            "The Wald test rejects too often in trials of this size: 6 to 8% at a nominal 5% with 200 patients. The score test holds its level."),
    ADAPTATION_IGNORED(
            Notice.Code.ADAPTATION_IGNORED,
            "This method leaves out the new ratios of the second stage. `method` = \"simulation\" includes them."),
    RESIZE_IGNORED(
            Notice.Code.ADAPTATION_IGNORED,
            "This method gives the power of a trial that keeps its planned size. The default one follows the `resize` rule."),
    GROUP_QUOTAS(
            Notice.Code.GROUP_QUOTAS,
            "A per-group size gives each marker group its own quota (`n_positive`, and the rest), and so its own power. Power and simulation enrol the groups as they come, which fills the quotas only if n is the number screened."),
    POOLED_TEST_UNCONTROLLED(
            Notice.Code.NEGATIVE_CLAIM_UNCONTROLLED,
            "MaST's control of a false claim in negatives is shown for the stratified overall test. A pooled test gives an effect in positives more weight, so check the rate by simulation."),
    NO_CUTOFF(
            Notice.Code.CUTOFF_UNSUPPORTED,
            "No cut-off is estimated: none leaves `min_share` of the patients, and both treatments, on each side."),
    CUTOFF_WITHOUT_EFFECT(
            Notice.Code.CUTOFF_UNSUPPORTED,
            "The test shows no effect, so the estimated cut-off should not be interpreted."),
    SUBSET_DID_WORSE(
            Notice.Code.HARM,
            "In the estimated subset treated patients did worse, so it is not a subset that benefits."),
    SIGNIFICANT_HARM(
            Notice.Code.HARM,
            "The significant effect is harm: treated patients did worse. The test is two-sided, and this is no evidence of benefit."),
    BORDERLINE_PERMUTATION(
            Notice.Code.BORDERLINE_PERMUTATION,
            "The p-value is within two Monte Carlo standard errors of its level, so another seed could change the decision. Use more `permutations`."),
    PROCEDURE_B_SHORTCUT(
            Notice.Code.ROUGH_FORMULA,
            "Procedure B's formula rescales the power by a ratio from the paper's Table 1, a rough shortcut. Size by simulation instead."),
    SEPARATION(
            Notice.Code.SEPARATION,
            "A logistic model cannot be fitted, because its terms separate the responders from the rest, or the outcome never varies. Comparisons that include such patients are Mantel and Haenszel's, without the covariates."),
    COMPLETE_FOLLOW_UP(
            Notice.Code.COMPLETE_FOLLOW_UP,
            "With no `follow_up`, every patient is followed until the event or a cure, so the number of patients is the least that could give these events. Give `follow_up`, or analyse at a number of `events`."),
    EARLY_EVENTS_IGNORED(
            Notice.Code.EARLY_EVENTS_IGNORED,
            "With `gamma` above 0, the Fleming-Harrington test gives the earliest events no weight. So it can claim benefit for a treatment that causes early deaths, even if survival on it is lower at all times. The modestly weighted test cannot: use `modestly_weighted()`."),
    WEIGHTS_FLAT(
            Notice.Code.WEIGHTS_FLAT,
            "The modest test's weights stop growing before more than a few patients have had the event, so it is all but the log-rank test. Check that its `time` is in the unit of the trial's times, and is not a share that was meant for `survival`."),
    NON_PROPORTIONAL_HAZARDS(
            Notice.Code.NON_PROPORTIONAL_HAZARDS,
            "Hazards are not proportional within the groups that the trial sees, so the formula is approximate. `method` = \"moments\" allows for that.");

    private final Notice.Code code;
    private final String message;

    Caution(Notice.Code code, String message) {
        this.code = code;
        this.message = message;
    }

    @Override
    public Notice notice() {
        return new Notice(code, message);
    }
}

package org.markertrial.impl.text;

/** The findings that have no figures of their own. */
public enum Remark implements Finding {
    // Planning
    POSITIVES_BY_QUOTA(
            "A quota fixes the number of marker-positive patients. Screening goes on until both groups are full."),
    PATIENTS_FOR_EVENTS(
            "`n` is the number of patients expected to give these events. A trial that could not reach them with those patients enrols more, until it can."),
    GROUPS_AT_EXPECTED_EVENTS(
            "Each group's boundaries are at the share of its own events that it is expected to have at each look."),
    DIFFERENT_QUESTIONS(
            "Designs under different null hypotheses answer different questions: do not rank them against each other."),
    SELECTING_DESIGN_COMPARED(
            "A design that selects its population is sized for either of its claims, as both cover positives; only its overall claim covers negatives. Its screening, events and time are the most that any selection takes."),
    THEORY_STRATIFIED_BY_BAND("The large-sample chances are those of tests that are stratified by band."),
    THEORY_ENDPOINTS_INDEPENDENT("The large-sample chances take the endpoints to be independent."),

    CUT_AS_EXPECTED(
            "`events` and `duration` are those of a trial whose events come just as expected. A simulation gives their averages."),
    TOO_LARGE_TO_SIMULATE(
            "So large a trial is not simulated by default, so its figures come from the moments of its statistics."),
    LOOKS_INTEGRATED("The chances at each look, and the expected sizes, come from numerical integration."),
    BOUNDARIES_IN_EACH_DIRECTION("Efficacy boundaries hold in each direction, and their p-values are one-sided."),
    BOUNDARIES_ROOT_OF_CHI_SQUARE("A boundary's z is the root of the chi-square that the test reports."),

    // A real trial
    GROUP_ESTIMATES_UNADJUSTED(
            "The groups' estimates do not allow for the interim looks, as neither has a boundary of its own."),
    RATIO_INTERVALS_ARE_WALD(
            "A ratio's intervals are Wald's, and with few responders can include no effect although the score test has crossed its boundary."),
    COX_SCORE_TESTS("Cox score tests stand in for log-rank tests."),
    ENDS_AT_REACHABLE_INFORMATION(
            "The trial's `n` patients are not expected to give the planned information, so its final analysis is taken to come at what they can give."),
    GROUPS_END_AS_PLANNED(
            "Each marker group is taken to end at its planned information, or where it is if it has passed that."),
    CHANCE_IN_EITHER_DIRECTION("The test is two-sided, so the chance is of significance in either direction."),
    POOLED_RATE_STAYS(
            "The response rate over both arms together is taken to stay as it is. With rates near 0 or 1, this normal approximation can be several points out."),
    P_VALUES_NOMINAL("P-values are one-sided and nominal: a claim follows from the whole path of tests."),
    EFFECTS_MIXED_BY_INFORMATION(
            "The effect in all patients mixes the groups' by the information that each has still to gain."),
    FUTURE_ENDPOINTS_INDEPENDENT("What is still to come is taken to be independent between endpoints."),
    CLOSED_COUNT_KEEPS_DATE(
            "A later look that counts the events of closed patients has no predicted date: it keeps its planned one."),
    CALENDAR_LOOKS_NEED_DATES(
            "To have a look dated that waits for a time or a follow-up, give the patients' dates as `entry`."),
    CALENDAR_LOOKS_NEED_PLAN(
            "To have a look dated that waits for a time or a follow-up, give as `planned` a size or a power whose scenario has a `time_unit`."),
    DATES_NEED_EVENTS("A look has no predicted date until the data have some of the events that it waits for."),
    DATES_NEED_SIZE(
            "Patients are still entering. To have the later looks dated, give the look the trial's `n`, or its size as `planned`."),
    LOOK_NEVER_COMES(
            "These patients are not expected ever to give the planned information, so a look that waits for it has no date."),
    DATES_NEED_ACCRUAL(
            "To have the dates of later looks predicted, give `accrual_rate`, or the `time` since accrual began."),
    ADVICE_TO_STOP_OVERRULED(
            "The look before advised stopping for inefficacy. That does not bind, and the trial is taken to have gone on as it was."),
    ADJUSTED_AS_ASSAYED("The `adjusted` estimates are of the groups as the assay sees them."),
    RESTRICTED_MEANS_UNADJUSTED(
            "Restricted means come from the Kaplan-Meier curves, without the strata or covariates."),
    RATES_STANDARDISED(
            "Rates are standardised: a logistic model predicts each patient's response in both arms, and Wald tests compare the means of those predictions. So the effects are marginal ones, not the model's coefficients."),
    WALD_TESTS_OF_PUBLISHED("The tests are Wald tests of the published estimates, and carry their rounding."),
    INEFFICACY_CROSSED("The inefficacy boundary is crossed, which advises stopping the trial with no claim."),
    TRIAL_CONTINUES("The boundary is not crossed: the trial continues."),
    WELCH_TEST(
            "Where the groups that are compared differ in size, each has its own variance, as in Welch's t test. `p_classical` is that of the classical test."),

    // The blinded view
    BLIND("No patient's arm was read: every count and hazard is of all the arms together."),
    BLIND_WITHOUT_MARKER(
            "No patient's arm was read, nor the marker, which only the guided arm has: every count and hazard is of all patients together."),
    ARMS_SHARE_EVENTS(
            "A hypothesis counts only two of the arms, so its figures are estimates: those arms' share of the allocation, times the count in all arms. A treatment that helps makes its own count lower, and its look later."),
    STATUS_NEEDS_PLAN("To set the trial against its plan and date its looks, give its size or power as `planned`."),
    PLAN_HAS_NO_UNIT("The plan's scenario has no `time_unit`, so what it expects cannot be put on the calendar."),
    FINAL_DATE_FOLLOWS_SELECTION(
            "The date of the final analysis depends on whom stage 2 enrols, so it is predicted once that has begun."),

    // Tests for a delayed effect
    LOOKS_BY_VARIANCE(
            "A test for a delayed effect spends its alpha by its share of the planned events. Its looks are correlated through the variance of its score, and its boundaries allow for that."),
    VARIANCES_AS_PLANNED("The variance of a score at a look that has none is taken from the plan."),
    THEORY_TESTS_ALIKE(
            "The large-sample chances take different tests of the same patients to be as correlated as they can be."),
    IF_PROPORTIONAL(
            "`proportional_power` is a design's power at the same size if each band's hazard ratio were constant, at its average. `proportional_loss` is what the log-rank test would then have beyond that."),
    NO_OPTION_POWERS(
            "With a test for a delayed effect, the options at the look have no conditional power. Simulate the design for the effects that are now thought likely."),
    ADJUSTED_FROM_SECOND_STAGE(
            "With a test for a delayed effect, an adjusted estimate is stage 2's own, which no selection can bias."),
    WEIGHTED_ESTIMATES_APPROXIMATE(
            "A weighted test's adjusted p-value is exact in large samples. Its median-unbiased estimate and stage-wise interval are approximate, since a weighted hazard ratio changes from look to look."),

    // Graphs
    HYPOTHESES_AT_EXPECTED_INFORMATION(
            "Each hypothesis's boundaries are at the share of its own information that it is expected to have at each analysis."),
    SOME_LEVELS_LISTED(
            "Some hypotheses can hold too many levels to list. Each of those has the ones that it comes to as the others are rejected in turn."),
    BOUNDS_ARE_BONFERRONI(
            "The table of bounds has the weighted Bonferroni boundaries. The parametric test's are lower: `monitoring_boundaries()` gives them for every intersection."),
    BOUNDS_ARE_STRICTEST(
            "At each level, the table of bounds has the parametric test's strictest boundary among the intersections that give the hypothesis that level."),
    BOUNDARIES_ONE_SIDED("The boundaries' p-values are one-sided."),
    SEARCH_ENDPOINTS_INDEPENDENT(
            "The search takes the endpoints to be independent. The powers in the tables allow for their correlation."),
    P_VALUES_ADJUSTED(
            "P-values are one-sided and nominal. An adjusted p-value is the least `alpha` at which the design would have made the claim by now."),
    ESTIMATES_IGNORE_MULTIPLICITY(
            "No estimate or interval allows for there being several hypotheses. A repeated interval leaves out any level that is passed on, so it can include no effect although its hypothesis is rejected."),
    UNREPORTED_LOOK_AS_PLANNED(
            "An earlier look with no result is taken to have been made as planned, without crossing its boundary."),
    WALD_TEST_WITHOUT_P_VALUE(
            "Where there is no p-value, the test is Wald's of the published estimate, and carries its rounding."),
    BANDS_RECOVERED(
            "The results in disjoint bands are approximate. Each is what is left of a population's when that of the one within it is taken out, weighting them by their events, or by their precision if the events are not given; differences are weighted by their patients. A small remainder magnifies the rounding of the published figures."),
    GUARDS_ON_RECOVERED_BANDS("The guards are checked on those approximate p-values."),
    BAND_NOT_RECOVERED(
            "A band has no result of its own unless the populations with and without it have their `events` or hazard ratios, or their differences with `n`, and the larger has more information."),

    // Adaptive enrichment
    SELECTIONS_AS_EXPECTED(
            "A selection's events and duration are those of a trial whose events come just as expected. Simulated trials take a little longer on average."),
    TIMING_AT_END_OF_RANGE(
            "That is at the end of the range searched, so this scenario gains little from choosing at an interim look."),
    SELECTION_ADJUSTED_FOR_DIFFERENCE_ONLY(
            "The estimate that allows for the selection is given only for the risk difference."),
    CONDITIONALLY_UNBIASED(
            "In large samples an adjusted estimate is unbiased among the trials that make this selection by the rule, and its interval holds among them. It answers another question than the closed test, so the two can disagree."),
    STAGES_IN_RISK_DIFFERENCE(
            "The rule, the tests and each stage's estimates stay on the scale of the risk difference."),
    SELECTION_MAY_BE_OVERRULED(
            "The level holds whatever is selected, so a committee may overrule the rule. Its choice must be recorded, as `selected`, before stage 2's data are seen."),
    NO_CLAIM_POSSIBLE(
            "But stage 1's p-value for the intersection is 1, so no claim is possible whatever stage 2 shows."),
    CLOSED_TEST_STATISTICS(
            "A claim's statistic and one-sided p-value are the closed test's: the weaker of its own combination and the intersection's. Its estimate is the naive one, from both stages together."),
    EVENTS_TO_COME_UNKNOWN(
            "A conditional power needs the events that are still to come. Give the interim look its size as `planned`, or give the design its `stage1_events` and the look the `planned` events of both stages."),
    NO_CONDITIONAL_POWER(
            "A marker group has no finite estimate with a standard error, so there is no conditional power. If it has no estimate at all, the rule drops nothing."),

    // Strategy and stratified designs
    RATIOS_KEPT_BY_BLOCKS("Only ratios that every block can keep were tried. Larger blocks allow more."),
    UNGUIDED_BOUNDS_UNUSED("The bounds on `p_unguided` do not apply: a stratified design guides no one."),
    TREATED_BOUNDS_UNUSED("The bounds on `p_treated` do not apply: this design's unguided arm is not randomised."),
    ROBUST_LEAST_SQUARES(
            "With strata or covariates, the test is the z test of the least-squares estimate, with a robust standard error."),
    SECOND_STAGE_RATIOS("Allocate the second stage at these ratios, and analyse both stages together."),
    RATIOS_IGNORE_STRATA("The ratios come from the response rates over all the strata together."),
    NOT_REJECTED("The null hypothesis is not rejected."),
    EFFECT_IN_SOME_GROUP("The treatment has an effect, for good or ill, in at least one marker group."),
    NO_QUALITATIVE_INTERACTION("No qualitative interaction is shown."),
    NO_EFFECT_TO_DETECT("The scenario has no effect to detect, so no size or power is given."),

    // MaST and its rivals
    WORST_CASE_WITH_LOOKS(
            "The rate allows for the interim looks, with no inefficacy boundary followed. The regions, and any smallest `alpha_positive`, are those of a trial without looks."),
    NEGATIVES_TAKE_NO_PART("The marker-negative patients in the data take no part in an enrichment design's test."),
    MARGIN_BY_SCORE_TEST(
            "The tests of the margin are score tests, which hold their level better than the Wald intervals do, so near the margin the two can disagree."),
    P_VALUES_EXACT(
            "P-values are exact, and each statistic is the normal deviate with the same p-value. Intervals invert the score test, so one can exclude 0 although the exact test is not significant."),
    NEGATIVES_AS_ASSAYED(
            "The claim in negatives is about patients who test negative. They include positives whom the assay misses, so it can be made more often than `alpha` although truly negative patients gain nothing."),
    LOOKS_KEEP_THEIR_DATES(
            "If a marker group stops at an interim look, later looks keep the dates that they would have had. So the other group gets its planned events, and the trial as a whole fewer."),

    // Changing the size
    RULE_PLANNED_ON_THIS_SCENARIO(
            "The blinded rule takes the effect in this scenario as the planned one or, if there is none, keeps the precision that this size has here. To try the rule of a planned trial in another scenario, simulate the `design` of its size."),
    SIZE_BEFORE_RESIZING("The size, its power and its looks are those of the trial without its `resize` rule."),
    EXPECTED_WITH_RESIZING(
            "The chances at each look come from numerical integration. The expected size is simulated, and follows the rule."),
    FIGURES_BEFORE_RESIZING("The patients, events and dates above are those before any change."),
    RESIZE_NOT_YET("That look is still to come, so the size stays for now."),
    POWERS_NOT_RANKED(
            "Powers under different null hypotheses answer different questions, so only the chance of the right claims ranks such designs."),
    RESIZED_DESIGN_COMPARED(
            "A design whose size may change is listed at its planned size. Its power and its averages are simulated, and follow its rule."),
    FINAL_LEVEL_NEEDS_SCENARIO(
            "That is for a binary or normal outcome. For survival, give a `scenario` and `n`: the final level is lower unless `interim_maturity` is 1."),
    STOPPED_EARLY_ESTIMATES(
            "A trial that stops early tends to overstate its effects. The adjusted intervals are at the look's own level, and hold for both populations together."),
    ADJUSTED_AFTER_MONITORING(
            "An adjusted estimate is stage 2's own, which neither the selection, the chance to stop nor a change of size can bias."),
    OPTIMUM_BEFORE_RESIZING("The search, and these figures, are of a trial that keeps its planned size."),
    RESIZE_NEEDS_PATIENTS("The blinded rule for the size needs the patients' data, so it is not applied here."),
    RESIZE_NEEDS_PLAN(
            "The blinded rule for the size needs the trial's size or power as `planned`, and some outcomes, so it is not applied here."),
    RESIZE_BY_PREVALENCE_ALONE(
            "Without dates of entry and a plan whose scenario has a `time_unit`, the rule cannot judge the rate of events. It has taken each population to keep its share of those planned."),
    PREDICTIVE_POWER(
            "This is a predictive power: it averages over the uncertainty of the estimates so far, with no prior information."),
    ENDS_AT_NEW_SIZE("The trial is taken to end at the size that its rule has set."),

    // Threshold designs
    PROCEDURE_B_ONE_TEST("Procedure B makes one test, the claim \"any\". The overall row is for information."),
    PERMUTATION_GETS_LEVEL_LEFT("The final permutation test gets the level that is left."),
    CHANCE_OF_OVERALL_TEST_ALONE(
            "This covers the test of all patients alone. The final test of the subsets adds to it."),
    FIGURES_OF_OVERALL_TEST_ALONE(
            "These figures cover the overall test alone. The subset test adds power, which `method` = \"simulation\" includes."),
    NO_EFFECT_SHOWN("No effect is shown.");

    private final String words;

    Remark(String words) {
        this.words = words;
    }

    @Override
    public String words() {
        return words;
    }
}

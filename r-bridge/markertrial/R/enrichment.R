#' Adaptive enrichment
#'
#' Stage 1 enrols everyone. An interim look then chooses whom stage 2 enrols and what it tests: `"positive"` patients
#' alone, all patients together (`"overall"`), `"both"` hypotheses, or `"none"`. Each stage's one-sided p-values are
#' combined by the inverse-normal method in a closed test, so the level holds whatever is chosen. The claims are
#' `"positive"`, `"overall"` and `"any"`. An overall claim does not show that negatives benefit.
#'
#' [trial_size()], [trial_power()] and [simulate_trials()] give `$selection`, with the `probability` of each
#' `population` and the screening and time that it takes, and `$bands`, with the chance that a claim covers each marker
#' group. A simulation's `$averages` include the bias of the naive estimates. [optimize_design()] finds the best
#' `interim` and `threshold`.
#'
#' [analyze_trial()] needs each patient's `stage`. With stage 1 alone it gives `$rule_selects` and each option's
#' `$conditional_power`. With both stages it gives each one's p-values in `$stages`, the `$closed_test`, and in
#' `$adjusted` estimates that allow for the selection. If the rule was overruled, say what was `selected`.
#'
#' A survival trial is split by patient. Stage 1's patients are followed to `stage1_events`, in both marker groups and
#' whatever is selected, and their data must be cut there. Give the interim analysis as the final one's `look`, since
#' the final data no longer show what the look saw. Nor do those of [generate_trial()], which are as at the trial's end.
#'
#' @inheritParams design_mast
#' @param interim Stage 1's share of the patients, and its weight in the combination.
#' @param selection `"best"` keeps positives or all patients, whichever has the better estimate. `"threshold"` keeps
#'   each hypothesis whose bar is beaten, and stops the trial if neither is.
#' @param threshold The bars, as differences or hazard ratios: `c(positive =, negative =)`, or one number for both
#'   groups. The negatives' bar keeps the hypothesis of all patients; with `c(positive =, overall =)` the overall
#'   estimate decides that instead.
#' @param intersection_test `"simes"`, `"bonferroni"` or `"spiessens_debois"`.
#' @param stage1_events For survival, the events to which stage 1's patients are followed. By default, those that they
#'   are expected to have when a trial that never enriched would be analysed.
#' @param interim_maturity For survival, the share of those events that the look waits for, with accrual paused. By
#'   default it comes as soon as stage 1 is full; if all patients enter at once, it waits for them all.
#' @param test The test in each stage: `"auto"`, `"score"` or one for a [delayed effect][modestly_weighted], as in
#'   [design_mast()]. The look selects by that test's estimate, so any `threshold` is on its scale.
#' @param monitoring A [monitoring_plan()] whose one look is the interim look, and sets `interim`. The closed test is
#'   then made there too, and the trial stops if it makes a claim. With a [resize_rule()], stage 2 may be enlarged;
#'   `efficacy_at = 2` allows that without a claim at the look.
#' @return A design: a list of its settings.
#' @references Jenkins, Stone and Jennison (2011), Pharmaceutical Statistics 10:347-356.
#' @examples
#' design <- design_adaptive_enrichment(interim = 1 / 3)
#' truth <- scenario_normal(0.4, effect = c(positive = 0.4, negative = 0.05))
#' simulate_trials(design, truth, n = 600, trials = 2000, seed = 1, threads = 2)
#'
#' patients <- generate_trial(design, truth, n = 600, seed = 1)
#' look <- analyze_trial(design, response ~ treatment | marker, patients, subset = stage == 1)
#' conditional_power(look, effect = c(positive = 0.3, negative = 0))
#' analyze_trial(design, response ~ treatment | marker, patients, look = look)
#' @export
design_adaptive_enrichment <- function(interim = 0.5, selection = "best", threshold = NULL, intersection_test = "simes",
                                       alpha = 0.025, p_treated = 0.5, randomization = "simple", ties = "efron",
                                       stage1_events = NULL, interim_maturity = NULL, test = "auto",
                                       monitoring = NULL) {
  new_design("adaptive_enrichment", given())
}

new_scenario <- function(type, settings) {
  if (inherits(settings$factors, "markertrial_factor")) {
    fail("`factors` must be a named list, such as list(stage = prognostic_factor(...)).", "factors")
  }
  checked("scenario", c(list(type = type), settings))
}

#' Scenarios: what is assumed to be true
#'
#' A value that can differ by marker group is `c(positive =, negative =)`, or one number for both. All times
#' share one unit of your choice, which `time_unit` can name.
#'
#' `scenario_threshold()` has a continuous marker. Its outcome is a time if it is given `hazard_ratio`, a response if
#' it is given `control` and `treated`, and normal if it is given `effect`.
#'
#' A binary or normal scenario may have accrual, a `delay` and dropout. A size then has a `duration`. An interim look
#' sees only the outcomes that are known, and `awaiting` counts the patients who have entered and have none yet.
#'
#' @param prevalence The share of patients who are truly marker-positive.
#' @param control,treated Response rates. For a normal outcome, `control` is the control arm's mean.
#' @param sensitivity,specificity The assay's accuracy. Treatment follows its result, the outcome the true status.
#' @param unavailable The share of patients with no result from the assay.
#' @param effect,sd The mean difference, treated minus control, and the standard deviation, which is 1 by default.
#' @param hazard_ratio Treated over control. With `hazard_breaks`, `list(positive =, negative =)` of one a period.
#' @param control_median,control_hazard The control arm's survival; give one. A hazard can change by period too,
#'   and be 0 in some: in the last, for a cure.
#' @param accrual_rate,accrual_time Patients screened per unit of time, or the length of uniform accrual. With neither,
#'   everyone enters at once. A survival scenario may have both: the patients are then fixed, and [trial_size()] finds
#'   the `follow_up`.
#' @param delay The time from a patient's entry until a binary or normal outcome is known.
#' @param follow_up The time from the end of accrual to the analysis. Without it, everyone is followed to the event,
#'   unless the trial is analysed at a number of events.
#' @param dropout The hazard of being lost to follow-up. A binary or normal outcome is lost if that happens within its
#'   `delay`.
#' @param hazard_breaks The times since entry at which hazards change.
#' @param accrual_breaks The calendar times at which `accrual_rate` moves to its next value, which may be 0.
#' @param censored_share In place of `dropout`, the share who drop out before their event, whatever their hazard, or
#'   before their outcome is known.
#' @param cutoff The percentile of a continuous marker, 0 to 1, above which patients benefit.
#' @param shape `"step"`, or `"linear"` for an effect that grows from none at the cut-off to its whole at the top.
#'   A linear shape with a cut-off above 0 is the delayed linear effect.
#' @param prognostic_ratio The hazard or odds at the top of a continuous marker over that at the bottom, in both arms.
#' @param marker_slope For a normal outcome, the mean at the top of a continuous marker less that at the bottom.
#' @param factors A named list of [prognostic_factor()]s.
#' @param time_unit `"day"`, `"week"`, `"month"` or `"year"`: the unit of every time and rate, which results then print.
#' @param annual_dropout In place of `dropout`, the chance of being lost within a year, were there no events. It needs
#'   `time_unit`.
#' @param benefit `"higher"` if a response, a higher value or a longer time is good. With `"lower"`, the rates are those
#'   of a harmful event, or the times are those to a good one. Give [analyze_trial()] the same.
#' @return A scenario: a list of its settings.
#' @examples
#' scenario_binary(0.58, control = c(positive = 0.33, negative = 0.47),
#'                 treated = c(positive = 0.53, negative = 0.23))
#' scenario_normal(0.5, effect = c(positive = 0.5, negative = 0))
#' scenario_survival(0.3, hazard_ratio = list(positive = c(1, 0.5), negative = 1),
#'                   hazard_breaks = 3,
#'                   control_median = 10, accrual_rate = 20, follow_up = 12)
#' scenario_threshold(0.75, 0.4, control_hazard = 1, accrual_time = 1.5, follow_up = 2.5)
#' scenario_threshold(0.6, control = 0.3, treated = 0.15, benefit = "lower")
#' @export
scenario_binary <- function(prevalence, control, treated, sensitivity = 1, specificity = 1, unavailable = 0,
                            factors = NULL, benefit = "higher", delay = 0, accrual_rate = NULL, accrual_time = NULL,
                            dropout = 0, accrual_breaks = NULL, censored_share = 0, time_unit = NULL,
                            annual_dropout = 0) {
  new_scenario("binary", given())
}

#' @rdname scenario_binary
#' @export
scenario_normal <- function(prevalence, effect, sd = 1, control = 0, sensitivity = 1, specificity = 1,
                            unavailable = 0, factors = NULL, benefit = "higher", delay = 0, accrual_rate = NULL,
                            accrual_time = NULL, dropout = 0, accrual_breaks = NULL, censored_share = 0,
                            time_unit = NULL, annual_dropout = 0) {
  new_scenario("normal", given())
}

#' @rdname scenario_binary
#' @export
scenario_survival <- function(prevalence, hazard_ratio, control_median = NULL, control_hazard = NULL,
                              accrual_rate = NULL, accrual_time = NULL, follow_up = NULL, dropout = 0,
                              hazard_breaks = NULL, accrual_breaks = NULL, censored_share = 0, sensitivity = 1,
                              specificity = 1, unavailable = 0, factors = NULL, time_unit = NULL, annual_dropout = 0,
                              benefit = "higher") {
  new_scenario("survival", given())
}

#' @rdname scenario_binary
#' @export
scenario_threshold <- function(cutoff, hazard_ratio = NULL, shape = "step", control_median = NULL,
                               control_hazard = NULL, accrual_rate = NULL, accrual_time = NULL, follow_up = NULL,
                               dropout = 0, prognostic_ratio = 1, accrual_breaks = NULL, censored_share = 0,
                               factors = NULL, time_unit = NULL, annual_dropout = 0, benefit = "higher", control = NULL,
                               treated = NULL, effect = NULL, sd = NULL, marker_slope = NULL, delay = NULL) {
  new_scenario("threshold", given())
}

#' A prognostic factor
#'
#' A characteristic at entry that changes the outcome alike in both arms, for a scenario's `factors`. It is independent
#' of the marker and of other factors. The scenario's own rates, means and hazards are those of a patient on whom the
#' factors have no effect, not averages over the levels.
#'
#' @param shares Each level's share of the patients, under its name. They must add up to 1.
#' @param effect What each level multiplies the hazard or the odds by, or adds to the mean: in the order of `shares`, or
#'   under the same names. By default the factor has no effect.
#' @return A factor: a list of its settings.
#' @examples
#' stage <- prognostic_factor(shares = c(early = 0.6, late = 0.4), effect = c(1, 2))
#' truth <- scenario_binary(0.4, control = 0.2, treated = 0.35, factors = list(stage = stage))
#' blocks <- permuted_blocks(by = "stage")
#' head(generate_trial(design_mast(randomization = blocks), truth, n = 200, seed = 1))
#' @export
prognostic_factor <- function(shares, effect = NULL) {
  if (missing(shares) || length(shares) == 0) fail("`shares` is missing: give each level's share.", "shares")
  settings <- given()
  settings <- lapply(Map(by_name, settings, names(settings)), as.list)
  # A normal outcome allows any effect, so this checks all that does not depend on the scenario.
  scenario_normal(0.5, 0, factors = list(factor = settings))
  structure(settings, class = "markertrial_factor")
}

#' Vary a scenario over a grid
#'
#' Pass the grid in place of a scenario to [trial_size()], [trial_power()], [simulate_trials()] or [compare_designs()].
#' The result has one long table, and its plot shows the figure against the first value varied.
#'
#' @param scenario The scenario to start from.
#' @param ... Values to try, named for the scenario's arguments. Add `_positive` or `_negative` to vary one group's.
#'   With bands, a name is such as `os_hazard_ratio_low`, or `os_control_median` for every band. With
#'   [by_arm()], it is such as `os_hazard_ratio_mono` or `os_hazard_ratio_mono_low`.
#' @param together Whether the values move in step. Otherwise every combination is tried.
#' @return A scenario that stands for many.
#' @examples
#' truth <- scenario_binary(0.5, control = 0.3, treated = c(positive = 0.6, negative = 0.3))
#' grid <- scenario_grid(truth, sensitivity = c(0.8, 0.9, 1), treated_positive = c(0.5, 0.6))
#' sizes <- trial_size(design_stratified(), grid)
#' as.data.frame(sizes)
#' plot(sizes)
#' @export
scenario_grid <- function(scenario, ..., together = FALSE) {
  if (!is.list(scenario)) fail("`scenario` must come from a scenario_ function.", "scenario")
  scenario$vary <- lapply(list(...), unname)
  scenario$vary_together <- together
  checked("scenario", scenario)
}

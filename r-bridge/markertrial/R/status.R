#' The blinded status of a trial in progress
#'
#' Sets a trial's accrual, marker prevalence, missing markers and events against its plan, and predicts the date of each
#' look to come. It says if the planned information can no longer be reached. It never reads the arm, so the trial's own
#' team can run it, and its [report][write_report()] is the open one of a monitoring committee's meeting.
#'
#' The dates assume that each band keeps the hazard that it has had, that dropout goes on as so far, and that patients
#' enter at the rate of the later half of the time so far. Their intervals allow for chance and for the uncertainty of
#' all three. If hazards fall with time, the looks come later than predicted.
#'
#' @inheritParams analyze_trial
#' @param formula `outcome ~ marker`, where a survival outcome is `Surv(time, status)`. For several endpoints, give a
#'   list with a formula under each name. If only a strategy trial's guided arm is assayed, the marker would tell the
#'   arm, and is not read.
#' @param look The trial's [size or power][trial_size], or an [interim_look()] that has it as `planned`. There `n`,
#'   `accrual_rate` and `at_risk` can say more than the data do. The plan is put on the calendar if its scenario has a
#'   `time_unit`.
#' @param conf_level The level of the dates' intervals.
#' @return A [result][markertrial_result] with a row for the patients, and one for each population's events or known
#'   outcomes: those `seen`, those `planned_by_now`, those `planned` in all, and those that are `reachable` with the
#'   trial's patients. `$bands` has each band's `share` beside its `planned_share`, with a row for the patients who have
#'   no marker. `$prediction` has the `date` of each look to come, from `date_low` to `date_high`, and its
#'   `date_planned`. `$data_cut`, `$course` and `$excluded` are as for [analyze_trial()]. With a blinded
#'   [resize_rule()], `$resize` has the size that it gives on the data so far.
#' @examples
#' truth <- scenario_survival(0.4, c(positive = 0.6, negative = 1), control_median = 12,
#'                            accrual_rate = 30, follow_up = 12, time_unit = "month")
#' design <- design_mast(monitoring = c(0.5, 0.75), randomization = permuted_blocks(4))
#' plan <- trial_power(design, truth, n = 600, method = "formula")
#' patients <- generate_trial(design, truth, n = 600, seed = 1)
#' patients$randomised <- as.Date("2024-01-15") + floor(patients$entry * 365.25 / 12)
#' status <- trial_status(design, Surv(time, event) ~ marker, patients, entry = randomised,
#'                        data_cut = "2025-03-31", look = plan, time_unit = "month")
#' status
#' plot(status)
#' @export
trial_status <- function(design, formula, data = NULL, entry = NULL, data_cut = NULL, look = NULL, time_unit = NULL,
                         conf_level = 0.9, subset = NULL, censor = NULL, id = NULL, positive = NULL, negative = NULL,
                         cut_points = NULL, parameter = NULL, stage = NULL, outcome_date = NULL, delay = NULL,
                         responder = NULL, non_responder = NULL, event_value = NULL, censored_value = NULL,
                         endpoint = NULL, decimal = NULL) {
  terms <- list(subset = substitute(subset), censor = substitute(censor), id = substitute(id),
                parameter = substitute(parameter), stage = substitute(stage), entry = substitute(entry),
                outcome_date = substitute(outcome_date))
  scopes <- written_in(terms)
  request <- for_patients(given(c("formula", "data", names(terms))))
  is_coding <- names(request) %in% coding_arguments
  result <- run_on_data("status", request[!is_coding], if (!missing(formula)) formula, data, terms, scopes,
                        request[is_coding])
  with_call(result, "trial_status", as.list(match.call())[-1])
}

#' Size, power and simulation
#'
#' `trial_size()` finds the patients and events that a design needs, and `trial_power()` the chance of each claim.
#' Both write text for the protocol. `simulate_trials()` adds what else happens in simulated trials.
#' `generate_trial()` returns the first simulated trial's patients, as they would be with no early stopping and no
#' change of size. Vectors of
#' `power`, `n` or `events` give a curve.
#'
#' A survival scenario gives two of `accrual_rate`, `accrual_time` and `follow_up`, and a size solves for the third.
#'
#' Every figure from a formula is checked against the true power, and the test is checked against its level. The column
#' `method` says how each figure was found. A test that rejects too often gets the warning `level_inflated`.
#'
#' @param design A design, such as [design_strategy()], [design_mast()], [design_threshold()] or [design_graph()].
#' @param scenario A [scenario][scenario_binary], a [scenario_grid()], or a [scenario_prior()], under which each power
#'   is an assurance.
#' @param power The power wanted. A subgroup design is sized for its marker-positive patients' own test, by every
#'   method; where the overall test can give their claim too, `own_test_power` stands beside `power`.
#' @param method `"formula"` is the papers' formula. `"moments"` uses the mean and variance that the test's own
#'   statistic has in the scenario. `"simulation"` simulates `trials` trials. `"auto"` takes the first of these that is
#'   within 1.5 points of the true power, and says so if that is not the formula.
#' @param n Patients randomised.
#' @param events,events_positive Analyse at this many events, in all or in marker-positive patients, and not at the end
#'   of follow-up. Without `n`, the trial enrols the patients expected to give them by the end of follow-up,
#'   and more if those could never give them.
#' @param trials Trials to simulate. When `"auto"` falls back on simulation it takes at least 10,000, or 40,000 of a
#'   binary trial.
#' @param seed A whole number. Without one, it is drawn from R's generator, so [set.seed()] works. But when
#'   `"auto"` falls back on simulation, the seed of a size or a power is 1 unless one is given.
#' @param threads Threads to use; every core by default. Results do not depend on it.
#' @param future Whether to run on the current `future::plan()`. The result is the same, bit for bit.
#' @param cut A [cut_at()] rule, in place of `events` or `events_positive`.
#' @param n_positive A fixed number of the `n` patients who are marker-positive. Screening goes on until both groups are
#'   full.
#' @param claim For a graph, the hypotheses that must all be rejected, or `"any"`, or `"every"`. By default a size is
#'   for the first of those with the most weight, and weights are optimised for those in which every band benefits.
#'   For adaptive enrichment, `"any"` (the default), `"positive"` or `"overall"`.
#' @param per_trial Whether to keep `$per_trial`, with a row for each trial, look and claim: `trial`, `look`, `claim`,
#'   `n`, `events` (or responders), `time`, `statistic`, `estimate` and `rejected`. Counts are of the claim's
#'   population, and a claim stays `rejected` at later looks. It takes one size, and gives at most a million rows.
#' @return A [result][markertrial_result]. A size or a power has `$protocol`, in Markdown, and the expected
#'   `$cells`; a simulation has `$averages`, `$stops` and `$failures`.
#'   With [interim looks][monitoring_plan], a size or power has `$looks` (each
#'   look's `events`, `n` and `time`, not rounded, with the boundaries and `cumulative_power` of the test that is sized)
#'   and `$expected` (the average size and duration under the null hypothesis and in the scenario).
#'   With looks or one-sided tests it has `$bounds`, the protocol's table. For each `claim`, each `alpha` that it can
#'   hold and each `look`, that gives the `n`, `events` and `time`; the boundaries `efficacy_z`, `efficacy_p`,
#'   `efficacy_effect` and `inefficacy_z`; the chance of having crossed by then, as `cumulative_null` and
#'   `cumulative_power`; and for survival the `average_hazard_ratio`.
#'   With a [resize_rule()], each has `$sizes`.
#'   A graph's results have `$bands`: the `probability` that a claim covers each `band` on each `endpoint`.
#'   [Adaptive enrichment][design_adaptive_enrichment] has those too, and `$selection`; its generated trial has a
#'   column `stage`, and the attribute `selected`.
#'   `generate_trial()` returns a data frame, ready for [analyze_trial()]. With bands, `marker` is the band, and several
#'   endpoints have columns such as `os_time` and `os_event`.
#'   With `factors`, blocks, minimisation or `n_positive`, its rows are in order of entry, and it has a column for each
#'   factor, and for survival the time of `entry`.
#' @examples
#' truth <- scenario_binary(0.58, control = c(positive = 0.33, negative = 0.47),
#'                          treated = c(positive = 0.53, negative = 0.23))
#' size <- trial_size(design_strategy(), truth, power = 0.9)
#' cat(size$protocol)
#' plot(trial_power(design_strategy(), truth, n = seq(50, 400, 25)))
#' simulate_trials(design_strategy(), truth, n = 346, seed = 1, threads = 2)
#' head(generate_trial(design_strategy(), truth, n = 346, seed = 1))
#' @export
trial_size <- function(design, scenario, power = 0.8, method = "auto", trials = 10000, seed = NULL, threads = NULL,
                       future = FALSE, claim = NULL) {
  run_request("size", with_method_seed(given(c("threads", "future"))), threads, future)
}

#' @rdname trial_size
#' @export
trial_power <- function(design, scenario, n = NULL, events = NULL, events_positive = NULL, future = FALSE,
                        method = "auto", trials = 10000, seed = NULL, threads = NULL, cut = NULL, n_positive = NULL) {
  run_request("power", with_method_seed(given(c("threads", "future"))), threads, future)
}

#' @rdname trial_size
#' @export
simulate_trials <- function(design, scenario, n = NULL, events = NULL, trials = 10000, seed = NULL, threads = NULL,
                            events_positive = NULL, future = FALSE, cut = NULL, n_positive = NULL, per_trial = FALSE) {
  run_request("simulate", with_seed(given(c("threads", "future"))), threads, future)
}

#' @rdname trial_size
#' @export
generate_trial <- function(design, scenario, n = NULL, seed = NULL, events = NULL, events_positive = NULL, cut = NULL,
                           n_positive = NULL) {
  result <- run_request("generate", with_seed(given()))
  rows <- result$rows
  factors <- result$request$scenario[["factors"]]
  for (name in names(factors)) rows[[name]] <- factor(rows[[name]], factors[[name]][["levels"]])
  bands <- result$request$scenario[["bands"]]
  if (!is.null(bands) && is.character(rows$marker)) rows$marker <- factor(rows$marker, bands)
  structure(rows, seed = result$seed, record = result$record, selected = result[["selected"]])
}

#' When a trial is analysed
#'
#' The analysis comes at the first moment when all the given conditions hold, and no later than `max_time`. Patients who
#' would enter after that are not enrolled.
#'
#' A list of these rules may be the `looks` of a [monitoring_plan()], so that each analysis has its own conditions.
#' That serves a binary or normal outcome too, whose `events` are its known outcomes.
#'
#' One rule may be the `cut` of a survival trial. Any interim looks then come at their shares of the events that are
#' expected by then: the positives' events, if `events_positive` is given.
#'
#' If a marker group or an arm stops at a look, later looks keep their dates. Among the `looks`, events that would be
#' counted in those patients give way to the date at which the plan expects that analysis.
#' Without `max_time`, a simulated trial that never gets its events makes no claim, and is counted in `$failures`.
#'
#' @param events,events_positive Events in all patients, and in marker-positive patients. Among a graph's looks,
#'   `events` may be named for its hypotheses, as in `c(os_high = 200)`: each counts the events in that hypothesis's own
#'   endpoint, bands and two arms.
#' @param time The time since accrual began.
#' @param follow_up The time since accrual ended. The scenario's own `follow_up` is not used.
#' @param max_time The time since accrual began at which the analysis is made, whatever has not been reached.
#' @return A rule, for the `looks` of [monitoring_plan()], or the `cut` of [simulate_trials()], [generate_trial()] or
#'   [trial_power()].
#' @examples
#' truth <- scenario_survival(0.4, c(positive = 0.6, negative = 1), control_median = 12,
#'                            accrual_rate = 30, time_unit = "month")
#' rule <- cut_at(events_positive = 150, follow_up = 6, max_time = 48)
#' result <- simulate_trials(design_mast(), truth, n = 600, cut = rule, per_trial = TRUE,
#'                           trials = 1000, seed = 1, threads = 2)
#' head(result$per_trial)
#' @export
cut_at <- function(events = NULL, events_positive = NULL, time = NULL, follow_up = NULL, max_time = NULL) {
  settings <- given()
  settings$events <- by_name(events, "events")
  checked("cut", settings)
}

#' Optimal allocation, weights or interim look
#'
#' Finds the ratios of a strategy or stratified design that give its test the most power, or that give the most
#' expected responders while keeping a stated power. For a graph, it finds the initial weights that give `claim` the
#' most power. For [adaptive enrichment][design_adaptive_enrichment] it finds the `interim` that does so, with the best
#' bars among those that do as well as the given ones if negatives gain nothing, if all gain alike, and if nobody gains.
#' For any other design it finds the `p_treated` that gives the most power to the test for which it is sized.
#'
#' @inheritParams trial_size
#' @param design A design.
#' @param scenario A [scenario][scenario_binary], or a [scenario_prior()].
#' @param objective `"power"`, or `"responders"`, which needs `n` and a binary scenario.
#' @param power The power to keep, and at which sizes are reported.
#' @param p_unguided,p_treated Lower and upper bounds on the ratios.
#' @return The design with its best ratios. It prints, plots (the power over the ratios) and saves like a
#'   [result][markertrial_result], and its `$bands` are the chances that a claim covers each band.
#' @examples
#' truth <- scenario_binary(0.58, control = c(positive = 0.33, negative = 0.47),
#'                          treated = c(positive = 0.53, negative = 0.23))
#' best <- optimize_design(design_strategy(), truth)
#' best$p_unguided
#' plot(best)
#' optimize_design(design_strategy(), truth, objective = "responders", n = 346, power = 0.9)
#' @export
optimize_design <- function(design, scenario, objective = "power", n = NULL, power = 0.8, p_unguided = c(0, 1),
                            p_treated = c(0, 1), claim = NULL) {
  as_optimal_design(run_request("optimize", given()))
}

as_optimal_design <- function(result) structure(result$design, result = result)

#' Compare designs
#'
#' Sets designs side by side at one power or one size, grouped by the hypothesis that each tests. Only rows with the
#' same hypothesis can be ranked. A design that cannot work in the scenario gets a `note` that says why.
#'
#' @inheritParams trial_size
#' @param designs A list of designs; by default, all that apply to the scenario. The scenario may come first instead.
#'   Any names that the list has are kept.
#' @param n,power The size at which to compare power, or the power (0.8 by default) at which to compare sizes.
#' @param trials Simulated trials behind each false-positive rate; 0 leaves those out.
#' @return A [result][markertrial_result] with a row for each design and claim. If any design has a test for a
#'   [delayed effect][modestly_weighted], the one-sided ones have their `proportional_power`, if hazards were
#'   proportional, and the `proportional_loss` of that against the log-rank test. Under a [scenario_prior()],
#'   `$right_claims` has each one-sided design's chance of just the right claims, and `$break_even` the design that is
#'   best `from` one chance `to` another of what is `$in_doubt`, such as that negatives benefit. Its plot draws that.
#' @examples
#' ovarian <- scenario_binary(0.5, control = c(positive = 0.1, negative = 0.5), treated = 0.3)
#' designs <- list(stratified = design_stratified(), strategy = design_strategy())
#' comparison <- compare_designs(designs, ovarian, seed = 1, threads = 2)
#' comparison
#' plot(comparison)
#' @export
compare_designs <- function(designs = NULL, scenario, n = NULL, power = NULL, trials = 10000, seed = NULL,
                            threads = NULL, future = FALSE, method = "auto") {
  request <- given(c("threads", "future"))
    if (inherits(designs, "markertrial_scenario")) {
    if (!missing(scenario)) fail("`designs` is a scenario. Give the designs first, and then the scenario.", "designs")
    names(request)[names(request) == "designs"] <- "scenario"
  }
  arguments <- request <- with_seed(request)
  if (!is.null(request[["designs"]])) {
    if (inherits(designs, "markertrial_design")) designs <- list(designs)
    request$designs <- unname(designs)
    if (!is.null(names(designs))) request$design_names <- as.list(ifelse(is.na(names(designs)), "", names(designs)))
  }
  with_call(run_request("compare", request, threads, future), "compare_designs", arguments)
}

#' The worst-case chance of a claim for patients who gain nothing
#'
#' The largest chance, over every effect in marker-positive patients, that a procedure claims benefit in negatives who
#' have none; where it occurs; and for MaST the smallest `alpha_positive` that keeps it within `alpha`. For a graph, it
#' is the largest chance that a claim covers each band, if that band has no benefit.
#'
#' @param design A design from [design_mast()], [design_subgroup()] or [design_graph()], which takes no other argument.
#' @param prevalence The range of prevalence to search: the positives' share of the information.
#' @param unavailable The share of patients without a marker, for a design that includes them.
#' @param alpha_positive Levels to try in place of the design's own, for a curve.
#' @return A [result][markertrial_result], with `$smallest_alpha_positive`. Its plot is the curve, or with
#'   `type = "regions"` the claims over the plane of the two groups' statistics.
#' @examples
#' curve <- worst_case_error(design_mast(), alpha_positive = seq(0.014, 0.024, 0.002))
#' plot(curve)
#' plot(curve, type = "regions")
#' @export
worst_case_error <- function(design, prevalence = c(0, 1), unavailable = 0, alpha_positive = NULL) {
  run_request("worst_case", given())
}

#' Plan interim looks
#'
#' `monitoring_plan()` sets the looks and boundaries of any design. [trial_size()], [trial_power()] and
#' [simulate_trials()] allow for them. `monitoring_boundaries()` tabulates the boundaries of every test.
#'
#' Inefficacy boundaries never bind: the level holds whether or not they are followed. Powers and expected sizes take
#' them to be followed. In a two-sided design they stop a trial that shows too little benefit.
#'
#' Analyses that are given as [cut_at()] rules have their boundaries at the information that each test is expected to
#' have by then, so those need a scenario and a size. The `$design` of a size or a power carries that information.
#'
#' @param looks Information fractions, increasing; the final analysis at 1 is implied. Or a list of [cut_at()], one for
#'   each analysis, of which the last is the final one.
#' @param efficacy_at The looks that may make a claim, counted from 1, with the final one among them. By default all
#'   may. A look that is left out spends none of the level.
#' @param inefficacy_at The interim looks that have an inefficacy boundary; by default all of them.
#' @param truncate A one-sided p-value that is always small enough to stop.
#' @param inefficacy A fixed boundary: one value, one for each interim look, or a list of those named `positive` and
#'   `negative`. A test stops if it does no better than this, and `NA` leaves a look without a boundary. Where positives
#'   and all patients are tested, but not negatives, all patients are held against the `negative` boundary.
#' @param inefficacy_scale `"z"`, or `"effect"` for a hazard ratio or a difference. With `benefit = "lower"`, give
#'   that as control against treated, so that the same boundary asks for the same benefit.
#' @param spending How the level is spent: Lan and DeMets's `"obrien_fleming"` or `"pocock"`, Kim and DeMets's
#'   `"power"`, or Hwang, Shih and DeCani's `"hsd"`.
#' @param spending_parameter The exponent of `"power"`, or the gamma of `"hsd"`.
#' @param inefficacy_spending,inefficacy_parameter The same for boundaries that spend `beta`, in place of `inefficacy`.
#' @param beta One less the power that the trial is planned for. [trial_size()] fills it in from its `power`, so use
#'   the size's `$design` from then on. Any other verb needs it.
#' @param resize A [resize_rule()], by which the last interim look may raise the sample size.
#' @param design A monitored design.
#' @param scenario,n,events,events_positive A scenario and a size, to give the boundaries on the effect scale too,
#'   and at the share of its own events that each marker group is expected to have at each look.
#'   For a response, a boundary's effect is `NA` if no rate from 0 to 1 reaches it. A graph has a row for every `weight`
#'   that a hypothesis can come to hold; given a scenario, its parametric test has one for every `intersection`.
#' @return A plan, or a [result][markertrial_result] with a row for each test and look.
#' @seealso [interim_look()], for a trial that is under way.
#' @references Jennison and Turnbull (2000), Group Sequential Methods with Applications to Clinical Trials.
#' @examples
#' plan <- monitoring_plan(c(0.5, 0.75), spending = "hsd", spending_parameter = -3,
#'                         inefficacy_spending = "hsd", inefficacy_parameter = -5)
#' truth <- scenario_survival(0.4, hazard_ratio = 0.7, control_median = 12,
#'                            accrual_time = 24, follow_up = 12)
#' size <- trial_size(design_enrichment(monitoring = plan), truth, power = 0.9, threads = 2)
#' size$looks
#' plot(monitoring_boundaries(size$design))
#' @export
monitoring_plan <- function(looks, truncate = NULL, inefficacy = NULL, inefficacy_scale = "z",
                            spending = "obrien_fleming", spending_parameter = NULL, inefficacy_spending = NULL,
                            inefficacy_parameter = NULL, beta = NULL, efficacy_at = NULL, inefficacy_at = NULL,
                            resize = NULL) {
  if (missing(looks) || is.null(looks)) fail("`looks` is missing: give fractions, or a list of `cut_at()`.", "looks")
  if (is.list(looks) && !is.object(looks) && any(names(looks) %in% names(formals(cut_at)))) {
    fail("Join the `cut_at()` rules of `looks` with `list()`, not `c()`.", "looks")
  }
  if (!is_keyed(inefficacy) && any(make.names(names(inefficacy)) == names(inefficacy))) {
    fail(paste("`inefficacy` takes a value for each look, named only by marker group. To give a graph's hypotheses",
               "different boundaries, give each its own `monitoring`."), "inefficacy")
  }
  checked("monitoring", given())
}

#' @rdname monitoring_plan
#' @export
monitoring_boundaries <- function(design, scenario = NULL, n = NULL, events = NULL, events_positive = NULL) {
  run_request("boundaries", given())
}

#' Monitor a trial
#'
#' `interim_look()` tells [analyze_trial()] or [analyze_summary()] where a trial stands, so that its boundaries are set
#' at the information really reached. The first look needs `planned`, most simply the trial's size. Each
#' later one takes the look before it: give
#' that result, or the path of its audit record, as `previous`, or as the analysis's `look` itself.
#'
#' `conditional_power()` gives the chance of each claim by the end of the trial, if it makes its remaining looks and
#' follows their boundaries. For [adaptive enrichment][design_adaptive_enrichment] it has rows for each `population`
#' that the trial could go on with.
#' @param planned The trial's [size or power][trial_size], or the path of its record, which supplies all that was
#'   planned. Or the final information (events for survival, otherwise patients), as `c(positive =, negative =)`. One
#'   number serves a design with one test: that of the patients whom it tests. For a graph, it has the final events of
#'   the hypotheses under their names.
#' @param earlier The information at each earlier look, as `list(positive =, negative =)`, or a vector. Without it or
#'   `previous`, the planned looks before this one are assumed to have been made. For a graph, it is a data frame of
#'   earlier results, as for [analyze_summary()].
#' @param reached The information now. Published estimates need it. Without it, patients' data are counted.
#' @param last Whether this is the final analysis. It is, too, once the planned information is reached.
#' @param positive_crossed,negative_stopped What happened at earlier looks.
#' @param first Whether this is the trial's first look, although earlier ones were planned.
#' @param previous The analysis of the look before, or the path of its record. It supplies `planned`, `earlier`, the
#'   decisions so far, and the analysis's `benefit` and `measure`.
#' @param overruled Whether a test went on, although it crossed its inefficacy boundary at the look before.
#' @param time,n,accrual_rate,at_risk To predict the dates of later looks, in the data's unit of time: the time since
#'   accrual began; the patients to be randomised in all; their rate from now on, by default the average so far; and the
#'   censored patients who are still followed, by default all of them. If the analysis has `entry`, the dates show the
#'   time, the recent rate of accrual and the dropout. For `conditional_power()`, `n` is another final size.
#' @param analysis For `conditional_power()`, an interim analysis or the path of its record. For the look of a graph,
#'   the number of the trial's analysis.
#' @param variances For a test of a [delayed effect][modestly_weighted] with neither `previous` nor patients' data, a
#'   data frame with the `variance` of each `claim`'s score at each `look`.
#' @param effect The effect in the rest of the trial, on the scale of the estimates: one number, or
#'   `c(positive =, negative =)`, or for a graph one under each hypothesis's name. By default it is that seen so far.
#'   `"predictive"` gives the predictive power, which averages over the uncertainty of the estimates.
#' @param events For `conditional_power()`, another final size for a survival trial: the events in all the patients who
#'   are tested. For any other outcome, give its `n`. The test keeps its planned weights, as under a [resize_rule()].
#' @return A look, or a [result][markertrial_result] with the `probability` of each `claim`. A monitored analysis has
#'   `$adjusted`: a repeated interval for each test and, once the test has ended, its median-unbiased `estimate`,
#'   stage-wise interval and `p_value`. An interim one has the `delay` until each later look in `$prediction`, and
#'   with `entry` its `date`, from `date_low` to `date_high`.
#' @examples
#' design <- design_enrichment(monitoring = c(0.5, 0.75))
#' first <- analyze_summary(design, positive = c(0.74, 0.55, 1.00),
#'                          look = interim_look(planned = 345, reached = 180))
#' conditional_power(first, effect = 0.7)
#' conditional_power(first, effect = "predictive", events = 420)
#' second <- analyze_summary(design, positive = c(0.70, 0.55, 0.89),
#'                           look = interim_look(previous = first, reached = 262))
#' second$adjusted
#' @export
interim_look <- function(planned, earlier = NULL, reached = NULL, last = FALSE, positive_crossed = FALSE,
                         negative_stopped = FALSE, first = FALSE, previous = NULL, overruled = FALSE, time = NULL,
                         n = NULL, accrual_rate = NULL, at_risk = NULL, analysis = NULL, variances = NULL) {
  look <- given()
  if (!is.null(variances)) look$variances <- as_rows(variances, "variances")
  if (inherits(time, c("Date", "POSIXt"))) {
    fail("`time` must be the time since accrual began, in the data's unit, not a date.", "time")
  }
  if (inherits(look[["planned"]], "markertrial_analysis") && is.null(previous)) {
    names(look)[names(look) == "planned"] <- "previous"
  }
  look
}

#' @rdname interim_look
#' @export
conditional_power <- function(analysis, effect = NULL, n = NULL, events = NULL) {
  if (missing(analysis)) fail("`analysis` is missing: give the result of an interim look.", "analysis")
  if (!is.list(analysis) || is_graph(analysis[["design"]])) effect <- by_name(effect, "effect")
  request <- compact(list(operation = "conditional_power", effect = effect, n = n, events = events))
  as_result(ask_engine(list(task = "run", request = request, previous = record_source(analysis, "analysis"))))
}

is_record <- function(x) is.character(x) || inherits(x, "markertrial_result")

record_source <- function(x, argument) {
  if (is.character(x)) return(list(file = as_path(x, argument)))
  if (!inherits(x, "markertrial_result") || is.null(x[["record"]])) {
    what <- if (argument == "planned") "a size or a power" else "the result of an interim analysis"
    fail(paste0("`", argument, "` must be ", what, ", or the path of its record."), argument)
  }
  list(record = x[["record"]])
}

# The task that runs a request. The plan and the previous look go beside it, as records for the engine to read.
run_task <- function(request, threads) {
  look <- request[["look"]]
  if (inherits(look, c("markertrial_size", "markertrial_power"))) look <- list(planned = look)
  if (is_record(look)) look <- list(previous = look)
  task <- list(task = "run", request = request, threads = threads)
  if (!is.list(look)) return(task)
  records <- c(if (!is.null(look[["previous"]])) "previous", if (is_record(look[["planned"]])) "planned")
  for (name in records) task[[name]] <- record_source(look[[name]], name)
  if (length(records) > 0) task$request$look <- look[!names(look) %in% records]
  task
}

#' A prior over scenarios
#'
#' Use a prior in place of a scenario in any planning function. Each simulated trial first draws its row, and a formula
#' averages over the rows. Power is then assurance, which levels off below 1: [trial_size()] reaches a target assurance,
#' or says what the most is. [optimize_design()] maximises it. [compare_designs()] says which design most often makes
#' just the right claims, and at what chance that answer changes.
#'
#' A claim is judged in its own trial's scenario. `$bands` gains `prior_benefit`, the chance that the band benefits, and
#' `false_claim`, the chance that a claim covers it although it does not. The planned events, dates and boundaries are
#' those of the scenario that has the prior's mean values, which for ratios are geometric means.
#'
#' @param scenario The scenario to start from.
#' @param ... Vectors of equal length, with a value for each row, and named as in [scenario_grid()]. They may be draws
#'   from a prior, or a few cases. A data frame of them serves too. There can be up to 10,000 rows.
#' @param weights The rows' chances, or anything in proportion to them. By default they are equal.
#' @return A scenario.
#' @references O'Hagan, Stevens and Campbell (2005), Pharmaceutical Statistics 4:187-201.
#' @examples
#' truth <- scenario_normal(0.4, effect = c(positive = 0.4, negative = 0))
#' doubt <- scenario_prior(truth, effect_negative = c(0, 0.4), weights = c(0.6, 0.4))
#' designs <- list(mast = design_mast(), enrichment = design_enrichment())
#' plot(compare_designs(designs, doubt, n = 500, trials = 0, seed = 1, threads = 2))
#'
#' set.seed(1)
#' draws <- scenario_prior(truth, effect_positive = rnorm(200, 0.4, 0.15))
#' trial_size(design_enrichment(), draws, threads = 2)
#' @export
scenario_prior <- function(scenario, ..., weights = NULL) {
  if (missing(scenario) || !is.list(scenario)) fail("`scenario` must come from a scenario_ function.", "scenario")
  if (!is.null(scenario[["prior"]])) {
    fail("`scenario` has a prior already. Give all its uncertain values in one call.", "scenario")
  }
  values <- list(...)
  if (length(values) == 1 && is.data.frame(values[[1]])) values <- as.list(values[[1]])
  if (is.null(names(values)) || !all(nzchar(names(values))) || anyDuplicated(names(values))) {
    fail("Give each uncertain value once, under its name, such as `prevalence = c(0.2, 0.4)`.", "...")
  }
  for (name in names(values)) {
    if (!is.null(names(values[[name]])) && all(names(values[[name]]) %in% c("positive", "negative"))) {
      fail(paste0("`", name, "` takes a value for each row, not for each marker group. Use `", name, "_positive` or `",
                  name, "_negative`."), name)
    }
  }
  scenario$prior <- lapply(compact(c(values, list(weight = weights))), unname)
  checked("scenario", scenario)
}

#' Re-estimate the sample size
#'
#' A rule by which the last interim look may raise a one-sided trial's size. Give it as `resize` in [monitoring_plan()].
#' It never lowers the size. A survival trial's patients and events are raised together.
#'
#' A `"blinded"` rule sees the prevalence, and the pooled response rate, variance or rate of events. It restores the
#' planned precision of the difference or hazard ratio, and the tests stay as they are.
#' [trial_size()] writes that precision into its `$design`,
#' so simulate that design to see the rule meet another scenario. [trial_status()] applies it without the arms.
#'
#' A `"conditional_power"` rule is the promising zone. If the conditional power, at the effect seen so far, lies in the
#' `zone`, it takes the least size that brings that to `power`. The final tests then weigh the data before and after the
#' look as planned, which keeps the level whatever size is chosen. The final analysis needs that look as `previous`, and
#' its `$adjusted` estimates and intervals allow for the change.
#'
#' [trial_size()] gives the size before any change, and [trial_power()] the power with the rule. They and
#' [simulate_trials()] have `$sizes`: the `probability` of each `decision`, with the `patients`, `events` and `power` of
#' the trials that make it. The look's analysis has `$resize`: the `decision`, the new `n`, and the `events` or
#' `outcomes` to wait for.
#'
#' @param by `"blinded"` or `"conditional_power"`.
#' @param power The power that the rule aims at. By default it is that of the trial's size, or else 0.8. A blinded rule
#'   that is sized under a prior keeps the planned precision.
#' @param max The largest size, as a multiple of the planned one, from 1 to 10.
#' @param zone The lowest and highest conditional power at which the size is raised; by default from 0.3 to `power`.
#' @param claim The hypothesis whose own test the rule serves. By default it is the one that the trial is sized for.
#' @return A rule: a list of its settings.
#' @references Cui, Hung and Wang (1999), Biometrics 55:853-857. Mehta and Pocock (2011), Statistics in Medicine
#'   30:3267-3284.
#' @examples
#' truth <- scenario_normal(0.4, effect = c(positive = 0.4, negative = 0))
#' design <- design_mast(monitoring = monitoring_plan(0.5, resize = resize_rule("blinded")))
#' size <- trial_size(design, truth, power = 0.9, threads = 2)
#' scarce <- update(truth, prevalence = 0.25)
#' simulate_trials(size$design, scarce, n = size$n, trials = 2000, seed = 1, threads = 2)$sizes
#' @export
resize_rule <- function(by = "blinded", power = NULL, max = 2, zone = NULL, claim = NULL) {
  checked("resize", compact(list(by = by, power = power, max = max, zone = zone, claim = claim)))
}

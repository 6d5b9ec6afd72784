stage <- function(effect) list(stage = prognostic_factor(c(early = 0.6, late = 0.4), effect))
blocks <- permuted_blocks(4, by = c("marker", "stage"))

timed <- function(...) {
  scenario_survival(0.4, by_marker(0.6, 1), control_median = 12, accrual_rate = 30, time_unit = "month", ...)
}

expect_within_errors <- function(fit, term, truth) {
  testthat::expect_lt(abs(coef(fit)[[term]] - truth), 4 * sqrt(vcov(fit)[term, term]))
}

test_that("a factor multiplies the hazard or the odds, or shifts the mean", {
  generated <- function(truth) generate_trial(design_mast(randomization = blocks), truth, n = 20000, seed = 1)
  trial <- generated(timed(follow_up = 6, factors = stage(c(1, 2))))
  expect_near(mean(trial$stage == "late"), 0.4, 4 * sqrt(0.24 / 20000))
  expect_false(is.unsorted(trial$entry))
  fit <- survival::coxph(survival::Surv(time, event) ~ treatment * marker + stage, trial)
  expect_within_errors(fit, "stagelate", log(2))
  trial <- generated(scenario_binary(0.4, 0.2, by_marker(0.5, 0.2), factors = stage(c(1, 3))))
  fit <- glm(response ~ treatment * marker + stage, binomial, trial)
  expect_within_errors(fit, "stagelate", log(3))
  expect_within_errors(fit, "(Intercept)", qlogis(0.2))
  trial <- generated(scenario_normal(0.4, by_marker(0.5, 0), factors = stage(c(0, -2))))
  expect_within_errors(lm(response ~ treatment * marker + stage, trial), "stagelate", -2)
})

test_that("a trial's rows are survdiff's on its patients, stratified as they were randomised", {
  skip_if_not_installed("survival")
  arguments <- list(design_mast(randomization = blocks), timed(factors = stage(c(1, 2))), n = 600, seed = 3,
                    cut = cut_at(events_positive = 150, follow_up = 6))
  trial <- do.call(generate_trial, arguments)
  rows <- do.call(simulate_trials, c(arguments, trials = 2, per_trial = TRUE))$per_trial
  expect_named(rows, c("trial", "look", "claim", "n", "events", "time", "statistic", "estimate", "rejected"))
  row <- rows[rows$trial == 1 & rows$claim == "overall", ]
  theirs <- survival::survdiff(with_survival("Surv(time, event) ~ treatment + strata(stage, marker)"), trial)
  expect_near(c(row$statistic^2, row$events, row$time),
              c(theirs$chisq, sum(trial$event), max(trial$entry + trial$time)), 1e-8)
})

test_that("annual dropout is the share lost in a year, whatever the unit", {
  for (year in list(c(month = 12), c(year = 1), c(week = 365.25 / 7), c(day = 365.25))) {
    truth <- scenario_survival(0.4, 1, control_median = 1e6 * year[[1]], accrual_time = 0, follow_up = year[[1]],
                               time_unit = names(year), annual_dropout = 0.3)
    trial <- generate_trial(design_mast(), truth, n = 10000, seed = 1)
    expect_near(mean(trial$time < year[[1]]), 0.3, 4 * sqrt(0.21 / 10000))
  }
  expect_refused(scenario_survival(0.4, 1, control_median = 12, annual_dropout = 0.05), "`time_unit`")
})

test_that("printed times have their unit", {
  size <- quietly(trial_size(design_enrichment(), timed(follow_up = 6, annual_dropout = 0.05)))
  expect_match(size$protocol, "6 months")
  expect_output(print(timed()), "control_median \\(months\\).*accrual_rate \\(per month\\)")
  expect_output(print(size), "duration \\(months\\)")
})

test_that("a cut that comes before the end of accrual says how many patients it has", {
  expect_match(said(simulate_trials(design_mast(), timed(), n = 600, cut = cut_at(time = 8), trials = 10)),
               "about 240 of the 600")
})

test_that("an analysis without the randomisation's strata is refused", {
  design <- design_mast(randomization = blocks)
  trial <- generate_trial(design, scenario_normal(0.4, 0.3, factors = stage(c(0, 1))), n = 200, seed = 1)
    expect_refused(analyze_trial(design, response ~ treatment | marker, trial), "balanced on stage")
  expect_silent(analyze_trial(design, response ~ treatment + strata(stage) | marker, trial))
})

test_that("a plan that cannot be run is refused by its cause", {
  expect_refused(design_mast(p_treated = 2 / 3, randomization = permuted_blocks(4)), "`size`")
  expect_refused(simulate_trials(design_mast(randomization = blocks), ercc1(), n = 100), "no `factors`")
  expect_refused(simulate_trials(design_mast(), ercc1(), n = 100, cut = cut_at(time = 5)), "survival scenario")
  expect_refused(simulate_trials(design_mast(), ercc1(), n = 100, n_positive = 100), "below `n`")
  expect_refused(simulate_trials(design_mast(), ercc1(), n = 100, trials = 1e6, per_trial = TRUE), "4000000 rows")
  expect_refused(design_mast(p_treated = 0.67, randomization = permuted_blocks(3)), "0.667 for 2:1")
  expect_refused(timed(factors = prognostic_factor(c(a = 0.5, b = 0.5))), "named list")
  expect_refused(cut_at(max_time = 10), "needs a condition")
  expect_refused(prognostic_factor(c(a = 0.5, b = 0.6)), "add up to 1.1")
})

test_that("per-trial rows replay, though a record does not store them", {
  design <- design_mast(randomization = minimization("stage"))
  result <- simulate_trials(design, timed(factors = stage(c(1, 2))), n = 200, n_positive = 100,
                            cut = cut_at(events = 80), trials = 50, per_trial = TRUE, seed = 1)
  write_audit(result, file <- tempfile())
  expect_true(replay_audit(file)$agrees)
  expect_lt(length(readLines(file)), nrow(result$per_trial))
})

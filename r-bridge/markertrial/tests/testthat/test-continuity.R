# A later look is of the same trial: it keeps the outcome, its direction and its coding, or is refused.

test_that("a look must have the kind of outcome that was planned, and the scale of the look before", {
  design <- holm_pair(monitoring = c(0.4, 0.7))
  shares <- c(low = 0.5, high = 0.5)
  truth <- scenario_bands(shares, endpoints = list(y = endpoint_survival(0.7, 10)), accrual_rate = 30)
  planned <- interim_look(planned = trial_power(design, truth, n = 600, events = 400, method = "formula"), analysis = 1)
  patients <- generate_trial(design, truth, n = 600, events = 160, seed = 1)
  patients$alive <- as.integer(patients$time > 5)
  response <- alive ~ treatment | marker
  differences <- data.frame(hypothesis = c("high", "all"), n = c(140, 300), estimate = 0.1, std_error = 0.05,
                            scale = "difference")
  expect_refused(analyze_trial(design, response, patients[1:200, ], look = planned), "counts events for `high`")
  expect_refused(analyze_summary(design, results = differences, look = planned), "counts events for `high`")

  by_hand <- interim_look(planned = c(high = 200, all = 400), analysis = 1)
  first <- analyze_trial(design, survival::Surv(time, event) ~ treatment | marker, patients, look = by_hand)
  expect_refused(analyze_trial(design, response, patients[1:300, ], look = first), "estimated a hazard ratio")
  expect_refused(analyze_summary(design, results = differences, look = first), "estimated a hazard ratio")

  rates <- analyze_trial(design, response, patients[1:160, ], look = by_hand)
  expect_refused(analyze_trial(design, response, patients[1:280, ], look = rates, measure = "odds_ratio"),
                 "estimated a risk difference")
  # P-values alone show no scale, so they can follow either.
  p_values <- data.frame(hypothesis = c("high", "all"), n = c(140, 280), p_value = 0.2)
  spent <- analyze_summary(design, results = p_values, look = rates)$looks$spending_time
  expect_near(spent[c(2, 4)], c(0.7, 0.7), 1e-12)

  mast <- design_mast(monitoring = 0.5)
  events <- trial_power(mast, scenario_survival(0.5, 0.7, control_median = 10), n = 600, events = 400)
  expect_refused(analyze_summary(mast, c(0.1, 0, 0.2), c(0, -0.1, 0.1), scale = "difference",
                                 look = interim_look(planned = events, reached = 100)), "counts events")
})

test_that("a direction that a column of results gave holds at the next look", {
  design <- holm_pair(monitoring = c(1, 2) / 3)
  results <- data.frame(hypothesis = c("high", "all"), look = 1, n = c(100, 200), estimate = -0.15, std_error = 0.1,
                        scale = "difference", benefit = "lower")
  first <- analyze_summary(design, results = results, look = interim_look(planned = c(high = 300, all = 600)))
  patients <- data.frame(marker = rep(c("low", "high"), 200), treatment = rep(0:1, each = 200))
  patients$y <- sin(1:400) + 0.5 * patients$treatment
  harm <- unname(t.test(y ~ treatment, patients[patients$marker == "high", ], var.equal = TRUE)$statistic)
  second <- function(...) analyze_trial(design, y ~ treatment | marker, patients, look = first, ...)
  expect_near(second()$rows$statistic[1], harm, 1e-8)
  expect_near(second(benefit = "lower")$rows$statistic[1], harm, 1e-8)
  expect_refused(second(benefit = "higher"), "was \"lower\"")
  expect_refused(analyze_summary(design, results = transform(results, look = 2, n = 2 * n, benefit = "higher"),
                                 look = first), "was \"lower\"")
})

test_that("an endpoint's direction is settled only by a look that estimates it", {
  endpoints <- list(os = endpoint_survival(0.65, 12), harm = endpoint_binary(0.4, 0.37, benefit = "lower"))
  truth <- scenario_bands(c(low = 0.5, high = 0.5), endpoints = endpoints, accrual_rate = 30, follow_up = 12)
  in_turn <- function(harm, os) {
    design_graph(list(harm = hypothesis("harm", at = harm), os = hypothesis("os", at = os)), transitions = "holm",
                 monitoring = 0.5)
  }
  patients <- generate_trial(in_turn(1, 2), truth, n = 700, seed = 1)
  harm <- list(harm = harm_response ~ treatment | marker)
  os <- list(os = survival::Surv(os_time, os_event) ~ treatment | marker)
  strata <- survival::strata
  log_rank <- survival::survdiff(survival::Surv(os_time, os_event) ~ treatment + strata(marker), patients)

  first <- analyze_trial(in_turn(1, 2), harm, patients, benefit = "lower", measure = "odds_ratio",
                         look = interim_look(analysis = 1))
  expect_refused(analyze_trial(in_turn(1, 2), os, patients, look = first), "did not estimate \"os\"")
  final <- analyze_trial(in_turn(1, 2), os, patients, benefit = c(os = "higher"), look = first)
  expect_near(final$rows$statistic[2], sqrt(log_rank$chisq), 1e-6)

  first <- analyze_trial(in_turn(1, 2), harm, patients, benefit = c(harm = "lower"), look = interim_look(analysis = 1))
  expect_refused(analyze_trial(in_turn(1, 2), os, patients, benefit = "lower", look = first), "under its name")

  first <- analyze_trial(in_turn(2, 1), os, patients, look = interim_look(analysis = 1))
  final <- analyze_trial(in_turn(2, 1), harm, patients, benefit = c(harm = "lower"), look = first)
  expect_identical(sign(final$rows$statistic[1]), -sign(final$rows$estimate[1]))
})

test_that("a look at published results passes on how the patients were read", {
  design <- design_enrichment(monitoring = c(1, 2) / 3)
  patients <- generate_trial(design_enrichment(), scenario_binary(0.5, 0.4, 0.33), n = 600, seed = 1)
  patients$other <- rev(patients$response)
  formula <- response ~ treatment | marker
  first <- analyze_trial(design, formula, patients[1:200, ], responder = 0, measure = "risk_difference",
                         look = interim_look(planned = 600))
  second <- analyze_summary(design, c(estimate = 0.05, std_error = 0.05), scale = "difference",
                            look = interim_look(previous = first, reached = 400))
  file <- tempfile(fileext = ".json")
  write_audit(second, file)
  expect_identical(replay_audit(file)$verdict, "agrees")
  for (previous in list(second, file)) {
    final <- function(...) analyze_trial(design, ..., data = patients, look = interim_look(previous = previous))
    expect_refused(final(formula), "`responder` must be given as it was")
    expect_refused(final(other ~ treatment | marker, responder = 0), "same analysis")
    rates <- tapply(1 - patients$response, patients$treatment, mean)
    expect_near(final(formula, responder = 0)$rows$estimate, unname(diff(rates)), 1e-12)
  }
})

test_that("adaptive enrichment ends with all the patients whom its look saw", {
  design <- design_adaptive_enrichment()
  patients <- generate_trial(design, scenario_normal(0.5, 0.4), n = 400, seed = 1)
  formula <- response ~ treatment | marker
  look <- analyze_trial(design, formula, patients[patients$stage == 1, ])
  expect_refused(analyze_trial(design, formula, patients[-(1:50), ], look = look), "had 200 at the interim look")
})

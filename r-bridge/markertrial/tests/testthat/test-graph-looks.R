# What a graph has in common with every monitored design. Expected values are rpact's, mvtnorm's or by hand.

one_test <- function(monitoring) design_graph(list(all = hypothesis("y")), monitoring = monitoring)

two_groups <- function(transitions, ...) {
  design_graph(list(positive = hypothesis("y", "positive"), negative = hypothesis("y", "negative")),
               transitions = transitions, ...)
}

ratios <- function(hypothesis, look, events, z) {
  data.frame(hypothesis, look, events, estimate = exp(-z * 2 / sqrt(events)), std_error = 2 / sqrt(events))
}

test_that("a graph's inefficacy boundaries are rpact's at each hypothesis's own level", {
  skip_if_not_installed("rpact")
  plan <- monitoring_plan(c(0.4, 0.7), inefficacy_spending = "obrien_fleming", beta = 0.1)
  rows <- as.data.frame(monitoring_boundaries(holm_pair(monitoring = plan)))
  theirs <- function(alpha) {
    rpact::getDesignGroupSequential(informationRates = c(0.4, 0.7, 1), alpha = alpha, beta = 0.1, typeOfDesign = "asOF",
                                    typeBetaSpending = "bsOF", bindingFutility = FALSE)
  }
  high <- rows[rows$claim == "high", ]
  expect_near(high$z, c(theirs(0.0125)$criticalValues, theirs(0.025)$criticalValues), 1e-5)
  expect_near(high$inefficacy_z[c(1, 2, 4, 5)], rep(theirs(0.0125)$futilityBounds, 2), 1e-4)
})

test_that("a graph truncates every boundary, and refuses a truncation that a level cannot afford", {
  skip_if_not_installed("mvtnorm")
  rows <- as.data.frame(monitoring_boundaries(holm_pair(monitoring = monitoring_plan(0.3, truncate = 0.001))))
  for (own in split(rows, paste(rows$claim, rows$weight))) {
    expect_near(own$z[1], qnorm(0.999), 1e-9)
    inside <- mvtnorm::pmvnorm(upper = own$z, corr = matrix(c(1, sqrt(0.3), sqrt(0.3), 1), 2))
    expect_near(1 - inside[1], 0.025 * own$weight[1], 1e-7)
  }
  tight <- holm_pair(monitoring = monitoring_plan(0.3, truncate = 0.001), weights = c(0.02, 0.98))
  expect_refused(monitoring_boundaries(tight), "truncate")
})

test_that("a hypothesis that stops for inefficacy closes its band, and passes nothing on", {
  truth <- scenario_normal(0.5, by_marker(0.3, 0))
  plan <- monitoring_plan(0.5, inefficacy = 0)
  apart <- two_groups(matrix(0, 2, 2), weights = c(0.5, 0.5), monitoring = plan)
  # The groups' statistics at the look have the means 1.5 and 0, and each boundary is 3.3446.
  goes_on <- pnorm(3.3446 - c(1.5, 0)) - pnorm(-c(1.5, 0))
  enrolled <- 200 + 100 * sum(goes_on) + 100 * goes_on[2] * pnorm(1.5 - 3.3446)
  expect_near(trial_power(apart, truth, n = 400, method = "formula")$expected$n, enrolled, 0.2)
  patients <- simulate_trials(apart, truth, n = 400, trials = 20000, seed = 1)$averages
  patients <- patients[patients$measure == "patients", ]
  expect_near(patients$mean, enrolled, 4 * patients$std_error)

  sequence <- two_groups("fixed_sequence", monitoring = plan)
  seen <- analyze_summary(sequence, look = interim_look(planned = by_marker(200, 200)),
                          results = ratios(c("positive", "negative"), 1, 100, c(-0.5, 5)))
  expect_false(any(seen$rows$rejected))
  expect_match(paste(seen$account$statements, collapse = " "), "inefficacy")
})

test_that("an imperfect assay dilutes a graph's bands", {
  truth <- scenario_normal(0.4, by_marker(0.5, 0), sensitivity = 0.8, specificity = 0.9, unavailable = 0.1)
  design <- design_graph(list(positive = hypothesis("y", "positive")))
  # 38% of the patients with a result test positive, and 32 in 38 of those truly are.
  true <- 0.32 / 0.38
  variance <- 1 + 0.25 * true * (1 - true) / 2
  power <- pnorm(0.5 * true * sqrt(0.38 * 500 / 4 / variance) - qnorm(0.975))
  simulated <- simulate_trials(design, truth, n = 500, trials = 20000, seed = 1)
  expect_near(simulated$rows$probability[1], power, 4 * simulated$rows$std_error[1] + 0.005)
  expect_near(trial_power(design, truth, n = 500, method = "moments")$rows$probability[1], power, 0.005)
  everyone <- generate_trial(design_graph(list(all = hypothesis("y"))), truth, n = 4000, seed = 1)
  expect_near(mean(is.na(everyone$marker)), 0.1, 4 * sqrt(0.09 / 4000))
})

test_that("a graph's repeated interval, adjusted estimate and conditional power are rpact's", {
  skip_if_not_installed("rpact")
  theirs <- function(looks, ...) {
    design <- rpact::getDesignGroupSequential(informationRates = c(0.4, 0.7, 1), typeOfDesign = "asOF")
    data <- rpact::getDataset(cumulativeEvents = c(120, 210)[looks], cumulativeLogRanks = c(-1.4, -2.9)[looks],
                              cumulativeAllocationRatios = rep(1, length(looks)))
    utils::capture.output(results <- rpact::getAnalysisResults(design, data, directionUpper = FALSE, ...))
    results
  }
  first <- analyze_summary(one_test(c(0.4, 0.7)), look = interim_look(planned = c(all = 300)),
                           results = ratios("all", 1, 120, 1.4))
  early <- theirs(1, nPlanned = c(90, 90), thetaH1 = 0.75)
  expect_near(conditional_power(first, effect = 0.75)$rows$probability[1], early$conditionalPower[3], 0.001)
  second <- analyze_summary(one_test(c(0.4, 0.7)), look = first, results = ratios("all", 2, 210, 2.9))$adjusted
  late <- theirs(1:2)
  expect_near(unlist(second[c("estimate", "conf_low", "conf_high", "p_value", "repeated_low", "repeated_high")]),
              c(late$medianUnbiasedEstimates[2], late$finalConfidenceIntervalLowerBounds[2],
                late$finalConfidenceIntervalUpperBounds[2], late$finalPValues[2],
                late$repeatedConfidenceIntervalLowerBounds[2], late$repeatedConfidenceIntervalUpperBounds[2]), 1e-4)
})

test_that("a conditional power passes the level on, between correlated populations", {
  skip_if_not_installed("mvtnorm")
  design <- holm_pair(monitoring = 0.5)
  first <- analyze_summary(design, look = interim_look(planned = c(high = 200, all = 500)),
                           results = ratios(c("high", "all"), 1, c(100, 250), c(1.8, 1.2)))
  chances <- conditional_power(first, effect = c(high = 0.7, all = 0.85))$rows
  rows <- as.data.frame(monitoring_boundaries(design))
  final <- rows$z[rows$claim == "high" & rows$look == 2]
  # The second half's statistics have the correlation of 100 events within 250.
  needed <- function(z) z * sqrt(2) - c(1.8, 1.2) + log(c(0.7, 0.85)) * sqrt(c(100, 250) / 4)
  above <- function(z) mvtnorm::pmvnorm(lower = needed(z), corr = matrix(c(1, sqrt(0.4), sqrt(0.4), 1), 2))[1]
  high <- above(c(final[1], -Inf)) + above(final[2:1]) - above(final[c(1, 1)])
  expect_near(chances$probability[chances$claim == "high"], high, 0.001)
  expect_near(chances$probability[chances$claim == "any"],
              above(c(final[1], -Inf)) + above(c(-Inf, final[1])) - above(final[c(1, 1)]), 0.001)
  expect_refused(conditional_power(first, effect = c(low = 0.7)), "low")
})

test_that("a graph's next looks are predicted from its patients", {
  truth <- scenario_normal(0.4, by_marker(0.2, 0.1))
  design <- one_test(c(0.25, 0.5))
  patients <- generate_trial(design, truth, n = 100, seed = 1)
  look <- interim_look(planned = trial_power(design, truth, n = 400, method = "formula"), analysis = 1, time = 10)
  predicted <- analyze_trial(design, response ~ treatment | marker, patients, look = look)$prediction
  expect_near(predicted$time, c(20, 40), 1e-6)
})

test_that("the next look is dated by a test that goes on, in a graph as in the same subgroup design", {
  plan <- monitoring_plan(0.5, inefficacy = 0)
  patients <- generate_trial(design_mast(), scenario_normal(0.5, by_marker(-1, 0.3)), n = 200, seed = 1)
  negatives <- sum(patients$marker == 0)
  predicted <- function(design, ...) {
    look <- interim_look(planned = by_marker(200, 180), time = 10, ...)
    quietly(analyze_trial(design, response ~ treatment | marker, patients, look = look))$prediction
  }
  by_hand <- c(180, 10 * 180 / negatives)
  columns <- c("information", "time")
  expect_near(unlist(predicted(design_subgroup("parallel", monitoring = plan), first = TRUE)[columns]), by_hand, 1e-6)
  patients$marker <- ifelse(patients$marker == 1, "positive", "negative")
  expect_near(unlist(predicted(two_groups("holm", monitoring = plan), analysis = 1)[columns]), by_hand, 1e-6)
})

test_that("quadrature and the general integral agree on the same rule", {
  truth <- scenario_survival(0.4, by_marker(0.6, 0.8), control_median = 12, accrual_time = 24, follow_up = 12)
  plan <- monitoring_plan(c(0.4, 0.7), inefficacy = 0)
  power <- function(design) trial_power(design, truth, n = 500, method = "moments")$rows$probability[1:3]
  expect_near(power(two_groups("fixed_sequence", monitoring = plan)),
              power(design_subgroup("sequential", monitoring = plan)), 0.001)
})

test_that("a guard's band grows by its own patients, and has the effect that the hypotheses' imply", {
  truth <- scenario_normal(0.4, by_marker(0.9, 0.1), unavailable = 0.4)
  design <- design_graph(list(all = hypothesis("y", guard = 0.1)), bands = c("positive", "negative"), monitoring = 0.5)
  patients <- generate_trial(design, truth, n = 500, seed = 4)
  patients$response <- patients$response - 0.1 * patients$treatment * (patients$marker %in% "negative")
  first <- analyze_trial(design, response ~ treatment | marker, patients,
                         look = interim_look(planned = c(all = 1000), analysis = 1))
  negative <- summary(lm(response ~ treatment, patients, subset = marker == "negative"))$coefficients["treatment", ]
  # The test of all patients and the positives' guard are sure to pass, and the negatives double.
  passes <- function(effect) pnorm(negative[[3]] + effect / negative[[2]] - sqrt(2) * qnorm(0.9))
  expect_false(first$rows$rejected)
  expect_near(conditional_power(first, effect = 0.3)$rows$probability[1], passes(0.3), 0.005)
  seen <- first$bands$estimate
  moved <- 0.5 - weighted.mean(seen, first$bands$patients)
  expect_near(conditional_power(first, effect = c(all = 0.5))$rows$probability[1], passes(seen[2] + moved), 0.005)
})

test_that("a guard's band keeps its own estimate by default, whatever the patients without a marker show", {
  truth <- scenario_normal(0.4, by_marker(0.9, 0.1), unavailable = 0.4)
  design <- design_graph(list(all = hypothesis("y", guard = 0.1)), bands = c("positive", "negative"), monitoring = 0.5)
  patients <- generate_trial(design, truth, n = 500, seed = 4)
  patients$response <- patients$response - 0.1 * patients$treatment * (patients$marker %in% "negative") +
    patients$treatment * is.na(patients$marker)
  first <- analyze_trial(design, response ~ treatment | marker, patients,
                         look = interim_look(planned = c(all = 1000), analysis = 1))
  z <- summary(lm(response ~ treatment, patients, subset = marker == "negative"))$coefficients["treatment", 3]
  expect_near(conditional_power(first)$rows$probability[1], pnorm(2 * z - sqrt(2) * qnorm(0.9)), 0.005)
})

test_that("a guard's band makes up only for what another band's `effect` departs from its estimate", {
  design <- design_graph(list(positive = hypothesis("y", "positive"), all = hypothesis("y", guard = 0.1)),
                         bands = c("positive", "negative"), weights = c(0, 1), transitions = "holm", monitoring = 0.5)
  patients <- generate_trial(design, scenario_normal(0.4, by_marker(0.9, 0.1), unavailable = 0.4), n = 500, seed = 4)
  patients$response <- patients$response - 0.1 * patients$treatment * (patients$marker %in% "negative") +
    patients$treatment * is.na(patients$marker)
  seen <- table(patients$marker)
  first <- analyze_trial(design, response ~ treatment | marker, patients,
                         look = interim_look(planned = c(positive = 2 * seen[["positive"]], all = 1000), analysis = 1))
  negative <- summary(lm(response ~ treatment, patients, subset = marker == "negative"))$coefficients["treatment", ]
  for (more in c(0, 0.1)) {
    effect <- negative[[1]] - more * seen[["positive"]] / seen[["negative"]]
    expect_near(conditional_power(first, effect = c(positive = first$rows$estimate[1] + more))$rows$probability[2],
                pnorm(negative[[3]] + effect / negative[[2]] - sqrt(2) * qnorm(0.9)), 0.005)
  }
})

guarded_pair <- function(monitoring, transitions = "holm", guard = 0.1, ...) {
  design_graph(list(high = hypothesis("y", "high"), all = hypothesis("y", guard = guard)),
               transitions = transitions, monitoring = monitoring, ...)
}

test_that("a conditional power from published results reads a guard on the recovered band", {
  look <- interim_look(planned = c(high = 200, all = 500))
  for (benefit in c("higher", "lower")) {
    side <- if (benefit == "higher") 1 else -1
    first <- analyze_summary(guarded_pair(0.5), look = look, benefit = benefit,
                             results = ratios(c("high", "all"), 1, c(100, 250), side * c(8, 5.7)))
    # The test of all patients is sure to pass. The other 150 events double.
    z <- (5.7 * sqrt(250) - 8 * sqrt(100)) / sqrt(150)
    expect_near(conditional_power(first)$rows$probability[2], pnorm(2 * z - sqrt(2) * qnorm(0.9)), 0.002)
    expect_near(conditional_power(first, effect = 0.8^side)$rows$probability[2],
                pnorm(z - log(0.8) * sqrt(150 / 4) - sqrt(2) * qnorm(0.9)), 0.002)
  }
})

test_that("a test that did not end where it crossed has a repeated interval, and no stage-wise estimate", {
  adjusted <- function(design, early, late) {
    first <- analyze_summary(design, look = interim_look(planned = c(high = 200, all = 500)),
                             results = ratios(c("high", "all"), 1, c(100, 250), early))
    second <- quietly(analyze_summary(design, look = first, results = ratios(c("high", "all"), 2, c(150, 375), late)))
    expect_true(second$rows$rejected[2])
    second$adjusted[second$adjusted$claim == "all", ]
  }
  blocked <- adjusted(guarded_pair(c(0.5, 0.75)), c(5, 3.5), c(5, 8))
  expect_true(is.na(blocked$estimate) && is.na(blocked$p_value))
  expect_near(sqrt(blocked$repeated_low * blocked$repeated_high), exp(-16 / sqrt(375)), 1e-9)
  back <- guarded_pair(c(0.5, 0.75), "fixed_sequence", guard = NULL, look_back = TRUE)
  expect_true(is.na(adjusted(back, c(2, 3.3), c(2.8, 1.5))$estimate))
  expect_false(is.na(adjusted(guarded_pair(c(0.5, 0.75)), c(4, 2.7), c(5, 8))$estimate))
})

test_that("effects that contradict each other are refused", {
  design <- design_graph(list(high = hypothesis("y", "high"), low = hypothesis("y", "low"), all = hypothesis("y")),
                         bands = c("low", "high"), transitions = "holm", monitoring = 0.5)
  first <- analyze_summary(design, look = interim_look(planned = c(high = 200, low = 200, all = 400)),
                           results = ratios(c("high", "low", "all"), 1, c(100, 100, 200), c(1, 1, sqrt(2))))
  expect_refused(conditional_power(first, effect = c(all = 0.5)), "follows from theirs")
  expect_equal(conditional_power(first, effect = c(high = 0.7, low = 0.7))$rows, conditional_power(first, 0.7)$rows)
  expect_refused(monitoring_plan(c(0.5, 0.75), inefficacy = c(high = 0, all = 0.8)), "its own `monitoring`")
})

test_that("the looks of two endpoints are predicted by the events that time them", {
  endpoints <- list(pfs = endpoint_survival(1, 4), os = endpoint_survival(1, 14))
  truth <- scenario_bands(c(low = 0.7, high = 0.3), endpoints = endpoints, accrual_rate = 200, follow_up = 18)
  design <- design_graph(list(pfs = hypothesis("pfs", "high"), high = hypothesis("os", "high"), all = hypothesis("os")),
                         transitions = "holm", monitoring = c(0.5, 0.75))
  planned <- trial_power(design, truth, n = 4000, method = "formula")
  looks <- planned$looks[planned$looks$claim == "all", ]
  patients <- generate_trial(design, truth, n = 4000, cut = cut_at(time = looks$time[1]), seed = 1)
  outcomes <- list(pfs = Surv(pfs_time, pfs_event) ~ treatment | marker,
                   os = Surv(os_time, os_event) ~ treatment | marker)
  predicted <- analyze_trial(design, outcomes, patients,
                             look = interim_look(planned = planned, analysis = 1, time = looks$time[1]))$prediction
  expect_near(predicted$information[2], looks$events[3], 1e-3)
  delays <- looks$time[2:3] - looks$time[1]
  expect_true(all(predicted$delay_low < delays & predicted$delay_high > delays))
})

test_that("a hypothesis that has stopped stays stopped unless it is overruled, and its band stays in the data", {
  design <- holm_pair(monitoring = monitoring_plan(c(0.5, 0.75), inefficacy = c(0, 0.8)))
  both <- c("high", "all")
  first <- analyze_summary(design, look = interim_look(planned = c(high = 200, all = 600)),
                           results = ratios(both, 1, c(100, 300), c(1.5, -0.5)))
  expect_equal(first$looks$inefficacy_z, c(0, 0))
  later <- ratios(both, 2, c(150, 450), c(2, 3.2))
  stopped <- analyze_summary(design, look = first, results = later)
  expect_false(any(stopped$rows$rejected))
  expect_match(paste(stopped$account$statements, collapse = " "), "`overruled`")
  overruled <- analyze_summary(design, look = interim_look(previous = first, overruled = TRUE), results = later)
  expect_identical(overruled$rows$rejected, c(FALSE, TRUE))

  truth <- scenario_bands(c(low = 0.6, high = 0.4), list(y = endpoint_normal(0)))
  patients <- generate_trial(design, truth, n = 450, seed = 1)
  outcome <- response ~ treatment | marker
  seen <- analyze_trial(holm_pair(monitoring = c(0.5, 0.75)), outcome, patients[1:300, ],
                        look = interim_look(planned = c(high = 240, all = 600), analysis = 1))
  expect_refused(analyze_trial(seen$design, outcome, patients[patients$marker == "high", ], look = seen), "\"low\"")
})

test_that("a band's effect is the one that the assay sees, in every design", {
  truth <- scenario_normal(0.3, by_marker(0.5, 0), sensitivity = 0.7, specificity = 0.8)
  for (design in list(two_groups("holm"), design_mast(), design_adaptive_enrichment())) {
    bands <- quietly(trial_power(design, truth, n = 1500, method = "formula"))$bands
    expect_near(bands$effect, 0.5 * c(0.21 / 0.35, 0.09 / 0.65), 1e-9)
  }
})

test_that("a response's boundary is a difference of rates at which the test just crosses it", {
  truth <- scenario_binary(0.5, 0.3, by_marker(0.5, 0.3))
  design <- design_graph(list(positive = hypothesis("y", "positive", test = "score")), monitoring = 0.5)
  final <- as.data.frame(monitoring_boundaries(design, truth, n = 800))[2, ]
  pooled <- 0.3 + final$effect / 2
  expect_near(final$effect / sqrt(pooled * (1 - pooled) / 100), final$z, 0.01)
})

test_that("a test that is never reached is no failure, in a graph as in the same subgroup design", {
  truth <- scenario_normal(0.9, 0)
  failed <- function(design) {
    sum(suppressWarnings(simulate_trials(design, truth, n = 40, trials = 4000, seed = 1))$failures$trials)
  }
  # Negatives often have an empty arm, but they are reached only after a false claim in positives.
  expect_gt(failed(two_groups("holm")), 4000 * 0.2)
  expect_lt(failed(two_groups("fixed_sequence")), 4000 * 0.025)
  expect_lt(failed(design_subgroup("sequential")), 4000 * 0.025)
})

test_that("the final analysis shows the inefficacy boundaries that the earlier looks used", {
  design <- one_test(monitoring_plan(c(0.4, 0.7), inefficacy_spending = "hsd", inefficacy_parameter = -4, beta = 0.15))
  look <- interim_look(planned = c(all = 500))
  second <- analyze_summary(design, results = ratios("all", 1:2, c(200, 350), 1.5), look = look)
  for (events in c(440, 600)) {
    final <- analyze_summary(design, results = ratios("all", 3, events, 1.5), look = second)
    expect_near(final$looks$inefficacy_z[1:2], second$looks$inefficacy_z, 1e-12)
  }
})

test_that("a hypothesis that has stopped is not tested, whatever it goes on to show", {
  design <- holm_pair(monitoring = monitoring_plan(0.5, inefficacy = 0))
  first <- analyze_summary(design, results = ratios(c("high", "all"), 1, c(100, 200), c(1, -1)),
                           look = interim_look(planned = c(high = 200, all = 400)))
  final <- analyze_summary(design, results = ratios(c("high", "all"), 2, c(200, 400), c(1, 4)), look = first)
  expect_identical(final$rows$basis, c("not_significant", "not_tested"))
})

test_that("an optimum passes over weights that cannot afford a truncation, and has its bands", {
  truth <- scenario_normal(0.4, by_marker(0.4, 0.05))
  design <- design_graph(list(positive = hypothesis("y", "positive"), all = hypothesis("y")), transitions = "holm",
                         monitoring = monitoring_plan(0.5, truncate = 0.001))
  best <- suppressWarnings(optimize_design(design, truth, n = 500, claim = "positive"))
  expect_near(best$weights, c(1, 0), 1e-12)
  for (optimum in list(best, optimize_design(design_mast(), truth, n = 500))) {
    simulated <- suppressWarnings(simulate_trials(optimum, truth, n = 500, trials = 1e5, seed = 1))$bands
    # A planned power is held to within 1.5 points of the truth.
    expect_near(optimum$bands$probability, simulated$probability, 0.015 + 4 * max(simulated$std_error))
  }
})

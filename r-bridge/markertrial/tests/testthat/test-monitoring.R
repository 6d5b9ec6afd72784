spending_both <- function(...) {
  monitoring_plan(c(0.5, 0.75), spending = "hsd", spending_parameter = -3, inefficacy_spending = "hsd",
                  inefficacy_parameter = -5, ...)
}

deaths <- function(...) scenario_survival(0.4, 0.7, control_median = 12, ...)

published <- function(design, z, look, ...) {
  analyze_summary(design, c(estimate = z[1], std_error = 1), c(estimate = z[2], std_error = 1), scale = "difference",
                  look = look, ...)
}

test_that("a size gives its looks, and its design keeps them", {
  truth <- deaths(accrual_time = 24, follow_up = 12)
  size <- trial_size(design_enrichment(monitoring = spending_both()), truth, power = 0.9)
  expect_near(c(size$looks$events, size$looks$time), c(172.25, 258.38, 344.50, 21.27, 27.48, 36), 0.005)
  expect_near(size$rows$n_exact, 515.9, 0.05)
  expect_near(size$looks$inefficacy_z[1:2], c(-0.0877, 0.9196), 5e-5)
  expect_match(size$protocol, "after 173 and 259 events.*Hwang-Shih-DeCani.*do not bind")
  expect_equal(size$design$monitoring$beta, 0.1)
  expect_silent(monitoring_boundaries(size$design))
  expect_refused(trial_power(design_enrichment(monitoring = spending_both()), truth, n = 516), "`beta`")
  power <- trial_power(size$design, truth, n = 516)
  expect_near(power$rows$probability, 0.9, 2e-4)
  file <- tempfile()
  for (result in list(size, power)) expect_true(quietly(replay_audit(write_audit(result, file)))$agrees)
})

test_that("the looks are simulated when only their final power is right", {
  design <- design_enrichment(p_treated = 0.75, monitoring = monitoring_plan(c(0.25, 0.6), spending = "pocock",
                                                                             inefficacy_spending = "pocock"),
                              test = "score")
  truth <- scenario_binary(0.4, 0.1, 0.02, benefit = "lower")
  size <- quietly(trial_size(design, truth, power = 0.85))
  # The exact chance of crossing at the first look, summed over both arms' patients and events.
  n <- round(size$rows$n / 4)
  crossing <- function(controls) {
    x <- expand.grid(control = 0:controls, treated = 0:20)
    rate <- (x$control + x$treated) / n
    z <- (x$control / controls - x$treated / (n - controls)) /
      sqrt(pmax(1e-9, rate * (1 - rate)) * (1 / controls + 1 / (n - controls)))
    sum(dbinom(x$control, controls, 0.1) * dbinom(x$treated, n - controls, 0.02) * (z > size$looks$efficacy_z[1]))
  }
  exact <- sum(dbinom(1:(n - 1), n, 0.25) * vapply(1:(n - 1), crossing, 0))
  expect_near(size$looks$cumulative_power[1], exact, 4 * 0.5 / sqrt(40000))
  named <- quietly(trial_power(size$design, truth, n = size$rows$n, method = size$rows$method))
  expect_gt(abs(named$looks$cumulative_power[1] - exact), 0.05)
  expect_match(unlist(named$account$warnings), "by one interim look", all = FALSE)
})

test_that("a comparison gives the average size of monitored designs", {
  designs <- list(design_enrichment(), design_enrichment(monitoring = spending_both()))
  truth <- scenario_binary(0.5, 0.3, 0.45)
  rows <- compare_designs(designs, truth, power = 0.9, trials = 0)$rows
  size <- trial_size(designs[[2]], truth, power = 0.9)
  expect_equal(rows$n[2], size$rows$n)
  expect_near(rows$expected_n, c(rows$n[1], size$expected$n[2]), 1)
})

test_that("a trial goes from look to look by its results or its records", {
  design <- design_mast(monitoring = c(0.5, 0.75))
  planned <- by_marker(100, 200)
  first <- published(design, c(-3.2, -1), interim_look(planned, reached = by_marker(48, 110)), benefit = "lower")
  file <- write_audit(first, tempfile())
  second <- published(design, c(-3.2, -1.5), interim_look(previous = file, reached = by_marker(48, 160)))
  last <- published(design, c(-3.2, -2.3), interim_look(second, reached = by_marker(48, 215)))
  by_hand <- published(design, c(-3.2, -2.3), benefit = "lower", look = interim_look(
    planned, list(positive = 48, negative = c(110, 160)), by_marker(48, 215), positive_crossed = TRUE
  ))
  expect_equal(last$path, by_hand$path)
  expect_equal(last$rows$rejected, c(TRUE, TRUE, FALSE, TRUE))
  expect_equal(last$adjusted[1, ], first$adjusted[1, ])
  expect_equal(c(last$adjusted$exact, by_hand$adjusted$exact), c(TRUE, TRUE, FALSE))
  power <- conditional_power(file)
  expect_equal(power$rows$probability[c(1, 3)], c(1, 0))
  for (result in list(last, power)) expect_true(replay_audit(write_audit(result, tempfile()))$agrees)

  expect_refused(conditional_power(last), "the trial ended")
  expect_refused(published(design_mast(monitoring = 0.5), 1:2, first), "not that of the `previous` look")
  expect_refused(published(design, 1:2, first, benefit = "higher"), "was \"lower\"")
  expect_refused(published(design, 1:2, interim_look(300, previous = first, reached = planned)), "cannot change")
  expect_refused(published(design, 1:2, interim_look(first, reached = by_marker(48, 90))), "out of order")
  writeLines(sub("48", "49", readLines(file)), file)
  expect_refused(conditional_power(file), "has been edited")
})

test_that("inefficacy is followed unless it is overruled", {
  design <- design_mast(monitoring = monitoring_plan(0.5, inefficacy = 0))
  following <- function(z, ...) {
    first <- published(design, z, interim_look(100, reached = 50))
    published(design, c(3, 3), interim_look(first, reached = 100, ...))$rows$rejected[1:2]
  }
  expect_equal(following(c(1, -1)), c(TRUE, FALSE))
  expect_equal(following(c(1, -1), overruled = TRUE), c(TRUE, TRUE))
  expect_equal(following(c(-1, 1)), c(TRUE, TRUE))
  expect_equal(published(design, c(3, 3), interim_look(100, reached = 100))$adjusted$exact, c(FALSE, FALSE))
})

test_that("one test of all patients takes their number, or each group's", {
  design <- design_stratified(monitoring = 0.5)
  fraction <- function(planned, now) published(design, 1:2, interim_look(planned, reached = now))$path$information
  expect_equal(c(fraction(200, 120), fraction(by_marker(100, 100), 120), fraction(200, by_marker(60, 60))), rep(0.6, 3))
})

test_that("the next look is predicted from the hazards so far", {
  # Each arm has a hazard of 0.1, and 80 patients still at risk.
  patients <- data.frame(arm = 0:1, marker = 1, time = 2, event = rep(c(1, 0), c(40, 160)))
  predicted <- function(...) {
    analyze_trial(design_enrichment(monitoring = 1 / 3), Surv(time, event) ~ arm | marker, patients,
                  look = interim_look(120, ...))$prediction
  }
  expect_near(unlist(predicted(time = 5)[c("delay", "time")]), log(2) / 0.1 + c(0, 5), 1e-9)
  expect_equal(nrow(predicted(at_risk = 100)), 0)
  events <- function(t) 160 * pexp(t, 0.1) + integrate(function(entry) 20 * pexp(t - entry, 0.1), 0, 3)$value
  expect_near(events(predicted(n = 260, accrual_rate = 20)$delay), 80, 1e-6)
  expect_equal(nrow(predicted(n = 260)), 0)
})

test_that("impossible plans name their cause", {
  size <- function(plan, ...) trial_size(design_enrichment(monitoring = plan), deaths(...))
  expect_refused(monitoring_plan(c(0.7, 0.4)), "increasing order")
  expect_refused(monitoring_plan(0.5, spending = "hsd"), "needs `spending_parameter`")
  expect_refused(monitoring_plan(0.5, spending_parameter = 2), "has no use")
  expect_refused(spending_both(inefficacy = 0), "not both")
  expect_refused(size(monitoring_plan(0.5, inefficacy = 3), follow_up = 12), "boundaries cross")
  expect_refused(size(monitoring_plan(0.5, inefficacy = 0.6, inefficacy_scale = "effect"), follow_up = 12),
                 "boundaries cross")
  expect_refused(size(0.5, accrual_rate = 10, accrual_time = 12), "never reached")
  expect_refused(size(0.5, accrual_rate = 500, accrual_time = 24), "before accrual ends")
  expect_refused(deaths(accrual_rate = 10, accrual_time = 12, follow_up = 6), "at most two")
  expect_refused(design_strategy(first_stage = 50, monitoring = 0.5), "`first_stage`")
  expect_refused(trial_size(design_stratified(monitoring = spending_both()), scenario_normal(0.5, by_marker(0, 1))),
                 "negative mean")
})

test_that("conditional power has the looks that are still ahead, and does not jump at a group's plan", {
  ahead <- function(reached) {
    said(conditional_power(published(design_enrichment(monitoring = c(0.5, 0.75)), 1:2,
                                     interim_look(100, reached = reached, first = TRUE))))
  }
  expect_match(ahead(20), "looks at 50%, 75% and 100%")
  expect_match(ahead(73), "a look at 100%")
  power <- function(negative) {
    look <- interim_look(by_marker(300, 500), reached = by_marker(210, negative), first = TRUE)
    conditional_power(published(design_mast(monitoring = c(0.4, 0.7)), c(1.5, 1), look), 1.45)$rows$probability
  }
  expect_near(power(500), power(499), 0.002)
})

test_that("a threshold design's conditional power says what it leaves out", {
  truth <- scenario_threshold(0.5, 0.8, control_median = 12)
  power <- function(procedure) {
    design <- design_threshold(procedure, monitoring = 0.5)
    conditional_power(analyze_trial(design, Surv(time, event) ~ treatment | marker,
                                    generate_trial(design, truth, n = 100, seed = 1), look = interim_look(200)))
  }
  expect_match(said(power("A")), "test of all patients alone")
  expect_false(grepl("test of all patients alone", said(power("broad"))))
  expect_refused(power("B"), "permutation test of every subset")
})

test_that("a test that is waiting with all its information does not spend its level twice", {
  design <- design_subgroup("sequential", monitoring = c(0.4, 0.7))
  fit <- published(design, 1:2, interim_look(by_marker(300, 500), reached = by_marker(200, 500)))
  expect_equal(fit$adjusted$repeated_high[2], Inf)
})

test_that("a later look cannot change the outcome, or which arm is treated", {
  design <- design_enrichment(monitoring = 0.5)
  patients <- survival_patients(200)
  patients$marker <- 1
  first <- analyze_trial(design, Surv(time, status) ~ arm | marker, patients[1:100, ], look = interim_look(170))
  expect_refused(analyze_trial(design, status ~ arm | marker, patients, look = first), "the same outcome")
  expect_refused(analyze_trial(design, Surv(time, status) ~ arm | marker, patients, look = first, treated = 0),
                 "`treated` must be given as it was")
  capped <- analyze_trial(design, status ~ arm | marker, patients, look = interim_look(400, time = 10, n = 250))
  expect_match(said(capped), "only about 250 of the 400 planned")
})

test_that("a per-group size has the cells and the bands of its quotas", {
  size <- quietly(trial_size(design_stratified(test = "per_group"), scenario_normal(0.4, by_marker(0.5, 0.2))))
  quotas <- 4 * (qnorm(0.975) + qnorm(0.8))^2 / c(0.5, 0.2)^2
  expect_near(size$cells$patients, rep(ceiling(quotas) / 2, each = 2), 1e-9)
  expect_near(size$bands$probability, pnorm(c(0.5, 0.2) * sqrt(quotas / 4) - qnorm(0.975)), 1e-5)
})

test_that("a per-group size has the looks of its quotas, and a protocol has every boundary", {
  size <- quietly(trial_size(design_stratified(test = "per_group", monitoring = 0.5),
                             scenario_normal(0.3, by_marker(0.4, -0.2)), method = "formula"))
  expect_near(c(size$looks$n / size$rows$n_exact, size$looks$cumulative_power[2]), c(0.5, 1, 0.8), 0.002)
  plan <- monitoring_plan(0.5, inefficacy = list(positive = 0, negative = 0.02), inefficacy_scale = "effect")
  size <- quietly(trial_size(design_subgroup("fallback", monitoring = plan), scenario_binary(0.5, 0.3, 0.45)))
  expect_match(size$protocol, "test of all patients, .* an estimate no better than 0.02")
})

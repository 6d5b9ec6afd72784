# A real trial is analysed as it was planned, or the analysis asks for what it lacks.

two_endpoints <- scenario_bands(c(all = 1), accrual_time = 18, follow_up = 12, list(
  pfs = endpoint_survival(0.75, control_median = 6), os = endpoint_survival(0.8, control_median = 16)
))
holm <- design_graph(list(pfs = hypothesis("pfs"), os = hypothesis("os")), transitions = "holm", monitoring = 0.6)
both <- list(pfs = Surv(pfs_time, pfs_event) ~ treatment | marker, os = Surv(os_time, os_event) ~ treatment | marker)
one_endpoint <- scenario_survival(0.4, hazard_ratio = 0.7, control_median = 12, accrual_time = 24, follow_up = 12)

test_that("a graph's analysis has the boundaries of its plan", {
  power <- trial_power(holm, two_endpoints, n = 600)
  patients <- generate_trial(holm, two_endpoints, n = 600, seed = 2)
  first <- as_at(patients, power$looks$time[1], c("pfs_time", "os_time"), c("pfs_event", "os_event"))
  expect_refused(analyze_trial(holm, both, first, look = interim_look(analysis = 1)), "`planned`")
  expect_refused(analyze_trial(holm, both, patients), "`look`")

  file <- write_audit(power, tempfile(fileext = ".json"))
  for (planned in list(power, file)) {
    fit <- analyze_trial(holm, both, first, look = interim_look(planned = planned, analysis = 1))
    fraction <- sum(first$pfs_event) / power$looks$events[2]
    spent <- 2 * pnorm(qnorm(0.0125 / 2) / sqrt(fraction))
    expect_near(fit$path$critical_value[fit$path$claim == "pfs"][1], qnorm(1 - spent), 1e-6)
  }
  expect_identical(replay_audit(write_audit(fit, file, data = first))$verdict, "agrees")
  other <- update(holm, alpha = 0.05)
  expect_refused(analyze_trial(other, both, first, look = interim_look(planned = power, analysis = 1)), "not that of")
})

test_that("an inefficacy boundary spends the beta that the trial was sized for", {
  skip_if_not_installed("rpact")
  design <- design_enrichment(monitoring = monitoring_plan(0.5, inefficacy_spending = "obrien_fleming"))
  size <- trial_size(design, one_endpoint, power = 0.9)
  events <- size$planned$amounts$information
  at_look <- function(planned) {
    analyze_summary(design, positive = c(estimate = 0.92, std_error = 2 / sqrt(events[1])),
                    look = interim_look(planned = planned, reached = events[1]))
  }
  expect_refused(at_look(events[2]), "`beta`")
  theirs <- rpact::getDesignGroupSequential(informationRates = events / events[2], typeOfDesign = "asOF", beta = 0.1,
                                            typeBetaSpending = "bsOF", bindingFutility = FALSE)
  expect_match(said(at_look(size)), sprintf("continues.*inefficacy boundary is z = %.3f", theirs$futilityBounds))
})

test_that("a monitored design needs a look, and every look is of the same trial", {
  design <- design_mast(monitoring = c(0.4, 0.7), randomization = permuted_blocks(4))
  size <- trial_size(design, update(one_endpoint, hazard_ratio = 0.8))
  patients <- generate_trial(design, update(one_endpoint, hazard_ratio = 1), n = size$n, seed = 1)
  patients <- transform(patients, site = seq_along(time) %% 3, PARAMCD = "OS")
  formula <- Surv(time, event) ~ treatment | marker
  expect_refused(analyze_trial(design, formula, as_at(patients, 18)), "`look` must say")
  expect_refused(analyze_summary(design, c(0.7, 0.5, 0.97), c(1, 0.8, 1.25)), "`look` must say")

  first <- analyze_trial(design, formula, as_at(patients, 18), look = size)
  later <- as_at(patients, 26)
  expect_s3_class(analyze_trial(design, formula, later, look = first), "markertrial_analysis")
  expect_refused(analyze_trial(design, formula, as_at(patients, 18), look = first), "again")
  expect_refused(analyze_trial(design, Surv(time, event) ~ treatment + strata(site) | marker, later, look = first),
                 "`strata`")
  expect_refused(analyze_trial(design, formula, transform(later, PARAMCD = "PFS"), look = first), "PARAMCD")
})

test_that("a trial ends when all its planned patients are in, and its plan must be for its outcome", {
  design <- design_mast(monitoring = 0.5)
  power <- trial_power(design, scenario_normal(0.4, by_marker(0.4, 0.05)), n = 512)
  patients <- generate_trial(design, scenario_normal(0.35, 0.25), n = 512, seed = 3)
  expect_lt(sum(patients$marker), 0.4 * 512)
  formula <- response ~ treatment | marker
  first <- analyze_trial(design, formula, patients[1:250, ], look = power)
  expect_identical(analyze_trial(design, formula, patients, look = first)$path,
                   analyze_trial(design, formula, patients, look = interim_look(previous = first, last = TRUE))$path)
  expect_refused(analyze_trial(design, formula, patients, look = trial_power(design, one_endpoint, n = 512)),
                 "counts events")
})

test_that("one stray patient does not undo the choice of an adaptive enrichment trial", {
  set.seed(1)
  patients <- data.frame(stage = rep(1:2, each = 200), arm = 0:1, marker = rep(c(1, 0, 1, 0), c(80, 120, 199, 1)))
  patients$y <- rnorm(400, patients$arm * ifelse(patients$marker == 1, 0.9, -0.6))
  design <- design_adaptive_enrichment()
  interim <- analyze_trial(design, y ~ arm | marker, patients, subset = stage == 1)
  expect_identical(interim$rule_selects, "positive")
  for (fit in list(analyze_trial(design, y ~ arm | marker, patients),
                   analyze_trial(design, y ~ arm | marker, patients, look = interim),
                   analyze_trial(design, y ~ arm | marker, patients, selected = "positive"))) {
    expect_identical(fit$rows$rejected[match(c("positive", "overall"), fit$rows$claim)], c(TRUE, FALSE))
    expect_equal(sum(fit$excluded$patients), 1)
  }
  expect_refused(analyze_trial(design, y ~ arm | marker, patients[-400, ], selected = "both"), "no marker-negative")
})

test_that("conditional power is that at the information which can be reached", {
  design <- design_mast(monitoring = 0.5)
  counts <- rbind(two_arms(c(38, 75), c(28, 75)), two_arms(c(58, 147), c(58, 147), 0))
  at_look <- function(...) {
    analyze_trial(design, y ~ arm | marker, counts, weights = count,
                  look = interim_look(planned = by_marker(400, 488), first = TRUE, time = 12, ...))
  }
  own_test <- function(fit) {
    with(conditional_power(fit)$rows, probability[claim == "positive"] - probability[claim == "overall"])
  }
  by_hand <- function(last) {
    z <- at_look()$rows$statistic[1]
    pnorm((z * sqrt(last / 150) - qnorm(1 - 0.022)) / sqrt(1 - 150 / last))
  }
  expect_near(c(own_test(at_look()), own_test(at_look(n = 888))), by_hand(c(400, 300)), 0.01)
  expect_true(all(is.finite(at_look(n = 888)$prediction$delay)))
  expect_no_match(paste(capture.output(print(at_look(n = 888))), collapse = " "), "Inf\\b")
})

test_that("a protocol names the test that was sized, and a power only what it used", {
  truth <- scenario_normal(0.4, effect = by_marker(0.5, 0.1))
  protocol <- trial_size(design_adaptive_enrichment(), truth, claim = "positive", seed = 1)$protocol
  expect_match(protocol, "closed test")
  expect_no_match(protocol, "own test")
  expect_match(said(trial_power(design_mast(), one_endpoint, n = 500)), "follow-up of 12")
  expect_no_match(said(trial_power(design_mast(), one_endpoint, n = 500, events = 240)), "follow-up of 12")
})

test_that("a size by simulation is for the claim that was asked for", {
  truth <- scenario_normal(0.4, effect = by_marker(0.5, 0.3))
  design <- design_adaptive_enrichment(selection = "threshold", threshold = c(positive = -Inf, overall = 0.2))
  for (claim in c("positive", "any")) {
    size <- trial_size(design, truth, claim = claim, method = "simulation", trials = 4000, seed = 1)
    rows <- quietly(simulate_trials(design, truth, n = size$n, trials = 10000, seed = 2))$rows
    expect_near(rows$probability[rows$claim == claim], 0.8, 0.025)
  }
})

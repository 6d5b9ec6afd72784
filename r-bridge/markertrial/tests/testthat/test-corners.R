# Ordinary corners in which a size, power or test can go wrong without a sign. A simulation has 10,000 trials, so two
# points are five standard errors at a power of 80%.

# Responders and patients: treated positives, control positives, treated negatives, control negatives.
binary_trial <- function(responders, patients) {
  cell <- rep(1:4, patients)
  data.frame(arm = cell %% 2, marker = as.numeric(cell <= 2), y = as.numeric(sequence(patients) <= responders[cell]))
}

analysed <- function(design, ...) quietly(analyze_trial(design, y ~ arm | marker, binary_trial(...)))

row_of <- function(result, claim) result$rows[result$rows$claim == claim, ]

simulated <- function(design, scenario, claim, ...) {
  row_of(quietly(simulate_trials(design, scenario, ..., trials = 10000, seed = 5)), claim)$probability
}

warning_codes <- function(result) result$account$warnings$code

printed <- function(result) gsub("\\s+", " ", paste(capture.output(print(result)), collapse = " "))

overall <- design_subgroup("overall")

test_that("a group with few responders does not outvote the other", {
  for (design in list(overall, design_mast(), design_subgroup("fallback"), design_stratified(test = "common_effect"))) {
    row <- row_of(analysed(design, c(30, 15, 1, 1), c(50, 50, 200, 200)), "overall")
    expect_near(row$statistic, 2.887, 5e-4)
    expect_near(row$estimate, 0.06, 1e-12)
  }
  row <- row_of(analysed(overall, c(30, 15, 1, 1), c(50, 50, 200, 200)), "overall")
  expect_near(c(row$conf_low, row$conf_high), c(0.0174, 0.1129), 5e-5)
  scenario <- scenario_binary(0.2, by_marker(0.2, 0.0025), by_marker(0.4, 0.0025))
  n <- quietly(trial_size(overall, scenario))$rows$n
  expect_near(n, 850, 15)
  expect_near(simulated(overall, scenario, "overall", n = n), 0.8, 0.02)
})

test_that("a survival size delivers its power, and the formula keeps its figure with a warning", {
  design <- design_subgroup("overall", p_treated = 2 / 3)
  scenario <- scenario_survival(0.4, by_marker(0.5, 1.25), control_median = 12, accrual_rate = 30, follow_up = 12)
  size <- quietly(trial_size(design, scenario))
  expect_equal(size$rows$method, "moments")
  expect_near(simulated(design, scenario, "overall", n = size$rows$n), 0.8, 0.02)
  formula <- quietly(trial_size(design, scenario, method = "formula"))
  expect_equal(formula$rows$n, 3017)
  expect_true("rough_formula" %in% warning_codes(formula))
})

test_that("the log-rank test's moments are those of the integrals, summed here on a grid", {
  step <- 0.002
  time <- seq(step / 2, 30, step)
  followed <- pmin(1, (30 - time) / 18) * exp(-0.01 * time)
  stratum <- function(hazards) {
    at_risk <- cbind(exp(-hazards[1] * time) / 4, 3 * exp(-hazards[2] * time) / 4) * followed
    y <- rowSums(at_risk)
    p <- at_risk[, 2] / y
    pooled <- drop(at_risk %*% hazards) / y
    drift <- sum(y * p * (1 - p) * -diff(hazards)) * step
    square <- sum(vapply(0:1, function(arm) {
      residual <- p - arm
      past <- (cumsum(residual * pooled) - residual * pooled / 2) * step
      hazard <- hazards[arm + 1]
      sum(at_risk[, arm + 1] * (residual^2 * hazard - 2 * residual * (hazard - pooled) * past)) * step
    }, 0))
    c(drift = drift, null = sum(y * p * (1 - p) * pooled) * step, square = square)
  }
  total <- 0.4 * stratum(c(0.1, 0.04)) + 0.6 * stratum(c(0.05, 0.055))
  spread <- sqrt(total[["square"]] - total[["drift"]]^2)
  expected <- pnorm((sqrt(700) * total[["drift"]] - qnorm(0.975) * sqrt(total[["null"]])) / spread)
  scenario <- scenario_survival(0.4, by_marker(0.4, 1.1), control_hazard = by_marker(0.1, 0.05), accrual_time = 18,
                                follow_up = 12, dropout = 0.01)
  power <- quietly(trial_power(design_subgroup("overall", p_treated = 0.75), scenario, n = 700, method = "moments"))
  expect_near(row_of(power, "overall")$probability, expected, 1e-5)
})

test_that("a simulated size powers the same tests as the formula, and names them", {
  design <- design_stratified(test = "per_group")
  scenario <- scenario_binary(0.5, by_marker(0.1, 0.5), 0.3)
  n <- quietly(trial_size(design, scenario, method = "simulation", seed = 1))$rows$n
  expect_near(simulated(design, scenario, "negative", n = n), 0.8, 0.02)
  scenario <- scenario_survival(0.3, 0.6, control_median = 10, accrual_rate = 20, follow_up = 12)
  for (method in c("formula", "simulation")) {
    size <- trial_size(design_mast(), scenario, power = 0.9, method = method, seed = 1)
    # Two points of power are 7% of the size here.
    expect_near(size$rows$n, 727, if (method == "formula") 0.5 else 50)
    expect_match(printed(size), "marker-positive patients' own test")
  }
})

test_that("a trial that is given only its events reaches them", {
  scenario <- scenario_survival(0.3, by_marker(0.6, 1), control_median = 10, accrual_rate = 20)
  simulation <- simulate_trials(design_mast(), scenario, events_positive = 164, seed = 1)
  expect_false("trials_not_analysed" %in% warning_codes(simulation))
  expect_near(row_of(simulation, "positive")$probability, 0.88, 0.02)
})

test_that("a look assumes the planned looks before it, and shows its boundary", {
  design <- design_mast(monitoring = monitoring_plan(c(0.5, 0.75, 1)))
  at <- function(share, last) {
    look <- interim_look(by_marker(160, 400), reached = share * by_marker(160, 400), last = last)
    analyze_summary(design, positive = c(0.7, 0.5, 0.98), negative = c(0.9, 0.7, 1.16), look = look)
  }
  planned <- with(monitoring_boundaries(design)$rows, z[group == "positive"])
  expect_near(at(1, TRUE)$path$critical_value[1], 2.065, 5e-4)
  expect_match(printed(at(1, TRUE)), "50% and 75% are assumed")
  expect_near(c(at(0.5, FALSE)$path$critical_value[1], at(1, TRUE)$path$critical_value[1]), planned[c(1, 3)], 1e-9)
  expect_match(printed(at(0.5, FALSE)), "information positive .* 3.036 .* no 0.5 ")
})

test_that("a test that does not hold its level says so, and a better one is offered", {
  design <- design_mast(p_treated = 0.75, test = "score")
  scenario <- scenario_survival(0.15, 1, control_median = 12, accrual_time = 12, follow_up = 6)
  for (n in c(150, 600)) expect_true("level_inflated" %in% warning_codes(quietly(trial_power(design, scenario, n = n))))
  better <- design_mast(p_treated = 0.75, test = "likelihood_ratio")
  expect_lt(simulated(better, scenario, "any", n = 150), simulated(design, scenario, "any", n = 150) - 0.01)
  sparse <- list(c(1, 0, 10, 10), c(6, 30, 50, 50))
  expect_match(printed(do.call(analysed, c(list(design_mast(test = "score")), sparse))), "\"auto\", holds it")
  expect_near(row_of(do.call(analysed, c(list(design_mast()), sparse)), "positive")$p_value, 1 / 12, 1e-12)
  exact <- row_of(do.call(analysed, c(list(design_mast(test = "exact")), sparse)), "positive")
  expect_near(exact$p_value, 1 / 6, 1e-12)
  expect_false(exact$rejected)
})

test_that("a claim that covers a harmed group says so, and each claim gives its basis", {
  counts <- list(c(240, 120, 20, 36), c(400, 400, 100, 100))
  analysis <- do.call(analysed, c(list(overall), counts))
  expect_true("harm" %in% warning_codes(analysis))
  expect_match(printed(analysis), "negative patients show harm, so the claim should not be taken to hold")
  expect_equal(row_of(analysis, "negative")[c("rejected", "basis")], list(rejected = TRUE, basis = "overall_test"),
               ignore_attr = TRUE)
  expect_equal(do.call(analysed, c(list(design_mast()), counts))$rows$basis[1:3],
               c("own_test", "not_significant", "not_tested"))
})

test_that("an argument is honoured or refused, never ignored", {
  skip_if_not_installed("generics")
  analysis <- analysed(overall, c(30, 15, 20, 18), rep(50, 4))
  expect_refused(generics::tidy(analysis, conf.level = 90), "`conf.level` must be one number between 0 and 1")
  expect_equal(generics::tidy(analysis, conf.level = 0.95), generics::tidy(analysis))
  expect_false("conf_low" %in% names(generics::tidy(analysis, conf.int = FALSE)))
  expect_refused(generics::tidy(analysis, exponentiate = TRUE), "no meaning for a risk difference")
  expect_refused(summary(analysis, level = 0.9), "`level` has no use")
  expect_refused(as.data.frame(analysis, digits = 2), "`digits` has no use")
  expect_warning(capture.output(print(analysis, level = 0.9)), "`level` has no use", class = "markertrial_warning")
})

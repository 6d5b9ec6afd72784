# Threshold analyses of every endpoint, with strata and covariates, against glm, lm and coxph.

skip_if_not_installed("survival")

outcomes <- c(binary = "responds", normal = "score", survival = "Surv(time, status)")

# The log likelihood of a model; `strata(site)` is a factor where the outcome is not a time.
log_likelihood <- function(endpoint, terms, trial) {
  terms <- paste(terms, collapse = " + ")
  if (endpoint == "survival") return(rev(exact_cox(terms, trial)$loglik)[1])
  terms <- sub("strata(site)", "site", terms, fixed = TRUE)
  as.numeric(logLik(if (endpoint == "binary") exact_glm(terms, trial) else lm(paste("score ~", terms), trial)))
}

chi_square <- function(endpoint, terms, trial) {
  2 * (log_likelihood(endpoint, c("arm", terms), trial) - log_likelihood(endpoint, terms, trial))
}

expect_profile <- function(endpoint, terms, trial, cutoffs, ...) {
  design <- design_threshold(permutations = 19, bootstraps = 0, cutoffs = cutoffs, cutoff_scale = "value",
                             cutoff_model = "joint")
  fit <- analyse(design, paste(outcomes[[endpoint]], "~ arm +", terms, "| level"), trial, ...)
  theirs <- sapply(cutoffs, function(cutoff) {
    trial$inside <- trial$level > cutoff
    c(chi_square(endpoint, terms, trial[trial$inside, ]), log_likelihood(endpoint, c("arm * inside", terms), trial))
  })
  expect_near(fit$profile$statistic, theirs[1, ], 1e-6)
  expect_near(fit$profile$log_likelihood, theirs[2, ], 1e-6)
  testthat::expect_equal(fit$cutoff$estimate, cutoffs[which.max(theirs[2, ])])
  expect_near(figures(fit, "any", "statistic"), max(theirs[1, ], chi_square(endpoint, terms, trial) + 2.2), 1e-6)
  fit
}

test_that("each subset's statistic is the nested models' likelihood ratio", {
  for (endpoint in names(outcomes)) {
    for (seed in 1:3) {
      terms <- c("strata(site)", "age + grade", "age + strata(site)")[seed]
      expect_profile(endpoint, terms, adjusted_trial(seed), c(2, 5, 8))
    }
  }
})

test_that("all patients, and the subset, have the usual estimates", {
  trial <- transform(adjusted_trial(4), marker = 1)
  fit <- expect_profile("binary", "age", trial, c(3, 6), measure = "risk_ratio")
  theirs <- sapply(list(trial, trial[trial$level > fit$cutoff$estimate, ]), standardise, "age", "risk_ratio")
  expect_near(c(log(fit$effects$estimate), fit$effects$std_error), c(t(theirs)), 1e-6)
  expect_null(fit$profile$hazard_ratio)
  fit <- expect_profile("normal", "age", trial, c(3, 6))
  expect_near(figures(fit, "overall", c("estimate", "p_classical")),
              coef(summary(lm(score ~ arm + age, trial)))["arm", c(1, 4)], 1e-6)
})

test_that("the real trials agree too", {
  expect_profile("binary", "marker + strata(site)", transform(indomethacin(), level = risk), c(1.5, 2.5, 3),
                 benefit = "lower")
  given <- na.omit(trial_data("prostate.csv"))
  expect_profile("survival", "sg", with(given, data.frame(time = months, status = dead, arm = des, level = ap, sg)),
                 c(5, 10, 33))
})

test_that("treatments are permuted within strata", {
  # Each pair has one patient on each arm, and the treated one always does better: 2 of the 64 assignments do as well.
  trial <- data.frame(site = rep(1:6, each = 2), arm = 0:1, level = rep(1:6, each = 2))
  trial$responds <- trial$arm
  trial$score <- 10 * trial$site + trial$arm + c(0, 0.01) * trial$site
  design <- design_threshold(permutations = 19999, bootstraps = 0, cutoffs = 0.5)
  for (outcome in c("responds", "score")) {
    fit <- analyse(design, paste(outcome, "~ arm + strata(site) | level"), trial, seed = 1)
    expect_near(figures(fit, "any", "p_value"), 2 / 64, 4 * sqrt(2 / 64 / 20000))
  }
})

test_that("opposite effects on the two sides of a cut-off are both said", {
  set.seed(1)
  trial <- data.frame(level = runif(600), arm = 0:1)
  trial$responds <- rbinom(600, 1, ifelse(trial$level > 0.8, 0.2 + 0.6 * trial$arm, 0.6 - 0.35 * trial$arm))
  conclusion <- function(procedure) {
    design <- design_threshold(procedure, cutoffs = 1:8 / 10, permutations = 199, bootstraps = 0)
    analyse(design, "responds ~ arm | level", trial, seed = 1)$account$statements[1]
  }
  expect_match(conclusion("A"), "harms all patients. But .* inside the estimated subset show benefit")
  expect_match(conclusion("B"), "helps some patients.* But .* outside the estimated subset show harm")
})

test_that("a simulated trial is judged as its patients would be", {
  stage <- list(stage = prognostic_factor(c(early = 0.5, late = 0.5), effect = c(1, 3)))
  design <- design_threshold("A", permutations = 99, cutoffs = 1:4 / 5, randomization = permuted_blocks(by = "stage"))
  for (truth in list(scenario_threshold(0.5, control = 0.4, treated = 0.2, factors = stage, benefit = "lower"),
                     scenario_threshold(0.5, effect = -0.5, marker_slope = 1, factors = stage, benefit = "lower"))) {
    simulated <- simulate_trials(design, truth, n = 200, trials = 1, seed = 5, per_trial = TRUE)$per_trial
    patients <- generate_trial(design, truth, n = 200, seed = 5)
    fit <- analyse(design, "response ~ treatment + strata(stage) | marker", patients, benefit = "lower")
    expect_near(simulated$statistic[1:2], fit$rows$statistic[1:2], 1e-8)
  }
  expect_refused(scenario_threshold(0.5, 0.6, treated = 0.3), "exactly one of")
  expect_refused(scenario_threshold(0.5, effect = 1, follow_up = 3), "`delay`")
})

test_that("generated patients have the scenario's rates and means", {
  broad <- design_threshold("broad")
  truth <- scenario_threshold(0.4, control = 0.2, treated = 0.6, shape = "linear", prognostic_ratio = 3)
  terms <- response ~ I(marker - 0.5) + I(treatment * pmax(0, marker - 0.4) / 0.6)
  fitted <- coef(summary(glm(terms, binomial, generate_trial(broad, truth, n = 20000, seed = 1))))
  expect_lt(max(abs(fitted[, 1] - c(qlogis(0.2), log(3), qlogis(0.6) - qlogis(0.2))) / fitted[, 2]), 4)
  truth <- scenario_threshold(0.4, effect = 2, sd = 3, control = 5, shape = "linear", marker_slope = -1)
  model <- summary(lm(terms, generate_trial(broad, truth, n = 20000, seed = 1)))
  expect_lt(max(abs(coef(model)[, 1] - c(5, -1, 2)) / coef(model)[, 2]), 4)
  expect_near(model$sigma, 3, 4 * 3 / sqrt(40000))
})

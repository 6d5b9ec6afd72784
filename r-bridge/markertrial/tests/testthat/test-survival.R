skip_if_not_installed("survival")
library(survival)

test_that("the colon trial agrees with the survival package", {
  deaths <- colon[colon$etype == 2 & colon$rx != "Lev", ]
  patients <- with(deaths, data.frame(time, status, arm = as.numeric(rx == "Lev+5FU"), marker = node4, age, site = sex,
                                      extent = factor(extent)))
  expect_coxph(patients)
  expect_coxph(patients, "+ age + extent + strata(site)")
  expect_survdiff_and_survfit(patients)
})

test_that("heavy ties, times of zero and floating-point noise agree", {
  patients <- survival_patients(400)
  patients$time <- round(3 * patients$time) / 10
  patients$time <- patients$time * (1 + 1e-13 * (seq_len(400) %% 3))
  expect_true(any(patients$time == 0))
  for (ties in c("efron", "breslow")) {
    expect_coxph(patients, ties = ties)
    expect_coxph(patients, "+ age + strata(site)", ties)
  }
  expect_survdiff_and_survfit(patients)
})

test_that("200,000 patients agree", {
  skip_on_cran()
  patients <- survival_patients(2e5)
  patients$time <- round(patients$time, 3)
  expect_coxph(patients, "+ age")
  expect_survdiff_and_survfit(patients)
})

test_that("a million patients fit in the default heap", {
  skip_on_cran()
  fit <- analyze_trial(design_stratified(), Surv(time, status) ~ arm + age + strata(site) | marker,
                       survival_patients(1e6))
  expect_near(log(fit$rows$estimate), -0.5, 4 * fit$coefficients$std_error[3])
})

test_that("the between-strategy and Han tests are log-rank statistics", {
  trial <- generate_trial(design_strategy(), scenario_survival(0.4, by_marker(0.5, 1), 10, follow_up = 20), 300, 1)
  ours <- function(test) {
    quietly(analyze_trial(design_strategy(test = test), Surv(time, event) ~ treatment | marker, trial))$rows$statistic
  }
  z <- function(formula, rows) with(survdiff(formula, trial[rows, ]), (exp[2] - obs[2]) / sqrt(var[2, 2]))
  share <- mean(trial$marker)
  expect_near(ours("between_strategy"), z(Surv(time, event) ~ strategy, TRUE), 1e-10)
  expect_near(ours("weighted_logrank"), sqrt(1 - share) * z(Surv(time, event) ~ treatment, trial$marker == 1) -
                sqrt(share) * z(Surv(time, event) ~ treatment, trial$marker == 0), 1e-10)
})

test_that("every subset of the prostate trial agrees with coxph", {
  prostate <- trial_data("prostate.csv")
  for (name in c("ap", "sg")) {
    prostate$marker <- prostate[[name]]
    fit <- analyze_trial(design_threshold(bootstraps = 0, cutoff_model = "joint"), Surv(months, dead) ~ des | marker,
                         prostate, seed = 1)
    theirs <- vapply(fit$profile$cutoff, function(cutoff) {
      2 * diff(coxph(Surv(months, dead) ~ des, prostate[which(prostate$marker > cutoff), ])$loglik)
    }, 0)
    expect_near(fit$profile$statistic, theirs, 1e-7)
    expect_equal(fit$cutoff$estimate, c(ap = 33, sg = 10)[[name]])
  }
})

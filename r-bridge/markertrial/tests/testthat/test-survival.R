skip_if_not_installed("survival")
library(survival)

expect_coxph <- function(patients, extra = "", ties = "efron") {
  formula <- function(terms) as.formula(paste("Surv(time, status) ~", terms))
  control <- coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 50)
  full <- coxph(formula(paste("arm", extra, "+ strata(marker) + arm:marker")), patients, ties = ties, control = control)
  common <- coxph(formula(paste("arm", extra, "+ strata(marker)")), patients, ties = ties, control = control)
  score <- coxph(formula(paste("arm", extra, "+ strata(marker) + arm:marker")), patients, ties = ties,
                 init = c(coef(common), 0), iter.max = 0)$score
  ours <- function(test) {
    analyze_trial(design_stratified(test = test, ties = ties), formula(paste("arm", extra, "| marker")), patients)
  }
  fit <- ours("auto")
  order <- c(1, length(coef(full)), seq_len(length(coef(full)) - 1)[-1])
  expect_near(fit$coefficients$estimate[-1], unname(coef(full))[order], 1e-7)
  expect_near(fit$coefficients$std_error[-1], unname(sqrt(diag(vcov(full))))[order], 1e-7)
  expect_near(working(fit, "log likelihood") / c(full$loglik[2], common$loglik[2]), c(1, 1), 1e-11)
  expect_near(abs(fit$rows$statistic), sqrt(2 * (full$loglik[2] - common$loglik[2])), 1e-7)
  expect_near(abs(ours("score")$rows$statistic), sqrt(score), 1e-7)
}

expect_survdiff_and_survfit <- function(patients) {
  fit <- analyze_trial(design_mast(), Surv(time, status) ~ arm + strata(site) | marker, patients)
  chi_square <- c(
    survdiff(Surv(time, status) ~ arm + strata(site), patients[patients$marker == 1, ])$chisq,
    survdiff(Surv(time, status) ~ arm + strata(site), patients[patients$marker == 0, ])$chisq,
    survdiff(Surv(time, status) ~ arm + strata(site, marker), patients)$chisq
  )
  expect_near(abs(fit$rows$statistic[1:3]), sqrt(chi_square), 1e-7)
  curves <- survfit(Surv(time, status) ~ marker + arm, patients)
  medians <- rev(unname(summary(curves)$table[, "median"]))
  expect_equal(fit$cells$median, ifelse(is.na(medians), Inf, medians), tolerance = 1e-7)
  ours <- fit$curves[fit$curves$marker == "positive" & fit$curves$treatment == "treated" & fit$curves$survival > 0, ]
  theirs <- summary(curves[4], times = ours$time)
  expect_near(c(ours$survival, ours$std_error), c(theirs$surv, theirs$std.err), 1e-7)
}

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
    fit <- analyze_trial(design_threshold(bootstraps = 0), Surv(months, dead) ~ des | marker, prostate, seed = 1)
    theirs <- vapply(fit$profile$cutoff, function(cutoff) {
      2 * diff(coxph(Surv(months, dead) ~ des, prostate[which(prostate$marker > cutoff), ])$loglik)
    }, 0)
    expect_near(fit$profile$statistic, theirs, 1e-7)
    expect_equal(fit$cutoff$estimate, c(ap = 33, sg = 10)[[name]])
  }
})

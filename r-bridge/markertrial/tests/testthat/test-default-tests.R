# The default tests hold their level, and are the classical ones in ordinary trials.

level <- function(design, scenario, n, claim = "any", trials = 40000) {
  rows <- quietly(simulate_trials(design, scenario, n = n, trials = trials, seed = 1, threads = 2))$rows
  rows$probability[if (claim %in% rows$claim) rows$claim == claim else nrow(rows)] / 0.025
}

test_that("the default test holds its level where the classical one does not", {
  no_effect <- scenario_survival(0.15, hazard_ratio = 1, control_median = 10)
  two_to_one <- function(design, ...) design(p_treated = 2 / 3, ...)
  rare_harm <- scenario_binary(0.5, control = 0.05, treated = 0.05, benefit = "lower")
  at_margin <- scenario_survival(0.5, hazard_ratio = 1.3, control_median = 10)
  for (case in list(list(design_enrichment, no_effect, 160), list(design_mast, no_effect, 400),
                    list(design_enrichment, rare_harm, 300))) {
    expect_gt(level(two_to_one(case[[1]], test = "score"), case[[2]], case[[3]], trials = 1e5), 1.15)
    expect_lt(level(two_to_one(case[[1]]), case[[2]], case[[3]], trials = 1e5), 1.1)
  }
  expect_gt(level(two_to_one(design_enrichment, margin = 1.3, test = "score"), at_margin, 120, trials = 1e5), 1.1)
  expect_lt(level(two_to_one(design_enrichment, margin = 1.3), at_margin, 120, trials = 1e5), 1.1)

  bands <- scenario_bands(c(low = 0.7, high = 0.3), list(os = endpoint_survival(1, control_median = 10)),
                          accrual_time = 12, follow_up = 24)
  graph <- design_graph(list(high = hypothesis("os", "high"), all = hypothesis("os")), transitions = "holm",
                        test = "parametric", monitoring = c(0.5, 0.75), p_treated = 2 / 3)
  expect_lt(level(graph, bands, 300), 1.1)
})

test_that("covariates do not turn four responders into a significant result", {
  set.seed(1)
    patients <- data.frame(y = rep(c(1, 0), c(4, 86)), arm = rep(c(1, 0), c(60, 30)), marker = 1)
  rows <- do.call(rbind, replicate(40, simplify = FALSE, {
    aged <- transform(patients, age = rnorm(90, 60, 9))
    quietly(analyze_trial(design_enrichment(p_treated = 2 / 3), y ~ arm + age | marker, aged))$rows
  }))
  expect_lt(median(rows$p_classical), 0.025)
  # A mid-p counts half of the table that was seen, and here no table is more extreme.
  fisher <- fisher.test(table(patients$arm, patients$y), alternative = "greater")$p.value
  expect_near(median(rows$p_value), fisher / 2, 0.03)
})

test_that("the permutation test matches a count of all permutations", {
  patients <- data.frame(time = 1:24, status = 1, arm = 1 - 1:24 %in% c(1, 2, 4, 6, 9, 14), marker = 1)
  fit <- analyze_trial(design_enrichment(p_treated = 0.75), Surv(time, status) ~ arm | marker, patients)
  score <- cumsum(1 / 24:1) - 1
  in_controls <- colSums(matrix(score[utils::combn(24, 6)], 6)) - sum(score[patients$arm == 0])
  expect_near(fit$rows$p_value, mean(in_controls < -1e-9) + mean(abs(in_controls) <= 1e-9) / 2, 5e-5)
  chisq <- survival::survdiff(survival::Surv(time, status) ~ arm, patients)$chisq
  expect_near(fit$rows$p_classical, pnorm(-sqrt(chisq)), 1e-12)
  expect_output(print(fit), "p_classical")
})

test_that("means in unequal arms are compared by Welch's test", {
  set.seed(1)
  patients <- data.frame(arm = rep(c(1, 0), c(80, 40)), marker = 1)
  patients$y <- rnorm(120, 0.4 * patients$arm, 1.5 - 0.5 * patients$arm)
  by_t <- function(equal) t.test(y ~ I(1 - arm), patients, alternative = "greater", var.equal = equal)$p.value
  row <- analyze_trial(design_enrichment(p_treated = 2 / 3), y ~ arm | marker, patients)$rows
  expect_near(c(row$p_value, row$p_classical), c(by_t(FALSE), by_t(TRUE)), 1e-10)
  named <- quietly(analyze_trial(design_enrichment(p_treated = 2 / 3, test = "score"), y ~ arm | marker, patients))
  expect_near(named$rows$p_value, by_t(TRUE), 1e-10)
  expect_true("level_inflated" %in% named$account$warnings$code)
})

test_that("ordinary trials, and any with the score test, equal survdiff and mantelhaen.test", {
  for (seed in 1:40) {
    set.seed(seed)
    ordinary <- seed %% 2 == 0
    n <- if (ordinary) sample(750:1500, 1) else sample(60:200, 1)
    share <- if (ordinary) 0.5 else sample(c(0.25, 0.5, 0.75), 1)
    patients <- data.frame(arm = rbinom(n, 1, share), marker = rbinom(n, 1, 0.5),
                           status = rbinom(n, 1, runif(1, 0.4, 1)))
    patients$time <- rexp(n, exp(patients$marker - 0.3 * patients$arm))
    patients$y <- rbinom(n, 1, 0.35 + 0.1 * patients$arm + 0.2 * patients$marker)
    design <- design_mast(p_treated = share, test = if (ordinary) "auto" else "score")
    ours <- function(formula) quietly(analyze_trial(design, formula, patients))$rows$statistic[c(1, 3)]^2
    strata <- survival::strata
    log_rank <- function(data) survival::survdiff(survival::Surv(time, status) ~ arm + strata(marker), data)$chisq
    expect_near(ours(Surv(time, status) ~ arm | marker),
                c(log_rank(patients[patients$marker == 1, ]), log_rank(patients)), 1e-8)
    expect_near(ours(y ~ arm | marker)[2],
                unname(mantelhaen.test(patients$arm, patients$y, patients$marker, correct = FALSE)$statistic), 1e-8)
  }
})

test_that("the mean in all patients is the one that lm estimates, however the variances differ", {
  draw <- function() {
    patients <- data.frame(arm = rep(0:1, 200), marker = rep(c(1, 0), c(120, 280)))
    positive <- patients$marker == 1
    transform(patients, y = rnorm(400, arm * ifelse(positive, 0.5, -0.5 * 0.3 / 0.7), ifelse(positive, 1, 1.7)))
  }
  set.seed(1)
  overall <- function(patients) {
    rows <- quietly(analyze_trial(design_subgroup("overall"), y ~ arm | marker, patients))$rows
    rows[rows$claim == "overall", ]
  }
  patients <- draw()[-(1:17), ]
  expect_near(overall(patients)$estimate, coef(lm(y ~ arm + marker, patients))[["arm"]], 1e-10)
  expect_lte(sum(replicate(400, overall(draw())$rejected)), qbinom(0.999, 400, 0.025))
})

test_that("the default cut-off follows the treatment's effect, whatever the marker's prognostic one", {
  prognoses <- list(function(v) 1, function(v) 0.4^(v > 0.33), function(v) exp(-2 * v), function(v) 2^(v > 0.7))
  estimate <- function(prognosis, model = "predictive") {
    patients <- data.frame(v = runif(800), arm = rbinom(800, 1, 0.5), status = 1)
    patients$time <- rexp(800, prognosis(patients$v) * 0.45^(patients$arm * (patients$v > 0.7)))
    design <- design_threshold(permutations = 19, bootstraps = 0, cutoff_model = model)
    quietly(analyze_trial(design, Surv(time, status) ~ arm | v, patients, seed = 1))$cutoff$estimate
  }
  set.seed(1)
  for (prognosis in prognoses) expect_gte(mean(abs(replicate(100, estimate(prognosis)) - 0.7) <= 0.05), 0.7)
  expect_near(median(replicate(10, estimate(prognoses[[2]], "joint"))), 0.33, 0.02)
})

test_that("the predictive cut-off has the likelihood of a model within deciles", {
  patients <- survival_patients(200)
    patients$y <- as.numeric(patients$time > 1)
  decile <- (rank(patients$age) - 1) %/% 20
  design <- design_threshold(cutoffs = c(0.25, 0.5, 0.65), permutations = 19, bootstraps = 0)
  for (model in c("Surv(time, status) ~ arm", "Surv(time, status) ~ arm + marker", "y ~ arm")) {
    profile <- analyse(design, paste(model, "| age"), patients, seed = 1)$profile
        theirs <- vapply(profile$cutoff, function(cutoff) {
      own <- transform(patients, x = arm * (age > cutoff), decile = factor(decile))
      if (model == "y ~ arm") return(as.numeric(logLik(glm(y ~ arm + x + decile, binomial, own))))
      survival::coxph(with_survival(paste(model, "+ x + strata(decile)")), own)$loglik[2]
    }, 0)
    expect_near(profile$log_likelihood, theirs, 1e-6)
  }
})

test_that("a large step in prognosis inside a decile is not taken for the cut-off", {
  set.seed(1)
  estimates <- replicate(20, {
    patients <- data.frame(v = runif(600), arm = rbinom(600, 1, 2 / 3))
    patients$y <- rnorm(600, 3 * (patients$v > 0.35) + 0.8 * patients$arm * (patients$v > 0.7))
    design <- design_threshold(permutations = 19, bootstraps = 0, p_treated = 2 / 3, max_cutoffs = 600)
    quietly(analyze_trial(design, y ~ arm | v, patients, seed = 1))$cutoff$estimate
  })
  expect_lte(sum(abs(estimates - 0.35) < 0.05), 2)
  expect_near(median(estimates), 0.7, 0.02)
})

test_that("a prognostic marker's cut-off does not survive shuffling the treatment", {
  skip_if_not(exists("gbsg", asNamespace("survival")$.__NAMESPACE__.$lazydata))
  estimates <- function(model) {
    set.seed(1)
    design <- design_threshold(permutations = 19, bootstraps = 0, cutoff_model = model)
    replicate(20, {
      shuffled <- transform(survival::gbsg, hormon = sample(hormon))
      quietly(analyze_trial(design, Surv(rfstime, status) ~ hormon | pgr, shuffled, seed = 1))$cutoff$estimate
    })
  }
  expect_gt(mean(abs(estimates("joint") - 21) <= 2), 0.5)
  expect_lt(mean(abs(estimates("predictive") - 21) <= 2), 0.25)
})

test_that("exact powers agree with mvtnorm", {
  skip_if_not_installed("mvtnorm")
  # The formula depends on the effects times the root of n. A small n shortens the engine's own checks of it.
  n <- 25
  for (unavailable in c(0, 0.2)) for (share in c(0.1, 0.5, 0.97)) {
    truth <- scenario_normal(share, by_marker(1.4, 0.6), unavailable = unavailable)
    ours <- function(design, ...) {
      quietly(trial_power(design(..., unavailable = "include"), truth, n, method = "formula"))$rows$probability
    }
    # Treated patients without a marker are a mixture, whose variance is a little larger.
    weight <- n / 4 * c((1 - unavailable) * c(share, 1 - share), unavailable)
    variance <- sum(weight * c(1, 1, 1 + 0.32 * share * (1 - share)))
    effect <- c(1.4, 0.6, 0.6 + 0.8 * share)
    mean <- c((effect * sqrt(weight))[1:2], sum(effect * weight) / sqrt(variance))
    correlation <- sqrt(weight[1] / variance)
    above <- function(group, level) pnorm(mean[group] - qnorm(1 - level))
    both <- function(positive, overall) {
      mvtnorm::pmvnorm(lower = qnorm(1 - c(positive, overall)) - mean[c(1, 3)], algorithm = mvtnorm::TVPACK(1e-12),
                       corr = matrix(c(1, correlation, correlation, 1), 2))[1]
    }
    rescued <- above(3, 0.003) - both(0.022, 0.003)
    either <- above(1, 0.022) + rescued
    expect_near(ours(design_mast), c(either, above(1, 0.022) * above(2, 0.025) + rescued, rescued, either), 1e-7)
    for (procedure in c("fallback", "overall_and_positive")) {
      expect_near(ours(design_subgroup, procedure), c(either, above(3, 0.003), above(3, 0.003), either), 1e-7)
    }
    expect_near(ours(design_subgroup, "positive_then_overall")[1:2], c(above(1, 0.025), both(0.025, 0.025)), 1e-7)
    expect_near(ours(design_subgroup, "overall")[3], above(3, 0.025), 1e-7)
    apart <- function(name) {
      quietly(trial_power(design_subgroup(name), truth, n * (1 - unavailable), method = "formula"))$rows$probability
    }
    expect_near(apart("sequential")[1:2], above(1, 0.025) * c(1, above(2, 0.025)), 1e-7)
    expect_near(apart("parallel")[1:2], c(above(1, 0.022), above(2, 0.003)), 1e-7)
  }
})

boundaries <- function(looks, group) {
  rows <- monitoring_boundaries(design_mast(monitoring = looks))$rows
  rows$z[rows$group == group]
}

test_that("boundaries agree with rpact", {
  skip_if_not_installed("rpact")
  uneven <- list(c(0.3, 0.45, 0.9, 1), c(0.05, 0.5, 1), c(0.01, 0.3, 0.8, 1), c(0.15, 0.6, 0.8, 1))
  for (looks in c(lapply(2:10, function(k) seq_len(k) / k), uneven)) for (group in c("positive", "negative")) {
    theirs <- rpact::getDesignGroupSequential(informationRates = looks, typeOfDesign = "asOF",
                                              alpha = c(positive = 0.022, negative = 0.025)[[group]])$criticalValues
    ours <- boundaries(looks, group)
    # Where under a millionth is spent, rpact's tolerance on the probability leaves z loose or infinite.
    firm <- ours < 4.7
    expect_near(ours[firm], theirs[firm], 1e-5)
    expect_near(pnorm(-ours), pnorm(-theirs), 1e-6)
  }
})

test_that("very early and very close looks spend what they should", {
  skip_if_not_installed("mvtnorm")
  spent <- function(fraction) 2 * pnorm(qnorm(0.0125) / sqrt(fraction))
  expect_near(boundaries(c(0.02, 0.5), "negative")[1], -qnorm(spent(0.02)), 1e-9)
  looks <- c(0.5, 0.502, 1)
  staying <- mvtnorm::pmvnorm(upper = boundaries(looks, "negative"), algorithm = mvtnorm::TVPACK(1e-13),
                              corr = sqrt(outer(looks, looks, pmin) / outer(looks, looks, pmax)))
  expect_near(1 - staying[1], 0.025, 1e-9)
})

test_that("bad settings name their cause", {
  expect_refused(design_mast(alpha_positive = 0.03), "below `alpha`")
  expect_refused(design_mast(monitoring = c(0.7, 0.4)), "increasing order")
  expect_refused(design_subgroup(), "`procedure` is missing")
  expect_warning(trial_power(design_subgroup("fallback"), ercc1(), 900), "100%", class = "markertrial_warning")
})

test_that("the best share treated is that of the score test's own formula, among those that blocks can keep", {
  truth <- scenario_binary(0.5, control = 0.1, treated = 0.3)
  power <- function(share) {
    pooled <- 0.1 + 0.2 * share
    null <- sqrt(pooled * (1 - pooled) / (share * (1 - share)))
    pnorm((0.2 * sqrt(130) - qnorm(0.975) * null) / sqrt(0.21 / share + 0.09 / (1 - share)))
  }
  theirs <- optimize(power, c(0.1, 0.9), maximum = TRUE)
  ours <- quietly(optimize_design(design_enrichment(test = "score"), truth, n = 130))
  expect_near(ours$p_treated, theirs$maximum, 0.01)
  expect_near(as.data.frame(ours)$power[2], theirs$objective, 0.005)
  blocked <- design_mast(p_treated = 0.25, randomization = permuted_blocks(4))
  expect_equal(quietly(optimize_design(blocked, truth))$p_treated, 0.5)
  expect_refused(optimize_design(blocked, truth, p_treated = c(0.55, 0.7)), "p_treated")
})

test_that("the best share treated needs fewer patients than the one that was given", {
  truth <- scenario_survival(0.4, hazard_ratio = 0.7, control_median = 12, accrual_time = 24, follow_up = 12)
  rows <- as.data.frame(optimize_design(design_enrichment(), truth, power = 0.9))
  expect_gt(rows$power[2], rows$power[1])
  expect_lt(rows$n_exact[2], rows$n_exact[1])
})

test_that("the best share treated is found by simulation where the moments mislead", {
  truth <- scenario_binary(0.3, control = 0.02, treated = 0.2)
  best <- quietly(optimize_design(design_enrichment(), truth, n = 30))
  simulated <- function(share) {
    quietly(simulate_trials(design_enrichment(p_treated = share), truth, n = 30, trials = 20000, seed = 2))$rows
  }
  own <- simulated(best$p_treated)
  expect_near(as.data.frame(best)$power[2], own$probability, 4 * sqrt(2) * own$std_error)
  expect_gt(own$probability, simulated(0.5)$probability - 4 * own$std_error)
})

# Non-inferiority, harmful outcomes and the qualitative interaction, against R's own models and rpact.

trials <- lapply(1:4, adjusted_trial)

# Miettinen and Nurminen's statistic, with each stratum's most likely rates found by search.
miettinen_nurminen <- function(trial, stratum, difference, ratio = 1) {
  parts <- sapply(split(trial, stratum), function(own) {
    y <- tapply(own$responds, own$arm, sum)
    n <- as.vector(table(own$arm))
    at <- function(control) c(control, ratio * control + difference)
    slope <- function(control) sum(c(1, ratio) * (y - n * at(control)) / (at(control) * (1 - at(control))))
    ends <- c(max(0, -difference), min(1, (1 - difference) / ratio)) + c(1e-9, -1e-9)
    rates <- at(uniroot(slope, ends, tol = 1e-13)$root)
    weight <- prod(n) / sum(n)
    c(weight * (sum(c(-ratio, 1) * y / n) - difference),
      weight^2 * sum(c(ratio^2, 1) * rates * (1 - rates) / n) * sum(n) / (sum(n) - 1))
  })
  sum(parts[1, ]) / sqrt(sum(parts[2, ]))
}

test_that("a response is tested at its margin, on the side that `benefit` gives", {
  for (trial in trials) {
    for (sign in c(1, -1)) {
      benefit <- if (sign > 0) "higher" else "lower"
      fit <- analyse(design_mast(margin = 0.1, test = "score"), "responds ~ arm + strata(site) | marker", trial,
                     benefit = benefit)
      of_ratio <- function(terms) {
        analyse(design_mast(margin = 0.8^sign, test = "score"), paste("responds ~ arm +", terms, "| marker"), trial,
                benefit = benefit, measure = "risk_ratio")
      }
      stratified <- of_ratio("strata(site)")
      adjusted <- of_ratio("age")
      for (claim in names(populations)) {
        own <- patients_of(trial, claim)
        expect_near(figures(fit, claim, "statistic"),
                    sign * miettinen_nurminen(own, paste(own$site, own$marker), -sign * 0.1), 1e-6)
        expect_near(figures(stratified, claim, "statistic"),
                    sign * miettinen_nurminen(own, paste(own$site, own$marker), 0, 0.8^sign), 1e-6)
        theirs <- standardise(own, "age", "risk_ratio")
        expect_near(figures(adjusted, claim, "statistic"), sign * (theirs[[1]] - sign * log(0.8)) / theirs[[2]], 1e-6)
      }
    }
  }
})

test_that("a margin at the end of the interval is just significant", {
  trial <- transform(trials[[1]], arm = 1 - arm)
  cases <- list(c("responds", ""), c("responds", "+ strata(site)"), c("responds", "+ age"), c("score", "+ age"))
  for (case in cases) {
    # A Mantel-Haenszel risk ratio has a score test beside its Wald interval.
    measures <- c("risk_difference", if (case[2] == "+ age") "risk_ratio", "odds_ratio")
    for (measure in if (case[1] == "score") "mean_difference" else measures) {
      formula <- paste(case[1], "~ arm", case[2], "| marker")
      limit <- analyse(design_enrichment(test = "score"), formula, trial, measure = measure)$rows$conf_low
      fit <- analyse(design_enrichment(margin = abs(limit), test = "score"), formula, trial, measure = measure)
      expect_near(fit$rows$p_value, 0.025, 1e-8)
    }
  }
})

test_that("a hazard ratio is tested at its margin by coxph's score or likelihood ratio", {
  skip_if_not_installed("survival")
  for (trial in trials) {
    for (others in c("strata(site)", "age + strata(site)")) {
      formula <- paste("Surv(time, status) ~ arm +", others, "| marker")
      score <- analyse(design_mast(margin = 1.3, test = "score"), formula, trial)
      ratio <- analyse(design_mast(margin = 1.3, test = "likelihood_ratio"), formula, trial)
      for (claim in names(populations)) {
        own <- patients_of(trial, claim)
        held <- exact_cox(paste("offset(log(1.3) * arm) + strata(marker) +", others), own)
        full <- exact_cox(paste("arm + strata(marker) +", others), own)
        start <- survival::coxph(formula(full), own, init = c(log(1.3), coef(held)), iter.max = 0)
        side <- sign(log(1.3) - coef(full)[["arm"]])
        expect_near(c(figures(score, claim, "statistic"), figures(ratio, claim, "statistic")),
                    side * sqrt(c(start$score, 2 * (full$loglik[2] - rev(held$loglik)[1]))), 1e-6)
      }
    }
  }
  fit <- analyze_summary(design_enrichment(margin = 1.3), c(estimate = 1, std_error = 0.1))
  expect_near(fit$rows$statistic, 10 * log(1.3), 1e-12)
  expect_match(said(fit), "Non-inferiority may be claimed.*hazard ratio, treated against control, is below 1.3")
})

test_that("sizes at a margin are rpact's", {
  skip_if_not_installed("rpact")
  size <- function(margin, truth) {
    quietly(trial_size(design_enrichment(p_treated = 2 / 3, margin = margin), truth, method = "formula"))$rows
  }
  theirs <- function(kind, ...) kind(..., alpha = 0.025, beta = 0.2, allocationRatioPlanned = 2)
  expect_near(size(0.1, scenario_binary(0.5, 0.7, 0.72))$n_exact,
              theirs(rpact::getSampleSizeRates, thetaH0 = -0.1, pi1 = 0.72, pi2 = 0.7)$nFixed, 1e-4)
  expect_near(size(0.05, scenario_binary(0.5, 0.1, 0.09, benefit = "lower"))$n_exact,
              theirs(rpact::getSampleSizeRates, thetaH0 = 0.05, pi1 = 0.09, pi2 = 0.1)$nFixed, 1e-4)
  expect_near(size(0.3, scenario_normal(0.5, 0.1, sd = 2))$n_exact,
              theirs(rpact::getSampleSizeMeans, thetaH0 = -0.3, alternative = 0.1, stDev = 2,
                     normalApproximation = TRUE)$nFixed, 1e-4)
})

test_that("a harmful outcome is planned as the mirror of a good one", {
  looks <- monitoring_plan(0.5, inefficacy = -0.04, inefficacy_scale = "effect")
  design <- design_mast(margin = 0.05, monitoring = looks)
  good <- scenario_binary(0.4, 0.7, by_marker(0.8, 0.68))
  bad <- scenario_binary(0.4, 0.3, by_marker(0.2, 0.32), benefit = "lower")
  power <- function(truth) quietly(trial_power(design, truth, n = 600, method = "moments"))$rows$probability
  expect_near(power(bad), power(good), 1e-9)
  simulated <- function(truth) simulate_trials(design, truth, n = 600, trials = 20000, seed = 1)$rows$probability
  expect_near(simulated(bad), simulated(good), 4 * sqrt(2 * 0.25 / 20000))
  effects <- function(truth) unlist(monitoring_boundaries(design, truth, n = 600)$rows[c(7, 9)])
  expect_equal(effects(bad), -effects(good))
  expect_refused(trial_size(design_mast(), scenario_binary(0.4, 0.3, 0.2)), "`benefit` is \"higher\"")
  best <- function(truth) {
    unlist(quietly(optimize_design(design_strategy(), truth, "responders", n = 4000))[c("p_unguided", "p_treated")])
  }
  expect_near(best(bad), best(good), 1e-4)
})

test_that("a margin is named wherever it matters", {
  designs <- list(design_enrichment(margin = 0.05), design_enrichment(margin = 0.15))
  rows <- compare_designs(designs, scenario_binary(0.5, 0.3, 0.3), n = 600, trials = 20000, seed = 1)$rows
  expect_equal(regmatches(rows$hypothesis, regexpr("0[.0-9]+", rows$hypothesis)), c("0.05", "0.15"))
  expect_near(rows$false_positive, c(0.025, 0.025), 4 * sqrt(0.025 / 20000))
  design <- design_mast(margin = 0.8, monitoring = monitoring_plan(0.5, inefficacy = 1.25, inefficacy_scale = "effect"))
  fit <- analyze_summary(design, c(1, 0.75, 4 / 3), c(1, 0.75, 4 / 3), benefit = "lower",
                         look = interim_look(400, reached = 200))
  expect_match(said(fit), "In marker-positive patients .* boundary is an estimate of 0.8[.]")
  sparse <- data.frame(marker = 1, arm = rep(1:0, c(10, 200)), responds = rep(1:0, c(200, 10)))
  fit <- analyse(design_enrichment(margin = 0.05, test = "score"), "responds ~ arm | marker", sparse, positive = 1)
  expect_match(fit$account$warnings$message, "10 non-responders.*auto")
})

test_that("a margin on the wrong side, or on the wrong scale, does not pass quietly", {
  expect_refused(design_mast(margin = -0.1), "`benefit` gives its direction")
  expect_refused(design_mast(margin = 0.1, test = "exact"), "cannot have a `margin`")
  expect_refused(trial_size(design_mast(margin = 1.3), ercc1()), "a risk difference below 0.5")
  expect_refused(trial_size(design_mast(margin = 0.1), scenario_survival(0.5, 1, 10)), "from 1 to 5, such as 1.3")
  expect_refused(analyse(design_mast(margin = 0.1), "responds ~ arm | marker", trials[[1]], measure = "odds_ratio"),
                 "leave `measure` out")
})

test_that("Gail and Simon's test takes the weaker of two opposite effects", {
  design <- design_stratified(test = "qualitative")
  published <- function(negative) {
    analyze_summary(design, c(estimate = 0.163, std_error = 0.0788), c(estimate = negative, std_error = 0.0547),
                    scale = "difference")
  }
  q <- (0.163 / 0.0788)^2
  expect_near(figures(published(-0.151), "qualitative", c("statistic", "p_value")),
              c(q, pchisq(q, 1, lower.tail = FALSE) / 2), 1e-12)
  expect_match(said(published(-0.151)), "helps marker-positive patients and harms marker-negative")
  expect_false(published(0.9)$rows$rejected)
  drift <- c(0.5, 0.3) * sqrt(c(0.4, 0.6) * 400 / 4)
  crossing <- scenario_normal(0.4, by_marker(0.5, -0.3))
  expect_near(trial_power(design, crossing, n = 400, method = "formula")$rows$probability,
              prod(pnorm(drift - qnorm(0.95))) + prod(pnorm(-drift - qnorm(0.95))), 1e-9)
  expect_refused(trial_size(design, scenario_normal(0.4, by_marker(0.5, 0.1))), "help one marker group and harm")
})

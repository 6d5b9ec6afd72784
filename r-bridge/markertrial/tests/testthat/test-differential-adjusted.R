# Ratios, standardisation and the analysis of covariance against mantelhaen.test, glm and lm.

trials <- lapply(1:12, adjusted_trial)

expect_ratios <- function(trial, ...) {
  ours <- function(measure) {
    analyse(design_mast(test = "score"), "responds ~ arm + strata(site) | marker", trial, measure = measure,
            conf_level = 0.9, ...)
  }
  odds <- ours("odds_ratio")
  risks <- ours("risk_ratio")
  for (claim in names(populations)) {
    own <- patients_of(trial, claim)
    tables <- table(factor(own$arm, 1:0), factor(own$responds, 1:0), paste(own$site, own$marker))
    tables <- tables[, , apply(tables, 3, function(counts) all(rowSums(counts) > 0))]
    theirs <- mantelhaen.test(tables, correct = FALSE, conf.level = 0.9)
    expect_near(figures(odds, claim, with_interval), c(theirs$estimate, theirs$conf.int), 1e-6)
    expect_near(c(figures(odds, claim, "statistic"), figures(risks, claim, "statistic"))^2,
                rep(theirs$statistic, 2), 1e-6)
    # Greenland and Robins (1985).
    n <- apply(tables, c(1, 3), sum)
    y <- tables[, 1, ]
    sums <- c(sum(y[1, ] * n[2, ] / colSums(n)), sum(y[2, ] * n[1, ] / colSums(n)))
    variance <- sum((n[1, ] * n[2, ] * colSums(y) - y[1, ] * y[2, ] * colSums(n)) / colSums(n)^2) / prod(sums)
    expect_near(figures(risks, claim, with_interval),
                sums[1] / sums[2] * exp(c(0, -1, 1) * qnorm(0.95) * sqrt(variance)), 1e-6)
  }
}

expect_standardised <- function(trial, covariates, strata = NULL, benefit = "higher") {
  terms <- paste(c(covariates, strata), collapse = " + ")
  formula <- paste("responds ~ arm +", covariates, if (!is.null(strata)) "+ strata(site)", "| marker")
  sign <- if (benefit == "higher") 1 else -1
  for (measure in c("risk_difference", "risk_ratio", "odds_ratio")) {
    read <- if (measure == "risk_difference") identity else exp
    fit <- analyse(design_mast(test = "score"), formula, trial, measure = measure, benefit = benefit)
    theirs <- sapply(names(populations), function(claim) standardise(patients_of(trial, claim), terms, measure))
    for (claim in names(populations)) {
      expect_near(figures(fit, claim, c(with_interval, "statistic")),
                  c(read(theirs[1, claim] + c(0, -z_95, z_95) * theirs[2, claim]),
                    sign * theirs[1, claim] / theirs[2, claim]), 1e-6)
    }
    gap <- theirs[1, 1] - theirs[1, 2]
    fit <- analyse(design_stratified(), formula, trial, measure = measure, benefit = benefit)
    expect_near(classical(fit, "interaction", sign), c(read(gap), sign * gap / sqrt(sum(theirs[2, 1:2]^2))), 1e-6)
    testthat::expect_match(said(fit), paste("tested on the scale of the", sub("_", " ", measure)))
    testthat::expect_match(fit$account$test, "Wald")
  }
}

expect_ancova <- function(trial, covariates) {
  formula <- paste("score ~ arm +", covariates, "+ strata(site) | marker")
  fit <- analyse(design_mast(test = "score"), formula, trial, conf_level = 0.99)
  for (claim in c("positive", "negative")) {
    theirs <- lm(as.formula(paste("score ~ arm + site +", covariates)), patients_of(trial, claim))
    expect_near(figures(fit, claim, c(with_interval, "statistic")),
                c(coef(theirs)[["arm"]], confint(theirs, "arm", 0.99), coef(summary(theirs))["arm", 3]), 1e-6)
  }
  theirs <- lm(as.formula(paste("score ~ marker * (arm + site +", covariates, ")")), trial)
  expect_near(figures(analyse(design_stratified(), formula, trial), "interaction", c("estimate", "p_classical")),
              coef(summary(theirs))["marker:arm", c(1, 4)], 1e-6)
}

test_that("ratios are Mantel and Haenszel's, in few strata or many", {
  for (trial in c(trials[1:4], lapply(1:10, stratified_trial))) expect_ratios(trial)
})

test_that("with no strata, the interaction of odds ratios is glm's Wald test", {
  fit <- analyse(design_stratified(), "responds ~ arm | marker", trials[[1]], measure = "odds_ratio")
  theirs <- coef(summary(exact_glm("arm * marker", trials[[1]])))["arm:marker", ]
  expect_near(figures(fit, "interaction"), c(exp(theirs[[1]]), theirs[[3]]), 1e-6)
})

test_that("standardised rates are those of glm's predictions", {
  for (trial in trials[1:4]) expect_standardised(trial, "age + grade")
  for (trial in trials[5:8]) expect_standardised(trial, "poly(age, 2)", "site")
})

test_that("the analysis of covariance is lm's", {
  for (trial in trials) expect_ancova(trial, "age + grade")
  expect_ancova(transform(trials[[1]], age = 1e6 + age, twice = 2 * age), "age + twice")
})

test_that("counts give what their patients give", {
  counts <- aggregate(list(n = trials[[1]]$arm), trials[[1]][c("responds", "arm", "marker", "grade")], length)
  for (endpoint in c("binary", "normal")) {
    ours <- function(...) analyze_trial(design_mast(), responds ~ arm + grade | marker, ..., endpoint = endpoint)$rows
    expect_equal(quietly(ours(counts, weights = n)), quietly(ours(trials[[1]])), tolerance = 1e-8)
  }
})

test_that("the real trials agree too", {
  trial <- indomethacin()
  expect_ratios(trial, benefit = "lower")
  expect_standardised(trial, "risk", benefit = "lower")
  # One site had three patients, and no event.
  expect_standardised(trial, "risk", "site", benefit = "lower")
  given <- subset(trial_data("adtte.csv"), PARAMCD == "OS" & ARM != "C: Combination")
  expect_ancova(with(given, data.frame(score = AVAL, arm = as.numeric(ARM == "A: Drug X"), site = STRATA1, BMRKR1,
                                       marker = as.numeric(BMRKR2 == "HIGH"))), "BMRKR1")
})

test_that("separation gets a result where there is one, and otherwise its cause", {
  trial <- trials[[2]]
  trial$responds[trial$grade == "low"] <- 0
  expect_standardised(trial, "age + grade")

  for (split in list(transform(trial, responds = as.numeric(age > 60)),
                     transform(trial, responds = ifelse(marker == 1, 1 - arm, responds)))) {
    fit <- analyse(design_mast(test = "score"), "responds ~ arm + age + strata(site) | marker", split)
    plain <- analyse(design_mast(test = "score"), "responds ~ arm + strata(site) | marker", split)
    expect_true("separation" %in% fit$account$warnings$code)
    for (claim in c("positive", "overall")) expect_equal(figures(fit, claim), figures(plain, claim))
  }
  expect_refused(analyse(design_enrichment(test = "score"), "responds ~ arm + copy | marker",
                         transform(trial, copy = arm)),
                 "combination of the other terms")
  expect_refused(analyse(design_enrichment(test = "score"), "score ~ arm + age + strata(copy) | marker",
                         transform(trial, copy = arm)), "no stratum has patients in both")

  trial$responds[trial$arm == 0] <- 0
  fit <- analyse(design_enrichment(test = "score"), "responds ~ arm + age | marker", trial)
  theirs <- standardise(patients_of(trial, "positive"), "age")
  expect_near(figures(fit, "positive"), c(theirs[[1]], theirs[[1]] / theirs[[2]]), 1e-6)
  expect_refused(analyse(design_stratified(), "responds ~ arm | marker", trial, measure = "risk_ratio"),
                 "a ratio is zero or infinite")
})

test_that("where allocation differs between strata, the standard error is the sandwich one", {
  set.seed(1)
  trial <- data.frame(site = factor(rep(1:2, each = 200)), arm = rep(c(1, 0, 1, 0), c(40, 160, 160, 40)), marker = 1,
                      age = rnorm(400))
  trial$responds <- rbinom(400, 1, plogis(trial$age + trial$arm - 0.5))
  model <- exact_glm("arm + site + age", trial)
  given <- lapply(1:0, function(value) model.matrix(formula(model), transform(trial, arm = value)))
  predicted <- sapply(given, function(x) plogis(x %*% coef(model)))
  gradient <- colSums(given[[1]] * dlogis(qlogis(predicted[, 1])) - given[[2]] * dlogis(qlogis(predicted[, 2])))
  influence <- predicted %*% c(1, -1) + model.matrix(model) %*% vcov(model) %*% gradient * residuals(model, "response")
  fit <- analyse(design_enrichment(test = "score"), "responds ~ arm + age + strata(site) | marker", trial, positive = 1)
  expect_near(c(fit$effects$estimate, fit$effects$std_error), c(mean(influence), sd(influence) / 20), 1e-6)
  expect_gt(fit$effects$std_error, 1.1 * standardise(trial, "site + age")[["error"]])
  expect_match(said(fit), "sandwich")
})

test_that("a risk ratio of patients who all respond has the score interval", {
  trial <- data.frame(responds = 1, arm = rep(0:1, 60), marker = 1)
  fit <- analyse(design_enrichment(margin = 0.9), "responds ~ arm | marker", trial, positive = 1, responder = 1,
                 measure = "risk_ratio")
  # At a ratio below 1 the most likely rates are that ratio and 1.
  limit <- 1 / (1 + z_95^2 / 60 * 120 / 119)
  expect_near(figures(fit, "positive", c(with_interval, "statistic")),
              c(1, limit, 1 / limit, 0.1 / sqrt(0.09 / 60 * 120 / 119)), 1e-6)
})

test_that("a ratio of zero has the score limit on its other side", {
  counts <- data.frame(responds = c(0, 1, 0), arm = c(1, 0, 0), marker = 1, n = c(50, 6, 44))
  ours <- function(margin) {
    quietly(analyze_trial(design_enrichment(margin = margin, test = "score"), responds ~ arm | marker, counts,
                          weights = n, positive = 1, measure = "risk_ratio", benefit = "lower"))
  }
  # With R = 0, S = 3 and W = 1.5, the limit solves (R - ratio * S)^2 = z^2 * ratio * W.
  expect_equal(figures(ours(NULL), "positive", with_interval), c(0, 0, z_95^2 / 6), ignore_attr = TRUE)
  expect_true("infinite_estimate" %in% ours(NULL)$account$warnings$code)
  rates <- c(1.5, 1) * uniroot(function(rate) 6 / rate - 44 / (1 - rate) - 75 / (1 - 1.5 * rate), c(0.001, 0.5),
                               tol = 1e-13)$root
  expect_near(ours(1.5)$rows$statistic, 1.5 * 0.12 / sqrt(sum(c(1, 1.5^2) * rates * (1 - rates)) / 50 * 100 / 99), 1e-8)
})

test_that("what cannot be adjusted, or put on a scale, is refused", {
  trial <- trials[[1]]
  expect_refused(analyse(design_mast(test = "score"), "score ~ arm | marker", trial, measure = "odds_ratio"),
                 "mean_difference")
  expect_refused(analyse(design_mast(test = "exact"), "responds ~ arm + age | marker", trial), "not covariates")
  expect_refused(analyse(design_stratified(test = "likelihood_ratio"), "responds ~ arm + age | marker", trial),
                 "cannot be adjusted for covariates")
  expect_refused(analyse(design_strategy(marker_measured = "guided"), "responds ~ arm | marker", trial,
                         measure = "risk_ratio"), "must be \"risk_difference\"")
  expect_refused(analyse(design_mast(test = "score"), "responds ~ arm | marker", trial, conf_level = 95),
                 "such as 0.95")
  expect_refused(analyse(design_mast(test = "score"), "responds ~ arm | marker", trial, rmst_time = 5),
                 "survival endpoint")
})

test_that("conf_level moves every interval, and no test", {
  trial <- trials[[3]]
  small <- design_threshold(permutations = 99, bootstraps = 50)
  cases <- list(list(design_mast(test = "score"), "marker"), list(design_stratified(), "marker"), list(small, "level"),
                list(design_stratified(test = "per_group"), "marker"), list(design_strategy("randomized"), "marker"))
  for (case in cases) {
    for (outcome in c("responds", "score", "Surv(time, status)")) {
      formula <- paste(outcome, "~ arm |", case[[2]])
      at <- function(level) analyse(case[[1]], formula, trial, conf_level = level, seed = 1)
      narrow <- at(0.6)
      usual <- at(NULL)
      expect_equal(narrow$conf_level, 0.6)
      expect_identical(narrow$rows[c("p_value", "rejected")], usual$rows[c("p_value", "rejected")])
      for (table in c("rows", "effects", "restricted_means")) {
        expect_true(all(narrow[[table]]$conf_low > usual[[table]]$conf_low, na.rm = TRUE))
      }
    }
  }
  fit <- analyze_summary(design_enrichment(test = "score"), c(0.5, 0.25, 1), conf_level = 0.9, report_conf_level = 0.9)
  expect_near(figures(fit, "positive", with_interval), c(0.5, 0.25, 1), 1e-12)
})

# Stratified binary and normal analyses against mantelhaen.test and lm, on seeded trials with 2 to 25 uneven strata.

trials <- lapply(1:25, stratified_trial)

# The Cochran-Mantel-Haenszel z and risk difference, over the strata that have both arms.
mantel_haenszel <- function(first, responds, stratum) {
  tables <- table(factor(first, c(TRUE, FALSE)), factor(responds, 1:0), stratum)
  tables <- tables[, , apply(tables, 3, function(counts) all(rowSums(counts) > 0)), drop = FALSE]
  n <- apply(tables, c(1, 3), sum)
  difference <- weighted.mean(tables[1, 1, ] / n[1, ] - tables[2, 1, ] / n[2, ], n[1, ] * n[2, ] / colSums(n))
  c(difference, sign(difference) * sqrt(mantelhaen.test(tables, correct = FALSE)$statistic[[1]]))
}

test_that("binary: each population's test is Cochran, Mantel and Haenszel's", {
  for (trial in trials) {
    fit <- quietly(analyze_trial(design_mast(test = "score"), responds ~ arm + strata(site) | marker, trial))
    for (claim in c("positive", "negative", "overall")) {
      own <- trial[trial$marker %in% list(positive = 1, negative = 0, overall = 0:1)[[claim]], ]
      expect_near(figures(fit, claim), mantel_haenszel(own$arm == 1, own$responds, paste(own$site, own$marker)), 1e-6)
    }
  }
})

test_that("binary: strategies are compared within strata", {
  for (trial in trials[1:10]) {
    design <- design_strategy(test = "between_strategy")
    fit <- quietly(analyze_trial(design, responds ~ arm + strata(site) | marker, trial))
    expect_near(classical(fit, "strategy"), mantel_haenszel(trial$strategy == "guided", trial$responds, trial$site),
                1e-6)
  }
})

test_that("normal: the tests are those of lm with an effect for each stratum of each marker group", {
  for (trial in trials) {
    ours <- function(design) quietly(analyze_trial(design, score ~ arm + strata(site) | marker, trial))
    fit <- ours(design_mast(test = "score"))
    for (marker in 0:1) {
      theirs <- lm(score ~ arm + site, trial[trial$marker == marker, ])
      row <- fit$rows[2 - marker, c("estimate", "statistic", "conf_low", "conf_high")]
      expect_near(unlist(row), c(coef(summary(theirs))["arm", c(1, 3)], confint(theirs)["arm", ]), 1e-6)
    }
    theirs <- lm(score ~ arm + arm:marker + interaction(site, marker), trial)
    expect_near(figures(ours(design_stratified(test = "score")), "interaction"),
                coef(summary(theirs))["arm:marker", c(1, 3)], 1e-6)
  }
})

test_that("a partly measured marker gives the least-squares contrast, with the HC2 variance", {
  for (trial in trials[1:10]) {
    trial <- trial[trial$site %in% names(which(table(trial$site) > 1)), ]
    trial$marker[trial$strategy == "unguided"] <- NA
    theirs <- lm(score ~ 0 + paste(strategy, arm) + droplevels(site), trial)
    # The pools are guided negatives, guided positives, and the unguided arm's control and treated patients.
    contrast <- c(1 / 0.4, 1 / 0.6, -1 / 0.4, -1 / 0.6)
    x <- model.matrix(theirs)
    influence <- drop(contrast %*% solve(crossprod(x), t(x))[1:4, ])
    estimate <- sum(contrast * coef(theirs)[1:4])
    error <- sqrt(sum(influence^2 * residuals(theirs)^2 / (1 - hatvalues(theirs))))
    design <- design_strategy(marker_measured = "guided", prevalence = 0.4)
    fit <- quietly(analyze_trial(design, score ~ arm + strata(site) | marker, trial))
    expect_near(figures(fit, "interaction"), c(estimate, estimate / error), 1e-6)
    expect_near(-diff(fit$effects$estimate), estimate, 1e-6)
  }
})

test_that("patients whose stratum has no comparison are counted", {
  trial <- trials[[1]]
  trial$site <- c(1:40, rep(0, nrow(trial) - 40))
  for (design in list(design_mast(test = "score"), design_stratified())) {
    expect_match(said(quietly(analyze_trial(design, score ~ arm + strata(site) | marker, trial))), "for 40 patients")
  }
})

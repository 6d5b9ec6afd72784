# A fixed trial in two stages, with three treated for two controls in each group. Stage 2 has negatives unless it is
# `enriched`.
staged_patients <- function(seed, enriched = FALSE, n = c(160, 200)) {
  set.seed(seed)
  d <- data.frame(stage = rep(1:2, n), treatment = c(1, 1, 1, 0, 0))
  d$marker <- rep(rbinom(sum(n) / 5, 1, 0.45), each = 5)
  if (enriched) d$marker[d$stage == 2] <- 1
  gain <- d$treatment * ifelse(d$marker == 1, runif(1, 0.1, 0.6), runif(1, -0.1, 0.4))
  d$y <- rnorm(sum(n), gain + d$marker)
  d$response <- rbinom(sum(n), 1, plogis(2 * gain - 0.5))
  times <- rexp(sum(n), exp(-gain))
  transform(d, time = pmin(times, 1.5), event = as.integer(times < 1.5))
}

staged_formulas <- list(normal = y ~ treatment | marker, binary = response ~ treatment | marker,
                        survival = Surv(time, event) ~ treatment | marker)

# rpact's data for some patients: a figure for each stage, which is missing where the stage has none of them.
rpact_population <- function(d, endpoint, stages = split(d, factor(d$stage, 1:2))) {
  each <- function(figure) vapply(stages, function(s) if (nrow(s) == 0) NA_real_ else as.numeric(figure(s)), 0)
  arm <- function(column, figure, treated) unname(each(function(s) figure(s[[column]][s$treatment == treated])))
  if (endpoint == "survival") {
    return(rpact::getDataset(events = unname(each(function(s) sum(s$event))), logRanks = unname(each(function(s) {
      test <- survival::survdiff(with_survival("Surv(time, event) ~ treatment + strata(marker)"), s)
      (sum(as.matrix(test$exp)[2, ]) - sum(as.matrix(test$obs)[2, ])) / sqrt(test$var[2, 2])
    }))))
  }
  sizes <- list(sampleSizes1 = arm("y", length, 1), sampleSizes2 = arm("y", length, 0))
  do.call(rpact::getDataset, c(sizes, if (endpoint == "binary") {
    list(events1 = arm("response", sum, 1), events2 = arm("response", sum, 0))
  } else {
    list(means1 = arm("y", mean, 1), means2 = arm("y", mean, 0), stDevs1 = arm("y", sd, 1), stDevs2 = arm("y", sd, 0))
  }))
}

# rpact's closed test, with rows for the intersection, positives and all patients.
rpact_closed_test <- function(d, endpoint, test, interim) {
  positives <- rpact_population(d[d$marker == 1, ], endpoint)
  data <- if (endpoint == "survival") {
    everyone <- d[d$stage %in% d$stage[d$marker == 0], ]
    rpact::getDataset(S1 = positives, F = rpact_population(everyone, endpoint))
  } else {
    rpact::getDataset(S1 = positives, R = rpact_population(d[d$marker == 0, ], endpoint))
  }
  tests <- c(simes = "Simes", bonferroni = "Bonferroni", spiessens_debois = "SpiessensDebois")
  design <- rpact::getDesignInverseNormal(informationRates = c(interim, 1), typeOfDesign = "noEarlyEfficacy")
  stages <- do.call(rpact::getStageResults, c(
    list(design, data, intersectionTest = tests[[test]]),
    if (endpoint != "survival") list(stratifiedAnalysis = TRUE, normalApproximation = endpoint == "binary")
  ))
  rpact::getClosedCombinationTestResults(stages)
}

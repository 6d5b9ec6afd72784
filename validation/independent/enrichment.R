# Regenerates rpact-enrichment-text.csv: rpact's simulation of adaptive enrichment, with none of the engine's code.
# It needs mnormt, and takes about ten minutes. From the repository root:
#
#     Rscript validation/independent/enrichment.R

library(rpact)
iterations <- 20000

# The effects are mean differences, treated rates or hazard ratios. The size is in patients, or for survival in events.
# rpact's arms have fixed sizes, so the bars for rates lie midway between the differences that those can give.
settings <- read.table(header = TRUE, text = "
  endpoint prevalence effect_pos effect_neg size interim intersection_test bar_pos bar_overall p_treated
  normal   0.4        0.4        0.05       600  0.3333  simes             NA      NA          0.5
  normal   0.4        0          0          600  0.3333  simes             NA      NA          0.5
  normal   0.5        0.25       0.25       600  0.5     bonferroni        NA      NA          0.5
  normal   0.2        0.35       0.1        800  0.5     spiessens_debois  NA      NA          0.5
  normal   0.7        0.25       -0.2       800  0.25    simes             NA      NA          0.75
  normal   0.4        0.3        0.1        800  0.5     simes             0.1     0.1         0.5
  normal   0.3        0.3        0          1000 0.6     bonferroni        0.2     0.05        0.5
  normal   0.6        0          0.4        800  0.4     spiessens_debois  -0.1    0           0.5
  binary   0.41       0.45       0.3        800  0.5     simes             NA      NA          0.5
  binary   0.41       0.3        0.3        800  0.5     simes             NA      NA          0.5
  binary   0.51       0.4        0.4        800  0.5     bonferroni        NA      NA          0.5
  binary   0.23       0.45       0.33       1200 0.5     spiessens_debois  NA      NA          0.5
  binary   0.71       0.4        0.2        1000 0.4     simes             NA      NA          0.5
  binary   0.5        0.42       0.34       800  0.5     simes             0.045   0.0425      0.5
  binary   0.25       0.45       0.3        1600 0.5     bonferroni        0.085   0.02125     0.5
  binary   0.5        0.3        0.42       1600 0.25    spiessens_debois  -0.015  0.0125      0.5
  survival 0.4        0.7        1          400  0.5     simes             NA      NA          0.5
  survival 0.4        1          1          400  0.5     simes             NA      NA          0.5
  survival 0.5        0.75       0.75       400  0.4     bonferroni        NA      NA          0.5
  survival 0.25       0.7        0.9        400  0.5     spiessens_debois  NA      NA          0.5
  survival 0.7        0.75       1.2        400  0.3     simes             NA      NA          0.5
  survival 0.5        0.7        0.9        400  0.5     simes             0.9     0.9         0.5
  survival 0.3        0.7        1          500  0.6     bonferroni        0.8     0.95        0.5
  survival 0.6        1          0.7        400  0.5     spiessens_debois  1.1     1           0.5
")

simulate <- function(row, seed) {
  groups <- list(subGroups = c("S", "R"), prevalences = c(row$prevalence, 1 - row$prevalence))
  effects <- matrix(c(row$effect_pos, row$effect_neg), nrow = 1)
  planned <- round(c(row$interim, 1) * row$size)
  tests <- c(simes = "Simes", bonferroni = "Bonferroni", spiessens_debois = "SpiessensDebois")
  common <- list(getDesignInverseNormal(informationRates = c(row$interim, 1), typeOfDesign = "noEarlyEfficacy"),
                 intersectionTest = tests[[row$intersection_test]], maxNumberOfIterations = iterations, seed = seed,
                 allocationRatioPlanned = row$p_treated / (1 - row$p_treated))
  bars <- c(row$bar_pos, row$bar_overall)
  if (!anyNA(bars)) {
    # With `directionUpper = FALSE`, the rule is given the inverse of each hazard ratio.
    if (row$endpoint == "survival") bars <- 1 / bars
    common$typeOfSelection <- "userDefined"
    common$selectPopulationsFunction <- function(effectVector) effectVector > bars # nolint: object_name_linter.
  }
  # A survival trial has two patients for each event, and the groups' shares of the events follow from that.
  seen <- function(control) sum(groups$prevalences * (control + 1 - (1 - control)^effects)) / 2 - 0.5
  result <- switch(row$endpoint,
    normal = do.call(getSimulationEnrichmentMeans, c(common, list(
      plannedSubjects = planned, effectList = c(groups, list(stDevs = c(1, 1), effects = effects))
    ))),
    binary = do.call(getSimulationEnrichmentRates, c(common, list(
      plannedSubjects = planned, effectList = c(groups, list(piControls = c(0.3, 0.3), piTreatments = effects))
    ))),
    survival = do.call(getSimulationEnrichmentSurvival, c(common, list(
      plannedEvents = planned, directionUpper = FALSE,
      effectList = c(groups, list(piControls = rep(uniroot(seen, c(0, 1))$root, 2), hazardRatios = effects))
    )))
  )
  figures <- c(result$selectedPopulations[2, 1, ], colSums(result$rejectedPopulationsPerStage[, 1, ]),
               result$rejectAtLeastOne)
  structure(sprintf("%.4f", figures), names = c("keeps_positive", "keeps_overall", "positive", "overall", "any"))
}

figures <- t(vapply(seq_len(nrow(settings)), function(i) simulate(settings[i, ], i), character(5)))
write.csv(cbind(settings, figures), quote = FALSE, row.names = FALSE, na = "",
          "validation/src/main/resources/org/markertrial/validation/rpact-enrichment-text.csv")

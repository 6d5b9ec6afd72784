# The same work as markertrial does, written as an R user would write it.

cox_fit <- function(terms, outcome) {
  survival::coxph.fit(terms, outcome, NULL, NULL, NULL, survival::coxph.control(), NULL, "efron", NULL, resid = FALSE)
}

# Procedure B's statistic, then the share of permutations that reach it.
permutation_p <- function(patients, cutoffs, permutations) {
  subsets <- lapply(c(-Inf, cutoffs), function(cutoff) which(patients$marker > cutoff))
  outcomes <- lapply(subsets, function(rows) survival::Surv(patients$time[rows], patients$event[rows]))
  statistic <- function(treatment) {
    chi_square <- vapply(seq_along(subsets), function(i) {
      2 * diff(suppressWarnings(cox_fit(matrix(as.double(treatment[subsets[[i]]])), outcomes[[i]]))$loglik)
    }, 0)
    max(chi_square[1] + 2.2, chi_square[-1])
  }
  observed <- statistic(patients$treatment)
  (1 + sum(replicate(permutations, statistic(sample(patients$treatment))) >= observed)) / (1 + permutations)
}

table1_trial <- function(permutations) {
  marker <- runif(200)
  treatment <- rbinom(200, 1, 0.5)
  death <- rexp(200, ifelse(treatment == 1 & marker > 0.75, 0.4, 1))
  follow_up <- runif(200, 2.5, 4)
  patients <- list(time = pmin(death, follow_up), event = death < follow_up, treatment = treatment, marker = marker)
  permutation_p(patients, quantile(marker, 1:9 / 10, type = 1), permutations) <= 0.05
}

resampled_cutoff <- function(patients) {
  patients <- patients[sample(nrow(patients), replace = TRUE), ]
  cutoffs <- sort(unique(patients$marker))
  above <- vapply(cutoffs, function(cutoff) mean(patients$marker > cutoff), 0)
  cutoffs <- cutoffs[above >= 0.1 & above <= 0.9]
  outcome <- survival::Surv(patients$time, patients$event)
  fits <- vapply(cutoffs, function(cutoff) {
    subset <- as.double(patients$marker > cutoff)
    suppressWarnings(cox_fit(cbind(patients$treatment, subset, patients$treatment * subset), outcome))$loglik[2]
  }, 0)
  cutoffs[which.max(fits)]
}

# The power of the Wald interaction test. Cells: treated and control positives, then treated and control negatives.
binary_power <- function(trials, n, shares, rates) {
  patients <- rmultinom(trials, n, shares)
  seen <- rbinom(length(patients), patients, rates) / patients
  z <- colSums(seen * c(1, -1, -1, 1)) / sqrt(colSums(seen * (1 - seen) / patients))
  mean(abs(z) > qnorm(0.975), na.rm = TRUE)
}

rpact_events <- function(hazard_ratio) {
  rpact::getSampleSizeSurvival(rpact::getDesignGroupSequential(kMax = 3, typeOfDesign = "asOF"),
                               hazardRatio = hazard_ratio, lambda2 = log(2) / 12, accrualTime = c(0, 18),
                               followUpTime = 10)$maxNumberOfEvents
}

rpact_enrichment <- function(trials) {
  rpact::getSimulationEnrichmentMeans(
    rpact::getDesignInverseNormal(informationRates = c(0.5, 1), typeOfDesign = "noEarlyEfficacy"),
    effectList = list(subGroups = c("S", "R"), prevalences = c(0.4, 0.6), stDevs = c(1, 1), effects = cbind(0.3, 0.05)),
    plannedSubjects = c(200, 400), intersectionTest = "Simes", maxNumberOfIterations = trials, seed = 1
  )$rejectAtLeastOne
}

# Treatment's effect in each marker group, and in both.
three_cox_fits <- function(patients) {
  formula <- survival::Surv(time, event) ~ treatment
  groups <- list(patients$marker == 1, patients$marker == 0, TRUE)
  vapply(groups, function(rows) coef(survival::coxph(formula, patients[rows, ])), 0)
}

rpact_power <- function(trials) {
  rpact::getSimulationSurvival(
    rpact::getDesignGroupSequential(kMax = 1, alpha = 0.025), median2 = 10, hazardRatio = 0.8, directionUpper = FALSE,
    accrualTime = 0, accrualIntensity = 20, maxNumberOfSubjects = 833, plannedEvents = 560,
    maxNumberOfIterations = trials, seed = 1
  )$overallReject
}

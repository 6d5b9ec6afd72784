# Jiang, Freidlin and Simon (2007), J Natl Cancer Inst 99:1036-43, Table 1: the adaptive threshold design.
#
# The paper permutes treatment labels within each trial. That is too slow in R, so the critical values here come from
# one large simulation with no treatment effect. This approximates a test with unlimited permutations; a test with few
# has somewhat less power. The standard errors include the uncertainty of the critical values.

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)

n <- 200
no_effect <- list(shape = "step", cutoff = 0, hazard_ratio = 1)

# One row a trial; column k + 1 is the signed root of the likelihood-ratio chi-square above the kth sample decile.
# The paper does not state its entry pattern, so the range of follow-up is an assumption.
subset_roots <- function(trials, setting, follow_up = c(2.5, 4)) {
  helpers$in_batches(trials, function(size) {
    marker <- matrix(runif(n * size), n)
    marker[] <- marker[order(col(marker), marker)]
    treated <- helpers$coin(n, size, 0.5)
    benefit <- switch(setting$shape,
      step = marker > setting$cutoff,
      linear = pmax(marker - setting$cutoff, 0) / (1 - setting$cutoff)
    )
    death <- matrix(rexp(n * size, setting$hazard_ratio^(treated * benefit)), n)
    end <- runif(n * size, follow_up[1], follow_up[2])
    patients <- helpers$longest_first(list(
      time = pmin(death, end), event = death < end, treated = treated, rank = row(marker)
    ))
    vapply(0:9, function(decile) {
      above <- function(x) matrix(x[patients$rank > decile * n / 10], ncol = size)
      helpers$cox_signed_root(above(patients$event), above(patients$treated))
    }, numeric(size))
  })
}

row_max <- function(x) do.call(pmax, as.data.frame(x))
statistic_a <- function(roots) row_max(roots[, 6:10]^2)
statistic_b <- function(roots) pmax(roots[, 1]^2 + 2.2, row_max(roots[, -1]^2))
overall_rejects <- function(roots, level) roots[, 1]^2 > qchisq(1 - level, 1)

# `shift` moves the simulated critical values by that many of their standard errors.
decisions <- function(roots, null, shift = 0) {
  exceeds <- function(statistic, level) {
    level <- level + shift * sqrt(level * (1 - level) / nrow(null))
    statistic(roots) > quantile(statistic(null), 1 - level, names = FALSE)
  }
  cbind(
    overall = overall_rejects(roots, 0.05),
    procedure_a = overall_rejects(roots, 0.04) | exceeds(statistic_a, 0.01),
    procedure_b = exceeds(statistic_b, 0.05)
  )
}

table1 <- function(trials, null_trials) {
  null <- subset_roots(null_trials, no_effect)
  helpers$recompute("jiang2007-table1", function(setting) {
    roots <- subset_roots(trials, setting)
    power <- helpers$average(decisions(roots, null))
    from_critical_value <- colMeans(decisions(roots, null, 1) - decisions(roots, null, -1)) / 2
    power$std_error <- sqrt(power$std_error^2 + from_critical_value^2)
    power
  })
}

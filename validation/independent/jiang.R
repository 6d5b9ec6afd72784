# Jiang, Freidlin and Simon (2007), J Natl Cancer Inst 99:1036-43, Table 1: the adaptive threshold design.
#
# The paper permutes treatment labels within each trial. That is too slow in R, so a row's critical values come from one
# large null simulation: trials with that row's outcomes, but with labels drawn afresh. Each row needs its own, because
# a benefit leaves more patients censored, which lowers the critical values. This approximates a test with unlimited
# permutations. The standard errors include the uncertainty of the critical values.

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)

n <- 200

# The paper does not state its entry pattern, so follow-up uniform on 2.5 to 4 is an assumption.
threshold_trials <- function(trials, setting, null) {
  marker <- matrix(runif(n * trials), n)
  marker[] <- marker[order(col(marker), marker)]
  treated <- helpers$coin(n, trials, 0.5)
  benefit <- switch(setting$shape,
    step = marker > setting$cutoff,
    linear = pmax(marker - setting$cutoff, 0) / (1 - setting$cutoff)
  )
  death <- matrix(rexp(n * trials, setting$hazard_ratio^(treated * benefit)), n)
  end <- runif(n * trials, 2.5, 4)
  if (null) treated <- helpers$coin(n, trials, 0.5)
  helpers$longest_first(list(
    time = pmin(death, end), event = death < end, treated = treated, marker = marker, rank = row(marker)
  ))
}

above_sample_decile <- function(decile, patients) {
  keep <- patients$rank > decile * n / 10
  helpers$cox_signed_root(matrix(patients$event[keep], ncol = ncol(keep)),
                          matrix(patients$treated[keep], ncol = ncol(keep)))
}

# One row a trial; column k + 1 is the signed root of the likelihood-ratio chi-square above the kth decile.
subset_roots <- function(trials, setting, null = FALSE, root = above_sample_decile) {
  helpers$in_batches(trials, function(size) {
    vapply(0:9, root, numeric(size), patients = threshold_trials(size, setting, null))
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
  helpers$recompute("jiang2007-table1", function(setting) {
    roots <- subset_roots(trials, setting)
    null <- subset_roots(null_trials, setting, null = TRUE)
    power <- helpers$average(decisions(roots, null))
    from_critical_value <- colMeans(decisions(roots, null, 1) - decisions(roots, null, -1)) / 2
    power$std_error <- sqrt(power$std_error^2 + from_critical_value^2)
    power
  })
}

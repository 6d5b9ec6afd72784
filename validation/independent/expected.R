# Regenerates expected.csv: the computed figures that differ from their papers or are printed only as a bound, worked
# out without any of the project's own code. The closed formulas are the ones that the engine uses too;
# docs/validation.md lists what else is shared. From the repository root, with the prostate trial's data:
#
#     Rscript validation/independent/expected.R prostate.csv

library(survival)
strategies <- new.env()
source("validation/independent/strategies.R", strategies)
set.seed(8, "Mersenne-Twister", "Inversion", "Rejection")

figure <- function(table, row, column, expected, std_error = 1e-6 * expected) {
  data.frame(table, row, column, expected, std_error)
}

ercc1 <- function() {
  rate <- c(107 / 211, 53 / 135)
  2 * pnorm(-abs(diff(rate)) / sqrt(sum(rate * (1 - rate) / c(211, 135))))
}

# MaST's claim in positives when both groups, of equal size, have 90% power alone.
mast_positive <- function() {
  mean <- qnorm(0.975) + qnorm(0.9)
  rescued <- function(z) dnorm(z - mean) * pnorm(mean + z - sqrt(2) * qnorm(0.997))
  pnorm(mean - qnorm(0.978)) + integrate(rescued, -Inf, qnorm(0.978), rel.tol = 1e-10)$value
}

# MaST's largest chance of a claim in negatives who have no benefit, over a grid of the positives' share and mean z.
worst_false_claim <- function(alpha, alpha1) {
  rate <- function(share, mean) {
    overall <- function(z) dnorm(z - mean) * pnorm((sqrt(share) * z - qnorm(1 - alpha + alpha1)) / sqrt(1 - share))
    alpha * pnorm(mean - qnorm(1 - alpha1)) + integrate(overall, -Inf, qnorm(1 - alpha1), rel.tol = 1e-10)$value
  }
  max(outer(seq(0.02, 0.98, 0.02), seq(0, 10, 0.1), Vectorize(rate)))
}

events <- function(power, log_ratio) 4 * (qnorm(0.975) + qnorm(power))^2 / log_ratio^2

# The second of five equally spaced O'Brien-Fleming boundaries, at a one-sided level of 2.5%.
second_boundary <- function() {
  spent <- 2 * pnorm(qnorm(0.0125) / sqrt(c(0.2, 0.4)))
  crossing <- function(z) {
    integrate(function(first) dnorm(first) * pnorm(first - sqrt(2) * z), -Inf, -qnorm(spent[1]), rel.tol = 1e-10)$value
  }
  uniroot(function(z) crossing(z) / diff(spent) - 1, c(3, 4), tol = 1e-12)$root
}

broad_power <- function(log_ratio) {
  drift <- abs(log_ratio) * sqrt(406) / 2
  100 * (pnorm(drift - qnorm(0.975)) + pnorm(-drift - qnorm(0.975)))
}

best_cutoff <- function(patients) {
  values <- sort(unique(patients$ap))
  above <- vapply(values, function(value) mean(patients$ap > value), 0)
  values <- values[above >= 0.1 & above <= 0.9]
  outcome <- Surv(patients$months, patients$dead)
  fit <- function(value) {
    subset <- as.numeric(patients$ap > value)
    terms <- cbind(patients$des, subset, patients$des * subset)
    coxph.fit(terms, outcome, NULL, NULL, NULL, coxph.control(), NULL, "efron", NULL, resid = FALSE)$loglik[2]
  }
  values[which.max(vapply(values, fit, 0))]
}

prostate <- read.csv(commandArgs(trailingOnly = TRUE)[1])
prostate <- prostate[!is.na(prostate$ap), ]
cutoffs <- replicate(4000, best_cutoff(prostate[sample(nrow(prostate), replace = TRUE), ]))
# How much the interval's upper end varies between sets of 1,000 resamples.
upper_error <- sd(replicate(2000, quantile(sample(cutoffs, 1000, replace = TRUE), 0.975, type = 1)))

# The engine's side rescales by these same printed cells of Table 1, so for designs A and B a match checks the
# arithmetic of the paper's shortcut, not the designs' power.
table4 <- broad_power(c(0.5 * log(0.6), 0.25 * log(0.4)))
shares <- c(0.75, 0.5, 0.25, 0.1)
ratios <- c(0.996 / 0.998, 0.888 / 0.952, 0.429 / 0.641, 0.105 / 0.274)

results <- rbind(
  figure("zang2016-text", 1, "ercc1_p", ercc1()),
  figure("freidlin2014-table1", 5, "mast_pos", mast_positive()),
  figure("freidlin2014-table1", 15, "alone_neg", pnorm(sqrt(3) * (qnorm(0.975) + qnorm(0.9)) - qnorm(0.975))),
  figure("freidlin2014-text", 1, "error_0.025", worst_false_claim(0.025, 0.022)),
  figure("freidlin2014-text", 1, "error_0.05", worst_false_claim(0.05, 0.04)),
  figure("freidlin2014-text", 1, "events", events(0.9, log(0.6))),
  figure("jiang2007-text", 1, "table3_cutoff", best_cutoff(prostate)),
  figure("jiang2007-text", 1, "table3_high", quantile(cutoffs, 0.975, type = 1, names = FALSE), upper_error),
  figure("jiang2007-text", 1:2, "table4_broad", table4),
  figure("jiang2007-text", 1:2, "table4_design_a", table4 * c(0.562 / 0.505, 0.604 / 0.429)),
  figure("jiang2007-text", 1:4, "table5_broad", events(0.8, shares * log(0.4))),
  figure("jiang2007-text", 1:4, "table5_design_b", events(0.8 * ratios, shares * log(0.4))),
  figure("interim-looks-text", 1, "obrien_fleming_z_2", second_boundary()),
  # The two groups are alike, so by symmetry each population is selected half the time.
  figure("rpact-enrichment-text", 19, c("keeps_positive", "keeps_overall"), 0.5),
  figure("zang2016-table1", c(22:24, 46), "between_strategy_pct",
         vapply(c(22:24, 46), strategies$between_strategies, 0))
)
results[4:5] <- lapply(results[4:5], signif, digits = 9)
write.csv(results, "validation/src/main/resources/org/markertrial/validation/expected.csv",
          quote = FALSE, row.names = FALSE)

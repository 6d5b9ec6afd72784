# Prints the time of `analyze_trial()` over its peer's: for calls 2 to 21 in this process, and for calls 202 to 221.

library(markertrial)
source("bench/peers.R")

set.seed(3)
trials <- replicate(21, simplify = FALSE, {
  patients <- data.frame(treatment = rbinom(600, 1, 0.5), marker = rbinom(600, 1, 0.4))
  death <- rexp(600, 0.06 * 0.6^(patients$treatment * patients$marker))
  follow_up <- runif(600, 12, 36)
  cbind(patients, time = pmin(death, follow_up), event = as.numeric(death < follow_up))
})

# After one call, eleven rounds of twenty. Gives the times of the first round and the last.
rounds <- function(log_ratio) {
  log_ratio(trials[[1]])
  seconds <- replicate(11, system.time(vapply(trials[-1], log_ratio, 0))[["elapsed"]])
  list(seconds = seconds[c(1, 11)], answers = vapply(trials, log_ratio, 0))
}

# The peer goes first, so that Java's compiler threads cannot slow it.
peer <- rounds(function(patients) three_cox_fits(patients)[[1]])
design <- design_mast()
ours <- rounds(function(patients) {
  log(suppressWarnings(analyze_trial(design, Surv(time, event) ~ treatment | marker, patients))$rows$estimate[1])
})
stopifnot(abs(ours$answers - peer$answers) < 1e-6)
cat(ours$seconds / peer$seconds, sep = "\n")

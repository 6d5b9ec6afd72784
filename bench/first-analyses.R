# Prints the time of calls 2 to 21 of `analyze_trial()` in this process, and that of as many of its peer's.

library(markertrial)
source("bench/peers.R")

set.seed(3)
trials <- replicate(21, simplify = FALSE, {
  patients <- data.frame(treatment = rbinom(600, 1, 0.5), marker = rbinom(600, 1, 0.4))
  death <- rexp(600, 0.06 * 0.6^(patients$treatment * patients$marker))
  follow_up <- runif(600, 12, 36)
  cbind(patients, time = pmin(death, follow_up), event = as.numeric(death < follow_up))
})

after_first <- function(log_ratio) {
  log_ratio(trials[[1]])
  seconds <- system.time(answers <- vapply(trials[-1], log_ratio, 0))[["elapsed"]]
  list(seconds = seconds, answers = answers)
}

# The peer goes first, so that Java's compiler threads cannot slow it.
peer <- after_first(function(patients) three_cox_fits(patients)[[1]])
design <- design_mast()
ours <- after_first(function(patients) {
  log(suppressWarnings(analyze_trial(design, Surv(time, event) ~ treatment | marker, patients))$rows$estimate[1])
})
stopifnot(abs(ours$answers - peer$answers) < 1e-6)
cat(ours$seconds, peer$seconds, sep = "\n")

# Jobs whose time and memory are measured at a usual size and at ten times that. A marker has at most 15 bands.

library(markertrial)

lung <- function() {
  scenario_survival(0.3, c(positive = 0.7, negative = 1), 10, accrual_time = 30, follow_up = 12)
}

simulation <- function(design, scenario, n, trials) {
  suppressWarnings(simulate_trials(design, scenario, n, trials = trials, seed = 1, threads = 2))
}

binary <- function(n) {
  simulation(design_strategy(test = "wald"), scenario_binary(0.5, 0.3, c(positive = 0.4, negative = 0.3)), n, 1e6)
}

even_looks <- function(looks) seq_len(looks - 1) / looks

# The best band, the better half and everyone, on two endpoints.
banded <- function(bands, looks = 1) {
  names <- paste0("band", seq_len(bands))
  populations <- list(best = names[1], half = names[seq_len(ceiling(bands / 2))], all = NULL)
  hypotheses <- c(os = lapply(populations[-2], hypothesis, endpoint = "os"),
                  pfs = lapply(populations[-1], hypothesis, endpoint = "pfs"))
  endpoints <- list(pfs = endpoint_survival(0.9, 6), os = endpoint_survival(0.9, 12))
  simulation(design_graph(hypotheses, transitions = "holm", monitoring = if (looks > 1) even_looks(looks)),
             scenario_bands(setNames(rep(1 / bands, bands), names), endpoints, accrual_time = 30, follow_up = 12),
             900, 1e4)
}

analysis <- function(design, patients, marker) {
  set.seed(1)
  trial <- data.frame(time = rexp(patients), event = rbinom(patients, 1, 0.7), treatment = rbinom(patients, 1, 0.5),
                      marker = marker(patients))
  suppressWarnings(analyze_trial(design, Surv(time, event) ~ treatment | marker, trial, seed = 1, threads = 2))
}

# A hazard ratio that has not been tried before is not answered from a cache.
size <- function(design) {
  suppressWarnings(trial_size(design, update(lung(), hazard_ratio = c(positive = runif(1, 0.7, 0.701), negative = 1)),
                              threads = 2))
}

job <- function(what, usual, run, larger = 10 * usual) list(what = what, sizes = c(usual, larger), run = run)

jobs <- list(
  job("patients, binary simulation", 500, binary),
  job("patients, binary simulation", 5000, binary),
  job("patients, survival simulation", 600, function(n) simulation(design_mast(), lung(), n, 2e4)),
  job("patients, with blocks and looks", 600, function(n) {
    simulation(design_mast(randomization = permuted_blocks(4, by = "marker"), monitoring = 1:2 / 3),
               update(lung(), hazard_ratio = 1), n, 1e4)
  }),
  job("patients, adaptive enrichment", 400, function(n) {
    simulation(design_adaptive_enrichment(), scenario_normal(0.4, 0), n, 2e4)
  }),
  job("patients, threshold simulation", 200, function(n) {
    simulation(design_threshold(cutoffs = 1:9 / 10, permutations = 999),
               scenario_threshold(0.5, 1, control_hazard = 1, follow_up = 3), n, 500)
  }),
  job("patients, threshold analysis", 500, function(n) analysis(design_threshold(), n, runif)),
  job("patients, survival analysis", 5e4, function(n) analysis(design_mast(), n, function(n) rbinom(n, 1, 0.4))),
  job("trials, survival simulation", 2e4, function(trials) simulation(design_mast(), lung(), 600, trials)),
  job("bands, graph simulation", 2, banded, larger = 15),
  job("looks, survival simulation", 2, function(looks) {
    simulation(design_mast(monitoring = even_looks(looks)), lung(), 600, 1e4)
  }),
  job("looks, graph simulation", 2, function(looks) banded(3, looks)),
  job("looks, size with one test", 2, function(looks) size(design_enrichment(monitoring = even_looks(looks)))),
  job("looks, size of MaST", 2, function(looks) size(design_mast(monitoring = even_looks(looks))))
)

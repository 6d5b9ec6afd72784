# The work that is timed. For each piece, `ours(threads)` and `peer()` give an estimate with its standard error, and
# `units` says how much work each call does, so that a slow peer can do less of it.

library(markertrial)
peers <- new.env()
source("bench/peers.R", local = peers)

share <- function(p, trials) c(p, sqrt(max(p * (1 - p), 1 / trials) / trials))

simulated <- function(claim, ...) {
  rows <- suppressWarnings(simulate_trials(..., seed = 1))$rows
  unlist(rows[rows$claim == claim, c("probability", "std_error")])
}

# The prostate trial, from the file that MARKERTRIAL_PROSTATE names; without it, a generated trial of the same shape.
prostate <- local({
  if (nzchar(Sys.getenv("MARKERTRIAL_PROSTATE"))) {
    trial <- read.csv(Sys.getenv("MARKERTRIAL_PROSTATE"))
    na.omit(data.frame(time = trial$months, event = trial$dead, treatment = trial$des, marker = trial$ap))
  } else {
    set.seed(1)
    data.frame(time = round(rexp(505, 1 / 40)), event = rbinom(505, 1, 0.7), treatment = rbinom(505, 1, 0.5),
               marker = round(2 + exp(rnorm(505, 1.8, 1.9))))
  }
})

threshold <- function(threads, ...) {
  suppressWarnings(analyze_trial(design_threshold(...), Surv(time, event) ~ treatment | marker, prostate, seed = 1,
                                 threads = threads))
}

ercc1 <- function() {
  scenario_binary(0.58, control = c(positive = 0.33, negative = 0.47), treated = c(positive = 0.45, negative = 0.4))
}

cohort <- local({
  set.seed(2)
  patients <- data.frame(treatment = rbinom(1e5, 1, 0.5), marker = rbinom(1e5, 1, 0.4), age = rnorm(1e5, 60, 10))
  patients$time <- rexp(1e5, exp(0.02 * patients$age - 0.3 * patients$treatment * patients$marker))
  patients$event <- rbinom(1e5, 1, 0.8)
  patients
})

work <- list(
  survival = list(
    goal = 20, units = c(ours = 1e5, peer = 1e4),
    # This procedure always computes the log-rank statistics of both groups and of all patients.
    ours = function(threads) {
      simulated("overall", design_subgroup("overall_and_positive", alpha = 0.05, alpha_positive = 0.025),
                scenario_survival(0.3, 0.8, 10, accrual_rate = 20), n = 833, events = 560, trials = 1e5,
                threads = threads)
    },
    peer = function() share(peers$rpact_power(1e4), 1e4)
  ),
  binary = list(
    goal = 3, units = c(ours = 2e6, peer = 2e6),
    ours = function(threads) {
      simulated("interaction", design_strategy(test = "wald"), ercc1(), n = 500, trials = 2e6, threads = threads)
    },
    peer = function() {
      share(peers$binary_power(2e6, 500, c(0.58 * c(0.75, 0.25), 0.42 * c(0.25, 0.75)), c(0.45, 0.33, 0.4, 0.47)), 2e6)
    }
  ),
  permutation = list(
    goal = 200, units = c(ours = 9999, peer = 499),
    ours = function(threads) share(threshold(threads, bootstraps = 0)$rows$p_value[2], 9999),
    peer = function() {
      cutoffs <- sort(unique(prostate$marker))
      cutoffs <- cutoffs[vapply(cutoffs, function(cutoff) mean(prostate$marker > cutoff), 0) >= 0.1]
      share(peers$permutation_p(prostate, cutoffs, 499), 499)
    }
  ),
  table1 = list(
    goal = 500, units = c(ours = 2000, peer = 8),
    ours = function(threads) {
      simulated("any", design_threshold(cutoffs = 1:9 / 10, permutations = 999),
                scenario_threshold(0.75, 0.4, control_hazard = 1, accrual_time = 1.5, follow_up = 2.5), n = 200,
                trials = 2000, threads = threads)
    },
    peer = function() share(mean(replicate(8, peers$table1_trial(999))), 8)
  ),
  bootstrap = list(
    goal = 30, units = c(ours = 1000, peer = 250),
    # Both give the share of resamples whose cut-off lies below 35.
    ours = function(threads) {
      curve <- threshold(threads, permutations = 19)$benefit
      share(curve$probability[curve$value >= 35][1], 1000)
    },
    peer = function() share(mean(replicate(250, peers$resampled_cutoff(prostate)) < 35), 250)
  ),
  cox = list(
    goal = 1, units = c(ours = 1, peer = 1),
    ours = function(threads) {
      fit <- analyze_trial(design_stratified(), Surv(time, event) ~ treatment + age | marker, cohort, threads = threads)
      c(log(fit$rows$estimate), 1e-8)
    },
    peer = function() {
      formula <- survival::Surv(time, event) ~ treatment + treatment:marker + age + strata(marker)
      environment(formula) <- asNamespace("survival")
      c(coef(survival::coxph(formula, cohort))[["treatment:marker"]], 1e-8)
    }
  )
)

# Six guarded hypotheses, and MaST on as many patients. There is no effect, so every hypothesis is tested at every look.
graph_work <- local({
  trials <- function(design, scenario) {
    function() suppressWarnings(simulate_trials(design, scenario, n = 900, trials = 2e4, seed = 1, threads = 1))
  }
  populations <- list(high = "high", upper = c("middle", "high"), all = NULL)
  hypotheses <- c(os = lapply(populations, hypothesis, endpoint = "os", guard = 0.1),
                  pfs = lapply(populations, hypothesis, endpoint = "pfs", guard = 0.1))
  endpoints <- list(pfs = endpoint_survival(1, 6), os = endpoint_illness_death(12, 12))
  list(
    graph = trials(design_graph(hypotheses, transitions = "holm", monitoring = c(0.5, 0.75)),
                   scenario_bands(c(low = 0.4, middle = 0.3, high = 0.3), accrual_rate = 30, follow_up = 18,
                                  endpoints = endpoints)),
    mast = trials(design_mast(), scenario_survival(0.3, 1, 12, accrual_rate = 30, follow_up = 18))
  )
})

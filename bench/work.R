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

# This procedure computes the log-rank statistics of both groups and of all patients at every look.
survival_trials <- function(threads, ..., hazard_ratio = 0.8) {
  simulated("overall", design_subgroup("overall_and_positive", alpha = 0.05, alpha_positive = 0.025, ...),
            scenario_survival(0.3, hazard_ratio, 10, accrual_rate = 20), n = 833, events = 560, trials = 1e5,
            threads = threads)
}

# Sizes for 20 hazard ratios. Unless they are asked for `again`, none has been tried before, so no check is in a cache.
# Events times the squared log ratio are the same for all of them.
sizes <- function(again) {
  for_each <- function(events) {
    ratios <- seq(0.6, 0.8, length.out = 20) + if (again) 0 else runif(1, 0, 0.001)
    c(mean(vapply(ratios, events, 0) * log(ratios)^2), 1e-4)
  }
  list(
    goal = 10, units = c(ours = 20, peer = 20),
    ours = function(threads) {
      for_each(function(ratio) {
        trial_size(design_enrichment(monitoring = 1:2 / 3),
                   scenario_survival(0.5, ratio, 12, accrual_time = 18, follow_up = 10), method = "formula",
                   threads = threads)$rows$events_exact
      })
    },
    peer = function() for_each(peers$rpact_events)
  )
}

work <- list(
  survival = list(
    goal = 30, units = c(ours = 1e5, peer = 1e4),
    ours = survival_trials,
    peer = function() share(peers$rpact_power(1e4), 1e4)
  ),
  size = sizes(again = FALSE),
  size_again = sizes(again = TRUE),
  enrichment = list(
    goal = 200, units = c(ours = 2e5, peer = 2000),
    ours = function(threads) {
      simulated("any", design_adaptive_enrichment(), scenario_normal(0.4, c(positive = 0.3, negative = 0.05)), n = 400,
                trials = 2e5, threads = threads)
    },
    peer = function() share(suppressWarnings(peers$rpact_enrichment(2000)), 2000)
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
    goal = 180, units = c(ours = 1e4, peer = 250),
    # Both give the share of resamples whose cut-off lies below 35.
    ours = function(threads) {
      curve <- threshold(threads, permutations = 19, bootstraps = 1e4)$benefit
      share(curve$probability[curve$value >= 35][1], 1e4)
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

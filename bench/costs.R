# What a feature costs: each piece times `with` against `without`, on two threads.

library(markertrial)

# Six guarded hypotheses, and MaST on as many patients. There is no effect, so every hypothesis is tested at every look.
graph <- local({
  trials <- function(design, scenario) {
    function() suppressWarnings(simulate_trials(design, scenario, n = 900, trials = 2e4, seed = 1, threads = 2))
  }
  populations <- list(high = "high", upper = c("middle", "high"), all = NULL)
  hypotheses <- c(os = lapply(populations, hypothesis, endpoint = "os", guard = 0.1),
                  pfs = lapply(populations, hypothesis, endpoint = "pfs", guard = 0.1))
  endpoints <- list(pfs = endpoint_survival(1, 6), os = endpoint_illness_death(12, 12))
  list(
    goal = 8,
    with = trials(design_graph(hypotheses, transitions = "holm", monitoring = c(0.5, 0.75)),
                  scenario_bands(c(low = 0.4, middle = 0.3, high = 0.3), accrual_rate = 30, follow_up = 18,
                                 endpoints = endpoints)),
    without = trials(design_mast(), scenario_survival(0.3, 1, 12, accrual_rate = 30, follow_up = 18))
  )
})

# Three arms and 14 hypotheses at three cuts, as in KEYNOTE-048, and MaST on as many patients.
# There is no effect, so every hypothesis but those of non-inferiority is open at every look.
registration <- local({
  trials <- function(design, scenario) {
    function() suppressWarnings(simulate_trials(design, scenario, n = 825, trials = 1e4, seed = 1, threads = 2))
  }
  populations <- list(high = "high", upper = c("middle", "high"), all = NULL)
  of_arm <- function(arm) {
    c(pfs = lapply(populations, hypothesis, endpoint = "pfs", arm = arm, at = 1:2),
      os = lapply(populations[1:2], hypothesis, endpoint = "os", arm = arm),
      list(not_worse = hypothesis("os", arm = arm, margin = 1.2), os.all = hypothesis("os", arm = arm)))
  }
  cuts <- list(cut_at(time = 27), cut_at(events = c(mono.pfs.high = 237), follow_up = 12),
               cut_at(events = c(mono.os.all = 490), max_time = 60))
  endpoints <- list(pfs = endpoint_survival(1, 6), os = endpoint_illness_death(10, 10))
  list(
    goal = 15,
    with = trials(design_graph(c(mono = of_arm("mono"), combo = of_arm("combo")), transitions = "fallback",
                               arms = c(control = 1, mono = 1, combo = 1), monitoring = monitoring_plan(cuts)),
                  scenario_bands(c(low = 0.2, middle = 0.3, high = 0.5), endpoints, accrual_rate = 40)),
    without = trials(design_mast(), scenario_survival(0.5, 1, 10, accrual_rate = 40, follow_up = 24))
  )
})

# The same rule twice: the positives, and then the negatives, on a binary endpoint.
binary_trials <- function(design) {
  scenario <- scenario_binary(0.4, 0.3, c(positive = 0.5, negative = 0.35))
  function() suppressWarnings(simulate_trials(design, scenario, n = 400, trials = 2e6, seed = 1, threads = 2))
}
in_turn <- list(positive = hypothesis("y", "positive"), negative = hypothesis("y", "negative"))

# A test for a delayed effect against the log-rank test, in the same trial.
weighted <- function(test, ..., trials = survival_trials) {
  list(goal = 1.5, without = function() trials(2, ...), with = function() trials(2, test = test, ...))
}

# A prior of 1,000 rows against its mean, with so many trials of MaST on 833 patients.
under_prior <- function(trials, ...) {
  scenario <- scenario_survival(0.4, c(positive = 0.65, negative = 1), 12, accrual_rate = 30, follow_up = 12)
  quantiles <- stats::ppoints(1000)
  prior <- scenario_prior(scenario, hazard_ratio_positive = stats::qlnorm(quantiles, log(0.65), 0.2),
                          prevalence = stats::qbeta(quantiles[order(sin(1:1000))], 20, 30))
  run <- function(truth) {
    function() simulate_trials(design_mast(...), truth, n = 833, trials = trials, seed = 1, threads = 2)
  }
  list(goal = 2, with = run(prior), without = run(scenario))
}

costs <- list(
  looks = list(goal = 1.3, without = function() survival_trials(2),
               with = function() survival_trials(2, monitoring = 1:2 / 3)),
  # With no effect, next to no trial stops before its last look.
  looks_no_effect = list(goal = 1.3, without = function() survival_trials(2, hazard_ratio = 1),
                         with = function() survival_trials(2, monitoring = 1:2 / 3, hazard_ratio = 1)),
  blocks = list(goal = 1.5, without = function() survival_trials(2),
                with = function() survival_trials(2, randomization = permuted_blocks(4, by = "marker"))),
  modestly_weighted = weighted(modestly_weighted(12)),
  fleming_harrington = weighted(fleming_harrington(0, 0.5)),
  any_powers = weighted(fleming_harrington(0.3, 0.7)),
  restricted_mean = weighted(restricted_mean(24)),
  weighted_looks = weighted(modestly_weighted(12), monitoring = 1:2 / 3),
  graph = graph,
  registration = registration,
  binary_graph = list(goal = 1.1, with = binary_trials(design_graph(in_turn, transitions = "fixed_sequence")),
                      without = binary_trials(design_subgroup("sequential"))),
  prior = under_prior(1e5),
  prior_looks = under_prior(1e5, monitoring = 1:2 / 3),
  prior_short = under_prior(1e4),
  prior_looks_short = under_prior(1e4, monitoring = 1:2 / 3)
)

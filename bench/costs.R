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

# The same rule twice: the positives, and then the negatives, on a binary endpoint.
binary_trials <- function(design) {
  scenario <- scenario_binary(0.4, 0.3, c(positive = 0.5, negative = 0.35))
  function() suppressWarnings(simulate_trials(design, scenario, n = 400, trials = 2e6, seed = 1, threads = 2))
}
in_turn <- list(positive = hypothesis("y", "positive"), negative = hypothesis("y", "negative"))

costs <- list(
  looks = list(goal = 1.3, without = function() survival_trials(2),
               with = function() survival_trials(2, monitoring = 1:2 / 3)),
  # With no effect, next to no trial stops before its last look.
  looks_no_effect = list(goal = 1.3, without = function() survival_trials(2, hazard_ratio = 1),
                         with = function() survival_trials(2, monitoring = 1:2 / 3, hazard_ratio = 1)),
  blocks = list(goal = 1.5, without = function() survival_trials(2),
                with = function() survival_trials(2, randomization = permuted_blocks(4, by = "marker"))),
  graph = graph,
  binary_graph = list(goal = 1.1, with = binary_trials(design_graph(in_turn, transitions = "fixed_sequence")),
                      without = binary_trials(design_subgroup("sequential")))
)

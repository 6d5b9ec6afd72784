# Planning under a prior, against hand calculations for a normal outcome with a standard deviation of 1.

truth <- scenario_normal(0.4, effect = by_marker(0.4, 0))

# The large-sample power of a one-sided test of n patients, of whom this share is treated.
z_power <- function(effect, n, alpha = 0.025, treated = 0.5) {
  pnorm(effect * sqrt(n * treated * (1 - treated)) - qnorm(1 - alpha))
}

test_that("assurance under a normal prior is O'Hagan's closed form", {
  prior <- scenario_prior(truth, effect_positive = qnorm(ppoints(2000), 0.3, 0.15))
  found <- trial_power(design_enrichment(), prior, n = 400, method = "formula")
  expect_near(found$probability, pnorm((0.3 - qnorm(0.975) * 0.1) / sqrt(0.15^2 + 0.1^2)), 2e-4)
  simulated <- simulate_trials(design_enrichment(), prior, n = 400, trials = 20000, seed = 1, threads = 2)
  expect_near(simulated$probability, found$probability, 4 * simulated$std_error)
})

test_that("a size reaches its assurance, or says what the most is", {
  effects <- c(0, 0.3, 0.4)
  weights <- c(0.1, 0.3, 0.6)
  prior <- scenario_prior(truth, effect_positive = effects, weights = weights)
  needed <- uniroot(function(n) sum(weights * z_power(effects, n)) - 0.8, c(10, 1e4), tol = 1e-9)$root
  size <- trial_size(design_enrichment(), prior)
  expect_near(size$n_exact, needed, 1e-5)
  expect_match(size$protocol, "an assurance of 80%")
  expect_match(size$protocol, "with chance 30%")
  simulated <- trial_size(design_enrichment(), prior, method = "simulation", seed = 1, threads = 2)
  expect_near(sum(weights * z_power(effects, simulated$n)), 0.8, 0.016)
  expect_refused(trial_size(design_enrichment(), prior, power = 0.95), "the most is 90")
  expect_refused(trial_size(holm_pair(), scenario_prior(
    scenario_bands(c(low = 0.6, high = 0.4), list(y = endpoint_normal(0.3))), y_effect = c(0, 0.3)
  )), "the most is 50%")
})

test_that("the looks of a formula are the mean of the rows'", {
  design <- design_enrichment(monitoring = 0.5)
  rows <- lapply(c(0.1, 0.3), function(effect) trial_power(design, update(truth, effect = effect), n = 400))
  both <- trial_power(design, scenario_prior(truth, effect_positive = c(0.1, 0.3), weights = c(1, 3)), n = 400)
  mean_of <- function(part) 0.25 * part(rows[[1]]) + 0.75 * part(rows[[2]])
  expect_near(both$looks$cumulative_power, mean_of(function(row) row$looks$cumulative_power), 1e-9)
  expect_near(both$expected$n[2], mean_of(function(row) row$expected$n[2]), 1e-6)
})

test_that("a claim is false in its own trial's scenario", {
  prior <- scenario_prior(truth, effect_negative = c(0, 0.3, -0.1), weights = c(0.5, 0.3, 0.2))
  claimed <- z_power(0.4 * 0.4 + 0.6 * c(0, 0.3, -0.1), 300)
  bands <- quietly(trial_power(design_subgroup("overall"), prior, n = 300, method = "formula"))$bands
  negative <- bands[bands$band == "negative", ]
  expect_near(c(negative$prior_benefit, negative$false_claim), c(0.3, sum(c(0.5, 0, 0.2) * claimed)), 1e-6)
  expect_equal(bands$false_claim[bands$band == "positive"], 0)

  trials <- quietly(simulate_trials(design_subgroup("overall"), prior, n = 300, trials = 2000, seed = 1,
                                    per_trial = TRUE, threads = 2))
  own <- trials$per_trial[trials$per_trial$claim == "negative", ]
  expect_equal(trials$bands$false_claim[trials$bands$band == "negative"], mean(own$rejected & own$prior_row != 2))
})

test_that("a comparison finds the chance at which the best design changes", {
  prior <- scenario_prior(truth, effect_negative = c(0, 0.25), weights = c(0.6, 0.4))
  designs <- list(enriched = design_enrichment(), everyone = design_subgroup("overall"))
  found <- compare_designs(designs, prior, n = 300, trials = 0, method = "formula")
  enriched <- z_power(0.4, 300)
  everyone <- z_power(0.4 * 0.4 + 0.6 * 0.25, 300)
  expect_near(found$right_claims$probability, c(0.6 * enriched, 0.4 * everyone), 1e-6)
  expect_equal(found$break_even$design, c("enriched", "everyone"))
  expect_near(found$break_even$to, c(enriched / (enriched + everyone), 1), 1e-6)
  expect_match(found$account$statements[1], "40% chance that marker-negative patients benefit, `enriched`")
  page <- tempfile(fileext = ".html")
  write_report(found, page)
  expect_match(paste(readLines(page), collapse = ""), "The best design, as the prior changes")
  expect_true(replay_audit(page)$agrees)
})

test_that("an optimum is that of the assurance", {
  rates <- scenario_binary(0.5, control = 0.02, treated = 0.12)
  prior <- scenario_prior(rates, control = c(0.02, 0.5), treated = c(0.12, 0.8), weights = c(3, 1))
  assurance <- function(share) {
    trial_power(design_enrichment(p_treated = share), prior, n = 200, method = "moments")$probability
  }
  best <- quietly(optimize_design(design_enrichment(test = "score"), prior, n = 200))
  expect_gte(quietly(assurance(best$p_treated)), max(quietly(vapply(c(0.3, 0.5, 0.7), assurance, 0))) - 0.005)

  bands <- scenario_bands(c(low = 0.6, high = 0.4), list(y = endpoint_normal(c(low = 0, high = 0.35))))
  weight_of_high <- function(chance) {
    doubt <- scenario_prior(bands, y_effect_low = c(0, 0.35), weights = c(1 - chance, chance))
    quietly(optimize_design(holm_pair(), doubt, n = 300, claim = "any"))$weights[[1]]
  }
  expect_gt(weight_of_high(0.05), weight_of_high(0.95) + 0.3)
})

test_that("a prior's centre has its mean values, and the geometric mean of a ratio", {
  survival <- scenario_survival(0.4, by_marker(0.6, 1), control_median = 12, accrual_time = 24, follow_up = 12)
  events <- function(scenario) trial_power(design_mast(), scenario, n = 500)$rows$events[1]
  rows <- data.frame(prevalence = c(0.2, 0.6), hazard_ratio_positive = c(0.25, 1))
  expect_equal(events(scenario_prior(survival, rows)), events(update(survival, hazard_ratio = by_marker(0.5, 1))))
    named <- scenario_bands(c(low = 0.6, high = 0.4), list(y = endpoint_normal(0.3), uacr_ratio = endpoint_normal(0.3)))
  design <- design_graph(list(all = hypothesis("uacr_ratio")))
  bands <- quietly(trial_power(design, scenario_prior(named, uacr_ratio_effect = c(0, 0.4)), n = 300))$bands
  expect_equal(bands$effect, c(0.2, 0.2))
expect_output(print(scenario_prior(truth, prevalence = 0.3, sd = 1:2)), "2 rows of prevalence, sd")
})

test_that("a bad prior is refused with its cause", {
  expect_refused(scenario_prior(truth), "under its name")
  expect_refused(scenario_prior(truth, prevalence = c(0.2, 0.4), sd = 1:3), "equally many")
  expect_refused(scenario_prior(truth, prevalence = c(0.2, 0.4), weights = 1:3), "equally many")
  expect_refused(scenario_prior(truth, prevalence = c(0.2, 1.4)), "In row 2 of the prior: `prevalence` is 1.4")
  expect_refused(scenario_prior(truth, prevalence = c(0.2, 0.4), weights = c(2, -1)), "`weights` is -1")
  expect_refused(scenario_prior(truth, prevalence = c(0.2, 0.4), weights = c(0, 0)), "all 0")
  expect_refused(scenario_prior(truth, effect = by_marker(0.4, 0)), "effect_positive")
    expect_refused(update(scenario_prior(truth, sd = 1:2), sd = 3), "The prior sets `sd`")
expect_refused(scenario_grid(scenario_prior(truth, sd = 1:2), sd = 1:2), "both the grid and the prior")
})

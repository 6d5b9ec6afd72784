# Periods with no accrual (start-up, a pause, closure) or no hazard (a lag, cure). Expected values are by hand.

zero_scenario <- function(...) scenario_survival(0.5, 0.5, ...)
overall <- function() design_subgroup("overall")

test_that("a start-up period only delays the trial, and a pause lengthens it", {
  size <- function(...) quietly(trial_size(overall(), zero_scenario(control_median = 12, follow_up = 6, ...)))$rows
  plain <- size(accrual_rate = 10)
  late <- size(accrual_rate = c(0, 10), accrual_breaks = 3)
  expect_equal(c(late$n_exact, late$duration), c(plain$n_exact, plain$duration + 3))
  # 100 patients are too few, but the wait for the next one gives the first 100 their events.
  paused <- size(accrual_rate = c(10, 0, 10), accrual_breaks = c(10, 200))
  expect_equal(c(paused$n, paused$duration), c(101, 200.1 + 6))
  expect_equal(size(accrual_rate = c(10, 0), accrual_breaks = 20)$n_exact, plain$n_exact)
  expect_refused(size(accrual_rate = c(10, 0), accrual_breaks = 10), "0 for good after 100 patients.*too few")
  expect_refused(zero_scenario(control_median = 12, accrual_rate = 0), "0 throughout")
})

test_that("accrual that closes holds every verb to the patients who can enter", {
  truth <- zero_scenario(control_median = 12, follow_up = 6, accrual_rate = c(10, 0), accrual_breaks = 20)
  expect_equal(quietly(trial_power(overall(), truth, n = 200))$rows$duration[1], 26)
  expect_refused(simulate_trials(overall(), truth, n = 201, seed = 1), "never reach 201")
  expect_refused(trial_size(overall(), truth, 0.999, method = "simulation", trials = 200, seed = 1), "0 for good")
})

test_that("cured patients never have the event", {
  # The hazard is 0.1 from time 2 to time 7, and half of that when treated.
  cure <- function(...) zero_scenario(control_hazard = c(0, 0.1, 0), hazard_breaks = c(2, 7), ...)
  share <- 1 - mean(exp(-c(0.5, 0.25)))
  expect_equal(quietly(trial_power(overall(), cure(), n = 1000))$rows$events[1], 1000 * share)
  for (truth in list(cure(), cure(accrual_rate = 5000, follow_up = 30))) {
    trial <- generate_trial(overall(), truth, 20000, seed = 1)
    expect_near(mean(trial$event), share, 4 * sqrt(share * (1 - share) / 20000))
    expect_true(all(trial$time[trial$event == 1] >= 2 & trial$time[trial$event == 1] <= 7))
    expect_true(all(is.finite(trial$time) & (trial$event == 1 | trial$time >= 7 - 1e-9)))
  }
  expect_refused(trial_power(overall(), cure(), n = 100, events = 40), "never reach 40 events")
  expect_refused(trial_size(overall(), cure(accrual_time = 1, follow_up = 0.5)), "No event can happen")
  expect_refused(zero_scenario(control_hazard = 0), "0 throughout")
})

skip_on_cran()
skip_if_not_installed("future.apply")

lung <- scenario_survival(0.4, by_marker(0.6, 1), 10, accrual_rate = 20, follow_up = 12)

on_two_workers <- function(code) {
  future::plan(future::multisession, workers = 2)
  on.exit(try(future::plan(future::sequential), silent = TRUE))
  code
}

test_that("workers give the result of one process, bit for bit", {
  on_two_workers({
    run <- function(verb, ...) expect_identical(quietly(verb(..., future = TRUE)), quietly(verb(...)))
    run(simulate_trials, design_mast(monitoring = 0.5), lung, c(150, 300), trials = 3001, seed = 1)
    grid <- scenario_grid(lung, hazard_ratio_positive = c(0.5, 0.7, 1))
    run(simulate_trials, design_stratified(), grid, 100, trials = 700, seed = 1)
    run(trial_size, design_stratified(), grid)
    expect_equal(unname(future::value(future::future(future::availableCores()))), 1)
  })
})

test_that("a worker killed in mid-run gives an error, never part of a result", {
  skip_on_os("windows")
  on_two_workers({
    workers <- unlist(future.apply::future_lapply(1:2, function(i) Sys.getpid()))
    system(paste("sleep 3 && kill -9", paste(workers, collapse = " ")), wait = FALSE)
    expect_refused(simulate_trials(design_mast(), lung, 800, trials = 1e7, seed = 1, future = TRUE), "worker failed")
  })
})

test_that("a forking plan is refused with the cure", {
  skip_if_not(future::supportsMulticore())
  future::plan(future::multicore, workers = 2)
  on.exit(future::plan(future::sequential))
  expect_refused(simulate_trials(design_mast(), lung, 100, future = TRUE), "multisession")
})

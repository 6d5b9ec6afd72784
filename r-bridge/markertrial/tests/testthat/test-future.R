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

test_that("every design gives one result on one thread, two threads and two workers", {
  stage <- list(stage = prognostic_factor(c(early = 0.6, late = 0.4), effect = c(1, 2)))
  staged <- update(lung, factors = stage)
  rates <- scenario_binary(0.4, 0.3, by_marker(0.5, 0.3), factors = stage)
  means <- scenario_normal(0.4, by_marker(0.5, 0))
  blocks <- permuted_blocks(c(2, 4), by = c("marker", "stage"))
  looks <- monitoring_plan(c(0.4, 0.7), inefficacy = c(-0.5, 0))
  bands <- scenario_bands(c(low = 0.4, middle = 0.3, high = 0.3), accrual_rate = 30, follow_up = 18,
                          endpoints = list(pfs = endpoint_survival(0.7, 6), os = endpoint_illness_death(12, 15)))
  graph <- design_graph(list(os_high = hypothesis("high", endpoint = "os"), os_all = hypothesis(endpoint = "os"),
                             pfs_all = hypothesis(endpoint = "pfs")), transitions = "holm", monitoring = 0.6)
  cases <- list(
    blocks = list(design_mast(randomization = blocks), staged, n_positive = 80),
    minimization = list(design_strategy(randomization = minimization("stage")), rates),
    cut = list(design_mast(), update(lung, follow_up = NULL), cut = cut_at(events_positive = 40, max_time = 30)),
    margin = list(design_enrichment(margin = 1.3, monitoring = looks), lung),
    parallel = list(design_subgroup("parallel", monitoring = looks), rates),
    interaction = list(design_stratified(monitoring = 0.5), means),
    strategy = list(design_strategy(monitoring = 0.5), lung),
    threshold = list(design_threshold(cutoffs = 1:3 / 4, permutations = 39),
                     scenario_threshold(0.5, control = 0.3, treated = 0.5)),
    graph = list(graph, bands, per_trial = TRUE),
    adaptive_normal = list(design_adaptive_enrichment(), means, per_trial = TRUE),
    adaptive_binary = list(design_adaptive_enrichment(intersection_test = "spiessens_debois"), rates),
    adaptive_survival = list(design_adaptive_enrichment(randomization = permuted_blocks(4, by = "marker")), lung)
  )
  on_two_workers(for (name in names(cases)) {
    # These trials fall into three batches or more, so each thread and worker has some.
    run <- function(...) quietly(do.call(simulate_trials, c(cases[[name]], n = 200, trials = 600, seed = 1, list(...))))
    alone <- run(threads = 1)
    expect_identical(run(threads = 2), alone, label = name)
    expect_identical(run(future = TRUE), alone, label = name)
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

test_that("workers have the session's Java settings, and bad input gives one error and nothing else", {
  old <- options(java.parameters = "-Xmx345m")
  on.exit(options(old))
  on_two_workers({
    expect_no_warning(expect_refused(simulate_trials(design_mast(), lung, 100, trials = -1, future = TRUE), "`trials`"))
    simulate_trials(design_mast(), lung, 100, trials = 10, future = TRUE)
    heaps <- future.apply::future_lapply(1:2, future.seed = NULL, function(i) {
      rJava::.jcall(rJava::.jcall("java/lang/Runtime", "Ljava/lang/Runtime;", "getRuntime"), "J", "maxMemory")
    })
    expect_near(unlist(heaps) / 2^20, c(345, 345), 15)
  })
})

# Analyses at cuts, outcomes that take time, the table of bounds and the protocol's text. Expected values are rpact's or
# by hand.

# 20 positives enter each month, and 400 by month 20.
deaths <- function(...) scenario_survival(0.5, 0.7, control_median = 10, accrual_rate = 40, ...)

expected_deaths <- function(time, rate = 20, end = 20, hazards = log(2) / 10 * c(1, 0.7)) {
  entered <- min(time, end)
  sum(rate / 2 * (entered - (exp(-hazards * (time - entered)) - exp(-hazards * time)) / hazards))
}

at_cuts <- function(...) design_enrichment(monitoring = monitoring_plan(list(...)))

test_that("cuts come when their conditions are expected to hold, with rpact's boundaries at that information", {
  skip_if_not_installed("rpact")
  design <- at_cuts(cut_at(time = 15), cut_at(events = 150, follow_up = 2), cut_at(events = 300, time = 30))
  bounds <- trial_power(design, deaths(), n = 400, method = "formula")$bounds
  times <- c(15, 22, uniroot(function(time) expected_deaths(time) - 300, c(20, 60), tol = 1e-10)$root)
  events <- vapply(times, expected_deaths, 0)
  expect_near(c(bounds$time, bounds$events, bounds$n), c(times, events, 300, 400, 400), 1e-5)
  theirs <- rpact::getDesignGroupSequential(informationRates = round(events / 300, 9), typeOfDesign = "asOF")
  expect_near(c(bounds$efficacy_z, bounds$cumulative_null), c(theirs$criticalValues, theirs$alphaSpent), 1e-5)
  expect_near(bounds$efficacy_effect, exp(-2 * theirs$criticalValues / sqrt(events)), 1e-5)
  power <- rpact::getPowerAndAverageSampleNumber(theirs, -log(0.7) / 2, nMax = 300)
  expect_near(bounds$cumulative_power, cumsum(power$rejectPerStage), 1e-4)
})

test_that("a look that may make no claim spends nothing, and NA leaves out an inefficacy boundary", {
  skip_if_not_installed("rpact")
  plan <- monitoring_plan(c(0.3, 0.6), efficacy_at = 2:3, inefficacy = c(0, NA), spending = "pocock")
  bounds <- trial_power(design_enrichment(monitoring = plan), deaths(follow_up = 12), n = 400)$bounds
  theirs <- rpact::getDesignGroupSequential(informationRates = c(0.6, 1), typeOfDesign = "asP")
  expect_near(bounds$efficacy_z[2:3], theirs$criticalValues, 1e-5)
  expect_identical(is.na(bounds$efficacy_z), c(TRUE, FALSE, FALSE))
  expect_identical(bounds$inefficacy_z, c(0, NA, NA))
  strong <- analyze_summary(design_enrichment(monitoring = plan), c(0.3, 0.2, 0.45),
                            look = interim_look(300, reached = 90))
  expect_identical(strong$rows$basis, "not_tested")
  graph <- analyze_summary(design_graph(list(all = hypothesis("os")), monitoring = plan),
                           look = interim_look(c(all = 300)),
                           results = data.frame(hypothesis = "all", look = 1, events = 90, p_value = 1e-9))
  expect_identical(graph$rows$basis, "not_tested")
  expect_match(said(strong), "may make no claim")
})

test_that("a graph's table has every alpha that a hypothesis can hold", {
  skip_if_not_installed("rpact")
  design <- design_graph(list(a = hypothesis("y", "high"), b = hypothesis("y", "low"), c = hypothesis("y")),
                         alphas = c(0.015, 0.008, 0.002), transitions = "fallback", monitoring = 0.5)
  truth <- scenario_bands(c(low = 0.5, high = 0.5), list(y = endpoint_normal(0.3)))
  bounds <- trial_power(design, truth, n = 400, method = "formula")$bounds
  expect_equal(lapply(split(bounds$alpha, bounds$claim), unique),
               list(a = 0.015, b = c(0.008, 0.023), c = c(0.002, 0.01, 0.025)))
  for (own in split(bounds, paste(bounds$claim, bounds$alpha))) {
    theirs <- rpact::getDesignGroupSequential(informationRates = c(0.5, 1), alpha = own$alpha[1], typeOfDesign = "asOF")
    expect_near(c(own$efficacy_z, own$efficacy_p), c(theirs$criticalValues, theirs$stageLevels), 1e-4)
    power <- rpact::getPowerAndAverageSampleNumber(theirs, 0.3 / 2, nMax = own$n[2])
    expect_near(own$cumulative_power, cumsum(power$rejectPerStage), 1e-3)
  }
})

test_that("a generated trial can be cut at each of its analyses", {
  looks <- list(cut_at(time = 15), cut_at(events = c(high = 120)))
  design <- design_graph(list(high = hypothesis("os", "high"), all = hypothesis("os")), transitions = "holm",
                         monitoring = monitoring_plan(looks), randomization = permuted_blocks())
  truth <- scenario_bands(c(low = 0.5, high = 0.5), list(os = endpoint_survival(0.7, 10)), accrual_rate = 20)
  final <- generate_trial(design, truth, n = 400, seed = 1)
  expect_equal(sum(final$event[final$marker == "high"]), 120)
  expect_equal(generate_trial(design, truth, n = 400, seed = 1, cut = looks[[2]]), final, ignore_attr = TRUE)
  expect_equal(generate_trial(design, truth, n = 400, seed = 1, cut = looks[[1]]),
               as_at(final, 15), ignore_attr = TRUE)
})

test_that("an analysis that counts a closed arm's events keeps its planned date", {
  design <- design_graph(list(a = hypothesis("os", arm = "a"), b = hypothesis("os", arm = "b")), transitions = "holm",
                         arms = c(control = 1, a = 1, b = 1),
                         monitoring = monitoring_plan(list(cut_at(time = 12), cut_at(events = c(a = 450))),
                                                      inefficacy = 0, efficacy_at = 2))
  truth <- scenario_bands(c(low = 0.5, high = 0.5), list(os = endpoint_survival(by_arm(a = 1, b = 0.7), 10)),
                          accrual_rate = 30)
  date <- uniroot(function(time) expected_deaths(time, 20, 30, log(2) / c(10, 10)) - 450, c(30, 60), tol = 1e-10)$root
  trials <- simulate_trials(design, truth, n = 900, trials = 200, seed = 1, per_trial = TRUE)$per_trial
  final <- trials[trials$look == 2 & trials$claim == "a", ]
  closed <- final$n < 500
  expect_gt(min(table(closed)), 50)
  expect_near(final$time[closed], rep(date, sum(closed)), 1e-6)
  expect_true(all(final$events[!closed] == 450))

  harmful <- update(truth, endpoints = list(os = endpoint_survival(by_arm(a = 3, b = 0.5), 10)))
  planned <- trial_power(design, truth, n = 900, method = "formula")
  first <- analyze_trial(design, Surv(time, event) ~ treatment | marker,
                         generate_trial(design, harmful, n = 900, cut = cut_at(time = 12), seed = 1),
                         look = interim_look(planned, analysis = 1, time = 12))
  expect_identical(NROW(first[["prediction"]]), 0L)
  expect_match(planned$protocol, "the date below takes the place of that count")
})

test_that("a band's own test is its worst case, however its looks are set", {
  truth <- scenario_bands(c(low = 0.5, high = 0.5), accrual_rate = 30,
                          list(os = endpoint_survival(0.7, control_median = c(low = 30, high = 6))))
  in_turn <- function(own, ...) {
    design_graph(list(low = hypothesis("os", "low"), high = hypothesis("os", "high", monitoring = own)),
                 weights = 0:1, transitions = "holm", bands = c("low", "high"), ...)
  }
  dated <- in_turn(NULL, monitoring = list(cut_at(time = 18), cut_at(time = 27), cut_at(time = 40)))
  for (design in list(in_turn(c(0.4, 0.7)), quietly(trial_power(dated, truth, n = 600, method = "formula"))$design)) {
    expect_near(worst_case_error(design)$rows$error_rate[2], 0.025, 1e-6)
  }
  skip_if_not_installed("mvtnorm")
  looks <- c(0.4, 0.7, 1)
  guarded <- design_graph(list(all = hypothesis("os", guard = 0.1, monitoring = looks)), bands = c("low", "high"))
  correlation <- sqrt(outer(looks, looks, pmin) / outer(looks, looks, pmax))
  held <- mvtnorm::pmvnorm(upper = rep(qnorm(0.9), 3), corr = correlation, algorithm = mvtnorm::Miwa())
  expect_near(quietly(worst_case_error(guarded))$rows$error_rate, rep(1 - held[1], 2), 1e-6)
})

test_that("a delay and dropout give durations, and the patients who await their outcomes", {
  truth <- function(...) scenario_normal(0.5, 0.4, ...)
  design <- design_enrichment(monitoring = 0.5)
  at_once <- trial_size(design, truth(), method = "formula")
  size <- trial_size(design, truth(accrual_rate = 20, delay = 3, dropout = 0.05), method = "formula")
  known <- exp(-0.05 * 3)
  expect_near(size$n_exact, at_once$n_exact / known, 1e-6)
  # Ten positives enter each month. At the look, those of the last three months have no outcome yet.
  n <- size$looks$n[2]
  expect_near(size$looks$time, c(n / 20, n / 10) + 3, 1e-6)
  expect_near(size$looks$n[1], n / 2 + 30, 1e-6)
  expect_near(size$looks$awaiting, c(30, 0), 1e-6)
  simulated <- simulate_trials(design, truth(accrual_rate = 20, delay = 3, dropout = 0.05), n = 240, trials = 4000,
                               seed = 1, per_trial = TRUE)$per_trial
  first <- simulated[simulated$look == 1 & simulated$claim == "positive", ]
  expect_near(mean(first$time), 15, 0.1)
})

test_that("a bad plan of analyses is refused by cause", {
  power <- function(...) trial_power(at_cuts(...), deaths(), n = 400)
  expect_refused(power(cut_at(time = 12), cut_at(events = 401)), "Analysis 2 is never reached")
  expect_refused(at_cuts(cut_at(time = 20), cut_at(time = 12)), "out of order")
  expect_refused(power(cut_at(time = 40), cut_at(events = 200)), "out of order: with n = 400")
  expect_refused(power(cut_at(time = 12), cut_at(events = c(os = 200))), "\"os\"")
  expect_refused(power(cut_at(time = 12), cut_at(time = 18)), "only 360 of the 400 patients")
  expect_refused(monitoring_plan(c(cut_at(time = 12), cut_at(events = 200))), "list")
  expect_refused(at_cuts(cut_at(time = 12)), "needs an interim look")
  expect_refused(monitoring_plan(0.5, efficacy_at = 1), "must include the final analysis")
  expect_refused(trial_size(at_cuts(cut_at(time = 12), cut_at(events = 200)), deaths()), "events alone")
  expect_refused(trial_power(at_cuts(cut_at(time = 12), cut_at(time = 20)), scenario_normal(0.5, 0.3), n = 400),
                 "needs a calendar")
  expect_refused(trial_size(design_enrichment(monitoring = 0.5), scenario_normal(0.5, 0.3, delay = 2)), "accrual_rate")
})

test_that("a cut's words say what it counts, and a graph does not pass over the name of its events", {
  truth <- scenario_bands(c(low = 0.5, high = 0.5), accrual_rate = 20, follow_up = 10,
                          list(os = endpoint_survival(0.7, 10), y = endpoint_binary(0.3, 0.5, delay = 2)))
  power <- function(monitoring = NULL, ...) {
    design <- design_graph(list(high = hypothesis("os", "high"), orr = hypothesis("y")), transitions = "holm",
                           monitoring = monitoring)
    quietly(trial_power(design, truth, n = 400, method = "formula", ...))
  }
  dated <- power(list(cut_at(events = c(orr = 200)), cut_at(events = c(high = 140))))
  expect_match(c(dated$protocol, said(dated)), "waits for 200 outcomes in .orr.*waits for 140 events in .high")
  expect_refused(power(cut = cut_at(events = c(hihg = 150))), "timed_by")
})

test_that("a protocol does not count patients who would enter after the analysis", {
  protocol <- function(time) {
    trial_power(design_enrichment(), deaths(), n = 600, cut = cut_at(time = time), method = "formula")$protocol
  }
  expect_match(protocol(18), "Randomising up to 600 patients .*of whom about 360 enter by the final")
  expect_match(protocol(30), "Randomising 600 patients")
})

test_that("a size with cuts finds the patients who give the power by the final one", {
  design <- at_cuts(cut_at(time = 12), cut_at(follow_up = 10))
  size <- trial_size(design, deaths(), power = 0.9, method = "formula")
  simulated <- simulate_trials(design, deaths(), n = size$n, trials = 20000, seed = 1)$rows[1, ]
  expect_near(simulated$probability, 0.9, 0.015)
  expect_near(size$looks$time[2], size$looks$n[2] / 20 + 10, 1e-6)
})

test_that("a power's protocol has headings and tables, speaks in alphas, and keeps names as text", {
  design <- design_graph(list(`a|b` = hypothesis("y", "high"), `<i>` = hypothesis("y")), alphas = c(0.02, 0.005),
                         transitions = "fallback", monitoring = 0.5)
  truth <- scenario_bands(c(low = 0.5, high = 0.5), list(y = endpoint_normal(0.3)))
  lines <- strsplit(trial_power(design, truth, n = 400, method = "formula")$protocol, "\n")[[1]]
  expect_identical(grep("^## ", lines, value = TRUE),
                   paste("##", c("Design", "Hypotheses and tests", "Assumptions", "Sample size and power", "Analyses",
                                 "Boundaries", "Whom the claims cover")))
  expect_match(lines, "is rejected, its alpha goes to", all = FALSE)
  expect_match(lines, "^[|] +0.005 [|] +2 [|] +400 [|]", all = FALSE)
  expect_no_match(lines, "<i>|a[|]b|weight[^e]")
})

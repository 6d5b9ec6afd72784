# A change of size in a real trial. Expected values are by hand, or survival's, mvtnorm's or rpact's.

promising <- function(...) resize_rule("conditional_power", power = 0.9, max = 3, zone = c(0.05, 0.9), ...)

resizing <- function(looks = 0.5, ...) monitoring_plan(looks, resize = promising(), ...)

blinded_mast <- function(...) design_mast(monitoring = monitoring_plan(0.5, resize = resize_rule("blinded")), ...)

resize_formulas <- list(normal = y ~ treatment | marker, binary = response ~ treatment | marker,
                        survival = Surv(time, event) ~ treatment | marker)

# Patients in order of entry, in blocks that have these `arms`, and with a prognostic marker.
arrivals <- function(n, seed, prevalence = 0.5, gain = 0.3, arms = c(1, 0)) {
  set.seed(seed)
  d <- data.frame(treatment = rep_len(arms, n),
                  marker = rep(rbinom(n, 1, prevalence), each = length(arms))[seq_len(n)])
  benefit <- gain * d$treatment * d$marker
  times <- rexp(n, exp(0.4 * d$marker - benefit))
  transform(d, y = rnorm(n, benefit + d$marker, 1.1), response = rbinom(n, 1, plogis(2 * benefit - d$marker)),
            time = pmin(times, 1.5), event = as.integer(times < 1.5))
}

# The positives among the first 250 are promising on every endpoint.
in_the_zone <- function() arrivals(1500, 3, gain = 0.25)

# One marker group's statistic as a normal deviate, and its information.
deviate <- function(d, endpoint) {
  if (endpoint == "survival") {
    test <- survival::survdiff(survival::Surv(time, event) ~ treatment, d)
    return(c(z = (test$exp[2] - test$obs[2]) / sqrt(test$var[2, 2]), information = sum(d$event)))
  }
  treated <- d$treatment == 1
  p <- if (endpoint == "normal") {
    t.test(d$y[treated], d$y[!treated], "greater", var.equal = TRUE)$p.value
  } else {
    prop.test(c(sum(d$response[treated]), sum(d$response[!treated])), c(sum(treated), sum(!treated)),
              alternative = "greater", correct = FALSE)$p.value
  }
  c(z = qnorm(p, lower.tail = FALSE), information = nrow(d))
}

published <- function(z, events) c(estimate = exp(-2 * z / sqrt(events)), std_error = 2 / sqrt(events))

of_nested <- function(look, events, z) {
  data.frame(hypothesis = c("high", "all"), look, events, estimate = exp(-2 * z / sqrt(events)),
             std_error = 2 / sqrt(events))
}

# The chance that a statistic with independent increments, and these means, stays below its boundaries at these times.
stays_below <- function(bounds, times, mean = 0 * times, extra = 0) {
  sigma <- sqrt(outer(times, times, pmin) / outer(times, times, pmax)) + extra
  mvtnorm::pmvnorm(upper = bounds, mean = mean, sigma = sigma, algorithm = mvtnorm::Miwa(512))[1]
}

# O'Brien-Fleming boundaries at a look and at the end. The look spends by `spent`, and has the weight `t`.
two_bounds <- function(alpha, t, spent = t) {
  first <- qnorm(2 * pnorm(qnorm(alpha / 2) / sqrt(spent)), lower.tail = FALSE)
  c(first, uniroot(function(z) 1 - stays_below(c(first, z), c(t, 1)) - alpha, c(1, 5), tol = 1e-10)$root)
}

weighted_z <- function(first, last, t) {
  new <- (sqrt(last[[2]]) * last[[1]] - sqrt(first[[2]]) * first[[1]]) / sqrt(last[[2]] - first[[2]])
  sqrt(t) * first[[1]] + sqrt(1 - t) * new
}

# The weighted test's conditional power at a final information, where `drift` is the mean of z at one unit of it.
power_at <- function(final, first, t, bound, drift = first[[1]] / sqrt(first[[2]])) {
  pnorm(drift * sqrt(final - first[[2]]) - (bound - sqrt(t) * first[[1]]) / sqrt(1 - t))
}

needed_for <- function(power, first, t, bound) {
  first[[2]] * (1 + ((qnorm(power) + (bound - sqrt(t) * first[[1]]) / sqrt(1 - t)) / first[[1]])^2)
}

# The stage-wise p-value, and the drifts at which it is 0.5, 0.025 and 0.975.
stagewise <- function(first, last, t, bound) {
  above <- function(drift) {
    means <- drift * c(sqrt(first[[2]]), sqrt(t * first[[2]]) + sqrt((1 - t) * (last[[2]] - first[[2]])))
    1 - stays_below(c(bound, weighted_z(first, last, t)), c(t, 1), means)
  }
  solve_for <- function(p) uniroot(function(drift) above(drift) - p, c(-0.5, 0.7), tol = 1e-10)$root
  list(p = above(0), drifts = vapply(c(0.5, 0.025, 0.975), solve_for, 0))
}

expect_hazard_ratios <- function(row, expected) {
  expect_near(row$p_value, expected$p, 1e-6)
  expect_near(c(row$estimate, row$conf_high, row$conf_low), exp(-2 * expected$drifts), 1e-5)
}

test_that("the promising zone's decision, size and powers are those of the formula", {
  skip_if_not_installed("mvtnorm")
  design <- design_enrichment(monitoring = resizing())
  bound <- two_bounds(0.025, 0.52)[2]
  decisions <- c(unfavourable = 0.3, capped = 0.9, raised = 1.5, unchanged = 2.4)
  for (decision in names(decisions)) {
    first <- c(decisions[[decision]], 104)
        look <- interim_look(200, n = 330, reached = 104)
    resize <- analyze_summary(design, published(first[1], 104), look = look)$resize
    events <- switch(decision, capped = 600, raised = needed_for(0.9, first, 0.52, bound), 200)
    expect_identical(resize$decision, decision)
        expect_equal(c(resize$events, resize$n), ceiling(c(events, events * 330 / 200)))
    expect_near(resize$factor, events / 200, 1e-5)
    expect_near(c(resize$power_planned, resize$power), power_at(c(200, events), first, 0.52, bound), 1e-6)
  }
})

test_that("the new size is rpact's, and so are the weighted test and its stage-wise p-value", {
  skip_if_not_installed("rpact")
  design <- design_enrichment(monitoring = resizing())
  first <- analyze_summary(design, published(1.5, 100), look = interim_look(200, reached = 100))
  events <- first$resize$events
  last <- analyze_summary(design, published(2.3, events), look = interim_look(previous = first, reached = events))
  plan <- rpact::getDesignInverseNormal(informationRates = c(0.5, 1), typeOfDesign = "asOF")
  data <- rpact::getDataset(overallEvents = c(100, events), overallLogRanks = c(1.5, 2.3),
                            overallAllocationRatios = c(1, 1))
  power <- function(final) {
    rpact::getConditionalPower(rpact::getStageResults(plan, data, stage = 1), nPlanned = final - 100,
                               thetaH1 = exp(0.3))$conditionalPower[2]
  }
  expect_near(first$resize$power_planned, power(200), 1e-6)
  expect_gte(power(events), 0.9)
  expect_lt(power(events - 1), 0.9)
  stages <- rpact::getStageResults(plan, data)
  expect_near(c(last$path$statistic, last$path$critical_value),
              c(stages$combInverseNormal[2], plan$criticalValues[2]), 1e-6)
  expect_near(last$adjusted$p_value, rpact::getFinalPValue(stages)$pFinal, 1e-6)
})

test_that("patients' data get the formula's size and weighted tests, on each endpoint", {
  skip_if_not_installed("mvtnorm")
  d <- in_the_zone()
  for (endpoint in names(resize_formulas)) {
    design <- design_subgroup("parallel", alpha_positive = 0.02, test = if (endpoint == "normal") "auto" else "score",
                              monitoring = resizing())
    planned <- if (endpoint == "survival") by_marker(220, 190) else by_marker(250, 250)
    analyse <- function(rows, ...) {
      quietly(analyze_trial(design, resize_formulas[[endpoint]], d[seq_len(rows), ], look = interim_look(...)))
    }
    group <- function(n, marker) deviate(d[seq_len(n), ][d$marker[seq_len(n)] == marker, ], endpoint)
    first <- analyse(250, planned = planned, n = 500)
    seen <- group(250, 1)
    t <- seen[[2]] / planned[[1]]
    bounds <- two_bounds(0.02, t)
    # Positives have been a little scarcer than was planned, so 500 patients give fewer outcomes than were planned too.
    unchanged <- if (endpoint == "survival") planned[[1]] else 2 * seen[[2]]
    final <- min(needed_for(0.9, seen, t, bounds[2]), 3 * unchanged)
    expect_gt(first$resize$factor, 1.1)
    expect_equal(first$resize$n, ceiling(500 * final / unchanged))
    expect_near(c(first$resize$power_planned, first$resize$power),
                power_at(c(unchanged, final), seen, t, bounds[2]), 1e-5)

    n <- first$resize$n
    last <- analyse(n, previous = first, last = TRUE)
    expect_near(last$path$statistic, c(weighted_z(seen, group(n, 1), t), weighted_z(group(250, 0), group(n, 0), t)),
                1e-6)
    negative <- two_bounds(0.005, t, group(250, 0)[[2]] / planned[[2]])
    expect_near(last$path$critical_value, c(bounds[2], negative[2]), 1e-5)
    expected <- stagewise(seen, group(n, 1), t, bounds[1])
    expect_near(last$adjusted$p_value[1], expected$p, 1e-6)
    if (endpoint == "normal") {
      # A drift is put on the scale of the difference by the final test. Its t distribution moves the limits a little.
      unit <- last$rows$estimate[1] / group(n, 1)[[1]] * sqrt(group(n, 1)[[2]])
      expect_near(unlist(last$adjusted[1, c("estimate", "conf_low", "conf_high")]), unit * expected$drifts,
                  0.01 * last$rows$std_error[1])
    }
  }
})

test_that("published estimates of two groups get the stage-wise estimates of their weighted tests", {
  skip_if_not_installed("mvtnorm")
  design <- design_mast(monitoring = resizing())
  first <- analyze_summary(design, published(1.4, 48), published(-0.4, 90),
                           look = interim_look(by_marker(100, 150), reached = by_marker(48, 90)))
  reached <- by_marker(first$resize$events + 3, 410)
  last <- analyze_summary(design, published(2.6, reached[[1]]), published(2.4, 410),
                          look = interim_look(previous = first, reached = reached))
  positive <- two_bounds(0.022, 0.48)
  negative <- two_bounds(0.025, 0.48, 0.6)
  expect_equal(first$resize$events, ceiling(needed_for(0.9, c(1.4, 48), 0.48, positive[2])))
  expect_near(last$path$statistic, c(weighted_z(c(1.4, 48), c(2.6, reached[[1]]), 0.48),
                                     weighted_z(c(-0.4, 90), c(2.4, 410), 0.48)), 1e-8)
  expect_near(last$path$critical_value, c(positive[2], negative[2]), 1e-5)
  # The negatives' usual statistic of 2.4 would be significant, and their weighted one is not.
  expect_identical(last$rows$rejected[1:2], c(TRUE, FALSE))
  expect_hazard_ratios(last$adjusted[1, ], stagewise(c(1.4, 48), c(2.6, reached[[1]]), 0.48, positive[1]))
  # Negatives were not tested at the look, so no result of theirs could have stopped the trial there.
  expect_hazard_ratios(last$adjusted[2, ], stagewise(c(-0.4, 90), c(2.4, 410), 0.48, 40))
})

test_that("a graph's hypotheses all take the weight of the one that is served, and each spends by its own events", {
  skip_if_not_installed("mvtnorm")
  design <- holm_pair(monitoring = resizing())
  first <- analyze_summary(design, results = of_nested(1, c(46, 130), c(1.6, 1.2)),
                           look = interim_look(planned = c(high = 100, all = 200)))
  high <- two_bounds(0.0125, 0.46)
  events <- ceiling(needed_for(0.9, c(1.6, 46), 0.46, high[2]))
  expect_equal(first$resize$events, events)
  expect_near(first$resize$power_planned, power_at(100, c(1.6, 46), 0.46, high[2]), 1e-6)
  last <- analyze_summary(design, results = of_nested(2, c(events, 480), c(2.7, 2.2)), look = first)
  final <- last$path[last$path$look == 2, ]
  expect_near(final$statistic, c(weighted_z(c(1.6, 46), c(2.7, events), 0.46),
                                 weighted_z(c(1.2, 130), c(2.2, 480), 0.46)), 1e-8)
  expect_near(final$critical_value, c(high[2], two_bounds(0.025, 0.46, 0.65)[2]), 1e-5)
  expect_hazard_ratios(last$adjusted[1, ], stagewise(c(1.6, 46), c(2.7, events), 0.46, high[1]))

  served <- holm_pair(monitoring = monitoring_plan(0.5, resize = promising(claim = "all")))
  other <- analyze_summary(served, results = of_nested(1, c(46, 110), c(1.6, 1.7)),
                           look = interim_look(planned = c(high = 100, all = 200)))
  expect_equal(other$resize$events, ceiling(needed_for(0.9, c(1.7, 110), 0.55, two_bounds(0.0125, 0.55)[2])))
})

test_that("a graph's patients get the weighted log-rank tests", {
  d <- transform(in_the_zone(), band = factor(marker, 1:0, c("high", "low")))
  design <- design_graph(list(high = hypothesis("y", "high", test = "score"), all = hypothesis("y", test = "score")),
                         transitions = "holm", monitoring = resizing())
  analyse <- function(n, look) {
    quietly(analyze_trial(design, list(y = Surv(time, event) ~ treatment | band), d[seq_len(n), ], look = look))
  }
  both <- function(n) {
    own <- d[seq_len(n), ]
    test <- survival::survdiff(with_survival("Surv(time, event) ~ treatment + strata(band)"), own)
    list(deviate(own[own$marker == 1, ], "survival"),
         c(sum(test$exp[2, ] - test$obs[2, ]) / sqrt(test$var[2, 2]), sum(own$event)))
  }
  first <- analyse(250, interim_look(planned = c(high = 220, all = 410), analysis = 1))
  expect_gt(first$resize$factor, 1.1)
  n <- ceiling(500 * first$resize$factor)
  last <- analyse(n, interim_look(previous = first, last = TRUE))
  expect_near(last$rows$statistic[1:2], mapply(weighted_z, both(250), both(n), both(250)[[1]][[2]] / 220), 1e-6)
})

# The size that gives positives the planned standard error, from their variance and their share with the arms together.
blinded_size <- function(size, d, variance, treated = 0.5) {
  variance / (treated * (1 - treated) * mean(d$marker) * size$design$monitoring$resize$std_error^2)
}

test_that("a blinded rule restores the planned standard error, and leaves the tests as they are", {
  design <- blinded_mast(p_treated = 2 / 3)
  size <- quietly(trial_size(design, scenario_normal(0.5, by_marker(0.4, 0)), method = "formula", trials = 100))
  # With the arms together, the effect adds to the variance.
  expect_near(size$design$monitoring$resize$std_error, sqrt(4.5 * (1 + 0.4^2 * 2 / 9) / (0.5 * size$n)), 1e-6)
  d <- arrivals(2 * size$n, 1, prevalence = 0.42, arms = c(1, 1, 0))
  early <- d[seq_len(size$n / 2), ]
  first <- quietly(analyze_trial(size$design, y ~ treatment | marker, early, look = size))
  expect_identical(first$resize$decision, "raised")
  expect_equal(first$resize$n, ceiling(blinded_size(size, early, var(early$y[early$marker == 1]), 2 / 3)))
  expect_true(is.na(first$resize$power))
  all <- d[seq_len(first$resize$n), ]
  last <- quietly(analyze_trial(size$design, y ~ treatment | marker, all,
                                look = interim_look(previous = first, last = TRUE)))
  expect_near(last$rows$p_value[1:3], analyze_trial(design_mast(p_treated = 2 / 3), y ~ treatment | marker,
                                                    all)$rows$p_value[1:3], 1e-12)

  resize <- function(scale) {
    quietly(analyze_trial(size$design, y ~ treatment | marker, transform(early, y = scale * y), look = size))$resize
  }
  expect_equal(resize(0.5)[c("decision", "n")], data.frame(decision = "unchanged", n = size$n))
  expect_equal(resize(2)[c("decision", "n")], data.frame(decision = "capped", n = 2 * size$n))
})

test_that("it does so from the pooled response rate, and from the positives' share of the events", {
  size <- quietly(trial_size(blinded_mast(), scenario_binary(0.5, 0.15, by_marker(0.3, 0.15)), method = "formula",
                             trials = 100))
  expect_near(size$design$monitoring$resize$std_error, sqrt(4 * 0.225 * 0.775 / (0.5 * size$n)), 1e-4)
  d <- arrivals(size$n %/% 2, 2, prevalence = 0.42)
  first <- quietly(analyze_trial(size$design, response ~ treatment | marker, d, look = size))
  rate <- mean(d$response[d$marker == 1])
  expect_identical(first$resize$decision, "raised")
  expect_equal(first$resize$n, ceiling(blinded_size(size, d, rate * (1 - rate))))

  truth <- scenario_survival(0.5, by_marker(0.6, 1), control_median = 12, accrual_time = 24, follow_up = 12)
  size <- quietly(trial_size(blinded_mast(), truth, method = "formula", trials = 100))
  d <- generate_trial(design_mast(), update(truth, prevalence = 0.4), n = size$n, events = size$rows$events %/% 2,
                      seed = 1)
  first <- quietly(analyze_trial(size$design, Surv(time, event) ~ treatment | marker, d, look = size))
  wanted <- 4 / size$design$monitoring$resize$std_error^2
  expect_near(wanted, size$rows$events_positive, 1)
  expect_identical(first$resize$decision, "raised")
  expect_equal(first$resize$events, ceiling(wanted))
  expect_near(first$resize$factor, wanted / mean(d$marker[d$event == 1]) / size$rows$events_exact, 1e-6)
})

test_that("a blinded rule acts at the planned look when positives are half as common as was planned", {
  size <- quietly(trial_size(blinded_mast(), scenario_normal(0.5, by_marker(0.4, 0), sd = 1.1), method = "formula",
                             trials = 100))
  d <- arrivals(ceiling(size$n / 2), 1, prevalence = 0.25)
  first <- quietly(analyze_trial(size$design, y ~ treatment | marker, d, look = size))
  expect_equal(first$resize$n, min(2 * size$n, ceiling(blinded_size(size, d, var(d$y[d$marker == 1])))))
})

test_that("the promising zone sizes for the positives that the patients are seen to give, few or many", {
  skip_if_not_installed("mvtnorm")
  design <- design_mast(monitoring = resizing())
  for (positives in c(64, 122)) {
    d <- rbind(arrivals(positives, 1, prevalence = 1, gain = 0), arrivals(250 - positives, 2, prevalence = 0))
    d$y <- ave(d$y, d$marker, d$treatment, FUN = function(y) drop(scale(y))) + 0.33 * d$treatment * d$marker
    seen <- deviate(d[d$marker == 1, ], "normal")
    t <- positives / 200
    outcomes <- needed_for(0.9, seen, t, two_bounds(0.022, t)[2])
    for (n in list(NULL, 500)) {
      resize <- quietly(analyze_trial(design, y ~ treatment | marker, d,
                                      look = interim_look(by_marker(200, 300), n = n)))$resize
      expect_equal(c(resize$outcomes, resize$n), ceiling(outcomes * c(1, 250 / positives)))
    }
  }
})

test_that("the final analysis waits for the new outcomes when positives are commoner than planned", {
  design <- design_mast(monitoring = resizing())
  analyse <- function(positives, look) {
    d <- rbind(arrivals(positives, 1, prevalence = 1, gain = 0), arrivals(positives + 6, 2, prevalence = 0))
    d$y <- ave(d$y, d$marker, d$treatment, FUN = function(y) drop(scale(y))) + 0.33 * d$treatment * d$marker
    quietly(analyze_trial(design, y ~ treatment | marker, d, look = look))
  }
  first <- analyse(122, interim_look(by_marker(200, 300)))
  expect_refused(analyse(round(0.85 * first$resize$outcomes), first), paste("is", first$resize$outcomes))
  expect_null(analyse(first$resize$outcomes, first)$interim)
})

test_that("a sized design that meets scarcer positives spends by their own information, as a real trial does", {
  truth <- scenario_normal(0.5, by_marker(0.5, 0))
  design <- design_subgroup("sequential", monitoring = monitoring_plan(0.5, resize = resize_rule(max = 1)))
  size <- quietly(trial_size(design, truth, power = 0.99, method = "formula", trials = 100))
  scarce <- quietly(simulate_trials(size$design, update(truth, prevalence = 0.25), n = size$n, seed = 1, threads = 2))
  # The look has a quarter of the positives that were planned, so its boundary is 4.33 and not 2.96.
  expected <- pnorm(0.5 * sqrt(size$n / 8) / 2 - qnorm(2 * pnorm(qnorm(0.0125) / sqrt(0.25)), lower.tail = FALSE))
    expect_near(scarce$stops$probability[scarce$stops$reason == "positive_efficacy"], expected, 0.005)
})

test_that("the blinded status gives the analysis's size, whatever the arms", {
  truths <- list(
    normal = scenario_normal(0.4, by_marker(0.4, 0), accrual_time = 24, time_unit = "month"),
    binary = scenario_binary(0.4, 0.2, by_marker(0.38, 0.2), accrual_time = 24, time_unit = "month"),
    survival = scenario_survival(0.4, by_marker(0.6, 1), control_median = 12, accrual_time = 24, follow_up = 12,
                                 time_unit = "month")
  )
  design <- blinded_mast(randomization = permuted_blocks(4))
  for (endpoint in names(truths)) {
    size <- quietly(trial_size(design, truths[[endpoint]], method = "formula", trials = 100))
    d <- generate_trial(design_mast(randomization = permuted_blocks(4)), update(truths[[endpoint]], prevalence = 0.3),
                        n = size$n, seed = 1)
    d$day <- as.Date("2024-01-01") + floor(d$entry * 365.25 / 12)
    outcome <- if (endpoint == "survival") "Surv(time, event)" else "response"
    resize <- function(verb, terms, d) {
      quietly(verb(size$design, with_survival(paste(outcome, "~", terms)), d, entry = "day", look = size,
                   data_cut = if (endpoint == "survival") "2025-12-01" else "2025-01-31", time_unit = "month"))$resize
    }
    status <- resize(trial_status, "marker", d)
    expect_identical(status$decision, "raised")
    expect_equal(resize(analyze_trial, "treatment | marker", d), status)
    set.seed(1)
    shuffled <- transform(d, treatment = sample(treatment))
    expect_identical(resize(trial_status, "marker", shuffled), status)
    expect_equal(resize(analyze_trial, "treatment | marker", shuffled), status)
  }
})

test_that("a conditional or predictive power at another size keeps the weights, with one look to come", {
  skip_if_not_installed("mvtnorm")
  design <- design_enrichment(monitoring = 0.5)
  seen <- c(1.5, 90)
  bound <- two_bounds(0.025, 0.45)[2]
  survival <- analyze_summary(design, published(1.5, 90), look = interim_look(200, reached = 90))
  normal <- analyze_summary(design, c(estimate = 3 / sqrt(90), std_error = 2 / sqrt(90)), scale = "difference",
                            look = interim_look(200, reached = 90))
  chance <- function(...) conditional_power(...)$rows$probability
  for (size in c(150, 200, 420)) {
    expect_near(c(chance(survival, events = size), chance(normal, n = size)),
                rep(power_at(size, seen, 0.45, bound), 2), 1e-6)
    expect_near(c(chance(survival, exp(-0.2), events = size), chance(normal, 0.2, n = size)),
                rep(power_at(size, seen, 0.45, bound, drift = 0.1), 2), 1e-6)
    # With a flat prior the drift has the variance 1 / 90, which widens that of the new data's statistic.
    expect_near(c(chance(survival, "predictive", events = size), chance(normal, "predictive", n = size)),
                rep(pnorm(qnorm(power_at(size, seen, 0.45, bound)) / sqrt(size / 90)), 2), 1e-5)
  }
})

test_that("so it does with two looks to come, where the size changes after the first of them", {
  skip_if_not_installed("mvtnorm")
  skip_if_not_installed("rpact")
  first <- analyze_summary(design_enrichment(monitoring = c(0.4, 0.7)), published(1.3, 80),
                           look = interim_look(200, reached = 80))
  bounds <- rpact::getDesignGroupSequential(informationRates = c(0.4, 0.7, 1), typeOfDesign = "asOF")$criticalValues
  # What the weighted score must gain by each look, in standard deviations of that gain.
  gains <- (bounds[2:3] * sqrt(c(0.7, 1)) - 1.3 * sqrt(0.4)) / sqrt(c(0.3, 0.6))
  for (events in c(200, 350)) {
    slopes <- cumsum(sqrt(0.3 * c(60, events - 140))) / sqrt(c(0.3, 0.6))
    expected <- function(extra) 1 - stays_below(gains, c(0.3, 0.6), slopes * 1.3 / sqrt(80), extra)
    expect_near(conditional_power(first, events = events)$rows$probability, expected(0), 1e-5)
    expect_near(conditional_power(first, "predictive", events = events)$rows$probability,
                expected(outer(slopes, slopes) / 80), 1e-5)
  }
})

test_that("only the last interim look sets the size, and the final boundary allows for both looks", {
  skip_if_not_installed("rpact")
  design <- design_enrichment(monitoring = resizing(c(0.4, 0.7)))
  first <- analyze_summary(design, published(1.3, 80), look = interim_look(200, reached = 80))
  expect_null(first$resize)
  second <- analyze_summary(design, published(1.7, 144), look = interim_look(previous = first, reached = 144))
  bound <- rpact::getDesignGroupSequential(informationRates = c(0.4, 0.72, 1), typeOfDesign = "asOF")$criticalValues[3]
  events <- ceiling(needed_for(0.9, c(1.7, 144), 0.72, bound))
  expect_equal(second$resize$events, events)
  expect_near(conditional_power(second)$rows$probability, 0.9, 1e-5)
  last <- analyze_summary(design, published(2.2, events), look = interim_look(previous = second, reached = events))
  expect_near(c(last$path$statistic, last$path$critical_value),
              c(weighted_z(c(1.7, 144), c(2.2, events), 0.72), bound), 1e-5)
})

test_that("the records of a change of size replay, and a record serves as the look before", {
  d <- in_the_zone()
  design <- design_mast(monitoring = resizing())
  first <- quietly(analyze_trial(design, y ~ treatment | marker, d[1:250, ],
                                 look = interim_look(by_marker(250, 250), n = 500)))
  all <- d[seq_len(first$resize$n), ]
  final <- function(previous) {
    quietly(analyze_trial(design, y ~ treatment | marker, all, look = interim_look(previous = previous, last = TRUE)))
  }
  replays <- function(result, data = NULL) {
    write_audit(result, file <- tempfile())
    expect_true(quietly(replay_audit(file, data))$agrees)
    file
  }
  file <- replays(first, d[1:250, ])
  expect_identical(final(file)[c("rows", "path", "adjusted")], final(first)[c("rows", "path", "adjusted")])
  replays(final(file), all)
  replays(conditional_power(first, "predictive", n = 800))

  graph <- holm_pair(monitoring = resizing())
  look <- analyze_summary(graph, results = of_nested(1, c(46, 130), c(1.6, 1.2)),
                          look = interim_look(planned = c(high = 100, all = 200)))
  replays(analyze_summary(graph, results = of_nested(2, c(300, 480), c(2.7, 2.2)), look = replays(look)))

  truth <- scenario_normal(0.6, by_marker(0.4, 0), accrual_time = 24, time_unit = "month")
  size <- quietly(trial_size(blinded_mast(), truth, method = "formula", trials = 100))
  replays(size)
  dated <- transform(d[1:200, ], day = as.Date("2024-01-01") + 2 * (1:200))
  status <- quietly(trial_status(size$design, y ~ marker, dated, entry = day, data_cut = max(dated$day), look = size))
  expect_gt(status$resize$factor, 1)
  replays(status, dated)
})

test_that("a rule that has no meaning, or a design that cannot take one, is refused", {
  expect_refused(resize_rule("unblinded"), "`by`")
  expect_refused(resize_rule(max = 0.5), "`max` is 0.5")
  expect_refused(resize_rule(max = 11), "`max` is 11")
  expect_refused(resize_rule(power = 1), "`power`")
  expect_refused(resize_rule(zone = c(0.2, 0.8)), "`zone` has no use")
  expect_refused(resize_rule("conditional_power", zone = c(0.8, 0.2)), "`zone`")
  expect_refused(resize_rule("conditional_power", power = 0.2), "where the `zone` begins")
  for (two_sided in list(design_stratified, design_strategy, design_threshold)) {
    expect_refused(two_sided(monitoring = resizing()), "one-sided design")
  }
  expect_refused(design_graph(list(all = hypothesis("y", monitoring = resizing()))), "the design's `monitoring`")
  unknown <- design_mast(monitoring = monitoring_plan(0.5, resize = promising(claim = "high")))
  expect_refused(trial_power(unknown, scenario_normal(0.4, 0.3), n = 200), "The `claim` of `resize` is \"high\"")
  by_time <- holm_pair(monitoring = monitoring_plan(list(cut_at(time = 12), cut_at(time = 30)), resize = promising()))
  bands <- scenario_bands(c(high = 0.4, low = 0.6), list(y = endpoint_survival(0.7, 12)), accrual_time = 24)
  expect_refused(simulate_trials(by_time, bands, n = 300, trials = 10, seed = 1), "the last `cut_at\\(\\)`")
})

test_that("an analysis or a conditional power that would lose the weights is refused", {
  design <- design_enrichment(monitoring = resizing())
  first <- analyze_summary(design, published(1.5, 100), look = interim_look(200, reached = 100))
  final <- function(design, ...) analyze_summary(design, published(2.2, 400), look = interim_look(...))
  expect_refused(final(design, 200, earlier = 100, reached = 400), "Give its analysis as `previous`")
  expect_refused(final(design, previous = first, reached = 200), "the next analysis is the final one")
  expect_refused(final(design_enrichment(monitoring = 0.5), previous = first, reached = 400), "`previous`")
  both <- rbind(of_nested(1, c(46, 130), c(1.6, 1.2)), of_nested(2, c(300, 480), c(2.7, 2.2)))
  expect_refused(analyze_summary(holm_pair(monitoring = resizing()), results = both,
                                 look = interim_look(planned = c(high = 100, all = 200))), "as `previous`")
  expect_refused(conditional_power(first, events = 100), "must be above the 100")
  expect_refused(conditional_power(first, n = 400), "give `events` in place of `n`")
  expect_refused(conditional_power(first, n = 400, events = 300), "not both")
})

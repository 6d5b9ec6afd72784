test_that("201 random plans, and a trial of each, agree with rpact on every endpoint", {
  skip_if_not_installed("rpact")
  kept <- utils::read.csv(test_path("rpact-figures.csv"), colClasses = "character")
  # The first of each kind of plan are compared live.
  keep_rpact_figures(kept[as.numeric(sub(" .*", "", kept$key)) > 9, ])
  gaps <- vapply(1:201, plan_gaps, numeric(6))
  worst <- apply(gaps, 1, max, na.rm = TRUE)
  expect_lt(max(worst[c("boundary", "size", "time", "power")]), 1e-5)
  expect_lt(max(worst[c("conditional", "adjusted")]), 1e-3)
  expect_gt(sum(!is.na(gaps["adjusted", ])), 180)
})

test_that("two-sided boundaries and sizes agree with rpact", {
  skip_if_not_installed("rpact")
  truth <- scenario_normal(0.5, effect = by_marker(-0.5, 0))
  for (spending in c("obrien_fleming", "pocock")) {
    theirs <- rpact::getDesignGroupSequential(informationRates = 1:4 / 4, sided = 2, alpha = 0.2,
                                              typeOfDesign = if (spending == "pocock") "asP" else "asOF")
    design <- design_stratified(alpha = 0.2, monitoring = monitoring_plan(1:3 / 4, spending = spending))
    size <- trial_size(design, truth)
    expect_near(size$looks$efficacy_z, theirs$criticalValues, 1e-5)
    # The interaction has the variance of a difference whose outcome has a standard deviation of 2.
    means <- rpact::getSampleSizeMeans(theirs, alternative = 0.5, stDev = 2, normalApproximation = TRUE)
    expect_near(size$rows$n_exact / means$maxNumberOfSubjects, 1, 1e-4)
  }
})

test_that("repeated intervals from patients are rpact's, and a first look needs no adjustment", {
  skip_if_not_installed("rpact")
  set.seed(1)
  patients <- data.frame(arm = 0:1, marker = 1, noise = rnorm(60))
  patients$y <- patients$noise + 1.2 * patients$arm
  patients$response <- as.numeric(patients$y > 0.6)
  theirs <- rpact::getDesignGroupSequential(informationRates = c(0.5, 1), typeOfDesign = "asOF")
  by_arm <- function(column, summary) as.list(rev(unname(tapply(patients[[column]], patients$arm, summary))))
  cases <- list(y = stats::setNames(c(by_arm("y", mean), by_arm("y", sd)), c("means1", "means2", "stDevs1", "stDevs2")),
                response = stats::setNames(by_arm("response", sum), c("events1", "events2")))
  for (outcome in names(cases)) {
    fit <- analyze_trial(design_enrichment(monitoring = 0.5), as.formula(paste(outcome, "~ arm | marker")), patients,
                         look = interim_look(120))
    data <- do.call(rpact::getDataset, c(cases[[outcome]], n1 = 30, n2 = 30))
    utils::capture.output(repeated <- rpact::getRepeatedConfidenceIntervals(theirs, data))
    expect_near(unlist(fit$adjusted[c("repeated_low", "repeated_high")]),
                repeated[, 1], 1e-5)
    columns <- c("estimate", "conf_low", "conf_high", "p_value")
    expect_near(unlist(fit$adjusted[columns]), unlist(fit$rows[columns]), 1e-9)
  }
  # rpact makes a hazard ratio of the log-rank statistic and the events. It is not Cox's, even at a first look.
  patients <- transform(patients, time = exp(y), status = 1)
  fit <- analyze_trial(design_enrichment(monitoring = 0.5), Surv(time, status) ~ arm | marker, patients,
                       look = interim_look(120))
  cox <- exp(coef(survival::coxph(survival::Surv(time, status) ~ arm, patients)))[[1]]
  data <- rpact::getDataset(events = 60, logRanks = -fit$rows$statistic, allocationRatios = 1)
  expect_near(fit$adjusted$estimate, cox, 1e-6)
  expect_gt(abs(rpact::getFinalConfidenceInterval(theirs, data, directionUpper = FALSE)$medianUnbiased - cox), 0.01)
})

# Positives, then negatives, at two looks: the chance that linear functions of their z values lie in ranges.
plane_chance <- function(rows, lower, upper, means, fraction = 0.5) {
  looks <- matrix(c(1, sqrt(fraction), sqrt(fraction), 1), 2)
  rows <- do.call(rbind, rows)
  centre <- drop(rows %*% (rep(means, each = 2) * sqrt(c(fraction, 1))))
  set.seed(1)
  mvtnorm::pmvnorm(lower, upper, centre, sigma = rows %*% (diag(2) %x% looks) %*% t(rows),
                   algorithm = mvtnorm::GenzBretz(abseps = 2e-6, maxpts = 1e6))[1]
}

test_that("the claims of two monitored tests agree with mvtnorm", {
  skip_if_not_installed("mvtnorm")
  plan <- monitoring_plan(0.5, spending = "pocock", inefficacy = 0.3)
  truth <- scenario_normal(0.3, by_marker(0.25, 0.15))
  means <- c(0.25, 0.15) * sqrt(c(0.3, 0.7) * 1000 / 4)
  z <- split(diag(4), 1:4)
  everyone <- lapply(1:2, function(k) sqrt(0.3) * z[[k]] + sqrt(0.7) * z[[k + 2]])
  chance <- function(rows, lower, upper) plane_chance(rows, lower, upper, means)

  mast <- design_mast(monitoring = plan)
  cut <- monitoring_boundaries(mast)$rows$z
  overall <- chance(c(z[1:3], everyone[2]), c(0.3, -Inf, 0.3, cut[5]), c(cut[1], cut[2], Inf, Inf))
  early <- chance(z[1], cut[1], Inf)
  late <- chance(z[1:2], c(0.3, cut[2]), c(cut[1], Inf))
  negative <- early * (chance(z[3], cut[3], Inf) + chance(z[3:4], c(0.3, cut[4]), c(cut[3], Inf))) +
    late * chance(z[3:4], c(0.3, cut[4]), c(Inf, Inf))
  expect_near(trial_power(mast, truth, n = 1000, method = "formula")$rows$probability[1:3],
              c(early + late + overall, negative + overall, overall), 1e-5)

  both <- design_subgroup("overall_and_positive", monitoring = plan)
  cut <- monitoring_boundaries(both)$rows$z
  overall <- chance(everyone[1], cut[3], Inf) + chance(c(z[1], everyone), c(0.3, 0.3, cut[4]), c(Inf, cut[3], Inf))
  expect_near(quietly(trial_power(both, truth, n = 1000, method = "formula"))$rows$probability[3], overall, 1e-5)
})

test_that("MaST's conditional power agrees with a direct integral", {
  design <- design_mast(monitoring = 0.5)
  cut <- monitoring_boundaries(design)$rows$z
  fit <- analyze_summary(design, c(estimate = 0.2, std_error = 0.2), c(estimate = 0.15, std_error = 0.1),
                         scale = "difference", look = interim_look(by_marker(200, 800), reached = by_marker(100, 400)))
  # Each final z is the z so far, plus as much again of new patients, over the root of 2.
  centre <- (c(1, 1.5) + c(0.4 / 0.2, 0.1 / 0.1)) / sqrt(2)
  above <- function(value, group) pnorm(value, centre[group], sqrt(0.5), lower.tail = FALSE)
  rescued <- function(z) dnorm(z, centre[1], sqrt(0.5)) * above((cut[5] - sqrt(0.2) * z) / sqrt(0.8), 2)
  overall <- integrate(rescued, -Inf, cut[2], rel.tol = 1e-9)$value
  expect_near(conditional_power(fit, by_marker(0.4, 0.1))$rows$probability[1:3],
              c(above(cut[2], 1) * c(1, above(cut[4], 2)) + overall, overall), 1e-6)
})

test_that("the effect in all patients is that of the information still to come", {
  skip_if_not_installed("rpact")
  for (procedure in c("mast", "fallback")) for (negative in c(100, 200)) for (given in c(TRUE, FALSE)) {
    design <- if (procedure == "mast") design_mast(monitoring = 0.5) else design_subgroup(procedure, monitoring = 0.5)
    reached <- by_marker(85, negative)
    planned <- by_marker(170, 300)
    # The positives are so far behind that their own test cannot pass.
    seen <- by_marker(-0.5, 90 / negative)
    error <- unname(2 / sqrt(reached))
    fit <- quietly(analyze_summary(design, c(estimate = seen[[1]], std_error = error[1]),
                                   c(estimate = seen[[2]], std_error = error[2]), scale = "difference",
                                   look = interim_look(planned, reached = reached, first = TRUE)))
    effect <- if (given) by_marker(-0.3, 0.8) else seen
    ours <- quietly(conditional_power(fit, if (given) effect))
    bounds <- monitoring_boundaries(design)$rows
    cut <- if (procedure == "mast") utils::tail(bounds$z, 1) else rpact::getDesignGroupSequential(
      informationRates = c(sum(reached) / 470, 1), alpha = 0.003, typeOfDesign = "asOF"
    )$criticalValues[2]
    # The final score is that so far, plus each group's information to come times its effect.
    to_come <- (planned - reached) / 4
    chance <- pnorm(cut * sqrt(470 / 4), sum(seen * reached / 4 + effect * to_come), sqrt(sum(to_come)), FALSE)
    expect_near(ours$rows$probability[ours$rows$claim == "overall"], chance, 1e-4)
  }
})

test_that("a binary trial's boundaries are rpact's differences, or none if no rate reaches them", {
  skip_if_not_installed("rpact")
  theirs <- rpact::getDesignGroupSequential(informationRates = c(0.5, 1), typeOfDesign = "asOF", futilityBounds = 0.3)
  ours <- function(control, treated, share, n = 300, plan = monitoring_plan(0.5, inefficacy = 0.3)) {
    truth <- scenario_binary(0.4, control, treated, benefit = if (treated > control) "higher" else "lower")
    monitoring_boundaries(design_enrichment(p_treated = share, monitoring = plan, test = "score"), truth, n = n)$rows
  }
  for (case in list(c(0.1, 0.25, 2 / 3), c(0.02, 0.1, 0.8), c(0.1, 0.02, 0.75), c(0.9, 0.97, 0.5))) {
    rates <- rpact::getPowerRates(theirs, pi1 = case[2], pi2 = case[1], maxNumberOfSubjects = 400,
                                  allocationRatioPlanned = case[3] / (1 - case[3]), directionUpper = case[2] > case[1])
    rows <- ours(case[1], case[2], case[3], 400)
    expect_near(c(rows$effect, rows$inefficacy_effect[1]),
                c(rates$criticalValuesEffectScale, rates$futilityBoundsEffectScale), 1e-5)
  }
  expect_equal(is.na(ours(0.1, 0.02, 0.5, 140)$effect), c(TRUE, FALSE))
  # By hand: 15% of 100 treated against 10% of 50 controls, with a pooled rate of 2 in 15.
  bar <- monitoring_plan(0.5, inefficacy = 0.05, inefficacy_scale = "effect")
  expect_near(ours(0.1, 0.25, 2 / 3, plan = bar)$inefficacy_z[1], 0.05 / sqrt(2 * 13 / 15^2 * 0.03), 1e-9)
})

test_that("the joint test's boundaries spend their level", {
  plan <- monitoring_plan(0.4, spending = "power", spending_parameter = 1)
  cut <- monitoring_boundaries(design_stratified(test = "joint", monitoring = plan))$rows$z^2
  # Given the first chi-square, the second is a noncentral one.
  later <- function(first) dchisq(first, 2) * pchisq(cut[2] / 0.6, 2, ncp = first * 0.4 / 0.6, lower.tail = FALSE)
  expect_near(c(pchisq(cut[1], 2, lower.tail = FALSE), integrate(later, 0, cut[1], rel.tol = 1e-10)$value),
              c(0.02, 0.03), 1e-9)
})

# rpact is slow, so its figures for the seeded plans are kept in rpact-figures.csv, which
# validation/independent/rpact.R writes. Whatever is not held here is computed live.
rpact_store <- new.env()

from_rpact <- function(seed, part, figures) {
  key <- paste(seed, part)
  if (is.null(rpact_store[[key]])) rpact_store[[key]] <- lapply(Filter(length, figures), c)
  rpact_store[[key]]
}

keep_rpact_figures <- function(rows) {
  for (own in split(rows, rows$key)) {
    rpact_store[[own$key[1]]] <- stats::setNames(lapply(strsplit(own$values, " "), as.numeric), own$figure)
  }
}

# A seeded random plan, as ours and as rpact's. Looks stay where rpact's own tolerance is finer than that of the tests.
random_plan <- function(seed) {
  set.seed(seed)
  count <- sample(2:4, 1)
  looks <- c(round(0.3 + 0.7 * (seq_len(count - 1) - runif(count - 1, 0.4, 1)) / (count - 1), 2), 1)
  spending <- function() {
    family <- sample(c("obrien_fleming", "pocock", "power", "hsd"), 1)
    parameter <- switch(family, power = round(runif(1, 1, 3), 1), hsd = round(runif(1, -4, 1), 1))
    list(family = family, parameter = parameter, gamma = if (is.null(parameter)) NA_real_ else parameter,
         code = c(obrien_fleming = "OF", pocock = "P", power = "KD", hsd = "HSD")[[family]])
  }
  efficacy <- spending()
  inefficacy <- spending()
  kind <- sample(c("none", "fixed", "beta"), 1)
  bars <- round(sort(runif(count - 1, -0.5, 0.5)), 2)
  alpha <- sample(c(0.01, 0.025, 0.05), 1)
  power <- sample(c(0.8, 0.85, 0.9), 1)
  ours <- list(looks, spending = efficacy$family, spending_parameter = efficacy$parameter)
  theirs <- list(informationRates = looks, alpha = alpha, beta = 1 - power, typeOfDesign = paste0("as", efficacy$code),
                 gammaA = efficacy$gamma)
  if (kind == "fixed") {
    ours$inefficacy <- bars
    theirs$futilityBounds <- bars
  } else if (kind == "beta") {
    ours <- c(ours, list(inefficacy_spending = inefficacy$family, inefficacy_parameter = inefficacy$parameter))
    theirs <- c(theirs, list(typeBetaSpending = paste0("bs", inefficacy$code), gammaB = inefficacy$gamma))
  }
  ratio <- sample(c(1, 1, 1.5, 2), 1)
  delayedAssign("built", do.call(rpact::getDesignGroupSequential, theirs))
  list(design = design_enrichment(alpha, ratio / (1 + ratio), monitoring = do.call(monitoring_plan, ours)),
       rpact = function() built, power = power, ratio = ratio, looks = looks, stops = kind != "none",
       boundaries = from_rpact(seed, "boundaries", list(z = c(built$criticalValues, built$futilityBounds)))$z)
}

size_figures <- c("numberOfSubjects", "expectedNumberOfSubjectsH0", "expectedNumberOfSubjectsH1", "rejectPerStage",
                  "eventsPerStage", "expectedEventsH0", "expectedEventsH1", "analysisTime", "studyDurationH1")

# A scenario, and rpact's size for it. A survival trial leaves out the rate, the time or the follow-up in turn.
random_size <- function(plan, seed) {
  sized <- function(verb, ...) {
    from_rpact(seed, "size", mget(size_figures, ifnotfound = list(NULL),
                                  as.environment(verb(plan$rpact(), allocationRatioPlanned = plan$ratio, ...))))
  }
  # Most trials have small effects. They are so large that their moments check them, and nothing need be simulated.
  strength <- if (seed %% 8 == 0) 1 else 0.02
  if (seed %% 3 == 0) {
    rates <- runif(1, 0.2, 0.6) + c(0, runif(1, 0.1, 0.2))
    return(list(scenario = scenario_binary(0.5, rates[1], rates[2]),
                size = sized(rpact::getSampleSizeRates, pi1 = rates[2], pi2 = rates[1])))
  }
  if (seed %% 3 == 1) {
    effect <- strength * runif(1, 0.6, 1)
    return(list(scenario = scenario_normal(0.5, effect, sd = 2),
                size = sized(rpact::getSampleSizeMeans, alternative = effect, stDev = 2, normalApproximation = TRUE)))
  }
  ratio <- runif(1, 0.5, 0.7)^strength
  median <- runif(1, 6, 18)
  dropout <- sample(c(0, 0.05), 1)
  truth <- function(...) {
    scenario_survival(0.5, ratio, control_median = median, time_unit = "month", annual_dropout = dropout, ...)
  }
  size <- sized(rpact::getSampleSizeSurvival, hazardRatio = ratio, lambda2 = log(2) / median, dropoutRate1 = dropout,
                dropoutRate2 = dropout, accrualTime = c(0, 18), followUpTime = 10)
  # Half of those who are screened are enrolled. Each way of asking describes the same trial.
  rate <- 2 * max(size$numberOfSubjects) / 18
  list(size = size, scenario = switch(seed %/% 3 %% 3 + 1, truth(accrual_time = 18, follow_up = 10),
                                      truth(accrual_rate = rate, follow_up = 10),
                                      truth(accrual_rate = rate, accrual_time = 18)))
}

# The largest differences from rpact in one plan: of boundaries and chances, and relative ones of sizes and times.
size_gaps <- function(plan, case, size) {
  theirs <- case$size
  looks <- size$looks
  relative <- function(ours, expected) max(abs(ours / drop(expected) - 1))
  survival <- !is.na(looks$events[1])
  expected <- size$expected[size$expected$under == "alternative", ]
  null <- size$expected[size$expected$under == "null", ]
  boundaries <- c(looks$efficacy_z, if (plan$stops) utils::head(looks$inefficacy_z, -1))
  c(boundary = max(abs(boundaries - plan$boundaries[seq_along(boundaries)])),
    size = max(relative(looks$n, theirs$numberOfSubjects), relative(expected$n, theirs$expectedNumberOfSubjectsH1),
               if (!survival) relative(null$n, theirs$expectedNumberOfSubjectsH0),
               if (survival) relative(c(looks$events, null$events, expected$events),
                                      c(theirs$eventsPerStage, theirs$expectedEventsH0, theirs$expectedEventsH1))),
    time = max(0, if (survival) relative(c(looks$time, expected$duration),
                                         c(theirs$analysisTime, theirs$studyDurationH1))),
    power = max(abs(looks$cumulative_power - cumsum(theirs$rejectPerStage))))
}

# A trial of 1,600 patients or events at each of its looks, as we take it and as rpact does. Only a response comes as
# counts: rpact reads the others from a statistic, and so do we.
random_trial <- function(looks, seed) {
  total <- round(1600 * looks)
  z <- cumsum(rnorm(length(looks), 2.5 * diff(c(0, looks)), sqrt(diff(c(0, looks))))) / sqrt(looks)
  z <- z + (runif(1, 1.2, 1.6) - z[1]) * sqrt(looks[1] / looks)
  error <- 2 / sqrt(total)
  arm <- total / 2
  published <- function(estimates, scale) {
    function(design, k, look) {
      analyze_summary(design, c(estimate = estimates[k], std_error = error[k]), scale = scale,
                      look = c(look, reached = total[k]))
    }
  }
  if (seed %% 3 == 1) {
    return(list(analyze = published(z * error, "difference"), effect = 0.12, assumed = list(thetaH1 = 0.12),
                options = list(normalApproximation = TRUE),
                data = list(overallN1 = arm, overallN2 = arm, overallMeans1 = z * error, overallMeans2 = 0 * z,
                            overallStDevs1 = 1 + 0 * z, overallStDevs2 = 1 + 0 * z)))
  }
  if (seed %% 3 == 2) {
    return(list(analyze = published(exp(-z * error), "hazard_ratio"), effect = 0.88, assumed = list(thetaH1 = 0.88),
                options = list(directionUpper = FALSE),
                data = list(overallEvents = total, overallLogRanks = -z, overallAllocationRatios = 1 + 0 * z)))
  }
  control <- round(0.35 * arm)
  treated <- round((0.35 + 0.48 * z * error) * arm)
  counted <- function(design, k, look) {
    counts <- data.frame(y = c(1, 0), given = rep(1:0, each = 2), marker = 1,
                         patients = c(treated[k], arm[k] - treated[k], control[k], arm[k] - control[k]))
    analyze_trial(design, y ~ given | marker, counts, weights = counts$patients, look = look)
  }
  list(analyze = counted, effect = (treated[1] - control[1]) / arm[1], options = list(),
       assumed = list(pi1 = treated[1] / arm[1], pi2 = control[1] / arm[1]),
       data = list(overallN1 = arm, overallN2 = arm, overallEvents1 = treated, overallEvents2 = control))
}

# The largest differences from rpact in a trial that is taken from look to look until it ends.
look_gaps <- function(plan, design, seed) {
  trial <- random_trial(plan$looks, seed)
  first <- trial$analyze(design, 1, interim_look(1600, first = TRUE))
  last <- first
  made <- 1
  while (is.na(last$adjusted$estimate)) {
    made <- made + 1
    last <- trial$analyze(design, made, interim_look(previous = last))
  }
  # rpact has no final estimate after a stop for inefficacy that does not bind.
  estimated <- last$rows$rejected || made == length(plan$looks)
  theirs <- from_rpact(seed, paste("look", made), rpact_analysis(plan, trial, made, estimated))
  ours <- unlist(last$adjusted[c("estimate", "conf_low", "conf_high", "p_value")])
  c(conditional = abs(conditional_power(first, trial$effect)$rows$probability - theirs$conditional),
    adjusted = if (estimated) max(abs(ours - theirs$adjusted)) else NA)
}

rpact_analysis <- function(plan, trial, made, estimated) {
  data <- do.call(rpact::getDataset, lapply(trial$data, utils::head, made))
  theirs <- function(verb, ...) do.call(verb, c(list(plan$rpact(), data, ...), trial$options))
  remaining <- list(theirs(rpact::getStageResults, stage = 1), nPlanned = round(1600 * diff(plan$looks)))
  power <- do.call(rpact::getConditionalPower, c(remaining, trial$assumed))$conditionalPower
  list(conditional = utils::tail(power, 1), adjusted = if (estimated) {
    c(unlist(theirs(rpact::getFinalConfidenceInterval)[c("medianUnbiased", "finalConfidenceInterval")]),
      rpact::getFinalPValue(theirs(rpact::getStageResults))$pFinal)
  })
}

plan_gaps <- function(seed) {
  plan <- random_plan(seed)
  case <- random_size(plan, seed)
  size <- suppressWarnings(trial_size(plan$design, case$scenario, plan$power, method = "formula"))
  c(size_gaps(plan, case, size), look_gaps(plan, size$design, seed))
}

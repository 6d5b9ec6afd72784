# Shared by the tests of stratified and adjusted analyses: seeded trials, and references that use only R's own models.

stratified_trial <- function(seed) {
  set.seed(seed)
  n <- pick(150:600)
  sites <- pick(2:25)
  trial <- data.frame(arm = rbinom(n, 1, pick(c(1 / 3, 1 / 2, 3 / 4))), marker = rbinom(n, 1, runif(1, 0.3, 0.7)),
                      site = factor(sample(sites, n, TRUE, prob = seq_len(sites)^2)))
  predictor <- rnorm(sites)[trial$site] + trial$arm * ifelse(trial$marker == 1, 0.5, pick(c(-0.5, 0, 0.5)))
  trial$responds <- rbinom(n, 1, plogis(predictor + pick(c(-2, 0, 1))))
  trial$score <- rnorm(n, predictor)
  trial$strategy <- ifelse(trial$arm == trial$marker & runif(n) < 0.6, "guided", "unguided")
  trial
}

# Fewer strata, with covariates that act on every outcome, and not as any model here assumes. Times are tied in half.
adjusted_trial <- function(seed) {
  set.seed(seed)
  n <- pick(250:700)
  trial <- data.frame(arm = rbinom(n, 1, pick(c(1 / 3, 1 / 2, 3 / 4))), marker = rbinom(n, 1, runif(1, 0.3, 0.7)),
                      site = factor(sample(pick(2:5), n, TRUE)), age = rnorm(n, 60, 9),
                      grade = sample(c("low", "middle", "high"), n, TRUE), level = round(runif(n, 0, 12)))
  predictor <- rnorm(5, 0, 0.5)[trial$site] + sin(trial$age / 6) + (trial$grade == "high") +
    trial$arm * ifelse(trial$marker == 1, 0.5, pick(c(-0.5, 0, 0.5)))
  trial$responds <- rbinom(n, 1, plogis(predictor - pick(0:1)))
  trial$score <- rnorm(n, predictor)
  trial$time <- rweibull(n, 1 + 0.3 * trial$arm, 10 * exp(predictor / 2))
  if (seed %% 2 == 0) trial$time <- ceiling(trial$time)
  trial$status <- rbinom(n, 1, 0.8)
  trial$strategy <- ifelse(trial$arm == trial$marker & runif(n) < 0.6, "guided", "unguided")
  trial
}

# The indomethacin trial, in the same columns. Its response, pancreatitis, is harmful.
indomethacin <- function() {
  given <- trial_data("indomethacin.csv")
  data.frame(arm = as.numeric(given$rx == "1_indomethacin"), marker = as.numeric(given$sod == "1_yes"),
             site = given$site, risk = given$risk, responds = as.numeric(given$outcome == "1_yes"))
}

populations <- list(positive = 1, negative = 0, overall = 0:1)

patients_of <- function(trial, claim) trial[trial$marker %in% populations[[claim]], ]

figures <- function(fit, claim, columns = c("estimate", "statistic")) unlist(fit$rows[fit$rows$claim == claim, columns])

# The estimate, and the z behind a two-sided `p_classical`.
classical <- function(fit, claim, direction = 1) {
  row <- figures(fit, claim, c("estimate", "p_classical"))
  effect <- if (grepl("ratio", fit$measure)) log(row[[1]]) else row[[1]]
  c(row[[1]], -direction * sign(effect) * qnorm(row[[2]] / 2))
}

with_interval <- c("estimate", "conf_low", "conf_high")

analyse <- function(design, formula, trial, ...) quietly(analyze_trial(design, with_survival(formula), trial, ...))

exact_cox <- function(terms, trial, ...) {
  control <- survival::coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 50)
  do.call(survival::coxph, list(with_survival(paste("Surv(time, status) ~", terms)), trial, control = control, ...))
}

exact_glm <- function(terms, trial) {
  suppressWarnings(glm(as.formula(paste("responds ~", terms)), binomial, trial, epsilon = 1e-13, maxit = 100))
}

# The standardised effect on a scale, and its standard error, with a logistic model for each marker group.
standardise <- function(trial, terms, measure = "risk_difference") {
  influence <- do.call(rbind, lapply(split(trial, trial$marker), function(group) {
    model <- exact_glm(paste("arm +", terms), group)
    sapply(1:0, function(given) {
      predicted <- predict(model, transform(group, arm = given), type = "response")
      predicted + (group$arm == given) * (group$responds - predicted) / mean(group$arm == given)
    })
  }))
  rates <- colMeans(influence)
  scale <- switch(measure, risk_difference = identity, risk_ratio = log, odds_ratio = qlogis)
  slope <- switch(measure, risk_difference = 1, risk_ratio = 1 / rates, odds_ratio = 1 / (rates * (1 - rates)))
  c(estimate = -diff(scale(rates)), error = sqrt(var(drop(influence %*% (c(1, -1) * slope))) / nrow(trial)))
}

# Han, "On the use of marker strategy design to detect predictive marker effect in cancer immunotherapy" (thesis),
# Tables 2 to 5. The strategy design leaves half of the patients unguided; the stratified design leaves all of them.

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)

n <- 200

binary_outcomes <- function(trials, setting, unguided) {
  counts <- helpers$binary_trials(trials, n, setting, unguided)
  cbind(
    between_strategy_pct = 100 * helpers$rejects(helpers$wald(counts$arms, c(1, -1))),
    interaction_pct = 100 * helpers$rejects(helpers$wald(counts$cells, helpers$interaction_contrast)),
    responders = colSums(counts$cells$responders)
  )
}

# The thesis gives each patient a 20% chance of censoring but no mechanism. This one has that chance.
exponential_censoring <- function(death, hazard) {
  dropout <- rexp(length(death), hazard / 4)
  list(time = pmin(death, dropout), event = death < dropout)
}

survival_trials <- function(trials, setting, unguided, censor = exponential_censoring) {
  positive <- helpers$coin(n, trials, setting$prevalence)
  guided <- helpers$coin(n, trials, 1 - unguided)
  treated <- (guided & positive) | (!guided & helpers$coin(n, trials, 0.5))
  hazard <- helpers$cell_values(setting)[1 + positive + 2 * treated]
  observed <- censor(matrix(rexp(n * trials, hazard), n), hazard)
  helpers$longest_first(c(observed, list(positive = positive, guided = guided, treated = treated)))
}

survival_statistics <- function(patients, prevalence) {
  z <- function(...) helpers$standardise(helpers$log_rank(patients$event, ...))
  cbind(
    between = z(patients$guided),
    interaction = sqrt(1 - prevalence) * z(patients$treated, patients$positive) -
      sqrt(prevalence) * z(patients$treated, !patients$positive),
    median = helpers$kaplan_meier_median(patients$time, patients$event)
  )
}

survival_outcomes <- function(trials, setting, unguided) {
  statistics <- helpers$in_batches(trials, function(size) {
    survival_statistics(survival_trials(size, setting, unguided), setting$prevalence)
  })
  cbind(
    between_strategy_pct = 100 * helpers$rejects(statistics[, "between"]),
    interaction_pct = 100 * helpers$rejects(statistics[, "interaction"]),
    median_months = 12 * statistics[, "median"]
  )
}

strategy_table <- function(table, outcomes, trials) {
  helpers$recompute(table, function(setting) helpers$average(outcomes(trials, setting, 0.5)[, 1:2]))
}

comparison_table <- function(table, outcomes, trials) {
  helpers$recompute(table, function(setting) {
    strategy <- outcomes(trials, setting, 0.5)
    stratified <- outcomes(trials, setting, 1)[, -1]
    colnames(strategy)[-1] <- paste0("strategy_", colnames(strategy)[-1])
    colnames(stratified) <- paste0("stratified_", colnames(stratified))
    helpers$average(cbind(strategy, stratified))
  })
}

table2 <- function(trials) strategy_table("han-table2", binary_outcomes, trials)
table3 <- function(trials) strategy_table("han-table3", survival_outcomes, trials)
table4 <- function(trials) comparison_table("han-table4", binary_outcomes, trials)
table5 <- function(trials) comparison_table("han-table5", survival_outcomes, trials)

# Regenerates adaptive.csv and flat-prior-text.csv: IMpassion031, assurance and a change of the sample size, worked out
# without any of the project's own code. It also stops unless each source's own method gives what the source printed,
# which confirms the causes in differences.csv. From the repository root:
#
#     Rscript validation/independent/adaptive.R

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)
impassion <- helpers$load_script("impassion.R")
helpers$start_stream(11)

figure <- function(table, row, column, expected, share = 1e-6) {
  data.frame(table, row, column, expected, std_error = share * expected)
}

confirm <- function(value, printed, within) {
  if (any(abs(value - printed) > within)) stop("The source's method gives ", toString(signif(value, 8)))
}

# IMpassion031 ----

# The paper's way must give every printed figure. The other two ways each make one of the engine's two changes, and
# only drawing the markers may spoil that.
explain_impassion <- function() {
  printed <- helpers$read_published("impassion031-simulation-text")
  misses <- rbind(
    paper = impassion$against_printed(printed, impassion$fixed_groups, impassion$unstratified),
    stratified = impassion$against_printed(printed, impassion$fixed_groups, impassion$stratified),
    drawn = impassion$against_printed(printed, impassion$drawn_groups, impassion$unstratified)
  )
  print(misses)
  stopifnot(misses[c("paper", "stratified"), "missed"] == 0, misses["drawn", "missed"] > 0)
}

as_the_engine <- function(setting) {
  impassion$figures(setting, impassion$drawn_groups, impassion$stratified)[c("column", "expected", "std_error")]
}

# Assurance ----
# A trial's score is followed on a clock that ends at 1. Its mean there is the drift.

# The chance that the score is between its bounds at each of the times but the last, and then above its upper bound.
# The drift is normal with this mean and variance. Miwa's method draws no random numbers.
first_above <- function(times, lower, upper, drift, variance = 0) {
  last <- length(times)
  sigma <- outer(times, times, pmin) + variance * outer(times, times)
  standard <- function(score) pmin(pmax((score - drift * times) / sqrt(diag(sigma)), -12), 12)
  if (last == 1) return(pnorm(-standard(upper[1])))
  mvtnorm::pmvnorm(standard(c(lower[seq_len(last - 1)], upper[last])), standard(c(upper[seq_len(last - 1)], Inf)),
                   corr = cov2cor(sigma), algorithm = mvtnorm::Miwa(steps = 512))[1]
}

# The chance of a claim at each look.
claims <- function(design, drift, variance = 0) {
  vapply(seq_along(design$times), function(look) {
    first_above(design$times[seq_len(look)], design$lower, design$upper, drift, variance)
  }, 0)
}

# The bounds that spend an error by Hwang, Shih and DeCani's function, while the score stays above `others`.
spending_bounds <- function(times, error, gamma, others, drift) {
  spent <- diff(c(0, error * expm1(-gamma * times) / expm1(-gamma)))
  bounds <- numeric()
  for (look in seq_along(times)) {
    excess <- function(bound) first_above(times[seq_len(look)], others, c(bounds, bound), drift) - spent[look]
    bounds[look] <- uniroot(excess, c(-4, 4), tol = 1e-11)$root
  }
  bounds
}

# gsDesign's default: the futility bounds do not bind, and meet the efficacy bounds at the end.
default_design <- function(looks) {
  times <- seq_len(looks) / looks
  upper <- spending_bounds(times, 0.025, -4, rep(-Inf, looks), 0)
  lower <- function(drift) -spending_bounds(times, 0.1, -2, -upper, -drift)
  drift <- uniroot(function(drift) lower(drift)[looks] - upper[looks], c(3.25, 3.45), tol = 1e-10)$root
  list(times = times, lower = lower(drift), upper = upper, drift = drift)
}

# With a flat prior, the drift given a look is normal about its estimate, with the estimate's variance.
flat_predictive <- function(design, look, score) {
  now <- design$times[look]
  later <- -seq_len(look)
  rest <- list(times = design$times[later] - now, lower = design$lower[later] - score,
               upper = design$upper[later] - score)
  sum(claims(rest, score / now, 1 / now))
}

assurance <- function(design) {
  prior <- c(0.75, 0.5) * design$drift
  whole <- sum(claims(design, prior[1], prior[2]^2))
  confirm(whole, 0.5954771, 1e-6)
  weighted <- Vectorize(function(u) dnorm(u) * sum(claims(design, prior[1] + prior[2] * u)))
  over_half <- integrate(weighted, -0.5, 7, rel.tol = 1e-8)$value
  # gsDesign applies Simpson's rule in panels of a twelfth of a standard deviation. The cut is at the edge of one, and
  # that point keeps its weight from the panel below, which is a sixth of the panel's width.
  confirm(over_half + weighted(-0.5) / 72, 0.5554313, 1e-6)
  figure("assurance-text", 1, c("assurance", "assurance_over_half"), c(whole, over_half))
}

# More events ----

# Each arm's chance of being at risk and its expected deaths, on a fine grid of times since entry, for one patient.
at_month <- function(month) {
  edges <- sort(unique(c(seq(0, month, by = 1 / 2000), month)))
  time <- edges[-1] - diff(edges) / 2
  entered <- approx(c(0:8, 17.94), c(0, cumsum(1:8 / 9), 13.94) / 13.94, month - time, rule = 2)$y
  ratio <- ifelse(time < 5, 1, 0.7)
  hazard <- log(2) / 16.7
  at_risk <- exp(-hazard * cbind(time, pmin(time, 5) + 0.7 * pmax(time - 5, 0))) * 0.95^(time / 12) * entered / 2
  list(ratio = ratio, at_risk = at_risk, deaths = at_risk * hazard * cbind(1, ratio) * diff(edges))
}

at_events <- function(events) {
  at_month(uniroot(function(month) 521 * sum(at_month(month)$deaths) - events, c(30, 60), tol = 1e-9)$root)
}

# The hazard ratio at which the expected Cox score is 0.
cox_limit <- function(trial) {
  odds <- trial$at_risk[, 2] / trial$at_risk[, 1]
  score <- function(ratio) sum(trial$deaths[, 2] - rowSums(trial$deaths) / (1 + 1 / (ratio * odds)))
  uniroot(score, c(0.5, 1), tol = 1e-10)$root
}

average_ratios <- function() {
  trials <- list(at_month(31.96715), at_events(298), at_events(335))
  confirm(vapply(trials, cox_limit, 0), c(0.7966399, 0.7861833, 0.7760959), 1e-6)
  ratios <- vapply(trials, function(trial) exp(weighted.mean(log(trial$ratio), rowSums(trial$deaths))), 0)
  figure("reestimation-text", 1, paste0("hazard_ratio_", c("look", 298, 335)), ratios)
}

five <- default_design(5)
two <- default_design(2)
# With one look to come, the flat prior's predictive power is pnorm((z - c * sqrt(t)) / sqrt(1 - t)), where z is the
# statistic at the fraction t and c is the final boundary.
flat <- c(flat_predictive(five, 2, five$lower[2]), pnorm((0.5 - two$upper[2] * sqrt(0.5)) / sqrt(0.5)))
write.csv(data.frame(looks = c(5, 2), flat_predictive_power = sprintf("%.6f", flat)), quote = FALSE, row.names = FALSE,
          file.path(helpers$resources, "flat-prior-text.csv"))

explain_impassion()
results <- rbind(helpers$recompute("impassion031-simulation-text", as_the_engine), assurance(five), average_ratios())
results[4:5] <- lapply(results[4:5], signif, digits = 9)
write.csv(results, file.path(helpers$resources, "adaptive.csv"), quote = FALSE, row.names = FALSE)

# Regenerates protocols.csv: the bounds of KEYNOTE-189 and of trials with several arms, worked out without any of the
# project's own code. From the repository root:
#
#     Rscript validation/independent/protocols.R

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)
helpers$start_stream(9)

# The chance that some statistic is above its boundary. Miwa's method draws no random numbers.
crossing <- function(z, correlation) {
  1 - mvtnorm::pmvnorm(upper = z, sigma = correlation, algorithm = mvtnorm::Miwa(steps = 1024))[1]
}

# `information` has a row for each arm and a column for each look; `between` is the correlation of two arms.
correlation_of <- function(information, between) {
  arm <- c(row(information))
  look <- c(col(information))
  outer(seq_along(arm), seq_along(arm), function(i, j) {
    first <- pmin(look[i], look[j])
    shared <- sqrt(information[cbind(arm[i], first)] * information[cbind(arm[j], first)])
    ifelse(arm[i] == arm[j], 1, between) * shared / sqrt(c(information)[i] * c(information)[j])
  })
}

# Boundaries that spend `spent` by each look, with the arms' nominal levels in the proportions of `nominal`.
boundaries <- function(information, spent, between = 0, nominal = array(1, dim(information))) {
  correlation <- correlation_of(information, between)
  z <- numeric()
  for (look in seq_along(spent)) {
    so_far <- seq_len(look * nrow(information))
    with_level <- function(level) c(z, -qnorm(level * nominal[, look] / max(nominal[, look])))
    excess <- function(level) crossing(with_level(level), correlation[so_far, so_far, drop = FALSE]) - spent[look]
    z <- with_level(uniroot(excess, c(1e-6, 0.1), tol = 1e-13)$root)
  }
  matrix(z, nrow(information))
}

obrien_fleming <- function(information, alpha) 2 * pnorm(qnorm(alpha / 2) / sqrt(information / max(information)))

one_arm <- function(information, alpha) c(boundaries(rbind(information), obrien_fleming(information, alpha)))

# Whether the log-rank statistic of KEYNOTE-189 has crossed by each look.
keynote_trials <- function(trials, events, z, n = 617) {
  entry <- matrix(approx(c(0, 2, 6, 12, 36), c(0, 2, 4, 6, 12), runif(n * trials, 0, 36))$y, n)
  treated <- helpers$coin(n, trials, 2 / 3)
  death <- matrix(rexp(n * trials, log(2) / 13 * 0.70025^treated), n)
  lost <- matrix(rexp(n * trials, 0.00133), n)
  date <- ifelse(death < lost, entry + death, Inf)
  dates <- apply(date, 2, function(own) sort(own)[events])
  crossed <- vapply(seq_along(events), function(look) {
    cut <- rep(dates[look, ], each = n)
    seen <- helpers$longest_first(list(time = pmin(death, lost, cut - entry), event = date <= cut, treated = treated))
    helpers$standardise(helpers$log_rank(seen$event, seen$treated)) >= z[look]
  }, logical(trials))
  structure(t(apply(crossed, 1, cummax)), dimnames = list(NULL, paste0("power_", seq_along(events))))
}

# A computed figure is given a millionth of its value as its error, or more if the engine's integral is coarser.
figure <- function(table, row, column, expected, share = 1e-6) {
  data.frame(table, row, column, expected, std_error = share * expected)
}

anderson <- function(printed) {
  events <- rbind(H1 = c(155, 305), H2 = c(160, 320), H3 = c(165, 335))
  own <- events[strsplit(printed$intersection, "+", fixed = TRUE)[[1]], , drop = FALSE]
  alpha <- 0.025 / nrow(own)
  nominal <- t(pnorm(-apply(own, 1, one_arm, alpha)))
  z <- boundaries(own, rowSums(apply(own, 1, obrien_fleming, alpha)), 0.5, nominal)
  z <- z[match(printed$hypothesis, rownames(own)), printed$look]
  figure("anderson2022-text", printed$row, paste0(c("z", "p"), "_parametric_arms"), c(z, pnorm(-z)), c(5e-5, 5e-4))
}

step_down <- function(arms) boundaries(matrix(1:2, arms, 2, byrow = TRUE), c(0.026, 0.05), 1 / 3)[1, 2]

events <- c(240, 332, 416)
planned <- one_arm(events, 0.0155)
powers <- helpers$average(helpers$in_batches(40000, function(trials) keynote_trials(trials, events, planned)))
printed <- helpers$read_published("anderson2022-bounds")
printed$row <- seq_len(nrow(printed))

results <- rbind(
  figure("keynote-text", 1, paste0("z_", 1:3), planned),
  cbind(table = "keynote-text", row = 1, powers),
  figure("keynote-text", 2, paste0("z_", 1:3), one_arm(c(235, 332, 416), 0.0155)),
  figure("several-arms-text", 2, c("one_arm_2", "two_arms_2", "three_arms_2"), vapply(1:3, step_down, 0), 5e-5),
  do.call(rbind, lapply(which(printed$example == 2), function(row) anderson(printed[row, ])))
)
results[4:5] <- lapply(results[4:5], signif, digits = 9)
write.csv(results, file.path(helpers$resources, "protocols.csv"), quote = FALSE, row.names = FALSE)

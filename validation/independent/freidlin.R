# Freidlin and others (2014), Table 2: the marker sequential test (MaST) with a survival outcome. The hazard ratios are
# taken as printed, although 0.71 and 0.80 are rounded. The overall test is the ordinary, unstratified log-rank test.

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)

# 833 patients at 20 a month bring 250 positives on average.
n <- 833
alpha <- 0.025
alpha1 <- 0.022

analysed_trials <- function(trials, setting) {
  positive <- helpers$coin(n, trials, 0.3)
  treated <- helpers$coin(n, trials, 0.5)
  hazard <- log(2) / 10 * c(1, 1, setting$hr_neg, setting$hr_pos)[1 + positive + 2 * treated]
  entry <- matrix(runif(n * trials, 0, n / 20), n)
  death <- entry + rexp(n * trials, hazard)
  analysis <- vapply(seq_len(trials), function(i) sort.int(death[positive[, i], i], partial = 164)[164], 0)
  analysis <- rep(analysis, each = n)
  # A patient who would enter after the analysis gets a negative time, and so is in no event's risk set.
  helpers$longest_first(list(
    time = pmin(death, analysis) - entry, event = death <= analysis, positive = positive, treated = treated
  ))
}

claims <- function(patients, stratify = TRUE) {
  pos <- helpers$log_rank(patients$event, patients$treated, patients$positive)
  neg <- helpers$log_rank(patients$event, patients$treated, !patients$positive)
  overall <- if (stratify) Map(`+`, pos, neg) else helpers$log_rank(patients$event, patients$treated)
  wins <- function(test, level) helpers$standardise(test) > qnorm(1 - level)
  cbind(
    alone_pos = wins(pos, alpha),
    alone_neg = wins(neg, alpha),
    overall = wins(overall, alpha),
    sequential_pos = wins(pos, alpha),
    sequential_neg = wins(pos, alpha) & wins(neg, alpha),
    mast_pos = wins(pos, alpha1) | wins(overall, alpha - alpha1),
    mast_neg = ifelse(wins(pos, alpha1), wins(neg, alpha), wins(overall, alpha - alpha1))
  )
}

table2 <- function(trials) {
  helpers$recompute("freidlin2014-table2", function(setting) {
    batch <- function(size) claims(analysed_trials(size, setting), stratify = FALSE)
    helpers$average(helpers$in_batches(trials, batch, size = 100))
  })
}

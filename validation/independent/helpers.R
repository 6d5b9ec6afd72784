# Building blocks for the table simulations. Each statistic is computed for many trials at once: a trial is a column
# of a matrix, and a row is a patient (survival outcomes) or a cell of the design (binary outcomes).

resources <- "validation/src/main/resources/org/markertrial/validation"

read_published <- function(table) read.csv(file.path(resources, paste0(table, ".csv")))

# A script's definitions, in an environment of their own.
load_script <- function(name) {
  definitions <- new.env()
  source(file.path("validation/independent", name), local = definitions)
  definitions
}

# Names the generators too, so that the output does not depend on R's defaults.
start_stream <- function(seed) set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")

# Stacks simulate(size), which has one row a trial, over batches small enough to keep the matrices cheap.
in_batches <- function(trials, simulate, size = 500) {
  stopifnot(trials %% size == 0)
  do.call(rbind, replicate(trials / size, simulate(size), simplify = FALSE))
}

# Averages each named column of outcomes over the trials.
average <- function(outcomes) {
  data.frame(
    column = colnames(outcomes),
    expected = colMeans(outcomes),
    std_error = apply(outcomes, 2, sd) / sqrt(nrow(outcomes)),
    row.names = NULL
  )
}

# Applies estimate(setting), which answers like average(), to the published rows that keep(published) selects.
recompute <- function(table, estimate, keep = function(published) TRUE) {
  message(table)
  published <- read_published(table)
  rows <- seq_len(nrow(published))[keep(published)]
  do.call(rbind, lapply(rows, function(row) cbind(table, row, estimate(published[row, ]))))
}

# Two-sided test at 5%. An undefined statistic (an empty cell, or a variance of zero) does not reject.
rejects <- function(z) is.finite(z) & abs(z) > qnorm(0.975)

# Binary outcomes ----

# A setting's response rates or hazards, in the order of cells used throughout.
cell_values <- function(setting) {
  unlist(setting[c("control_neg", "control_pos", "treated_neg", "treated_pos")], use.names = FALSE)
}

interaction_contrast <- c(1, -1, -1, 1)

# The chances of the four cells in the guided arm, then of the four in the unguided arm.
cell_chances <- function(prevalence, unguided, treated) {
  marker <- c(1 - prevalence, prevalence)
  c((1 - unguided) * c(marker[1], 0, 0, marker[2]), unguided * c((1 - treated) * marker, treated * marker))
}

# Patients and responders by cell and by arm. Simple randomisation makes the counts multinomial.
binary_trials <- function(trials, n, setting, unguided, treated = 0.5) {
  patients <- rmultinom(trials, n, cell_chances(setting$prevalence, unguided, treated))
  responders <- matrix(rbinom(length(patients), patients, cell_values(setting)), nrow(patients))
  total <- function(group) list(patients = rowsum(patients, group), responders = rowsum(responders, group))
  list(cells = total(rep(1:4, times = 2)), arms = total(rep(1:2, each = 4)))
}

# The unpooled Wald statistic for a contrast of independent response rates.
wald <- function(counts, contrast) {
  rate <- counts$responders / counts$patients
  colSums(contrast * rate) / sqrt(colSums(contrast^2 * rate * (1 - rate) / counts$patients))
}

# Survival outcomes ----
# Times are continuous, so there are no ties. Columns run from the longest time to the shortest, which makes a
# patient's risk set the rows from the first down to their own.

coin <- function(n, trials, chance) matrix(runif(n * trials) < chance, n)

# Reorders every matrix in the list by its element `time`.
longest_first <- function(patients) {
  time <- patients$time
  index <- order(col(time), time, decreasing = c(FALSE, TRUE), method = "radix")
  lapply(patients, function(x) matrix(x[index], nrow(time)))
}

# Cumulative sums within each column.
running_total <- function(x) {
  total <- matrix(cumsum(x), nrow(x))
  total - rep(c(0, total[nrow(x), -ncol(x)]), each = nrow(x))
}

# The log-rank score (expected less observed events in `group`, so benefit is positive) and its variance, among the
# patients that `among` marks.
log_rank <- function(event, group, among = array(TRUE, dim(event))) {
  share <- running_total(group & among) / pmax(running_total(among), 1)
  counted <- event & among
  list(score = colSums(counted * (share - group)), variance = colSums(counted * share * (1 - share)))
}

standardise <- function(test) test$score / sqrt(test$variance)

# The first time at which the Kaplan-Meier curve is at or below a half; NA if it stays above. Where the curve rests on
# exactly a half, survival::survfit takes the middle of that step instead.
kaplan_meier_median <- function(time, event) {
  curve <- rep(1, ncol(time))
  found <- rep(NA_real_, ncol(time))
  for (at_risk in rev(seq_len(nrow(time)))) {
    curve <- curve * (1 - event[at_risk, ] / at_risk)
    crossed <- is.na(found) & curve <= 0.5 + 1e-12
    found[crossed] <- time[at_risk, crossed]
  }
  found
}

# The root of the Cox likelihood-ratio chi-square for a 0/1 covariate, positive for benefit. Where the likelihood has
# no maximum, the capped Newton steps go on until it is flat, which gives its supremum.
cox_signed_root <- function(event, group) {
  n <- nrow(event)
  share <- running_total(group) / seq_len(n)
  observed <- colSums(event & group)
  log_ratio <- numeric(ncol(event))
  open <- seq_along(log_ratio)
  while (length(open) > 0) {
    at_null <- share[, open, drop = FALSE]
    weight <- at_null * rep(exp(log_ratio[open]), each = n)
    chance <- event[, open, drop = FALSE] * weight / (1 - at_null + weight)
    score <- observed[open] - colSums(chance)
    step <- score / pmax(colSums(chance * (1 - chance)), 1e-12)
    log_ratio[open] <- log_ratio[open] + pmin(pmax(step, -1), 1)
    open <- open[score * step > 1e-6]
  }
  gain <- log_ratio * observed - colSums(event * log1p(share * rep(expm1(log_ratio), each = n)))
  -sign(log_ratio) * sqrt(2 * pmax(gain, 0))
}

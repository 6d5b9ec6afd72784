# Shared by the test-differential files, which compare analyze_trial() with R's own tests on seeded random trials.
#
# A reference is a matrix with a row for each claim, made by reference_row(). NA means that the figure is undefined, so
# the analysis must not give one. NaN means that R's own fit is degenerate, so there is nothing to compare with.

differential_seeds <- 1:170
differential_tolerance <- 1e-6
z_95 <- stats::qnorm(0.975)

pick <- function(values) values[[sample.int(length(values), 1)]]

# Patients without an outcome yet. A third of the trials are tiny, and some have a marker group with an empty arm.
random_patients <- function(seed) {
  set.seed(seed)
  n <- if (seed %% 41 == 0) 2000 else pick(pick(list(12:30, 31:150, 151:700)))
  marker <- stats::rbinom(n, 1, pick(c(0.05, 0.95, stats::runif(6, 0.1, 0.9))))
  arm <- stats::rbinom(n, 1, pick(c(1 / 4, 1 / 3, 1 / 2, 2 / 3, 3 / 4)))
  if (stats::runif(1) < 0.08) arm[marker == pick(0:1)] <- pick(0:1)
  # Both values occur in each column, so that no trial is refused for its coding.
  marker[1:2] <- 0:1
  if (all(arm == arm[1])) arm[1] <- 1 - arm[1]
  unknown <- stats::runif(n) < pick(c(0, 0, 0.05, 0.3)) & seq_len(n) > 2
  guided <- arm == marker & !unknown & stats::runif(n) < 0.7
  data.frame(arm, truth = marker, marker = ifelse(unknown, NA, marker),
             group = ifelse(unknown, "unknown", ifelse(marker == 1, "positive", "negative")),
             strategy = ifelse(guided, "guided", "unguided"), stringsAsFactors = FALSE)
}

# A linear predictor with a prognostic marker, and effects that may be absent, equal or opposite in the two groups.
random_predictor <- function(patients) {
  effect <- pick(c(0, 0.4, -0.4, 1.2)) * pick(list(c(1, 1), c(0, 1), c(-1, 1)))
  pick(c(0, 0, 1.5, -1.5)) * patients$truth + effect[patients$truth + 1] * patients$arm
}

# `sparse` means under five of `counted` (patients, events, or the rarer outcome) in some marker group's arm.
new_trial <- function(seed, patients, formula, counted) {
  cell <- list(factor(patients$arm, 0:1), factor(patients$marker, 0:1))
  fewest <- min(vapply(counted, function(rows) min(table(lapply(cell, `[`, rows))), 0))
  benefit <- pick(c("higher", "higher", "lower"))
  list(seed = seed, patients = patients, formula = formula, sparse = fewest < 5, benefit = benefit,
       direction = if (benefit == "higher") 1 else -1, unavailable = pick(c("exclude", "include", "include")))
}

# The designs share their tests, so one of them meets every trial and the others every `step`th.
some_of <- function(trials, step, first = 1) trials[seq(first, length(trials), step)]

in_group <- function(trial, group) trial$patients[trial$patients$group %in% group, ]

overall_groups <- function(unavailable) c("positive", "negative", if (unavailable == "include") "unknown")

has_both_arms <- function(patients) all(0:1 %in% patients$arm)

reference_row <- function(estimate = NA, interval = c(NA, NA), statistic = NA, p_value = NA) {
  stats::setNames(as.numeric(c(estimate, interval, statistic, p_value)),
                  c("estimate", "conf_low", "conf_high", "statistic", "p_value"))
}

# A row for a normal statistic, or a t statistic with `df`, that is positive when the treatment helps.
one_sided <- function(estimate, interval, statistic, df = Inf) {
  reference_row(estimate, interval, statistic, stats::pt(-statistic, df))
}

two_sided <- function(row, df = Inf) replace(row, "p_value", 2 * stats::pt(-abs(row[["statistic"]]), df))

joint_row <- function(z) reference_row(statistic = sum(z^2), p_value = stats::pchisq(sum(z^2), 2, lower.tail = FALSE))

# The claims whose tests MaST makes at its default levels.
mast_path <- function(reference) {
  c("positive", if (isTRUE(reference["positive", "p_value"] < 0.022)) "negative" else "overall")
}

# Whether a refusal names an empty cell, or an empty strategy arm, that is indeed empty.
names_empty_cell <- function(message, patients) {
  cell <- regmatches(message, regexec("no (treated|control) marker-(positive|negative) patients", message))[[1]]
  if (length(cell) > 0) return(!any(patients$arm == (cell[2] == "treated") & patients$group == cell[3]))
  grepl("guided", message) && length(unique(patients$strategy)) == 1
}

# Where a default test has gone beyond the classical one, R's own test is `p_classical`. Only means change their
# interval.
as_classical <- function(rows, reference, is_mean) {
  at <- match(rownames(reference), rows$claim)
  changed <- which(rows$p_value[at] != rows$p_classical[at])
  stopifnot(is_mean || all(rows$p_value[at][changed] > rows$p_classical[at][changed]))
  reference[changed, c("statistic", if (is_mean) c("conf_low", "conf_high"))] <- NaN
  list(rows = transform(rows, p_value = rows$p_classical), reference = reference)
}

# Differences are relative for p-values and for figures above 1, and absolute otherwise. Ratios are compared as logs.
differences <- function(rows, reference, is_ratio) {
  ours <- as.matrix(rows[match(rownames(reference), rows$claim), colnames(reference)])
  if (is_ratio) ours[, 1:3] <- log(ours[, 1:3])
  floor <- matrix(c(1, 1, 1, 1, 1e-100), nrow(reference), 5, byrow = TRUE)
  gap <- abs(ours - reference) / pmax(abs(reference), floor)
  gap[is.na(gap)] <- Inf
  gap[which(ours == reference | is.nan(reference) | (is.na(ours) & is.na(reference)))] <- 0
  dimnames(gap) <- dimnames(reference)
  list(gap = gap, ours = ours)
}

# `case` holds the design, the reference, and `needed`: the claims that the design's decision cannot do without.
compare_trial <- function(trial, case) {
  formula <- if (is.null(case$formula)) trial$formula else case$formula
  fit <- tryCatch(
    suppressWarnings(classes = "markertrial_warning", markertrial::analyze_trial(
      case$design, formula, trial$patients, benefit = trial$benefit, endpoint = trial$endpoint, seed = 1
    )),
    markertrial_error = conditionMessage
  )
  needed <- if (is.null(case$needed)) rownames(case$reference) else case$needed
  defined <- !anyNA(case$reference[needed, "p_value"])
  outcome <- function(status, problem = "") {
    list(status = status, problem = if (nzchar(problem)) paste0("seed ", trial$seed, ": ", problem))
  }
  if (is.character(fit)) {
    if (defined) return(outcome("refused", problem = paste("R has an answer, but:", fit)))
    is_true <- names_empty_cell(fit, trial$patients) || trial$is_true_cause(fit, trial)
    return(outcome("refused", problem = if (is_true) "" else paste("the cause is untrue:", fit)))
  }
  classical <- as_classical(fit$rows, case$reference, identical(trial$endpoint, "normal"))
  found <- differences(classical$rows, classical$reference, "time" %in% names(trial$patients))
  wrong <- which(found$gap > differential_tolerance, arr.ind = TRUE)
  problems <- sprintf("%s %s is %.9g, not %.9g", rownames(found$gap)[wrong[, 1]], colnames(found$gap)[wrong[, 2]],
                      found$ours[wrong], case$reference[wrong])
  outcome(if (defined) "compared" else "degenerate",  paste(problems, collapse = "; "))
}

# Expects agreement on every trial. So that refusals cannot pass for agreement, a quarter of the trials must have had an
# answer to compare, and a tenth must have been sparse as well.
expect_agreement <- function(trials, case_of) {
  outcomes <- lapply(trials, function(trial) compare_trial(trial, case_of(trial)))
  problems <- unlist(lapply(outcomes, `[[`, "problem"))
  testthat::expect(length(problems) == 0, paste(problems, collapse = "\n"))
  is_compared <- vapply(outcomes, `[[`, "", "status") == "compared"
  testthat::expect_gte(mean(is_compared), 1 / 4)
  testthat::expect_gte(mean(is_compared & vapply(trials, `[[`, TRUE, "sparse")), 1 / 10)
}

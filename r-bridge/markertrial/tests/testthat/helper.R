by_marker <- function(positive, negative) c(positive = positive, negative = negative)

ercc1 <- function() scenario_binary(0.58, by_marker(0.33, 0.47), by_marker(0.53, 0.23))

holm_pair <- function(...) {
  design_graph(list(high = hypothesis("y", "high"), all = hypothesis("y")), transitions = "holm", ...)
}

quietly <- function(code) suppressWarnings(code, classes = "markertrial_warning")

expect_near <- function(actual, expected, within) {
  gap <- if (length(actual) == length(expected)) max(abs(actual - expected)) else NA
  testthat::expect(isTRUE(gap < within), sprintf("%d values differ from the %d expected by %g, which is not below %g.",
                                                 length(actual), length(expected), gap, within))
}

expect_refused <- function(code, words) testthat::expect_error(code, words, class = "markertrial_error")

working <- function(result, name) {
  Filter(function(quantity) grepl(name, quantity$name), result$account$working)[[1]]$values
}

# bin/check names the folder of real trial data, which is not part of the project.
trial_data <- function(name) {
  file <- file.path(Sys.getenv("MARKERTRIAL_DATA"), name)
  testthat::skip_if_not(file.exists(file), paste(name, "is not here"))
  utils::read.csv(file)
}

survival_patients <- function(n, seed = 1) {
  set.seed(seed)
  patients <- data.frame(arm = stats::rbinom(n, 1, 0.5), marker = stats::rbinom(n, 1, 0.4), age = rnorm(n, 60, 9),
                         site = sample(letters[1:4], n, TRUE), status = stats::rbinom(n, 1, 0.8))
  patients$time <- stats::rexp(n, exp(0.02 * (patients$age - 60) - 0.5 * patients$arm * patients$marker))
  patients
}

# Runs a function in a new R process that has this one's libraries and the package attached.
in_new_r <- function(code, ...) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("callr")
  callr::r(code, ..., timeout = 120)
}

expect_coxph <- function(patients, extra = "", ties = "efron") {
  formula <- function(terms) as.formula(paste("Surv(time, status) ~", terms))
  control <- survival::coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 50)
  theirs <- function(term, ...) {
    survival::coxph(formula(paste("arm", extra, "+ strata(marker)", term)), patients, ties = ties, ...)
  }
  full <- theirs("+ arm:marker", control = control)
  common <- theirs("", control = control)
  score <- theirs("+ arm:marker", init = c(coef(common), 0), iter.max = 0)$score
  ours <- function(test) {
    analyze_trial(design_stratified(test = test, ties = ties), formula(paste("arm", extra, "| marker")), patients)
  }
  fit <- ours("auto")
  order <- c(1, length(coef(full)), seq_len(length(coef(full)) - 1)[-1])
  expect_near(fit$coefficients$estimate[-1], unname(coef(full))[order], 1e-7)
  expect_near(fit$coefficients$std_error[-1], unname(sqrt(diag(vcov(full))))[order], 1e-7)
  expect_near(working(fit, "log likelihood") / c(full$loglik[2], common$loglik[2]), c(1, 1), 1e-11)
  expect_near(abs(fit$rows$statistic), sqrt(2 * (full$loglik[2] - common$loglik[2])), 1e-7)
  expect_near(abs(ours("score")$rows$statistic), sqrt(score), 1e-7)
}

expect_survdiff_and_survfit <- function(patients) {
  fit <- analyze_trial(design_mast(), Surv(time, status) ~ arm + strata(site) | marker, patients)
  chi_square <- c(
    survival::survdiff(Surv(time, status) ~ arm + strata(site), patients[patients$marker == 1, ])$chisq,
    survival::survdiff(Surv(time, status) ~ arm + strata(site), patients[patients$marker == 0, ])$chisq,
    survival::survdiff(Surv(time, status) ~ arm + strata(site, marker), patients)$chisq
  )
  expect_near(abs(fit$rows$statistic[1:3]), sqrt(chi_square), 1e-7)
  curves <- survival::survfit(Surv(time, status) ~ marker + arm, patients)
  medians <- rev(unname(summary(curves)$table[, "median"]))
  testthat::expect_equal(fit$cells$median, ifelse(is.na(medians), Inf, medians), tolerance = 1e-7)
  ours <- fit$curves[fit$curves$marker == "positive" & fit$curves$treatment == "treated" & fit$curves$survival > 0, ]
  theirs <- summary(curves[4], times = ours$time)
  expect_near(c(ours$survival, ours$std_error), c(theirs$surv, theirs$std.err), 1e-7)
}

# The colon trial's deaths, in two arms.
colon_trial <- function() {
  testthat::skip_if_not_installed("survival")
  trial <- survival::colon
  trial <- trial[trial$etype == 2 & trial$rx != "Lev", ]
  trial$arm <- as.numeric(trial$rx == "Lev+5FU")
  trial
}

with_survival <- function(text) {
  scope <- list2env(list(Surv = survival::Surv, strata = survival::strata), parent = parent.frame(2))
  as.formula(text, env = scope)
}

fit_mast <- function(terms, data, ..., outcome = "Surv(time, status)", marker = "node4") {
  quietly(analyze_trial(design_mast(), with_survival(paste(outcome, "~", terms, "|", marker)), data, ...))
}

said <- function(result) paste(result$account$statements, collapse = " ")

# Each group's hazard ratio, the overall one and the patients used must be coxph's for `plain`.
expect_as_coxph <- function(fit, terms, plain) {
  formula <- with_survival(paste("Surv(time, status) ~", terms, "+ strata(node4)"))
  control <- survival::coxph.control(eps = 1e-11, toler.chol = 1e-13, iter.max = 50)
  fits <- lapply(list(1, 0, 0:1), function(groups) {
    rows <- plain$node4 %in% groups
    suppressWarnings(do.call(survival::coxph, list(formula, plain, subset = rows, control = control)))
  })
  expect_near(log(fit$rows$estimate[1:3]), vapply(fits, function(each) coef(each)[[1]], 0), 1e-6)
  testthat::expect_equal(sum(fit$cells$patients), fits[[3]]$n)
}

# The command line's output, with its exit status.
run_command <- function(...) {
  command <- Sys.getenv("MARKERTRIAL_COMMAND")
  testthat::skip_if_not(nzchar(command), "the command line is not here")
  suppressWarnings(system2(command, shQuote(c(...)), stdout = TRUE, stderr = TRUE))
}

# Responders then patients, for the treated and then the controls.
two_arms <- function(treated, control, marker = 1) {
  data.frame(y = c(1, 0, 1, 0), arm = c(1, 1, 0, 0), marker = marker,
             count = c(treated[1], treated[2] - treated[1], control[1], control[2] - control[1]))
}

said <- function(result) paste(result$account$statements, collapse = " ")

# The data of a generated trial as they stood at a time since accrual began.
as_at <- function(patients, date, time = "time", event = "event") {
  patients <- patients[patients$entry < date, ]
  for (k in seq_along(time)) {
    late <- patients[[time[k]]] > date - patients$entry + 1e-9
    patients[[event[k]]][late] <- 0
    patients[[time[k]]][late] <- date - patients$entry[late]
  }
  patients
}

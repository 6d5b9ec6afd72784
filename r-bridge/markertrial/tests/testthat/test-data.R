clean <- generate_trial(design_stratified(), ercc1(), 200, seed = 1)
analysis <- function(data, ...) analyze_trial(design_stratified(), response ~ treatment | marker, data, ...)
expected <- analysis(clean)

test_that("ordinary codings give the clean result", {
  messy <- transform(clean, response = ifelse(response == 1, " Yes", "no "), treatment = treatment == 1,
                     marker = factor(ifelse(marker == 1, "+", "-"), c("unused", "+", "-")))
  expect_identical(analysis(messy)$rows, expected$rows)
  expect_identical(analysis(data.frame(lapply(clean, as.character)))$rows, expected$rows)
  expect_identical(analysis(setNames(clean, toupper(names(clean))))$rows, expected$rows)
  counts <- aggregate(list(patients = rep(1, 200)), clean, sum)
  expect_equal(analysis(counts, weights = patients)$rows, expected$rows)
  expect_equal(analyze_trial(design_stratified(), response ~ treatment | marker, counts, weights = "patients")$rows,
               expected$rows)
})

test_that("labelled columns in a tibble are read by label or by number", {
  skip_if_not_installed("haven")
  skip_if_not_installed("tibble")
  labelled <- tibble::tibble(response = haven::labelled(2 - clean$response, c(Yes = 1, No = 2)), marker = clean$marker,
                             treatment = haven::labelled(clean$treatment + 1, c(Placebo = 1, Drug = 2)))
  expect_refused(analysis(labelled), "\"Drug\" and \"Placebo\".*`treated`")
  expect_identical(analysis(labelled, treated = "Drug")$rows, expected$rows)
  expect_identical(analysis(labelled, treated = 2)$rows, expected$rows)
})

test_that("missing values are counted by reason", {
  gaps <- rbind(clean, data.frame(response = c("", "1", "1"), treatment = c(1, NA, 1), marker = c("1", "1", ".")))
  expect_identical(analysis(gaps)$rows, expected$rows)
  expect_setequal(analysis(gaps)$excluded$reason, paste("missing", names(clean)))
})

test_that("a status may be 0/1, 1/2, logical or a Surv object, but only right-censored", {
  skip_if_not_installed("survival")
  patients <- survival_patients(100)
  patients$outcome <- survival::Surv(patients$time, patients$status)
  patients$interval <- survival::Surv(patients$time, patients$time + 1, type = "interval2")
  rows <- function(formula, ...) analyze_trial(design_stratified(), formula, patients, ...)$rows
  plain <- rows(Surv(time, status) ~ arm | marker)
  expect_identical(rows(Surv(time, status + 1) ~ arm | marker), plain)
  expect_identical(rows(survival::Surv(time, event = status == 1) ~ arm | marker), plain)
  expect_identical(rows(outcome ~ arm | marker), plain)
  expect_identical(rows(time ~ arm | marker, censor = 2 - 2 * status), plain)
  expect_refused(rows(interval ~ arm | marker), "`interval` is of type \"interval\"")
  expect_refused(rows(Surv(time, time + 1, status) ~ arm | marker), "counting")
  expect_refused(rows(Surv(time - 1, status) ~ arm | marker), "in row [0-9]+, but must be a time")
  expect_refused(rows(Surv(time, status) ~ arm * age | marker), "not supported")
  expect_refused(rows(Surv(time, status) ~ arm), "treatment \\| marker")
  expect_refused(rows(Surv(time, dead) ~ arm | marker), "no column `dead`")
})

test_that("indomethacin gives the Wald test of its eight counts", {
  trial <- trial_data("indomethacin.csv")
  cell <- interaction(trial$rx, trial$sod)
  rate <- tapply(trial$outcome == "1_yes", cell, mean)
  fit <- analyze_trial(design_stratified(test = "wald"), outcome ~ rx | sod, trial, treated = "1_indomethacin",
                       benefit = "lower")
  expect_near(fit$rows$statistic, -sum(rate * c(1, -1, -1, 1)) / sqrt(sum(rate * (1 - rate) / table(cell))), 1e-12)
})

test_that("ADaM data need a filter and a censoring column", {
  adtte <- trial_data("adtte.csv")
  run <- function(formula, ...) {
    analyze_trial(design_threshold("broad"), formula, adtte, treated = "A: Drug X", control = "B: Placebo", ...)
  }
  expect_refused(run(AVAL ~ ARM | BMRKR1, censor = CNSR), "the same `USUBJID`")
  expect_refused(run(Surv(AVAL, CNSR) ~ ARM | BMRKR1, subset = PARAMCD == "OS"), "may be swapped")
  expect_refused(run(AVAL ~ ARM | BMRKR1, subset = PARAMCD == "OS"), "may be a survival time")
  chosen <- adtte[adtte$PARAMCD == "OS" & adtte$ARM != "C: Combination", ]
  expect_near(log(run(AVAL ~ ARM | BMRKR1, censor = CNSR, subset = PARAMCD == "OS")$rows$estimate),
              coef(survival::coxph(survival::Surv(AVAL, CNSR == 0) ~ I(ARM == "A: Drug X"), chosen))[[1]], 1e-7)
})

test_that("the ERCC1 trial's counts give 0.035, with both warnings", {
  counts <- data.frame(arm = rep(c("guided", "unguided"), c(4, 2)), marker = c(1, 1, 0, 0, NA, NA),
                       treatment = c(1, 1, 0, 0, 0, 0), response = c(1, 0), n = c(65, 57, 42, 47, 53, 82))
  fit <- quietly(analyze_trial(design_strategy("standard"), response ~ treatment | marker, counts, arm, n))
  expect_near(fit$rows$p_value, 0.035, 5e-4)
  expect_setequal(fit$account$warnings$code, c("strategy_not_predictive", "interaction_not_identified"))
})

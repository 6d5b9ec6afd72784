# IMpassion031's adaptive enrichment design (Nguyen Duc and others 2021), as the paper simulates it and as the engine
# does. A stage's counts have a row for each trial, and the columns: positives on control and on treatment, then
# negatives on control and on treatment.

weights <- sqrt(c(102, 60) / 162)
early <- qnorm(1 - 0.0125)
final <- qnorm(1 - 0.0184283)

# The paper has the same patients in every trial.
fixed_groups <- function(trials, n, enriched) {
  positives <- ifelse(enriched, n / 2, round(0.47 * n / 2))
  cbind(positives, positives, n / 2 - positives, n / 2 - positives)
}

# The engine draws each marker. Randomising in pairs leaves a group's odd patient to either arm.
drawn_groups <- function(trials, n, enriched) {
  positives <- rbinom(trials, n, ifelse(enriched, 1, 0.47))
  arms <- function(size) {
    treated <- size %/% 2 + size %% 2 * rbinom(trials, 1, 0.5)
    cbind(size - treated, treated)
  }
  cbind(arms(positives), arms(n - positives))
}

# The treated responders beyond those expected, and their variance. Mantel and Haenszel's has `less` = 1.
excess <- function(patients, responders, less = 0) {
  n <- rowSums(patients)
  rate <- rowSums(responders) / n
  list(score = responders[, 2] - patients[, 2] * rate,
       variance = patients[, 1] * patients[, 2] * rate * (1 - rate) / (n - less))
}

pooled_z <- function(patients, responders) {
  test <- excess(patients, responders)
  test$score / sqrt(test$variance)
}

unstratified <- function(patients, responders) {
  pooled_z(patients[, 1:2] + patients[, 3:4], responders[, 1:2] + responders[, 3:4])
}

stratified <- function(patients, responders) {
  positive <- excess(patients[, 1:2], responders[, 1:2], 1)
  negative <- excess(patients[, 3:4], responders[, 3:4], 1)
  (positive$score + negative$score) / sqrt(positive$variance + negative$variance)
}

stage <- function(patients, rates, overall_test) {
  responders <- matrix(rbinom(length(patients), patients, rates[col(patients)]), nrow(patients))
  seen <- responders / patients
  positive <- pooled_z(patients[, 1:2], responders[, 1:2])
  overall <- overall_test(patients, responders)
  simes <- -qnorm(pmin(2 * pnorm(-pmax(positive, overall)), pnorm(-pmin(positive, overall))))
  data.frame(positive, overall, simes, gain_pos = seen[, 2] - seen[, 1], gain_neg = seen[, 4] - seen[, 3])
}

# Each figure's outcome in each trial; NA where the figure is conditional on a choice that the trial did not make.
outcomes <- function(setting, trials, groups, overall_test) {
  rates <- 0.95 * (0.48 + c(0, setting$gain_pos, 0, setting$gain_neg))
  first <- stage(groups(trials, 204, logical(trials)), rates, overall_test)
  early_positive <- pmin(first$positive, first$simes) > early
  early_overall <- pmin(first$overall, first$simes) > early
  goes_on <- !early_positive & !early_overall
  # An estimate must beat its bar. None can equal it in the paper's fixed groups.
  keeps_positive <- goes_on & first$gain_pos > setting$bar_pos + 1e-9
  keeps_overall <- goes_on & first$gain_neg > setting$bar_neg + 1e-9
  enriched <- keeps_positive & !keeps_overall
  only_overall <- keeps_overall & !keeps_positive
  both <- keeps_positive & keeps_overall

  second <- stage(groups(trials, 120, enriched), rates, overall_test)
  second$simes <- ifelse(both, second$simes, ifelse(enriched, second$positive, second$overall))
  passes <- function(test) weights[1] * first[[test]] + weights[2] * second[[test]] > final
  positive <- early_positive | keeps_positive & passes("simes") & passes("positive")
  overall <- early_overall | keeps_overall & passes("simes") & passes("overall")
  after <- function(choice) ifelse(choice, positive | overall, NA)
  cbind(
    claims_overall_only = early_overall & !early_positive, claims_positive_only = early_positive & !early_overall,
    claims_both = early_positive & early_overall, selects_none = goes_on & !keeps_positive & !keeps_overall,
    selects_positive = enriched, selects_overall = only_overall, selects_both = both,
    power_overall = overall, power_positive = positive, power_any = positive | overall, power_both = positive & overall,
    power_if_overall = after(only_overall), power_if_positive = after(enriched), power_if_both = after(both)
  )
}

# `share` is that of the trials which count towards each figure.
figures <- function(setting, groups, overall_test, trials = 400000) {
  each <- outcomes(setting, trials, groups, overall_test)
  expected <- colMeans(each, na.rm = TRUE)
  share <- colMeans(!is.na(each))
  data.frame(column = colnames(each), expected, std_error = sqrt(expected * (1 - expected) / (share * trials)), share,
             row.names = NULL)
}

# How many of the printed figures a way of simulating misses, by the validation's rule, and its largest miss.
against_printed <- function(printed, groups, overall_test) {
  gaps <- do.call(rbind, lapply(seq_len(nrow(printed)), function(row) {
    own <- figures(printed[row, ], groups, overall_test)
    theirs <- own$expected * (1 - own$expected) / (own$share * 100000)
    half_unit <- ifelse(startsWith(own$column, "power_if"), 0.005, 0.0005)
    cbind(gap = abs(own$expected - unlist(printed[row, own$column])),
          allowed = 4 * sqrt(own$std_error^2 + theirs) + half_unit)
  }))
  c(missed = sum(gaps[, "gap"] > gaps[, "allowed"]), largest = max(gaps[, "gap"]))
}

# Survival outcomes against coxph and survdiff; see helper-differential.R. Hazard ratios are held as logarithms.
skip_if_not_installed("survival")
library(survival)

# coxph's own fitter, without the model frame that takes most of its time. `terms` ends with the term that is tested.
fit_cox <- function(patients, terms, ties, init = NULL, iterations = 60) {
  suppressWarnings(coxph.fit(
    as.matrix(patients[terms]) + 0, Surv(patients$time, patients$status), as.integer(factor(patients$stratum)),
    offset = NULL, init = init, weights = NULL, method = ties, rownames = NULL,
    control = coxph.control(eps = 1e-12, toler.chol = 1e-14, iter.max = iterations)
  ))
}

# Whether each coefficient is estimable and finite: one that runs off to infinity is left with a huge variance.
is_settled <- function(fit) is.finite(fit$coefficients + diag(fit$var)) & diag(fit$var) > 0 & diag(fit$var) < 1e4

# Which arms have an event while both arms of its stratum are at risk.
informative_arms <- function(patients) {
  unique(unlist(lapply(split(patients, patients$stratum), function(stratum) {
    if (!has_both_arms(stratum)) return(NULL)
    stratum$arm[stratum$status == 1 & stratum$time <= min(tapply(stratum$time, stratum$arm, max))]
  })))
}

# Positive when the treated have fewer events than expected. survdiff stops when the variance is zero.
log_rank <- function(patients) {
  test <- tryCatch(survdiff(Surv(time, status) ~ arm + strata(stratum), patients), error = function(error) NULL)
  if (is.null(test) || test$var[2, 2] < 1e-12) return(NA)
  sign(sum(matrix(test$exp - test$obs, 2)[2, ])) * sqrt(test$chisq)
}

# The score, likelihood-ratio and Wald rows for the last of `terms`, adjusted for the others.
cox_rows <- function(patients, terms, trial) {
  all_tests <- function(row) list(score = row, likelihood_ratio = row, wald = row)
  if (length(informative_arms(patients)) == 0) return(all_tests(reference_row()))
  last <- length(terms)
  full <- fit_cox(patients, terms, trial$ties)
  null <- if (last > 1) fit_cox(patients, terms[-last], trial$ties)
  is_infinite <- length(informative_arms(patients)) == 1 && terms[last] == "arm"
  if (!all(is_settled(full)[seq_len(last - is_infinite)], if (last > 1) is_settled(null))) {
    return(all_tests(replace(reference_row(), TRUE, NaN)))
  }
  estimate <- full$coefficients[[last]]
  error <- if (!is_infinite) sqrt(full$var[last, last])
  if (is_infinite) estimate <- if (informative_arms(patients) == 1) Inf else -Inf
  interval <- if (is_infinite) c(-Inf, Inf) else estimate + c(-1, 1) * z_95 * error
  root <- function(chi_square) -sign(estimate) * sqrt(max(chi_square, 0))
  score <- if (last == 1) log_rank(patients) else
    root(fit_cox(patients, terms, trial$ties, c(null$coefficients, 0), 0)$score)
  statistics <- list(score = score, wald = if (is_infinite) NA else -estimate / error,
                     likelihood_ratio = root(2 * (full$loglik[2] - if (last > 1) null$loglik[2] else full$loglik[1])))
  lapply(statistics, function(z) if (is.na(z)) reference_row() else one_sided(estimate, interval, trial$direction * z))
}

# The patients of some marker groups, stratified by any site and, unless pooled, by group.
stratified <- function(trial, groups, pooled = FALSE) {
  patients <- in_group(trial, groups)
  patients$stratum <- paste(if (!pooled) patients$group, if (trial$by_site) patients$site, character(nrow(patients)))
  patients
}

treatment_rows <- function(trial, groups, pooled = FALSE) {
  cox_rows(stratified(trial, groups, pooled), c(trial$covariates, "arm"), trial)
}

subgroup_reference <- function(trial, test, overall = trial$rows$overall) {
  rbind(positive = trial$rows$positive[[test]], negative = trial$rows$negative[[test]], overall = overall[[test]])
}

interaction_row <- function(trial, test) {
  informative <- function(group) length(informative_arms(stratified(trial, group)))
  if (informative("positive") == 0 || informative("negative") == 0) return(reference_row())
  patients <- stratified(trial, c("positive", "negative"))
  patients$product <- patients$arm * patients$marker
  row <- cox_rows(patients, c(trial$covariates, "arm", "product"), trial)[[test]]
  # Without covariates the full model is the two groups' own, so its likelihood is known even if a ratio is infinite.
  if (is.nan(row[["statistic"]]) && test == "likelihood_ratio" && is.null(trial$covariates)) {
    own <- subgroup_reference(trial, test, cox_rows(patients, "arm", trial))
    estimate <- own["positive", "estimate"] - own["negative", "estimate"]
    z <- -trial$direction * sign(estimate) * sqrt(abs(sum(c(1, 1, -1) * own[, "statistic"]^2)))
    row <- one_sided(estimate, c(-Inf, Inf), z)
    if (is.nan(estimate)) row[] <- NaN
  }
  two_sided(row)
}

# Whether the arm is a combination of the covariates among the patients who are at risk at some event.
is_aliased <- function(patients, covariates) {
  first_event <- ave(ifelse(patients$status == 1, patients$time, Inf), patients$stratum, FUN = min)
  at_risk <- patients[patients$time >= first_event, ]
  if (nrow(at_risk) == 0) return(FALSE)
  centred <- function(x) round(x - ave(x, at_risk$stratum), 12)
  rank <- function(terms) qr(do.call(cbind, lapply(at_risk[terms], centred)))$rank
  rank(c(covariates, "arm")) == rank(covariates)
}

is_true_cause <- function(message, trial) {
  named <- regmatches(message, regexec("marker-(positive|negative)", message))[[1]][-1]
  groups <- if (length(named) > 0) named else c("positive", "negative")
  patients <- stratified(trial, groups)
  if (grepl("no event while both|no events", message)) return(length(informative_arms(patients)) == 0)
  if (grepl("does not vary", message)) return(is.na(log_rank(patients)))
  parts <- c(list(patients), split(patients, patients$group))
  if (grepl("combination of the other", message)) return(any(vapply(parts, is_aliased, TRUE, trial$covariates)))
  if (grepl("events fall in one arm", message)) return(any(lengths(lapply(parts, informative_arms)) == 1))
  grepl("converge|infinite", message) && any(is.nan(unlist(trial$rows)))
}

random_trial <- function(seed) {
  patients <- random_patients(seed)
  n <- nrow(patients)
  patients[c("age", "sex", "site", "level")] <- list(rnorm(n), rbinom(n, 1, 0.5), sample(c("a", "b", "c"), n, TRUE),
                                                     round(runif(n) + patients$truth, 2))
  event <- rexp(n, exp(-random_predictor(patients) + 0.3 * patients$age + 0.5 * (patients$site == "a")))
  censoring <- runif(n, 0, 2 * quantile(event, pick(c(0.05, 0.2, 0.5, 0.9, 1))))
  time <- pmin(event, censoring)
  patients$time <- ceiling(time / max(time) * pick(c(4, 20, 1e6, 1e6)))
  patients$status <- as.numeric(event <= censoring)
  if (runif(1) < 0.1) patients$status[patients$truth == pick(0:1)] <- 0
  model <- list(covariates = pick(list(NULL, NULL, NULL, "age", c("age", "sex"))), by_site = runif(1) < 0.3,
                ties = pick(c("efron", "efron", "breslow")), is_true_cause = is_true_cause)
  terms <- paste(c("arm", model$covariates, if (model$by_site) "strata(site)"), collapse = " + ")
  formula <- as.formula(paste("Surv(time, status) ~", terms, "| marker"))
  trial <- c(new_trial(seed, patients, formula, list(patients$status == 1)), model)
  groups <- list(positive = "positive", negative = "negative", overall = overall_groups(trial$unavailable))
  c(trial, list(rows = lapply(groups, treatment_rows, trial = trial)))
}

trials <- lapply(differential_seeds, random_trial)

for (test in c("score", "likelihood_ratio")) {
  test_that(paste("survival: the overall design's", test, "tests agree with survdiff and coxph"), {
    expect_agreement(trials, function(trial) {
      list(design = design_subgroup("overall", unavailable = trial$unavailable, ties = trial$ties, test = test),
           reference = subgroup_reference(trial, test), needed = "overall")
    })
  })

  test_that(paste("survival: MaST with a pooled test and the enrichment design agree by", test), {
    expect_agreement(some_of(trials, 5), function(trial) {
      reference <- subgroup_reference(trial, test, treatment_rows(trial, overall_groups(trial$unavailable), TRUE))
      list(design = design_mast(unavailable = trial$unavailable, overall_test = "pooled", ties = trial$ties,
                                test = test),
           reference = reference, needed = mast_path(reference))
    })
    expect_agreement(some_of(trials, 8, 3), function(trial) {
      list(design = design_enrichment(ties = trial$ties, test = test),
           reference = rbind(positive = trial$rows$positive[[test]]))
    })
  })
}

test_that("survival: MaST agrees", {
  expect_agreement(some_of(trials, 5, 3), function(trial) {
    reference <- subgroup_reference(trial, "score")
    list(design = design_mast(unavailable = trial$unavailable, ties = trial$ties, test = "score"),
         reference = reference, needed = mast_path(reference))
  })
})

test_that("survival: the three tests of the interaction agree with coxph", {
  expect_agreement(some_of(trials, 2, 2), function(trial) {
    test <- c("likelihood_ratio", "score", "wald")[trial$seed %% 3 + 1]
    list(design = design_stratified(test = test, ties = trial$ties),
         reference = rbind(interaction = interaction_row(trial, test)))
  })
})

test_that("survival: the stratified design's tests of the treatment agree", {
  expect_agreement(some_of(trials, 5, 2), function(trial) {
    list(design = design_stratified(test = "common_effect", ties = trial$ties),
         reference = rbind(overall = two_sided(treatment_rows(trial, overall_groups("exclude"))$score)))
  })
  expect_agreement(some_of(trials, 5, 3), function(trial) {
    list(design = design_stratified(test = "per_group", ties = trial$ties),
         reference = t(apply(subgroup_reference(trial, "score")[1:2, ], 1, two_sided)))
  })
  expect_agreement(some_of(trials, 5, 4), function(trial) {
    list(design = design_stratified(test = "joint", ties = trial$ties),
         reference = rbind(any = joint_row(subgroup_reference(trial, "score")[1:2, "statistic"])))
  })
})

test_that("survival: the between-strategy test agrees with survdiff and coxph", {
  expect_agreement(some_of(trials, 5, 5), function(trial) {
    trial$patients$arm <- as.numeric(trial$patients$strategy == "guided")
    list(design = design_strategy(test = "between_strategy", ties = trial$ties),
         reference = rbind(strategy = two_sided(treatment_rows(trial, overall_groups("include"), TRUE)$score)))
  })
})

test_that("survival: the threshold design's overall test agrees with coxph", {
  expect_agreement(some_of(trials, 4), function(trial) {
    trial$covariates <- NULL
    row <- treatment_rows(trial, overall_groups("include"), TRUE)$likelihood_ratio
    formula <- if (trial$by_site) Surv(time, status) ~ arm + strata(site) | level else Surv(time, status) ~ arm | level
    list(design = design_threshold("broad", ties = trial$ties), formula = formula,
         reference = rbind(overall = two_sided(row)))
  })
})

eight_positives <- data.frame(time = 1:8, status = 1, arm = c(0, 0, 1, 0, 1, 0, 1, 1), marker = 1,
                              age = c(61, 55, 70, 48, 66, 59, 52, 63))

test_that("survival: a group whose patients all have the event at once still counts in the Cox model", {
  # Its log-rank variance is zero, but its information under Efron's and Breslow's rules is not.
  patients <- rbind(eight_positives, data.frame(time = 1, status = 1, arm = 0:1, marker = 0, age = 60))
  ours <- quietly(analyze_trial(design_subgroup("overall", test = "likelihood_ratio"),
                                Surv(time, status) ~ arm | marker, patients))$rows
  theirs <- coxph(Surv(time, status) ~ arm + strata(marker), patients)
  expect_near(log(ours$estimate[ours$claim == "overall"]), coef(theirs)[[1]], 1e-6)
  expect_near(ours$statistic[ours$claim == "overall"]^2, 2 * diff(theirs$loglik), 1e-6)
})

test_that("survival: an adjusted overall test does not need each group's own model", {
  patients <- rbind(eight_positives, data.frame(time = 1:3, status = 1, arm = c(0, 1, 0), marker = 0, age = 60))
  theirs <- coxph(Surv(time, status) ~ arm + age + strata(marker), patients)
  for (design in list(design_subgroup("overall"), design_stratified(test = "common_effect"))) {
    ours <- quietly(analyze_trial(design, Surv(time, status) ~ arm + age | marker, patients))$rows
    expect_near(log(ours$estimate[ours$claim == "overall"]), coef(theirs)[[1]], 1e-6)
  }
})

# Normal outcomes against lm; see helper-differential.R.

# The last coefficient of a linear model: its row, with the standard error and degrees of freedom as attributes.
lm_row <- function(formula, patients, direction) {
  undefined <- structure(reference_row(), error = NA, df = NA)
  if (nrow(patients) == 0) return(undefined)
  fit <- lm(formula, patients)
  if (anyNA(coef(fit)) || fit$df.residual == 0 || sigma(fit) < 1e-9) return(undefined)
  term <- length(coef(fit))
  figures <- coef(summary(fit))[term, ]
  row <- one_sided(figures[[1]], confint(fit)[term, ], direction * figures[[3]], fit$df.residual)
  structure(row, error = figures[[2]], df = fit$df.residual)
}

two_sided_t <- function(row) two_sided(row, attr(row, "df"))

# The normal deviate with the same p-value as a t statistic.
as_z <- function(row) {
  -sign(row[["statistic"]]) * qnorm(pt(-abs(row[["statistic"]]), attr(row, "df"), log.p = TRUE), log.p = TRUE)
}

# The estimate is lm's with an effect for each group, and its variance is pooled within groups and arms.
overall_row <- function(trial, unavailable) {
  groups <- Filter(has_both_arms, lapply(overall_groups(unavailable), in_group, trial = trial))
  if (length(groups) == 0) return(structure(reference_row(), df = NA))
  patients <- do.call(rbind, groups)
  centred <- patients$arm - ave(patients$arm, patients$group)
  estimate <- coef(lm(patients$y ~ centred))[[2]]
  df <- nrow(patients) - 2 * length(groups)
  sd <- sqrt(sum((patients$y - ave(patients$y, patients$group, patients$arm))^2) / df)
  if (df == 0 || sd < 1e-9) return(structure(reference_row(), df = NA))
  error <- sd / sqrt(sum(centred^2))
  structure(one_sided(estimate, estimate + qt(c(0.025, 0.975), df) * error, trial$direction * estimate / error, df),
            df = df)
}

# Welch's statistic, referred to the normal distribution.
strategy_row <- function(trial) {
  arms <- split(trial$patients$y, factor(trial$patients$strategy, c("guided", "unguided")))
  if (min(lengths(arms)) < 2) return(reference_row())
  estimate <- mean(arms$guided) - mean(arms$unguided)
  error <- sqrt(sum(vapply(arms, var, 0) / lengths(arms)))
  two_sided(one_sided(estimate, estimate + c(-1, 1) * z_95 * error, trial$direction * estimate / error))
}

is_true_cause <- function(message, trial) {
  groups <- lapply(c("positive", "negative"), in_group, trial = trial)
  is_constant <- function(patients) all(tapply(patients$y, patients$arm, function(y) all(y == y[1])))
  arm <- regmatches(message, regexec("does not vary.* in the (guided|unguided) arm", message))[[1]][-1]
  if (length(arm) > 0) return(length(unique(trial$patients$y[trial$patients$strategy == arm])) == 1)
  if (grepl("does not vary", message)) return(any(vapply(groups, is_constant, TRUE)))
  if (grepl("too few", message)) return(min(vapply(groups, nrow, 0)) < 3 || min(table(trial$patients$strategy)) < 2)
  grepl("both arms|cell is empty", message) && !any(vapply(groups, has_both_arms, TRUE))
}

random_trial <- function(seed) {
  patients <- random_patients(seed)
  y <- rnorm(nrow(patients), random_predictor(patients), pick(c(1, 1, 0.3, 3))^patients$truth)
  patients$y <- pick(c(0, 0, 1000)) + pick(c(1, 1, 0.01, 50)) * round(y, pick(c(0, 1, 8, 8)))
  if (runif(1) < 0.06) patients$y[patients$truth == pick(0:1)] <- patients$y[1]
  trial <- new_trial(seed, patients, y ~ arm | marker, list(TRUE))
  groups <- sapply(overall_groups("include"), simplify = FALSE, function(group) {
    lm_row(y ~ arm, in_group(trial, group), trial$direction)
  })
  rows <- do.call(rbind, c(groups[1:2], list(overall = overall_row(trial, trial$unavailable))))
  c(trial, list(groups = groups[1:2], rows = rows, endpoint = "normal", is_true_cause = is_true_cause))
}

trials <- lapply(differential_seeds, random_trial)

test_that("normal: the overall design agrees with lm in each group", {
  expect_agreement(trials, function(trial) {
    list(design = design_subgroup("overall", unavailable = trial$unavailable, test = "score"),
         reference = trial$rows,
         needed = "overall")
  })
})

test_that("normal: MaST and the enrichment design agree", {
  expect_agreement(some_of(trials, 5), function(trial) {
    list(design = design_mast(unavailable = trial$unavailable, test = "score"), reference = trial$rows,
         needed = mast_path(trial$rows))
  })
  expect_agreement(some_of(trials, 8, 2), function(trial) {
    list(design = design_enrichment(test = "score"), reference = trial$rows["positive", , drop = FALSE])
  })
})

test_that("normal: the interaction agrees with lm", {
  expect_agreement(some_of(trials, 3), function(trial) {
    row <- lm_row(y ~ arm * marker, trial$patients, trial$direction)
    list(design = design_stratified(test = "score"), reference = rbind(interaction = two_sided_t(row)))
  })
})

test_that("normal: the stratified design's tests of the treatment agree", {
  expect_agreement(some_of(trials, 5, 2), function(trial) {
    list(design = design_stratified(test = "common_effect"),
         reference = rbind(overall = two_sided_t(overall_row(trial, "exclude"))))
  })
  expect_agreement(some_of(trials, 5, 3), function(trial) {
    list(design = design_stratified(test = "per_group"), reference = do.call(rbind, lapply(trial$groups, two_sided_t)))
  })
  expect_agreement(some_of(trials, 5, 4), function(trial) {
    list(design = design_stratified(test = "joint"), reference = rbind(any = joint_row(vapply(trial$groups, as_z, 0))))
  })
})

test_that("normal: the between-strategy test is the unpooled z test", {
  expect_agreement(some_of(trials, 5, 5), function(trial) {
    list(design = design_strategy(test = "between_strategy"), reference = rbind(strategy = strategy_row(trial)))
  })
})

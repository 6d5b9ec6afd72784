# Binary outcomes against prop.test, mantelhaen.test and fisher.test; see helper-differential.R.

count_arms <- function(patients) {
  list(y = c(sum(patients$y[patients$arm == 1]), sum(patients$y[patients$arm == 0])),
       n = c(sum(patients$arm == 1), sum(patients$arm == 0)))
}

as_table <- function(counts) cbind(counts$y, counts$n - counts$y)

# The most likely rates whose contrast is `value`. Each solves y - np = a p(1 - p), with a = multiplier * contrast.
restricted_rates <- function(counts, contrast, value) {
  rates <- function(multiplier) {
    a <- multiplier * contrast
    b <- a + counts$n
    root <- sqrt(pmax.int(b^2 - 4 * a * counts$y, 0))
    p <- 2 * counts$y / (b + root)
    p[b <= 0] <- ((b - root) / (2 * a))[b <= 0]
    p
  }
  rates(sinh(uniroot(function(x) sum(contrast * rates(sinh(x))) - value, c(-35, 35), tol = 1e-12)$root))
}

restricted_variance <- function(counts, contrast, value) {
  p <- restricted_rates(counts, contrast, value)
  max(sum(p * (1 - p) / counts$n), 0)
}

# The values between -limit and limit that a score test does not reject.
score_interval <- function(estimate, variance, limit) {
  vapply(c(-1, 1), function(side) {
    if (abs(estimate - side * limit) < 1e-9) return(side * limit)
    excess <- function(value) abs(estimate - value) - z_95 * sqrt(variance(value))
    uniroot(excess, c(estimate + side * 1e-7, side * (limit - 1e-9)), tol = 1e-10)$root
  }, 0)
}

contrast_row <- function(counts, contrast, direction) {
  if (any(counts$n == 0)) return(reference_row())
  estimate <- sum(contrast * counts$y / counts$n)
  variance <- function(value) restricted_variance(counts, contrast, value)
  statistic <- if (abs(estimate) < 1e-12) 0 else direction * estimate / sqrt(variance(0))
  one_sided(estimate, score_interval(estimate, variance, length(contrast) / 2), statistic)
}

# Where everyone or no one responds, R's chi-square is 0/0. The arms are then alike, and the statistic is 0.
signed_root <- function(chi_square, sign) if (is.nan(chi_square)) 0 else sign(sign) * sqrt(unname(chi_square))

group_row <- function(trial, group) {
  counts <- count_arms(in_group(trial, group))
  row <- contrast_row(counts, c(1, -1), trial$direction)
  if (anyNA(row)) return(row)
  chi_square <- suppressWarnings(prop.test(counts$y, counts$n, correct = FALSE))$statistic
  one_sided(row[1], row[2:3], signed_root(chi_square, trial$direction * row[[1]]))
}

marker_strata <- function(trial, unavailable) {
  strata <- lapply(overall_groups(unavailable), function(group) count_arms(in_group(trial, group)))
  Filter(function(counts) all(counts$n > 0), strata)
}

# mantelhaen.test needs two strata, so one without responders is added; it changes no test.
as_tables <- function(strata) simplify2array(lapply(c(strata, list(list(y = c(0, 0), n = c(1, 1)))), as_table))

# The Cochran-Mantel-Haenszel test, with the interval of Miettinen and Nurminen (1985).
overall_row <- function(trial, unavailable) {
  strata <- marker_strata(trial, unavailable)
  if (length(strata) == 0) return(reference_row())
  over_strata <- function(f) vapply(strata, f, 0)
  size <- over_strata(function(counts) sum(counts$n))
  weight <- prop.table(over_strata(function(counts) prod(counts$n)) / size)
  estimate <- sum(weight * over_strata(function(counts) -diff(counts$y / counts$n)))
  variance <- function(value) {
    sum(weight^2 * size / (size - 1) * over_strata(function(counts) restricted_variance(counts, c(1, -1), value)))
  }
  chi_square <- mantelhaen.test(as_tables(strata), correct = FALSE)$statistic
  one_sided(estimate, score_interval(estimate, variance, 1), signed_root(chi_square, trial$direction * estimate))
}

# The exact tests keep the score test's estimates and intervals. Only their p-values are defined by R.
exact_rows <- function(trial) {
  alternative <- if (trial$benefit == "higher") "greater" else "less"
  rows <- trial$rows
  for (claim in rownames(rows)[!is.na(rows[, "p_value"])]) {
    test <- if (claim == "overall") {
      mantelhaen.test(as_tables(marker_strata(trial, trial$unavailable)), exact = TRUE, alternative = alternative)
    } else {
      fisher.test(as_table(count_arms(in_group(trial, claim))), alternative = alternative, conf.int = FALSE)
    }
    rows[claim, c("statistic", "p_value")] <- c(NaN, test$p.value)
  }
  rows
}

# An unpooled z test of the guided arm against the other, which keeps patients without a marker.
strategy_row <- function(trial) {
  counts <- count_arms(data.frame(y = trial$patients$y, arm = trial$patients$strategy == "guided"))
  rate <- counts$y / counts$n
  error <- sqrt(sum(rate * (1 - rate) / counts$n))
  if (!isTRUE(error > 0)) return(reference_row())
  two_sided(one_sided(-diff(rate), -diff(rate) + c(-1, 1) * z_95 * error, -trial$direction * diff(rate) / error))
}

is_true_cause <- function(message, trial) {
  is_constant <- function(by) all(tapply(trial$patients$y, by, function(y) all(y == y[1])))
  if (grepl("does not vary", message)) return(is_constant(trial$patients$strategy))
  grepl("both arms|cell is empty", message) && length(marker_strata(trial, "exclude")) == 0
}

random_trial <- function(seed) {
  patients <- random_patients(seed)
  rate <- plogis(qlogis(pick(c(0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98))) + random_predictor(patients))
  patients$y <- rbinom(nrow(patients), 1, rate)
  if (runif(1) < 0.12) patients$y[patients$truth == pick(0:1)] <- pick(c(0, 0, 1))
  trial <- new_trial(seed, patients, y ~ arm | marker, list(patients$y == 1, patients$y == 0))
  rows <- rbind(positive = group_row(trial, "positive"), negative = group_row(trial, "negative"),
                overall = overall_row(trial, trial$unavailable))
  c(trial, list(rows = rows, is_true_cause = is_true_cause))
}

trials <- lapply(differential_seeds, random_trial)

test_that("the reference's restricted rates are those that a direct search finds", {
  for (y in list(c(0, 0), c(7, 0), c(3, 11), c(7, 12))) for (difference in c(-0.6, 0, 0.05)) {
    likelihood <- function(control) sum(dbinom(y, c(7, 12), control + c(difference, 0), log = TRUE))
    control <- optimize(likelihood, c(max(0, -difference), min(1, 1 - difference)), maximum = TRUE, tol = 1e-10)$maximum
    expect_near(restricted_rates(list(y = y, n = c(7, 12)), c(1, -1), difference), control + c(difference, 0), 1e-6)
  }
})

test_that("binary: the overall design agrees with prop.test and mantelhaen.test", {
  expect_agreement(trials, function(trial) {
    list(design = design_subgroup("overall", unavailable = trial$unavailable, test = "score"),
         reference = trial$rows,
         needed = "overall")
  })
})

test_that("binary: MaST and the enrichment design agree", {
  expect_agreement(some_of(trials, 4), function(trial) {
    list(design = design_mast(unavailable = trial$unavailable, test = "score"), reference = trial$rows,
         needed = mast_path(trial$rows))
  })
  expect_agreement(some_of(trials, 8, 2), function(trial) {
    list(design = design_enrichment(test = "score"), reference = trial$rows["positive", , drop = FALSE])
  })
})

test_that("binary: the exact tests agree with fisher.test and mantelhaen.test", {
  expect_agreement(some_of(trials, 2, 2), function(trial) {
    list(design = design_subgroup("overall", unavailable = trial$unavailable, test = "exact"),
         reference = exact_rows(trial), needed = "overall")
  })
  expect_agreement(some_of(trials, 8, 1), function(trial) {
    rows <- exact_rows(trial)
    list(design = design_mast(unavailable = trial$unavailable, test = "exact"), reference = rows,
         needed = mast_path(rows))
  })
  expect_agreement(some_of(trials, 8, 3), function(trial) {
    list(design = design_enrichment(test = "exact"), reference = exact_rows(trial)["positive", , drop = FALSE])
  })
})

test_that("binary: the interaction is the score test of four rates", {
  expect_agreement(some_of(trials, 3), function(trial) {
    counts <- Map(c, count_arms(in_group(trial, "positive")), count_arms(in_group(trial, "negative")))
    list(design = design_stratified(test = "score"),
         reference = rbind(interaction = two_sided(contrast_row(counts, c(1, -1, -1, 1), trial$direction))))
  })
})

test_that("binary: the stratified design's tests of the treatment agree", {
  expect_agreement(some_of(trials, 4, 2), function(trial) {
    list(design = design_stratified(test = "common_effect"),
         reference = rbind(overall = two_sided(overall_row(trial, "exclude"))))
  })
  expect_agreement(some_of(trials, 5, 3), function(trial) {
    list(design = design_stratified(test = "per_group"), reference = t(apply(trial$rows[1:2, ], 1, two_sided)))
  })
  expect_agreement(some_of(trials, 5, 4), function(trial) {
    list(design = design_stratified(test = "joint"), reference = rbind(any = joint_row(trial$rows[1:2, "statistic"])))
  })
})

test_that("binary: the between-strategy test is the unpooled z test", {
  expect_agreement(some_of(trials, 5, 5), function(trial) {
    list(design = design_strategy(test = "between_strategy"), reference = rbind(strategy = strategy_row(trial)))
  })
})

# Prints the evidence on why some printed cells differ from independent.csv. From the repository root:
#
#     Rscript validation/independent/explanations.R
#
# The variants were found by trying alternatives against the printed tables. A fit shows that a variant could have
# produced a table, not that its authors used it. None of them enters independent.csv.

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)
han <- helpers$load_script("han.R")
freidlin <- helpers$load_script("freidlin.R")
jiang <- helpers$load_script("jiang.R")
independent <- read.csv(file.path(helpers$resources, "independent.csv"))
options(width = 120)

# Adds the printed values. A cell differs when it is off by more than four combined standard errors plus half a unit
# of its last digit. The paper's standard error for a rate is binomial; for a median it is taken to equal ours.
against_print <- function(cells, their_trials) {
  cells$printed <- mapply(function(...) helpers$read_published(..1)[..2, ..3], cells$table, cells$row, cells$column)
  whole <- ifelse(startsWith(cells$table, "han"), 100, 1)
  theirs <- ifelse(grepl("median", cells$column), cells$std_error^2, cells$printed * (whole - cells$printed) /
                     their_trials)
  cells$gap <- cells$expected - cells$printed
  cells$differs <- abs(cells$gap) > 4 * sqrt(theirs + cells$std_error^2) + whole / 2000
  cells
}

# One line a variant, for the columns that match `pattern`. The first line is independent.csv.
report <- function(title, pattern, their_trials, variants) {
  variants <- c(list(independent = independent[independent$table %in% variants[[1]]$table, ]), variants)
  variants <- lapply(variants, function(cells) against_print(cells[grepl(pattern, cells$column), ], their_trials))
  cat("\n==", title, "\n")
  print(round(do.call(rbind, lapply(variants, function(x) {
    c(cells = nrow(x), differ = sum(x$differs), mean_gap = mean(x$gap), largest_gap = max(abs(x$gap)))
  })), 3))
  for (name in names(variants)[-1]) {
    left <- variants[[name]][variants[[name]]$differs, c("table", "row", "column", "expected", "printed")]
    if (nrow(left) == 0) next
    cat("Still differing,", name, "\n")
    print(left, digits = 3, row.names = FALSE)
  }
}

# Han: the tables against each other ----

cat("== Han prints some settings twice; these pairs are over four standard errors apart at 10,000 trials each\n")
for (pair in list(c("han-table2", "han-table4"), c("han-table3", "han-table5"))) {
  tables <- lapply(pair, helpers$read_published)
  names(tables[[2]]) <- sub("^strategy_", "", names(tables[[2]]))
  both <- merge(tables[[1]], tables[[2]], by = names(tables[[1]])[1:5])
  for (column in c("between_strategy_pct", "interaction_pct")) {
    rates <- both[paste0(column, c(".x", ".y"))]
    z <- (rates[[1]] - rates[[2]]) / sqrt(rowSums(rates * (100 - rates)) / 10000)
    if (any(abs(z) > 4)) print(cbind(both[1:5], rates, z)[abs(z) > 4, ], digits = 3, row.names = FALSE)
  }
}

# Han: binary outcomes ----

binary_variant <- function(statistic) {
  outcomes <- function(trials, setting, unguided) {
    cells <- helpers$binary_trials(trials, han$n, setting, unguided)$cells
    cbind(unused = 0, interaction_pct = 100 * helpers$rejects(statistic(cells$patients, cells$responders)), unused = 0)
  }
  rbind(han$strategy_table("han-table2", outcomes, 50000), han$comparison_table("han-table4", outcomes, 50000))
}

half_added <- function(patients, responders) {
  helpers$wald(list(patients = patients + 1, responders = responders + 0.5), helpers$interaction_contrast)
}

smoothed_variance <- function(patients, responders) {
  rate <- (responders + 1) / (patients + 2)
  colSums(helpers$interaction_contrast * responders / patients) / sqrt(colSums(rate * (1 - rate) / patients))
}

helpers$start_stream(1)
report("Han, Tables 2 and 4: Wald tests that pull small cells' rates towards a half", "interaction", 10000, list(
  half_added = binary_variant(half_added), smoothed_variance = binary_variant(smoothed_variance)
))

# Han: survival outcomes ----

# Censors a random fifth of the patients at a uniform fraction of their own survival time. This depends on the outcome,
# so it biases the Kaplan-Meier curve upwards.
fractional_censoring <- function(death, hazard) {
  event <- helpers$coin(nrow(death), ncol(death), 0.8)
  list(time = ifelse(event, death, death * runif(length(death))), event = event)
}

# The Wald statistic for treatment x marker in a Cox model stratified by marker.
cox_interaction <- function(patients) {
  control <- survival::coxph.control()
  vapply(seq_len(ncol(patients$time)), function(i) {
    x <- lapply(patients, function(values) values[, i] + 0)
    fit <- suppressWarnings(survival::coxph.fit(
      cbind(x$treated * x$positive, x$treated), cbind(x$time, x$event), x$positive + 1,
      offset = NULL, init = NULL, control, weights = NULL, method = "efron", rownames = NULL, resid = FALSE
    ))
    fit$coefficients[1] / sqrt(fit$var[1, 1])
  }, 0)
}

survival_variant <- function(cox) {
  outcomes <- function(trials, setting, unguided) {
    helpers$in_batches(trials, function(size) {
      patients <- han$survival_trials(size, setting, unguided, fractional_censoring)
      x <- han$survival_statistics(patients, setting$prevalence)
      cbind(
        between_strategy_pct = 100 * helpers$rejects(x[, "between"]),
        interaction_pct = 100 * helpers$rejects(if (cox) cox_interaction(patients) else x[, "interaction"]),
        median_months = 12 * x[, "median"]
      )
    })
  }
  rbind(han$strategy_table("han-table3", outcomes, 10000), han$comparison_table("han-table5", outcomes, 10000))
}

helpers$start_stream(2)
censored <- list(fractional_censoring = survival_variant(cox = FALSE))
report("Han, Table 5: medians (the two in row 1 are swapped)", "median", 10000, censored)
report("Han, Tables 3 and 5: between-strategy test", "between", 10000, censored)
report("Han, Tables 3 and 5: interaction test", "interaction", 10000,
       c(censored, list(same_with_cox_wald = survival_variant(cox = TRUE))))

# Jiang ----

# The paper's grid is of marker values 0.1, ..., 0.9. Patients outside the subset move below it, with no event.
above_fixed_cutoff <- function(decile, patients) {
  keep <- patients$marker > decile / 10
  index <- order(col(keep), !keep)
  pack <- function(x) matrix(x[index], nrow(keep))[seq_len(max(colSums(keep))), ]
  helpers$cox_signed_root(pack(patients$event & keep), pack(patients$treated))
}

benefit_only <- function(roots) cbind(roots[, 1], pmax(roots[, -1], 0))

helpers$start_stream(3)
fixed <- helpers$recompute("jiang2007-table1", function(setting) {
  roots <- jiang$subset_roots(5000, setting, root = above_fixed_cutoff)
  null <- jiang$subset_roots(20000, setting, null = TRUE, root = above_fixed_cutoff)
  rbind(
    cbind(variant = "fixed_cutoffs", helpers$average(jiang$decisions(roots, null))),
    cbind(variant = "same_one_sided", helpers$average(jiang$decisions(benefit_only(roots), benefit_only(null))))
  )
})
fixed <- split(fixed, fixed$variant)
report("Jiang, Table 1: procedure A (1,000 trials assumed)", "procedure_a", 1000, fixed)
report("Jiang, Table 1: procedure B (1,000 trials assumed)", "procedure_b", 1000, fixed)

# Freidlin ----

helpers$start_stream(4)
unrounded <- helpers$recompute("freidlin2014-table2", function(setting) {
  setting[setting == 0.71] <- 0.6^0.683
  setting[setting == 0.8] <- 0.6^0.443
  both <- helpers$in_batches(20000, size = 100, function(size) {
    patients <- freidlin$analysed_trials(size, setting)
    cbind(freidlin$claims(patients), freidlin$claims(patients, stratify = FALSE))
  })
  cbind(variant = rep(c("unrounded_ratios", "unstratified_too"), each = ncol(both) / 2), helpers$average(both))
})
report("Freidlin, Table 2: unrounded hazard ratios, then an unstratified overall test", ".", 100000,
       split(unrounded, unrounded$variant))

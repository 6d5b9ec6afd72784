# Input means what its user meant by it, or is refused.

nested <- function(guard = NULL, ...) {
  design_graph(list(high = hypothesis("y", "high"), all = hypothesis("y", guard = guard)),
               transitions = "fixed_sequence", bands = c("low", "high"), ...)
}

test_that("a band's difference is recovered by its patients, or not at all", {
  wald <- function(p1, p0, n) c(p1 - p0, sqrt((p1 * (1 - p1) + p0 * (1 - p0)) / n))
  rows <- rbind(wald(0.45, 0.2, 100), wald(60 / 400, 35 / 400, 400))
  results <- data.frame(hypothesis = c("high", "all"), estimate = rows[, 1], std_error = rows[, 2])
  published <- function(design, ...) analyze_summary(design, results = cbind(results, ...), scale = "difference")
  fit <- published(nested(0.1), n = c(200, 800), events = c(65, 95))
  expect_near(fit$bands$estimate[fit$bands$band == "low"], 0, 1e-12)
  expect_identical(fit$rows$basis, c("own_test", "guarded"))
  expect_refused(published(nested(0.1), events = c(65, 95)), "`n`")
  expect_false(any(is.finite(with(published(nested(), events = c(65, 95))$bands, estimate[band == "low"]))))

  groups <- function(...) {
    quietly(analyze_summary(design_subgroup("overall"), c(estimate = 0.25, std_error = 0.06),
                            c(estimate = 0, std_error = 0.02), scale = "difference", ...))
  }
  expect_refused(groups(), "`n`")
  expect_refused(groups(n = 800), "each marker group's patients")
  expect_near(with(groups(n = by_marker(200, 600))$rows, estimate[claim == "overall"]), 0.0625, 1e-12)
})

test_that("a claim in all patients rests on all of them, or says whom it leaves out", {
  patients <- survival_patients(828)
  patients$band <- replace(c("low", "high")[patients$marker + 1], 1:60, NA)
  patients$time <- patients$time * 1.5^patients$arm
  formula <- Surv(time, status) ~ arm | band
  strata <- survival::strata
  log_rank <- function(data) {
    survival::survdiff(survival::Surv(time, status) ~ arm + strata(addNA(band)), data)$chisq
  }
  expect_near(analyze_trial(nested(), formula, patients)$rows$statistic[2]^2, log_rank(patients), 1e-8)
  without <- quietly(analyze_trial(nested(unavailable = "exclude"), formula, patients))
  expect_near(without$rows$statistic[2]^2, log_rank(patients[-(1:60), ]), 1e-8)
  expect_match(without$account$statements[1], "marker")
  patients$marker[1:60] <- NA
  overall <- quietly(analyze_trial(design_subgroup("overall"), Surv(time, status) ~ arm | marker, patients))
  expect_match(overall$account$statements[1], "leaves out 60 patients")
})

test_that("a graph says how it was stratified, and can leave its bands out", {
  patients <- transform(survival_patients(600), band = c("low", "high")[marker + 1])
  strata <- survival::strata
  log_rank <- function(by) survival::survdiff(survival::Surv(time, status) ~ arm + strata(by), patients)$chisq
  fit <- function(...) quietly(analyze_trial(nested(...), Surv(time, status) ~ arm + strata(site) | band, patients))
  expect_near(fit()$rows$statistic[2]^2, log_rank(paste(patients$site, patients$band)), 1e-8)
  expect_match(said(fit()), "stratified by[^.]*site[^.]*band|stratified by[^.]*band[^.]*site")
  expect_near(fit(overall_test = "pooled")$rows$statistic[2]^2, log_rank(patients$site), 1e-8)
})

test_that("levels are given as alphas, and never taken for weights", {
  two <- list(a = hypothesis("y", "high"), b = hypothesis("y"))
  expect_refused(design_graph(two, weights = c(0.005, 0.02), transitions = "holm"), "`alphas`")
  by_weights <- design_graph(two, weights = c(0.2, 0.8), transitions = "holm")
  expect_equal(design_graph(two, alphas = c(b = 0.02, a = 0.005), transitions = "holm"), by_weights)
  expect_equal(update(by_weights, alphas = c(0.04, 0.01))[c("alpha", "weights")],
               list(alpha = 0.05, weights = c(0.8, 0.2)))
  expect_refused(design_graph(two, alphas = c(0.005, 0.02), alpha = 0.05, transitions = "holm"), "add up to 0.025")
})

test_that("harm is not taken for benefit", {
  one <- design_graph(list(all = hypothesis("os")))
  harm <- data.frame(hypothesis = "all", estimate = 1.77, conf_low = 1.23, conf_high = 2.55, p_value = 0.002)
  expect_refused(analyze_summary(one, results = harm), "one-sided")
  expect_refused(analyze_trial(design_enrichment(margin = 0.1), y ~ arm | marker, two_arms(c(30, 100), c(60, 100)),
                               weights = count, measure = "risk_ratio"), "`margin`")
})

test_that("a graph passes on its level through the smallest of edges", {
  tiny <- 1e-12
  design <- design_graph(list(a = hypothesis("x"), b = hypothesis("y"), c = hypothesis("z")), weights = c(0.5, 0.5, 0),
                         transitions = rbind(c(0, 1, 0), c(1 - tiny, 0, tiny), c(1, 0, 0)))
  rows <- analyze_summary(design,
                          results = data.frame(hypothesis = c("a", "b", "c"), p_value = c(0.001, 0.001, 0.01)))$rows
  expect_true(all(rows$rejected))
  expect_near(rows$adjusted_p, c(0.002, 0.002, 0.01), 1e-9)
})

test_that("two warnings with one code are both given", {
  patients <- survival_patients(300)
  patients$marker <- rep(c(0, 1), c(6, 294))
  patients$arm[1:6] <- 0:1
  patients$status[1:6] <- 0
  warnings <- quietly(analyze_trial(design_mast(), Surv(time, status) ~ arm | marker, patients))$account$warnings
  expect_gte(sum(warnings$code == "small_cell"), 2)
  expect_match(paste(warnings$message, collapse = " "), "no event")
})

test_that("a published interval stands as it was given", {
  fit <- function(...) analyze_summary(design_enrichment(), positive = c(0.73, 0.55, 0.95), ...)$rows
  expect_near(c(fit()$conf_low, fit()$conf_high), c(0.55, 0.95), 1e-12)
  expect_gt(fit(report_conf_level = 0.9)$conf_low, 0.57)
})

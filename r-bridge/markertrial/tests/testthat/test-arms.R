# Several arms with a shared control. Expected values are mvtnorm's, survival's or by hand.

each_arm <- function(arms, endpoint = "y", ...) {
  hypotheses <- sapply(names(arms)[-1], function(arm) hypothesis(endpoint, arm = arm), simplify = FALSE)
  design_graph(hypotheses, transitions = "holm", arms = arms, ...)
}

means <- function(...) scenario_bands(c(low = 0.6, high = 0.4), list(y = endpoint_normal(by_arm(...))))

dunnett <- function(arms) {
  loading <- sqrt(arms[-1] / (arms[-1] + arms[1]))
  correlation <- outer(loading, loading)
  diag(correlation) <- 1
  unname(correlation)
}

none_crosses <- function(z, correlation) {
  set.seed(1)
  mvtnorm::pmvnorm(upper = z, corr = correlation, algorithm = mvtnorm::GenzBretz(abseps = 1e-6, maxpts = 1e6))[1]
}

whole_family <- function(design, scenario) {
  rows <- as.data.frame(monitoring_boundaries(design, scenario, n = 1200))
  rows[rows$intersection == rows$intersection[which.max(nchar(rows$intersection))], ]
}

test_that("the parametric test of unequal arms is Dunnett's", {
  skip_if_not_installed("mvtnorm")
  for (arms in list(c(control = 2, a = 1, b = 1), c(control = 1, a = 3, b = 2), c(control = 3, a = 1, b = 2, c = 4),
                    c(control = 5, a = 1, b = 2, c = 3, d = 2, e = 1))) {
    truth <- scenario_bands(c(low = 0.6, high = 0.4), list(y = endpoint_normal(0.2)))
    rows <- whole_family(each_arm(arms, test = "parametric"), truth)
    expect_near(1 - none_crosses(rows$z, dunnett(arms)), 0.025, 2e-5)
  }
})

test_that("Dunnett's correlation is multiplied by that of the looks and the populations", {
  skip_if_not_installed("mvtnorm")
  arms <- c(control = 3, a = 1, b = 2)
  design <- design_graph(list(a = hypothesis("y", "high", arm = "a"), b = hypothesis("y", arm = "b")),
                         transitions = "holm", arms = arms, test = "parametric", monitoring = 0.5)
  rows <- whole_family(design, means(a = 0.2, b = 0.2))
  rows <- rows[order(rows$claim, rows$look), ]
  between <- dunnett(arms) * matrix(c(1, sqrt(0.4), sqrt(0.4), 1), 2)
  looks <- matrix(c(1, sqrt(0.5), sqrt(0.5), 1), 2)
  expect_near(1 - none_crosses(rows$z, between %x% looks), 0.025, 2e-5)
})

test_that("the power to reject some arm is that of Dunnett's test", {
  skip_if_not_installed("mvtnorm")
  arms <- c(control = 2, a = 1, b = 3)
  design <- each_arm(arms, test = "parametric")
  bar <- uniroot(function(z) none_crosses(c(z, z), dunnett(arms)) - 0.975, c(1, 3), tol = 1e-8)$root
  patients <- 3000 * arms / sum(arms)
  drift <- c(0.12, 0.08) / sqrt(1 / patients[-1] + 1 / patients[1])
  theirs <- 1 - none_crosses(bar - unname(drift), dunnett(arms))
  any_claim <- function(result) result$rows[result$rows$claim == "any", ]
  truth <- means(a = 0.12, b = 0.08)
  expect_near(any_claim(trial_power(design, truth, n = 3000, method = "formula"))$probability, theirs, 0.002)
  simulated <- any_claim(simulate_trials(design, truth, n = 3000, trials = 20000, seed = 1))
  expect_near(simulated$probability, theirs, 4 * simulated$std_error)
})

colon_arms <- function() {
  testthat::skip_if_not_installed("survival")
  trial <- survival::colon[survival::colon$etype == 2, ]
  trial$band <- ifelse(trial$node4 == 1, "high", "low")
  trial
}

colon_design <- function(...) {
  design_graph(list(lev = hypothesis("os", arm = "lev"), both = hypothesis("os", arm = "both"),
                    both_high = hypothesis("os", "high", arm = "both"),
                    lev_not_worse = hypothesis("os", arm = "lev", margin = 1.3)),
               transitions = "holm", arms = c(control = 1, lev = 1, both = 1), ...)
}

test_that("each arm of the colon trial is compared with control as coxph and survdiff do", {
  trial <- colon_arms()
  for (terms in c("", "+ strata(sex)", "+ age + obstruct")) {
    fit <- quietly(analyze_trial(colon_design(), with_survival(paste("Surv(time, status) ~ rx", terms, "| band")),
                                 trial, control = "Obs", treated = c(lev = "Lev", both = "Lev+5FU")))
    for (row in 1:4) {
      arm <- c("Lev", "Lev+5FU", "Lev+5FU", "Lev")[row]
      own <- trial[trial$rx %in% c("Obs", arm) & (row != 3 | trial$band == "high"), ]
      own$given <- as.numeric(own$rx == arm)
      formula <- with_survival(paste("Surv(time, status) ~ given", terms, "+ strata(band)"))
      theirs <- survival::coxph(formula, own, control = survival::coxph.control(eps = 1e-11, toler.chol = 1e-13))
      ours <- fit$rows[row, ]
      expect_near(log(c(ours$estimate, ours$conf_low, ours$conf_high)),
                  unname(c(coef(theirs)[1], confint(theirs)[1, ])), 1e-6)
      if (row < 4 && !grepl("age", terms)) {
        expect_near(ours$statistic, -sign(coef(theirs)[[1]]) * sqrt(survival::survdiff(formula, own)$chisq), 1e-7)
      }
    }
  }
})

test_that("a margin is tested at the margin", {
  trial <- colon_arms()
  fit <- quietly(analyze_trial(colon_design(), Surv(time, status) ~ rx | band, trial, control = "Obs",
                               treated = c(lev = "Lev", both = "Lev+5FU")))
  own <- trial[trial$rx != "Lev+5FU", ]
  theirs <- survival::coxph(with_survival("Surv(time, status) ~ I(rx == 'Lev') + strata(band)"), own,
                            init = log(1.3), iter.max = 0)
  expect_near(fit$rows$statistic[4], sqrt(theirs$score), 1e-6)
  expect_identical(fit$rows$rejected[1:4], c(FALSE, TRUE, FALSE, TRUE))
})

test_that("the command line names each arm's value, and its record replays", {
  files <- tempfile(c("plan", "colon", "record"), fileext = c(".yaml", ".csv", ".json"))
  trial <- colon_arms()
  utils::write.csv(trial[c("rx", "band", "time", "status")], files[2], row.names = FALSE)
  writeLines(c("design:", "  type: graph", "  arms: {control: 1, lev: 1, both: 1}", "  transitions: holm",
               "  hypotheses: {lev: {endpoint: os, arm: lev}, both: {endpoint: os, arm: both}}"), files[1])
  run_command("analyze", files[1:2], "--treatment", "rx", "--marker", "band", "--time", "time", "--event", "status",
              "--control", "Obs", "--treated", "lev=Lev", "--treated", "both=Lev+5FU", "--audit", files[3])
  fit <- analyze_trial(each_arm(c(control = 1, lev = 1, both = 1), "os"), Surv(time, status) ~ rx | band, trial,
                       control = "Obs", treated = c(lev = "Lev", both = "Lev+5FU"))
  for (estimate in fit$rows$estimate) expect_match(readLines(files[3]), substr(estimate, 1, 10), all = FALSE)
  expect_identical(replay_audit(files[3], utils::read.csv(files[2]))$verdict, "agrees")
})

test_that("blocks and minimisation keep unequal arms in their ratio", {
  arms <- c(control = 2, a = 1, b = 3)
  patients <- function(how) generate_trial(each_arm(arms, randomization = how), means(a = 0, b = 0), n = 600, seed = 1)
  blocks <- patients(permuted_blocks(6))$treatment
  expect_true(all(table(blocks, rep(1:100, each = 6))[names(arms), ] == arms))
  counts <- with(patients(minimization("marker", p = 0.95)), table(treatment, marker))[names(arms), ]
  expect_near(c(counts), c(outer(arms / 6, colSums(counts))), 3)
  expect_refused(patients(permuted_blocks(4)), "multiples of 6")
})

test_that("an arm that stops for inefficacy is closed, and the other keeps its size", {
  design <- design_graph(list(a = hypothesis("y", arm = "a"), b = hypothesis("y", arm = "b")), weights = c(0.5, 0.5),
                         transitions = matrix(0, 2, 2), arms = c(control = 1, a = 1, b = 1),
                         monitoring = monitoring_plan(0.5, inefficacy = -3, efficacy_at = 2))
  # Arm a is so harmful that it always stops at half of its 200 patients, and arm b all but never does.
  averages <- simulate_trials(design, means(a = -2, b = 0.3), n = 600, trials = 2000, seed = 1)$averages
  patients <- averages[averages$measure == "patients", ]
  expect_near(patients$mean, 500, 4 * patients$std_error)
})

test_that("a graph takes 24 hypotheses, and gives Holm's decisions", {
  ids <- paste0("h", 1:24)
  hypotheses <- structure(lapply(ids, hypothesis), names = ids)
  p <- c(0.025 / (24:10) * 0.99, rep(0.004, 9))
  fit <- analyze_summary(design_graph(hypotheses, transitions = "holm"),
                         results = data.frame(hypothesis = ids, p_value = p))
  expect_near(fit$rows$adjusted_p[1:24], p.adjust(p, "holm"), 1e-6)
  expect_refused(design_graph(c(hypotheses, list(h25 = hypothesis("y"))), transitions = "holm"), "24")
})

test_that("arms that do not fit are refused by cause", {
  arms <- c(control = 1, a = 1, b = 1)
  one <- function(..., ratios = arms) {
    design_graph(list(h = hypothesis("y", ...), g = hypothesis("y", arm = "b")), transitions = "holm", arms = ratios)
  }
  expect_refused(one(arm = "c"), "\"c\"")
  expect_refused(one(), "must name the `arm`")
  expect_refused(one(arm = "control"), "control")
  expect_refused(one(arm = "a", margin = 0.1, guard = 0.1), "guard")
  expect_refused(each_arm(structure(rep(1, 7), names = letters[1:7])), "6")
  expect_refused(each_arm(arms, p_treated = 0.6), "p_treated")
  expect_refused(trial_power(each_arm(arms), means(a = 0.2, c = 0.2), n = 300), "\"b\"|\"c\"")
  expect_refused(trial_power(design_mast(), means(a = 0.2, b = 0.2), n = 300), "arm")
  expect_refused(analyze_trial(colon_design(), Surv(time, status) ~ rx | band, colon_arms()), "treated")
})

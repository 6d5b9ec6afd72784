outwards <- function(guard = NULL, ...) {
  design_graph(list(high = hypothesis("os", "high"), upper = hypothesis("os", c("middle", "high"), guard = guard),
                    all = hypothesis("os", guard = guard)), ...)
}

scored_patients <- function() {
  patients <- survival_patients(600)
  patients$score <- round(stats::rexp(600, 1 / 8)) + 8 * patients$marker
  patients$band <- cut(patients$score, c(-Inf, 5, 12, Inf), c("low", "middle", "high"), right = FALSE)
  patients$response <- stats::rbinom(600, 1, 0.3 + 0.2 * patients$arm * (patients$band == "high"))
  patients
}

test_that("each population and band has survival's stratified test and ratio, and R's test of a response", {
  skip_if_not_installed("survival")
  patients <- scored_patients()
  patients$response[1:20] <- NA
  design <- design_graph(list(upper = hypothesis("os", c("middle", "high")), all = hypothesis("os"),
                              response = hypothesis("orr", c("middle", "high"))), transitions = "holm")
  formulas <- list(os = Surv(time, status) ~ arm + strata(site) | score, orr = response ~ arm | score)
  fit <- quietly(analyze_trial(design, formulas, patients, cut_points = c(low = 0, middle = 5, high = 12)))
  populations <- list(c("middle", "high"), levels(patients$band), "low", "middle", "high")
  theirs <- vapply(populations, function(bands) {
    formula <- with_survival("Surv(time, status) ~ arm + strata(site, band)")
    rows <- patients[patients$band %in% bands, ]
    c(exp(coef(survival::coxph(formula, rows))), survival::survdiff(formula, rows)$chisq)
  }, c(0, 0))
  ours <- rbind(fit$rows[1:2, c("estimate", "p_value")], fit$bands[1:3, c("estimate", "p_value")])
  expect_near(c(ours$estimate, qnorm(ours$p_value)^2), c(theirs[1, ], theirs[2, ]), 1e-6)
  upper <- droplevels(patients[patients$band != "low", ])
  expect_near(fit$rows$statistic[3]^2,
              unname(with(upper, mantelhaen.test(arm, response, band, correct = FALSE))$statistic), 1e-8)
  expect_near(fit$rows$adjusted_p, p.adjust(fit$rows$p_value, "holm"), 1e-12)
  expect_equal(fit$excluded$patients, 20)

  record <- tempfile(fileext = ".json")
  write_audit(fit, record)
  expect_true(replay_audit(record, patients)$agrees)
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (type in c("forest", "survival")) expect_silent(plot(fit, type = type))
})

test_that("the parametric boundaries spend their level by mvtnorm, and are the same on every run", {
  skip_if_not_installed("mvtnorm")
  set.seed(1)
  for (size in c(2, 3, 5)) {
    bands <- stats::setNames(runif(4, 0.2, 1), letters[1:4])
    members <- lapply(sample(15, size), function(set) letters[1:4][bitwAnd(set, 2^(0:3)) > 0])
    names(members) <- paste0("H", seq_len(size))
    weights <- runif(size)
    design <- design_graph(lapply(members, hypothesis, endpoint = "y"), weights / sum(weights), "holm",
                           test = "parametric", monitoring = monitoring_plan(c(0.4, 0.7), spending = "pocock"))
    truth <- scenario_bands(bands / sum(bands), list(y = endpoint_normal(0)))
    boundaries <- function() monitoring_boundaries(design, truth, n = 1000)$rows
    rows <- boundaries()
    expect_identical(boundaries(), rows)
    rows <- rows[rows$intersection == paste(names(members), collapse = "+"), ]
    shared <- Vectorize(function(i, j) {
      sum(bands[intersect(members[[rows$claim[i]]], members[[rows$claim[j]]])]) * min(rows$information[c(i, j)])
    })
    correlation <- stats::cov2cor(outer(seq_len(nrow(rows)), seq_len(nrow(rows)), shared))
    for (look in 1:3) {
      sofar <- rows$look <= look
      below <- mvtnorm::pmvnorm(upper = rows$z[sofar], corr = correlation[sofar, sofar],
                                algorithm = mvtnorm::GenzBretz(maxpts = 2e5, abseps = 1e-5))
      expect_near(1 - below[1], 0.025 * log(1 + (exp(1) - 1) * c(0.4, 0.7, 1)[look]), 2e-5 + attr(below, "error"))
    }
  }
})

test_that("names decide the order of weights, transitions and values by band", {
  plain <- outwards(weights = c(0.5, 0.3, 0.2), transitions = rbind(c(0, 1, 0), c(0, 0, 1), c(0.5, 0.5, 0)))
  named <- rbind(all = c(all = 0, high = 0.5, upper = 0.5), upper = c(1, 0, 0), high = c(0, 0, 1))
  expect_identical(outwards(weights = c(all = 0.2, upper = 0.3, high = 0.5), transitions = named), plain)
  expect_output(print(plain), "to upper")
  truth <- function(ratio) scenario_bands(c(low = 0.5, high = 0.5), list(os = endpoint_survival(ratio, 12)))
  expect_identical(truth(c(high = 0.6, low = 1)), truth(c(1, 0.6)))
  expect_refused(truth(c(high = 0.6, lo = 1)), "\"lo\"")
  expect_refused(scenario_bands(c(a = 1), endpoint_normal(0)), "named list")
  expect_refused(hypothesis("os", guard = 2), "guard")
  expect_warning(analyze_summary(plain, results = data.frame(hypothesis = "high", p_value = 0.1, spending.time = 1)),
                 "`spending.time` of `results` has no use")
})

test_that("every verb takes a graph, and every plan says whom its claims cover", {
  truth <- scenario_bands(c(low = 0.4, middle = 0.3, high = 0.3), accrual_rate = 30, follow_up = 18,
                          endpoints = list(os = endpoint_survival(c(low = 1, middle = 0.8, high = 0.6), 12)))
  design <- outwards(0.1, transitions = "fixed_sequence", monitoring = 0.6)
  expect_warning(size <- trial_size(design, truth, trials = 300, seed = 1, claim = "upper"), "gain nothing")
  plans <- quietly(list(size, trial_power(design, truth, n = 500, trials = 300),
                        simulate_trials(design, truth, n = 500, trials = 300, seed = 1), worst_case_error(design)))
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (plan in plans) {
    expect_equal(plan$bands$band[-1], c("middle", "high"))
    expect_silent(plot(plan, type = "bands"))
  }
  expect_silent(plot(monitoring_boundaries(design)))

  at <- function(time, look) {
    patients <- generate_trial(design, truth, n = 500, seed = 3, cut = cut_at(time = time))
    quietly(analyze_trial(design, Surv(time, event) ~ treatment | marker, patients, look = look))
  }
  first <- at(15, interim_look(analysis = 1, planned = c(high = 100, upper = 200, all = 330)))
  last <- at(35, first)
  high <- last$looks[last$looks$claim == "high", ]
  expect_equal(high$spending_time, c(high$events[1] / 100, 1))
  published <- transform(last$looks, hypothesis = claim)[c("hypothesis", "look", "events", "p_value", "spending_time")]
  again <- quietly(analyze_summary(design, results = published))
  expect_equal(again$rows[1, c("rejected", "adjusted_p")], last$rows[1, c("rejected", "adjusted_p")])
})

test_that("a graph stands beside MaST where there are two bands", {
  truth <- scenario_normal(0.4, by_marker(0.5, 0))
  graph <- design_graph(list(positive = hypothesis("y", "positive"), all = hypothesis("y")),
                        transitions = "fixed_sequence")
  bands <- quietly(compare_designs(list(graph, design_mast()), truth, n = 400, trials = 0, method = "formula"))$bands
  expect_equal(paste(bands$design, bands$band), paste(rep(c("graph", "mast"), each = 2), c("positive", "negative")))
  expect_near(bands$probability[1], pnorm(0.25 * sqrt(160) - qnorm(0.975)), 1e-3)
  expect_gt(bands$probability[2], 0.4)
  expect_lt(bands$probability[4], 0.025)
})

test_that("a normal outcome in many bands has one variance, and a tiny or empty band does not decide its test", {
  set.seed(1)
  patients <- data.frame(band = rep(c("low", "high", "rare"), c(200, 200, 4)), arm = 0:1, age = rnorm(404),
                         y = c(rnorm(400, 50, 10), 50, 58, 51, 59))
  design <- design_graph(list(all = hypothesis("y")), bands = c("low", "high", "rare", "unseen"))
  fit <- quietly(analyze_trial(design, y ~ arm | band, patients))
  common <- lm(y ~ arm + band, patients)
  error <- sigma(lm(y ~ arm * band, patients)) * sqrt(summary(common)$cov.unscaled["arm", "arm"])
  expect_near(c(fit$rows$estimate, fit$rows$p_value),
              c(coef(common)[["arm"]], pt(coef(common)[["arm"]] / error, 398, lower.tail = FALSE)), 1e-9)
  expect_match(fit$cautions, "rare")
  adjusted <- quietly(analyze_trial(design, y ~ arm + age | band, patients))
  expect_near(adjusted$rows$estimate, coef(lm(y ~ arm + age * band, patients))[["arm"]], 1e-9)
})

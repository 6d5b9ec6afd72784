test_that("coef, confint, vcov, nobs and tidy give what coxph does", {
  trial <- colon_trial()
  fit <- fit_mast("arm", trial)
  theirs <- survival::coxph(with_survival("Surv(time, status) ~ arm:factor(node4, 1:0) + strata(node4)"), trial)
  expect_named(coef(fit), c("positive", "negative", "overall"))
  expect_near(coef(fit)[1:2], coef(theirs), 1e-6)
  expect_near(confint(fit, c("positive", "negative")), confint(theirs), 1e-6)
  expect_identical(colnames(confint(fit)), colnames(confint(theirs)))
  expect_near(vcov(fit)[1:2, 1:2], vcov(theirs), 1e-8)
  expect_identical(vcov(fit)["positive", "overall"], NA_real_)
  expect_equal(nobs(fit), theirs$n)
  expect_near(confint(fit, 1:2, level = 0.9), confint(theirs, level = 0.9), 1e-6)
  expect_identical(colnames(confint(fit, level = 0.9)), c("5 %", "95 %"))
  expect_refused(confint(fit, "nobody"), "`parm` must be among")
  # The groups of an adjusted interaction share their covariates, so they are not said to be independent.
  shared <- analyze_trial(design_stratified(), Surv(time, status) ~ arm + age | node4, trial)
  expect_identical(vcov(shared)[1, 2], NA_real_)
  joint <- survival::coxph(with_survival("Surv(time, status) ~ arm + age + arm:node4 + strata(node4)"), trial)
  expect_near(c(coef(shared)[["interaction"]], vcov(shared)[3, 3]), c(coef(joint)[[3]], vcov(joint)[3, 3]), 1e-6)

  skip_if_not_installed("generics")
  tidied <- generics::tidy(fit)
  expect_identical(tidied[c("term", "conf.low", "conf.high", "p.value")],
                   stats::setNames(fit$rows[c("claim", "conf_low", "conf_high", "p_value")],
                                   c("term", "conf.low", "conf.high", "p.value")))
  expect_near(tidied$std.error[1:2], sqrt(diag(vcov(theirs))), 1e-7)
  expect_identical(as.list(generics::glance(fit)[c("design", "nobs", "rejected")]),
                   list(design = "mast", nobs = 619, rejected = TRUE))
})

test_that("a difference is not logged, and each endpoint of a graph keeps its own scale", {
  patients <- transform(survival_patients(300), band = c("low", "high")[marker + 1])
  graph <- design_graph(list(os = hypothesis("os", "high"), age = hypothesis("age", "high")), transitions = "holm")
  fit <- quietly(analyze_trial(graph, list(os = Surv(time, status) ~ arm | band, age = age ~ arm | band), patients))
  high <- patients[patients$band == "high", ]
  expect_near(coef(fit)[c("os", "age")],
              c(coef(survival::coxph(survival::Surv(time, status) ~ arm, high)), coef(lm(age ~ arm, high))[2]), 1e-6)
  expect_identical(unname(vcov(fit)["band high (os)", c("band low (os)", "band low (age)", "os")]), c(0, NA, NA))
  expect_equal(nobs(fit), 300)
})

test_that("`$` reaches the main table's columns, and still completes a part's name", {
  size <- trial_size(design_enrichment(), scenario_normal(0.5, 0.5), power = c(0.8, 0.9), method = "formula")
  expect_identical(size$n, ceiling(16 * (qnorm(0.975) + qnorm(c(0.8, 0.9)))^2))
  expect_identical(size$prot, size$protocol)
  expect_null(size$nothing)
})

test_that("update() gives what a fresh call does", {
  truth <- scenario_normal(0.4, by_marker(0.5, 0))
  monitored <- design_enrichment(monitoring = monitoring_plan(0.5, inefficacy_spending = "pocock"))
  size <- lapply(list(monitored), trial_size, truth, method = "formula")[[1]]
  expect_identical(update(size, power = 0.9)$rows, trial_size(monitored, truth, 0.9, "formula")$rows)
  simulated <- simulate_trials(design_mast(), truth, 100, trials = 200)
  expect_identical(update(simulated, n = 150)$rows,
                   simulate_trials(design_mast(), truth, 150, trials = 200, seed = simulated$seed)$rows)
  compared <- compare_designs(list(mine = design_mast(), design_enrichment()), truth, power = 0.9, trials = 0)
  expect_identical(update(compared, power = NULL, n = 100)$rows$design, c("mine", "enrichment", "mine"))
  expect_identical(update(design_mast(), alpha = 0.05), design_mast(alpha = 0.05))
  expect_identical(update(truth, prevalence = 0.3), scenario_normal(0.3, by_marker(0.5, 0)))
  expect_refused(update(size, powr = 0.9), "`powr` has no use")
  expect_refused(update(truth, 0.3), "unnamed")

  patients <- survival_patients(1000)
  fit <- analyze_trial(design_mast(), Surv(time, status) ~ arm | marker, patients, subset = site != "a")
  expect_identical(update(fit, Surv(time, status) ~ arm + age | marker, conf_level = 0.9)$rows,
                   analyze_trial(design_mast(), Surv(time, status) ~ arm + age | marker, patients,
                                 subset = site != "a", conf_level = 0.9)$rows)
})

test_that("knitr sets a result as tables", {
  skip_if_not_installed("knitr")
  truth <- scenario_normal(0.5, 0.5)
  result <- compare_designs(list(`a|b` = design_enrichment()), truth, trials = 0, method = "formula")
  knitted <- knitr::knit(text = c("```{r}", "result", "```"), envir = environment(), quiet = TRUE)
  expect_match(knitted, "\n| a&#124;b | 126 | 252 |", fixed = TRUE)
})

colon_fit <- function(design = design_mast(), ...) {
  quietly(analyze_trial(design, Surv(time, status) ~ rx | node4, colon_trial(), treated = "Lev+5FU", ...))
}

expect_survfit <- function(panel, patients, arms) {
  for (arm in 1:0) {
    own <- patients[patients$arm == arm, ]
    theirs <- survival::survfit(survival::Surv(time, status) ~ 1, own)
    height <- function(times) stats::stepfun(theirs$time, c(1, theirs$surv))(times)
    curve <- series_of(panel, arms[2 - arm], "line")
    corners <- curve[!duplicated(curve$x, fromLast = TRUE), ]
    expect_near(corners$y, height(corners$x), 1e-12)
    testthat::expect_identical(max(curve$x), max(own$time))
    ticks <- panel$marks[panel$marks$kind == "points", ]
    ticks <- split(ticks, ticks$mark)[[2 - arm]]
    censored <- sort(unique(own$time[own$status == 0]))
    testthat::expect_true(if (length(censored) <= 1000) setequal(ticks$x, censored) else all(ticks$x %in% censored))
    expect_near(ticks$y, height(ticks$x), if (sum(own$status) > 1000) 0.005 else 1e-12)
    numbers <- panel$labels[!startsWith(panel$labels$text, "At risk"), ]
    numbers <- split(numbers, -numbers$up)[[2 - arm]]
    testthat::expect_gte(nrow(numbers), 3)
    testthat::expect_identical(as.numeric(numbers$text), summary(theirs, times = numbers$x, extend = TRUE)$n.risk + 0)
  }
}

test_that("the curves, their censoring marks and their numbers at risk are survfit's", {
  trial <- colon_trial()
  panels <- panels_of(colon_fit(time_unit = "day"), "survival")
  expect_identical(c(panels[[1]]$title, panels[[1]]$x$label), c("Marker-positive (node4 = 1)", "Time (days)"))
  for (i in 1:2) expect_survfit(panels[[i]], trial[trial$node4 == 2 - i, ], c("Lev+5FU", "Obs"))
  # Many patients, so that the curve is thinned; and times that are tied with one another and with the ticks.
  many <- transform(survival_patients(20000), time = round(time, 6))
  tied <- transform(survival_patients(300), time = round(time, 1))
  for (patients in list(many, tied)) {
    fit <- quietly(analyze_trial(design_mast(), Surv(time, status) ~ arm | marker, patients))
    expect_survfit(panels_of(fit, "survival")[[2]], patients[patients$marker == 0, ], c("Treated", "Control"))
  }
})

three_arm_fit <- function(trial) {
  design <- design_graph(
    list(top = hypothesis("os", "many", arm = "both"), wide = hypothesis("os", c("some", "many"), arm = "both"),
         ni = hypothesis("os", arm = "lev", margin = 1.3), all = hypothesis("os", arm = "both")),
    transitions = "holm", arms = c(obs = 1, lev = 1, both = 1)
  )
  quietly(analyze_trial(design, Surv(time, status) ~ rx | band, trial, treated = c(lev = "Lev", both = "Lev+5FU")))
}

three_arm_colon <- function() {
  trial <- survival::colon[survival::colon$etype == 2 & !is.na(survival::colon$nodes), ]
  transform(trial, band = cut(trial$nodes, c(-1, 1, 4, Inf), c("few", "some", "many")))
}

test_that("a graph's curves are survfit's in each population, for the arms that are tested there", {
  skip_if_not_installed("survival")
  trial <- three_arm_colon()
  fit <- three_arm_fit(trial)
  panels <- panels_of(fit, "survival")
  names(panels) <- vapply(panels, `[[`, "", "title")
  bands <- list(`all patients` = c("few", "some", "many"), many = "many", `some, many` = c("some", "many"))
  expect_setequal(names(panels), names(bands))
  arms <- c(lev = "Lev", both = "Lev+5FU", obs = "Obs")
  for (population in names(bands)) {
    panel <- panels[[population]]
    tested <- names(arms)[c(population == "all patients", TRUE, TRUE)]
    headings <- startsWith(panel$labels$text, "At risk")
    expect_identical(panel$labels$text[headings], paste("At risk:", tested))
    numbers <- stats::setNames(split(panel$labels[!headings, ], -panel$labels$up[!headings]), tested)
    for (arm in tested) {
      own <- trial[trial$rx == arms[arm] & trial$band %in% bands[[population]], ]
      theirs <- survival::survfit(survival::Surv(time, status) ~ 1, own)
      curve <- series_of(panel, arm, "line")
      corners <- curve[!duplicated(curve$x, fromLast = TRUE), ]
      expect_near(corners$y, stats::stepfun(theirs$time, c(1, theirs$surv))(corners$x), 1e-12)
      expect_identical(as.numeric(numbers[[arm]]$text),
                       summary(theirs, times = numbers[[arm]]$x, extend = TRUE)$n.risk + 0)
    }
  }
  first <- fit$curves[!duplicated(fit$curves[c("marker", "treatment")]), ]
  expect_identical(c(table(first$treatment)), c(both = 3L, control = 3L, lev = 3L))
  expect_identical(anyDuplicated(fit$curves), 0L)
})

test_that("a forest plot keeps arms apart, and draws a margin on its own hypothesis's row", {
  skip_if_not_installed("survival")
  panel <- panels_of(three_arm_fit(three_arm_colon()), "forest")[[1]]
  expect_identical(vapply(forest_rows(panel)[-1], `[`, "", 1)[c(1:2, 5, 9:10)],
                   c("Populations tested: both against obs", "top (many)", "Each band on its own: both against obs",
                     "Populations tested: lev against obs", "ni"))
  margin <- series_of(panel, "Non-inferiority margin", "line")
  expect_near(c(margin$x, mean(margin$y)), c(1.3, 1.3, panel$labels$y[panel$labels$text == "ni"]), 1e-12)
})

test_that("a band's chance is set against alpha only where that is its bound at no benefit", {
  drawn <- function(design) drawn_text(plot(trial_power(design, scenario_normal(0.4, 0), n = 600), type = "bands"))
  expect_match(drawn(design_enrichment()), "alpha", all = FALSE)
  expect_false(any(grepl("alpha", drawn(design_enrichment(margin = 0.3)))))
  expect_refused(drawn(design_stratified()), "`type` must be")
  harmful <- simulate_trials(design_adaptive_enrichment(), scenario_normal(0.4, -1), n = 400, trials = 200, seed = 1)
  expect_match(drawn_text(plot(harmful, type = "bands")), "0.0%", fixed = TRUE, all = FALSE)
})

test_that("where strategies are compared, theirs are the curves", {
  skip_if_not_installed("survival")
  design <- design_strategy("standard", marker_measured = "guided")
  truth <- scenario_survival(0.4, by_marker(0.6, 1), control_median = 12, accrual_rate = 30, follow_up = 12)
  trial <- generate_trial(design, truth, n = 400, seed = 1)
  fit <- quietly(analyze_trial(design, Surv(time, event) ~ treatment | marker, trial))
  expect_survfit(panels_of(fit, "survival")[[1]], transform(trial, arm = strategy, status = event),
                 c("Guided", "Unguided"))
  expect_match(panels_of(fit, "forest")[[1]]$x$label, "favours the guided arm")
})

test_that("a forest plot's columns are coxph's, and its bands lie under its populations", {
  trial <- colon_trial()
  row <- function(patients) {
    fit <- survival::coxph(with_survival("Surv(time, status) ~ arm + strata(node4)"), patients)
    ends <- exp(c(coef(fit), confint(fit)))
    c(fit$n, fit$nevent, sprintf("%.2f (%.2f to %.2f)", ends[1], ends[2], ends[3]))
  }
  rows <- forest_rows(panels_of(colon_fit(), "forest")[[1]])
  expect_identical(rows[[1]], c("Patients", "Events", "Estimate (95% CI)", "Claim"))
  theirs <- lapply(list(1, 0, 0:1), function(own) row(trial[trial$node4 %in% own, ]))
  expect_identical(lapply(rows[-1], `[`, 2:4), theirs)

  trial$band <- c("few", "many")[trial$node4 + 1]
  graph <- design_graph(list(all = hypothesis("os"), top = hypothesis("os", "many")), transitions = "holm",
                        bands = c("few", "many"))
  fit <- quietly(analyze_trial(graph, Surv(time, status) ~ arm | band, trial))
  rows <- forest_rows(panels_of(fit, "forest")[[1]])
  expect_identical(vapply(rows[-1], `[`, "", 1),
                   c("Populations tested", "all", "top (many)", "Each band on its own", "few", "many"))
  expect_identical(list(rows[[3]][2:4], rows[[6]][2:4]), list(row(trial), row(trial[trial$node4 == 0, ])))
})

test_that("the observed path keeps each look's statistic, beside rpact's boundaries", {
  skip_if_not_installed("rpact")
  design <- design_enrichment(monitoring = c(0.3, 0.6))
  look <- function(ratio, ...) {
    analyze_summary(design, c(estimate = ratio, std_error = 0.15), look = interim_look(...))
  }
  second <- look(0.75, previous = look(0.85, planned = 400, reached = 140), reached = 230)
  panel <- panels_of(second, "boundaries")[[1]]
  expect_near(unlist(series_of(panel, "Observed")[c("x", "y")]), c(0.35, 0.575, -log(c(0.85, 0.75)) / 0.15), 1e-9)
  theirs <- rpact::getDesignGroupSequential(informationRates = c(0.35, 0.575, 1), typeOfDesign = "asOF")
  expect_near(series_of(panel, "Efficacy boundary")$y, theirs$criticalValues, 1e-5)
  expect_true(replay_audit(write_audit(second, tempfile()))$agrees)

  # Both kinds of boundary at the looks to come are those of the plan, if this look came as planned.
  futile <- design_enrichment(monitoring = monitoring_plan(c(0.3, 0.6), inefficacy_spending = "pocock", beta = 0.2))
  first <- analyze_summary(futile, c(estimate = 0.8, std_error = 0.15), look = interim_look(400, reached = 120))
  theirs <- rpact::getDesignGroupSequential(informationRates = c(0.3, 0.6, 1), typeOfDesign = "asOF",
                                            typeBetaSpending = "bsP", beta = 0.2)
  expect_near(series_of(panels_of(first, "boundaries")[[1]], "Inefficacy boundary")$y, theirs$futilityBounds, 1e-4)

  planned <- rpact::getDesignGroupSequential(informationRates = c(0.3, 0.6, 1), typeOfDesign = "asOF")$criticalValues
  size <- trial_size(design, scenario_normal(0.5, 0.4), method = "formula")
  for (plan in list(monitoring_boundaries(design), size)) {
    expect_near(series_of(panels_of(plan, "boundaries")[[1]], "Efficacy boundary")$y, planned, 1e-5)
  }
})

test_that("plot() honours its arguments, keeps to its own figure region, and leaves the data's units", {
  fit <- colon_fit()
  lines <- drawn_text(plot(fit, "survival", title = "Mine", xlab = "Days", col = c("red", "green"), xlim = c(0, 50)))
  expect_drawn(lines, "(Mine)", "(Days)", "(40)", "1.000 0.000 0.000 SCN", "0.000 1.000 0.000 SCN")
  power <- trial_power(design_enrichment(), scenario_normal(0.5, 0.4), n = c(100, 200), method = "formula")
  lines <- drawn_text({
    before <- graphics::par(mfrow = c(1, 2))
    plot(fit, "survival")
    expect_identical(graphics::par("mfg"), c(1L, 1L, 1L, 2L))
    expect_identical(graphics::par("mar"), c(5.1, 4.1, 4.1, 2.1))
    graphics::par(before)
    plot(power)
    corner <- sprintf("%.2f %.2f m", graphics::grconvertX(100, to = "device"),
                      graphics::grconvertY(power$probability[1], to = "device"))
    expect_warning(plot(power, lwd = 3), "`lwd` has no use", class = "markertrial_warning")
    expect_refused(plot(power, col = "no such colour"), "`col`")
    expect_refused(plot(design_mast()), "needs a scenario")
  })
  expect_drawn(lines, corner)
})

test_that("autoplot() is a ggplot in the data's units, whose columns of text outlast a new theme", {
  skip_if_not_installed("ggplot2")
  skip_if_not_installed("patchwork")
  fit <- colon_fit()
  forest <- ggplot2::autoplot(fit, main = "Mine", col = "red")
  expect_equal(10^ggplot2::layer_data(forest, 3)$x, fit$effects$estimate)
  expect_identical(c(unique(ggplot2::layer_data(forest, 3)$colour), forest$labels$title), c("#FF0000", "Mine"))
  expect_drawn(drawn_text(print(forest + ggplot2::theme_bw()), 4, 3), "(0.69 \\(0.54 to 0.87\\))", "(619)")
  expect_drawn(drawn_text(expect_silent(print(ggplot2::autoplot(fit, "survival")))), "(At risk: Obs)", "(228)")
  graph <- design_graph(list(first = hypothesis("os", "high"), second = hypothesis("os")), c(0.7, 0.3), "holm")
  expect_drawn(drawn_text(expect_silent(print(ggplot2::autoplot(graph)))), "(alpha 0.0175)")
})

test_that("a legend's keys are filled only for areas, so that a line's dashes and symbols show", {
  skip_if_not_installed("ggplot2")
  fills <- function(result, type) {
    lines <- drawn_text(print(ggplot2::autoplot(result, type, col = c("red", "green", "blue")) + ggplot2::theme_void()))
    colour <- c("", lines)[cummax(seq_along(lines) * grepl(" scn$", lines, useBytes = TRUE)) + 1]
    setdiff(colour[grepl(" re$", lines, useBytes = TRUE)], c("", "1.000 1.000 1.000 scn"))
  }
  looks <- monitoring_plan(c(0.3, 0.6), inefficacy = c(-0.5, 0))
  expect_length(fills(monitoring_boundaries(design_enrichment(monitoring = looks)), "boundaries"), 0)
  expect_length(fills(worst_case_error(design_mast()), "regions"), 3)
})

test_that("a figure can be drawn in a forked process", {
  skip_on_os("windows")
  power <- trial_power(design_enrichment(), scenario_normal(0.5, 0.4), n = 100, method = "formula")
  drawn <- parallel::mccollect(parallel::mcparallel(drawn_text(plot(power, "curve"))))[[1]]
  expect_drawn(drawn, "(Power, with 100 patients)")
})

# Adaptive enrichment whose look may make a claim, or enlarge stage 2. Expected values are by hand, or rpact's.

claiming <- function(..., resize = NULL, efficacy_at = NULL, spending = "pocock") {
  design_adaptive_enrichment(..., monitoring = monitoring_plan(0.4, spending = spending, resize = resize,
                                                               efficacy_at = efficacy_at))
}

# The Pocock-type boundaries at the look and at the end.
claim_bounds <- function() {
  first <- qnorm(0.025 * log(1 + (exp(1) - 1) * 0.4), lower.tail = FALSE)
  later <- function(bound) {
    integrate(function(z) dnorm(z) * pnorm((sqrt(0.4) * z - bound) / sqrt(0.6)), -Inf, first, rel.tol = 1e-11)$value
  }
  c(first, uniroot(function(bound) pnorm(-first) + later(bound) - 0.025, c(1, 4), tol = 1e-11)$root)
}

# One stage with equal arms, whose marker groups have exactly these t statistics, and a standard deviation of 1.
stage_with <- function(stage, positive, negative = NULL, n = c(80, 120)) {
  group <- function(marker, t, n) {
    noise <- drop(scale(qnorm(ppoints(n / 2))))
    data.frame(stage, marker, treatment = rep(0:1, each = n / 2), y = marker + c(noise, noise + 2 * t / sqrt(n)))
  }
  rbind(group(1, positive, n[1]), if (!is.null(negative)) group(0, negative, n[2]))
}

staged <- function(design, d, ...) quietly(analyze_trial(design, y ~ treatment | marker, d, stage = "stage", ...))

one_sided <- function(t, df) pt(t, df, lower.tail = FALSE)

joined <- function(first, second) -sqrt(0.4) * qnorm(first) - sqrt(0.6) * qnorm(second)

test_that("the look and the final analysis have rpact's boundaries", {
  skip_if_not_installed("rpact")
  for (spending in c("obrien_fleming", "pocock")) {
    theirs <- rpact::getDesignInverseNormal(informationRates = c(0.4, 1),
                                            typeOfDesign = if (spending == "pocock") "asP" else "asOF")
    expect_near(monitoring_boundaries(claiming(spending = spending))$rows$z, rep(theirs$criticalValues, 2), 1e-6)
  }
  expect_near(claim_bounds(), theirs$criticalValues, 1e-6)
})

test_that("the look makes a claim only if the closed test crosses its boundary", {
  level <- pnorm(-claim_bounds()[1])
  at <- function(p) qt(p, 78, lower.tail = FALSE)
  # All patients together show little, so Simes's test doubles the positives' p-value.
  for (share in c(0.49, 0.51, 0.99)) {
    look <- staged(claiming(), stage_with(1, at(share * level), -1))
    expect_near(look$rows$p_value[1], 2 * share * level, 1e-9)
    expect_identical(look$rows$rejected, c(share < 0.5, FALSE, share < 0.5))
    expect_identical(is.null(look$interim), share < 0.5)
  }
  # Where both p-values are just below the level, Simes's test makes both claims and Bonferroni's makes neither.
  both <- stage_with(1, at(0.8 * level), 1.07)
  overall <- staged(claiming(), both)$stages$p_value[3]
  expect_true(overall > level / 2 && overall < level)
  expect_identical(staged(claiming(), both)$rows$rejected, c(TRUE, TRUE, TRUE))
  expect_false(any(staged(claiming(intersection_test = "bonferroni"), both)$rows$rejected))
  expect_false(any(staged(claiming(efficacy_at = 2), stage_with(1, 5, 5))$rows$rejected))
})

test_that("after a claim at the look, the interval is at the look's level for two populations", {
  look <- staged(claiming(), stage_with(1, 3.5, -1))
  margin <- qt(pnorm(-claim_bounds()[1]) / 2, 78, lower.tail = FALSE)
  expect_near(c(look$adjusted$conf_low, look$adjusted$conf_high) * sqrt(80) / 2, 3.5 + c(-1, 1) * margin, 1e-6)
  expect_near(look$adjusted$p_value, 2 * one_sided(3.5, 78), 1e-9)
})

test_that("the final closed test is at the level that the look has left", {
  first <- stage_with(1, 1.8, -1)
  intersection <- 2 * one_sided(1.8, 78)
  reaching <- function(z) {
    second <- (z + sqrt(0.4) * qnorm(intersection)) / sqrt(0.6)
    rbind(first, stage_with(2, qt(pnorm(second), 298), n = 300))
  }
  bound <- claim_bounds()[2]
  for (gap in c(-0.001, 0.001)) {
    last <- staged(claiming(), reaching(bound + gap))
    expect_near(last$rows$statistic[1], bound + gap, 1e-7)
    expect_identical(last$rows$rejected[1], gap > 0)
    expect_identical(last$adjusted$p_value < 0.025, gap > 0)
    expect_identical(staged(claiming(efficacy_at = 2), reaching(qnorm(0.975) + gap))$rows$rejected[1], gap > 0)
  }
})

enlarging <- function(...) claiming(..., resize = resize_rule("conditional_power", 0.9, 3, c(0.05, 0.9)))

test_that("stage 2 alone grows, to the least size that gives the power, and the stages keep their weights", {
  first <- stage_with(1, 1, -1)
  look <- staged(enlarging(), first)
  z <- -qnorm(one_sided(1, 78))
  # Stage 2 enrols positives alone, and has 300 of the 500 planned patients. The claim needs the intersection too,
  # whose p-value is the larger in stage 1.
  short <- (claim_bounds()[2] + sqrt(0.4) * qnorm(2 * one_sided(1, 78))) / sqrt(0.6)
  second <- 80 * ((qnorm(0.9) + short) / z)^2
  expect_identical(look$resize$decision, "raised")
  expect_equal(look$resize$n_planned, 500)
  expect_near(look$resize$power_planned, pnorm(z * sqrt(300 / 80) - short), 1e-5)
  expect_equal(look$resize$n, ceiling(200 + second))

  n <- 2 * ceiling(second / 2)
  last <- staged(enlarging(), rbind(first, stage_with(2, 2.9, n = n)), look = look)
  expect_near(last$closed_test$statistic, joined(c(2, 1) * one_sided(1, 78), one_sided(2.9, n - 2)), 1e-7)
  expect_near(unlist(last$adjusted[c("estimate", "conf_low", "conf_high")]),
              2 * (2.9 + c(0, -1, 1) * qt(0.975, n - 2)) / sqrt(n), 1e-6)
})

test_that("a stage that is hopeless or ample keeps its size, and one that needs too much is capped", {
  decide <- function(t) staged(enlarging(), stage_with(1, t, -2))$resize[c("decision", "n")]
  expect_equal(do.call(rbind, lapply(c(0.1, 0.85, 2.2), decide)),
               data.frame(decision = c("unfavourable", "capped", "unchanged"), n = c(500, 1500, 500)))
})

test_that("a blinded rule gives adaptive enrichment the same size whatever the arms", {
  design <- claiming(efficacy_at = 2, resize = resize_rule("blinded", claim = "positive"))
  plan <- quietly(trial_power(design, scenario_normal(0.5, by_marker(0.3, 0)), n = 500, method = "formula",
                              trials = 100))
  first <- stage_with(1, 1.5, -1)
  look <- staged(plan$design, first, look = plan)
  wanted <- plan$design$monitoring$resize$std_error
  # It gives a power of 80%, and the effect adds a quarter of its square to the variance of the arms together.
  expect_near(wanted, 0.3 / (qnorm(0.975) + qnorm(0.8)) * sqrt(1 + 0.3^2 / 4), 1e-6)
  expect_equal(look$resize$n, ceiling(4 * var(first$y[first$marker == 1]) / (0.4 * wanted^2)))
  expect_equal(staged(plan$design, transform(first, treatment = 1 - treatment), look = plan)$resize, look$resize)
})

test_that("the records of a claim at the look, and of a larger stage 2, replay", {
  first <- stage_with(1, 1, -1)
  all <- rbind(first, stage_with(2, 2.9, n = 1000))
  early <- stage_with(1, 3.5, -1)
  look <- staged(enlarging(), first)
  write_audit(look, before <- tempfile())
  expect_true(replay_audit(before, first)$agrees)
  last <- staged(enlarging(), all, look = before)
  expect_identical(last$closed_test, staged(enlarging(), all, look = look)$closed_test)
  write_audit(last, file <- tempfile())
  expect_true(replay_audit(file, all)$agrees)
  write_audit(staged(claiming(), early), file)
  expect_true(replay_audit(file, early)$agrees)
})

test_that("looks that the design cannot have, and going on after a claim, are refused", {
  expect_refused(design_adaptive_enrichment(monitoring = monitoring_plan(c(0.3, 0.6))), "has one interim look")
  expect_refused(design_adaptive_enrichment(0.3, monitoring = monitoring_plan(0.5)), "They are the same look")
  expect_refused(design_adaptive_enrichment(monitoring = monitoring_plan(0.5, inefficacy = 0)), "its `threshold`")
  first <- stage_with(1, 3.5, -1)
  look <- staged(claiming(), first)
  all <- rbind(first, stage_with(2, 1, n = 300))
  expect_refused(conditional_power(look), "the trial ended")
  expect_refused(staged(claiming(), all, look = look), "the trial ended")
  expect_refused(staged(claiming(), all), "Analyse stage 1 alone")
})

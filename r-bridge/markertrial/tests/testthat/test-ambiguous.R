# A data frame that could mean two things is refused with both remedies, and each remedy gives what plain data would.

adam <- function() {
  trial <- colon_trial()
  data.frame(USUBJID = paste0("SUBJ-", trial$id), AVAL = trial$time, CNSR = 1 - trial$status, arm = trial$arm,
             node4 = trial$node4)
}

test_that("a censoring column is never taken for the event, however it is written", {
  plain <- colon_trial()
  trial <- adam()
  trial$ready <- survival::Surv(trial$AVAL, trial$CNSR)
  renamed <- function(name, values = trial$CNSR) replace(trial[c("AVAL", "arm", "node4")], name, list(values))
  both <- "`censor`.*`event_value`"
  for (outcome in c("Surv(AVAL, CNSR)", "Surv(AVAL, CNSR == 1)", "Surv(AVAL, as.numeric(CNSR > 0))", "ready",
                    "Surv(AVAL, trial$CNSR)")) {
    expect_refused(analyze_trial(design_mast(), as.formula(paste(outcome, "~ arm | node4")), trial), both)
  }
  expect_refused(fit_mast("arm", renamed("OS_CNSR"), outcome = "Surv(AVAL, OS_CNSR)"), both)
  expect_refused(fit_mast("arm", renamed("is_censored", trial$CNSR == 1), outcome = "Surv(AVAL, is_censored)"), both)
  trial$ready <- survival::Surv(trial$AVAL, trial$CNSR == 0)
  for (outcome in c("Surv(AVAL, 1 - CNSR)", "Surv(AVAL, CNSR == 0)", "Surv(AVAL, !CNSR)", "ready")) {
    expect_as_coxph(fit_mast("arm", trial, outcome = outcome), "arm", plain)
  }
  expect_as_coxph(fit_mast("arm", trial, outcome = "AVAL", censor = CNSR), "arm", plain)
  expect_as_coxph(fit_mast("arm", trial, outcome = "AVAL", censor = CNSR, event_value = 0), "arm", plain)
  expect_refused(fit_mast("arm", trial, outcome = "AVAL", censor = CNSR, event_value = 1), "0 is the event")
  expect_refused(fit_mast("arm", trial, outcome = "AVAL", censor = CNSR, censored_value = 0), "0 is the event")
  labelled <- renamed("CNSR", structure(trial$CNSR, labels = c(Died = 0, Censored = 1)))
  expect_as_coxph(fit_mast("arm", labelled, outcome = "AVAL", censor = CNSR, event_value = "Died"), "arm", plain)
  expect_refused(fit_mast("arm", labelled, outcome = "AVAL", censor = CNSR, censored_value = "Died"), "0 is the event")
  expect_as_coxph(fit_mast("arm", renamed("cens", plain$status), outcome = "Surv(AVAL, cens)", event_value = 1), "arm",
                  plain)
})

test_that("a survival time is not analysed as a mean unless that is asked for", {
  expect_refused(fit_mast("arm", adam(), outcome = "AVAL"), "`CNSR`.*`censor`.*`endpoint`")
  expect_refused(fit_mast("arm", colon_trial(), outcome = "time"), "`status`.*`endpoint`")
  expect_near(fit_mast("arm", adam(), outcome = "AVAL", endpoint = "normal")$rows$estimate[1],
              coef(lm(AVAL ~ arm, adam(), subset = node4 == 1))[[2]], 1e-8)
  expect_identical(fit_mast("arm", colon_trial(), outcome = "age")$measure, "mean_difference")
})

test_that("one endpoint's coding is not taken for another's", {
  trial <- transform(adam(), cens = 1 - CNSR, flag = ifelse(AVAL > 1000, "Y", ""))
  design <- design_graph(list(a = hypothesis("a"), b = hypothesis("b")), transitions = "holm")
  run <- function(a, b, ...) {
    formulas <- lapply(list(a = a, b = b), function(outcome) as.formula(paste(outcome, "~ arm | node4")))
    quietly(analyze_trial(design, formulas, trial, ...))$rows$estimate[1:2]
  }
  ratio <- exp(coef(survival::coxph(with_survival("Surv(AVAL, cens) ~ arm + strata(node4)"), trial))[[1]])
  expect_refused(run("AVAL", "cens", censor = CNSR), "every endpoint.*1 - CNSR")
  expect_refused(run("Surv(AVAL, cens)", "Surv(AVAL, CNSR)", event_value = 1), "for each endpoint")
  expect_refused(run("Surv(AVAL, cens)", "Surv(AVAL, CNSR)", event_value = c(a = 1)), "\"b\".*swapped")
  expect_near(run("Surv(AVAL, cens)", "Surv(AVAL, 1 - CNSR)", event_value = c(a = 1)), c(ratio, ratio), 1e-6)
  expect_equal(run("flag", "AVAL", responder = list(a = "Y"), endpoint = c(b = "normal")),
               run("AVAL > 1000", "I(AVAL - 1000)"))
})

test_that("a subject in two rows is refused, unless the rows are said to be different patients", {
  twice <- rbind(colon_trial(), colon_trial())
  for (name in c("USUBJID", "record_id")) {
    names(twice)[1] <- name
    expect_refused(fit_mast("arm", twice), paste0("the same `", name, "`.*`subset`.*`id = FALSE`"))
  }
  fit <- fit_mast("arm", twice, id = FALSE)
  expect_as_coxph(fit, "arm", twice)
  expect_true(replay_audit(write_audit(fit, tempfile()), twice)$agrees)
})

test_that("a flag that is Y or blank keeps its non-responders", {
  trial <- colon_trial()
  difference <- coef(lm(status ~ arm, trial, subset = node4 == 1))[[2]]
  for (unset in c("", NA)) {
    trial$flag <- ifelse(trial$status == 1, "Y", unset)
    expect_refused(fit_mast("arm", trial, outcome = "flag"), "`responder`.*`non_responder`")
    expect_near(fit_mast("arm", trial, outcome = "flag", responder = "Y")$rows$estimate[1], difference, 1e-12)
  }
})

test_that("distinct bytes are distinct strata, whatever their encoding", {
  plain <- colon_trial()
  plain$site <- plain$id %% 3 + 1
  text <- function(...) vapply(list(...), function(bytes) rawToChar(as.raw(bytes)), "")
  chinese <- text(c(0xb1, 0xb1, 0xbe, 0xa9), c(0xc9, 0xcf, 0xba, 0xa3), c(0xb9, 0xe3, 0xd6, 0xdd))
  latin <- text(c(0x4d, 0xe4, 0x6e), c(0x4d, 0xf6, 0x6e), c(0x4d, 0xfc, 0x6e))
  faces <- intToUtf8(0x1f600 + 0:2, multiple = TRUE)
  for (sites in list(`Encoding<-`(chinese, "UTF-8"), `Encoding<-`(chinese, "bytes"), latin, faces)) {
    trial <- replace(plain, "site", list(sites[plain$site]))
    fit <- fit_mast("arm + strata(sex, site)", trial)
    expect_as_coxph(fit, "arm + strata(sex, site)", plain)
    expect_true(replay_audit(write_audit(fit, tempfile()), trial)$agrees)
  }
  trial <- replace(plain, "site", list(latin[plain$site]))
  expect_as_coxph(fit_mast("arm + site", trial), "arm + factor(site)", plain)
})

test_that("a measurement that is held as text is not made a factor unasked", {
  plain <- colon_trial()
  trial <- transform(plain, age = as.character(age), grade = as.character(extent), site = sprintf("%02d", id %% 12))
  expect_refused(fit_mast("arm + age", trial), "as.numeric\\(age\\).*factor\\(age\\)")
  expect_refused(fit_mast("arm", trial, subset = age >= 9), "alphabetically.*as.numeric\\(age\\)")
  expect_as_coxph(fit_mast("arm + as.numeric(age)", trial), "arm + age", plain)
  expect_as_coxph(fit_mast("arm + grade + site", trial), "arm + grade + site", trial)
})

test_that("a protocol's codes serve every look, whichever of them have been seen", {
  patients <- data.frame(arm = 0:1, marker = 1, bor = rep(c("PR", "SD", "PD", "PD", "SD"), 40))
  patients$bor[seq(101, 200, 9)] <- "CR"
  run <- function(rows, responder, look) {
    quietly(analyze_trial(design_enrichment(monitoring = 0.5), bor ~ arm | marker, patients[rows, ],
                          responder = responder, non_responder = c("SD", "PD"), look = look))
  }
  first <- run(1:100, c("CR", "PR"), interim_look(planned = 200))
  expect_match(said(first), "No patient's `bor` is \"CR\"")
  difference <- coef(lm(bor %in% c("CR", "PR") ~ arm, patients))[[2]]
  expect_near(run(1:200, c("PR", "CR"), first)$rows$estimate, difference, 1e-12)
  expect_near(run(1:200, c("CR", "PR"), run(1:100, "PR", interim_look(planned = 200)))$rows$estimate, difference, 1e-12)
  expect_refused(run(1:200, "PR", first), "`responder` must be given as it was")
})

test_that("a blank stratum is a level, as in coxph, and the result counts it", {
  trial <- colon_trial()
  trial$site <- c("", "north", "south")[trial$id %% 3 + 1]
  fit <- fit_mast("arm + strata(site)", trial)
  expect_as_coxph(fit, "arm + strata(site)", trial)
  expect_match(said(fit), paste("for", sum(trial$site == ""), "patients, \"\" is taken as a level"))
})

test_that("a marker that leaves no subset large enough still gives the test of all patients", {
  trial <- survival_patients(200)
  trial$time <- trial$time * (1 + trial$arm)
  trial$score <- c(numeric(186), 1:14)
  run <- function(...) quietly(analyze_trial(design_threshold(...), Surv(time, status) ~ arm | score, trial, seed = 1))
  ratio <- 2 * diff(survival::coxph(survival::Surv(time, status) ~ arm, trial)$loglik)
  fit <- run("B", permutations = 999)
  expect_match(said(fit), "^The treatment helps all patients.*No subset was large enough.*`min_share`")
  expect_near(fit$rows$statistic[fit$rows$claim == "any"], ratio + fit$design$r, 1e-6)
  expect_lt(fit$rows$p_value[fit$rows$claim == "any"], 0.01)
  trial <- rbind(transform(trial, arm = 0), transform(trial, arm = 1))
  expect_match(said(run("A")), "^No effect is shown.*No subset was large enough")
})

test_that("R's usual abbreviations and arguments work", {
  skip_if_not_installed("generics")
  trial <- colon_trial()
  fit <- fit_mast("arm", trial, outcome = "Surv(time, status, type = \"r\")")
  theirs <- survival::coxph(survival::Surv(time, status) ~ arm, trial, subset = node4 == 1)
  ends <- function(...) unlist(generics::tidy(fit, ...)[1, c("estimate", "conf.low", "conf.high")])
  expect_near(ends(conf.level = 0.9, exponentiate = TRUE), exp(c(coef(theirs), confint(theirs, level = 0.9))), 1e-6)
  expect_near(ends(exponentiate = FALSE), c(coef(theirs), confint(theirs)), 1e-6)
  expect_identical(ends(), ends(exponentiate = TRUE))
})

test_that("intervals at another level are the analysis's own, although its data are gone", {
  made <- function(...) {
    trial <- generate_trial(design_strategy(), ercc1(), 300, seed = 1)
    trial$patient <- paste0("SUBJ-", 1:300)
    fit <- analyze_trial(design_strategy(), response ~ treatment | marker, trial, id = patient, ...)
    unserialize(serialize(fit, NULL))
  }
  expect_identical(confint(made(), level = 0.8), confint(made(conf_level = 0.8)))
  expect_false(grepl("SUBJ-", rawToChar(serialize(made(), NULL, ascii = TRUE))))
  published <- function(...) analyze_summary(design_mast(), c(0.62, 0.45, 0.85), c(0.95, 0.75, 1.2), ...)
  expect_identical(confint(published(), level = 0.8), confint(published(report_conf_level = 0.8)))
  altered <- made()
  altered$held$response <- rev(altered$held$response)
  expect_refused(confint(altered, level = 0.8), "analyse again with `conf_level`")
})

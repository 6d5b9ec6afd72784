# A data frame means what it means to coxph, or the call is refused by cause.

test_that("64-bit integers and other classed numbers are read by their own rules", {
  skip_if_not_installed("bit64")
  plain <- colon_trial()
  big <- plain
  for (name in c("time", "age", "status", "arm", "node4")) big[[name]] <- bit64::as.integer64(plain[[name]])
  expect_as_coxph(fit_mast("arm + age", big), "arm + age", plain)
  expect_as_coxph(fit_mast("arm + I(age / 7)", big, treated = bit64::as.integer64(1), subset = age > 40),
                  "arm + I(age / 7)", plain[plain$age > 40, ])
  big$site <- bit64::as.integer64("9007199254740992") + as.integer(plain$extent)
  expect_as_coxph(fit_mast("arm + strata(site)", big), "arm + strata(extent)", plain)
  big$outcome <- survival::Surv(big$time, plain$status)
  expect_refused(fit_mast("arm", big, outcome = "outcome"), "64-bit")

  plain$entry <- as.Date("2020-01-01") + plain$id
  days <- transform(plain, time = as.difftime(time, units = "days"))
  expect_as_coxph(fit_mast("arm + entry", days), "arm + entry", plain)
  expect_refused(fit_mast("arm", plain, outcome = "Surv(entry, status)"), "`entry` holds dates")
  plain$packed <- structure(plain$age^2, class = "packed")
  expect_refused(fit_mast("arm + packed", plain), "`packed` is of class \"packed\"")
  registerS3method("as.double", "squared", function(x, ...) sqrt(unclass(x)), envir = baseenv())
  class(plain$packed) <- "squared"
  expect_identical(fit_mast("arm + packed", plain)$rows, fit_mast("arm + age", plain)$rows)
})

test_that("levels that differ in case or in how a number is written stay apart", {
  trial <- colon_trial()
  for (levels in list(c("AA", "Aa", "aa"), c("1.1", "1.10", "2"), c("a", "a ", " a"))) {
    trial$group <- levels[trial$id %% 3 + 1]
    expect_as_coxph(fit_mast("arm + strata(group)", trial), "arm + strata(group)", trial)
    expect_as_coxph(fit_mast("arm + group", trial), "arm + group", trial)
    chosen <- eval(bquote(fit_mast("arm", trial, subset = group == .(levels[1]))))
    expect_as_coxph(chosen, "arm", trial[trial$group == levels[1], ])
    by_group <- fit_mast("arm", trial, marker = "group", positive = levels[1], negative = levels[2])
    expect_as_coxph(by_group, "arm", transform(trial, node4 = c(1, 0, NA)[match(group, levels)]))
    expect_refused(fit_mast("arm", trial, marker = "group", positive = levels[1]), "`negative`")
  }
  trial$group <- c("AA", "BB")[trial$sex + 1]
  expect_refused(fit_mast("arm", trial, subset = group == "aa"), "never \"aa\".*\"AA\" and \"BB\"")
  expect_match(said(fit_mast("arm", trial, marker = "group", positive = "aa")), "\"aa\" is taken to mean \"AA\"")
})

test_that("a status is decoded on the whole column, before any subset", {
  trial <- colon_trial()
  trial$status <- trial$status + 1
  expect_refused(fit_mast("arm", trial, subset = status == 1), "no event")
  expect_as_coxph(fit_mast("arm", trial, subset = status == 2), "arm", trial[trial$status == 2, ])
  trial$status[1:5] <- 0
  expect_refused(fit_mast("arm", trial, subset = status > 0), "0, 1 and 2.*`event_value`")
})

test_that("a level is a level", {
  trial <- colon_trial()
  trial$region <- factor(c("NA", "EU", "", ".")[trial$id %% 4 + 1])
  trial$grade <- addNA(trial$differ)
  for (terms in c("arm + strata(region)", "arm + region", "arm + grade", "arm + strata(grade)", "arm + addNA(differ)",
                  "arm + strata(differ, sex, na.group = TRUE)", "arm + strata(differ, shortlabel = TRUE)")) {
    expect_as_coxph(fit_mast(terms, trial), terms, trial)
  }
  trial$region[1] <- NA
  expect_refused(fit_mast("arm + strata(region, na.group = TRUE)", trial), "would pool")
  expect_refused(fit_mast("arm + strata(sex, c('a', 'a ')[surg + 1])", trial), "trailing spaces")
  trial$region <- c("NA", "EU")[trial$node4 + 1]
  expect_as_coxph(fit_mast("arm", trial, marker = "region", positive = "EU"), "arm", trial)
  trial$region[1:50] <- "Asia"
  expect_refused(fit_mast("arm", trial, marker = "region", positive = "EU"), "\"Asia\" and \"NA\".*`negative`")
})

test_that("SPSS's user-missing values are missing, though haven and bit64 were never loaded", {
  skip_if_not_installed("haven")
  skip_if_not_installed("bit64")
  plain <- colon_trial()
  coded <- plain
  coded$nodes <- haven::labelled_spss(ifelse(is.na(plain$nodes), 98, plain$nodes), na_range = c(97, Inf))
  coded$differ <- haven::labelled_spss(ifelse(is.na(plain$differ), -1, plain$differ), na_values = -1)
  coded$time <- bit64::as.integer64(plain$time)
  saveRDS(coded, file <- tempfile())
  fit <- in_new_r(function(file) {
    trial <- readRDS(file)
    design <- markertrial::design_mast()
    stopifnot(!isNamespaceLoaded("haven"), !isNamespaceLoaded("bit64"))
    markertrial::analyze_trial(design, Surv(time / 7, status) ~ arm + nodes + I(differ > 1) | node4, trial)
  }, list(file))
  expect_as_coxph(fit, "arm + nodes + I(differ > 1)", plain)
})

test_that("labels are heeded", {
  skip_if_not_installed("haven")
  plain <- colon_trial()
  labelled <- function(values, ...) replace(plain, "arm", list(haven::labelled(values, c(...))))
  backwards <- labelled(1 - plain$arm, Drug = 0, Placebo = 1)
  expect_refused(fit_mast("arm", backwards), "\"Placebo\" would count as `treated`.*opposite")
  expect_as_coxph(fit_mast("arm", backwards, treated = "Drug"), "arm", plain)
  expect_length(fit_mast("arm", labelled(plain$arm, Placebo = 0, Drug = 1))$account$warnings, 0)
  foreign <- replace(plain, "arm", list(structure(1 - plain$arm, value.labels = c(Placebo = 1, Drug = 0))))
  expect_refused(fit_mast("arm", foreign), "opposite")
  unclear <- labelled(1 - plain$arm, Pembrolizumab = 0, Chemotherapy = 1)
  expect_refused(fit_mast("arm", unclear), "do not show whether that is right.*`treated`")
  expect_as_coxph(fit_mast("arm", unclear, treated = "Pembrolizumab"), "arm", plain)
  letters <- labelled(c("p", "d")[plain$arm + 1], Drug = "d", Placebo = "p")
  expect_as_coxph(fit_mast("arm", letters, treated = "Drug"), "arm", plain)
  expect_as_coxph(fit_mast("arm", letters, treated = "d"), "arm", plain)
  plain$status <- haven::labelled(1 - plain$status, c(Dead = 0, Alive = 1))
  expect_refused(fit_mast("arm", plain), "not plain.*`event_value`")
})

test_that("terms that coxph treats specially are refused by name", {
  trial <- colon_trial()
  for (term in c("frailty.gamma(extent)", "frailty.gaussian(extent)", "survival::frailty.t(extent)", "ridge(age)",
                 "pspline(age)", "stats::offset(age)", "cluster(id)", "tt(age)", "age:sex", "sex %in% extent", ".")) {
    expect_error(fit_mast(paste("arm +", term), trial), paste0("`", term, "` is not supported"), fixed = TRUE)
  }
  trial$smooth <- survival::ridge(trial$age, theta = 1)
  expect_refused(fit_mast("arm + smooth", trial), "`smooth` is not supported.*penalised")
})

test_that("an aliased column is dropped where it is aliased, and the result says so", {
  trial <- colon_trial()
  trial$site <- ifelse(trial$node4 == 0 & trial$id %% 5 == 0, "C", c("A", "B")[trial$sex + 1])
  fit <- fit_mast("arm + site", trial)
  expect_as_coxph(fit, "arm + site", trial)
  expect_match(said(fit), "marker-positive patients alone: `site = C`")
  trial$site <- relevel(factor(trial$site), "C")
  for (terms in c("arm + site", "arm + age + I(2 * age) + node4", "arm + sex + strata(sex)", "arm + age + age + 1")) {
    expect_as_coxph(fit_mast(terms, trial), terms, trial)
  }
  expect_as_coxph(fit_mast("arm + factor(sex)", trial, subset = sex == 1), "arm", trial[trial$sex == 1, ])
  expect_refused(fit_mast("arm + I(2 * arm)", trial), "the treatment, or a covariate, is all but a combination")
})

test_that("covariates are coded as model.matrix codes them", {
  trial <- colon_trial()
  trial$spread <- relevel(factor(trial$extent), "3")
  trial$summed <- trial$trend <- trial$spread
  contrasts(trial$summed) <- "contr.sum"
  contrasts(trial$trend, 1) <- contr.poly(4)
  trial$written <- as.character(trial$extent * 4)
  for (term in c("poly(age, 2)", "splines::ns(age, 3)", "spread", "summed", "trend", "ordered(extent)", "written",
                 "I(age > 60)", "scale(age)")) {
    ours <- analyze_trial(design_stratified(), as.formula(paste("Surv(time, status) ~ arm +", term, "| node4")), trial)
    theirs <- with_survival(paste("Surv(time, status) ~ arm +", term, "+ arm:node4 + strata(node4)"))
    theirs <- survival::coxph(theirs, trial)
    expect_near(ours$coefficients$estimate[-(1:3)], unname(utils::head(coef(theirs)[-1], -1)), 1e-6)
  }
})

test_that("a blank filter selects the blank rows", {
  trial <- colon_trial()
  trial$DTYPE <- ifelse(trial$id %% 4 == 0, "LOCF", "")
  trial$DTYPE[1:9] <- NA
  expect_as_coxph(fit_mast("arm", trial, subset = DTYPE == ""), "arm", trial[trial$DTYPE %in% "", ])
  trial$DTYPE[trial$DTYPE == ""] <- NA
  expect_refused(fit_mast("arm", trial, subset = DTYPE == ""), "use is.na\\(DTYPE\\)")
})

test_that("columns that are not used cannot get in the way", {
  trial <- colon_trial()
  odd <- trial
  names(odd)[match(c("study", "perfor"), names(odd))] <- c(NA, "")
  odd$id <- structure(odd$id, class = "secret")
  odd$patient <- as.list(odd$age)
  expect_as_coxph(fit_mast("arm + log(age)", odd), "arm + log(age)", trial)
  expect_refused(fit_mast("arm + weight", odd), "no column `weight`")
  write_audit(fit_mast("arm", odd), file <- tempfile(), odd)
  expect_true(replay_audit(file, odd)$agrees)
})

test_that("too many rows are refused before Java's heap can fill", {
  rows <- rep(0:1, 3e6)
  expect_refused(analyze_trial(design_mast(), y ~ arm | marker, list(y = rows, arm = rows, marker = rows)),
                 "6000000 rows, but at most 5000000")
})

test_that("a subset finds its variables where it was written, and a column is not a term of the same name", {
  trial <- colon_trial()
  passed_on <- function(...) {
    limit <- 70
    analyze_trial(design_mast(), Surv(time, status) ~ arm | node4, trial, ...)
  }
  limit <- 55
  expect_as_coxph(passed_on(subset = age > limit), "arm", trial[trial$age > 55, ])
  trial$`log(age)` <- trial$extent
  expect_as_coxph(fit_mast("arm + `log(age)` + log(age)", trial), "arm + extent + log(age)", trial)
})

# Whatever can be recorded can be replayed, or write_audit() says at once what a replay needs.

as_csv <- function(data) {
  utils::write.csv(data, file <- tempfile(fileext = ".csv"), row.names = FALSE)
  file
}

test_that("conditions, factors and awkward levels replay from the data, in R and from a file", {
  skip_if_not_installed("haven")
  trial <- colon_trial()
  trial$region <- c("NA", "EU", "", "eu ", NA)[trial$id %% 5 + 1]
  trial$DTYPE <- c("", "", "LOCF", NA)[trial$id %% 4 + 1]
  trial$spread <- ordered(trial$extent, 4:1)
  trial$rx <- haven::labelled(2 - trial$arm, c(Drug = 1, Placebo = 2))
  oldest <- 80 + 1 / 3
  fit <- quietly(analyze_trial(
    design_mast(), Surv(time, status == 1) ~ rx + factor(sex) + spread + I(age > median(age)) + strata(region) +
      strata(differ, na.group = TRUE) | nodes >= 4,
    trial, treated = "Drug", subset = DTYPE == "" & age < oldest & (!region %in% c("EU") | is.na(nodes) | surg != 1)
  ))
  expect_no_condition(write_audit(fit, file <- tempfile()))
  expect_true(replay_audit(file, trial)$agrees)
  expect_match(run_command("replay", file, as_csv(trial)), "The result agrees", all = FALSE)
  trial$age[which(trial$DTYPE == "" & !is.na(trial$region) & trial$surg == 0)[1]] <- 99
  expect_identical(quietly(replay_audit(file, trial))$verdict, "data_changed")
})

test_that("a term that a file cannot give is named at once, and stored rows always serve", {
  trial <- colon_trial()
  trial$entry <- as.Date("2020-01-01") + trial$id
  fit <- fit_mast("arm + poly(age, 2) + entry + sex", trial)
  expect_warning(write_audit(fit, file <- tempfile()), "command line cannot compute `poly.*`entry` from the data",
                 class = "markertrial_warning")
  expect_true(replay_audit(file, trial)$agrees)

  own <- function(x) x %% 7
  extra <- sqrt(trial$id)
  fit <- analyze_trial(design_mast(), Surv(time, status) ~ arm + own(age) + extra + poly(age, 2) | node4, trial)
  expect_warning(write_audit(fit, file), "A replay cannot compute `own\\(age\\)`, `extra`")
  expect_refused(replay_audit(file, trial), "no column `own\\(age\\)`.*Add it to `data`")
  expect_no_condition(write_audit(fit, file, trial))
  expect_true(replay_audit(file)$agrees)
  expect_match(run_command("replay", file), "The result agrees", all = FALSE)
})

test_that("a record's terms cannot run code of their own", {
  trial <- colon_trial()
  marker <- tempfile()
  write_audit(fit_mast("arm + age", trial), file <- tempfile())
  text <- readLines(file)
  for (call in c("file.create", "base::file.create")) {
    writeLines(sub("\"age\"", paste0("\"", call, "('", chartr("\\", "/", marker), "')\""), text, fixed = TRUE), file)
    expect_refused(replay_audit(file, trial), "no column")
  }
  expect_false(file.exists(marker))
})

test_that("a term is trusted to a file only if it comes out the same from one", {
  trial <- colon_trial()
  trial$change <- replace(trial$age / 100 - 0.8, 1, 80 / 100 - 1)
  trial$code <- c("1", "01", "2")[trial$id %% 3 + 1]
  median <- function(x) 50
  AGE <- rev(trial$age) # nolint: object_name_linter.
  fits <- list(
    fit_mast("arm", trial, marker = "change <= -0.2"),
    fit_mast("arm", trial, subset = code == 1),
    analyze_trial(design_mast(), Surv(time, status) ~ arm + I(age > median(age)) | node4, trial),
    analyze_trial(design_mast(), Surv(time, status) ~ arm + AGE | node4, trial),
    do.call(analyze_trial, list(design_mast(), Surv(time, status) ~ arm | node4, trial, subset = trial$age > 55)),
    analyze_trial(design_threshold("broad"), Surv(time, status) ~ arm | I(extent / 10 + sex / 10), trial)
  )
  for (fit in fits) {
    expect_warning(write_audit(fit, file <- tempfile()), "Store the patients' rows")
    expect_true(replay_audit(write_audit(fit, file, trial))$agrees)
  }
})

test_that("a record and a report hold no id and no time, and still replay, whatever chose the subjects", {
  trial <- survival_patients(240)
  trial$USUBJID <- paste0("SUBJ-", 1001:1240)
  trial$kit <- trial$USUBJID
  withdrawn <- trial$USUBJID[c(3, 17)]
  most <- trial$USUBJID[1:150]
  run <- function(...) analyze_trial(design_mast(), Surv(time, status) ~ arm | marker, trial, ...)
  text <- function(file) paste(readLines(file), collapse = "\n")
  times <- function(file) sum(vapply(substr(trial$time, 1, 8), grepl, TRUE, text(file), fixed = TRUE))
  for (fit in list(run(subset = !USUBJID %in% withdrawn), run(subset = USUBJID != "SUBJ-1003" & age > 45),
                   run(subset = USUBJID %in% most), run(subset = !is.element(kit, withdrawn)))) {
    for (write in list(write_audit, write_report)) {
      expect_no_condition(write(fit, file <- tempfile()))
      expect_no_match(text(file), "SUBJ-")
      expect_equal(times(file), 0)
      expect_true(replay_audit(file, trial)$agrees)
      expect_match(run_command("replay", file, as_csv(trial)), "The result agrees", all = FALSE)
      expect_match(text(write(fit, file, trial)), "SUBJ-1003")
      expect_gt(times(file), 230)
    }
  }
})

test_that("in the C locale, a record can be kept in a folder with an accent", {
  skip_on_os(c("windows", "mac"))
  folder <- file.path(tempfile(), "M\u00fcller")
  dir.create(folder, recursive = TRUE)
  verdict <- in_new_r(env = c(callr::rcmd_safe_env(), LC_ALL = "C"), args = list(charToRaw(folder)), function(folder) {
    setwd(rawToChar(folder))
    size <- markertrial::trial_size(markertrial::design_enrichment(), markertrial::scenario_normal(0.5, 0.5))
    c(markertrial::replay_audit(markertrial::write_audit(size, "size.json"))$verdict, Sys.getlocale("LC_CTYPE"))
  })
  expect_identical(verdict, c("agrees", "C"))
  expect_identical(list.files(folder), "size.json")
})

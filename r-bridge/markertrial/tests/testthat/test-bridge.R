# Each test here is one way in which R and a JVM are known to trip over each other.

test_that("Ctrl-C lands within a second and leaves the session usable", {
  skip_on_cran()
  skip_if_not_installed("callr")
  session <- callr::r_session$new()
  on.exit(session$close())
  session$run(function() assign("truth", markertrial::scenario_normal(0.5, 0.1), globalenv()))
  session$call(function() {
    tryCatch(markertrial::simulate_trials(markertrial::design_mast(), get("truth"), 1000, trials = 1e9),
             interrupt = function(condition) "interrupted")
  })
  Sys.sleep(1.5)
  session$interrupt()
  expect_identical(session$poll_process(1000), "ready")
  expect_identical(session$read()$result, "interrupted")
  expect_true(session$run(function() markertrial::trial_size(markertrial::design_mast(), get("truth"))$rows$n > 0))
})

test_that("long work shows a progress bar", {
  skip_on_cran()
  polls <- 0
  slow <- wait_for
  environment(slow) <- list2env(list(call_bridge = function(...) c((polls <<- polls + 1) >= 20, polls / 20)))
  saved <- options(markertrial.progress = TRUE)
  on.exit(options(saved))
  shown <- capture.output(slow(NULL), type = "message")
  expect_match(paste(shown, collapse = ""), "75%.*100%")
})

test_that("a fork after first use is an error, not a hang", {
  skip_on_os("windows")
  failures <- in_new_r(function() {
    markertrial::design_mast()
    parallel::mclapply(1:2, function(i) tryCatch(markertrial::design_mast(), error = identity), mc.cores = 2)
  })
  expect_s3_class(failures[[2]], "markertrial_error")
  expect_match(conditionMessage(failures[[2]]), "multisession")
})

test_that("so is a fork after another package has started Java, but not one that starts its own", {
  skip_on_os("windows")
  forks <- in_new_r(function() {
    fork <- function(before) {
      parallel::mccollect(parallel::mcparallel({
        before()
        tryCatch(markertrial::design_mast(), error = identity)
      }))[[1]]
    }
    own <- fork(function() if (dir.exists("/proc/self/task")) rJava::.jinit())
    rJava::.jinit()
    # With no threads to see, as on macOS.
    blind <- parallel::mccollect(parallel::mcparallel(asNamespace("markertrial")$is_forked(character())))[[1]]
    list(own = own, inherited = fork(function() NULL), blind = blind, parent = markertrial::design_mast())
  })
  expect_identical(forks$own, forks$parent)
  expect_match(conditionMessage(forks$inherited), "multisession")
  expect_true(forks$blind)
})

test_that("the package keeps to what R CMD check allows and DESCRIPTION promises", {
  expect_match(utils::packageDescription("markertrial")$Depends, "R (>= 3.6.0)", fixed = TRUE)
  saved <- Sys.getenv("_R_CHECK_LIMIT_CORES_")
  on.exit(Sys.setenv("_R_CHECK_LIMIT_CORES_" = saved))
  asked <- ask_engine
  environment(asked) <- list2env(list(encode = function(task) stop("threads: ", task$threads, ".")))
  Sys.setenv("_R_CHECK_LIMIT_CORES_" = "TRUE")
  expect_error(asked(list()), "threads: 2.", fixed = TRUE)
  Sys.setenv("_R_CHECK_LIMIT_CORES_" = "false")
  expect_error(asked(list()), "threads: .", fixed = TRUE)
  expect_no_match(java_advice("windows"), "javareconf")
})

test_that("other versions of our libraries on the class path change nothing", {
  skip_if_not(nzchar(Sys.which("javac")), "javac is not here")
  folder <- tempfile()
  dir.create(folder)
  # Empty classes under the libraries' names stand for versions too old to have what the engine calls.
  sources <- file.path(folder, c("JsonFactory.java", "Erf.java"))
  writeLines("package com.fasterxml.jackson.core; public class JsonFactory {}", sources[1])
  writeLines("package org.apache.commons.math3.special; public class Erf {}", sources[2])
  expect_identical(system2("javac", c("-d", folder, sources)), 0L)
  rows <- in_new_r(function(folder, truth) {
    rJava::.jinit(folder)
    stopifnot(length(rJava::.jmethods(rJava::.jnew("org/apache/commons/math3/special/Erf"), "erfc")) == 0)
    markertrial::trial_size(markertrial::design_strategy(), truth)$rows
  }, list(folder, ercc1()))
  expect_identical(rows, trial_size(design_strategy(), ercc1())$rows)
})

test_that("a German locale changes nothing", {
  result <- in_new_r(function(truth) {
    options(OutDec = ",", java.parameters = c("-Duser.language=de", "-Duser.country=DE"))
    markertrial::compare_designs(truth, power = 0.85, trials = 100, seed = 1)
  }, list(ercc1()), env = c(callr::rcmd_safe_env(), LC_ALL = "de_DE.UTF-8"))
  expect_identical(result, compare_designs(ercc1(), power = 0.85, trials = 100, seed = 1))
})

test_that("vectors of one value, integers, factors and accents cross intact", {
  trial <- generate_trial(design_stratified(), ercc1(), 60L, seed = 1L)
  trial$treatment <- factor(trial$treatment, 1:0, c("M\u00e9dicament \"\u03b1\"", "Placebo"))
  fit <- analyze_trial(design_stratified(), response ~ treatment | marker, trial, treated = levels(trial$treatment)[1])
  expect_true(any(grepl("M\u00e9dicament \"\u03b1\"", fit$account$statements)))
  expect_refused(analyze_trial(design_stratified(), response ~ marker | marker, trial[1, ]), "cell is empty")
})

test_that("an old Java and a full heap are explained", {
  expect_refused(check_java("1.8"), "needs Java 17.*found Java 1.8.*JAVA_HOME")
  messages <- in_new_r(function() {
    options(java.parameters = "-Xmx32m")
    why <- function(code) tryCatch(code, markertrial_error = conditionMessage)
    rows <- rep(0:1, 2.4e6)
    c(why(markertrial::generate_trial(markertrial::design_mast(), markertrial::scenario_normal(0.5, 1), 5e6)),
      why(markertrial::analyze_trial(markertrial::design_mast(), rows ~ rows | rows)))
  })
  expect_length(messages, 2)
  expect_match(messages, "^Java ran out of memory.*java.parameters")
})

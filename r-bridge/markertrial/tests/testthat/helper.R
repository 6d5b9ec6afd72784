by_marker <- function(positive, negative) c(positive = positive, negative = negative)

ercc1 <- function() scenario_binary(0.58, by_marker(0.33, 0.47), by_marker(0.53, 0.23))

quietly <- function(code) suppressWarnings(code, classes = "markertrial_warning")

expect_near <- function(actual, expected, within) {
  testthat::expect_equal(length(actual), length(expected))
  testthat::expect_lt(max(abs(actual - expected)), within)
}

expect_refused <- function(code, words) testthat::expect_error(code, words, class = "markertrial_error")

working <- function(result, name) {
  Filter(function(quantity) grepl(name, quantity$name), result$account$working)[[1]]$values
}

# bin/check names the folder of real trial data, which is not part of the project.
trial_data <- function(name) {
  file <- file.path(Sys.getenv("MARKERTRIAL_DATA"), name)
  testthat::skip_if_not(file.exists(file), paste(name, "is not here"))
  utils::read.csv(file)
}

survival_patients <- function(n, seed = 1) {
  set.seed(seed)
  patients <- data.frame(arm = stats::rbinom(n, 1, 0.5), marker = stats::rbinom(n, 1, 0.4), age = stats::rnorm(n, 60, 9),
                         site = sample(letters[1:4], n, TRUE), status = stats::rbinom(n, 1, 0.8))
  patients$time <- stats::rexp(n, exp(0.02 * (patients$age - 60) - 0.5 * patients$arm * patients$marker))
  patients
}

# Runs a function in a new R process that has this one's libraries and the package attached.
in_new_r <- function(code, ...) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("callr")
  callr::r(code, ..., timeout = 120)
}

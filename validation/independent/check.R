# Stops unless the vectorised statistics in helpers.R equal those of the survival package.

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)

check_against_survival <- function(n, trials) {
  treated <- helpers$coin(n, trials, 0.5)
  x <- helpers$longest_first(list(
    time = matrix(rexp(n * trials, 0.3^treated), n), event = helpers$coin(n, trials, 0.8),
    treated = treated, positive = helpers$coin(n, trials, 0.7)
  ))
  ours <- cbind(
    helpers$standardise(helpers$log_rank(x$event, x$treated, x$positive)),
    helpers$cox_signed_root(x$event, x$treated),
    helpers$kaplan_meier_median(x$time, x$event)
  )
  for (i in seq_len(trials)) {
    trial <- as.data.frame(lapply(x, function(values) values[, i]))
    model <- survival::Surv(time, event) ~ treated
    test <- survival::survdiff(model, trial[trial$positive, ])
    # Small trials include likelihoods with no maximum, on purpose; coxph warns about those.
    cox <- suppressWarnings(survival::coxph(model, trial))
    curve <- survival::survfit(survival::Surv(time, event) ~ 1, trial)
    theirs <- c(
      (test$exp[2] - test$obs[2]) / sqrt(test$var[2, 2]),
      -sign(coef(cox)) * sqrt(2 * diff(cox$loglik)),
      curve$time[curve$surv <= 0.5 + 1e-12][1]
    )
    stopifnot(isTRUE(all.equal(ours[i, ], unname(theirs), tolerance = 1e-5, scale = 1)))
  }
}

helpers$start_stream(1)
check_against_survival(n = 24, trials = 200)
check_against_survival(n = 200, trials = 50)

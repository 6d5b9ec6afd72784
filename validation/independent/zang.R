# Zang and others (2016), Table 1: the size of the Wald interaction test in a marker strategy design.

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)

table1 <- function(trials) {
  no_interaction <- function(x) abs(x$treated_pos - x$control_pos - x$treated_neg + x$control_neg) < 1e-9
  helpers$recompute("zang2016-table1", keep = no_interaction, estimate = function(setting) {
    cells <- helpers$binary_trials(trials, 500, setting, setting$gamma1, setting$gamma2)$cells
    helpers$average(cbind(wald_pct = 100 * helpers$rejects(helpers$wald(cells, helpers$interaction_contrast))))
  })
}

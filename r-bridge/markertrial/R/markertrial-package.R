#' markertrial: biomarker-guided clinical trials
#'
#' A *design* is what you do: [design_strategy()], [design_stratified()], [design_mast()], [design_threshold()]. A
#' *scenario* is what you assume: [scenario_binary()] and its kin. *Verbs* take them: [compare_designs()],
#' [trial_size()], [simulate_trials()], [analyze_trial()]. Any [result][markertrial_result] can be saved with
#' [write_audit()]. A Java engine does all the statistics; it starts on first use.
#'
#' @keywords internal
#' @aliases markertrial
#' @name markertrial-package
NULL

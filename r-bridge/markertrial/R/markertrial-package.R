#' markertrial: biomarker-guided clinical trials
#'
#' A *design* is what you do: [design_strategy()], [design_stratified()], [design_mast()], [design_graph()],
#' [design_adaptive_enrichment()], [design_threshold()]. A *scenario* is what you assume: [scenario_binary()] and its
#' kin. *Verbs* take them: [compare_designs()], [trial_size()], [simulate_trials()], [analyze_trial()]. Any
#' [result][markertrial_result] can be [plotted][markertrial_figures], and handed on with [write_report()] or
#' [write_audit()]. A Java engine does all the statistics; it starts on first use.
#'
#' `vignette(package = "markertrial")` lists the guides. The methods, with their formulas and limits, are in
#' `system.file("docs", package = "markertrial")`.
#'
#' @keywords internal
#' @aliases markertrial
#' @name markertrial-package
NULL

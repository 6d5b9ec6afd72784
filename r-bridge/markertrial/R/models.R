#' An analysis as a fitted model
#'
#' R's usual verbs, for the result of [analyze_trial()] or [analyze_summary()]. They give the treatment effects of
#' `$effects`, and then any interaction or difference between strategies. As with [survival::coxph()] and [glm()], a
#' ratio is given by its logarithm. They do not allow for interim looks or for the selection of a population;
#' `$adjusted` does.
#'
#' @param object An analysis.
#' @param parm The groups, by name or by place; all by default.
#' @param level The intervals' level. By default it is that of the analysis. At any other, the analysis is made again
#'   from the columns that it holds, so the intervals are those that `conf_level` would give.
#' @param ... Refused.
#' @return `coef()` gives each group's effect, and `confint()` the analysis's own intervals. `vcov()` gives their
#'   variances, with a covariance of 0 between groups that have no patients or terms in common, and `NA` between any
#'   others, such as positives and all patients. `nobs()` gives the patients who were analysed (on the endpoint that has
#'   the most), or `NA` for published estimates.
#' @examples
#' fit <- analyze_summary(design_mast(), positive = c(0.62, 0.45, 0.85),
#'                        negative = c(0.95, 0.75, 1.20))
#' exp(cbind(hazard_ratio = coef(fit), confint(fit)))
#' vcov(fit)
#' @name markertrial_model
#' @importFrom stats coef confint nobs vcov
#' @export
coef.markertrial_analysis <- function(object, ...) {
  refuse_unused("coef", ...)
  on_model_scale(object, "estimate")
}

# The groups' effects, and then any comparison between groups or between strategies.
effects_of <- function(analysis) {
  between <- analysis$rows[analysis$rows$claim %in% c("interaction", "strategy") & !is.na(analysis$rows$estimate), ]
  if (is_graph(analysis$design)) between <- between[0, ]
  between$group <- between$claim
  columns <- c("group", "estimate", "conf_low", "conf_high", "std_error", "measure", "partition")
  column <- function(table, name) if (is.null(table[[name]])) rep(NA, NROW(table)) else table[[name]]
  sapply(columns, function(name) c(column(analysis$effects, name), column(between, name)), simplify = FALSE)
}

on_model_scale <- function(analysis, column) {
  effects <- effects_of(analysis)
  values <- as.numeric(effects[[column]])
  ratio <- grepl("_ratio$", ifelse(is.na(effects$measure), analysis$measure, effects$measure))
  values[ratio] <- log(values[ratio])
  stats::setNames(values, effects[["group"]])
}

#' @rdname markertrial_model
#' @export
confint.markertrial_analysis <- function(object, parm, level = object$conf_level, ...) {
  refuse_unused("confint", ...)
  object <- at_level(object, level, "level")
  ends <- cbind(on_model_scale(object, "conf_low"), on_model_scale(object, "conf_high"))
  colnames(ends) <- paste(short_number(50 * (1 + c(-1, 1) * level)), "%")
  if (missing(parm)) return(ends)
  if (!all(parm %in% if (is.numeric(parm)) seq_len(nrow(ends)) else rownames(ends))) {
    fail(paste0("`parm` must be among ", paste0("\"", rownames(ends), "\"", collapse = ", "), "."), "parm")
  }
  ends[if (is.numeric(parm)) parm else as.character(parm), , drop = FALSE]
}

# Only the engine knows how each interval was made, so it makes them again.
at_level <- function(analysis, level, argument) {
  if (isTRUE(all.equal(level, analysis$conf_level))) return(analysis)
  if (!is.numeric(level) || length(level) != 1 || !isTRUE(level > 0 && level < 1)) {
    fail(paste0("`", argument, "` must be one number between 0 and 1, such as 0.9."), argument)
  }
  task <- c(list(task = "at_level", conf_level = level, names = as.list(names(analysis[["held"]]))),
            source_of(analysis, "object"))
  suppressWarnings(as_result(ask_engine(task, as_columns(analysis[["held"]]))))
}

#' @rdname markertrial_model
#' @export
vcov.markertrial_analysis <- function(object, ...) {
  refuse_unused("vcov", ...)
  effects <- effects_of(object)
  groups <- as.character(effects[["group"]])
  covariance <- matrix(NA_real_, length(groups), length(groups), dimnames = list(groups, groups))
  partition <- as.character(effects[["partition"]])
  covariance[which(outer(partition, partition, "=="))] <- 0
  diag(covariance) <- as.numeric(effects[["std_error"]])^2
  covariance
}

#' @rdname markertrial_model
#' @export
nobs.markertrial_analysis <- function(object, ...) {
  if (is.null(object[["patients"]])) NA_real_ else object[["patients"]]
}

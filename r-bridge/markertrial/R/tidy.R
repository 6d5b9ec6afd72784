# broom's names for our columns. Ours stay, since released scripts use them.
broom_names <- c(claim = "term", std_error = "std.error", conf_low = "conf.low", conf_high = "conf.high",
                 p_value = "p.value", adjusted_p = "adj.p.value")

# nolint start: object_name_linter.
#' @exportS3Method generics::tidy
tidy.markertrial_result <- function(x, ...) tidy_table(x, ...)

#' @exportS3Method generics::tidy
tidy.markertrial_design <- function(x, ...) tidy_table(x, ...)

tidy_table <- function(.result, conf.int = NULL, conf.level = NULL, exponentiate = NULL, ...) {
  refuse_unused("tidy", ...)
  rows <- as.data.frame(.result)
  ends <- names(rows) %in% c("conf_low", "conf_high")
  require_flag(conf.int, "conf.int")
  require_flag(exponentiate, "exponentiate")
  if (!any(ends) && (isTRUE(conf.int) || !is.null(conf.level))) {
    argument <- if (is.null(conf.level)) "conf.int" else "conf.level"
    fail(paste0("`", argument, "` has no use here: this result has no confidence intervals."), argument)
  }
  if (!is.null(conf.level)) rows <- as.data.frame(at_level(.result, conf.level, "conf.level"))
  if (!is.null(exponentiate)) rows <- rescaled(rows, .result, exponentiate)
  if (isFALSE(conf.int)) rows <- rows[!ends]
  shared <- intersect(names(broom_names), names(rows))
  rows[broom_names[shared]] <- rows[shared]
  rows
}

require_flag <- function(value, argument) {
  if (!is.null(value) && !isTRUE(value) && !isFALSE(value)) {
    fail(paste0("`", argument, "` must be TRUE or FALSE."), argument)
  }
}

# As broom has it: the estimates are the model's coefficients, in which a ratio is logged, or their exponentials.
rescaled <- function(rows, result, exponentiate) {
  if (!inherits(result, "markertrial_analysis")) refuse_names("tidy", "exponentiate")
  effects <- effects_of(result)
  measure <- effects$measure[match(rows$claim, effects$group)]
  measure[is.na(measure)] <- result$measure
  ratio <- grepl("_ratio$", measure)
  if (exponentiate && any(measure == "risk_difference")) {
    fail("`exponentiate` has no meaning for a risk difference. For a ratio, analyse with `measure`.", "exponentiate")
  }
  for (column in c("estimate", "conf_low", "conf_high")) {
    values <- as.double(rows[[column]])
    rows[[column]] <- if (exponentiate) ifelse(ratio, values, exp(values)) else replace(values, ratio,
                                                                                        log(values[ratio]))
  }
  rows
}

#' @exportS3Method generics::glance
glance.markertrial_result <- function(x, ...) {
  refuse_unused("glance", ...)
  rows <- as.data.frame(x)
  alike <- Filter(function(values) length(values) == 1, lapply(rows, unique))
  own <- if (inherits(x, "markertrial_analysis")) {
    list(nobs = nobs.markertrial_analysis(x), excluded = sum(x$excluded$patients), conf.level = x[["conf_level"]],
         rejected = any(rows$rejected))
  } else {
    alike[intersect(c("n", "events", "screened", "duration", "power"), names(alike))]
  }
  columns <- c(list(kind = x$kind, design = x[["design"]][["type"]], alpha = x[["design"]][["alpha"]]), own,
               unclass(x)[intersect(c("trials", "seed", "agrees", "verdict"), names(x))],
               list(warnings = NROW(x$account$warnings)))
  data.frame(compact(columns), stringsAsFactors = FALSE)
}

#' @exportS3Method generics::glance
glance.markertrial_design <- function(x, ...) {
  if (inherits(result_of(x), "markertrial_result")) glance.markertrial_result(result_of(x), ...) else as.data.frame(x)
}
# nolint end

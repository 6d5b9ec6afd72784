#' Results
#'
#' Every result is a plain list that survives [saveRDS()]. `print()` gives its tables and conclusion, and in knitr it
#' sets them as Markdown. `summary()` adds the working, so that it can be checked by hand. `as.data.frame()` gives its
#' main table, and `$` reaches that table's columns too, as in `size$n`, unless a part's name begins the same way. See
#' also its [figures][markertrial_figures], [update()][markertrial_update], [coef()][markertrial_model] and
#' [write_report()].
#'
#' `generics::tidy()` gives the main table with broom's names beside ours: `term`, `std.error`, `conf.low`, `conf.high`,
#' `p.value` and `adj.p.value`. A ratio is not logged there, but its `std.error` is that of its logarithm.
#' `generics::glance()` gives one row: the design, its level and the number of warnings, with an analysis's patients
#' and whether it made any claim, or a plan's size and power if it has only one.
#'
#' The pages that give the formulas, such as `docs/methods-subgroup.md`, are installed with the package, in
#' `system.file("docs", package = "markertrial")`.
#'
#' `$account` holds the hypothesis, the test, the statements, the warnings and the working. Warnings are conditions of
#' class `markertrial_warning` with a stable `code`; errors are of class `markertrial_error` with an `argument`. A
#' progress bar shows on long work if the option `markertrial.progress` is `TRUE`, as it is by default in an
#' interactive session.
#'
#' @param x,object A result.
#' @param name A part of the result, or a column of its main table.
#' @param ... `as.data.frame()` takes its usual `row.names`, `optional` and `stringsAsFactors`. `tidy()` takes
#'   `conf.int`, `conf.level` and `exponentiate`, as for [survival::coxph()]: `TRUE` gives ratios, and `FALSE` their
#'   logarithms. Any other argument is refused: with an error where it could have changed a number, and with a warning
#'   by `print()`.
#' @return `as.data.frame()` returns a data frame, `summary()` an object that prints the working, and the others `x`,
#'   invisibly.
#' @examples
#' size <- trial_size(design_strategy(),
#'                    scenario_normal(0.4, effect = c(positive = 0.6, negative = 0)))
#' summary(size)
#' as.data.frame(size)
#' size$n
#' @name markertrial_result
#' @export
print.markertrial_result <- function(x, ...) {
  warn_unused("print", ...)
  cat(x$text, x[["cautions"]], sep = "")
  invisible(x)
}

#' @rdname markertrial_result
#' @export
summary.markertrial_result <- function(object, ...) {
  refuse_unused("summary", ...)
  if (!is.null(object[["explanation"]])) object$text <- object$explanation
  if (grepl("docs/", object$text, fixed = TRUE)) {
    object$text <- paste0(object$text, "\nThat page is in system.file(\"docs\", package = \"markertrial\").\n")
  }
  structure(object, explained = TRUE)
}

#' @rdname markertrial_result
#' @export
`$.markertrial_result` <- function(x, name) {
  part <- unclass(x)[[name, exact = FALSE]]
  if (is.null(part)) unclass(x)[["rows"]][[name]] else part
}

#' @rdname markertrial_result
#' @export
as.data.frame.markertrial_result <- function(x, ...) as_table(x$rows, ...)

# An optimised design carries the result that chose it, for as long as its settings are unchanged.
result_of <- function(x) {
  result <- attr(x, "result")
  if (!is.null(result) && identical(c(unclass(x)), c(unclass(result$design)))) result else x
}

#' @export
`$.markertrial_design` <- function(x, name) unclass(if (name == "bands") result_of(x) else x)[[name, exact = FALSE]]

print_settings <- function(x, title, ...) {
  warn_unused("print", ...)
  settings <- unclass(x)[lengths(unclass(x)) > 0 & !names(x) %in% c("type", "endpoints")]
  prior <- settings[["prior"]]
  if (!is.null(prior)) {
    settings$prior <- paste(max(lengths(prior)), "rows of", paste(setdiff(names(prior), "weight"), collapse = ", "))
  }
  settings <- c(settings, lapply(x[["endpoints"]], function(each) each[names(each) != "name"]))
  if (!is.null(x[["time_unit"]])) names(settings) <- with_units(names(settings), x[["time_unit"]])
  cat(title, x[["type"]], "\n")
  cat(paste0("  ", format(names(settings)), "  ", vapply(settings, shown_setting, ""), "\n"), sep = "")
  invisible(x)
}

shown_setting <- function(value) {
  if (is.list(value) && is.null(names(value)) && !is.null(names(value[[1]]))) {
    return(paste(vapply(value, shown_setting, ""), collapse = ", "))
  }
  if (is.null(names(value))) value <- unlist(value)
  if (is.list(value)) {
    value <- value[lengths(value) > 0]
    paste0("(", paste(names(value), vapply(value, shown_setting, ""), collapse = "; "), ")")
  } else {
    paste(if (is.numeric(value)) short_number(value) else value, collapse = ", ")
  }
}

with_units <- function(keys, unit) {
  is_time <- keys %in% c("control_median", "accrual_time", "follow_up", "delay", "hazard_breaks", "accrual_breaks")
  is_rate <- keys %in% c("control_hazard", "accrual_rate", "dropout")
  paste0(keys, ifelse(is_time, paste0(" (", unit, "s)"), ifelse(is_rate, paste0(" (per ", unit, ")"), "")))
}

short_number <- function(x) sub(",", ".", sprintf("%.6g", x), fixed = TRUE)

#' @export
print.markertrial_design <- function(x, ...) {
  warn_unused("print", ...)
  if (inherits(result_of(x), "markertrial_result")) {
    print(result_of(x))
  } else if (is_graph(x)) {
    print_graph(x)
  } else {
    print_settings(x, "Design:")
  }
  invisible(x)
}

#' @export
summary.markertrial_design <- function(object, ...) {
  refuse_unused("summary", ...)
  if (inherits(result_of(object), "markertrial_result")) summary(result_of(object)) else object
}

#' @export
as.data.frame.markertrial_design <- function(x, ...) {
  if (inherits(result_of(x), "markertrial_result")) return(as.data.frame(result_of(x), ...))
  settings <- Filter(function(value) is.atomic(value) && length(value) == 1, unclass(x))
  as_table(data.frame(settings, stringsAsFactors = FALSE), ...)
}

#' @export
print.markertrial_scenario <- function(x, ...) print_settings(x, "Scenario:", ...)

#' @export
print.markertrial_monitoring <- function(x, ...) print_settings(x, "Monitoring:", ...)

#' @export
print.markertrial_resize <- function(x, ...) print_settings(x, "Rule for the size:", ...)

#' @export
print.markertrial_randomization <- function(x, ...) print_settings(x, "Randomisation:", ...)

#' @export
print.markertrial_factor <- function(x, ...) print_settings(x, "Prognostic factor:", ...)

#' @export
print.markertrial_cut <- function(x, ...) print_settings(x, "Data cut:", ...)

#' Audit records
#'
#' `write_audit()` saves a result as readable JSON: the request with every default resolved, the seed, the versions, a
#' digest of the analysed values, the results and the warnings. `replay_audit()` recomputes a record and compares:
#' counts and decisions exactly, other numbers to 1e-10. The command line reads and writes the same records.
#'
#' Without `data`, a record holds no patient's time, marker or id. It has digests in place of the Kaplan-Meier curves
#' and of the tables of cut-offs, so a replay still notices a change in them. The result in R does hold patients'
#' values, as a fitted model does, so hand on the record and not the result.
#'
#' @param result Any result, an optimised design, or a generated trial.
#' @param file The record's path. `replay_audit()` also takes that of a [report][write_report()].
#' @param data The data frame that was analysed. `write_audit()` stores patients' rows only if it is given.
#'   `replay_audit()` needs it unless they were stored. Without it, `write_audit()` warns (`needs_rows`) if a replay
#'   could not compute some term of the formula from the data.
#' @param threads Threads to use; every core by default.
#' @return `write_audit()` returns `file`, invisibly. `replay_audit()` returns a [result][markertrial_result] with
#'   `$agrees`, `$verdict` and a row for each field that differs, with both values. It warns unless the record agrees.
#'   The verdict is `"agrees"`, `"agrees_within_error"` (the record's release drew other random numbers, and its figures
#'   are within Monte Carlo error of today's), `"record_edited"`, `"data_changed"`, `"result_corrected"` (the checksum
#'   holds, but a later release corrected its result; the statements say why) or `"result_changed"` (no correction
#'   explains it). If the record's call would now be refused, its result is in `$stored`.
#' @examples
#' truth <- scenario_normal(0.5, effect = c(positive = 0.5, negative = 0))
#' file <- tempfile(fileext = ".json")
#' write_audit(trial_size(design_mast(), truth), file)
#' replay_audit(file)
#' @export
write_audit <- function(result, file, data = NULL) write_result("write_audit", result, file, data)

write_result <- function(task, result, file, data) {
  source <- source_of(result, "result")
  if (is.null(source$record) && (task == "write_audit" || !is.null(data))) {
    fail("A replay or a validation has no audit record.", if (is.null(data)) "result" else "data")
  }
  result <- result_of(result)
  computed <- if (inherits(result, "markertrial_result")) result[["computed"]]
  ask_with_data(c(list(task = task, file = as_path(file, "file")), source), source, data,
                if (length(computed) > 0) result[["held"]][names(computed)[!computed]])
  if (is.null(data)) warn_of_computed(computed)
  invisible(file)
}

#' @rdname write_audit
#' @export
replay_audit <- function(file, data = NULL, threads = NULL) {
  source <- list(file = as_path(file, "file"))
  disagreeing(as_result(ask_with_data(c(list(task = "replay", threads = threads), source), source, data)))
}

#' Recompute the published tables
#'
#' Recomputes 909 table cells and other figures from the publications behind the methods, and judges each
#' against what was printed. It takes a minute or two on two cores.
#'
#' @param quick Whether to simulate only a tenth of the trials.
#' @param report A path for a self-contained HTML report.
#' @param data The path of a CSV file of the prostate trial (Andrews and Herzberg 1985, table 46.1), with columns
#'   `months`, `dead`, `des`, `ap` and `sg`. Without it, those figures are "not checked".
#' @param threads Threads to use; every core by default.
#' @return A [result][markertrial_result] with `$agrees` and a row for each figure. It warns of a new disagreement.
#' @examples
#' \donttest{
#' validation <- validate_published(quick = TRUE, threads = 2)
#' table(as.data.frame(validation)$verdict)
#' }
#' @export
validate_published <- function(quick = FALSE, report = NULL, data = NULL, threads = NULL) {
  disagreeing(as_result(ask_engine(list(
    task = "validate", quick = quick, threads = threads,
    report = if (!is.null(report)) as_path(report, "report"), data = if (!is.null(data)) as_path(data, "data")
  ))))
}

disagreeing <- function(result) {
  if (!result$agrees) caution(result$account$statements[1], "disagrees")
  result
}

# Java does not follow setwd(), so it gets whole paths.
as_path <- function(path, argument) {
  if (!is.character(path) || length(path) != 1 || is.na(path) || !nzchar(path)) {
    fail(paste0("`", argument, "` must be the path of a file."), argument)
  }
  path <- path.expand(path)
  if (grepl("^([/\\\\]|[A-Za-z]:)", path)) path else file.path(getwd(), path)
}

ask_with_data <- function(task, source, data, held = NULL) {
  if (is.null(data)) return(ask_engine(task))
  if (!is.data.frame(data)) fail("`data` must be a data frame.", "data")
  data <- as_data(data)
  wanted <- as.character(ask_engine(c(list(task = "record_columns"), source))$names)
  if (length(wanted) == 0) fail("This result rests on no patients' data, so leave out `data`.", "data")
  values <- lapply(wanted, function(name) {
    if (name %in% names(held)) return(held[[name]])
    tryCatch(recorded_column(name, data), markertrial_error = function(error) {
      fail(paste(conditionMessage(error), "Add it to `data` under that name, or replay a record that holds the rows",
                 "without `data`."), "data")
    })
  })
  names(values) <- wanted
  ask_engine(c(task, list(names = as.list(names(data)))), as_columns(values))
}

# Without the patients' rows, a record is of use only if its columns can be had from the data.
warn_of_computed <- function(computed) {
  if (length(computed) == 0) return()
  caution(paste0(
    "A replay ", if (all(computed)) "on the command line " else "", "cannot compute ",
    paste0("`", names(computed), "`", collapse = ", "), " from the data. Store the patients' rows by giving ",
    "`data` to write_audit() or write_report(), or give the auditor each as a plain column of that name."
  ), "needs_rows")
}

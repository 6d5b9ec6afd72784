# The engine defines each figure as data. These functions fetch it, for plot() and autoplot() to draw.

# How the engine knows a result: by its audit record or, if it has none, by its document.
source_of <- function(x, argument) {
  x <- result_of(x)
  record <- if (inherits(x, "markertrial_result")) x[["record"]] else attr(x, "record")
  if (!is.null(record)) return(list(record = record))
  if (inherits(x, "markertrial_result") && !is.null(x[["document"]])) return(list(document = x[["document"]]))
  fail(paste0("`", argument, "` must be the result of one of markertrial's verbs."), argument)
}

figure_of <- function(x, type, options, page, laid_out) {
  alone <- inherits(result_of(x), "markertrial_design")
  if (alone && !is_graph(x)) fail("A design's schema needs a scenario: plot its trial_size() or trial_power().", "x")
  if (!is.null(type) && (!is.character(type) || length(type) != 1)) fail("`type` must be one word.", "type")
  task <- c(list(task = "figure", type = type, options = options, page = page, laid_out = laid_out),
            if (alone) list(design = x) else source_of(x, "x"))
  figure <- if (is_forked()) ask_new_process(task) else ask_engine(task)
  for (name in figure$unused) {
    caution(paste0("`", name, "` has no use in this figure, and was not applied."), "unused_argument")
  }
  figure
}

# Java cannot run in a fork, but a script may well draw its figures in mclapply().
ask_new_process <- function(task) {
  file <- tempfile(fileext = ".rds")
  on.exit(unlink(file))
  saveRDS(list(task = task, libraries = .libPaths()), file)
  code <- paste("file <- commandArgs(TRUE); asked <- readRDS(file); .libPaths(asked$libraries);",
                "saveRDS(tryCatch(asNamespace('markertrial')$ask_engine(asked$task), error = identity), file)")
  if (system2(file.path(R.home("bin"), "Rscript"), shQuote(c("-e", code, file))) != 0) fail("R could not be started.")
  answer <- readRDS(file)
  if (inherits(answer, "error")) stop(answer)
  answer
}

# `title` and `colours` are ggplot2's words for `main` and `col`.
figure_options <- function(.verb, main, xlab, ylab, xlim, ylim, col, ..., title = NULL, colours = NULL, colors = NULL) {
  warn_unused(.verb, ...)
  words <- function(text) if (!is.null(text)) paste(as.character(as.expression(text)), collapse = " ")
  col <- c(col, colours, colors)
  if (!is.null(col)) {
    levels <- tryCatch(grDevices::col2rgb(col), error = function(error) fail("`col` must be colours.", "col"))
    col <- grDevices::rgb(t(levels), maxColorValue = 255)
  }
  compact(list(main = words(if (is.null(main)) title else main), xlab = words(xlab), ylab = words(ylab),
               xlim = unname(xlim), ylim = unname(ylim), col = unname(col)))
}

# Line widths come in points, and R's are in 96ths of an inch.
lwd_per_point <- 96 / 72

# Okabe and Ito's colours, which colour-blind readers can tell apart. Lines differ in their symbols too.
colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")

colour <- function(i) colours[(i - 1) %% length(colours) + 1]

in_words <- function(name) gsub("_", " ", name, fixed = TRUE)

#' @rdname markertrial_result
#' @export
plot.markertrial_result <- function(x, type = NULL, ...) {
  warn_unused("plot", ...)
  plots <- plots_of(x)
  if (length(plots) == 0) fail("This result has nothing to plot.", "x")
  if (is.null(type)) type <- names(plots)[1]
  if (!isTRUE(type %in% names(plots))) {
    fail(paste0("`type` must be ", paste0("\"", names(plots), "\"", collapse = " or "), " for this result."), "type")
  }
  saved <- graphics::par(mar = c(4.5, 5.5, 3, 1), las = 1, bty = "l")
  on.exit(graphics::par(saved))
  plots[[type]](x)
  invisible(x)
}

#' @export
plot.markertrial_design <- function(x, ...) {
  if (!inherits(result_of(x), "markertrial_result")) {
    fail("A design's schema needs a scenario: plot its trial_size() or trial_power().", "x")
  }
  plot(result_of(x), ...)
  invisible(x)
}

# The plots that a result has, the default first.
plots_of <- function(x) {
  if (is_graph(x[["design"]]) && x$kind != "grid") return(compact(graph_plots(x)))
  rows <- as.data.frame(x)
  has <- function(part) NROW(x[[part]]) > 0
  several <- function(column) length(unique(rows[[column]])) > 1
  own <- switch(x$kind,
    size = c(if (nrow(rows) > 1) list(curve = plot_size), list(schema = plot_schema)),
    power = if (several("n") || several("events")) {
      list(curve = plot_power, schema = plot_schema)
    } else {
      list(schema = plot_schema, curve = plot_power)
    },
    simulation = list(curve = plot_power),
    optimum = list(surface = if (has("surface")) (if (is.null(rows[["interim"]])) plot_surface else plot_timing)),
    comparison = list(comparison = plot_comparison, bands = if (has("bands")) plot_bands),
    grid = grid_plots(x),
    boundaries = list(boundaries = plot_boundaries),
    worst_case = list(curve = if (nrow(rows) > 1) plot_worst_case, regions = plot_regions),
    analysis = list(profile = if (has("profile")) plot_profile, benefit = if (has("benefit")) plot_benefit,
                    forest = plot_forest, survival = if (has("curves")) plot_survival),
    validation = list(validation = plot_validation),
    list()
  )
  compact(c(own, list(selection = if (has("selection") && x$kind != "grid") plot_selection)))
}

# One line for each group, with the legend in the right margin where it covers nothing.
plot_lines <- function(x, y, group, xlab, ylab, main, ylim = range(y, finite = TRUE), log = "", type = "o",
                       xlim = range(x, finite = TRUE)) {
  group <- rep_len(group, length(x))
  groups <- unique(group)
  saved <- options(scipen = 6)
  on.exit(options(saved))
  if (length(groups) > 1) {
    width <- max(graphics::strwidth(groups, "inches", cex = 0.8)) / graphics::par("csi")
    graphics::par(mar = c(4.5, 5.5, 3, min(width + 3.5, 0.45 * graphics::par("fin")[1] / graphics::par("csi"))))
  }
  graphics::plot(xlim, ylim, type = "n", xlab = xlab, ylab = "", main = main, log = log)
  graphics::title(ylab = ylab, line = 4)
  graphics::grid(lty = 1, col = "grey92", equilogs = FALSE)
  symbols <- (seq_along(groups) - 1) %% 19
  for (i in seq_along(groups)) {
    own <- which(group == groups[i])
    own <- own[order(x[own])]
    graphics::lines(x[own], y[own], type = type, col = colour(i), pch = symbols[i], cex = 0.7, lwd = 1.8)
  }
  if (length(groups) > 1) {
    graphics::legend(graphics::grconvertX(1.01, "npc"), graphics::grconvertY(1, "npc"), groups, bty = "n", cex = 0.8,
                     col = colour(seq_along(groups)), pch = symbols, lwd = 1.8, xpd = NA)
  }
}

# Makes room on the left for these labels.
widen_left <- function(labels, cex = 1) {
  width <- max(graphics::strwidth(labels, "inches", cex = cex)) / graphics::par("csi")
  graphics::par(mar = c(4.5, min(width + 1.5, 0.6 * graphics::par("fin")[1] / graphics::par("csi")), 3, 1))
}

plot_validation <- function(x) {
  rows <- x$rows[!grepl("text$", x$rows$table), ]
  scale <- ifelse(grepl("^(zang|han)", rows$table), 100, 1)
  plot_lines(rows$printed / scale, rows$recomputed / scale, rows$verdict, "Printed (percentages over 100)",
             "Recomputed", "Published table cells", type = "p")
  graphics::abline(0, 1, col = "grey50")
}

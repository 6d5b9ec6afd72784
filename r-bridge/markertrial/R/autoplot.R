#' @rdname markertrial_figures
#' @exportS3Method ggplot2::autoplot
autoplot.markertrial_result <- function(object, type = NULL, ..., main = NULL, # nolint: object_name_linter.
                                        xlab = NULL, ylab = NULL, xlim = NULL, ylim = NULL, col = NULL,
                                        size = NULL, base_size = 10) {
  if (is.null(size)) size <- if (grDevices::dev.cur() > 1) grDevices::dev.size() else c(7, 5)
  require_lengths(size, 2, "size", "a width and a height, in inches")
  require_lengths(base_size, 1, "base_size", "a size in points")
  options <- figure_options("autoplot", main, xlab, ylab, xlim, ylim, col, ...)
  figure <- figure_of(object, type, options, 72 * unname(size) / base_size, FALSE)
  base_size <- min(base_size, 72 * size[1] / figure$width)
  panels <- lapply(figure$panels, gg_panel, figure, base_size)
  words <- lapply(figure[c("title", "caption")], function(text) if (nzchar(text)) text)
  if (length(panels) == 1) return(panels[[1]] + do.call(ggplot2::labs, words))
  if (!requireNamespace("patchwork", quietly = TRUE)) {
    fail("This figure has several panels, which need the package patchwork. Install it, or use plot().")
  }
  patchwork::wrap_plots(panels, ncol = figure$columns, guides = "collect",
                        heights = if (figure$columns == 1) vapply(figure$panels, function(own) own$room$height, 0)) +
    patchwork::plot_annotation(title = words$title, caption = words$caption, theme = gg_theme(base_size))
}

#' @exportS3Method ggplot2::autoplot
autoplot.markertrial_design <- function(object, ...) { # nolint: object_name_linter.
  autoplot.markertrial_result(object, ...)
}

require_lengths <- function(values, count, argument, allowed) {
  if (!is.numeric(values) || length(values) != count || !isTRUE(all(values >= 0.1 & values < 1000))) {
    fail(paste0("`", argument, "` must be ", allowed, "."), argument)
  }
}

gg_theme <- function(base_size) {
  ggplot2::theme_classic(base_size) + ggplot2::theme(
    legend.position = "bottom", legend.margin = ggplot2::margin(), plot.title.position = "plot",
    legend.box.spacing = grid::unit(base_size / 2, "pt"), legend.spacing.x = grid::unit(base_size / 2, "pt"),
    plot.caption.position = "plot", plot.caption = ggplot2::element_text(hjust = 0),
    plot.title = ggplot2::element_text(face = "bold"), plot.subtitle = ggplot2::element_text(face = "bold"),
    panel.grid.major.y = ggplot2::element_line(colour = "#E8E8E8", linewidth = 0.3),
    axis.line = ggplot2::element_line(colour = "#666666", linewidth = 0.3),
    legend.key.width = grid::unit(2 * base_size, "pt"), legend.key.height = grid::unit(base_size, "pt")
  )
}

# Maps aesthetics to the columns that are named.
gg_columns <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

# ggplot2 4 would fill the key of a line, which has no fill, with its colour.
gg_area_key <- function(data, params, size) grid::rectGrob(gp = grid::gpar(col = NA, fill = data$fill))

gg_panel <- function(panel, figure, base_size) {
  marks <- panel$marks
  if (!is.data.frame(marks)) {
    marks <- data.frame(x = 0, y = 0, series = "", kind = "", mark = 0, stringsAsFactors = FALSE)[0, ]
  }
  of_kind <- function(kind) marks[marks$kind == kind, ]
  room <- panel$room
  # Blank lines under the axis's label keep room for the numbers at risk, in any theme.
  x_label <- paste0(panel$x$label, strrep("\n", ceiling(room$below / 1.1)))
  ggplot2::ggplot(marks, gg_columns(x = "x", y = "y")) + list(
    ggplot2::geom_polygon(gg_columns(group = "mark", colour = "series", fill = "series"), of_kind("area"),
                          linewidth = 0.3, show.legend = TRUE, key_glyph = gg_area_key),
    ggplot2::geom_path(gg_columns(group = "mark", colour = "series", linetype = "series", linewidth = "series"),
                       of_kind("line"), show.legend = TRUE),
    ggplot2::geom_point(gg_columns(colour = "series", shape = "series"), of_kind("points"), size = base_size / 5,
                        stroke = 0.3, show.legend = TRUE),
    if (is.data.frame(panel$labels)) gg_labels(panel$labels, room, base_size, panel$y$from),
    gg_styles(figure, base_size),
    gg_axis(ggplot2::scale_x_continuous, panel$x), gg_axis(ggplot2::scale_y_continuous, panel$y),
    gg_coordinates(panel, base_size), gg_theme(base_size),
    ggplot2::labs(x = if (nzchar(x_label)) x_label, y = if (nzchar(panel$y$label)) panel$y$label,
                  subtitle = if (nzchar(panel$title)) panel$title)
  )
}

gg_styles <- function(figure, base_size) {
  styles <- figure$styles
  if (!is.data.frame(styles)) return(NULL)
  symbols <- c(circle = 16, triangle = 17, square = 15, diamond = 18, ring = 1, box = 0, tick = 124, none = 32)
  values <- list(colour = styles$colour, fill = as.character(styles$fill), linetype = styles$dash,
                 shape = unname(symbols[styles$symbol]),
                 linewidth = styles$width * base_size / 10 * lwd_per_point / ggplot2::.pt)
  listed <- styles$key[nzchar(styles$label)]
  across <- min(length(listed), figure$legend_columns)
  guide <- if (across == 0) ggplot2::guide_none() else ggplot2::guide_legend(ncol = across)
  Map(function(aesthetic, own) {
    ggplot2::scale_discrete_manual(aesthetic, values = stats::setNames(own, styles$key), name = NULL, breaks = listed,
                                   limits = styles$key, guide = guide, na.value = NA)
  }, names(values), values)
}

gg_axis <- function(scale, axis) {
  transformation <- switch(axis$scale, log = "log10", pseudo_log = scales::pseudo_log_trans(axis$unit / 2), "identity")
  if (axis$scale == "hidden") return(scale(breaks = NULL, guide = ggplot2::guide_none()))
  arguments <- list(breaks = axis$ticks, labels = axis$tick_labels, guide = ggplot2::guide_axis(check.overlap = TRUE))
  arguments[[if ("transform" %in% names(formals(scale))) "transform" else "trans"]] <- transformation
  do.call(scale, arguments)
}

# The share of a page's width that ggplot2's own margins leave.
usable <- 0.96

# Columns of text take the place of the vertical axes. On a narrow page they keep their share of it, and shrink.
gg_coordinates <- function(panel, text_size) {
  plain <- ggplot2::coord_cartesian(c(panel$x$from, panel$x$to), c(panel$y$from, panel$y$to), expand = FALSE,
                                    clip = "off")
  room <- panel$room
  if (room$left == 0) return(plain)
  space <- function(ems) {
    width <- grid::unit.pmin(grid::unit(ems * text_size, "pt"),
                             grid::unit(usable * ems / (room$left + room$width + room$right), "npc"))
    grid::rectGrob(width = width, gp = grid::gpar(col = NA, fill = NA))
  }
  ggplot2::ggproto(NULL, plain, render_axis_v = function(panel_params, theme) {
    list(left = space(room$left), right = space(room$right))
  })
}

# Text that is moved from its place by some ems, and is sized when the panel's own size is known.
gg_labels <- function(labels, room, text_size, bottom) {
  sized <- function(at) {
    width <- grid::convertWidth(grid::unit(1, "npc"), "pt", valueOnly = TRUE)
    height <- grid::convertHeight(grid::unit(1, "npc"), "pt", valueOnly = TRUE)
    size <- min(text_size, usable * width / (room$width + (1 - usable) * (room$left + room$right)),
                if (room$below == 0) height / room$height)
    under_axis <- labels$y == bottom & room$below > 0
    grid::textGrob(labels$text, grid::unit(at$x, "npc") + grid::unit(labels$right * size, "pt"),
                   grid::unit(at$y, "npc") + grid::unit(labels$up * ifelse(under_axis, text_size, size), "pt"),
                   hjust = labels$align,
                   gp = grid::gpar(fontsize = size, fontface = 1 + labels$bold, col = labels$colour))
  }
  draw <- function(data, panel_params, coord) {
    at <- coord$transform(data, panel_params)
    grid::delayGrob(sized(at), list(sized = sized, at = at))
  }
  geom <- ggplot2::ggproto(NULL, ggplot2::Geom, required_aes = c("x", "y", "label"), draw_panel = draw,
                           handle_na = function(data, params) data)
  ggplot2::layer(geom, "identity", labels, gg_columns(x = "x", y = "y", label = "text"), "identity",
                 show.legend = FALSE)
}

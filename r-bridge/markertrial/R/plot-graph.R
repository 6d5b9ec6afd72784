# The chance that a claim covers each band. A band without benefit is drawn in the warning colour, beside alpha.
plot_bands <- function(x) {
  rows <- x$bands
  if (length(unique(rows$n)) > 1 && x$kind != "comparison") {
    return(plot_lines(rows$n, rows$probability, band_labels(rows), "Patients", "Chance of being covered",
                      "Whom the claims cover", c(0, 1)))
  }
  labels <- band_labels(rows)
  if (x$kind == "comparison") labels <- paste0(rows$design, ": ", labels)
  height <- seq_along(labels)
  widen_left(labels)
  graphics::plot(NA, xlim = c(0, 1.12), ylim = c(length(labels) + 0.6, -0.2), yaxt = "n", xaxs = "i", ylab = "",
                 xlab = "Chance that a claim covers the band",
                 main = if (x$kind == "graph_worst_case") "Each band's worst case" else "Whom the claims cover")
  graphics::axis(2, height, labels, tick = FALSE)
  graphics::rect(0, height - 0.35, rows$probability, height + 0.35, col = colour(2 - rows$benefits), border = NA)
  alpha <- x[["design"]][["alpha"]]
  graphics::text(pmax(rows$probability, max(0, alpha)), height, sprintf("%.1f%%", 100 * rows$probability), pos = 4,
                 cex = 0.8)
  if (!is.null(alpha)) graphics::segments(alpha, 0.5, y1 = length(labels) + 0.6, lty = 2, col = "grey30")
  kinds <- sort(unique(2 - rows$benefits))
  graphics::legend("top", c("benefits", "no benefit")[kinds], fill = colour(kinds), border = NA, bty = "n",
                   horiz = TRUE)
}

band_labels <- function(rows) {
  if (length(unique(rows$endpoint)) > 1) paste0(rows$band, " (", rows$endpoint, ")") else rows$band
}

# A panel for each endpoint, since their scales may differ: its hypotheses, and then each band on its own.
plot_graph_forest <- function(x) {
  rows <- x$rows[!is.na(x$rows$estimate), ]
  bands <- x$bands[!is.na(x$bands$estimate), ]
  endpoints <- unique(c(rows$endpoint, bands$endpoint))
  panels(length(endpoints), stacked = TRUE, function(i) {
    own <- rows[rows$endpoint == endpoints[i], ]
    parts <- bands[bands$endpoint == endpoints[i], ]
    columns <- c("estimate", "conf_low", "conf_high")
    labels <- c(paste0(own$claim, ifelse(own$rejected, " (claimed)", "")),
                paste0("band ", parts$band, ifelse(parts$approximate, ", approx.", ""),
                       ifelse(parts$covered, " (covered)", "")))
    draw_forest(rbind(own[columns], parts[columns]), labels, colour(rep(1:2, c(nrow(own), nrow(parts)))),
                x$measures$measure[x$measures$endpoint == endpoints[i]], x$conf_level,
                paste("Treatment effects on", endpoints[i]))
  })
}

# A hypothesis can have dozens of boundaries, so only its highest and its lowest are drawn.
plot_graph_boundaries <- function(x) {
  rows <- x$rows[is.finite(x$rows$z), ]
  key <- paste(rows$claim, rows$weight, rows$intersection)
  height <- stats::ave(rows$z, key, FUN = min)
  ends <- lapply(split(seq_along(key), rows$claim), function(own) {
    key[own[c(which.min(height[own]), which.max(height[own]))]]
  })
  rows <- rows[key %in% unlist(ends), ]
  plot_lines(rows$information, rows$z, paste(rows$claim, "at weight", signif(rows$weight, 3)), "Information fraction",
             "z", "Highest and lowest boundaries")
}

graph_plots <- function(x) {
  rows <- as.data.frame(x)
  switch(x$kind,
    size = list(curve = if (nrow(rows) > 1) plot_size, bands = plot_bands, schema = plot_schema),
    power = if (length(unique(rows$n)) > 1 || length(unique(rows$events)) > 1) {
      list(curve = plot_power, bands = plot_bands, schema = plot_schema)
    } else {
      list(bands = plot_bands, curve = plot_power, schema = plot_schema)
    },
    simulation = list(bands = plot_bands, curve = plot_power),
    boundaries = list(boundaries = plot_graph_boundaries),
    analysis = list(forest = if (NROW(x$effects) > 0) plot_graph_forest,
                    survival = if (NROW(x$curves) > 0) plot_survival),
    list(bands = plot_bands)
  )
}

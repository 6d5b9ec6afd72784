plot_forest <- function(x) {
  columns <- c("estimate", "conf_low", "conf_high")
  claims <- x$rows[x$rows$claim %in% c("interaction", "strategy"), ]
  effects <- if (nrow(x$effects) > 0) x$effects
  shown <- rbind(effects[columns], claims[columns])
  labels <- c(effects$group, claims$claim)
  margin <- x$design[["margin"]]
  if (!is.null(margin) && !grepl("_ratio$", x$measure) && x$request$benefit == "higher") margin <- -margin
  draw_forest(shown, labels, colour(1 + labels %in% claims$claim), x$measure, x$conf_level, "Treatment effects", margin)
}

draw_forest <- function(shown, labels, colour, measure, conf_level, main, margin = NULL) {
  ratio <- grepl("_ratio$", measure)
  height <- seq_along(labels)
  values <- c(unlist(shown), as.numeric(ratio), margin)
  limits <- range(values[is.finite(values) & (!ratio | values > 0)])
  widen_left(labels)
  graphics::plot(limits, c(1, 1), ylim = c(length(labels) + 0.5, 0.5), type = "n", log = if (ratio) "x" else "",
                 yaxt = "n", ylab = "", main = main,
                 xlab = paste0(in_words(measure), " with its ", short_number(100 * conf_level), "% interval"))
  graphics::axis(2, height, labels, tick = FALSE)
  graphics::abline(v = as.numeric(ratio), lty = 2, col = "grey40")
  if (!is.null(margin)) {
    graphics::abline(v = margin, lty = 3, lwd = 2, col = colours[3])
    graphics::mtext("margin", at = margin, col = colours[3], cex = 0.8)
  }
  graphics::segments(pmax(shown$conf_low, limits[1]), height, pmin(shown$conf_high, limits[2]), lwd = 2, col = colour)
  # An interval that runs off the axis ends in an arrowhead.
  for (side in 1:2) {
    open <- which(if (side == 1) shown$conf_low < limits[1] else shown$conf_high > limits[2])
    graphics::text(limits[side], height, ifelse(seq_along(height) %in% open, c("<", ">")[side], ""), col = colour,
                   font = 2, cex = 1.4)
  }
  graphics::points(shown$estimate, height, pch = 15, cex = 1.4, col = colour)
}

# A graph with several endpoints labels each curve with its own, as in "os: high".
plot_survival <- function(x) {
  starts <- if (NROW(x[["measures"]]) > 1) paste0(x$measures$endpoint, ": ")
  starts <- Filter(function(start) any(startsWith(x$curves$marker, start)), starts)
  if (length(starts) == 0) return(draw_curves(x$curves, "Kaplan-Meier curves"))
  panels(length(starts), function(i) {
    curves <- x$curves[startsWith(x$curves$marker, starts[i]), ]
    curves$marker <- substring(curves$marker, nchar(starts[i]) + 1)
    draw_curves(curves, sub(": $", "", starts[i]))
  })
}

draw_curves <- function(curves, main) {
  graphics::plot(c(0, max(curves$time)), c(0, 1), type = "n", xlab = "Time", ylab = "Share without the event",
                 main = main)
  groups <- unique(curves[c("marker", "treatment")])
  colour <- colour(match(groups$marker, unique(groups$marker)))
  dashes <- ifelse(groups$treatment == "treated", 1, 2)
  for (i in seq_len(nrow(groups))) {
    own <- curves[curves$marker == groups$marker[i] & curves$treatment == groups$treatment[i], ]
    graphics::lines(c(0, own$time), c(1, own$survival), type = "s", col = colour[i], lty = dashes[i], lwd = 1.8)
  }
  labels <- ifelse(groups$marker == "unknown" & all(groups$marker == "unknown"), "", paste0(groups$marker, ", "))
  corner <- if (max(curves$survival[curves$time > max(curves$time) / 2]) < 0.6) "topright" else "bottomleft"
  graphics::legend(corner, paste0(labels, groups$treatment), col = colour, lty = dashes, lwd = 1.8, bty = "n")
}

# A marker with a long right tail is easier to read on a log scale.
log_if_skewed <- function(values) {
  values <- values[is.finite(values)]
  if (min(values) > 0 && max(values) > 8 * stats::median(values)) "x" else ""
}

# With several markers, each one's curve is the largest statistic over the others' cut-offs.
plot_profile <- function(x) {
  markers <- x$request$columns$marker
  panels(length(markers), function(i) {
    cutoffs <- x$profile[[c("cutoff", "cutoff2", "cutoff3")[i]]]
    values <- sort(unique(cutoffs[is.finite(cutoffs)]))
    best <- vapply(values, function(value) max(x$profile$statistic[cutoffs == value]), 0)
    plot_lines(values, best, "", paste("Cut-off of", markers[i]), "Likelihood-ratio chi-square",
               "Treatment in the subset", c(0, max(best)), log_if_skewed(values))
    if (nrow(x$cutoff) > 0 && is.finite(x$cutoff$estimate[i])) {
      graphics::abline(v = x$cutoff$estimate[i], lty = 2, col = colour(2))
      graphics::mtext("estimate", at = x$cutoff$estimate[i], col = colour(2), cex = 0.8)
    }
  })
}

plot_benefit <- function(x) {
  title <- if ("harm" %in% x$account$warnings$code) "The estimated subset" else "Probability of benefit"
  panels(nrow(x$cutoff), function(i) {
    curve <- x$benefit[x$benefit$marker == x$cutoff$marker[i], ]
    # A value just beyond one cut-off shares its chance with the next, so the steps rise first.
    step <- if (x$cutoff$side[i] == ">") "S" else "s"
    plot_lines(curve$value, curve$probability, "", x$cutoff$marker[i], "Chance of lying beyond the cut-off",
               title, c(0, 1), log_if_skewed(curve$value), step)
    curve <- curve[order(curve$value), ]
    for (end in curve[c("conf_low", "conf_high")]) graphics::lines(curve$value, end, type = step, lty = 3)
  })
}

panels <- function(count, draw, stacked = FALSE) {
  if (count > 1) {
    saved <- graphics::par(mfrow = if (stacked) grDevices::n2mfrow(count) else c(1, count))
    on.exit(graphics::par(saved))
  }
  for (i in seq_len(count)) draw(i)
}

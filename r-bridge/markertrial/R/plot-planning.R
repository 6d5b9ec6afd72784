plot_size <- function(x) {
  plot_lines(x$rows$target_power, x$rows$n, x$rows$claim, "Power", "Patients", "Trial size")
}

plot_power <- function(x) {
  axis_labels <- c(n = "Patients", n_positive = "Marker-positive patients", events = "Events",
                   events_positive = "Events in marker-positive patients")
  rows <- x$rows
  counted <- Filter(function(name) length(unique(rows[[name]])) > 1, names(axis_labels))
  if (length(counted) == 0) {
    graphics::barplot(rows$probability, names.arg = rows$claim, ylim = c(0, 1), col = colour(1), border = NA,
                      xlab = "Claim", ylab = "Chance of the claim", main = paste(rows$n[1], "patients"))
    return(invisible())
  }
  plot_lines(rows[[counted[1]]], rows$probability, rows$claim, axis_labels[counted[1]], "Chance of the claim", "Power",
             c(0, 1))
}

# A tree from all the patients down to the cells, with the number expected in each box.
plot_schema <- function(x) {
  cells <- x$cells
  cells$marker <- ifelse(cells$marker == "unknown", "marker unknown", cells$marker)
  splits <- c("arm", "marker", "treatment")[c(!all(is.na(cells$arm)), any(cells$marker != "marker unknown"), TRUE)]
  graphics::par(mar = c(1, 1, 3, 1))
  graphics::plot(c(0.6, length(splits) + 1.4), c(nrow(cells) + 0.5, 0.5), ylim = c(nrow(cells) + 0.5, 0.5), type = "n",
                 axes = FALSE, xlab = "", ylab = "", main = "Expected patients")
  half <- min(0.4, 0.07 * nrow(cells))
  draw <- function(rows, depth, label) {
    height <- mean(rows)
    if (depth <= length(splits)) {
      for (value in unique(cells[rows, splits[depth]])) {
        below <- rows[cells[rows, splits[depth]] == value]
        graphics::segments(depth + 0.37, height, depth + 0.63, mean(below), col = "grey40")
        draw(below, depth + 1, value)
      }
    }
    fill <- switch(label, treated = "#CCE3F0", control = "#FAECCC", "grey95")
    graphics::rect(depth - 0.37, height - half, depth + 0.37, height + half, col = fill, border = "grey40")
    graphics::text(depth, height, paste0(label, "\n", round(sum(cells$patients[rows]))), cex = 0.85)
  }
  draw(seq_len(nrow(cells)), 1, "randomised")
}

plot_surface <- function(x) {
  surface <- x$surface
  main <- paste("Power with", x$rows$n[1], "patients")
  labels <- c(p_unguided = "Share in the unguided arm", p_treated = "Share treated")
  free <- names(labels)[!is.na(unlist(surface[1, names(labels)]))]
  if (length(free) == 1) {
    plot_lines(surface[[free]], surface$power, "", labels[free], "Power", main, c(0, 1), type = "l")
    marks <- cbind(x$rows[[free]], x$rows$power)
  } else {
    axes <- lapply(surface[free], unique)
    power <- t(matrix(surface$power, nrow = length(axes$p_treated)))
    graphics::image(axes$p_unguided, axes$p_treated, power, xlab = labels[1], ylab = labels[2], main = main,
                    col = grDevices::colorRampPalette(c("white", "#56B4E9"))(30))
    graphics::contour(axes$p_unguided, axes$p_treated, power, add = TRUE, col = "grey25", labcex = 0.8)
    marks <- as.matrix(x$rows[free])
  }
  graphics::points(marks, pch = c(1, 19), cex = 1.6, col = c("black", colour(2)), xpd = NA)
  graphics::text(marks, x$rows$allocation, pos = c(1, 2), font = 2, xpd = NA)
}

design_labels <- function(rows) {
  tests <- tapply(rows$test, rows$design, function(test) length(unique(test)))
  ifelse(tests[rows$design] > 1, paste0(rows$design, " (", rows$test, ")"), rows$design)
}

about_negatives <- function(rows) {
  rows$claim %in% c("negative", "overall") & grepl("in marker-negative patients$", rows$hypothesis)
}

# Bars under a heading for each hypothesis. Designs are not sized for their negatives, so those rows have no size bar.
plot_comparison <- function(x) {
  rows <- x$rows
  by_size <- is.null(x$request[["n"]])
  if (length(x$request[["n"]]) > 1 || length(x$request[["power"]]) > 1) {
    along <- if (by_size) rows$target_power else rows$n
    return(plot_lines(along, if (by_size) rows$n else rows$power, paste0(design_labels(rows), ": ", rows$claim),
                      if (by_size) "Power" else "Patients", if (by_size) "Patients" else "Power", "Designs compared"))
  }
  rows <- rows[!(by_size & about_negatives(rows)), ]
  group <- match(rows$hypothesis, unique(rows$hypothesis))
  value <- if (by_size) rows$n else rows$power
  # One hopeless design must not flatten the others, so its bar is cut short and drawn hollow.
  longest <- min(max(value, 1, na.rm = TRUE), if (by_size) 5 * stats::median(value, na.rm = TRUE), na.rm = TRUE)
  reach <- pmin(value, longest)
  height <- seq_along(value) + 1.5 * group
  labels <- design_labels(rows)
  widen_left(labels, 0.8)
  graphics::plot(NA, xlim = c(0, 1.2 * longest), ylim = c(max(height) + 0.5, 1), yaxt = "n",
                 xaxs = "i", ylab = "", xlab = if (by_size) "Patients randomised" else "Power",
                 main = "Rank designs only under one null hypothesis", cex.main = 1)
  graphics::axis(2, height, labels, tick = FALSE, cex.axis = 0.8, line = -0.6, gap.axis = -1)
  graphics::rect(0, height - 0.38, reach, height + 0.38, border = colour(group),
                 col = ifelse(reach < value, NA, colour(group)))
  graphics::text(ifelse(is.na(value), 0, reach), height, pos = 4, cex = 0.75,
                 ifelse(is.na(value), "cannot work in this scenario", round(value, 2)))
  graphics::text(0, height[!duplicated(group)] - 1, sub("^the ", "", unique(rows$hypothesis)), pos = 4, cex = 0.75,
                 font = 3, xpd = NA)
}

grid_plots <- function(x) {
  sized <- x$of == "size" || (x$of == "comparison" && is.null(x$request[["n"]]))
  numeric <- names(x$rows)[vapply(x$rows, function(column) is.numeric(column) && !all(is.na(column)), TRUE)]
  columns <- intersect(c(if (sized) "n", "probability", "power", setdiff(numeric, x$varied)), numeric)
  structure(lapply(columns, function(column) function(x) plot_grid(x, column)), names = columns)
}

plot_grid <- function(x, column) {
  rows <- x$rows[!is.na(x$rows[[column]]) & !(column == "n" & x$rows$claim %in% "negative"), ]
  others <- c(if (!isTRUE(x$request$scenario$vary_together)) x$varied[-1], "target_power",
              if (length(x$request[["n"]]) > 1) "n", if (length(x$request[["events"]]) > 1) "events",
              if (length(x$request[["n_positive"]]) > 1) "n_positive")
  parts <- lapply(intersect(others, names(rows)), function(name) paste(in_words(name), rows[[name]]))
  parts <- c(if (x$of == "comparison") list(design_labels(rows)), if (column != "n") list(rows$claim), parts)
  parts <- Filter(function(part) length(unique(part)) > 1, parts)
  group <- if (length(parts) > 0) do.call(paste, c(parts, sep = ", ")) else ""
  y <- rows[[column]]
  chance <- column %in% c("power", "probability")
  plot_lines(rows[[x$varied[1]]], y, group, with_unit(x$varied[1], x),
             if (column == "n") "patients" else with_unit(column, x), "Sensitivity to the scenario",
             if (chance) c(0, 1) else range(y), if (!chance && min(y) > 0 && max(y) > 20 * min(y)) "y" else "")
}

with_unit <- function(column, x) {
  is_time <- grepl("^(duration|median_survival|control_median|accrual_time|follow_up)", column)
  paste0(in_words(column), if (is_time && !is.null(x[["time_unit"]])) paste0(" (", x$time_unit, "s)"))
}

plot_boundaries <- function(x) {
  rows <- x$rows
  rows <- rows[is.finite(rows$z), ]
  futile <- rows[!is.na(rows$inefficacy_z), ]
  plot_lines(c(rows$information, futile$information), c(rows$z, futile$inefficacy_z),
             c(paste(rows$group, "efficacy"), sprintf("%s inefficacy", futile$group)),
             "Information fraction", "z", "Monitoring boundaries")
}

plot_worst_case <- function(x) {
  plot_lines(x$rows$alpha_positive, x$rows$error_rate, "", "Level for marker-positive patients (alpha_positive)",
             "Worst-case chance", "A false claim in marker-negative patients")
  graphics::abline(h = x$design$alpha, lty = 2, col = "grey40")
}

plot_regions <- function(x) {
  regions <- x$regions
  fills <- c("no claim" = "grey94", "positives only" = "#56B4E9", "negatives only" = "#CC79A7", "both" = "#E69F00")
  kind <- 1 + regions$positive + 2 * regions$negative
  graphics::plot(range(regions$z_positive), range(regions$z_negative), type = "n", xaxs = "i", yaxs = "i",
                 xlab = "z in marker-positive patients", ylab = "z in marker-negative patients",
                 main = paste("Claims at a prevalence of", mean(x$request$prevalence)))
  for (own in split(seq_along(kind), regions$region)) {
    fill <- fills[kind[own[1]]]
    graphics::polygon(regions$z_positive[own], regions$z_negative[own], col = fill, border = fill)
  }
  shown <- fills[sort(unique(kind))]
  graphics::legend("bottomleft", names(shown), fill = shown, bg = "white", inset = 0.02)
}

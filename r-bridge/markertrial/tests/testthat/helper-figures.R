# The names of a result's figures, from the refusal of any other.
figure_types <- function(result) {
  refusal <- tryCatch(figure_of(result, "?", NULL, c(40, 30), FALSE), markertrial_error = conditionMessage)
  gsub("\"", "", regmatches(refusal, gregexpr("\"[a-z_]+\"", refusal))[[1]])
}

# What both renderers are given to draw: each panel's marks and labels, in the data's units.
panels_of <- function(result, type, ...) figure_of(result, type, list(...), c(40, 30), FALSE)$panels

series_of <- function(panel, series, kind = "points") {
  panel$marks[panel$marks$series == series & panel$marks$kind == kind, ]
}

# A forest plot's text, with a row for each line of it.
forest_rows <- function(panel) unname(split(panel$labels$text, -panel$labels$y))

# The text that some code draws.
drawn_text <- function(code, width = 7, height = 5) {
  file <- tempfile(fileext = ".pdf")
  grDevices::pdf(file, width, height, compress = FALSE, useKerning = FALSE)
  tryCatch(code, finally = grDevices::dev.off())
  readLines(file, warn = FALSE, encoding = "latin1")
}

expect_drawn <- function(lines, ...) {
  for (words in c(...)) testthat::expect_true(any(grepl(words, lines, fixed = TRUE, useBytes = TRUE)), label = words)
}

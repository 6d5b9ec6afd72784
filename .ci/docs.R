# Runs the R examples, and every `r` block and `bin/markertrial` line of the README and the docs, in a scratch folder.
root <- getwd()
pages <- normalizePath(c("README.md", list.files("docs", "[.]md$", full.names = TRUE)))
scratch <- tempfile()
dir.create(scratch)
stopifnot(file.symlink(file.path(root, c("bin", "examples")), scratch))
setwd(scratch)

blocks <- function(lines, language) {
  fences <- matrix(grep("^```", lines), nrow = 2)
  fences <- fences[, lines[fences[1, ]] == paste0("```", language), drop = FALSE]
  unlist(lapply(seq_len(ncol(fences)), function(i) lines[(fences[1, i] + 1):(fences[2, i] - 1)]))
}

run_r <- function(code) {
  invisible(capture.output(suppressWarnings(source(exprs = parse(text = code), local = new.env(), print.eval = TRUE))))
}

for (page in pages) {
  lines <- readLines(page)
  run_r(c("library(markertrial)", blocks(lines, "r")))
  # The validation and the calibration have their own tests, and take minutes or more.
  commands <- grep("bin/markertrial (?!validate|calibrate)", blocks(lines, "sh"), value = TRUE, perl = TRUE)
  for (command in commands) {
    if (system(paste("(", sub(" +#.*", "", command), ") > /dev/null 2> errors.txt")) != 0) {
      stop(basename(page), ": ", command, "\n", paste(readLines("errors.txt"), collapse = "\n"))
    }
  }
}

# The README shows the output of its first command, with some paragraphs left out, and a figure from a report.
readme <- readLines(pages[1])
printed <- system(sub(" +#.*", " 2> /dev/null", blocks(readme, "sh")[1]), intern = TRUE)
stopifnot(setdiff(blocks(readme, "text"), printed) == "...", !grepl("\033", printed))
report <- readLines("colon.html")
figure <- report[grep("<title>Kaplan-Meier", report):max(grep("</svg>", report))]
figure[1] <- sub("<figure>", "", figure[1])
if (nzchar(Sys.getenv("MARKERTRIAL_REDRAW"))) writeLines(figure, file.path(root, "docs", "colon.svg"))
if (!identical(figure, readLines(file.path(root, "docs", "colon.svg")))) {
  stop("docs/colon.svg is out of date. Run this script with MARKERTRIAL_REDRAW=yes.")
}

for (example in list.files("examples", "[.]R$", full.names = TRUE)) run_r(readLines(example))

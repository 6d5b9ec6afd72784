# Regenerates rpact-figures.csv: what rpact gives for the seeded plans and trials of test-differential-monitoring.R.
# markertrial says only at which look each trial ends. From the repository root, with both packages installed:
#
#     Rscript validation/independent/rpact.R

library(markertrial)
tests <- "r-bridge/markertrial/tests/testthat"
helpers <- new.env()
source(file.path(tests, "helper-monitoring.R"), local = helpers)
print(apply(vapply(1:201, helpers$plan_gaps, numeric(6)), 1, max, na.rm = TRUE))

rows <- lapply(sort(names(helpers$rpact_store), method = "radix"), function(key) {
  figures <- Filter(function(values) !anyNA(values), helpers$rpact_store[[key]])
  values <- vapply(figures, function(values) paste(signif(values, 10), collapse = " "), "")
  data.frame(key, figure = names(figures), values)
})
write.csv(do.call(rbind, rows), file.path(tests, "rpact-figures.csv"), quote = FALSE, row.names = FALSE)

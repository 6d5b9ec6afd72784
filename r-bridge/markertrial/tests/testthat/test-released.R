test_that("every released function keeps its arguments, in their order", {
  lists <- Sys.glob(test_path("..", "..", "..", "..", "released", "*", "r.txt"))
  skip_if(length(lists) == 0 && !nzchar(Sys.getenv("MARKERTRIAL_COMMAND")), "not in a checkout")
  package <- asNamespace("markertrial")
  public <- c(getNamespaceExports(package), unlist(getNamespaceInfo(package, "S3methods")[, 3]))
  released <- strsplit(unlist(lapply(lists, readLines)), " ", fixed = TRUE)
  expect_gt(length(released), 30)
  for (words in released) {
    expect_true(words[1] %in% public, label = words[1])
    expect_equal(utils::head(names(formals(package[[words[1]]])), length(words) - 1), words[-1], label = words[1])
  }
})

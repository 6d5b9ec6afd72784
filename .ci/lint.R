# Lints every R file of the project.
files <- system2("git", c("ls-files --cached --others --exclude-standard '*.R' '*.Rmd'"), stdout = TRUE)
files <- files[file.exists(files)]
lint_files <- function(files) unlist(lapply(files, lintr::lint), recursive = FALSE)
is_test <- grepl("/testthat/", files)
lints <- lint_files(files[!is_test])

# Only the tests may use their helpers.
helpers <- attach(NULL, name = "helpers")
for (file in grep("/testthat/helper", files, value = TRUE)) sys.source(file, helpers)
lints <- c(lints, lint_files(files[is_test]))
for (lint in lints) print(lint)
if (length(lints) > 0) quit(status = 1)

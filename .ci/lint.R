# Lints every R file of the project.
files <- system2("git", c("ls-files --cached --others --exclude-standard '*.R' '*.Rmd'"), stdout = TRUE)
lints <- unlist(lapply(files[file.exists(files)], lintr::lint), recursive = FALSE)
for (lint in lints) print(lint)
if (length(lints) > 0) quit(status = 1)

# R's generics pass on any argument. Each is honoured or refused here, since one that is ignored misleads.

# The names of some arguments, without evaluating them; "" for one that is given by position.
argument_names <- function(...) {
  arguments <- eval(substitute(alist(...)))
  if (is.null(names(arguments))) character(length(arguments)) else names(arguments)
}

no_use <- function(verb, name) {
  paste0(if (nzchar(name)) paste0("`", name, "`") else "An unnamed argument", " has no use in `", verb, "()` here")
}

refuse_names <- function(verb, names) {
  for (name in names) fail(paste0(no_use(verb, name), "."), if (nzchar(name)) name else "...")
}

refuse_unused <- function(.verb, ...) refuse_names(.verb, argument_names(...))

# What is shown is still right without the argument, and scripts that pass one must keep running.
warn_unused <- function(.verb, ...) {
  for (name in argument_names(...)) caution(paste0(no_use(.verb, name), ", and was not applied."), "unused_argument")
}

# nolint start: object_name_linter.
as_table <- function(.rows, row.names = NULL, optional = FALSE, ..., stringsAsFactors = FALSE) {
  # These come from data.frame() and its relatives, and ask for what the table is already.
  refuse_names("as.data.frame",
               setdiff(argument_names(...), c("check.names", "fix.empty.names", "make.names", "validRN")))
  if (!is.null(row.names)) {
    if (length(row.names) != nrow(.rows) || anyDuplicated(row.names) || anyNA(row.names)) {
      fail(paste0("`row.names` must be ", nrow(.rows), " different names."), "row.names")
    }
    rownames(.rows) <- row.names
  }
  if (isTRUE(stringsAsFactors)) .rows[] <- lapply(.rows, function(each) if (is.character(each)) factor(each) else each)
  .rows
}

# nolint end

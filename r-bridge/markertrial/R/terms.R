# Evaluates a formula's terms as model.frame() does, on all the rows, and names each so that a record can replay it.

label_of <- function(term) {
  if (is.name(term)) as.character(term) else paste(deparse(term, width.cutoff = 500), collapse = " ")
}

# A name that is NA or empty cannot be in a formula, unless as `NA`.
as_data <- function(data) {
  if (is.null(data)) return(list())
  if (!is.list(data)) fail("`data` must be a data frame.", "data")
  data <- as.list(data)
  names(data)[is.na(names(data))] <- if ("NA" %in% names(data)) "" else "NA"
  data[nzchar(names(data))]
}

rows_of <- function(data) if (length(data) > 0) NROW(data[[1]]) else NA

outside <- function(name, scope) {
  value <- tryCatch(get0(name, scope), error = function(error) NULL)
  if (!is.function(value)) value
}

# A bare name that R would not find, or not with a value for each row, may be a column's name in another case.
spelt_as_in <- function(term, data, scope) {
  if (!is.name(term) || label_of(term) %in% names(data)) return(term)
  alike <- names(data)[folded(names(data)) == folded(label_of(term))]
  if (length(alike) == 1 && NROW(outside(label_of(term), scope)) != rows_of(data)) as.name(alike) else term
}

evaluate <- function(term, data, scope) {
  term <- spelt_as_in(term, data, scope)
  known <- names(data)
  for (name in all.vars(term)) {
    value <- if (name %in% known) data[[name]] else outside(name, scope)
    if (is_foreign(value) || is.data.frame(value)) data[[name]] <- prepared(value, name)
  }
  check_order(term, data, scope)
  value <- tryCatch(eval(term, data, scope), error = function(error) error)
  if (inherits(value, "error") || is.function(value) || is.null(value)) {
    reason <- if (is.call(term) && inherits(value, "error")) paste0(" (", conditionMessage(value), ")")
    no_column(label_of(term), known, reason)
  }
  value
}

# R would compare text with a number alphabetically, so that "9" >= 20.
check_order <- function(term, data, scope) {
  if (!is.call(term)) return()
  for (i in seq_along(term)[-1]) if (is.call(term[[i]])) check_order(term[[i]], data, scope)
  for (i in if (is_call_to(term, c("<", "<=", ">", ">="))) 2:3) {
    name <- label_of(term[[i]])
    if (is.character(data[[name]]) && is.numeric(tryCatch(eval(term[[5 - i]], data, scope), error = identity))) {
      fail(paste0("`", name, "` holds text, which `", label_of(term), "` would compare alphabetically. Write ",
                  "as.numeric(", name, ") to compare numbers, or put the number in quotes."), "data")
    }
  }
}

no_column <- function(name, known, reason = NULL) {
  fail(paste0("The data have no column `", name, "`", reason, ". They have ",
              paste0("`", utils::head(known, 40), "`", collapse = ", "), "."), "data")
}

# Writes a cut-off or other constant into a term, which a replay would otherwise not have.
with_constants <- function(term, data, scope) {
  if (is.name(term) && nzchar(label_of(term)) && !label_of(term) %in% names(data)) {
    value <- outside(label_of(term), scope)
    short <- length(value) %in% seq_len(max(1, min(100, rows_of(data) - 1), na.rm = TRUE))
    if (short && is.atomic(value) && all(names(attributes(value)) == "names")) return(unname(value))
  } else if (is.call(term) && !label_of(term[[1]]) %in% c("$", "@", "::", "function")) {
    for (i in seq_along(term)[-1]) if (is.language(term[[i]])) term[[i]] <- with_constants(term[[i]], data, scope)
  }
  term
}

# A term's text, from which its numbers can be read back exactly. deparse() keeps only some of their digits, and on
# Renjin writes them in Java's locale, so each is written apart.
exact_label <- function(term) {
  numbers <- character()
  marked <- function(term) {
    if (is.call(term)) {
      for (i in seq_along(term)[-1]) if (is.call(term[[i]]) || is.double(term[[i]])) term[[i]] <- marked(term[[i]])
    } else if (is.null(attributes(term))) {
      texts <- vapply(term, exact_number, "")
      numbers <<- c(numbers, if (length(term) == 1) texts else paste0("c(", paste(texts, collapse = ", "), ")"))
      term <- as.name(paste0(".number", length(numbers), "."))
    }
    term
  }
  label <- label_of(marked(term))
  for (i in seq_along(numbers)) label <- sub(paste0(".number", i, "."), numbers[i], label, fixed = TRUE)
  label
}

exact_number <- function(x) {
  if (!is.finite(x) || identical(suppressWarnings(as.double(deparse(x))), x)) return(deparse(x))
  sub(",", ".", sprintf("%.17g", x), fixed = TRUE)
}

# Gathers columns by name. add() evaluates a term, and returns the name that its column goes by.
new_collector <- function(data) {
  collector <- new.env()
  collector$data <- data
  collector$values <- list()
  collector$terms <- list()
  collector$evaluate <- function(term, scope) evaluate(term, data, scope)
  collector$add <- function(term, scope, value = evaluate(term, data, scope)) {
    recorded <- if (is.call(term)) with_constants(term, data, scope) else spelt_as_in(term, data, scope)
    if (is.call(recorded) && label_of(recorded) %in% names(data)) recorded <- call("I", recorded)
    # do.call() passes the values themselves, which must not end up in a name, and so in an audit record.
    name <- if (is.call(recorded)) exact_label(recorded) else if (is.name(recorded)) label_of(recorded)
    if (is.null(name)) name <- paste("vector", length(collector$values) + 1)
    collector$values[[name]] <- value
    collector$terms[[name]] <- if (is.language(recorded)) recorded else as.name(name)
    name
  }
  # An argument such as `weights` is a bare column, an expression, a column's name in quotes, or NULL.
  collector$add_argument <- function(term, scope, argument) {
    if (is.null(tryCatch(eval(term, data, scope), error = identity))) return(NULL)
    value <- evaluate(term, data, scope)
    if (argument == "id" && isFALSE(value)) return(FALSE)
    collector$add(if (is.character(value) && length(value) == 1) as.name(value) else term, scope)
  }
  collector
}

# The environment in which each of a verb's unevaluated arguments was written, which `...` may have passed down.
written_in <- function(terms) {
  scopes <- list()
  for (name in names(terms)) {
    scopes[[name]] <- parent.frame(2)
    for (n in seq_len(if (is.language(terms[[name]])) 50 else 0)) {
      frame <- sys.parent(n)
      if (frame == 0) break
      if (any(vapply(as.list(sys.call(frame))[-1], identical, TRUE, terms[[name]]))) {
        scopes[[name]] <- parent.frame(n + 1)
        break
      }
    }
  }
  scopes
}

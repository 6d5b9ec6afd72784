# Takes the columns that a formula names out of R's data. What their values mean is decided in the engine.

label_of <- function(term) {
  if (is.name(term)) as.character(term) else paste(deparse(term, width.cutoff = 500), collapse = " ")
}

is_call_to <- function(term, names) {
  is.call(term) && sub("^survival::", "", label_of(term[[1]])) %in% names
}

operands <- function(term, operators) {
  if (is_call_to(term, "(")) return(operands(term[[2]], operators))
  if (!is_call_to(term, operators) || length(term) != 3) return(list(term))
  c(operands(term[[2]], operators), operands(term[[3]], operators))
}

# A term's values: from the data, where a name may be in another case, or else from the scope.
evaluate <- function(term, data, scope) {
  if (is.name(term) && !label_of(term) %in% names(data)) {
    alike <- names(data)[tolower(names(data)) == tolower(label_of(term))]
    if (length(alike) == 1) return(data[[alike]])
  }
  value <- tryCatch(eval(term, data, scope), error = function(error) error)
  if (inherits(value, "error") || is.function(value) || is.null(value)) {
    reason <- if (is.call(term) && inherits(value, "error")) paste0(" (", conditionMessage(value), ")")
    fail(paste0("The data have no column `", label_of(term), "`", reason, ". They have ",
                paste0("`", utils::head(names(data), 40), "`", collapse = ", "), "."), "data")
  }
  value
}

# Gathers columns by name. add() evaluates a term, and returns the name that its column goes by.
new_collector <- function(data) {
  if (!is.null(data) && !is.list(data)) fail("`data` must be a data frame.", "data")
  collector <- new.env()
  collector$values <- list()
  collector$evaluate <- function(term, scope) evaluate(term, data, scope)
  collector$add <- function(term, scope) {
    # do.call() passes the values themselves, which must not end up in a name, and so in an audit record.
    name <- if (is.language(term)) label_of(term) else paste("vector", length(collector$values) + 1)
    collector$values[[name]] <- evaluate(term, data, scope)
    name
  }
  # An argument such as `weights` is a bare column, an expression, a column's name in quotes, or NULL.
  collector$add_argument <- function(term, scope) {
    if (is.null(tryCatch(eval(term, data, scope), error = identity))) return(NULL)
    value <- evaluate(term, data, scope)
    collector$add(if (is.character(value) && length(value) == 1) as.name(value) else term, scope)
  }
  collector
}

read_formula <- function(formula, collector, censored) {
  if (!inherits(formula, "formula") || length(formula) != 3 || !is_call_to(formula[[3]], "|")) {
    fail("`formula` must have the form `outcome ~ treatment | marker`.", "formula")
  }
  scope <- environment(formula)
  add_all <- function(terms) lapply(terms, collector$add, scope = scope)
  terms <- operands(formula[[3]][[2]], "+")
  markers <- operands(formula[[3]][[3]], "+")
  for (term in c(terms, markers)) {
    if (is_call_to(term, c("*", ":", "-", "/", "^", "|", "offset", "cluster", "tt", "frailty"))) {
      fail(paste0("The term `", label_of(term), "` is not supported. Make it a column, or wrap it in I()."), "formula")
    }
  }
  is_strata <- vapply(terms, is_call_to, TRUE, names = "strata")
  if (all(is_strata)) fail("`formula` names no treatment.", "formula")
  plain <- add_all(terms[!is_strata])
  c(read_outcome(formula[[2]], collector, scope, censored), list(
    treatment = plain[[1]],
    marker = add_all(markers),
    covariates = plain[-1],
    categorical = Filter(function(name) is.factor(collector$values[[name]]), plain[-1]),
    strata = add_all(unlist(lapply(terms[is_strata], function(term) as.list(term)[-1])))
  ))
}

# The arguments of Surv() are read directly, so that its status may be coded in any way that the engine knows.
read_outcome <- function(term, collector, scope, censored) {
  refuse <- function(type) {
    fail(paste0("`", label_of(term), "` is of type \"", type, "\", but only right-censored times can be analysed."),
         "formula")
  }
  if (is_call_to(term, "Surv")) {
    parts <- as.list(match.call(function(time, time2, event, type, origin) NULL, term))
    type <- if (is.null(parts[["type"]])) "right" else eval(parts[["type"]], scope)
    if (type != "right") refuse(type)
    status <- compact(list(parts[["time2"]], parts[["event"]]))
    if (length(status) == 2) refuse("counting")
    if (!is.null(parts[["origin"]])) fail("Subtract `origin` from the time instead.", "formula")
    if (length(status) == 0 && !censored) status <- list(call(">=", parts[["time"]], 0))
    return(list(time = collector$add(parts[["time"]], scope),
                event = if (length(status) == 1) collector$add(status[[1]], scope)))
  }
  value <- collector$evaluate(term, scope)
  if (!inherits(value, "Surv")) {
    return(structure(list(collector$add(term, scope)), names = if (censored) "time" else "response"))
  }
  if (attr(value, "type") != "right") refuse(attr(value, "type"))
  list(time = collector$add(bquote(.(term)[, 1]), scope), event = collector$add(bquote(.(term)[, 2]), scope))
}

# A condition such as PARAMCD == "OS" stays a filter on its column, so that the command line can replay it from a file.
read_subset <- function(term, collector, scope, data) {
  where <- list()
  for (condition in if (!is.null(term)) operands(term, "&")) {
    simple <- is_call_to(condition, "==") && is.name(condition[[2]]) && is.atomic(condition[[3]]) &&
      label_of(condition[[2]]) %in% setdiff(names(data), names(where))
    name <- collector$add(if (simple) condition[[2]] else condition, scope)
    if (!simple && !is.logical(collector$values[[name]])) fail("`subset` must be a condition on the rows.", "subset")
    where[[name]] <- if (simple) condition[[3]] else TRUE
  }
  where
}

as_column <- function(x, name) {
  if (!is.atomic(x) || NCOL(x) != 1 || inherits(x, c("Date", "POSIXt")) || is.complex(x)) {
    fail(paste0("`", name, "` must be one column of numbers, text or logical values, not a ", class(x)[1], "."), "data")
  }
  labels <- attr(x, "labels", exact = TRUE)
  absent <- is.na(x) | unclass(x) %in% attr(x, "na_values")
  if (is.character(x) || is.logical(x)) {
    x <- as.character(unclass(x))
    x <- structure(match(x, unique(x[!absent])), levels = unique(x[!absent]), class = "factor")
  }
  values <- as.double(unclass(x))
  values[absent] <- NA
  if (is.factor(x)) {
    labels <- levels(x)
    labels[is.na(labels)] <- ""
    return(list(name = name, kind = "text", values = values, keys = seq_along(labels), labels = labels))
  }
  list(name = name, kind = "number", values = values, keys = unname(labels), labels = as.character(names(labels)))
}

as_columns <- function(values) lapply(seq_along(values), function(i) as_column(values[[i]], names(values)[i]))

# Runs a request on the data that the calling verb's formula and arguments describe.
run_on_data <- function(operation, request, formula, data, terms, scope, coding, threads = NULL) {
  collector <- new_collector(data)
  arguments <- lapply(terms[c("strategy", "weights", "censor", "id")], collector$add_argument, scope = scope)
  columns <- c(read_formula(formula, collector, !is.null(arguments$censor)), arguments, coding,
               list(where = read_subset(terms$subset, collector, scope, data)))
  request$columns <- columns[lengths(columns) > 0]
  values <- collector$values
  if (length(data) > 0) {
    implicit <- call_bridge(new_bridge(), "implicit", "[S", as_array(names(data)))
    unused <- implicit[!tolower(implicit) %in% tolower(names(values))]
    values <- c(values, Filter(function(x) is.atomic(x) && is.null(dim(x)) && !inherits(x, c("Date", "POSIXt")),
                               as.list(data)[unused]))
  }
  run_request(operation, request, threads, columns = as_columns(values), names = union(names(data), names(values)))
}

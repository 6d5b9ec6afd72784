# Runs a request on the data that the calling verb's formula and arguments describe.
run_on_data <- function(operation, request, formula, data, terms, scope, coding, threads = NULL) {
  collector <- new_collector(as_data(data))
  arguments <- lapply(terms[c("strategy", "weights", "censor", "id")], collector$add_argument, scope = scope)
  columns <- c(read_formula(formula, collector, !is.null(arguments$censor)), arguments,
               lapply(coding, function(words) if (is.logical(words)) as.character(words) else words),
               list(where = read_subset(terms$subset, collector, scope)))
  sent <- c(as_columns(collector$values), unnamed_columns(collector))
  columns <- c(columns, read_factors(collector$values[unlist(columns$covariates)], !is.null(coding$decimal)))
  request$columns <- columns[lengths(columns) > 0]
  answer <- ask_engine(list(task = "run", request = compact(c(list(operation = operation), request)), threads = threads,
                            names = as.list(names(collector$data))), sent)
  answer$result$computed <- computed_columns(collector, as.character(answer$computed), names(collector$values))
  as_result(answer)
}

# The columns that the engine uses without being told, and those that computed terms rest on, where they can be read.
unnamed_columns <- function(collector) {
  data <- collector$data
  if (length(data) == 0) return(list())
  implicit <- call_bridge(new_bridge(), "implicit", "[S", as_array(names(data)))
  inputs <- Filter(function(name) is.character(data[[name]]) || is.factor(data[[name]]),
                   intersect(unlist(lapply(collector$terms, all.vars)), names(data)))
  names <- setdiff(c(implicit[!tolower(implicit) %in% tolower(names(collector$values))], inputs), names(collector$values))
  compact(lapply(names, function(name) {
    if (NROW(data[[name]]) != NROW(collector$values[[1]])) return(NULL)
    tryCatch(as_column(data[[name]], name), markertrial_error = function(error) NULL)
  }))
}

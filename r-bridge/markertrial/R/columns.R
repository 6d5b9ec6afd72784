# Runs a request on the data that the calling verb's formula and arguments describe.
run_on_data <- function(operation, request, formula, data, terms, scopes, coding, threads = NULL) {
  collector <- new_collector(as_data(data))
  named <- intersect(c("strategy", "weights", "censor", "id", "parameter", "stage"), names(terms))
  arguments <- Map(collector$add_argument, terms[named], scopes[named])
  formulas <- if (is.list(formula)) formula else list(formula)
  if (is.list(formula)) require_named(formula, "formula", "list(os = Surv(time, status) ~ arm | band)")
  parts <- lapply(formulas, function(each) {
    part <- read_formula(each, collector, !is.null(arguments$censor))
    part[lengths(part) > 0]
  })
  covariates <- collector$values[unique(unlist(lapply(parts, function(part) part$covariates)))]
  columns <- c(if (is.list(formula)) list(endpoints = parts) else parts[[1]], arguments,
               lapply(coding, function(words) if (is.logical(words)) as.character(words) else words),
               list(where = read_subset(terms$subset, collector, scopes$subset)))
  bridge <- new_bridge()
  sent <- c(as_columns(collector$values, bridge), unnamed_columns(collector, bridge))
  columns <- c(columns, read_factors(covariates, !is.null(coding$decimal)))
  if (length(formulas) == 0) fail("`formula` is an empty list.", "formula")
  request$columns <- columns[lengths(columns) > 0]
  task <- run_task(compact(c(list(operation = operation), request)), threads)
  answer <- ask_engine(c(task, list(names = as.list(names(collector$data)))), sent, bridge)
  markers <- unlist(lapply(parts, function(part) part$marker))
  answer$result <- c(answer$result, computed_columns(collector, as.character(answer$computed), markers))
  if (is.null(coding$decimal)) warn_of_numbers_as_text(covariates)
  as_result(answer)
}

# coxph() would do the same, but a measurement that was read in as text is seldom meant as a factor.
warn_of_numbers_as_text <- function(covariates) {
  for (name in names(Filter(is.character, covariates))) {
    if (sum(!is.na(suppressWarnings(as.numeric(unique(unclass(covariates[[name]])))))) > 10) {
      caution(paste0("`", name, "` holds numbers as text, so each is a category. Say which is meant with as.numeric() ",
                     "or factor()."), "numbers_as_text")
    }
  }
}

# The columns that the engine uses without being told, and those that computed terms rest on, where they can be read.
unnamed_columns <- function(collector, bridge) {
  data <- collector$data
  if (length(data) == 0) return(list())
  implicit <- call_bridge(bridge, "implicit", "[S", as_array(names(data)))
  inputs <- intersect(unlist(lapply(collector$terms, all.vars)), names(data))
  sent <- names(collector$values)
  names <- setdiff(c(implicit[!tolower(implicit) %in% tolower(sent)], inputs), sent)
  compact(lapply(names, function(name) {
    if (NROW(data[[name]]) != NROW(collector$values[[1]])) return(NULL)
    tryCatch(as_column(data[[name]], name), markertrial_error = function(error) NULL)
  }))
}

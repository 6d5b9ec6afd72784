#' Change some arguments, and compute again
#'
#' A size, power, simulation, comparison, worst case or set of boundaries keeps the values that it was given, its seed
#' among them. An analysis keeps its call, as [lm()] does, so its data must still be at hand.
#'
#' A design keeps every setting that it prints. In a result's `$design` those include the defaults that the result
#' filled in, such as `alpha_positive`, so set any that should follow your change to `NULL`.
#'
#' @param object A result, a design or a scenario.
#' @param ... Arguments of the function that made it, by name. `NULL` restores a default. A whole new formula needs no
#'   name.
#' @return A new object of the same kind.
#' @examples
#' truth <- scenario_normal(0.4, effect = c(positive = 0.5, negative = 0))
#' size <- trial_size(design_enrichment(), truth)
#' update(size, power = 0.9)$n
#' update(size, design = update(design_enrichment(), alpha = 0.01),
#'        scenario = update(truth, sd = 1.2))$n
#' @name markertrial_update
#' @importFrom stats update
#' @export
update.markertrial_result <- function(object, ...) {
  call <- object[["call"]]
  if (is.null(call)) fail("This result cannot be updated: call the function that made it again.", "object")
  changes <- as.list(match.call(expand.dots = FALSE)$...)
  keys <- argument_names(...)
  formulas <- vapply(changes, function(each) is.call(each) && identical(each[[1]], quote(`~`)), TRUE)
  keys[!nzchar(keys) & formulas] <- "formula"
  verb <- get(as.character(call[[1]]), environment(update.markertrial_result))
  refuse_names("update", setdiff(keys, names(formals(verb))))
  arguments <- as.list(call)[-1]
  arguments[keys] <- changes
  eval(as.call(c(verb, compact(arguments))), parent.frame())
}

# The call that would make a result again. Threads and workers change nothing, so they are left out.
with_call <- function(result, verb, arguments) {
  result$call <- as.call(c(as.name(verb), arguments[!names(arguments) %in% c("threads", "future")]))
  result
}

#' @rdname markertrial_update
#' @export
update.markertrial_design <- function(object, ...) checked("design", with_changes(object, "design", list(...)))

#' @rdname markertrial_update
#' @export
update.markertrial_scenario <- function(object, ...) {
  changes <- list(...)
  uncertain <- names(object[["prior"]])
  for (name in intersect(names(changes), uncertain)) {
    fail(paste0("The prior sets `", name, "`. Make the prior again, from the scenario without it."), name)
  }
  if (!is.null(changes[["share"]])) changes$share <- by_name(changes[["share"]], "share")
  checked("scenario", with_changes(object, "scenario", changes))
}

with_changes <- function(object, part, changes) {
  maker <- get(paste0(part, "_", object$type), environment(with_changes))
  keys <- if (is.null(names(changes))) character(length(changes)) else names(changes)
  refuse_names("update", setdiff(keys, names(formals(maker))))
  settings <- c(unclass(object))
  if (!is.null(changes[["alphas"]])) settings[c("weights", "alpha")] <- NULL
  if (!is.null(changes[["arms"]])) settings$p_treated <- NULL
  # What a size expected at each cut was for the design as it then stood.
  if (length(changes) > 0 && is.list(settings[["monitoring"]])) settings$monitoring$information <- NULL
  settings[names(changes)] <- changes
  compact(settings)
}

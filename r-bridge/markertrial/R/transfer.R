# Requests go to the engine as JSON; answers come back as three flat vectors.

# Each number goes into `numbers`, and the JSON gives its place there: Renjin cannot write one as text without loss.
encode <- function(task) {
  numbers <- numeric()
  json <- to_json(task, "the request", function(x) {
    numbers <<- c(numbers, x)
    sprintf("%d", length(numbers) - length(x) + seq_along(x) - 1L)
  })
  list(json = json, numbers = numbers)
}

to_json <- function(x, name, place) {
  if (is.null(x)) return("null")
  if (inherits(x, "markertrial_monitoring") || inherits(x, "markertrial_design")) x <- unclass(x)
  if (is_graph(x)) x <- with_graph_names(x)
  if (is.factor(x)) x <- structure(as.character(x), names = names(x))
  if (!is.list(x) && !is.atomic(x)) fail(paste0("`", name, "` cannot be a ", class(x)[1], "."), name)
  keys <- names(x)
  items <- if (is.list(x)) {
    vapply(seq_along(x), function(i) to_json(x[[i]], if (is.null(keys)) name else keys[i], place), "")
  } else if (is.numeric(x)) {
    json_numbers(as_numbers(x, name), place)
  } else {
    json_values(x)
  }
  if (is_keyed(x)) {
    paste0("{", paste0(json_values(keys), ":", items, collapse = ","), "}")
  } else if (length(x) == 1 && !is.list(x)) {
    items
  } else {
    paste0("[", paste(items, collapse = ","), "]")
  }
}

# A vector's names count only if they say what its values are, not if quantile() or sapply() left them there.
is_keyed <- function(x) {
  keys <- names(x)
  if (length(keys) == 0 || !all(nzchar(keys))) return(FALSE)
  is.list(x) || any(grepl("^(pos|neg|est|conf|std)", tolower(keys)))
}

json_numbers <- function(x, place) ifelse(is.nan(x), "\"NaN\"", ifelse(is.na(x), "\"NA\"", place(x)))

json_values <- function(x) {
  if (is.logical(x)) return(ifelse(is.na(x), "\"NA\"", ifelse(x, "true", "false")))
  text <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(as.character(x)))
  for (code in if (any(grepl("[\001-\037]", text))) 1:31) {
    text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
  }
  paste0("\"", text, "\"")
}

unflatten <- function(outline, numbers, texts) {
  outline <- matrix(outline, nrow = 3)
  numbers[is.nan(numbers)] <- NA
  texts[texts == "\001"] <- NA
  at <- c(part = 0, number = 0, text = 0)
  take <- function(source, size) {
    at[source] <<- at[source] + size
    at[[source]] - size + seq_len(size)
  }
  read <- function() {
    part <- outline[, take("part", 1)]
    size <- as.numeric(part[3])
    value <- switch(part[1],
      null = NULL,
      number = numbers[take("number", size)],
      logical = numbers[take("number", size)] == 1,
      text = texts[take("text", size)],
      gather(lapply(seq_len(size), function(i) read()), part[1] == "table")
    )
    list(name = part[2], value = value)
  }
  read()$value
}

gather <- function(parts, table) {
  value <- lapply(parts, function(part) part$value)
  keys <- vapply(parts, function(part) part$name, "")
  if (any(nzchar(keys))) names(value) <- keys
  if (table) structure(value, class = "data.frame", row.names = c(NA, -length(value[[1]]))) else value
}

# The arguments that the calling function was given. The engine supplies the defaults of the rest.
given <- function(except = character()) {
  caller <- parent.frame()
  keys <- setdiff(names(formals(sys.function(sys.parent()))), c(except, "..."))
  keys <- keys[!vapply(keys, function(key) eval(call("missing", as.name(key)), caller), TRUE)]
  compact(mget(keys, envir = caller))
}

compact <- function(x) x[!vapply(x, is.null, TRUE)]

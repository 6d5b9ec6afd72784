# Requests go to the engine as JSON; answers come back as numbers and texts, which Flat.java describes.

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
  text <- as_text(as.character(x))
  codes <- as.integer(charToRaw(paste(text, collapse = "")))
  # A backslash goes first, as every escape adds one. Then come quotation marks and control characters.
  for (code in c(if (any(codes == 92)) 92, unique(codes[codes < 32 | codes == 34]))) {
    text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
  }
  paste0("\"", text, "\"")
}

# A list comes before its parts. So, read from the end, its parts are the last ones that were put on the stack.
unflatten <- function(numbers, texts) {
  numbers[is.nan(numbers)] <- NA
  outline <- matrix(numbers[1 + seq_len(numbers[1])], nrow = 3)
  kind <- texts[outline[1, ]]
  name <- texts[outline[2, ]]
  size <- outline[3, ]
  before <- 1 + numbers[1] + cumsum(size * (kind != "list" & kind != "table")) - size
  values <- vector("list", length(kind))
  stack <- integer(length(kind))
  top <- 0
  for (i in rev(seq_along(kind))) {
    items <- seq_len(size[i])
    values[i] <- list(switch(kind[i],
      null = NULL,
      number = numbers[before[i] + items],
      logical = numbers[before[i] + items] == 1,
      text = texts[numbers[before[i] + items]],
      {
        parts <- stack[top + 1 - items]
        top <- top - size[i]
        gather(values[parts], name[parts], kind[i] == "table")
      }
    ))
    top <- top + 1
    stack[top] <- i
  }
  values[[1]]
}

gather <- function(parts, keys, table) {
  if (any(nzchar(keys))) names(parts) <- keys
  if (table) attributes(parts) <- list(names = keys, class = "data.frame", row.names = c(NA, -length(parts[[1]])))
  parts
}

# The arguments that the calling function was given. The engine supplies the defaults of the rest.
given <- function(except = character()) {
  caller <- parent.frame()
  keys <- setdiff(names(formals(sys.function(sys.parent()))), c(except, "..."))
  keys <- keys[!vapply(keys, function(key) eval(call("missing", as.name(key)), caller), TRUE)]
  compact(mget(keys, envir = caller))
}

compact <- function(x) x[!vapply(x, is.null, TRUE)]

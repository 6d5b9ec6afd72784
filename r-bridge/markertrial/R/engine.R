# The way to the Java engine. Only new_bridge() and call_bridge() know whether this is GNU R or Renjin.

engine_state <- new.env()

on_renjin <- function() identical(R.version$engine, "Renjin")

new_bridge <- function() {
  if (on_renjin()) {
    eval(quote({
      import(org.markertrial.bridge.Bridge)
      Bridge$new()
    }))
  } else {
    loader <- class_loader()
    rJava::.jnew("org/markertrial/bridge/Bridge", class.loader = loader)
  }
}

# Each of `...` is a string, or a vector wrapped by as_array(). `returns` is the JNI signature of the result.
call_bridge <- function(bridge, method, returns, ...) {
  arguments <- list(...)
  if (on_renjin()) {
    return(do.call(eval(call("$", bridge, method)), lapply(arguments, unclass)))
  }
  arguments <- lapply(arguments, function(x) if (inherits(x, "array_argument")) rJava::.jarray(unclass(x)) else x)
  value <- do.call(rJava::.jcall, c(list(bridge, returns, method), arguments))
  if (is.character(value)) Encoding(value) <- "UTF-8"
  value
}

as_array <- function(x) structure(if (is.character(x)) enc2utf8(x) else as.double(x), class = "array_argument")

# Starts Java on first use. A loader of our own keeps other packages' jars from shadowing the engine's libraries.
class_loader <- function() {
  if (is.null(engine_state$loader)) {
    rJava::.jinit()
    check_java(rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version"))
    file <- rJava::.jnew("java/io/File", system.file("java", "markertrial-r.jar", package = "markertrial"))
    url <- rJava::.jcall(rJava::.jcall(file, "Ljava/net/URI;", "toURI"), "Ljava/net/URL;", "toURL")
    parent <- rJava::.jcall("java/lang/ClassLoader", "Ljava/lang/ClassLoader;", "getPlatformClassLoader")
    engine_state$loader <- rJava::.jnew("java/net/URLClassLoader", rJava::.jarray(url, "java/net/URL"),
                                        rJava::.jcast(parent, "java/lang/ClassLoader"))
    engine_state$process <- Sys.getpid()
  }
  if (engine_state$process != Sys.getpid()) {
    fail(paste(
      "markertrial cannot run in a forked process (mclapply, plan(multicore)) once Java has started, as Java would",
      "hang. Use `threads`, future::plan(multisession) or parallel::makePSOCKcluster() instead."
    ))
  }
  engine_state$loader
}

check_java <- function(version) {
  if (as.numeric(sub("^1[.]", "", version)) < 17) {
    fail(paste0("markertrial needs Java 17 or newer, but R found Java ", version,
                ". Point JAVA_HOME at a newer Java, run `R CMD javareconf`, and restart R."))
  }
}

fail <- function(message, argument = NULL) {
  stop(structure(list(message = message, call = NULL, argument = argument),
                 class = c("markertrial_error", "error", "condition")))
}

caution <- function(message, code) {
  warning(structure(list(message = message, call = NULL, code = code),
                    class = c("markertrial_warning", "warning", "condition")))
}

# Runs a task in the engine and returns its answer. Polling keeps R able to take Ctrl-C, which cancels the work.
ask_engine <- function(task, columns = list()) {
  json <- to_json(task)
  bridge <- new_bridge()
  on.exit(call_bridge(bridge, "cancel", "S"))
  for (column in columns) {
    call_bridge(bridge, "column", "S", enc2utf8(column$name), column$kind,
                as_array(column$values), as_array(column$keys), as_array(column$labels))
  }
  call_bridge(bridge, "start", "S", json)
  wait_for(bridge)
  answer <- unflatten(call_bridge(bridge, "outline", "[S"), call_bridge(bridge, "numbers", "[D"),
                      call_bridge(bridge, "texts", "[S"))
  if (!is.null(answer[["error"]])) fail(answer[["error"]], answer[["argument"]])
  answer
}

wait_for <- function(bridge) {
  bar <- NULL
  on.exit(if (!is.null(bar)) close(bar))
  polls <- 0
  repeat {
    state <- call_bridge(bridge, "poll", "[D")
    if (!is.null(bar)) utils::setTxtProgressBar(bar, state[2])
    if (state[1] == 1) break
    Sys.sleep(0)
    polls <- polls + 1
    if (polls == 10 && isTRUE(getOption("markertrial.progress", interactive()))) {
      bar <- utils::txtProgressBar(style = 3, file = stderr())
    }
  }
}

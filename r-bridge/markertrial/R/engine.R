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
    in_java(rJava::.jnew("org/markertrial/bridge/Bridge", class.loader = loader))
  }
}

# Each of `...` is a string, or a vector wrapped by as_array(). `returns` is the JNI signature of the result.
call_bridge <- function(bridge, method, returns, ...) {
  arguments <- list(...)
  if (on_renjin()) {
    return(do.call(eval(call("$", bridge, method)), lapply(arguments, unclass)))
  }
  # rJava sends any vector as an array unless it has one value, and is slow to make one when it is asked to.
  bare <- function(x) if (length(x) == 1 && inherits(x, "array_argument")) rJava::.jarray(unclass(x)) else unclass(x)
  value <- in_java(do.call(rJava::.jcall, c(list(bridge, returns, method), lapply(arguments, bare))))
  if (is.character(value)) Encoding(value) <- "UTF-8"
  value
}

# The engine gives its own failures as data, so what Java throws on the way in or out is a full heap or a broken jar.
in_java <- function(code) {
  tryCatch(code, error = function(error) {
    fail(if (inherits(error, "OutOfMemoryError") || grepl("[Mm]emory|heap|array|string", conditionMessage(error))) {
      "Java ran out of memory. Restart R and set options(java.parameters = \"-Xmx4g\") before using markertrial."
    } else {
      "markertrial's engine could not be called. Restart R, and if that does not help install markertrial again."
    })
  })
}

as_array <- function(x) `class<-`(if (is.character(x)) as_text(x) else as.double(x), "array_argument")

# Starts Java on first use. A loader of our own keeps other packages' jars from shadowing the engine's libraries.
class_loader <- function() {
  if (is_forked()) {
    fail(paste(
      "markertrial cannot run in a forked process (mclapply, plan(multicore)) once Java has started, as Java would",
      "hang. Use `threads`, future::plan(multisession) or parallel::makePSOCKcluster() instead."
    ))
  }
  if (is.null(engine_state$loader)) {
    tryCatch(start_java(), error = function(error) fail(paste("R could not start Java.", java_advice())))
    check_java(rJava::.jcall("java/lang/System", "S", "getProperty", "java.specification.version"))
    file <- rJava::.jnew("java/io/File", system.file("java", "markertrial-r.jar", package = "markertrial"))
    url <- rJava::.jcall(rJava::.jcall(file, "Ljava/net/URI;", "toURI"), "Ljava/net/URL;", "toURL")
    parent <- rJava::.jcall("java/lang/ClassLoader", "Ljava/lang/ClassLoader;", "getPlatformClassLoader")
    engine_state$loader <- rJava::.jnew("java/net/URLClassLoader", rJava::.jarray(url, "java/net/URL"),
                                        rJava::.jcast(parent, "java/lang/ClassLoader"))
    engine_state$process <- Sys.getpid()
  }
  engine_state$loader
}

# In the C locale Java cannot load a class from, or even while in, a folder with an accent.
start_java <- function() {
  if (in_c_locale()) {
    before <- Sys.getenv("LC_ALL")
    categories <- c("LC_CTYPE", "LC_COLLATE", "LC_TIME", "LC_MONETARY")
    locales <- lapply(categories, Sys.getlocale)
    # Java sets the whole process's locale as it starts.
    on.exit({
      Sys.setenv(LC_ALL = before)
      Map(Sys.setlocale, categories, locales)
    })
    Sys.setenv(LC_ALL = "C.UTF-8")
  }
  rJava::.jinit()
}

# Whether Java was started, by any package, in a process from which this one was forked. A fork has none of Java's
# threads, which only Linux shows. Elsewhere, every child of the package parallel that finds Java running is refused.
is_forked <- function(threads = list.files("/proc/self/task", full.names = TRUE)) {
  if (!is.null(engine_state$process)) return(engine_state$process != Sys.getpid())
  inside <- function(package, name) if (isNamespaceLoaded(package)) get0(name, asNamespace(package), inherits = FALSE)
  if (!isTRUE(inside("rJava", ".jniInitialized"))) return(FALSE)
  name_of <- function(thread) tryCatch(readLines(file.path(thread, "comm")), condition = function(gone) "")
  if (any(grepl("^(VM Thread|Finalizer|JIT )", unlist(lapply(threads, name_of))))) return(FALSE)
  is_child <- inside("parallel", "isChild")
  length(threads) == 1 || (!is.null(is_child) && is_child())
}

java_advice <- function(system = .Platform$OS.type) {
  paste0("Point JAVA_HOME at Java 17 or newer", if (system == "unix") ", run `R CMD javareconf`,", " and restart R.")
}

check_java <- function(version) {
  if (as.numeric(sub("^1[.]", "", version)) < 17) {
    fail(paste0("markertrial needs Java 17 or newer, but R found Java ", version, ". ", java_advice()))
  }
}

fail <- function(message, argument = NULL) {
  stop(structure(list(message = message, call = NULL, argument = argument),
                 class = c("markertrial_error", "error", "condition")))
}

# Renjin fails on a warning that is a condition, once its handlers have seen it, so there the message goes alone.
caution <- function(message, code) {
  condition <- structure(list(message = message, call = NULL, code = code),
                         class = c("markertrial_warning", "warning", "condition"))
  tryCatch(warning(condition), error = function(error) warning(message, call. = FALSE))
}

# Runs a task in the engine and returns its answer. Polling keeps R able to take Ctrl-C, which cancels the work.
ask_engine <- function(task, columns = list(), bridge = new_bridge()) {
  # R CMD check sets this to hold a package to two cores.
  if (is.null(task[["threads"]]) && !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")) task$threads <- 2
  task <- encode(task)
  force(bridge)
  on.exit(call_bridge(bridge, "cancel", "S"))
  for (column in columns) {
    call_bridge(bridge, "column", "S", as_text(column$name), column$kind,
                as_array(column$values), as_array(column$texts), as_array(column$keys), as_array(column$labels))
  }
  call_bridge(bridge, "start", "S", task$json, as_array(task$numbers))
  wait_for(bridge)
  answer <- unflatten(call_bridge(bridge, "numbers", "[D"), call_bridge(bridge, "texts", "[S"))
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

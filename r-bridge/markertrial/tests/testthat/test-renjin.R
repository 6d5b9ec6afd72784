# Renjin speaks R 3.5. It is not on Maven Central, so these tests use stand-ins for it.
functions <- Filter(is.function, as.list(asNamespace("markertrial")))

test_that("the code keeps to R 3.5, and to packages that Renjin has", {
  newer <- c("errorCondition", "warningCondition", "str2lang", "str2expression", "deparse1", "list2DF", "...length",
             "...elt", "...names", "nullfile", "asplit", "proportions", "trimws", "hcl.colors", "palette.colors",
             "%||%", "globalCallingHandlers", "activeBindingFunction", "Sys.setLanguage", "array2DF")
  uses <- function(names) names(Filter(function(f) any(all.names(body(f)) %in% names), functions))
  expect_length(uses(newer), 0)
  expect_setequal(uses("rJava"), c("new_bridge", "call_bridge", "class_loader", "start_java"))
  expect_setequal(uses("on_renjin"), c("new_bridge", "call_bridge"))
  expect_false("rJava" %in% names(getNamespaceImports("markertrial")))
  for (name in uses("data.frame")) {
    code <- toString(deparse(functions[[name]]))
    expect_false(grepl("[^.]data.frame\\((?!\\)|.*stringsAsFactors)", code, perl = TRUE))
  }
})

test_that("the sources in the jar use no newer syntax", {
  folder <- tempfile()
  jar <- system.file("java", "markertrial-r.jar", package = "markertrial")
  sources <- utils::unzip(jar, grep("[.]R$", utils::unzip(jar, list = TRUE)$Name, value = TRUE), exdir = folder)
  expect_gt(length(sources), 5)
  for (file in sources) {
    tokens <- utils::getParseData(parse(file, keep.source = TRUE))$text
    expect_false(any(tokens %in% c("|>", "\\") | grepl("^[rR][\"']", tokens)), label = basename(file))
  }
})

# Renjin finds reserved words in any environment, and a class's methods only in one that leads to the base package.
renjin_eval <- function(expr, envir = parent.frame(), enclos = parent.frame()) {
  if (is.environment(envir) || exists("Ops.factor", enclos)) return(base::eval(expr, envir, enclos))
  reserved <- mget(c("{", "function", "for", "if", "<-", "<<-", "$", ".Internal"), baseenv())
  base::eval(expr, if (is.call(expr)) lapply(envir, unclass) else envir, list2env(reserved, parent = enclos))
}

# What Renjin does in a German locale, put on the search path for the loader's script to find.
renjin_stand_ins <- function() {
  # rJava's reflection stands in for Renjin's, which converts each argument to the type that the method declares.
  new <- function() {
    bridge <- new_bridge()
    strings <- c(column = 2, start = 1, implicit = 0, refusal = 0, poll = 0, cancel = 0, numbers = 0, texts = 0)
    Map(function(method, strings) {
      function(...) {
        arguments <- list(...)
        arrays <- seq_along(arguments) > strings
        arguments[arrays] <- lapply(arguments[arrays], rJava::.jarray)
        do.call(rJava::.jrcall, c(list(bridge, method), arguments))
      }
    }, names(strings), strings)
  }
  list(
    R.version = list(engine = "Renjin"),
    import = function(class) {
      stopifnot(deparse(substitute(class)) == "org.markertrial.bridge.Bridge")
      assign("Bridge", list(new = new), parent.frame())
    },
    warning = function(what, ...) if (is.character(what)) base::warning(what, ...) else stop("no .dfltWarn"),
    sprintf = function(format, ...) gsub("([0-9])[.]([0-9])", "\\1,\\2", base::sprintf(format, ...)),
    deparse = function(...) gsub("([0-9])[.]([0-9]{1,14})[0-9]*", "\\1,\\2", base::deparse(...)),
    anyNA = function(x) if (is.null(x)) stop("invalid NULL argument to unary function") else base::anyNA(x),
    vapply = function(x, ...) base::vapply(x, ..., USE.NAMES = !is.null(names(x))),
    validUTF8 = function(x) if (length(x) == 0) NA else TRUE,
    eval = renjin_eval
  )
}

# Runs code with the functions as the loader defines them among the stand-ins.
as_on_renjin <- function(code) {
  loader <- rJava::.jfindClass("org/markertrial/bridge/RenjinLoader", class.loader = class_loader())
  script <- rJava::.jrcall(loader$getMethod("script", rJava::.jarray(list(), "java/lang/Class")), "invoke",
                           rJava::.jnull(), rJava::.jarray(list(), "java/lang/Object"))
  do.call("attach", list(renjin_stand_ins(), name = "stand-ins", warn.conflicts = FALSE))
  on.exit(for (name in intersect(c("markertrial", "stand-ins"), search())) detach(name, character.only = TRUE))
  eval(parse(text = script), globalenv())
  code(as.environment("markertrial"))
}

test_that("the loader attaches the exports alone, and they work through import and $", {
  before <- ls(globalenv(), all.names = TRUE)
  as_on_renjin(function(renjin) {
    expect_identical(ls(globalenv(), all.names = TRUE), before)
    expect_setequal(grep("[.]markertrial_", ls(renjin), invert = TRUE, value = TRUE),
                    getNamespaceExports("markertrial"))
    expect_true(is.function(renjin$print.markertrial_result))
    trial <- renjin$generate_trial(renjin$design_strategy(), ercc1(), 200, seed = 1)
    expect_identical(renjin$analyze_trial(design_strategy(), response ~ treatment | marker, trial),
                     analyze_trial(design_strategy(), response ~ treatment | marker, trial))
    expect_identical(renjin$design_stratified(p_treated = 0.1 + 0.2)$p_treated, 0.1 + 0.2)
    expect_warning(renjin$trial_size(design_stratified(test = "wald"), ercc1()), "Wald")
    expect_null(environment(renjin$trial_size)$engine_state$loader)
  })
})

# A small binary trial whose columns are all factors.
factor_trial <- function() {
  trial <- survival_patients(200)
  data.frame(lapply(trial[c("status", "arm", "marker", "site")], factor))
}

test_that("a record's terms cannot run code, although reserved words are found everywhere", {
  trial <- factor_trial()
  probe <- tempfile()
  write_audit(analyze_trial(design_mast(), status ~ arm | marker, trial), file <- tempfile())
  code <- paste0("{ .Internal(file.create('", chartr("\\", "/", probe), "', TRUE)); marker }")
  writeLines(sub("[\"marker\"]", paste0("[\"", code, "\"]"), readLines(file), fixed = TRUE), file)
  as_on_renjin(function(renjin) expect_refused(renjin$replay_audit(file, trial), "no column `[{] .Internal"))
  expect_false(file.exists(probe))
})

test_that("a replay finds the methods of factors and dates", {
  trial <- factor_trial()
  trial$entry <- as.Date("2020-01-01") + 1:200
  trial$exit <- as.POSIXct("2021-01-01", tz = "UTC") + 86400 * (200:1 %% 17)
  fit <- analyze_trial(design_mast(), status ~ arm + as.numeric(as.Date(exit) - entry) | marker, trial,
                       subset = site != "a")
  quietly(write_audit(fit, file <- tempfile()))
  as_on_renjin(function(renjin) expect_identical(renjin$replay_audit(file, trial)$verdict, "agrees"))
})

test_that("a constant keeps all its digits in any locale", {
  trial <- factor_trial()
  trial$level <- (1:200) / 7
  k <- trial$level[101]
  as_on_renjin(function(renjin) {
    fit <- renjin$analyze_trial(design_mast(), status ~ arm | I(level >= k), trial, subset = level > 0.5)
    expect_identical(fit$request$columns$marker, "I(level >= 14.428571428571429)")
    suppressWarnings(renjin$write_audit(fit, file <- tempfile()))
    expect_identical(renjin$replay_audit(file, trial)$verdict, "agrees")
  })
})

test_that("the warning that a replay needs the rows names the column", {
  own <- function(x) x
  as_on_renjin(function(renjin) {
    fit <- renjin$analyze_trial(design_mast(), status ~ arm | own(marker), factor_trial())
    expect_warning(renjin$write_audit(fit, tempfile()), "cannot compute `own\\(marker\\)`")
  })
})

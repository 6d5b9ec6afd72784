# Renjin speaks R 3.5, and cannot be run here.
functions <- Filter(is.function, as.list(asNamespace("markertrial")))

test_that("the code keeps to R 3.5, and to packages that Renjin has", {
  newer <- c("errorCondition", "warningCondition", "str2lang", "str2expression", "deparse1", "list2DF", "...length",
             "...elt", "...names", "nullfile", "asplit", "proportions", "trimws", "hcl.colors", "palette.colors",
             "%||%", "globalCallingHandlers", "activeBindingFunction", "Sys.setLanguage", "array2DF")
  uses <- function(names) names(Filter(function(f) any(all.names(body(f)) %in% names), functions))
  expect_length(uses(newer), 0)
  expect_setequal(uses("rJava"), c("new_bridge", "call_bridge", "class_loader"))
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

# What Renjin's source shows it to do, put on the search path for the loader's script to find.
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
    sprintf = function(format, ...) base::sprintf(sub("%.17g", "%.15g", format, fixed = TRUE), ...)
  )
}

test_that("the loader attaches the exports alone, and they work through import and $", {
  loader <- rJava::.jfindClass("org/markertrial/bridge/RenjinLoader", class.loader = class_loader())
  script <- rJava::.jrcall(loader$getMethod("script", rJava::.jarray(list(), "java/lang/Class")), "invoke",
                           rJava::.jnull(), rJava::.jarray(list(), "java/lang/Object"))
  before <- ls(globalenv(), all.names = TRUE)
  do.call("attach", list(renjin_stand_ins(), name = "stand-ins", warn.conflicts = FALSE))
  on.exit(for (name in intersect(c("markertrial", "stand-ins"), search())) detach(name, character.only = TRUE))
  eval(parse(text = script), globalenv())
  expect_identical(ls(globalenv(), all.names = TRUE), before)
  renjin <- as.environment("markertrial")
  expect_setequal(grep("[.]markertrial_", ls(renjin), invert = TRUE, value = TRUE), getNamespaceExports("markertrial"))
  expect_true(is.function(renjin$print.markertrial_result))

  trial <- renjin$generate_trial(renjin$design_strategy(), ercc1(), 200, seed = 1)
  expect_identical(renjin$analyze_trial(design_strategy(), response ~ treatment | marker, trial),
                   analyze_trial(design_strategy(), response ~ treatment | marker, trial))
  expect_identical(renjin$design_stratified(p_treated = 0.1 + 0.2)$p_treated, 0.1 + 0.2)
  expect_warning(renjin$trial_size(design_stratified(test = "wald"), ercc1()), "Wald")
  expect_null(environment(renjin$trial_size)$engine_state$loader)
})

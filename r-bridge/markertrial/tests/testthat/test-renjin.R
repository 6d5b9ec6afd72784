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

test_that("the sources in the jar use no newer syntax, and work through import and $", {
  folder <- tempfile()
  jar <- system.file("java", "markertrial-r.jar", package = "markertrial")
  sources <- utils::unzip(jar, grep("[.]R$", utils::unzip(jar, list = TRUE)$Name, value = TRUE), exdir = folder)
  expect_gt(length(sources), 5)
  renjin <- new.env()
  for (file in sources) {
    tokens <- utils::getParseData(parse(file, keep.source = TRUE))$text
    expect_false(any(tokens %in% c("|>", "\\") | grepl("^[rR][\"']", tokens)), label = basename(file))
    sys.source(file, renjin)
  }
  # rJava's reflection stands in for Renjin's, which converts each argument to the type that the method declares.
  renjin$R.version <- list(engine = "Renjin")
  renjin$import <- function(class) {
    expect_identical(deparse(substitute(class)), "org.markertrial.bridge.Bridge")
    assign("Bridge", list(new = function() {
      bridge <- new_bridge()
      methods <- c("implicit", "start", "poll", "cancel", "outline", "numbers", "texts", "column")
      lapply(setNames(methods, methods), function(method) {
        function(...) {
          arguments <- list(...)
          arrays <- seq_along(arguments) > switch(method, column = 2, implicit = 0, 9)
          arguments[arrays] <- lapply(arguments[arrays], rJava::.jarray)
          do.call(rJava::.jrcall, c(list(bridge, method), arguments))
        }
      })
    }), parent.frame())
  }
  trial <- renjin$generate_trial(renjin$design_strategy(), ercc1(), 200, seed = 1)
  expect_identical(renjin$analyze_trial(design_strategy(), response ~ treatment | marker, trial),
                   analyze_trial(design_strategy(), response ~ treatment | marker, trial))
  expect_null(renjin$engine_state$loader)
})

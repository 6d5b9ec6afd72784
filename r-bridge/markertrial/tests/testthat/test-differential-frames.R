# Random data frames over R's column types: the estimate and the patients used are coxph's, or the call is refused.

awkward_levels <- list(c("AA", "Aa", "aa"), c("1.1", "1.10", "01"), c("NA", "EU", ""), c(".", "N/A", "NaN"),
                       c("a", "a ", " a"), c("TRUE", "true", "1"), c("\u00e9", "E", "\"e\",\\"), c("10", "9", "2"))

# A column of some type that holds `codes`, and the plain column that coxph can be trusted with.
typed_column <- function(type, codes, levels) {
  levels <- levels[seq_len(max(codes, na.rm = TRUE) + 1)]
  both <- function(given, plain = given) list(given = given, plain = plain)
  labels <- structure(seq_along(levels) - 1, names = make.unique(paste0("label ", levels)))
  switch(type,
    integer = both(as.integer(codes)),
    double = both(codes + 0),
    integer64 = both(bit64::as.integer64(codes), codes),
    logical = both(codes > 0),
    factor = both(factor(levels[codes + 1], sample(c(levels, "unused")))),
    ordered = both(ordered(levels[codes + 1], sample(levels))),
    character = both(levels[codes + 1]),
    labelled = both(haven::labelled_spss(ifelse(is.na(codes), 99, codes), labels, na_range = c(90, 99)), codes),
    Date = both(as.Date("2024-02-28") + codes),
    difftime = both(as.difftime(codes, units = "weeks"))
  )
}

random_frame <- function(seed) {
  set.seed(seed)
  types <- c("integer", "double", "integer64", "logical", "factor", "ordered", "character", "labelled", "Date",
             "difftime")
  n <- sample(150:300, 1)
  draw <- function(values, missing = sample(c(0, 0.05), 1)) {
    replace(sample(values, n, TRUE), stats::runif(n) < missing, NA)
  }
  codes <- list(arm = draw(0:1), marker = draw(0:1), x = draw(0:2), z = draw(0:2), site = draw(0:2), flag = draw(0:2),
                status = draw(c(0, 1, 1)), time = draw(1:60))
  type <- structure(sample(types, 8, TRUE), names = names(codes))
  type[["status"]] <- sample(c("integer", "double", "integer64", "logical", "labelled"), 1)
  type[["time"]] <- sample(c("integer", "double", "integer64", "labelled", "difftime", "Date"), 1,
                           prob = c(4, 4, 4, 4, 4, 1))
  if (type[["status"]] %in% c("integer", "double", "integer64")) codes$status <- codes$status + sample(0:1, 1)
  columns <- Map(function(type, codes) {
    typed_column(type, codes, c(sample(sample(awkward_levels, 1)[[1]]), 3:60))
  }, type, codes)
  frame <- function(kind) structure(lapply(columns, `[[`, kind), class = "data.frame", row.names = seq_len(n))
  plain <- frame("plain")
  value_of <- function(name, code) {
    value <- plain[[name]][match(code, codes[[name]])]
    if (is.factor(value)) as.character(value) else value
  }
  side <- function(name) if (is.object(value_of(name, 1))) as.double(value_of(name, 1)) else value_of(name, 1)
  subsets <- list(NULL, bquote(flag == .(value_of("flag", 1))), bquote(flag != .(value_of("flag", 0))),
                  bquote(!is.na(z) & flag %in% .(c(value_of("flag", 0), value_of("flag", 1)))), quote(!is.na(flag)))
  list(given = frame("given"), plain = transform(plain, arm = codes$arm, marker = codes$marker), type = type,
       treated = side("arm"), positive = side("marker"), subset = sample(subsets, 1)[[1]],
       terms = sample(c("x", "x + z", "x + strata(site)", "strata(site, z)", "x + strata(site, na.group = TRUE)"), 1))
}

test_that("random frames give coxph's estimate and patients, and their records replay", {
  for (package in c("survival", "haven", "bit64")) skip_if_not_installed(package)
  design <- design_subgroup("overall")
  compared <- character()
  for (seed in seq_len(as.integer(Sys.getenv("MARKERTRIAL_FRAMES", 120)))) {
    case <- random_frame(seed)
    formula <- function(ending) with_survival(paste("Surv(time, status) ~ arm +", case$terms, ending))
    ours <- tryCatch(markertrial_error = conditionMessage, quietly(do.call(analyze_trial, list(
      design, formula("| marker"), case$given, treated = case$treated, positive = case$positive, subset = case$subset,
      event_value = if (case$type[["status"]] == "labelled") 1
    ))))
    if (is.character(ours)) {
      expect_match(ours, "`time` holds dates|`site` has both the level \"NA\" and missing|`z` has.*trailing spaces",
                   label = paste("seed", seed))
      next
    }
    theirs <- suppressWarnings(do.call(survival::coxph, list(formula("+ strata(marker)"), case$plain,
                                                             subset = case$subset, eps = 1e-11, toler.chol = 1e-13)))
    expect_equal(c(log(ours$rows$estimate[ours$rows$claim == "overall"]), sum(ours$cells$patients)),
                 c(coef(theirs)[["arm"]], theirs$n), tolerance = 1e-8, label = paste("seed", seed))
    if (seed %% 4 == 0) {
      write_audit(ours, file <- tempfile(), case$given)
      expect_true(replay_audit(file)$agrees, label = paste("seed", seed))
    }
    compared <- c(compared, case$type[c("arm", "x")])
  }
  expect_gt(min(table(compared)), 8)
  expect_length(unique(compared), 10)
})

# Opens a page in Chromium, which can reach no host. Gives the page as parsed, its console, and what it asked for.
in_browser <- function(page) {
  # bin/check installs it, so there its absence is a failure.
  testthat::skip_if(!any(nzchar(c(Sys.which("chromium"), Sys.getenv("MARKERTRIAL_COMMAND")))), "Chromium is not here")
  files <- tempfile(c("profile", "console", "network"))
  # Chromium's sandbox cannot start for root, or in most containers.
  parsed <- system2("chromium", shQuote(c(
    "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND", "--enable-logging=stderr", paste0("--user-data-dir=", files[1]),
    paste0("--log-net-log=", files[3]), "--dump-dom", paste0("file://", normalizePath(page))
  )), stdout = TRUE, stderr = files[2], timeout = 120)
  requests <- grep("\"initiator\":", readLines(files[3], warn = FALSE), value = TRUE)
  list(page = paste(parsed, collapse = "\n"), console = grep(":CONSOLE", readLines(files[2]), value = TRUE),
       requests = grep("\"initiator\":\"not an origin\"", requests, value = TRUE, invert = TRUE))
}

test_that("a report opens in a browser with no error and no request, and a level named <script> stays text", {
  patients <- survival_patients(200)
  patients$arm <- ifelse(patients$arm == 1, "<script>", "</script><img src=x onerror=alert(1)>")
  fit <- quietly(analyze_trial(design_mast(), Surv(time, status) ~ arm | marker, patients, treated = "<script>"))
  report <- write_report(fit, tempfile(fileext = ".html"), patients)
  seen <- in_browser(report)
  expect_identical(c(seen$console, seen$requests), character())
  expect_identical(regmatches(seen$page, gregexpr("<(script|img)[^>]*>", seen$page))[[1]],
                   "<script type=\"application/json\" id=\"markertrial-audit\">")
  expect_match(seen$page, "At risk: &lt;script&gt;</text>", fixed = TRUE)
  expect_match(seen$page, "<code>arm</code> is \"&lt;script&gt;\"", fixed = TRUE)
  expect_identical(replay_audit(report)$verdict, "agrees")

  # The same watch does see a page that misbehaves.
  writeLines("<img src='http://report.invalid/a.png'><script>nothing()</script>", bad <- tempfile(fileext = ".html"))
  seen <- in_browser(bad)
  expect_match(seen$console, "nothing is not defined", all = FALSE)
  expect_match(seen$requests, "report.invalid", all = FALSE)
})

test_that("a report has every part of its result, and a replay has one too", {
  size <- quietly(trial_size(design_stratified(test = "wald"), ercc1(), method = "formula"))
  report <- write_report(size, tempfile(fileext = ".html"))
  expect_drawn(readLines(report), "Warning [wald_liberal]", "<svg", "<p>The trial uses", "Zang, Liu and Yuan",
               "<td>scenario, prevalence</td><td>0.58</td>", paste0(">", size$n, "</td>"))
  replay <- replay_audit(report)
  expect_drawn(readLines(write_report(replay, report)), "The result agrees with the record")
  expect_refused(replay_audit(report), "holds no audit record")
  expect_refused(write_audit(replay, tempfile()), "no audit record")
  expect_refused(write_report(design_mast(), tempfile()), "`result` must be")
})

test_that("the package ships each page that a result cites", {
  size <- trial_size(design_mast(), ercc1(), method = "formula")
  expect_true(file.exists(system.file(sub(",.*", "", size$account$methods), package = "markertrial")))
  docs <- test_path("..", "..", "..", "..", "docs")
  skip_if_not(dir.exists(docs), "not in a checkout")
  expect_setequal(list.files(system.file("docs", package = "markertrial")), list.files(docs))
})

test_that("pkgdown's reference lists every help page and guide once", {
  package <- test_path("..", "..")
  skip_if_not(file.exists(file.path(package, "_pkgdown.yml")), "not in a checkout")
  listed <- sub("^ *- ", "", grep("^ +- [a-z_-]+$", readLines(file.path(package, "_pkgdown.yml")), value = TRUE))
  pages <- sub("[.]R(d|md)$", "", list.files(file.path(package, c("man", "vignettes")), "[.]R(d|md)$"))
  expect_identical(sort(listed), sort(setdiff(pages, "markertrial-package")))
})

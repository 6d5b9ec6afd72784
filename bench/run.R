# Prints how many times faster markertrial is than each peer, what its features cost, and how its work grows. What is
# compared is run in turns, so that a machine whose speed drifts slows both sides alike. A figure is the turns' median.

source("bench/work.R")
source("bench/costs.R")
source("bench/scaling.R")
parts <- commandArgs(trailingOnly = TRUE)
wanted <- function(part) length(parts) == 0 || part %in% parts
repeats <- 5
options(width = 120)

elapsed <- function(code) system.time(code)[["elapsed"]]

in_new_process <- function(code) system2("Rscript", c("-e", shQuote(code)), stdout = TRUE)

compare <- function(name, work) {
  piece <- work[[name]]
  first <- as.numeric(in_new_process(sprintf(
    "source('bench/work.R'); cat(system.time(work$%s$ours(2))[['elapsed']])", name
  )))
  set.seed(1)
  theirs <- piece$peer()
  ours <- piece$ours(2)
  turns <- replicate(repeats, c(peer = elapsed(piece$peer()) / piece$units[["peer"]], first = first,
                                one = elapsed(piece$ours(1)), two = elapsed(piece$ours(2))))
  ratio <- function(row) signif(median(turns["peer", ] * piece$units[["ours"]] / turns[row, ]), 3)
  gap <- abs(ours[[1]] - theirs[[1]]) / sqrt(ours[[2]]^2 + theirs[[2]]^2)
  data.frame(work = name, goal = piece$goal, first_call = ratio("first"), one_thread = ratio("one"),
             two_threads = ratio("two"), ours = signif(ours[[1]], 3), peer = signif(theirs[[1]], 3), agree = gap < 4,
             peer_ms = signif(1000 * median(turns["peer", ]), 3))
}

results <- do.call(rbind, lapply(Filter(wanted, names(work)), compare, work))
if (!is.null(results)) print(results, row.names = FALSE)

seconds <- function(run) median(replicate(repeats, elapsed(run())))

if (wanted("startup")) {
  allowed <- 1.5 * seconds(function() in_new_process("library(rJava); invisible(.jinit())")) + 0.5
  in_r <- seconds(function() {
    in_new_process(paste("library(markertrial); invisible(trial_size(design_strategy(),",
                         "scenario_binary(0.5, 0.3, c(positive = 0.6, negative = 0.3))))"))
  })
  command <- seconds(function() system2("bin/markertrial", c("size", "examples/ercc1.yaml"), stdout = TRUE))
  cat(sprintf("\nA first size, over 1.5 x (R + rJava + .jinit) + 0.5 s: from R %.2f, command line %.2f (goal: 1)\n",
              in_r / allowed, command / allowed))
}

if (wanted("kernels")) {
  cat("\n")
  jar <- system.file("java", "markertrial-r.jar", package = "markertrial")
  stopifnot(system2("java", c("-cp", shQuote(jar), "bench/Kernels.java")) == 0)
}

cost <- function(piece, name) {
  turns <- replicate(2 + 2 * repeats, elapsed(piece$with()) / elapsed(piece$without()))
  data.frame(feature = name, goal = piece$goal, cost = signif(median(turns[-1]), 3))
}

if (wanted("costs")) {
  cat("\n")
  print(do.call(rbind, Map(cost, costs, names(costs))), row.names = FALSE)
}

if (wanted("analyses")) {
  runs <- replicate(2 * repeats + 1, as.numeric(in_new_process("source('bench/first-analyses.R')")))
  cat(sprintf("\nAn analysis over three coxph calls: %.1f at calls 2 to 21 (goal: 2), and %.1f at 202 to 221\n",
              median(runs[1, ]), median(runs[2, ])))
}

# In megabytes, by doubling. Each try is a new process.
least_heap <- function(number, size, from) {
  runs_in <- function(heap) {
    code <- sprintf("options(java.parameters = '-Xmx%dm'); source('bench/scaling.R'); job <- jobs[[%d]]$run(%g)",
                    heap, number, size)
    system2("Rscript", c("-e", shQuote(code)), stdout = FALSE, stderr = FALSE) == 0
  }
  heap <- Find(runs_in, from * 2^(0:6))
  if (is.null(heap)) stop("No heap is enough for job ", number, ".")
  heap
}

growth <- function(job, number) {
  sizes <- job$sizes
  turns <- replicate(4, elapsed(job$run(sizes[2])) / elapsed(job$run(sizes[1])))
  heap <- least_heap(number, sizes[1], 8)
  data.frame(grows = job$what, from = sizes[1], to = sizes[2], time = signif(median(turns[-1]), 2), heap = heap,
             larger_heap = least_heap(number, sizes[2], heap))
}

if (wanted("scaling")) {
  cat("\n")
  print(format(do.call(rbind, Map(growth, jobs, seq_along(jobs))), scientific = FALSE), row.names = FALSE)
  status <- system2("bin/markertrial", c("simulate", "examples/ercc1.yaml", "--n 500 --trials 100000000"),
                    stdout = FALSE, stderr = FALSE, env = "JAVA_OPTS=-Xmx128m")
  cat("100 million binary trials in a 128 MB heap:", if (status == 0) "done" else "FAILED", "\n")
  stopifnot(status == 0)
}

if (!all(results$agree)) stop("An answer disagrees with its peer's.")

# Regenerates independent.csv: the published simulation tables, recomputed without any of the project's own code.
# They share the engine's settings and its reading of each paper, as docs/validation.md lists.
# The validation expects these values wherever a printed one cannot be reproduced. From the repository root:
#
#     Rscript validation/independent/run.R

helpers <- new.env()
source("validation/independent/helpers.R", local = helpers)
zang <- helpers$load_script("zang.R")
han <- helpers$load_script("han.R")
freidlin <- helpers$load_script("freidlin.R")
jiang <- helpers$load_script("jiang.R")

source("validation/independent/check.R", local = new.env())

# A stream for each table, so that a change to one leaves the others' figures alone.
seeded <- function(seed, table, ...) {
  helpers$start_stream(seed)
  table(...)
}

results <- rbind(
  seeded(1, zang$table1, trials = 200000),
  seeded(2, han$table2, trials = 200000),
  seeded(3, han$table3, trials = 40000),
  seeded(4, han$table4, trials = 200000),
  seeded(5, han$table5, trials = 40000),
  seeded(6, freidlin$table2, trials = 40000),
  seeded(7, jiang$table1, trials = 10000, null_trials = 50000)
)
stopifnot(!anyNA(results))

figures <- c("expected", "std_error")
results[figures] <- lapply(results[figures], sprintf, fmt = "%.6f")
write.csv(results, file.path(helpers$resources, "independent.csv"), quote = FALSE, row.names = FALSE)

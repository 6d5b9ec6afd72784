# The exact power of the default between-strategy test in the rows of Zang's Table 1 that have 90% of patients unguided.
# It sums over the guided arm's size and both arms' responders. docs/methods-tests.md gives the test.
total <- 500
critical <- qnorm(0.975)

# For a table of responders a, b and non-responders c, d, Skovgaard's approximation has a closed form.
permutation_z <- function(a, b, c, d) {
  term <- function(seen, row, column) ifelse(seen == 0, 0, seen * log(seen * total / (row * column)))
  deviance <- 2 * (term(a, a + c, a + b) + term(b, b + d, a + b) + term(c, a + c, c + d) + term(d, b + d, c + d))
  r <- sqrt(pmax(0, deviance))
  u <- abs(log(a * d / (b * c))) * sqrt(a * b / (a + b) * c * d / (c + d) * total / ((a + c) * (b + d)))
  ifelse(a * b * c * d == 0, qnorm(1 - dhyper(a, a + c, b + d, a + b) / 2), r + log(u / r) / r)
}

rejected <- function(guided, rates) {
  n <- c(guided, total - guided)
  x <- expand.grid(a = 0:n[1], b = 0:n[2])
  first <- x$a / n[1]
  second <- x$b / n[2]
  wald <- abs(first - second) / sqrt(first * (1 - first) / n[1] + second * (1 - second) / n[2])
  rate <- (x$a + x$b) / total
  skewness <- diff(n) / sqrt(prod(n)) * (1 - 2 * rate) / sqrt((1 - rate) * rate * total)
  edgeworth <- skewness * (2 * critical^2 + 1) * dnorm(critical) / (6 * 0.025)
  fitted <- pnorm(-critical * (1 - 2 * total / (4 * prod(n)))) / 0.025 - 1
  doubted <- edgeworth^2 / 3 + fitted > 0.1 | pmin(rate, 1 - rate) * n[1] < 5
  passes <- wald > critical & (!doubted | permutation_z(x$a, x$b, n[1] - x$a, n[2] - x$b) > critical)
  sum((dbinom(x$a, n[1], rates[1]) * dbinom(x$b, n[2], rates[2]))[which(passes)])
}

between_strategies <- function(number) {
  row <- utils::read.csv("validation/src/main/resources/org/markertrial/validation/zang2016-table1.csv")[number, ]
  mixed <- function(positive, negative) row$prevalence * positive + (1 - row$prevalence) * negative
  rates <- c(mixed(row$treated_pos, row$control_neg),
             row$gamma2 * mixed(row$treated_pos, row$treated_neg) +
               (1 - row$gamma2) * mixed(row$control_pos, row$control_neg))
  guided <- 15:95
  100 * sum(dbinom(guided, total, 1 - row$gamma1) * vapply(guided, rejected, 0, rates))
}

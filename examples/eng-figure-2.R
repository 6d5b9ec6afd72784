# Figure 2 of Eng (2014), panels A to D. Run it with Rscript; the plots go to Rplots.pdf.
library(markertrial)

ovarian <- scenario_binary(0.5, control = c(positive = 0.1, negative = 0.5), treated = 0.3)
between <- function(unguided) design_strategy(unguided, test = "between_strategy")
designs <- list(between("standard"), between("randomized"), between("reverse"), design_stratified(test = "per_group"))
sizes <- function(grid) suppressWarnings(compare_designs(designs, grid, power = 0.8, trials = 0, method = "formula"))

# A: size against the interaction, with no marginal effect.
beta <- seq(0.05, 0.25, 0.01)
plot(sizes(scenario_grid(ovarian, treated_positive = 0.1 + beta, treated_negative = 0.5 - beta, together = TRUE)))

# B: size against the prevalence.
prevalence <- seq(0.1, 0.9, 0.05)
plot(sizes(scenario_grid(ovarian, prevalence = prevalence)))

# C: size against a marginal effect, at a prevalence of 0.6.
plot(sizes(scenario_grid(ovarian, treated = 0.3 + seq(-0.25, 0.65, 0.02), prevalence = 0.6)))

# D: simulated power of four tests, at the size that the reverse design needs at each prevalence.
tests <- list(reverse = between("reverse"), per_group = design_stratified(test = "per_group"),
              common_effect = design_stratified(test = "common_effect"), joint = design_stratified(test = "joint"))
power <- t(sapply(prevalence, function(share) {
  truth <- scenario_binary(share, control = c(positive = 0.1, negative = 0.5), treated = 0.3)
  n <- suppressWarnings(trial_size(tests$reverse, truth, method = "formula"))$rows$n
  sapply(tests, function(test) max(suppressWarnings(simulate_trials(test, truth, n, seed = 1))$rows$probability))
}))
colours <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7")
matplot(prevalence, power, type = "o", lty = 1, pch = 0:3, col = colours, ylim = 0:1, las = 1, bty = "l",
        main = "Power at the reverse design's size")
legend(0.3, 0.6, c("reverse", "either group alone", "common effect", "joint"), col = colours, pch = 0:3, bty = "n")

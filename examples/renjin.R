# Runs on GNU R, and inside a JVM on Renjin, where RenjinLoader defines the functions.
if (!exists("trial_size")) library(markertrial)

ovarian <- scenario_binary(0.5, control = c(positive = 0.1, negative = 0.5), treated = 0.3)
size <- trial_size(design_stratified(test = "wald"), ovarian)
cat(size$text)

design <- design_stratified()
cat(simulate_trials(design, ovarian, n = 150, trials = 2000, seed = 1)$text)

patients <- generate_trial(design, ovarian, n = 150, seed = 1)
patients$site <- factor(c("north", "south", "west"))
fit <- analyze_trial(design, response ~ treatment + strata(site) | marker, patients, subset = site != "west")
cat(fit$text)

record <- write_audit(fit, tempfile(fileext = ".json"))
replay <- replay_audit(record, patients)
cat(replay$verdict, "\n")

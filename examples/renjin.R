# Runs on GNU R, and is what the Maven profile `renjin` runs inside a JVM, where RenjinLoader defines the functions.
if (!exists("trial_size")) library(markertrial)

ovarian <- scenario_binary(0.5, control = c(positive = 0.1, negative = 0.5), treated = 0.3)
size <- trial_size(design_stratified(test = "wald"), ovarian)
cat(size$text)

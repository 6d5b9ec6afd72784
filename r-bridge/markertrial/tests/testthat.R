library(testthat)
library(markertrial)

test_check("markertrial")

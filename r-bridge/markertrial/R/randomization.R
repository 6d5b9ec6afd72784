#' Permuted blocks and minimisation
#'
#' Either can be a design's `randomization`. Both keep the design's own ratio, its `p_treated` or `arms`. Simulated
#' trials are analysed stratified by the factors in `by`, and sizes and powers allow for that. For a real trial, give
#' [analyze_trial()] the same factors in `strata()`.
#'
#' A strategy design randomises twice, to the strategy and then within the unguided arm. Each has its own blocks, or its
#' own counts.
#'
#' @param size The patients in a block. Of several sizes, each block takes one with equal chance. Every size must hold
#'   the ratio in whole patients: for 2:1, a multiple of 3.
#' @param by The names of a scenario's [factors][prognostic_factor], and `"marker"`. Blocks are kept within each
#'   combination of them. Minimisation balances each of them on its own.
#' @param p The chance of the arm that is behind, when the arms are equal. With any ratio, that arm gets the patient
#'   outright with chance `2 * p - 1`, and otherwise the randomisation is simple. Among `k` arms, the one that is
#'   farthest behind gets the patient outright with chance `(k * p - 1) / (k - 1)`.
#' @return A randomisation: a list of its settings.
#' @references Pocock and Simon (1975), Biometrics 31:103-115.
#' @examples
#' design_mast(randomization = permuted_blocks(size = c(4, 6), by = c("marker", "stage")))
#' design_enrichment(p_treated = 2 / 3, randomization = minimization(c("stage", "site")))
#' @export
permuted_blocks <- function(size = 4, by = NULL) checked("randomization", c(list(type = "permuted_blocks"), given()))

#' @rdname permuted_blocks
#' @export
minimization <- function(by, p = 0.8) checked("randomization", c(list(type = "minimization"), given()))

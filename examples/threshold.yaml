# Jiang, Freidlin and Simon (2007), Table 1: only the top quarter of the marker benefits.
design: {type: threshold, cutoffs: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9], permutations: 999}
scenario: {type: threshold, cutoff: 0.75, hazard_ratio: 0.4, control_hazard: 1, accrual_time: 1.5, follow_up: 2.5}
n: 200
trials: 1000

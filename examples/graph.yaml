# Progression-free and overall survival, in three bands of a score, at three analyses.
format_version: 1
design:
  type: graph
  bands: [low, middle, high]
  monitoring: [0.5, 0.75]
  hypotheses:
    os_high: {endpoint: os, bands: [high]}
    os_upper: {endpoint: os, bands: [middle, high]}
    os_all: {endpoint: os, guard: 0.1}
    pfs_high: {endpoint: pfs, bands: [high], at: [1, 2]}
    pfs_upper: {endpoint: pfs, bands: [middle, high], at: [1, 2]}
  weights: {os_high: 0.8, pfs_high: 0.2}
  transitions:
    os_high: {os_upper: 1}
    os_upper: {os_all: 0.5, pfs_high: 0.5}
    os_all: {pfs_high: 1}
    pfs_high: {pfs_upper: 1}
    pfs_upper: {os_high: 1}
scenario:
  type: bands
  share: {low: 0.4, middle: 0.3, high: 0.3}
  accrual_rate: 30
  follow_up: 18
  time_unit: month
  endpoints:
    pfs: {type: survival, control_median: 6, hazard_ratio: {low: 1, middle: 0.7, high: 0.5}}
    os: {type: illness_death, control_median: 12, treated_median: {low: 12, middle: 15, high: 20}}
n: 900

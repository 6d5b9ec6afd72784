# A survival trial in which marker-negative patients benefit with a chance of 40%.
# Try: compare, size, power, simulate
design:
  type: mast
  monitoring:
    looks: [0.5]
    resize: {by: blinded, max: 1.5}
designs: [mast, enrichment, adaptive_enrichment, {type: subgroup, procedure: overall}]
scenario:
  type: survival
  prevalence: 0.4
  hazard_ratio: {positive: 0.6, negative: 1}
  control_median: 12
  accrual_rate: 30
  follow_up: 12
  time_unit: month
  prior:
    - {hazard_ratio_negative: 1, weight: 0.6}
    - {hazard_ratio_negative: 0.65, weight: 0.4}
n: 600

# Start with everyone, and narrow to marker-positive patients if the negatives show too little.
format_version: 1
design:
  type: adaptive_enrichment
  interim: 0.5
  selection: threshold
  threshold: {positive: 0.9, negative: 0.95}
  stage1_events: 225
scenario:
  type: survival
  prevalence: 0.4
  hazard_ratio: {positive: 0.6, negative: 1}
  control_median: 12
  accrual_rate: 30
  follow_up: 12
  time_unit: month
n: 600

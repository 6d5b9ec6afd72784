# An enrichment trial with two interim looks, which can stop for efficacy or for inefficacy.
design:
  type: enrichment
  monitoring:
    looks: [0.5, 0.75]
    spending: hsd
    spending_parameter: -3
    inefficacy_spending: hsd
    inefficacy_parameter: -5
    beta: 0.1
scenario:
  type: survival
  prevalence: 0.4
  hazard_ratio: 0.7
  control_median: 12
  accrual_time: 24
  follow_up: 12
  time_unit: month
power: 0.9
n: 516
columns: {time: time, event: event, treatment: treatment, marker: marker}

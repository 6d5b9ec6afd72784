# The survival trial of Freidlin, Korn and Gray (2014), with two interim looks added.
design:
  type: mast
  monitoring: {looks: [0.5, 0.75], inefficacy: 1, inefficacy_scale: effect}
scenario:
  type: survival
  prevalence: 0.3
  hazard_ratio: {positive: 0.6, negative: 1}
  control_median: 10
  accrual_rate: 20
  follow_up: 6
n: 833
events_positive: 164
# An analysis of the trial needs the events that were planned in each group, which `power` gives.
look: {planned: {positive: 164, negative: 427}}

design: mast
scenario: {type: survival, prevalence: 0.3, hazard_ratio: {positive: 0.6, negative: 1}, control_median: 10, accrual_rate: 20}
events_positive: 164

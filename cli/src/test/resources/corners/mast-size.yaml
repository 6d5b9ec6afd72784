design: mast
scenario: {type: survival, prevalence: 0.3, hazard_ratio: 0.6, control_median: 10, accrual_rate: 20, follow_up: 12}
power: 0.9

design: {type: subgroup, procedure: overall, p_treated: 0.6666666666666666}
scenario: {type: survival, prevalence: 0.4, hazard_ratio: {positive: 0.5, negative: 1.25}, control_median: 12, accrual_rate: 30, follow_up: 12}

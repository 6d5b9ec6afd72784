design: {type: subgroup, procedure: overall}
scenario: {type: survival, prevalence: 0.5, hazard_ratio: 0.2, control_hazard: 0.0002, accrual_time: 12, follow_up: 12}
power: 0.9

design: {type: mast, p_treated: 0.75, test: score}
scenario: {type: survival, prevalence: 0.15, hazard_ratio: 1, control_median: 12, accrual_time: 12, follow_up: 6}
columns: {response: response, treatment: treatment, marker: marker, weights: patients}

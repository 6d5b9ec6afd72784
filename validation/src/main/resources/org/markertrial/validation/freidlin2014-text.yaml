# Freidlin, Korn and Gray (2014): the figures in the text.
examples:
  - setting: worst false claim in negatives, alpha 0.025 and 0.022
    plan: {operation: worst_case, design: {type: mast}}
    figures:
      error_0.025: {printed: "<0.025", column: error_rate}

  - setting: worst false claim in negatives, alpha 0.05 and 0.04
    plan: {operation: worst_case, design: {type: mast, alpha: 0.05}}
    figures:
      error_0.05: {printed: "<0.05", column: error_rate}

  - setting: the same at 0.025, prevalence 0.5, 20% unavailable and included
    plan: {operation: worst_case, design: {type: mast, unavailable: include}, prevalence: 0.5, unavailable: 0.2}
    figures:
      error_unavailable: {printed: "0.030", column: error_rate}

  - setting: extra patients (%) for testing at 0.022, power 0.8
    plan: &mast
      operation: size
      method: formula
      power: 0.8
      design: {type: mast}
      scenario: {type: survival, prevalence: 0.3, hazard_ratio: {positive: 0.6, negative: 1}, control_median: 10}
    over: &sequential {<<: *mast, design: {type: subgroup, procedure: sequential}}
    figures:
      more_patients_80: {printed: "<4", column: n_exact, derived: percent_more}

  - setting: extra patients (%) for testing at 0.022, power 0.9
    plan: {<<: *mast, power: 0.9}
    over: {<<: *sequential, power: 0.9}
    figures:
      more_patients_90: {printed: "<4", column: n_exact, derived: percent_more}

  - setting: "events in positives: hazard ratio 0.6, power 0.9, level 0.025"
    plan: {<<: *sequential, power: 0.9}
    figures:
      events: {printed: "164", column: n_exact, derived: positives}

# The bounds of two KEYNOTE trials, as others rebuilt them. Neither is the protocol's own table.
# The table of bounds does not depend on how the power is found, so the plans ask for the quickest way.
z: &z {column: efficacy_z}
p: &p {column: efficacy_p}
ratio: &ratio {column: efficacy_effect}
month: &month {column: time}
untrue: &untrue {column: cumulative_null}
power: &power {column: cumulative_power}
examples:
  # From gsDesign, in keaven/gsd-deming. The rates of accrual are as 1 to 2 to 3 to 4, and give 617 patients in 12 months.
  - setting: KEYNOTE-189, overall survival as planned
    plan: &planned
      operation: power
      method: simulation
      trials: 100
      n: 617
      design: &design
        type: graph
        alpha: 0.0155
        arms: {control: 1, pembrolizumab: 2}
        hypotheses: {os: {endpoint: os}}
        monitoring: [{events: 240}, {events: 332}, {events: 416}]
      scenario:
        type: bands
        share: {all: 1}
        endpoints: {os: {type: survival, hazard_ratio: 0.70025, control_median: 13}}
        accrual_rate: [17.1388889, 34.2777778, 51.4166667, 68.5555556]
        accrual_breaks: [2, 4, 6]
        dropout: 0.00133
    in: bounds
    figures:
      z_1: {<<: *z, printed: "2.98048", where: {look: 1}}
      z_2: {<<: *z, printed: "2.49564", where: {look: 2}}
      z_3: {<<: *z, printed: "2.21487", where: {look: 3}}
      p_1: {<<: *p, printed: "0.00144", where: {look: 1}}
      p_2: {<<: *p, printed: "0.00629", where: {look: 2}}
      p_3: {<<: *p, printed: "0.01338", where: {look: 3}}
      hazard_ratio_1: {<<: *ratio, printed: "0.66490", where: {look: 1}}
      hazard_ratio_2: {<<: *ratio, printed: "0.74785", where: {look: 2}}
      hazard_ratio_3: {<<: *ratio, printed: "0.79425", where: {look: 3}}
      month_1: {<<: *month, printed: "19.2", where: {look: 1}}
      month_2: {<<: *month, printed: "26.1", where: {look: 2}}
      month_3: {<<: *month, printed: "35.0", where: {look: 3}}
      null_1: {<<: *untrue, printed: "0.00144", where: {look: 1}}
      null_2: {<<: *untrue, printed: "0.00674", where: {look: 2}}
      null_3: {<<: *untrue, printed: "0.01550", where: {look: 3}}
      power_1: {<<: *power, printed: "0.36500", where: {look: 1}}
      power_2: {<<: *power, printed: "0.73080", where: {look: 2}}
      power_3: {<<: *power, printed: "0.90000", where: {look: 3}}

  - setting: KEYNOTE-189, updated for 235 deaths at the first analysis
    row: 2
    plan:
      <<: *planned
      design:
        <<: *design
        monitoring: [{events: 235}, {events: 332}, {events: 416}]
    in: bounds
    figures:
      z_1: {<<: *z, printed: "3.01615", where: {look: 1}}
      z_2: {<<: *z, printed: "2.49300", where: {look: 2}}
      z_3: {<<: *z, printed: "2.21461", where: {look: 3}}
      p_1: {<<: *p, printed: "0.00128", where: {look: 1}}
      p_2: {<<: *p, printed: "0.00633", where: {look: 2}}
      p_3: {<<: *p, printed: "0.01339", where: {look: 3}}

  # From an example in RConsortium/pharma-skills. It gives no calendar, and neither figure depends on the one here.
  - setting: KEYNOTE-048, non-inferiority of overall survival in all patients
    row: 3
    plan:
      operation: power
      method: simulation
      trials: 100
      n: 825
      design:
        type: graph
        alphas: [0.007, 0.007]
        transitions: holm
        arms: {control: 1, mono: 1, combo: 1}
        hypotheses:
          mono: {endpoint: os, arm: mono, margin: 1.2}
          combo: {endpoint: os, arm: combo, margin: 1.2}
        monitoring:
          looks: [{events: {mono: 352}}, {events: {mono: 421}}, {events: {mono: 455}}]
          spending: hsd
          spending_parameter: -4
      scenario:
        type: bands
        share: {all: 1}
        endpoints: {os: {type: survival, hazard_ratio: 0.85, control_median: 10}}
        accrual_rate: 40
    in: bounds
    where: {claim: mono, alpha: 0.007, look: 3}
    figures:
      z_3: {<<: *z, printed: "2.56"}
      hazard_ratio_3: {<<: *ratio, printed: "0.9435"}

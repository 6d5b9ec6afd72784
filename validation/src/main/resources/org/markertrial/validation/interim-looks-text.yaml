# Published boundaries, sizes and estimates of trials with interim looks.
examples:
  # Reboussin, DeMets, Kim and Lan (2000).
  - setting: Reboussin and others, five looks at 2.5%
    plan: {operation: boundaries, design: {type: enrichment, monitoring: [0.2, 0.4, 0.6, 0.8]}}
    column: z
    figures:
      obrien_fleming_z_1: {printed: "4.8769", where: {look: 1}}
      obrien_fleming_z_2: {printed: "3.3569", where: {look: 2}}
      obrien_fleming_z_3: {printed: "2.6803", where: {look: 3}}
      obrien_fleming_z_4: {printed: "2.2898", where: {look: 4}}
      obrien_fleming_z_5: {printed: "2.0310", where: {look: 5}}

  - setting: Reboussin and others, five looks at 2.5%
    plan:
      operation: boundaries
      design: {type: enrichment, monitoring: {looks: [0.2, 0.4, 0.6, 0.8], spending: pocock}}
    column: z
    figures:
      pocock_z_1: {printed: "2.4380", where: {look: 1}}
      pocock_z_2: {printed: "2.4268", where: {look: 2}}
      pocock_z_3: {printed: "2.4101", where: {look: 3}}
      pocock_z_4: {printed: "2.3966", where: {look: 4}}
      pocock_z_5: {printed: "2.3859", where: {look: 5}}

  # Jennison and Turnbull (2013).
  - setting: Jennison and Turnbull, non-binding inefficacy
    plan:
      operation: size
      method: formula
      power: 0.8
      design:
        type: enrichment
        monitoring:
          looks: [0.2, 0.4, 0.6, 0.8]
          spending: power
          spending_parameter: 2
          inefficacy_spending: power
          inefficacy_parameter: 2
      scenario: {type: normal, prevalence: 0.5, effect: 0.5, sd: 1}
    figures:
      maximum_information: {printed: "35.58", column: n_exact, derived: information}

  # East 6.5, to the digits that the tests of the R package gsDesign quote. Dropout has a median of 40.
  - setting: East, four looks and a hazard ratio of 0.5
    plan:
      operation: size
      method: formula
      power: 0.9
      design:
        type: enrichment
        monitoring:
          looks: [0.25, 0.5, 0.75]
          spending: hsd
          spending_parameter: -4
          inefficacy_spending: power
          inefficacy_parameter: 0.5
      scenario:
        type: survival
        prevalence: 0.5
        hazard_ratio: 0.5
        control_median: 6
        accrual_time: 24
        follow_up: 12
        dropout: 0.01732867951399863
    in: looks
    column: events
    figures:
      events_1: {printed: "29.15", where: {look: 1}}
      events_2: {printed: "58.30", where: {look: 2}}
      events_3: {printed: "87.45", where: {look: 3}}
      events_4: {printed: "116.61", where: {look: 4}}

  - setting: East, two looks and a difference of 0.3
    plan: &difference
      operation: size
      method: formula
      power: 0.9
      design: {type: enrichment, monitoring: [0.5]}
      scenario: {type: normal, prevalence: 0.5, effect: 0.3, sd: 1}
    in: looks
    column: efficacy_effect
    figures:
      effect_1: {printed: "0.38710", where: {look: 1}}
      effect_2: {printed: "0.18188", where: {look: 2}}

  # The same source: a z of 0.943317 at the first of three looks, in a trial that would need 800 patients without them.
  - setting: East, three looks
    plan:
      <<: *difference
      design:
        type: enrichment
        monitoring: {looks: [0.3333333333333333, 0.6666666666666666], spending: hsd, spending_parameter: -4}
    over: {<<: *difference, design: {type: enrichment}}
    figures:
      conditional_power: {printed: "0.3307", column: n_exact, derived: east_conditional_power}

  # East, as the CAMIS project quotes it.
  - setting: East, 176 and 235 events at 1.25%
    plan:
      operation: power
      method: formula
      n: 398
      events: 235
      design:
        type: enrichment
        alpha: 0.0125
        monitoring: {looks: [0.7489361702127659], inefficacy_spending: hsd, inefficacy_parameter: -10, beta: 0.0494979}
      scenario:
        type: survival
        prevalence: 0.5
        hazard_ratio: 0.6
        control_median: 9.4
        accrual_time: 24
        follow_up: 10
        annual_dropout: 0.2
        time_unit: month
    in: looks
    figures:
      efficacy_z_1: {printed: "2.6606", where: {look: 1}, column: efficacy_z}
      efficacy_ratio_1: {printed: "0.6696", where: {look: 1}, column: efficacy_effect}
      cumulative_power_1: {printed: "0.7666", where: {look: 1}, column: cumulative_power}
      efficacy_z_2: {printed: "2.2798", where: {look: 2}, column: efficacy_z}
      efficacy_ratio_2: {printed: "0.7427", where: {look: 2}, column: efficacy_effect}
      cumulative_power_2: {printed: "0.9505", where: {look: 2}, column: cumulative_power}
      inefficacy_z: {printed: "0.738", where: {look: 1}, column: inefficacy_z}
      inefficacy_ratio: {printed: "0.8947", where: {look: 1}, column: inefficacy_effect}

  # The MUSEC trial (Zajicek and others 2012), as Robertson and others analyse it. Placebo and the active arm had 12/97
  # and 27/101 responders at the first look, and 21/134 and 42/143 at the second; the information is that of their
  # difference, at their pooled rate. The first boundary was z = 2.797, and the second was that of two equally spaced
  # looks, whatever their information.
  - setting: MUSEC, stopped at its second look
    plan: &musec
      operation: analyze_summary
      design:
        type: enrichment
        monitoring: {looks: [0.5], spending: power, spending_parameter: 40, truncate: 0.002579}
      estimates: {scale: difference, positive: {estimate: 0.13698987579584593, std_error: 0.05039841274818061}}
      look: {planned: 393.70078623349656, reached: 393.70078623349656, earlier: [312.8214804063861]}
    in: adjusted
    figures:
      median_unbiased: {printed: "0.134", column: estimate}
      stagewise_low: {printed: "0.034", column: conf_low}
      stagewise_high: {printed: "0.234", column: conf_high}

  - setting: MUSEC, stopped at its second look
    plan: {<<: *musec, look: {planned: 393.70078623349656, reached: 393.70078623349656}}
    in: adjusted
    figures:
      repeated_low: {printed: "0.037", column: repeated_low}
      repeated_high: {printed: "0.237", column: repeated_high}

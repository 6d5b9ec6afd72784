# Changes of the sample size, from the help pages of the R package lrstat 0.3.3.
examples:
  # The trial has 521 patients, who enter over 17.94 months, and its full rate of accrual is reached in the ninth.
  # The table of bounds does not depend on how the power is found, so the plan asks for the quickest way.
  - setting: More events, the average hazard ratio
    plan: &delayed
      operation: power
      method: simulation
      trials: 100
      n: 521
      cut: {time: 31.96715}
      design: {type: graph, hypotheses: {os: {endpoint: os}}}
      scenario:
        type: bands
        share: {all: 1}
        endpoints: {os: {type: survival, hazard_breaks: [5], control_median: 16.7, hazard_ratio: [1, 0.7]}}
        accrual_rate: [4.152718, 8.305436, 12.458154, 16.610872, 20.763590, 24.916308, 29.069026, 33.221744, 37.374462]
        accrual_breaks: [1, 2, 3, 4, 5, 6, 7, 8]
        time_unit: month
        annual_dropout: 0.05
    in: bounds
    column: average_hazard_ratio
    figures:
      hazard_ratio_look: {printed: "0.7966399"}
      hazard_ratio_298: {printed: "0.7861833", plan: {<<: *delayed, cut: {events: 298}}}
      hazard_ratio_335: {printed: "0.7760959", plan: {<<: *delayed, cut: {events: 335}}}

  # The second look sees a hazard ratio of 0.81, with a standard error of 2 / sqrt(266). Each effect is the hazard ratio
  # of the later events that takes the source's average from its value at the look to its value at the end. Those
  # averages have seven decimals, which fix only five of a power, so the powers are rounded to five.
  - setting: More events, the conditional power with the planned weights
    row: 2
    plan:
      operation: analyze_summary
      design: {type: enrichment, monitoring: [0.6006711409395973, 0.8926174496644296]}
      estimates: {scale: hazard_ratio, positive: {estimate: 0.81, std_error: 0.12262786789699316}}
      look: {planned: 298, reached: 266, earlier: [179]}
    column: probability
    figures:
      power_298: {printed: "0.36629", then: {operation: conditional_power, effect: 0.704408672}}
      power_335: {printed: "0.55502", then: {operation: conditional_power, effect: 0.701735055, events: 335}}

  - setting: Redesign, the boundaries at 158, 315 and 473 patients
    row: 3
    plan: {operation: boundaries, design: &original {type: enrichment, monitoring: [0.33403805496828753, 0.6659619450317125]}}
    column: z
    figures:
      z_1: {printed: "3.706", where: {look: 1}}
      z_2: {printed: "2.513", where: {look: 2}}
      z_3: {printed: "1.993", where: {look: 3}}

  # The first look sees a difference of 8 with a standard deviation of 55. The source keeps that z, but takes the
  # information from the planned standard deviation of 50, so the estimate and its error are both 50/55 of those seen.
  - setting: Redesign, at the first look
    row: 4
    plan: &first
      operation: analyze_summary
      design: *original
      estimates: {scale: difference, positive: {estimate: 7.2727272727272725, std_error: 7.9555728417573}}
      look: {planned: 473, reached: 158}
    column: probability
    figures:
      conditional_error: {printed: "0.0378", then: &no_effect {operation: conditional_power, effect: 0}}
      conditional_power: {printed: "0.496", then: {operation: conditional_power, effect: 10}}

  - setting: Redesign, a new trial at the conditional error
    row: 5
    plan:
      operation: size
      method: formula
      power: 0.9
      design: {type: enrichment, monitoring: {looks: [0.5], spending: pocock}}
      scenario: {type: normal, prevalence: 0.5, effect: 10, sd: 50}
    level: {plan: *first, then: *no_effect, in: rows, where: {}, column: probability}
    derived: at_level
    figures:
      z_1: {printed: "1.988", in: looks, where: {look: 1}, column: efficacy_z}
      z_2: {printed: "2.018", in: looks, where: {look: 2}, column: efficacy_z}
      patients: {printed: "1042", column: n}

# Jiang, Freidlin and Simon (2007): the prostate trial of Tables 2 and 3, and the sizes in the text.
examples:
  - setting: prostate trial, marker ap
    prostate: true
    plan: &ap
      operation: analyze
      seed: 1
      design: {type: threshold, procedure: B, cutoff_model: joint}
      columns: &columns {time: months, event: dead, treatment: des, marker: ap}
    figures:
      table2_overall_p: {printed: "0.084", where: {claim: overall}, column: p_value}
      table2_a_p:
        printed: "0.019"
        plan: {<<: *ap, design: &a {type: threshold, procedure: A, cutoff_model: joint, bootstraps: 0}}
        where: {claim: subset}
        column: p_value
        derived: permuted_p
      table2_b_p: {printed: "0.041", where: {claim: any}, column: p_value, derived: permuted_p}
      table3_cutoff: {printed: "36", in: cutoff, column: estimate}
      table3_low: {printed: "9", in: cutoff, column: conf_low}
      table3_high: {printed: "170", in: cutoff, column: conf_high}

  - setting: prostate trial, marker sg
    row: 2
    prostate: true
    plan: &sg {<<: *ap, columns: {<<: *columns, marker: sg}}
    figures:
      table2_overall_p: {printed: "0.110", where: {claim: overall}, column: p_value}
      table2_a_p:
        printed: "0.025"
        plan: {<<: *sg, design: *a}
        where: {claim: subset}
        column: p_value
        derived: permuted_p
      table2_b_p: {printed: "0.050", where: {claim: any}, column: p_value, derived: permuted_p}
      table3_cutoff: {printed: "11", in: cutoff, column: estimate}
      table3_low: {printed: "10", in: cutoff, column: conf_low}
      table3_high: {printed: "13", in: cutoff, column: conf_high}

  - setting: events for a hazard ratio of 0.75 in everyone
    plan: &broad
      operation: size
      method: formula
      power: 0.8
      design: {type: threshold, procedure: broad}
      scenario: {type: threshold, cutoff: 0, hazard_ratio: 0.75, control_hazard: 1}
    figures:
      events_broad: {printed: "380", column: events_exact}

  - setting: the same at level 0.04
    plan: {<<: *broad, design: {type: threshold, procedure: A}}
    figures:
      events_a: {printed: "406", column: events_exact}

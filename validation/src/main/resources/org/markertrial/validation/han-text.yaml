# Han's thesis, Table 1: the response rates of the two strategy arms.
examples:
  - setting: "Table 1: prevalence 0.2, control 0.4, treated_pos 0.8, treated_neg 0.5"
    plan: &first
      operation: power
      n: 200
      design: {type: strategy}
      scenario: {type: binary, prevalence: 0.2, control: 0.4, treated: {positive: 0.8, negative: 0.5}}
    in: cells
    derived: arm_rate
    figures:
      guided_rate: {printed: "0.48", where: {arm: guided}}
      unguided_rate: {printed: "0.48", where: {arm: unguided}}

  - setting: "Table 1: prevalence 0.2, control 0.4, treated_pos 0.1, treated_neg 0.1"
    row: 2
    plan: {<<: *first, scenario: {type: binary, prevalence: 0.2, control: 0.4, treated: 0.1}}
    in: cells
    derived: arm_rate
    figures:
      guided_rate: {printed: "0.34", where: {arm: guided}}
      unguided_rate: {printed: "0.25", where: {arm: unguided}}

# Zang, Liu and Yuan (2016): the ERCC1 trial, as they plan it again and as it was run.
examples:
  - plan: &ercc1
      operation: optimize
      design: {type: strategy, test: wald}
      scenario:
        type: binary
        prevalence: 0.58
        control: {positive: 0.33, negative: 0.47}
        treated: {positive: 0.53, negative: 0.23}
    where: {allocation: optimal}
    figures:
      ercc1_gamma1: {printed: "0.95", column: p_unguided, setting: "ERCC1 plan: optimal unguided share"}
      ercc1_gamma2: {printed: "0.49", column: p_treated, setting: "ERCC1 plan: optimal treated share"}

  - setting: "ERCC1 plan: power (%) at the optimum, 346 assessable patients"
    plan: &simulation {<<: *ercc1, operation: simulate, n: 346, trials: 100000, seed: 1}
    figures:
      ercc1_power_optimal: {printed: "98.8", column: probability, derived: percent_at_optimum}

  - setting: "ERCC1 plan: power (%) at ratios 1/3 and 0.1, 346 patients"
    plan: {<<: *simulation, design: {type: strategy, test: wald, p_unguided: 0.3333333333333333, p_treated: 0.1}}
    figures:
      ercc1_power_original: {printed: "60.9", column: probability, derived: percent}

  - setting: "ERCC1 trial: between-strategy p-value"
    plan:
      operation: analyze
      design: {type: strategy, unguided: standard}
      columns: {response: response, treatment: treatment, marker: marker, strategy: strategy, weights: patients}
    data: |
      strategy,marker,treatment,response,patients
      guided,1,1,1,65
      guided,1,1,0,57
      guided,0,0,1,42
      guided,0,0,0,47
      unguided,,0,1,53
      unguided,,0,0,82
    figures:
      ercc1_p: {printed: "0.02", where: {claim: strategy}, column: p_value}

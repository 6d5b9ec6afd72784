# Eng (2014): the sizes of the ovarian cancer example. Beta is the gain in positives, and the loss in negatives.
examples:
  - setting: reverse design, beta 0.2
    plan: &reverse
      operation: size
      method: formula
      power: 0.8
      design: {type: strategy, unguided: reverse, test: between_strategy}
      scenario: &ovarian
        type: binary
        prevalence: 0.5
        control: {positive: 0.1, negative: 0.5}
        treated: 0.3
    figures:
      reverse_n: {printed: "158", column: n}

  - setting: stratified design sized per group, beta 0.2
    plan: &stratified {<<: *reverse, design: {type: stratified, test: per_group}}
    figures:
      stratified_n: {printed: "298", column: n_exact}

  - setting: "reverse design, beta 0.18: about 200"
    plan: {<<: *reverse, scenario: {<<: *ovarian, treated: {positive: 0.28, negative: 0.32}}}
    figures:
      reverse_about_200: {printed: "2.0e2", column: n_exact}

  - setting: "stratified design, beta 0.24: about 200"
    plan: {<<: *stratified, scenario: {<<: *ovarian, treated: {positive: 0.34, negative: 0.26}}}
    figures:
      stratified_about_200: {printed: "2.0e2", column: n_exact}

  - setting: the standard and randomized designs need the same size
    plan: &standard {<<: *reverse, design: {type: strategy, unguided: standard, test: between_strategy}}
    over: {<<: *reverse, design: {type: strategy, unguided: randomized, test: between_strategy}}
    figures:
      standard_over_randomized: {printed: "1.000", column: n_exact}

  - setting: they need over four times the reverse design's size
    plan: *standard
    over: *reverse
    figures:
      standard_over_reverse: {printed: ">4", column: n_exact}

# Boundaries and p-values of several arms against one control.
examples:
  # Jaki, Pallmann and Magirr (2019), as the tests of the R package MAMS quote them.
  - setting: MAMS, three equal arms and one analysis at 5%
    plan:
      operation: analyze_summary
      design: &three
        type: graph
        test: parametric
        alpha: 0.05
        transitions: holm
        arms: {control: 1, A: 1, B: 1, C: 1}
        hypotheses: {A: {endpoint: y, arm: A}, B: {endpoint: y, arm: B}, C: {endpoint: y, arm: C}}
      # The boundaries do not depend on these p-values.
      results:
        - {hypothesis: A, n: 158, p_value: 0.5}
        - {hypothesis: B, n: 158, p_value: 0.5}
        - {hypothesis: C, n: 158, p_value: 0.5}
    in: intersections
    figures:
      dunnett: {printed: "2.062", column: z, where: {intersection: A+B+C}}

  # Every intersection spends 0.026 of its 0.05 at half of the information, as the exponent log(0.52) / log(0.5) does.
  - setting: MAMS, step-down with two stages and twice as many controls
    row: 2
    plan:
      operation: boundaries
      design:
        <<: *three
        arms: {control: 2, A: 1, B: 1, C: 1}
        monitoring: {looks: [0.5], spending: power, spending_parameter: 0.9434164716336325}
      scenario: {type: bands, share: {all: 1}, endpoints: {y: {type: normal, effect: 0}}}
      n: 380
    column: z
    figures:
      one_arm_1: {printed: "1.94", where: {intersection: A, look: 1}}
      two_arms_1: {printed: "2.21", where: {intersection: A+B, look: 1}}
      three_arms_1: {printed: "2.36", where: {intersection: A+B+C, look: 1}}
      one_arm_2: {printed: "1.72", where: {intersection: A, look: 2}}
      two_arms_2: {printed: "2.06", where: {intersection: A+B, look: 2}}
      three_arms_2: {printed: "2.22", where: {intersection: A+B+C, look: 2}}

  # The tests of rpact, to the five decimals that its search supports. At a first stage its combination test is the plain one.
  - setting: rpact, two arms at the first of three looks, Dunnett's test
    row: 3
    plan: &stage
      operation: analyze_summary
      design: &two
        type: graph
        test: parametric
        transitions: holm
        arms: {control: 1, A: 1, B: 1}
        hypotheses: {A: {endpoint: os, arm: A}, B: {endpoint: os, arm: B}}
        monitoring: {looks: [0.4, 0.7], spending: power, spending_parameter: 1.2}
      look: {analysis: 1, planned: {A: 62.5, B: 45}}
      # The log-rank statistics are 2.2 and 1.99.
      results:
        - {hypothesis: A, look: 1, events: 25, p_value: 0.0139034475}
        - {hypothesis: B, look: 1, events: 18, p_value: 0.0232954678}
    column: adjusted_p
    figures:
      repeated_p_1: {printed: "0.07736", where: {claim: A}}
      repeated_p_2: {printed: "0.07736", where: {claim: B}}

  - setting: rpact, two arms at the first of three looks, Bonferroni's test
    row: 4
    plan:
      <<: *stage
      design: {<<: *two, test: bonferroni}
    column: adjusted_p
    figures:
      repeated_p_1: {printed: "0.08350", where: {claim: A}}
      repeated_p_2: {printed: "0.08350", where: {claim: B}}

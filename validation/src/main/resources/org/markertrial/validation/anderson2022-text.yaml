# Anderson, Guo, Zhao and Sun (2022): the two examples whose boundaries, from tables A3, A4, A6 and A7, are in
# anderson2022-bounds.csv. Those do not depend on the p-values, which are from Zhao and others (2025).
examples:
  # Two markers' populations that overlap, within all patients.
  - in: intersections
    plan:
      operation: analyze_summary
      design:
        type: graph
        test: parametric
        monitoring: {looks: [0.5], spending: hsd, spending_parameter: -4}
        hypotheses:
          H1: {endpoint: os, bands: [A, both]}
          H2: {endpoint: os, bands: [B, both]}
          H3: {endpoint: os}
        weights: [0.3, 0.3, 0.4]
        transitions: holm
      look: {planned: {H1: 200, H2: 220, H3: 450}}
      results:
        - {hypothesis: H1, look: 1, events: 100, p_value: 0.02}
        - {hypothesis: H1, look: 2, events: 200, p_value: 0.015}
        - {hypothesis: H2, look: 1, events: 110, p_value: 0.01}
        - {hypothesis: H2, look: 2, events: 220, p_value: 0.012}
        - {hypothesis: H3, look: 1, events: 225, p_value: 0.012}
        - {hypothesis: H3, look: 2, events: 450, p_value: 0.01}
      shared:
        - {hypothesis: H1, other: H2, look: 1, events: 80}
        - {hypothesis: H1, other: H2, look: 2, events: 160}

  # Three arms against one control, whose events are correlated as those of populations with one band in common.
  - in: intersections
    plan:
      operation: analyze_summary
      design:
        type: graph
        test: parametric
        hypotheses:
          H1: {endpoint: os, bands: [control, arm 1], monitoring: [0.5081967213114754]}
          H2: {endpoint: os, bands: [control, arm 2], monitoring: [0.5]}
          H3: {endpoint: os, bands: [control, arm 3], monitoring: [0.4925373134328358]}
        transitions: holm
      look: &look {planned: {H1: 305, H2: 320, H3: 335}}
      results: &results
        - {hypothesis: H1, look: 1, events: 155, p_value: 0.02}
        - {hypothesis: H1, look: 2, events: 305, p_value: 0.015}
        - {hypothesis: H2, look: 1, events: 160, p_value: 0.01}
        - {hypothesis: H2, look: 2, events: 320, p_value: 0.012}
        - {hypothesis: H3, look: 1, events: 165, p_value: 0.012}
        - {hypothesis: H3, look: 2, events: 335, p_value: 0.01}
      shared:
        - {hypothesis: H1, other: H2, look: 1, events: 85}
        - {hypothesis: H1, other: H2, look: 2, events: 170}
        - {hypothesis: H1, other: H3, look: 1, events: 85}
        - {hypothesis: H1, other: H3, look: 2, events: 170}
        - {hypothesis: H2, other: H3, look: 1, events: 85}
        - {hypothesis: H2, other: H3, look: 2, events: 170}

  # The same trial with four equal arms, whose correlation then comes from the allocation.
  - in: intersections
    plan:
      operation: analyze_summary
      design:
        type: graph
        test: parametric
        arms: {control: 1, A: 1, B: 1, C: 1}
        hypotheses:
          H1: {endpoint: os, arm: A, monitoring: [0.5081967213114754]}
          H2: {endpoint: os, arm: B, monitoring: [0.5]}
          H3: {endpoint: os, arm: C, monitoring: [0.4925373134328358]}
        transitions: holm
      look: *look
      results: *results

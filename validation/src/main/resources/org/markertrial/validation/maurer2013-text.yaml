# Maurer and Bretz (2013), section 4: two doses and two endpoints, stopped at the second of three looks.
weight: &weight {column: weight, setting: the weight held when tested}
level: &level {column: level, setting: the nominal level at that weight}
examples:
  - plan: &trial
      operation: analyze_summary
      design:
        type: graph
        monitoring: [0.3333333333333333, 0.6666666666666666]
        hypotheses: {H1: {endpoint: H1}, H2: {endpoint: H2}, H3: {endpoint: H3}, H4: {endpoint: H4}}
        weights: {H1: 0.5, H2: 0.5}
        transitions: {H1: {H2: 0.5, H3: 0.5}, H2: {H1: 0.5, H4: 0.5}, H3: {H2: 1}, H4: {H1: 1}}
      look: {planned: {H1: 3, H2: 3, H3: 3, H4: 3}}
      results:
        - {hypothesis: H1, look: 1, events: 1, p_value: 0.0062}
        - {hypothesis: H1, look: 2, events: 2, p_value: 0.0002}
        - {hypothesis: H2, look: 1, events: 1, p_value: 0.017}
        - {hypothesis: H2, look: 2, events: 2, p_value: 0.0035}
        - {hypothesis: H3, look: 1, events: 1, p_value: 0.009}
        - {hypothesis: H3, look: 2, events: 2, p_value: 0.002}
        - {hypothesis: H4, look: 1, events: 1, p_value: 0.13}
        - {hypothesis: H4, look: 2, events: 2, p_value: 0.06}
    in: path
    figures:
      weight_H1_look_1: {<<: *weight, printed: "0.50", where: {test: H1, look: 1}}
      level_H1_look_1: {<<: *level, printed: "0.00002", where: {test: H1, look: 1}}
      weight_H2_look_1: {<<: *weight, printed: "0.50", where: {test: H2, look: 1}}
      level_H2_look_1: {<<: *level, printed: "0.00002", where: {test: H2, look: 1}}
      weight_H1_look_2: {<<: *weight, printed: "0.50", where: {test: H1, look: 2}}
      level_H1_look_2: {<<: *level, printed: "0.0022", where: {test: H1, look: 2}}
      weight_H2_look_2: {<<: *weight, printed: "0.75", where: {test: H2, look: 2}}
      level_H2_look_2: {<<: *level, printed: "0.004", where: {test: H2, look: 2}}
      weight_H3_look_2: {<<: *weight, printed: "0.50", where: {test: H3, look: 2}}
      level_H3_look_2: {<<: *level, printed: "0.0022", where: {test: H3, look: 2}}
      weight_H4_look_2: {<<: *weight, printed: "1.00", where: {test: H4, look: 2}}
      level_H4_look_2: {<<: *level, printed: "0.006", where: {test: H4, look: 2}}

  - setting: the repeated p-value
    plan: *trial
    in: looks
    column: repeated_p
    figures:
      repeated_p_H1_look_1: {printed: "0.1141", where: {claim: H1, look: 1}}
      repeated_p_H1_look_2: {printed: "0.0024", where: {claim: H1, look: 2}}
      repeated_p_H2_look_1: {printed: "0.1683", where: {claim: H2, look: 1}}
      repeated_p_H2_look_2: {printed: "0.0172", where: {claim: H2, look: 2}}
      repeated_p_H3_look_1: {printed: "0.1316", where: {claim: H3, look: 1}}
      repeated_p_H3_look_2: {printed: "0.0117", where: {claim: H3, look: 2}}
      repeated_p_H4_look_1: {printed: "0.382", where: {claim: H4, look: 1}}
      repeated_p_H4_look_2: {printed: "0.1285", where: {claim: H4, look: 2}}

  - setting: the hypotheses rejected at the second look
    plan: *trial
    figures:
      rejected: {printed: "3.0", where: {rejected: true}, derived: count}

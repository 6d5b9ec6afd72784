# IMpassion031's adaptive design, from Nguyen Duc and others (2021) and the output of their code.
# Stage 1 has 102 of each arm's 162 patients.
examples:
  - setting: The nominal levels of the closed test
    plan:
      operation: boundaries
      design: {type: adaptive_enrichment, monitoring: &looks {looks: [0.6296296296296297], truncate: 0.0125}}
    column: p_value
    figures:
      level_1: {printed: "0.0125", where: {look: 1}}
      level_2: {printed: "0.0184283", where: {look: 2}}

  # The boundaries of adaptive enrichment are not given as differences, so these are those of one population's test at
  # the same levels. The differences are rounded to five decimals.
  - setting: The least significant difference in all patients
    row: 2
    plan: &all
      operation: boundaries
      n: 324
      design: {type: enrichment, test: score, monitoring: *looks}
      scenario: {type: binary, prevalence: 0.47, control: 0.456, treated: 0.646}
    column: effect
    figures:
      difference_1: {printed: "0.15656", where: {look: 1}}
      difference_2: {printed: "0.11592", where: {look: 2}}

  # A p-value that is doubled for the intersection must be below half of the level.
  - setting: The least significant difference in all patients
    row: 2
    plan: {<<: *all, design: {type: enrichment, test: score, monitoring: &halved {<<: *looks, truncate: 0.00625}}}
    column: effect
    figures:
      doubled_difference_1: {printed: "0.17422", where: {look: 1}}

  # The sequential design enrols everyone, and first tests the 47% who are positive at the whole level.
  - setting: The least significant difference in positives
    row: 3
    plan: {<<: *all, design: {type: subgroup, procedure: sequential, test: score, monitoring: *looks}}
    column: effect
    figures:
      difference_1: {printed: "0.22669", where: {group: positive, look: 1}}
      difference_2: {printed: "0.16860", where: {group: positive, look: 2}}
      doubled_difference_1:
        printed: "0.25164"
        where: {group: positive, look: 1}
        plan: {<<: *all, design: {type: subgroup, procedure: sequential, test: score, monitoring: *halved}}
